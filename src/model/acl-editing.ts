import type { Guard } from "../acl/guard.js";
import type { Right } from "../acl/rights.js";
import type { FilePath } from "../base/paths.js";
import type { Page } from "./page.js";
import type { RuleFile } from "./rule-file.js";
import type { TimedName } from "./rules.js";
import type { Settings } from "./settings.js";
import type { Source } from "./source.js";
import type { YamlPath } from "./yaml-editor.js";

/** A list, a whole ACL or another value in one file, which can be read and changed. */
export interface EditableValue {
  /** Undefined where the file does not set it. */
  readonly items: readonly string[] | undefined;
  set(items: readonly string[]): void;
  unset(): void;
}

/** Names one list of an ACL. With no `right` it names the whole ACL. */
export type AclAddress = { readonly right?: Right; readonly deny?: boolean; readonly folder?: boolean };

/** A right to give to some users or groups, in the file of a page or a folder. */
export type Grant = {
  readonly right: Right;
  readonly names: readonly string[];
  /** In milliseconds since 1970. */
  readonly until: number | undefined;
  /** Undefined for a folder or an attachment. */
  readonly page: Page | undefined;
  /** For a rule under `paths` in the settings, its glob. */
  readonly glob: string | undefined;
  /** Who holds the right there so far. */
  readonly guard: Guard;
  readonly wiki: PagesAndSettings;
};

/** Some names, in the file of a page or a folder. They are spelt as in native rules, so `everyone` may be one. */
export type NamesIn = {
  readonly names: readonly string[];
  /** Undefined for a folder. */
  readonly page: Page | undefined;
  /** The key under `paths`, if the file is the settings. */
  readonly glob?: string;
  readonly wiki: PagesAndSettings;
};

/** Readers to drop, whichever rule lets them in now. */
export type Narrowing = NamesIn & {
  /** Those who are to go on reading, even if only a dropped name let them. */
  readonly keep: readonly TimedName[];
  /** As `Rules.listInForce` gives it for the page or folder. */
  readonly listInForce: (right: Right) => readonly TimedName[] | null;
};

/** How one dialect takes access away. Each function that returns true has left a copy of rules that the file followed. */
export type AclRemoval = {
  /** Takes the names off the file's own lists of those who are allowed. */
  takeOff(file: RuleFile, edit: NamesIn): boolean;
  /** Null where `SharingOffer.narrows` is. */
  readonly narrow: ((file: RuleFile, edit: Narrowing) => boolean) | null;
  /** Denies them `read`, whatever else names them. */
  keepOut(file: RuleFile, edit: NamesIn): boolean;
  /** Takes them off the file's own denies of `read`. */
  letIn(file: RuleFile, edit: NamesIn): boolean;
};

/** How one dialect stores its groups. */
export type GroupEditing = {
  /** Where a new group of this name would be. */
  fileFor(name: string): FilePath;
  /** The text of that file, before it has members. */
  readonly emptyFile: string;
  /** The lists that hold members. New ones go into the first. */
  memberLists(file: RuleFile): readonly [EditableValue, ...EditableValue[]];
};

/** How one dialect stores its rules in files, for `acl set` and the editor. */
export type AclEditing = {
  /** Splits what was typed into items. */
  split(value: string, address: AclAddress): string[];
  /** Equal for two spellings of one item. */
  itemKey(item: string): string;
  /** Throws a `CommandError` if the dialect has nothing at this address. */
  check(address: AclAddress): void;
  valueAt(file: RuleFile, address: AclAddress): EditableValue;
  /** The list that `--add` starts from where the file has none. Undefined leaves such a file alone. */
  startingList(address: AclAddress): string[] | undefined;
  /**
   * The list that each of the `chosen` pages inherits, by its file; undefined for a page that inherits from another
   * chosen one. Null in a dialect where a page does not inherit whole lists.
   */
  readonly inheritedLists:
    | ((chosen: readonly Page[], address: AclAddress, wiki: PagesAndSettings) => InheritedLists)
    | null;
  /**
   * Adds the names, so that all who hold the right keep it. The caller checks that they do, and that it has an effect.
   * Returns true if the file now has a copy of rules that it used to follow. Throws a `CommandError` that says what to edit.
   */
  grant(file: RuleFile, grant: Grant): boolean;
  /** Null if a page has no lists of its own. */
  readonly removal: AclRemoval | null;
  /** Whether this page, which is the dialect's `folderRulesPage`, sets any of its folder's rules. */
  setsFolderRules(page: Page): boolean;
};

export type PagesAndSettings = {
  readonly pages: readonly Page[];
  readonly settings: Settings;
  readonly source: Source;
};

export type InheritedLists = ReadonlyMap<FilePath, readonly string[] | undefined>;

/** A value that is one item, and is only ever replaced whole. */
export function editableText(file: RuleFile, keys: YamlPath): EditableValue {
  const value = file.get(keys);
  return {
    items: value === undefined ? undefined : [typeof value === "string" ? value.trim() : "(its own rules)"],
    set: ([text = ""]) => file.set(keys, text),
    unset: () => file.delete(keys),
  };
}

export function splitAt(separator: RegExp): (text: string) => string[] {
  return (text) => text.split(separator).flatMap((item) => item.trim() || []);
}

/** A list's items less those that `isDropped`. Undefined if it has none of them. */
export function itemsWithout({ items }: EditableValue, isDropped: (item: string) => boolean): string[] | undefined {
  return items?.some(isDropped) ? items.filter((item) => !isDropped(item)) : undefined;
}
