import { CommandError, quote, Report, startOf } from "../base/diagnostic.js";
import type { FilePath, PathKey } from "../base/paths.js";
import { baseName, foldPath, TOP, withoutPageExtension } from "../base/paths.js";
import { didYouMean } from "../base/suggest.js";
import { decodeOrKeep } from "../base/url.js";
import { compileGlob } from "../model/glob.js";
import type { Page } from "../model/page.js";
import type { WikiModel } from "./wiki.js";

const foldTyped = (typed: string): PathKey => foldPath(typed.replace(/^\.?\//, ""));

/** The page that someone means by its name, its file or its URL's path. */
export function findPage({ pages }: Pick<WikiModel, "pages">, typed: string): Page | undefined {
  return (
    bySpelling(pages, ({ name }) => name, [typed, withoutPageExtension(typed), decodeOrKeep(typed)]) ??
    bySpelling(pages, ({ file, storedAs = file }) => storedAs, [typed])
  );
}

export function findFile({ listing, paths }: WikiModel, typed: string): FilePath | undefined {
  return (
    bySpelling(listing.attachment, (path) => path, [typed, decodeOrKeep(typed)]) ??
    bySpelling(listing.attachment, paths.inRepository, [typed])
  );
}

function bySpelling<Item>(items: readonly Item[], nameOf: (item: Item) => string, spellings: string[]) {
  for (const key of new Set(spellings.map(foldTyped))) {
    const found = items.find((item) => foldPath(nameOf(item)) === key);
    if (found) return found;
  }
  return undefined;
}

/** The name of a page or a file matches only that; anything else is a glob. Throws if nothing matches. */
export function pathMatcher(wiki: WikiModel, typed: string): (path: FilePath) => boolean {
  const exact = findPage(wiki, typed)?.file ?? findFile(wiki, typed);
  if (exact !== undefined) return (path) => path === exact;
  const report = new Report();
  // With no wildcard it is a folder at the top, and not each folder of that name.
  const text = /[*?[{]/.test(typed) ? typed : `/${typed.replace(/^\.?\//, "")}`;
  const glob = compileGlob({ text, at: startOf(TOP) }, report);
  const [problem] = report.diagnostics;
  if (problem) throw new CommandError(problem.cause, problem.fix);
  if (!glob || ![...wiki.listing.page, ...wiki.listing.attachment].some(glob.matches)) throw noMatchError(wiki, typed);
  return glob.matches;
}

export function noMatchError(
  { pages, listing }: WikiModel,
  typed: string,
  otherwise = "check its spelling",
): CommandError {
  const names = [...pages.map(({ name }) => name), ...listing.attachment];
  const elsewhere = names.find((name) => foldPath(baseName(name)) === foldTyped(typed));
  return new CommandError(`no page or file matches ${quote(typed)}`, didYouMean(elsewhere ?? typed, names, otherwise));
}
