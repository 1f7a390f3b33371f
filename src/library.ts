import { admits } from "./acl/guard.js";
import { RIGHTS, type Right } from "./acl/rights.js";
import { ANONYMOUS, type SignInIdentity, UNLISTED, type UserDirectory } from "./acl/user-directory.js";
import { type PublicDiagnostic, Report } from "./base/diagnostic.js";
import { pageName } from "./base/paths.js";
import { END } from "./base/time-window.js";
import { folderSource } from "./system/folder-source.js";
import { includingMounts } from "./system/mounting.js";
import { readWiki } from "./wiki/wiki.js";

/** Someone who is signed in. `trusted` means by HTTP Basic. */
export type Visitor = { readonly name: string; readonly trusted?: boolean };

/** A wiki as the library shows it. */
export interface Wiki {
  /** Each page's name: its file's path without `.md`. */
  readonly pages: readonly string[];
  readonly warnings: readonly PublicDiagnostic[];
  /** What the rules grant, before "every action also needs `read`". `null` is the anonymous visitor, and `time` is now unless given. */
  rights(page: string, visitor: Visitor | null, time?: Date): Right[];
}

/** Rejects with a `WikiError`, which holds the diagnostics, if the wiki has errors. */
export async function loadWiki(folder: string): Promise<Wiki> {
  const report = new Report();
  const { pages, rules } = readWiki(includingMounts(folderSource(folder)), report);
  report.throwIfFailed();
  return {
    pages: pages.filter(({ role }) => role === "page").map(({ name }) => name),
    warnings: report.diagnostics,
    rights(page, visitor, time = new Date()) {
      if (!(time instanceof Date) || Number.isNaN(time.getTime())) throw new TypeError("the time must be a valid Date");
      const principals = rules.directory.principalsOf(
        signedInAs(visitor, rules.directory),
        visitor?.trusted === true,
        Math.min(time.getTime(), END - 1),
      );
      return RIGHTS.filter((right) => admits(rules.guard(pageName(page), right), principals));
    },
  };
}

/** The calling program vouches for its visitor, so here alone a name that is not listed counts as signed in. */
function signedInAs(visitor: Visitor | null, directory: UserDirectory): SignInIdentity {
  if (!visitor) return ANONYMOUS;
  return directory.user(visitor.name) ? { by: "name", name: visitor.name } : UNLISTED;
}
