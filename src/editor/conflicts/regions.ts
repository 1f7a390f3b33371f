// Sets two people's changes to one sequence side by side, whether of lines or of words.

/** `added` takes the place of the base's items from `from` up to `to`. */
export type Hunk = { readonly from: number; readonly to: number; readonly added: readonly string[] };

/** A stretch of the base from `start` on. `agreed` is undefined if the two changed it in different ways. */
export type Region = {
  readonly start: number;
  readonly base: readonly string[];
  readonly mine: readonly string[];
  readonly theirs: readonly string[];
  readonly agreed: readonly string[] | undefined;
  /** What the other person took out of it or put in. */
  readonly theirChanges: readonly string[];
};

type Sided = Hunk & { readonly isMine: boolean };

/** With `mayTouch`, changes that only meet at an edge are independent. Two insertions at one place never are. */
export function regionsOf(
  base: readonly string[],
  mine: readonly Hunk[],
  theirs: readonly Hunk[],
  mayTouch: boolean,
): Region[] {
  const hunks = [
    ...mine.map((hunk) => ({ ...hunk, isMine: true })),
    ...theirs.map((hunk) => ({ ...hunk, isMine: false })),
  ];
  const clusters: { from: number; to: number; hunks: Sided[] }[] = [];
  for (const hunk of hunks.sort((a, b) => a.from - b.from || a.to - b.to)) {
    const last = clusters.at(-1);
    const joins = last && (hunk.from < last.to || (hunk.from === last.to && (!mayTouch || hunk.to === last.from)));
    if (!joins) clusters.push({ from: hunk.from, to: hunk.to, hunks: [hunk] });
    else {
      last.to = Math.max(last.to, hunk.to);
      last.hunks.push(hunk);
    }
  }
  const regions = clusters.flatMap(({ from, to, hunks }, index) => [
    regionOf(base, clusters[index - 1]?.to ?? 0, from, []),
    regionOf(base, from, to, hunks),
  ]);
  return [...regions, regionOf(base, clusters.at(-1)?.to ?? 0, base.length, [])];
}

function regionOf(whole: readonly string[], start: number, end: number, hunks: readonly Sided[]): Region {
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
  };
}
