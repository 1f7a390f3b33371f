import { groupBy } from "../base/collections.js";
import type { Wording } from "../base/wording.js";
import type { Results } from "./results.js";

const WORDS_NAMED = 8;

/** Says where a search was not for what was typed. */
export function noticesOf(
  { corrected, leftOut, total }: Results,
  say: Wording<"search_corrected" | "search_left_out">,
): string[] {
  const corrections = Array.from(
    groupBy(corrected, ({ typed }) => typed),
    ([typed, all]) => say("search_corrected", { typed: listOf([typed]), words: listOf(all.map(({ word }) => word)) }),
  );
  return leftOut.length > 0 && total > 0
    ? [...corrections, say("search_left_out", { words: listOf(leftOut) })]
    : corrections;
}

export function listOf(words: readonly string[]): string {
  return [...words.slice(0, WORDS_NAMED).map((word) => `“${word}”`), ...(words.length > WORDS_NAMED ? ["…"] : [])].join(
    ", ",
  );
}
