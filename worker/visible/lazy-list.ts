/** A list that may be long, of which one request shows only a slice. An array is one too. */
export type LazyList<Row> = { readonly length: number; slice(start: number, end: number): Row[] };

/** Makes only the rows that are asked for. */
export function mapLazily<Item, Row>(items: readonly Item[], rowOf: (item: Item) => Row): LazyList<Row> {
  return { length: items.length, slice: (start, end) => items.slice(start, end).map(rowOf) };
}
