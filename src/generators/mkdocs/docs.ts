import type { FilePath } from "../../base/paths.js";
import type { Source } from "../../model/source.js";
import type { Field } from "../../model/yaml.js";

/** What each part of the adapter starts from. */
export type Docs = {
  readonly repository: Source;
  /** Where MkDocs is run: the folder of mkdocs.yml, or of the `.config` that holds it. */
  readonly top: FilePath;
  /** The folder of the pages. */
  readonly folder: FilePath;
  /** Of all its files, from `folder`, as MkDocs names them. */
  readonly paths: readonly string[];
  readonly settings: readonly Field[];
  readonly plugins: readonly Field[];
};

/** Whether a page stands for its folder. Letter case counts. */
export function isIndex(path: string): boolean {
  return /(^|\/)(index|README)\.\w+$/.test(path);
}

/** What MkDocs calls a file or folder that has no title. */
export function titleFromName(name: string): string {
  const words = name.replace(/[-_]/g, " ");
  return words === words.toLowerCase() ? words.replace(/^./u, (first) => first.toUpperCase()) : words;
}
