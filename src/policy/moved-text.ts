import { groupBy } from "../base/collections.js";
import type { PagePassage } from "./page-passages.js";
import { wordsOf } from "./similarity.js";

export type TextMove = { readonly from: PagePassage; readonly to: PagePassage };

type ByGuard = ReadonlyMap<number, readonly PagePassage[]>;

/** Where text has left one guard of a page and come under another. `numberOf` is equal for equal guards. */
export function movedText(
  old: readonly PagePassage[],
  now: readonly PagePassage[],
  numberOf: (stretch: PagePassage) => number,
): TextMove[] {
  const [before, after] = [groupBy(old, numberOf), groupBy(now, numberOf)];
  const [left, came] = [linesOnlyIn(before, after), linesOnlyIn(after, before)];

  const sources = groupBy(left, ({ text }) => text);
  const moved = came.flatMap(({ text, stretch: to }) =>
    [...new Set(sources.get(text)?.map(({ stretch }) => stretch))].map((from) => ({ from, to })),
  );
  // Rewording a section while taking its guard off is still taking it off.
  const arrivalOf = new Map(came.flatMap(({ text, stretch }) => wordsOf(text).map((word) => [word, stretch])));
  const reworded = [...groupBy(left, ({ stretch }) => stretch)].flatMap(([from, lines]) => {
    const number = numberOf(from);
    if ((after.get(number)?.length ?? 0) >= (before.get(number)?.length ?? 0)) return [];
    const words = lines.flatMap(({ text }) => wordsOf(text));
    const arrivals = words.flatMap((word) => arrivalOf.get(word) ?? []).filter((to) => numberOf(to) !== number);
    return arrivals.length * 2 < words.length ? [] : Array.from(new Set(arrivals), (to) => ({ from, to }));
  });
  const distinct = groupBy([...moved, ...reworded], ({ from, to }) => `${from.section?.line} ${to.section?.line}`);
  return Array.from(distinct.values(), ([first]) => first);
}

/** The lines with words in them that stand under a guard more often in one version than in the other, each once. */
function linesOnlyIn(one: ByGuard, other: ByGuard): { text: string; stretch: PagePassage }[] {
  const linesOf = (stretches: readonly PagePassage[] = []) =>
    stretches.flatMap((stretch) => stretch.lines.text.map((line) => ({ text: line.trim(), stretch })));
  return [...one].flatMap(([number, stretches]) => {
    const there = groupBy(linesOf(other.get(number)), ({ text }) => text);
    const surplus = linesOf(stretches).filter(
      ({ text }) => !there.get(text)?.pop() && /[\p{L}\p{N}]/u.test(text) && !/^(```|~~~)/.test(text),
    );
    return Array.from(groupBy(surplus, ({ text }) => text).values(), ([first]) => first);
  });
}
