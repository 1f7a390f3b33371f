import type { GeneratorName } from "./generator-names.js";
import { baseName, INDEX_PAGES, inFolder, type PathKey } from "./paths.js";

/** The pages inside a folder that may stand for it in menus and addresses, best first. */
export function indexPagesOf(folder: PathKey, generator: GeneratorName | null): PathKey[] {
  return indexNames(baseName(folder), generator).map((name) => inFolder(folder, name));
}

function indexNames(folder: string, generator: GeneratorName | null): readonly string[] {
  if (generator === null) return INDEX_PAGES;
  if (generator === "azure-devops") return [];
  if (generator === "hugo") return ["_index", "index"];
  return generator === "docusaurus" && folder !== "" ? ["index", "readme", folder] : ["index", "readme"];
}
