// Other tools' globs. Unlike Gatefold's own, they heed letter case and may match nothing.

import picomatch from "picomatch";
import { quote, type Report } from "../../base/diagnostic.js";
import type { Word } from "../../model/fields.js";
import { LIMITS } from "../../model/limits.js";

/** Gives the first of the globs that matches a path. With `bash`, a star also matches `/`. */
export function globFinder(
  globs: readonly Word[],
  report: Report,
  options: { readonly bash?: true } = {},
): (path: string) => Word | undefined {
  const matchers = globs.flatMap((glob) => {
    const pattern = glob.text.replace(/^\.?\//, "").replace(/\/$/, "");
    // picomatch hands `(a+)+` on to its regular expression, which can then take for ever.
    if (/\)\+(?!\()/.test(pattern)) {
      report.error(glob.at, "bad-glob", `the glob ${quote(glob.text)} repeats a group`, "write a star in its place");
      return [];
    }
    if (pattern.length <= LIMITS.globCharacters && (pattern.match(/\*+/g) ?? []).length <= LIMITS.globWildcards) {
      return pattern === ""
        ? []
        : [{ glob, matches: picomatch(pattern, { dot: true, nonegate: true, windows: false, ...options }) }];
    }
    const cause = `the glob ${quote(glob.text)} has more than ${LIMITS.globCharacters} characters or ${LIMITS.globWildcards} stars`;
    report.error(glob.at, "bad-glob", cause, "split it into simpler globs");
    return [];
  });
  return (path) => matchers.find(({ matches }) => matches(path))?.glob;
}

/** "a", "a/b" and "a/b/c" for "a/b/c". A tool that leaves out a folder leaves out all that is in it. */
export function pathsDownTo(path: string): string[] {
  return path.split("/").map((_, index, steps) => steps.slice(0, index + 1).join("/"));
}
