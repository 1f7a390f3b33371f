import picomatch from "picomatch";
import type { Place } from "../base/diagnostic.js";
import { quote, type Report } from "../base/diagnostic.js";
import type { FilePath, PathKey } from "../base/paths.js";
import { folderOf, foldersAbove, foldPath, withoutPageExtension } from "../base/paths.js";
import { didYouMean } from "../base/suggest.js";
import type { Word } from "./fields.js";
import { LIMITS } from "./limits.js";
import { isWithin, overlap } from "./mount.js";
import { SAME_PATHS } from "./path-map.js";

export type Glob = {
  readonly text: string;
  readonly at: Place;
  /** The folder before the first wildcard, folded; "" for a glob with no slash. */
  readonly folder: PathKey;
  /** A page also matches by its name, and a file by any folder above it. */
  matches(path: FilePath): boolean;
};

/** A list such as `{hr,finance}`, with no other inside it. */
const CHOICES = /\{([^{},]*,[^{}]*)\}/g;
const choicesIn = (list: string): string[] => list.split(",").map((choice) => choice.trim());

export function compileGlob(word: Word, report: Report): Glob | null {
  const problem = problemWith(word.text);
  if (!problem) return globOf(word);
  report.error(word.at, "bad-glob", `the glob ${quote(word.text)} ${problem.cause}`, problem.fix);
  return null;
}

/** One glob for each choice in braces. Each must match something, so that a good choice cannot hide a misspelt one. */
export function alternativesOf(glob: Glob): Glob[] {
  const { text, at } = glob;
  const texts = [...text.matchAll(CHOICES)].flatMap(({ 0: whole, 1: list = "", index }) =>
    choicesIn(list).map((choice) => text.slice(0, index) + choice + text.slice(index + whole.length)),
  );
  return texts.length === 0 ? [glob] : texts.map((each) => globOf({ text: each, at }));
}

function globOf({ text, at }: Word): Glob {
  const unspaced = text.trim().replace(CHOICES, (_, list: string) => `{${choicesIn(list).join()}}`);
  const trimmed = foldPath(unspaced).replace(/\/$/, "/**");
  const pattern = trimmed.includes("/") ? trimmed.replace(/^\.?\//, "") : `**/${trimmed}`;
  // Page names often hold these, and picomatch would read them as a regular expression.
  const literal = pattern.replace(/[()|+"!]/g, "\\$&");
  const isMatch = picomatch(literal, { dot: true, noextglob: true, nonegate: true, windows: false });
  // As in CODEOWNERS, `docs/*` stops at the folder's own files.
  const coversSubfolders = !pattern.endsWith("/*");
  return {
    text,
    at,
    folder: folderOf(pattern.replace(/[*?[{].*/s, "") as PathKey),
    matches(path) {
      const folded = foldPath(path);
      if (isMatch(folded) || isMatch(withoutPageExtension(folded))) return true;
      return coversSubfolders && foldersAbove(folded).some((folder) => folder !== "" && isMatch(folder));
    },
  };
}

function problemWith(text: string): { cause: string; fix: string } | null {
  if (/^[./\s]*$/.test(text)) return { cause: "names nothing", fix: "write `**` for every page" };
  if (text.startsWith("!")) return { cause: "is negated", fix: "list what it should match instead" };
  if (text.includes("\\")) return { cause: "holds a backslash", fix: "separate folders with /" };
  if (text.length > LIMITS.globCharacters || (text.match(/\*+/g) ?? []).length > LIMITS.globWildcards) {
    const limits = `${LIMITS.globCharacters} characters or ${LIMITS.globWildcards} stars`;
    return { cause: `has more than ${limits}`, fix: "split it into simpler globs" };
  }
  return null;
}

/** Reports a glob that matches none of `paths`. It is no error if it may match in a mount that was not fetched. */
export function reportIdleGlob(
  glob: Glob,
  paths: readonly FilePath[],
  report: Report,
  { inRepository } = SAME_PATHS,
): void {
  const { text, at, folder } = glob;
  const unread = report.unreadFolders.find((each) => overlap(each, folder));
  if (unread !== undefined) {
    if (isWithin(folder, unread)) return;
    const cause = `the glob ${quote(text)} matches nothing outside the mount ${quote(unread)}`;
    report.warn(at, "idle-glob", cause, "remove it, unless it matches in there");
    report.doubtfulGlobs.push(glob);
    return;
  }
  const meant = paths.find((path) => inRepository(path) !== path && glob.matches(inRepository(path)));
  if (meant !== undefined) {
    const fix = `globs start at the pages' folder: to them, ${quote(inRepository(meant))} is ${quote(meant)}`;
    report.error(at, "idle-glob", `the glob ${quote(text)} matches nothing`, fix);
    return;
  }
  const stem = text.replace(/[*?[{].*/s, "");
  const candidates = new Set(paths.map((path) => path.slice(0, stem.length) + text.slice(stem.length)));
  candidates.delete(text);
  report.error(at, "idle-glob", `the glob ${quote(text)} matches nothing`, didYouMean(text, candidates, "remove it"));
}

/** A glob for one path. Globs have no escapes, so a character that means something in one is matched by `?`. */
export function globFor(path: FilePath): string {
  return `/${path.replace(/[*[\]{}\\\p{Cc}]/gu, "?")}`;
}
