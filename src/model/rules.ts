import type { Guard, Rule } from "../acl/guard.js";
import { anyOf, anyoneOf, ruleSet } from "../acl/guard.js";
import type { Principal } from "../acl/membership.js";
import type { Right } from "../acl/rights.js";
import { RIGHTS } from "../acl/rights.js";
import type { Report } from "../base/diagnostic.js";
import type { FilePath, PageName } from "../base/paths.js";
import type { TimeWindow } from "../base/time-window.js";
import type { WikiDirectory } from "./directory.js";
import type { Word } from "./fields.js";
import type { Listing } from "./file-roles.js";
import type { Page } from "./page.js";
import type { PathMap } from "./path-map.js";
import type { User, WikiGroup } from "./people.js";
import type { Settings } from "./settings.js";
import type { Source } from "./source.js";
import type { TimedWord } from "./time-fields.js";

/** A wiki's access rules, whichever dialect they were written in. Pages with the same rules share one Guard. */
export interface Rules {
  readonly directory: WikiDirectory;
  /** The site's admins, who hold every right. */
  readonly admins: readonly Rule[];
  /** `page` need not exist. */
  guard(page: PageName, right: Right): Guard;
  /** The names that are allowed a right on a page, `owner` among them, with each `inherit` written out. Null except in native rules. */
  listInForce(page: PageName, right: Right): readonly TimedName[] | null;
  /** The guard of a file's place: the folders and pages above it. A reader must also read a page that refers to it. */
  filePlace(path: FilePath): Guard;
  /** The same for a reference from `page`, if the file lies in that page's own folder: it then follows the page. */
  filePlaceFrom(path: FilePath, page: PageName): Guard;
  /** Who holds a right on a file, such as `upload`, by the rules above it. For who reads it, use `filePlace`. */
  onFile(path: FilePath, right: Right): Guard;
  /** Reads a name in the native syntax, whatever the dialect. Null for `nobody`, and after an error. */
  resolve(word: Word, report: Report): Principal | null;
  /** The user or group that owns a page. The page may be one that is not saved yet. */
  ownerOf(page: Page): Principal | null;
  /** Each name that has dates, in a group or an ACL, whether or not it decides anything. */
  readonly timedEntries: readonly TimedWord[];
  readonly delegations: Delegations;
  /** Whether a word is a user, a group or a word such as `everyone`. */
  isPrincipal(word: string): boolean;
}

/** A name as rules spell it, with the time for which it counts. */
export type TimedName = { readonly name: string; readonly window: TimeWindow };

/** The rule files that a dialect lets people other than the site's admins change. */
export type Delegations = {
  /** Any group's file. */
  readonly groups: Delegation | null;
  /** One of the dialect's own settings, by its folded key. */
  setting(key: string): Delegation | null;
};

/** `holder` is for messages, such as "a member of Admins". */
export type Delegation = { readonly guard: Guard; readonly holder: string };

export const NO_DELEGATIONS: Delegations = { groups: null, setting: () => null };

/** What a dialect reads its rules from. */
export type RuleInput = {
  readonly source: Source;
  readonly paths: PathMap;
  readonly listing: Listing;
  readonly settings: Settings;
  readonly users: readonly User[];
  readonly pages: readonly Page[];
  readonly report: Report;
};

export function guardsOfPage({ rules }: { readonly rules: Rules }, name: PageName): Readonly<Record<Right, Guard>> {
  return Object.fromEntries(RIGHTS.map((right) => [right, rules.guard(name, right)])) as Record<Right, Guard>;
}

/** The site's admins, and those who hold every right by the dialect's own rules. */
export function anyAdmin({ admins, directory }: Rules): Guard {
  return ruleSet([...admins, ...directory.engineAdmins]);
}

/** Who may change the file of at least one of these groups: its owners, the site's admins, and whom the dialect lets. */
export function keepersOf({ admins, delegations }: Rules, groups: readonly WikiGroup[]): Guard {
  const owners = anyoneOf([...new Set(groups.flatMap(({ owners }) => owners))]);
  return anyOf([ruleSet(admins), owners, ...(delegations.groups ? [delegations.groups.guard] : [])]);
}
