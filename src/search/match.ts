// Finds a clause in the chunks that a visitor may read.
import { noEntry, numberIn } from "../base/collections.js";
import type { Buckets } from "./buckets.js";
import type { VisibleChunks } from "./chunk-table.js";
import { headingStopTerm, startTerm } from "./marked-terms.js";
import { eachPhrase, termsToFind } from "./phrases.js";
import type { Clause } from "./query.js";
import type { EntryReader } from "./shard.js";
import { shortestPrefix } from "./terms.js";

/** What one occurrence counts for, in a text and in a heading. Whole numbers add up alike in any order; fractions do not. */
type Weight = { readonly text: number; readonly heading: number };
export const FULL_WEIGHT = 8;
const WEIGHTS = {
  exact: { text: FULL_WEIGHT, heading: FULL_WEIGHT },
  inflected: { text: FULL_WEIGHT, heading: 7 },
  part: { text: 4, heading: 4 },
  longer: { text: 2, heading: 6 },
} satisfies Record<string, Weight>;

const encoder = new TextEncoder();

/** Where a clause occurs, or any of the clauses that stand in for it. No list here has an order that may be relied on. */
export class Match {
  readonly documents: number[] = [];
  /** By document, the sum of the weights. */
  readonly counts: Uint32Array;
  /** Some more than once. */
  readonly chunks: number[] = [];
  /** The best weight in each heading or name that holds it. */
  readonly headings = new Map<number, number>();
  /** The other forms of the word that were found. */
  readonly forms = new Set<string>();

  constructor(
    private readonly visible: VisibleChunks,
    private readonly buckets: Buckets,
  ) {
    this.counts = new Uint32Array(visible.lengths.length);
  }

  /** The buckets of `termsRead(clause)` must be loaded. */
  add(clause: Clause): this {
    const { terms, stem, role } = clause;
    if (terms.length > 1) {
      eachPhrase(terms, this.buckets, this.visible, (chunk, position) =>
        this.#count(chunk, position, 1, WEIGHTS.exact),
      );
      return this;
    }
    const [{ text, asPrefix }] = terms;
    if (isShortStart(clause)) this.#addMarked(startTerm(text), WEIGHTS.longer);
    if (role === "stop") this.#addMarked(headingStopTerm(text), WEIGHTS.exact);
    if (role === "stop" && !asPrefix) return this;

    const [wanted, wantedStem] = [encoder.encode(text), stem === null ? null : encoder.encode(stem)];
    for (const entries = this.buckets.entriesAround(text); entries.next(); ) {
      if (entries.isCopy || !entries.termIs(wanted, asPrefix)) continue;
      if (entries.termIs(wanted, false)) {
        if (role === "word" || (role === "quoted" && !entries.isPart)) this.#addEntry(entries, WEIGHTS.exact);
      } else if (!wantedStem || !entries.stemIs(wantedStem)) this.#addEntry(entries, WEIGHTS.longer);
    }
    if (stem === null || !wantedStem) return this;
    for (const entries = this.buckets.entriesAround(stem); entries.next(); ) {
      if (!entries.stemIs(wantedStem) || entries.termIs(wanted, false)) continue;
      if (this.#addEntry(entries, WEIGHTS.inflected)) this.forms.add(entries.term);
    }
    return this;
  }

  #addMarked(term: string, weight: Weight): void {
    const wanted = encoder.encode(term);
    for (const entries = this.buckets.entriesAround(term); entries.next(); ) {
      if (entries.termIs(wanted, false)) this.#addEntry(entries, weight);
    }
  }

  /** True if the visitor may read any of its chunks. */
  #addEntry(entries: EntryReader, ofWord: Weight): boolean {
    const { has } = this.visible;
    const weight = entries.isPart && ofWord !== WEIGHTS.longer ? WEIGHTS.part : ofWord;
    const before = this.chunks.length;
    for (const postings = entries.postings(); postings.next(); ) {
      if (has[postings.chunk]) this.#count(postings.chunk, postings.first, postings.count, weight);
    }
    return this.chunks.length > before;
  }

  #count(chunk: number, position: number, times: number, weight: Weight): void {
    const { table } = this.visible;
    const document = numberIn(table.documents, chunk);
    const count = this.counts[document] ?? noEntry(document);
    if (count === 0) this.documents.push(document);
    this.counts[document] = count + times * weight.text;
    this.chunks.push(chunk);
    if (position < table.headingLength(chunk)) {
      this.headings.set(chunk, Math.max(this.headings.get(chunk) ?? 0, weight.heading));
    }
  }
}

/** The terms whose buckets a clause needs. */
export function termsRead(clause: Clause): string[] {
  const { terms, stem, role } = clause;
  const [{ text, asPrefix }] = terms;
  return [
    ...(role === "stop" && !asPrefix ? [] : termsToFind(terms).map((term) => term.text)),
    ...(role === "stop" ? [headingStopTerm(text)] : []),
    ...(isShortStart(clause) ? [startTerm(text)] : []),
    ...(stem === null ? [] : [stem]),
  ];
}

/** One or two letters that may go on. They are looked for as a start only in names and headings. */
export function isShortStart({ terms: [{ text }, second], isOpen }: Clause): boolean {
  return isOpen && !second && text.length < shortestPrefix(text);
}
