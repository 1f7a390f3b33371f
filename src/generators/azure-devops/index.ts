import { groupBy, memoize } from "../../base/collections.js";
import { Report } from "../../base/diagnostic.js";
import {
  baseName,
  type FilePath,
  filePath,
  folderOf,
  foldersAbove,
  foldPath,
  inFolder,
  pageExtensionOf,
  TOP,
  withoutPageExtension,
} from "../../base/paths.js";
import { decodeOrKeep } from "../../base/url.js";
import type { Generator, GeneratorSite, PageFacts, WrittenPage } from "../../model/generator.js";
import { LIMITS } from "../../model/limits.js";
import type { MenuItem, SortKey } from "../../model/menu.js";
import type { Source } from "../../model/source.js";
import { readText } from "../../model/text.js";
import { exists, findFile } from "../common/settings-file.js";
import { addressOf, basePathOf, pathWithin } from "../common/site-paths.js";

const ATTACHMENTS = filePath(".attachments");

export const azureDevOps: Generator = {
  label: "Azure DevOps",
  isMarked: (repository, folder) => findFile(repository, folder, [".order", ATTACHMENTS]) !== undefined,
  mayRead: (file) => baseName(file) === ".order",
  readSite,
  keys: [],
  rulesInService: true,
};

function readSite(repository: Source, top: FilePath): GeneratorSite {
  const ranksIn = memoize((folder: FilePath) => readOrder(repository, folder));
  const rankOf = (path: FilePath): number =>
    ranksIn(folderOf(path)).get(foldPath(baseName(withoutPageExtension(path)))) ?? Number.MAX_SAFE_INTEGER;
  const orderOf = (path: FilePath): SortKey => [rankOf(path)];
  const compare = (a: FilePath, b: FilePath): number =>
    rankOf(a) - rankOf(b) || titleOf(a).localeCompare(titleOf(b), "en");

  const factsOf = ({ file }: WrittenPage): PageFacts => {
    const address = addressOf(pathWithin(top, withoutPageExtension(file)) ?? "");
    const spellings = [address, decodeOrKeep(address), decodeOrKeep(address.replaceAll("-", " "))];
    return {
      // "README" says nothing, so such a page is called by its heading or its folder.
      ...(!/^(index|readme)\.md$/i.test(baseName(file)) && { title: titleOf(file) }),
      order: orderOf(file),
      addresses: [...new Set(spellings)],
    };
  };

  return {
    folders: [
      { path: top, at: TOP, holds: "pages" },
      ...(top !== TOP && exists(repository, ATTACHMENTS)
        ? [{ path: ATTACHMENTS, at: ATTACHMENTS, holds: "static" } as const]
        : []),
    ],
    // In a code repository, links start at its top and not at the wiki's.
    basePath: basePathOf(top),
    markup: { breaks: true },
    exclusionOf: (file) =>
      pageExtensionOf(file) === "" || isPage(file)
        ? undefined
        : { cause: "Azure DevOps makes pages only of .md files" },
    factsOf,
    addressOfFile: (file) => addressOf(file),
    folderFactsOf: (folder) => ({ label: titleOf(folder), order: orderOf(folder) }),
    menuOf: (pages) => menuOf(pages, top, compare),
  };
}

function isPage(file: FilePath): boolean {
  return /\.md$/i.test(file);
}

/** A hyphen stands for a space, and `%2D` for a hyphen. */
function titleOf(path: FilePath): string {
  return baseName(withoutPageExtension(path))
    .replaceAll("-", " ")
    .replace(/(%[\da-f]{2})+/gi, decodeOrKeep);
}

/** The place of each name in a folder's `.order`, which hides nothing: what it leaves out comes last. */
function readOrder(repository: Source, folder: FilePath): ReadonlyMap<string, number> {
  const text = readText(repository, inFolder(folder, ".order"), LIMITS.settingsBytes, new Report()) ?? "";
  const names = text.split("\n").map((line) => foldPath(withoutPageExtension(line.trim())));
  return new Map(names.map((name, rank) => [name, rank] as const).reverse());
}

/** `a.md` is the parent of what lies in `a/`. */
function menuOf(
  pages: readonly WrittenPage[],
  top: FilePath,
  compare: (a: FilePath, b: FilePath) => number,
): MenuItem[] {
  const files = new Map(pages.map(({ file }) => [withoutPageExtension(file), file]));
  const stems = new Set([...files.keys()].flatMap((stem) => [stem, ...foldersAbove(stem)]));
  const children = groupBy(
    [...stems].filter((stem) => stem !== TOP),
    folderOf,
  );
  const itemsIn = (folder: FilePath): MenuItem[] =>
    (children.get(folder) ?? []).toSorted(compare).map((stem) => {
      const [file, items] = [files.get(stem), itemsIn(stem)];
      return file
        ? { kind: "page", file, ...(items.length > 0 && { items, group: titleOf(stem) }) }
        : { kind: "group", label: titleOf(stem), items };
    });
  return itemsIn(top);
}
