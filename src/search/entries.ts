import { entryOf, memoize } from "../base/collections.js";
import type { Language } from "./language.js";
import { headingStopTerm, startTermsOf } from "./marked-terms.js";
import { partsOf } from "./terms.js";

/** What the index lists postings under. `isPart` is for a term that is only a part of its word, and has that word's position. */
export type Entry = { readonly term: string; readonly stem: string; readonly isPart: boolean };

const MAX_SPELLINGS = 200_000;

/** Knows the entries of each spelling, by number. It outlasts a partition, since stemming is slow and the next has much the same words. */
export class Entries {
  readonly all: Entry[] = [];
  readonly #numbers = new Map<string, number>();
  readonly #inText = new Map<string, readonly number[]>();

  static readonly #latest = new Map<Language, Entries>();

  static of(language: Language): Entries {
    const latest = Entries.#latest.get(language);
    const entries = latest && latest.#inText.size < MAX_SPELLINGS ? latest : new Entries(language);
    Entries.#latest.set(language, entries);
    return entries;
  }

  private constructor(private readonly language: Language) {}

  /** The whole word's comes first. */
  ofWord(term: string, written: string): readonly number[] {
    // `.NET` is one term at the start of a word, and another after `ASP`.
    const key = term === ".net" ? ` ${written}` : written;
    return this.#inText.get(key) ?? this.#addWord(ownCopy(key), ownCopy(term), ownCopy(written));
  }

  /** What a word in a heading is listed under besides, by its first entry. */
  readonly ofHeadingWord = memoize((entry: number): readonly number[] => {
    const { term } = entryOf(this.all, entry);
    return [...startTermsOf(term), ...(this.language.isStopWord(term) ? [headingStopTerm(term)] : [])].map((each) =>
      this.ofMarked(each),
    );
  });

  ofMarked(term: string): number {
    return this.#numberOf({ term, stem: term, isPart: false });
  }

  #addWord(key: string, term: string, written: string): number[] {
    const { stemOf } = this.language;
    const numbers = [this.#numberOf({ term, stem: stemOf(term, written), isPart: false })];
    for (const part of partsOf(term, written)) {
      numbers.push(this.#numberOf({ term: part.term, stem: stemOf(part.term, part.written), isPart: true }));
    }
    this.#inText.set(key, numbers);
    return numbers;
  }

  #numberOf(entry: Entry): number {
    const { term, stem, isPart } = entry;
    const key = isPart || stem !== term ? `${term} ${stem} ${isPart}` : term;
    const number = this.#numbers.get(key) ?? this.all.push(entry) - 1;
    this.#numbers.set(key, number);
    return number;
  }
}

/** A long slice of a page's text would keep the whole page in memory. */
function ownCopy(text: string): string {
  return text.length < 13 ? text : [...text].join("");
}
