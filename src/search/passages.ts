import { numberIn } from "../base/collections.js";

/** A stretch of text with one set of readers. A page's passages are listed together. */
export type PassageRow = {
  readonly page: number;
  readonly guard: number;
  /** In terms. */
  readonly length: number;
  /** A title or an alias, as against the page's text. */
  readonly isName: boolean;
};

const COLUMNS = 4;

export function encodePassages(rows: readonly PassageRow[]): Uint8Array {
  const table = new Uint32Array(rows.length * COLUMNS);
  rows.forEach(({ page, guard, length, isName }, index) => {
    table.set([page, guard, length, Number(isName)], index * COLUMNS);
  });
  return new Uint8Array(table.buffer);
}

/** The table of passages, kept as bytes, so that loading it takes no parsing. */
export class PassageTable {
  readonly #table: Uint32Array;
  readonly count: number;
  readonly pageCount: number;

  constructor(bytes: Uint8Array) {
    this.#table = new Uint32Array(bytes.slice().buffer);
    this.count = this.#table.length / COLUMNS;
    this.pageCount = this.count === 0 ? 0 : this.page(this.count - 1) + 1;
  }

  page(passage: number): number {
    return numberIn(this.#table, passage * COLUMNS);
  }

  guard(passage: number): number {
    return numberIn(this.#table, passage * COLUMNS + 1);
  }

  length(passage: number): number {
    return numberIn(this.#table, passage * COLUMNS + 2);
  }

  isName(passage: number): boolean {
    return numberIn(this.#table, passage * COLUMNS + 3) === 1;
  }
}

/** The wiki as one visitor sees it. Ranking takes every figure from here, so hidden text has no effect. */
export class VisiblePassages {
  /** By passage, 1 if this visitor may read it. */
  readonly has: Uint8Array;
  /** By page, the length of the text that this visitor may read. */
  readonly lengths: Uint32Array;
  readonly pages: number;
  readonly averageLength: number;

  constructor(
    readonly passages: PassageTable,
    passes: (guard: number) => boolean,
  ) {
    this.has = new Uint8Array(passages.count);
    this.lengths = new Uint32Array(passages.pageCount);
    let [pages, words, lastPage] = [0, 0, -1];
    for (let passage = 0; passage < passages.count; passage++) {
      if (!passes(passages.guard(passage))) continue;
      this.has[passage] = 1;
      const page = passages.page(passage);
      if (page !== lastPage) pages++;
      lastPage = page;
      if (passages.isName(passage)) continue;
      words += passages.length(passage);
      this.lengths[page] = numberIn(this.lengths, page) + passages.length(passage);
    }
    this.pages = pages;
    this.averageLength = Math.max(1, words / Math.max(1, pages));
  }

  get bytes(): number {
    return this.has.byteLength + this.lengths.byteLength;
  }
}
