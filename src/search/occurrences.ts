// Finds where each term occurs in a partition's chunks.
import { entryOf, numberIn } from "../base/collections.js";
import type { IndexedChunk } from "./documents.js";
import { Entries, type Entry } from "./entries.js";
import type { Language } from "./language.js";
import { eachTerm } from "./terms.js";

export type Occurrences = {
  readonly entries: readonly Entry[];
  /** Where each entry's occurrences start in the next two, and lastly where they all end. They are in the text's order. */
  readonly starts: Uint32Array;
  readonly chunks: Uint32Array;
  /** Counted in words from the chunk's start. */
  readonly positions: Uint32Array;
  /** By chunk, in words. */
  readonly lengths: readonly (readonly [all: number, heading: number])[];
};

export function occurrencesIn(chunks: readonly IndexedChunk[], language: Language): Occurrences {
  const table = Entries.of(language);
  const found = new OccurrenceList(chunks.reduce((sum, { text }) => sum + text.length, 0) >> 2);
  const lengths = chunks.map(({ heading, text, labels }, chunk): [number, number] => {
    let position = 0;
    const addWord = (term: string, written: string): void => {
      for (const entry of table.ofWord(term, written)) found.add(entry, chunk, position);
      position++;
    };
    for (const label of labels) found.add(table.ofMarked(label), chunk, 0);
    eachTerm(heading, (term, written) => {
      for (const entry of table.ofHeadingWord(entryOf(table.ofWord(term, written), 0)))
        found.add(entry, chunk, position);
      addWord(term, written);
    });
    const headingLength = position;
    eachTerm(text, addWord);
    return [position, headingLength];
  });
  const used = found.renumber(table.all.length);
  return { entries: used.map((entry) => entryOf(table.all, entry)), ...found.byEntry(used.length), lengths };
}

const COLUMNS = 3;

class OccurrenceList {
  #rows: Uint32Array;
  #end = 0;

  constructor(expected: number) {
    this.#rows = new Uint32Array(COLUMNS * (expected + 1));
  }

  add(entry: number, chunk: number, position: number): void {
    if (this.#end === this.#rows.length) {
      const larger = new Uint32Array(this.#end * 2);
      larger.set(this.#rows);
      this.#rows = larger;
    }
    this.#rows[this.#end++] = entry;
    this.#rows[this.#end++] = chunk;
    this.#rows[this.#end++] = position;
  }

  /** Numbers the entries by their first use, so that no earlier partition affects this one's bytes. Gives their old numbers. */
  renumber(entryCount: number): number[] {
    const [rows, used, newPlusOne] = [this.#rows, [] as number[], new Uint32Array(entryCount)];
    for (let row = 0; row < this.#end; row += COLUMNS) {
      const entry = numberIn(rows, row);
      newPlusOne[entry] ||= used.push(entry);
      rows[row] = numberIn(newPlusOne, entry) - 1;
    }
    return used;
  }

  /** A counting sort. */
  byEntry(entryCount: number): Pick<Occurrences, "starts" | "chunks" | "positions"> {
    const [rows, end] = [this.#rows, this.#end];
    const starts = new Uint32Array(entryCount + 1);
    for (let row = 0; row < end; row += COLUMNS) increment(starts, numberIn(rows, row) + 1, 1);
    for (let entry = 0; entry < entryCount; entry++) increment(starts, entry + 1, numberIn(starts, entry));
    const next = starts.slice();
    const [chunks, positions] = [new Uint32Array(end / COLUMNS), new Uint32Array(end / COLUMNS)];
    for (let row = 0; row < end; row += COLUMNS) {
      const place = increment(next, numberIn(rows, row), 1);
      chunks[place] = numberIn(rows, row + 1);
      positions[place] = numberIn(rows, row + 2);
    }
    return { starts, chunks, positions };
  }
}

/** Returns what was there before. */
function increment(counts: Uint32Array, index: number, by: number): number {
  const before = numberIn(counts, index);
  counts[index] = before + by;
  return before;
}
