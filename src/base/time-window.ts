// Moments are milliseconds since 1970.

/** Open at `from`, and closed again at `until`. */
export type TimeWindow = { readonly from: number; readonly until: number };

/** The ends of what a `Date` can hold. Unlike infinities, they survive JSON. */
export const BEGINNING = -8.64e15;
export const END = 8.64e15;

export const ALWAYS: TimeWindow = { from: BEGINNING, until: END };

/** All times to come. */
export function fromNowOn(now = Date.now()): TimeWindow {
  return { from: now, until: END };
}

export function isOpenAt({ from, until }: TimeWindow, time: number): boolean {
  return from <= time && time < until;
}

export function isAlways({ from, until }: TimeWindow): boolean {
  return from === BEGINNING && until === END;
}

/** Null if the two are never open together. */
export function overlapOf(one: TimeWindow, other: TimeWindow): TimeWindow | null {
  const [from, until] = [Math.max(one.from, other.from), Math.min(one.until, other.until)];
  return from < until ? { from, until } : null;
}

/** The moments at which any of the windows opens or closes, in order. */
export function momentsOf(windows: Iterable<TimeWindow>): number[] {
  const moments = new Set<number>();
  for (const { from, until } of windows) moments.add(from).add(until);
  return [...moments].filter((moment) => moment !== BEGINNING && moment !== END).sort((a, b) => a - b);
}

/** Cuts `within` wherever one of the windows opens or closes. In each interval, every one of them is open or closed throughout. */
export function intervalsOf(windows: Iterable<TimeWindow>, within: TimeWindow = ALWAYS): TimeWindow[] {
  const cuts = momentsOf(windows).filter((moment) => within.from < moment && moment < within.until);
  return [within.from, ...cuts].map((from, index) => ({ from, until: cuts[index] ?? within.until }));
}

/** The same times in as few windows as can be, in order. */
export function joined(windows: readonly TimeWindow[]): TimeWindow[] {
  const result: TimeWindow[] = [];
  for (const window of windows.toSorted((a, b) => a.from - b.from)) {
    const earlier = (result.at(-1)?.until ?? -Infinity) >= window.from ? result.pop() : undefined;
    result.push(earlier ? { from: earlier.from, until: Math.max(earlier.until, window.until) } : window);
  }
  return result;
}

/** The parts of some windows that lie `within` another. */
export function clipped(windows: readonly TimeWindow[], within: TimeWindow): TimeWindow[] {
  return windows.flatMap((window) => overlapOf(window, within) ?? []);
}

/** The parts of some windows that lie in none of the `others`, which must be `joined`. */
export function without(windows: readonly TimeWindow[], others: readonly TimeWindow[]): TimeWindow[] {
  const gaps = [BEGINNING, ...others.map(({ until }) => until)].map((from, index) => ({
    from,
    until: others[index]?.from ?? END,
  }));
  return windows.flatMap((window) => clipped(gaps, window));
}
