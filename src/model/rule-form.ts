import type { Right } from "../acl/rights.js";
import type { StringKey } from "../format/strings.js";
import type { AclAddress } from "./acl-editing.js";
import type { Page } from "./page.js";
import type { Settings } from "./settings.js";

/** What the editor's forms offer of a dialect's rules. */
export type RuleForm = {
  readonly hint: StringKey;
  readonly lists: readonly ListField[];
  /** Null if a page has no lists of its own, to which someone could be added. */
  readonly sharing: SharingOffer | null;
  /** Null if a page cannot take its ACL by name. */
  readonly namedAcls: NamedAcls | null;
  /** Null if the dialect has no owners: then a new page stores only what was typed. */
  readonly newPage: NewPageRules | null;
};

/** What the dialect can say of one person or group. */
export type SharingOffer = {
  /** Those of `read`, `comment`, `write` and `admin` that a rule can give by themselves. */
  readonly rights: readonly Right[];
  readonly hasDates: boolean;
  /** Which inherited readers a page can drop. With `audiences`, only "everyone" and "signed-in", which it can also add. */
  readonly narrows: "anyone" | "audiences" | null;
};

/** A text field that edits one list of the page's ACL, or the whole ACL. */
export type ListField = {
  readonly name: string;
  readonly label: StringKey;
  readonly address: AclAddress;
  /** Rare fields are collapsed until one of them has a value. */
  readonly isRare: boolean;
};

export type NamedAcls = {
  readonly builtIn: readonly { readonly name: string; readonly label: StringKey }[];
  definedIn(settings: Settings): string[];
  /** Whether every page must name one. Otherwise a page may have lists of its own instead. */
  readonly isRequired: boolean;
};

export type NewPageRules = {
  /** The lines of YAML that give a new page its ACL, unless its author typed one. `ancestors` go nearest first. */
  aclYaml(ancestors: readonly Page[], settings: Settings): string[];
  /** Whether a page that is made below a draft needs its own flag, because those lines would override the parent's. */
  readonly repeatsDraftFlag: boolean;
};
