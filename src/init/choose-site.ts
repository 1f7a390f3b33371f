import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { CommandError, quote } from "../base/diagnostic.js";
import type { GeneratorName } from "../base/generator-names.js";
import { filePath, normalisePath, TOP } from "../base/paths.js";
import { folderSource } from "../system/folder-source.js";
import { isGitHubWiki } from "../wiki/cloned-wiki.js";
import { type FoundSite, findSites, markedIn } from "../wiki/written-for/find-sites.js";

/** What the person has said, in place of what would be detected. */
export type SiteChoice = { readonly writtenFor?: GeneratorName | "none"; readonly site?: string };

/** The site to adopt, if any, and then the others that were found. */
export function chooseSites(
  folder: string,
  { writtenFor, site }: SiteChoice,
): [(FoundSite | undefined)?, ...FoundSite[]] {
  if (writtenFor === "none") return [];
  const source = folderSource(folder);
  if (site === undefined) {
    const found = findSites(source);
    if (writtenFor)
      return [found.find(({ generator }) => generator === writtenFor) ?? { generator: writtenFor, folder: TOP }];
    const [likeliest, ...others] = found;
    // A GitHub wiki may have a `_config.yml` for its copy on GitHub Pages. As a Jekyll site, it would lose its sidebar.
    return likeliest?.generator === "jekyll" && isGitHubWiki(source) ? [undefined, ...found] : [likeliest, ...others];
  }
  const path = normalisePath(filePath(relative(folder, resolve(folder, site)).replaceAll("\\", "/")));
  if (path === null || !existsSync(join(folder, path))) {
    throw new CommandError(
      `${folder} has no folder called ${quote(site)}`,
      "under --site, name the folder of the tool's settings",
    );
  }
  const generator = writtenFor ?? markedIn(source, path)[0];
  if (generator) return [{ generator, folder: path }];
  throw new CommandError(
    `${quote(site)} holds no settings of a tool that Gatefold knows`,
    "name the tool with --written-for",
  );
}

/** A site whose settings lie above a folder, in the same repository. `folder` in the result is from the current one. */
export function siteAbove(folder: string): { readonly generator: GeneratorName; readonly folder: string } | undefined {
  const above: string[] = [];
  for (let each = resolve(folder); !existsSync(join(each, ".git")); each = dirname(each)) {
    if (dirname(each) === each) return undefined;
    above.push(dirname(each));
  }
  return above.flatMap((each) =>
    markedIn(folderSource(each), TOP).map((generator) => ({ generator, folder: relative(".", each) || "." })),
  )[0];
}
