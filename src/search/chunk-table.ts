import { entryOf, firstAbove, noEntry, numberIn } from "../base/collections.js";

/** `passage` is -1 for a name. Lengths are in words, and the first includes the second. */
export type ChunkSize = readonly [passage: number, length: number, headingLength: number];

/** `guards` are by passage. */
export type GuardedDocument = { readonly chunks: readonly ChunkSize[]; readonly guards: readonly number[] };

const WIDE_COLUMNS = 3;
const ROW_BYTES = WIDE_COLUMNS * Uint32Array.BYTES_PER_ELEMENT + 1;
const MAX_HEADING_LENGTH = 127;
/** A passage's length includes the number that is left out after it. */
const EMPTY_LENGTH = 1;

/** Column after column, as `ChunkTable` lists them. A last row marks where the chunks and the documents end. */
export function encodeChunkTable(documents: readonly GuardedDocument[]): Uint8Array {
  const rows = documents.reduce((sum, { chunks }) => sum + chunks.length, 1);
  const bytes = new Uint8Array(rows * ROW_BYTES);
  const table = new ChunkTable(bytes);
  let [row, start] = [0, 0];
  documents.forEach(({ chunks, guards }, document) => {
    chunks.forEach(([passage, length, headingLength], index) => {
      table.documents[row] = document;
      table.guards[row] = entryOf(guards, Math.max(0, passage));
      table.starts[row] = start;
      table.headings[row++] = Math.min(headingLength, MAX_HEADING_LENGTH) * 2 + Number(passage < 0);
      start += length + Number(passage < 0 || chunks[index + 1]?.[0] !== passage);
    });
  });
  table.documents[row] = documents.length;
  table.starts[row] = start;
  return bytes;
}

/** Every chunk of the index, by its number. It is kept as bytes, so that loading it takes no parsing. */
export class ChunkTable {
  readonly documents: Uint32Array;
  readonly guards: Uint32Array;
  /** All words are numbered in one run. A number is left out after each name and passage, so that no phrase spans two. */
  readonly starts: Uint32Array;
  /** Twice the heading's length, plus 1 for a name. */
  readonly headings: Uint8Array;
  readonly count: number;

  /** `bytes` must start at a multiple of four in their buffer. */
  constructor(bytes: Uint8Array) {
    const rows = bytes.length / ROW_BYTES;
    const column = (number: number): Uint32Array =>
      new Uint32Array(bytes.buffer, bytes.byteOffset + number * rows * 4, rows);
    [this.documents, this.guards, this.starts] = [column(0), column(1), column(2)];
    this.headings = bytes.subarray(bytes.length - rows);
    this.count = rows - 1;
  }

  get documentCount(): number {
    return numberIn(this.documents, this.count);
  }

  headingLength(chunk: number): number {
    return (this.headings[chunk] ?? noEntry(chunk)) >> 1;
  }

  isName(chunk: number): boolean {
    return ((this.headings[chunk] ?? noEntry(chunk)) & 1) === 1;
  }

  /** The chunk that holds a word, by the word's number. */
  chunkAt(word: number): number {
    return firstAbove(this.starts, word) - 1;
  }
}

/** The wiki as one visitor sees it. Ranking takes every figure from here, so hidden text has no effect. */
export class VisibleChunks {
  /** By chunk, 1 if this visitor may read it. */
  readonly has: Uint8Array;
  /** By document, the length of the text that this visitor may read. */
  readonly lengths: Uint32Array;
  /** These two leave out the documents that have no text, such as pictures. */
  readonly documentsWithText: number;
  readonly averageLength: number;

  constructor(
    readonly table: ChunkTable,
    passes: (guard: number) => boolean,
  ) {
    const { documents, guards, starts } = table;
    const [has, lengths] = [new Uint8Array(table.count), new Uint32Array(table.documentCount)];
    let [lastGuard, isRead] = [-1, false];
    for (let chunk = 0; chunk < table.count; chunk++) {
      const guard = numberIn(guards, chunk);
      if (guard !== lastGuard) isRead = passes(guard);
      lastGuard = guard;
      if (!isRead) continue;
      has[chunk] = 1;
      if (table.isName(chunk)) continue;
      const document = numberIn(documents, chunk);
      lengths[document] = numberIn(lengths, document) + numberIn(starts, chunk + 1) - numberIn(starts, chunk);
    }
    const withText = lengths.filter((length) => length > EMPTY_LENGTH);
    [this.has, this.lengths, this.documentsWithText] = [has, lengths, withText.length];
    this.averageLength = Math.max(1, withText.reduce((sum, length) => sum + length, 0) / Math.max(1, withText.length));
  }

  get bytes(): number {
    return this.has.byteLength + this.lengths.byteLength;
  }

  hasText(document: number): boolean {
    return numberIn(this.lengths, document) > EMPTY_LENGTH;
  }

  /** The chunks of a document's text that this visitor may read. */
  textOf(document: number): number[] {
    const { table, has } = this;
    const chunks: number[] = [];
    for (let chunk = firstAbove(table.documents, document - 1); table.documents[chunk] === document; chunk++) {
      if (has[chunk] && !table.isName(chunk)) chunks.push(chunk);
    }
    return chunks;
  }
}
