import { eachTerm } from "./terms.js";
import { varintSize, writeVarint } from "./varint.js";

/** One passage, ready to be merged into an index. It depends on nothing but the passage's text. */
export type Analysed = {
  /** The distinct terms, with a space between each two. */
  readonly terms: string;
  /** For each term in turn: how often it occurs, the size of what follows, and the gaps between its positions. */
  readonly occurrences: Uint8Array;
  readonly length: number;
};

export function analyse(text: string): Analysed {
  const gapsOf = new Map<string, { last: number; size: number; gaps: number[] }>();
  let length = 0;
  eachTerm(text, (term) => {
    const entry = gapsOf.get(term);
    if (entry) {
      entry.gaps.push(length - entry.last);
      entry.size += varintSize(length - entry.last);
      entry.last = length;
    } else gapsOf.set(term, { last: length, size: varintSize(length), gaps: [length] });
    length++;
  });

  let total = 0;
  for (const { size, gaps } of gapsOf.values()) total += varintSize(gaps.length) + varintSize(size) + size;
  const occurrences = new Uint8Array(total);
  let position = 0;
  for (const { size, gaps } of gapsOf.values()) {
    position = writeVarint(occurrences, writeVarint(occurrences, position, gaps.length), size);
    for (const gap of gaps) position = writeVarint(occurrences, position, gap);
  }
  return { terms: [...gapsOf.keys()].join(" "), occurrences, length };
}
