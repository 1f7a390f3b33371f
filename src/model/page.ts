import type { FilePath, PageName } from "../base/paths.js";
import type { PageText } from "./front-matter.js";
import type { Field } from "./yaml.js";

export type Page = Omit<PageText, "fields"> & {
  /** The file's path without its extension, in NFC. */
  readonly name: PageName;
  /** The file's path as it is stored. */
  readonly file: FilePath;
  readonly title: string;
  /** `_Sidebar` and `_Footer` are shown around pages and have no URL. */
  readonly role: "page" | "sidebar" | "footer";
  readonly acl: Field | undefined;
  readonly owner: Field | undefined;
  /** The flag that makes this page a draft. */
  readonly draft: Field | undefined;
  /** The rest of the front matter, which is the author's own. */
  readonly own: readonly Field[];
};

/** Each flag, and the value of it that makes a draft. */
export const DRAFT_FLAGS: ReadonlyMap<string, boolean> = new Map([
  ["draft", true],
  ["private", true],
  ["publish", false],
  ["published", false],
]);
