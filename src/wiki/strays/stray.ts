// A stray is something that looks like a restriction, and has no effect. The other files of this folder find strays,
// and `report.ts` decides which of them stop the build.

import type { Principal } from "../../acl/membership.js";
import type { Place } from "../../base/diagnostic.js";
import type { Dialect } from "../../model/dialect.js";
import type { Page } from "../../model/page.js";
import type { Settings } from "../../model/settings.js";
import type { People } from "./people.js";

/**
 * | Kind        | What it is                                     | Without `strict`                       | With it |
 * | ----------- | ---------------------------------------------- | -------------------------------------- | ------- |
 * | near-miss   | One of Gatefold's own rules, miswritten        | Error, even on a page that is left out | Same    |
 * | restriction | Plainly meant to restrict                      | Error                                  | Error   |
 * | label       | Says that the text is not for all to read      | Error on a public page, else a warning | Error   |
 * | doubt       | May be meant to restrict                       | Warning                                | Error   |
 * | advice      | May be, but has no other spelling; or unknown  | Warning                                | Same    |
 * | hint        | Is most likely about the page's subject        | Warning on a public page               | Same    |
 * | unlisted    | A key or block that `strict` was not told of   | Not looked for                         | Error   |
 */
export type StrayKind = "near-miss" | "restriction" | "label" | "doubt" | "advice" | "hint" | "unlisted";

/**
 * What the page's real rules must do for a stray to be redundant, and so harmless: keep out anonymous visitors, be
 * narrower than the site's rule, be the page's own, have one of the keys of a schedule, or admit nobody but these
 * principals.
 */
export type Wish = "sign-in" | "narrower" | "own-rule" | "publish_at" | "unpublish_at" | readonly Principal[];

/** What a name or a value seems to ask for. */
export type Meaning = {
  readonly kind: StrayKind;
  readonly wish?: Wish | undefined;
  /** The only doubt is what the key or block is for, so listing it under `strict` settles that. */
  readonly unlessListed?: true;
};

export const RESTRICTION: Meaning = { kind: "restriction" };

export type Stray = Meaning & {
  readonly at: Place;
  readonly code: string;
  readonly cause: string;
  readonly fix: string;
  /** The key or block that it is about, as typed, and the list under `strict` that could name it. */
  readonly name?: { readonly list: "keys" | "blocks"; readonly text: string };
};

export type StrayContext = Pick<Settings, "ownKeys" | "strict" | "generator"> & {
  readonly dialect: Dialect;
  readonly people: People;
  /** The keys of front matter that the tool in `written_for` reads, folded. */
  readonly toolKeys?: ReadonlySet<string>;
};

/** A stray in a page's body. `index` counts its lines from 0. */
export type BodyStray = Omit<Stray, "at"> & { readonly index: number };

/** The same, with the number of its line in the file. */
export type LineStray = Omit<Stray, "at"> & { readonly line: number };

/** A stray, and the page whose readers it is about, if it is about one. */
export type PageStray = readonly [Page | null, Stray];

export const IGNORE_IT = "list it under `ignore` in gatefold.yml";

export const USE_A_SECTION =
  "put the text between `::: only hr` and `:::`, with its readers' names, or between `<!--` and `-->` to hide it " +
  "from all; if this is an example, put it in code";
