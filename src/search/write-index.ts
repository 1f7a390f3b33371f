import type { Analysed } from "./analyse.js";
import { shardOf } from "./shard.js";
import { VarintReader, varintSize, writeVarint } from "./varint.js";

const SHARD_BYTES = 48 * 1024;
const MOST_SHARDS = 2048;

/** While sizes are counted, `position` is the size so far. After that it is where the next posting goes. */
type Term = { readonly text: string; lastPassage: number; position: number; shard: Uint8Array };

/** Merges passages, numbered in this order, into shards. */
export function writeIndex(passages: readonly Analysed[]): Uint8Array[] {
  const terms = new Map<string, Term>();
  const unplaced = new Uint8Array();
  const termsOf = passages.map(({ terms: listed }) =>
    (listed === "" ? [] : listed.split(" ")).map((text) => {
      let term = terms.get(text);
      if (!term) {
        term = { text, lastPassage: 0, position: 0, shard: unplaced };
        terms.set(text, term);
      }
      return term;
    }),
  );
  const eachPosting = (
    visit: (term: Term, gap: number, from: Uint8Array, start: number, end: number) => void,
  ): void => {
    for (const term of terms.values()) term.lastPassage = 0;
    passages.forEach(({ occurrences }, number) => {
      const reader = new VarintReader(occurrences);
      for (const term of termsOf[number] ?? []) {
        const start = reader.position;
        reader.next();
        reader.position = reader.next() + reader.position;
        visit(term, number - term.lastPassage, occurrences, start, reader.position);
        term.lastPassage = number;
      }
    });
  };

  eachPosting((term, gap, _from, start, end) => {
    term.position += varintSize(gap) + end - start;
  });
  const shards = layOut([...terms.values()]);
  eachPosting((term, gap, from, start, end) => {
    const { shard } = term;
    let position = writeVarint(shard, term.position, gap);
    for (let index = start; index < end; index++) shard[position++] = from[index] ?? 0;
    term.position = position;
  });
  return shards;
}

/** Makes each shard, with its heading and with room for its terms' postings. */
function layOut(terms: readonly Term[]): Uint8Array[] {
  const total = terms.reduce((sum, { text, position }) => sum + text.length + position, 0);
  const count = Math.min(MOST_SHARDS, 2 ** Math.ceil(Math.log2(Math.max(1, total / SHARD_BYTES))));
  const groups = Array.from({ length: count }, (): Term[] => []);
  for (const term of terms) groups[shardOf(term.text, count)]?.push(term);
  return groups.map((group) => {
    group.sort((a, b) => (a.text < b.text ? -1 : 1));
    const ends: number[] = [];
    for (const { position: size } of group) ends.push((ends.at(-1) ?? 0) + size);
    const heading = new TextEncoder().encode(`${JSON.stringify([group.map(({ text }) => text), ends])}\n`);
    const shard = new Uint8Array(heading.length + (ends.at(-1) ?? 0));
    shard.set(heading);
    group.forEach((term, index) => {
      term.shard = shard;
      term.position = heading.length + (ends[index - 1] ?? 0);
    });
    return shard;
  });
}
