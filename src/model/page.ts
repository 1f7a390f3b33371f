import type { FilePath, PageName, PathKey } from "../base/paths.js";
import { baseName, foldPath, INDEX_PAGES, inFolder } from "../base/paths.js";
import type { Word } from "./fields.js";
import { booleanOf } from "./fields.js";
import type { PageText } from "./front-matter.js";
import type { PageFacts } from "./generator.js";
import { SCHEDULE_KEYS, type Schedule } from "./schedule.js";
import { type Field, foldKey, type Value } from "./yaml.js";

export type Page = Omit<PageText, "fields"> & {
  /** The file's path without its extension, in NFC. */
  readonly name: PageName;
  /** The file's path in the wiki, spelt as it is stored. */
  readonly file: FilePath;
  /** Under `written_for`, the file's path in the repository. */
  readonly storedAs?: FilePath;
  readonly title: string;
  /** `_Sidebar` and `_Footer` are shown around pages and have no URL. */
  readonly role: "page" | "sidebar" | "footer";
  readonly acl: Field | undefined;
  readonly owner: Field | undefined;
  /** The flag that makes this page a draft. */
  readonly draft: Field | undefined;
  readonly schedule: Schedule | undefined;
  /** Under `written_for`, the two above as they would be without the tool's keys and settings. */
  readonly byOwnKeys?: Pick<Page, "draft" | "schedule">;
  /** Under `written_for`, what the tool says of it. Its fields' places are in the wiki. */
  readonly facts?: PageFacts;
  /** Its draft flags, whatever they say: to another tool, `draft: false` undoes what a folder hands down. */
  readonly flags: readonly Field[];
  /** The rest of the front matter: the author's own keys, which set no rules. */
  readonly own: readonly Field[];
};

/** Each flag, and the value of it that makes a draft. */
export const DRAFT_FLAGS: ReadonlyMap<string, boolean> = new Map([
  ["draft", true],
  ["private", true],
  ["publish", false],
  ["published", false],
]);

/** Whether a key of front matter, given folded, is a draft flag with the value that makes a draft. */
export function makesDraft(key: string, value: Value): boolean {
  return DRAFT_FLAGS.has(key) && booleanOf(value) === DRAFT_FLAGS.get(key);
}

/** A page's draft flag and schedule by Gatefold's keys in its own front matter, whatever its tool adds. */
export function ownPublicationOf(page: Page): Pick<Page, "draft" | "schedule"> {
  return page.byOwnKeys ?? page;
}

/** The page's `owner` as written. To know who owns the page, ask `Rules.ownerOf`. */
export function ownerNameOf({ owner }: Page): Word | undefined {
  return owner?.value.kind === "text" ? { text: owner.value.text.trim(), at: owner.at } : undefined;
}

/** Whether a page stands for its folder, as `hr/Home` does. Its rules reach no folder of the same name. */
export function isIndexPage(name: PageName | PathKey): boolean {
  return INDEX_PAGES.includes(foldPath(baseName(name)));
}

/** A name that no page can have. Its rules are those of the folder alone, as a new page there would get them. */
export function unwrittenPageIn(folder: FilePath | PageName): PageName {
  return inFolder(folder as PageName, "\0");
}

/** Whether a field of front matter would keep some readers from its page. */
export function isRestriction({ key, value }: Field): boolean {
  const folded = foldKey(key);
  return folded === "acl" || SCHEDULE_KEYS.includes(folded) || makesDraft(folded, value);
}
