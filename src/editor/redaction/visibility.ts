import type { Guard } from "../../acl/guard.js";
import type { BodySyntax } from "../../markdown/comments.js";
import type { Settings } from "../../model/settings.js";
import type { WikiModel } from "../../wiki/wiki.js";

/** A wiki's rules at one commit. `passes` says whether a guard made from them admits the person. */
export type RuleContext = Pick<WikiModel, "rules"> & { passes(guard: Guard): boolean };

/** How much of a page's file one person is shown. */
export type Visibility = {
  readonly settings: Settings;
  /** History adds the settings of the old commit, by which other marks may have hidden text. */
  readonly earlierSyntax?: BodySyntax;
  /** A section is shown only if it admits the person under each of these. History adds the rules of the old commit. */
  readonly ruleContexts: readonly RuleContext[];
  /** A site admin sees the file just as it is. */
  readonly wholeFile: boolean;
  /** The page's ACL, owner, draft flag and schedule. */
  readonly rules: boolean;
  /** Comments in the body and in the front matter, which no reader is shown. */
  readonly comments: boolean;
  /** Front matter other than the title and the tags. */
  readonly fields: boolean;
};
