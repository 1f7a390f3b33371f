import { runInNewContext } from "node:vm";

const MATCHING_MS = 5000;

/** Throws if it takes too long. Nested repeats can take for ever, and only a script can be given a time limit. */
export function matching(pattern: RegExp, names: readonly string[]): string[] {
  return runInNewContext("names.filter((name) => pattern.test(name))", { names, pattern }, { timeout: MATCHING_MS });
}
