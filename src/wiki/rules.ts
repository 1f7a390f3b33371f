import type { Guard, Rule } from "../acl/guard.js";
import type { Right } from "../acl/rights.js";
import type { Principal } from "../acl/visitor.js";
import type { Report } from "./diagnostic.js";
import type { Directory } from "./directory.js";
import type { Word } from "./fields.js";
import type { Page } from "./page.js";
import type { Listing } from "./scan.js";
import type { Settings } from "./settings.js";
import type { Source } from "./source.js";
import type { User } from "./users.js";

/** A wiki's access rules, whichever dialect they were written in. Pages with the same rules share one Guard. */
export interface Rules {
  readonly directory: Directory;
  /** The site's admins, who hold every right. */
  readonly admins: readonly Rule[];
  /** `page` need not exist. */
  guard(page: string, right: Right): Guard;
  /** What a file's place demands of its readers, on top of reading a page that refers to it. */
  filePlace(path: string): Guard;
  /** A right on a file by its place alone, such as who may `upload` it. Reading it is up to `filePlace`. */
  onFile(path: string, right: Right): Guard;
  /** A name as native rules read it, in any dialect. Null for `nobody`, and after an error. */
  resolve(word: Word, report: Report): Principal | null;
}

/** What a dialect reads its rules from. */
export type RuleInput = {
  readonly source: Source;
  readonly listing: Listing;
  readonly settings: Settings;
  readonly users: readonly User[];
  readonly pages: readonly Page[];
  readonly report: Report;
};
