/** `Map.groupBy`, which Node 20 lacks. Keys and items keep their order. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, [Item, ...Item[]]> {
  const groups = new Map<Key, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Remembers each result by the identity of its argument, so the same argument always gives the same object. */
export function memoize<Key, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const known = new Map<Key, { readonly result: Result }>();
  return (key) => {
    const entry = known.get(key);
    if (entry) return entry.result;
    const result = compute(key);
    known.set(key, { result });
    return result;
  };
}

/** Computes a value when it is first asked for, and keeps it. */
export function lazy<Result>(compute: () => Result): () => Result {
  let known: { readonly result: Result } | undefined;
  return () => {
    known ??= { result: compute() };
    return known.result;
  };
}

/** Looks a number up in a table that must hold it, such as one of the manifest's. */
export function entryOf<Entry>(table: readonly Entry[], number: number): Entry {
  const entry = table[number];
  return entry === undefined ? noEntry(number) : entry;
}

/** `entryOf` for a search's inner loops. It takes one kind of array only, since a function that sees several runs slower. */
export function numberIn(numbers: Uint32Array, index: number): number {
  return numbers[index] ?? noEntry(index);
}

/** A function apart, so that its callers stay small enough to be inlined. */
export function noEntry(number: number): never {
  throw new Error(`a table has no entry ${number}`);
}

/** Binary search: the index of the first of some ascending numbers that is above `value`. */
export function firstAbove(numbers: ArrayLike<number>, value: number): number {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((numbers[middle] ?? Infinity) > value) high = middle;
    else low = middle + 1;
  }
  return low;
}
