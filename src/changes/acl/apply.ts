import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { type Diagnostic, Report } from "../../base/diagnostic.js";
import { baseName, folderOf } from "../../base/paths.js";
import type { RuleFile } from "../../model/rule-file.js";
import type { Entry, Source } from "../../model/source.js";
import { linkWiki } from "../../site/link-wiki.js";
import { readWiki, type WikiModel } from "../../wiki/wiki.js";

/** What `lenient` lets pass in old rules, and has no place in new ones. */
const TYPOS = /^(unknown-|bad-entry$|empty-acl$|misplaced-rule$)/;

/** An `_acl.yml` with no rule left in it would be an error. */
const isSpent = ({ path, text }: RuleFile): boolean => /\.ya?ml$/i.test(path) && text.trim() === "";

/** What would be wrong with the wiki after the change, and is not wrong now. */
export async function problemsAfter(wiki: WikiModel, files: readonly RuleFile[]): Promise<Diagnostic[]> {
  // An assertion that fails on other pages than before is the same fault, so that it can be mended in steps.
  const kindOf = ({ file, line, code, cause }: Diagnostic): string =>
    JSON.stringify([file, code, code === "unmet-expectation" ? line : cause]);
  const after = await problemsIn(withFiles(wiki.source, files));
  if (after.length === 0) return [];
  const known = new Set((await problemsIn(wiki.source)).map(kindOf));
  return after.filter((problem) => !known.has(kindOf(problem))).map((problem) => ({ ...problem, severity: "error" }));
}

async function problemsIn(source: Source): Promise<Diagnostic[]> {
  const report = new Report();
  const wiki = readWiki(source, report);
  // Assertions also cover attachments, whose readers only the links tell.
  if (wiki.expectations.length > 0 && wiki.listing.attachment.length > 0) await linkWiki(wiki, report);
  return report.diagnostics.filter(({ severity, code }) => severity === "error" || TYPOS.test(code));
}

function withFiles(source: Source, files: readonly RuleFile[]): Source {
  const bytes = new Map(files.map((file) => [file.path, file.stored.encode(file.text)]));
  const ruleFiles = files.filter(({ path }) => /\.ya?ml$/i.test(path));
  return {
    list(folder) {
      const here = ruleFiles.filter(({ path }) => folderOf(path) === folder);
      const others = source.list(folder).filter(({ name }) => !here.some(({ path }) => baseName(path) === name));
      const kept = here.filter((file) => !isSpent(file));
      return [...others, ...kept.map(({ path }): Entry => ({ name: baseName(path), kind: "file" }))];
    },
    size: (path) => bytes.get(path)?.length ?? source.size(path),
    read: (path) => bytes.get(path) ?? source.read(path),
    follow: (path) => source.follow(path),
  };
}

/** Writes all the files, or puts back those that it has written. */
export function saveAll(folder: string, files: readonly RuleFile[]): void {
  const undo: (() => void)[] = [];
  try {
    for (const file of files) {
      const path = join(folder, file.path);
      const existed = existsSync(path);
      if (isSpent(file)) rmSync(path);
      else file.stored.write(file.text);
      undo.push(() => (existed ? file.stored.write(file.stored.text) : rmSync(path)));
    }
  } catch (error) {
    for (const step of undo) step();
    throw error;
  }
}
