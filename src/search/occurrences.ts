// Finds where each term occurs in a partition's chunks.
import { numberIn } from "../base/collections.js";
import type { IndexedChunk } from "./documents.js";
import type { Language } from "./language.js";
import { headingStopTerm, startTermsOf } from "./marked-terms.js";
import { eachTerm, fold, partsOf } from "./terms.js";

/** `isPart` is for a term that is only a part of its word, and has that word's position. */
export type Entry = { readonly term: string; readonly stem: string; readonly isPart: boolean };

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
  const table = new EntryTable(language);
  const found = new OccurrenceList();
  const lengths = chunks.map(({ heading, text, labels }, chunk): [number, number] => {
    let position = 0;
    const addWord = (term: string, written: string): void => {
      for (const entry of table.ofWord(term, written)) found.add(entry, chunk, position);
      position++;
    };
    for (const label of labels) found.add(table.ofMarked(label), chunk, 0);
    eachTerm(heading, (term, written) => {
      const marked = [...startTermsOf(term), ...(language.isStopWord(term) ? [headingStopTerm(term)] : [])];
      for (const each of marked) found.add(table.ofMarked(each), chunk, position);
      addWord(term, written);
    });
    const headingLength = position;
    eachTerm(text, addWord);
    return [position, headingLength];
  });
  return { entries: table.entries, ...found.byEntry(table.entries.length), lengths };
}

/** Numbers the entries of one partition. */
class EntryTable {
  readonly entries: Entry[] = [];
  readonly #numbers = new Map<string, number>();
  readonly #bySpelling = new Map<string, readonly number[]>();

  constructor(private readonly language: Language) {}

  ofWord(term: string, written: string): readonly number[] {
    // `.NET` is one term at the start of a word, and another after `ASP`.
    const key = term === ".net" ? ` ${written}` : written;
    let numbers = this.#bySpelling.get(key);
    if (!numbers) {
      numbers = this.#entriesOf(term, written).map((entry) => this.#numberOf(entry));
      this.#bySpelling.set(key, numbers);
    }
    return numbers;
  }

  ofMarked(term: string): number {
    return this.#numberOf({ term, stem: term, isPart: false });
  }

  #entriesOf(term: string, written: string): Entry[] {
    const { stemOf } = this.language;
    const parts = partsOf(term, written).map((part): Entry => {
      const partTerm = part === ".net" ? part : fold(part);
      return { term: partTerm, stem: stemOf(partTerm, part), isPart: true };
    });
    return [{ term, stem: stemOf(term, written), isPart: false }, ...parts];
  }

  #numberOf(entry: Entry): number {
    const { term, stem, isPart } = entry;
    const key = isPart || stem !== term ? `${term} ${stem} ${isPart}` : term;
    const number = this.#numbers.get(key) ?? this.entries.push(entry) - 1;
    this.#numbers.set(key, number);
    return number;
  }
}

const COLUMNS = 3;

class OccurrenceList {
  #rows = new Uint32Array(COLUMNS * 2 ** 14);
  #end = 0;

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
