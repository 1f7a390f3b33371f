import { groupBy } from "../base/collections.js";
import type { PagePassage } from "./page-passages.js";
import { splitWords } from "./similarity.js";

export type TextMove = { readonly from: PagePassage; readonly to: PagePassage };

type PassageLine = { readonly text: string; readonly passage: PagePassage };
type ByGuard = ReadonlyMap<number, readonly PagePassage[]>;

/** Where text has left one guard of a page and come under another. `numberOf` is equal for equal guards. */
export function movedText(
  old: readonly PagePassage[],
  now: readonly PagePassage[],
  numberOf: (passage: PagePassage) => number,
): TextMove[] {
  const [before, after] = [groupBy(old, numberOf), groupBy(now, numberOf)];
  const [left, arrived] = [linesOnlyIn(before, after), linesOnlyIn(after, before)];

  const sources = groupBy(left, ({ text }) => text);
  const moved = arrived.flatMap(({ text, passage: to }) =>
    [...new Set(sources.get(text)?.map(({ passage }) => passage))].map((from) => ({ from, to })),
  );
  // A section whose guard is removed counts as moved even if it is reworded, so long as half its words remain.
  const arrivalOf = new Map(arrived.flatMap(({ text, passage }) => splitWords(text).map((word) => [word, passage])));
  const reworded = [...groupBy(left, ({ passage }) => passage)].flatMap(([from, lines]) => {
    const number = numberOf(from);
    if ((after.get(number)?.length ?? 0) >= (before.get(number)?.length ?? 0)) return [];
    const words = lines.flatMap(({ text }) => splitWords(text));
    const arrivals = words.flatMap((word) => arrivalOf.get(word) ?? []).filter((to) => numberOf(to) !== number);
    return arrivals.length * 2 < words.length ? [] : Array.from(new Set(arrivals), (to) => ({ from, to }));
  });
  const distinct = groupBy([...moved, ...reworded], ({ from, to }) => `${from.section?.line} ${to.section?.line}`);
  return Array.from(distinct.values(), ([first]) => first);
}

/** The lines that occur under a guard more often in `one` than in `other`, each once. Lines without words are skipped. */
function linesOnlyIn(one: ByGuard, other: ByGuard): PassageLine[] {
  const linesOf = (passages: readonly PagePassage[] = []): PassageLine[] =>
    passages.flatMap((passage) => passage.lines.text.map((line) => ({ text: line.trim(), passage })));
  return [...one].flatMap(([number, passages]) => {
    const there = groupBy(linesOf(other.get(number)), ({ text }) => text);
    const surplus = linesOf(passages).filter(
      ({ text }) => !there.get(text)?.pop() && /[\p{L}\p{N}]/u.test(text) && !/^(```|~~~)/.test(text),
    );
    return Array.from(groupBy(surplus, ({ text }) => text).values(), ([first]) => first);
  });
}
