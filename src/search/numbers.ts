/**
 * `entryOf` for typed arrays. The loops that index and rank need their own, because a function that has seen every
 * kind of array runs much slower.
 */
export function numberIn(numbers: Uint8Array | Uint32Array | Float64Array, index: number): number {
  const number = numbers[index];
  if (number === undefined) throw new Error(`the search index has no entry ${index}`);
  return number;
}
