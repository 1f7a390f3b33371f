// Follows the lines of a page back through one commit, to learn which of them have since been hidden from a person.
//
// Shown lines are first matched with shown ones, and hidden lines with hidden ones. Only what is left, the lines that the
// commit took out and those that it put in, is compared across. So hidden text that a commit left alone has no effect,
// and a writer cannot test a guess by typing it and deleting it.

import { diffArrays } from "diff";
import { entryOf, groupBy } from "../../base/collections.js";
import { pairAlike } from "../../policy/similarity.js";

/** A line of a page's text, or the part of one that is shown or hidden. */
export type Line = {
  readonly words: readonly string[];
  /** Equal for lines that differ only in their markup. */
  readonly key: string;
  /** In this version, it lies in a section or a comment that the person may not read. */
  readonly isHidden: boolean;
};

/** What has become of a line. Where it has several successors, the last of these that any of them has counts. */
const FATES = ["gone", "open", "restricted"] as const;
export type Fate = (typeof FATES)[number];

export type FollowedLine = Line & { readonly fate: Fate };

/** `gap` counts the shown lines above it that the commit kept, so it is equal for lines at the same place. */
type Placed<Item> = Item & { readonly gap: number };

/** Past this many changed lines the diff would be slow, and the whole page counts as one place. */
const MAX_EDITS = 2000;

export function strongerOf(one: Fate, other: Fate): Fate {
  return FATES.indexOf(one) > FATES.indexOf(other) ? one : other;
}

/** Whether a commit changed or deleted a line that was shown. */
export function losesShownLine(old: readonly Line[], now: readonly Line[]): boolean {
  const remaining = groupBy(now, kindOf);
  return old.some((line) => !line.isHidden && !remaining.get(kindOf(line))?.pop());
}

/** The fate of each of the `old` lines, which a commit turned into those of `now`. It hid `elsewhere` in other pages. */
export function fatesOf(old: readonly Line[], now: readonly FollowedLine[], elsewhere: readonly Line[]): Fate[] {
  const successors = keptLines(old, now);
  const placedNow = placed(now, new Set(successors.values()));
  const placedOld = placed(old, new Set(successors.keys()));
  const unclaimed = new Set(now.keys());
  for (const index of successors.values()) unclaimed.delete(index);

  // Lines that only moved, or that stayed hidden.
  const alike = groupBy([...unclaimed].reverse(), (index) => kindOf(entryOf(now, index)));
  for (const [index, line] of old.entries()) {
    const successor = successors.has(index) ? undefined : alike.get(kindOf(line))?.pop();
    if (successor === undefined) continue;
    successors.set(index, successor);
    unclaimed.delete(successor);
  }

  const added = new AddedLines(Array.from(unclaimed, (index) => entryOf(placedNow, index)));
  // The same rewording here and in a hidden page, as of a common footer, hides nothing.
  const open = new Set(now.flatMap(({ key, isHidden }) => (isHidden ? [] : key)));
  const movedAway = keysAmong(
    old.filter((_, index) => !successors.has(index)),
    elsewhere.filter(({ key }) => !open.has(key)),
  );
  return placedOld.map((line, index) => {
    const successor = successors.get(index);
    if (successor === undefined && movedAway.has(line.key)) return "restricted";
    const fate = successor === undefined ? added.fateOf(line) : entryOf(now, successor).fate;
    // Deleting hidden text does not open it.
    return line.isHidden && fate === "gone" ? "restricted" : fate;
  });
}

function kindOf({ isHidden, key }: Line): string {
  return `${isHidden} ${key}`;
}

/** The keys of those lines that are the same as one of `others`, or much like one. */
function keysAmong(lines: readonly Line[], others: readonly Line[]): Set<string> {
  const textsOf = (some: readonly Line[]) =>
    new Map(some.flatMap(({ key, words }) => (words.length > 0 ? [[key, key]] : [])));
  const [own, theirs] = [textsOf(lines), textsOf(others)];
  return new Set([...[...own.keys()].filter((key) => theirs.has(key)), ...pairAlike(own, theirs).map(([key]) => key)]);
}

/** From the index of each shown line that kept its place, to its new index. */
function keptLines(old: readonly Line[], now: readonly Line[]): Map<number, number> {
  const shownIn = (lines: readonly Line[]) =>
    lines.flatMap(({ key, isHidden }, index) => (isHidden ? [] : { key, index }));
  const [before, after] = [shownIn(old), shownIn(now)];
  const changes = diffArrays(before, after, { comparator: (a, b) => a.key === b.key, maxEditLength: MAX_EDITS });
  const kept = new Map<number, number>();
  let [from, to] = [0, 0];
  for (const { added, removed, count } of changes ?? []) {
    if (added) to += count;
    else if (removed) from += count;
    else for (let left = count; left > 0; left--) kept.set(entryOf(before, from++).index, entryOf(after, to++).index);
  }
  return kept;
}

function placed<Item>(lines: readonly Item[], kept: ReadonlySet<number>): Placed<Item>[] {
  let gap = 0;
  return lines.map((line, index) => ({ ...line, gap: kept.has(index) ? gap++ : gap }));
}

/** The lines that a commit put in, among which those that it took out are looked for. */
class AddedLines {
  readonly #fates = new Map<string, Fate>();
  readonly #places = new Map<number, { open: Set<string>; restricted: Set<string>; isAllHidden: boolean }>();
  readonly #restrictedWords: ReadonlySet<string>;

  constructor(lines: readonly Placed<FollowedLine>[]) {
    const wordsOf = (some: readonly Line[]): Set<string> => new Set(some.flatMap(({ words }) => words));
    const isRestricted = ({ fate }: FollowedLine): boolean => fate === "restricted";
    for (const { key, fate } of lines) this.#fates.set(key, strongerOf(fate, this.#fates.get(key) ?? fate));
    for (const [gap, here] of groupBy(lines, (line) => line.gap)) {
      this.#places.set(gap, {
        open: wordsOf(here.filter((line) => !isRestricted(line))),
        restricted: wordsOf(here.filter(isRestricted)),
        isAllHidden: here.every((line) => line.isHidden && isRestricted(line)),
      });
    }
    this.#restrictedWords = wordsOf(lines.filter(isRestricted));
  }

  fateOf(line: Placed<Line>): Fate {
    return this.#fates.get(line.key) ?? (this.#isRewordedAsRestricted(line) ? "restricted" : "gone");
  }

  /** In doubt it is, since hiding an old line costs less than showing one. */
  #isRewordedAsRestricted({ words, gap }: Placed<Line>): boolean {
    const place = this.#places.get(gap);
    const lost = words.filter((word) => !place?.open.has(word));
    if (place?.isAllHidden || lost.some((word) => place?.restricted.has(word))) return true;
    const isHalfRestricted = (some: readonly string[]): boolean =>
      some.length > 0 && some.filter((word) => this.#restrictedWords.has(word)).length * 2 >= some.length;
    return isHalfRestricted(words) && isHalfRestricted(lost);
  }
}
