import { admits } from "./acl/guard.js";
import { RIGHTS, type Right } from "./acl/rights.js";
import { type Diagnostic, Report } from "./base/diagnostic.js";
import { pageName } from "./base/paths.js";
import type { Visitor } from "./model/directory.js";
import { folderSource } from "./system/folder-source.js";
import { includingMounts } from "./system/mounting.js";
import { readWiki } from "./wiki/wiki.js";

/** A wiki as the library shows it. */
export interface Wiki {
  /** Each page's name: its file's path without `.md`. */
  readonly pages: readonly string[];
  readonly warnings: readonly Diagnostic[];
  /** What the rules grant, before "every action also needs `read`". `null` is the anonymous visitor. */
  rights(page: string, visitor: Visitor | null): Right[];
}

/** Rejects with a `WikiError`, which holds the diagnostics, if the wiki has errors. */
export async function loadWiki(folder: string): Promise<Wiki> {
  const report = new Report();
  const { pages, rules } = readWiki(includingMounts(folderSource(folder)), report);
  report.throwIfFailed();
  return {
    pages: pages.filter(({ role }) => role === "page").map(({ name }) => name),
    warnings: report.diagnostics,
    rights(page, visitor) {
      const principals = rules.directory.principalsOf(visitor);
      return RIGHTS.filter((right) => admits(rules.guard(pageName(page), right), principals));
    },
  };
}
