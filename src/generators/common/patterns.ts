// Regular expressions and gitignore patterns from a tool's settings. Either can take for ever, so each list is matched
// against all of a site's files at once, under a time limit.

import ignore from "ignore";
import { withTimeLimit } from "#time-limit";
import { quote, type Report } from "../../base/diagnostic.js";
import type { Word } from "../../model/fields.js";

/** The paths that a list of patterns matches, each with the pattern that decided. */
export type Matches = ReadonlyMap<string, Word>;

const BASE_MILLISECONDS = 3000;
const MILLISECONDS_PER_PATH = 0.5;

/** Python's or Go's expressions, found anywhere in one of a path's `spellings`. */
export function matchRegexes(
  patterns: readonly Word[],
  paths: readonly string[],
  spellings: (path: string) => readonly string[],
  report: Report,
  { atStart = false } = {},
): Matches {
  const matches = new Map<string, Word>();
  for (const pattern of patterns) {
    const regex = regexOf(pattern, atStart, report);
    // Python's `\w` takes any letter, and JavaScript's only those of ASCII.
    const isFoundIn = (text: string): boolean =>
      regex?.test(text) || regex?.test(text.replace(/[^\0-\x7f]/gu, "a")) || false;
    for (const path of pathsWhere((each) => spellings(each).some(isFoundIn), pattern, paths, report)) {
      if (!matches.has(path)) matches.set(path, pattern);
    }
  }
  return matches;
}

function regexOf({ text, at }: Word, atStart: boolean, report: Report): RegExp | undefined {
  const [, flags = "", rest = ""] = /^(?:\(\?([ims]+)\))?(.*)$/s.exec(text) ?? [];
  const source = rest.replaceAll("(?P<", "(?<").replace(/\\./g, (escaped) => ANCHORS[escaped] ?? escaped);
  try {
    // JavaScript would read these as plain letters, and so match less than the tool does.
    if (!/\\[pPQ]|\\x\{|\[:\^?\w+:\]/.test(source)) {
      const alone = new RegExp(source, flags);
      return atStart ? new RegExp(`^(?:${alone.source})`, flags) : alone;
    }
  } catch {
    // Reported below.
  }
  const cause = `${quote(text)} is not a regular expression that Gatefold can read`;
  report.error(at, "bad-regex", cause, "write it with plain classes such as [a-z], and any flags at its start");
  return undefined;
}

const ANCHORS: Readonly<Record<string, string>> = { "\\A": "^", "\\z": "$", "\\Z": "$" };

/**
 * As Python's pathspec reads them. Unlike git, it lets `!` bring back a file from a folder that is left out; but a
 * folder's `!` does not bring back a file that was matched by its own name.
 */
export function matchGitignore(lines: readonly Word[], paths: readonly string[], report: Report): Matches {
  const matches = new Map<string, Word>();
  const decidedByName = new Set<string>();
  for (const line of lines) {
    const isNegated = line.text.startsWith("!");
    const pattern = line.text.slice(isNegated ? 1 : 0);
    const options = { ignorecase: false, allowRelativePaths: true };
    const [anyhow, byName] = [ignore(options).add(pattern), ignore(options).add([pattern, "!*/"])];
    const matched = pathsWhere((path) => anyhow.ignores(path), line, paths, report);
    const named = new Set(pathsWhere((path) => byName.ignores(path), line, matched, report));
    for (const path of matched) {
      if (isNegated && !named.has(path) && decidedByName.has(path)) continue;
      if (isNegated) matches.delete(path);
      else matches.set(path, line);
      if (named.has(path)) decidedByName.add(path);
      else decidedByName.delete(path);
    }
  }
  return matches;
}

function pathsWhere(
  test: (path: string) => boolean,
  pattern: Word,
  paths: readonly string[],
  report: Report,
): string[] {
  try {
    return withTimeLimit(Math.ceil(BASE_MILLISECONDS + paths.length * MILLISECONDS_PER_PATH), () => paths.filter(test));
  } catch {
    const cause = `the pattern ${quote(pattern.text)} is malformed, or takes too long to match`;
    report.error(pattern.at, "bad-pattern", cause, "write it with fewer stars, and no repeat inside a repeat");
    return [];
  }
}
