import { entryOf, numberIn } from "../base/collections.js";
import type { VisibleChunks } from "./chunk-table.js";
import { FULL_WEIGHT } from "./match.js";
import type { Clause } from "./query.js";
import type { Sought } from "./resolve.js";

/** What a heading or a name holds of the query. `terms` counts its words that match, by their weights. */
export type HeadingCoverage = { clauses: number; terms: number };

/** Which clauses each document, chunk and heading holds. A set of clauses is a number with a bit for each. */
export class Coverage {
  /** The clauses that count, which are all but the stop words; and those that every hit must hold. */
  readonly all: number;
  readonly #quoted: number;
  /** The documents that hold any clause, and the chunks. Their order depends on hidden text. */
  readonly documents: number[] = [];
  readonly chunks: number[] = [];
  readonly byDocument: Uint32Array;
  readonly byChunk: Uint32Array;
  /** By document, what its names hold. */
  readonly byNames: Uint32Array;
  readonly headings = new Map<number, HeadingCoverage>();
  /** By clause, how much it tells: BM25's inverse document frequency. */
  readonly rarities: readonly number[];
  readonly #queryTerms: number;

  constructor(
    readonly sought: readonly Sought[],
    readonly visible: VisibleChunks,
  ) {
    const withRole = (wanted: Clause["role"]): number =>
      sought.reduce((set, { clause }, number) => (clause.role === wanted ? set | (1 << number) : set), 0);
    this.#quoted = withRole("quoted");
    this.all = this.#quoted | withRole("word");
    this.byDocument = new Uint32Array(visible.lengths.length);
    this.byNames = new Uint32Array(visible.lengths.length);
    this.byChunk = new Uint32Array(visible.table.count);
    this.#queryTerms = sought.reduce((sum, { clause }) => sum + clause.terms.length * clause.times, 0);
    this.rarities = sought.map(({ clause, match: { documents } }) => {
      const others = Math.max(0, visible.documentsWithText - documents.length);
      return clause.role === "stop" ? 0 : Math.log(1 + (others + 0.5) / (documents.length + 0.5));
    });
    for (const [number, each] of sought.entries()) this.#add(each, 1 << number);
  }

  rarityOf(clauses: number): number {
    return this.rarities.reduce((sum, rarity, number) => (clauses & (1 << number) ? sum + rarity : sum), 0);
  }

  /** From 0 to 1: the share of a heading's words that match, and how alike it and the query are (Dice's coefficient). */
  fitOf(chunk: number, { terms }: HeadingCoverage): { share: number; likeness: number } {
    const length = this.visible.table.headingLength(chunk);
    const matched = Math.min(length, terms / FULL_WEIGHT);
    return { share: matched / length, likeness: (2 * matched) / (length + this.#queryTerms) };
  }

  holdsQuoted(document: number): boolean {
    return (numberIn(this.byDocument, document) & this.#quoted) === this.#quoted;
  }

  missingFrom(document: number): string[] {
    const missing = this.all & ~numberIn(this.byDocument, document);
    return this.sought.filter((_, number) => missing & (1 << number)).map(({ searched }) => entryOf(searched, 0).typed);
  }

  /**
   * The place among a document's visible chunks of the first that holds most, a heading counting double. `isTop` is
   * whether the document's name is the better answer.
   */
  bestChunkOf(document: number): { index: number; isTop: boolean } {
    let best = { index: 0, worth: 0 };
    this.visible.textOf(document).forEach((chunk, index) => {
      const clauses = numberIn(this.byChunk, chunk);
      if (clauses === 0) return;
      const heading = this.headings.get(chunk);
      const inHeading = heading ? this.rarityOf(heading.clauses) * (1 + this.fitOf(chunk, heading).likeness) : 0;
      const worth = this.rarityOf(clauses) + inHeading;
      if (worth > best.worth) best = { index, worth };
    });
    return { index: best.index, isTop: best.worth === 0 || (this.all & ~numberIn(this.byNames, document)) === 0 };
  }

  #add({ clause, match }: Sought, bit: number): void {
    const { byDocument, byChunk, byNames, visible } = this;
    for (const [chunk, weight] of match.headings) {
      const heading = this.headings.get(chunk) ?? { clauses: 0, terms: 0 };
      heading.clauses |= bit;
      heading.terms += weight * clause.terms.length * clause.times;
      this.headings.set(chunk, heading);
      const document = numberIn(visible.table.documents, chunk);
      if (visible.table.isName(chunk)) byNames[document] = numberIn(byNames, document) | bit;
    }
    if (clause.role === "stop") return;
    for (const document of match.documents) {
      if (byDocument[document] === 0) this.documents.push(document);
      byDocument[document] = numberIn(byDocument, document) | bit;
    }
    for (const chunk of match.chunks) {
      if (byChunk[chunk] === 0) this.chunks.push(chunk);
      byChunk[chunk] = numberIn(byChunk, chunk) | bit;
    }
  }
}
