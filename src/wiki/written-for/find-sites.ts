// Finds the sites for other tools that a repository holds, by the files that mark them.

import { GENERATOR_NAMES, type GeneratorName } from "../../base/generator-names.js";
import { type FilePath, inFolder, TOP } from "../../base/paths.js";
import { GENERATORS } from "../../generators/index.js";
import { listOrNone } from "../../model/mount.js";
import type { Source } from "../../model/source.js";
import { scalar } from "../../model/yaml-splice.js";

export type FoundSite = { readonly generator: GeneratorName; readonly folder: FilePath };

const MAX_DEPTH = 4;

/** These hold other people's sites, or what a tool has made. */
const PASSED_OVER =
  /^([._].*|node_modules|vendor|themes?|third[-_]?party|dist|build|public|target|tests?|fixtures|testdata)$/i;
const SAMPLES = /(^|\/)(examples?|samples?|demos?|templates?|playground)/i;

/** A folder with one of these is a wiki in its own right, so a site further down is only a part of it. */
const WIKI_MARKS = /^(\.obsidian|home\.md|_sidebar\.md)$/i;

/** The likeliest first. */
export function findSites(repository: Source): FoundSite[] {
  const found: FoundSite[] = [];
  const depth = listOrNone(repository, TOP).some(({ name }) => WIKI_MARKS.test(name)) ? 0 : MAX_DEPTH;
  let folders = [TOP];
  for (let level = 0; level <= depth; level++) {
    for (const folder of folders) {
      for (const generator of markedIn(repository, folder)) {
        // Each folder of an Azure DevOps wiki has its mark, and each space of a GitBook site.
        const isPart = found.some(
          (each) => each.generator === generator && `${folder}/`.startsWith(each.folder && `${each.folder}/`),
        );
        if (!isPart) found.push({ generator, folder });
      }
    }
    folders = folders.flatMap((folder) =>
      listOrNone(repository, folder)
        .filter(({ name, kind }) => kind === "folder" && !PASSED_OVER.test(name))
        .map(({ name }) => inFolder(folder, name))
        .sort(),
    );
  }
  return found.sort((a, b) => doubtOf(a) - doubtOf(b));
}

/** A site counts for less the deeper it lies. The marks of GitBook and GitHub Pages often outlast a move to another tool. */
function doubtOf({ generator, folder }: FoundSite): number {
  const depth = folder === TOP ? 0 : folder.split("/").length;
  return depth + (["gitbook", "jekyll"].includes(generator) ? 2.5 : 0) + (SAMPLES.test(folder) ? 10 : 0);
}

export function markedIn(repository: Source, folder: FilePath): GeneratorName[] {
  return GENERATOR_NAMES.filter((name) => GENERATORS[name]?.isMarked(repository, folder));
}

/** The lines of gatefold.yml that name a site. */
export function settingsFor({ generator, folder }: FoundSite): string {
  return `written_for: ${generator}\n${folder === TOP ? "" : `site: ${scalar(folder)}\n`}`;
}
