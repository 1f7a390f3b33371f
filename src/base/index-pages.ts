import type { GeneratorName } from "./generator-names.js";
import { baseName, folderOf, foldPath, INDEX_PAGES, inFolder, type PageName, type PathKey } from "./paths.js";

/** The pages inside a folder that may stand for it in menus and addresses, best first. */
export function indexPagesOf(folder: PathKey, generator: GeneratorName | null): PathKey[] {
  return indexNames(baseName(folder), generator).map((name) => inFolder(folder, name));
}

/** The folder, other than the top one, that this page may stand for. */
export function folderOfIndexPage(name: PageName, generator: GeneratorName | null): PageName | undefined {
  const folder = folderOf(name);
  return folder !== "" && indexPagesOf(foldPath(folder), generator).includes(foldPath(name)) ? folder : undefined;
}

function indexNames(folder: string, generator: GeneratorName | null): readonly string[] {
  if (generator === null) return INDEX_PAGES;
  if (generator === "azure-devops") return [];
  if (generator === "hugo") return ["_index", "index"];
  return generator === "docusaurus" && folder !== "" ? ["index", "readme", folder] : ["index", "readme"];
}
