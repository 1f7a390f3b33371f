// All that differs between dialects. No member is optional, so the compiler names whatever a new dialect leaves out.

import { baseName, type PageName } from "../base/paths.js";
import type { AclEditing, GroupEditing } from "./acl-editing.js";
import type { Page } from "./page.js";
import type { RuleForm } from "./rule-form.js";
import type { RuleInput, Rules } from "./rules.js";
import type { SettingKey, Settings } from "./settings.js";
import type { WritePolicy } from "./write-policy.js";

/** The wiki engines whose rules Gatefold runs. Each name is also the key of that engine's settings in gatefold.yml. */
export const ENGINES = ["moin", "twiki", "wacko", "yakibiki"] as const;

export const DIALECT_NAMES = ["native", ...ENGINES] as const;

export type DialectName = (typeof DIALECT_NAMES)[number];

export type Dialect = {
  /** The value of `dialect` in gatefold.yml. */
  readonly name: DialectName;
  /** For messages, such as "MoinMoin". */
  readonly title: string;
  /** Front matter that restricts a page, for the fix of an error. It may use the names that the author typed. */
  example(readers: readonly string[]): string;
  /** Front matter that makes a draft, for the fix of an error. */
  readonly draftExample: string;

  /** The keys of gatefold.yml that are an error in any other dialect. */
  readonly settingKeys: readonly SettingKey[];
  /** Whether it reads `_acl.yml` and `_groups/`. A file of a kind that is not listed is an error. */
  readonly ruleFiles: readonly ("acl" | "group")[];
  readonly allowsMounts: boolean;
  /** Whether `admins_only` closes the wiki. `withGatefoldRules` implements that. */
  readonly allowsAdminsOnly: boolean;
  /** Matches one of its rules in a page's body, which is an error in any other dialect. */
  readonly ruleLinePattern: RegExp | null;
  /** Finds the lines of a body that hold the page's ACL, and that readers are never shown. */
  readonly aclLines: ((body: string) => AclLine[]) | null;
  /** The name of the page in each folder that may hold the folder's rules, such as "WebPreferences". */
  readonly folderRulesPage: string | null;
  /** Which of these pages define a group. */
  groupPages(names: readonly PageName[], settings: Settings): ReadonlySet<PageName>;

  /**
   * Reports every fault in the rules, and compiles them to guards. A page's guard may depend only on the settings, the
   * users, and what is declared above: `ruleFiles`, `groupPages`, and each `folderRulesPage` and page on its path.
   * History reads no other file of an old commit.
   */
  readRules(input: RuleInput): Rules;
  /** A page's own ACL, in a form that is equal wherever only its layout differs. "" if it has none. */
  canonicalAcl(page: Page): string;
  /** Whether a rule for everyone ends its list, so that `check` warns of any rule after it. */
  readonly everyoneEndsList: boolean;

  readonly writePolicy: WritePolicy;
  readonly editing: AclEditing;
  readonly groups: GroupEditing;
  readonly form: RuleForm;
};

/** `index` counts the lines of the body from 0. */
export type AclLine = { readonly index: number; readonly acl: string };

/** The page as its readers see it. Each ACL line becomes an empty one, so that the others keep their numbers. */
export function withoutAclLines(page: Page, { aclLines }: Dialect): Page {
  const found = aclLines?.(page.body) ?? [];
  if (found.length === 0) return page;
  const lines = page.body.split("\n");
  for (const { index } of found) lines[index] = "";
  return { ...page, body: lines.join("\n") };
}

export function isFolderRulesPage({ name }: Page, { folderRulesPage }: Dialect): boolean {
  return baseName(name) === folderRulesPage;
}
