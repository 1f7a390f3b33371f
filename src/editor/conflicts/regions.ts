// Sets two people's changes to one sequence side by side, whether of lines or of words.

/** The base's items from `from` up to `to`. */
export type Stretch = { readonly from: number; readonly to: number };

/** `added` takes the place of a stretch. */
export type Hunk = Stretch & { readonly added: readonly string[] };

/** A part of the base from `start` on. `agreed` is undefined if the two changed it in different ways. */
export type Region = {
  readonly start: number;
  readonly base: readonly string[];
  readonly mine: readonly string[];
  readonly theirs: readonly string[];
  readonly agreed: readonly string[] | undefined;
  /** What the other person took out of it or put in. */
  readonly theirChanges: readonly string[];
  /** It holds a stretch that must come whole from one of the two. */
  readonly isWhole: boolean;
};

type Sided = Hunk & { readonly isMine: boolean };

type Cluster = { readonly from: number; to: number; readonly hunks: Sided[]; isWhole: boolean };

/**
 * With `mayTouch`, changes that only meet at an edge are independent. Two insertions at one place never are, nor are
 * changes in or beside one of the `wholes`.
 */
export function regionsOf(
  base: readonly string[],
  mine: readonly Hunk[],
  theirs: readonly Hunk[],
  mayTouch: boolean,
  wholes: readonly Stretch[] = [],
): Region[] {
  const items: Cluster[] = [
    ...mine.map((hunk) => ({ ...hunk, hunks: [{ ...hunk, isMine: true }], isWhole: false })),
    ...theirs.map((hunk) => ({ ...hunk, hunks: [{ ...hunk, isMine: false }], isWhole: false })),
    ...wholes.map((stretch) => ({ ...stretch, hunks: [], isWhole: true })),
  ];
  const clusters: Cluster[] = [];
  for (const item of items.sort((a, b) => a.from - b.from || a.to - b.to)) {
    const last = clusters.at(-1);
    const joinsAtEdge = !mayTouch || item.isWhole || last?.isWhole || item.to === last?.from;
    if (!last || item.from > last.to || (item.from === last.to && !joinsAtEdge)) clusters.push(item);
    else {
      last.to = Math.max(last.to, item.to);
      last.hunks.push(...item.hunks);
      last.isWhole ||= item.isWhole;
    }
  }
  const untouched = (from = 0, to = base.length): Region => regionOf(base, { from, to, hunks: [], isWhole: false });
  const regions = clusters.flatMap((each, index) => [
    untouched(clusters[index - 1]?.to, each.from),
    regionOf(base, each),
  ]);
  return [...regions, untouched(clusters.at(-1)?.to)];
}

function regionOf(whole: readonly string[], { from: start, to: end, hunks, isWhole }: Cluster): Region {
  const [ofMine = [], ofTheirs = []] = [true, false].map((side) => hunks.filter(({ isMine }) => isMine === side));
  const changedBy = (own: readonly Hunk[]): string[] => [
    ...own.flatMap(({ from, added }, index) => [...whole.slice(own[index - 1]?.to ?? start, from), ...added]),
    ...whole.slice(own.at(-1)?.to ?? start, end),
  ];
  const [mine, theirs] = [changedBy(ofMine), changedBy(ofTheirs)];
  const isSame = mine.length === theirs.length && mine.every((item, index) => item === theirs[index]);
  return {
    start,
    base: whole.slice(start, end),
    mine,
    theirs,
    agreed: ofMine.length === 0 ? theirs : ofTheirs.length === 0 || isSame ? mine : undefined,
    theirChanges: ofTheirs.flatMap(({ from, to, added }) => [...whole.slice(from, to), ...added]),
    isWhole,
  };
}
