import type { Guard } from "../../acl/guard.js";
import type { Settings } from "../../model/settings.js";
import type { WikiModel } from "../../wiki/wiki.js";

/** A wiki's rules at one time, and whether a guard of theirs admits the person. */
export type RuleContext = Pick<WikiModel, "rules" | "strays"> & { passes(guard: Guard): boolean };

/** How much of a page's file one person is shown. */
export type Visibility = {
  readonly settings: Settings;
  /** A section is shown only if it admits them under each of these. */
  readonly ruleContexts: readonly RuleContext[];
  /** A site admin sees the file just as it is. */
  readonly everything: boolean;
  /** The page's ACL, owner and draft flag. */
  readonly rules: boolean;
  /** Comments in the text, which no reader is shown. */
  readonly notes: boolean;
  /** Front matter other than the title and the tags. */
  readonly fields: boolean;
};
