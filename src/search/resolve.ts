// Decides what is searched for: which clauses of a long question, and what in place of one that nothing holds. Every
// choice here rests on the query and on the visitor's own text, and on nothing else.
import { entryOf, groupBy } from "../base/collections.js";
import type { Buckets } from "./buckets.js";
import { chunksWith, contractionOf, correctionsOf, divisionOf, isCorrectable } from "./corrections.js";
import { isShortStart, Match, termsRead } from "./match.js";
import { termsToFind } from "./phrases.js";
import { type Clause, isUnspacedRun, piecesOf } from "./query.js";
import type { Correction } from "./results.js";
import { spellingsOf } from "./spellings.js";
import type { SearchStore } from "./store.js";
import { isListable } from "./vocabulary.js";

/** Each bucket may cost a read of storage, of which Cloudflare allows 50 a request. The first round leaves the others room. */
const FIRST_ROUND = { buckets: 20, terms: 20 };
const ALL_ROUNDS = { buckets: 24, terms: 30 };
const WORDS_CORRECTED = 4;

/** A clause of the query, and where it occurs. `searched` is the clause with its other spellings, or its corrections. */
export type Sought = { readonly clause: Clause; readonly searched: readonly Clause[]; readonly match: Match };

export type Resolved = {
  readonly sought: readonly Sought[];
  readonly leftOut: readonly string[];
  readonly corrected: readonly Correction[];
};

export async function resolve(clauses: readonly Clause[], store: SearchStore, buckets: Buckets): Promise<Resolved> {
  const resolver = new Resolver(store, buckets);
  await resolver.seek(clauses, FIRST_ROUND);
  return resolver;
}

class Resolver implements Resolved {
  readonly sought: Sought[] = [];
  readonly leftOut: string[] = [];
  readonly corrected: Correction[] = [];
  readonly #seen = new Set<string>();
  #terms = 0;
  #correctionsTried = 0;

  constructor(
    private readonly store: SearchStore,
    private readonly buckets: Buckets,
  ) {}

  async seek(all: readonly Clause[], limits: typeof FIRST_ROUND): Promise<void> {
    const clauses = this.#unseen(all);
    const chosen = new Set((await this.#byWorth(clauses, limits)).filter((clause) => this.#reserve(clause, limits)));
    const spellings = new Map(Array.from(chosen, (clause) => [clause, this.#reserveSpellings(clause, limits)]));
    await this.buckets.load();
    const unknown: Clause[] = [];
    for (const clause of clauses) {
      const searched = spellings.get(clause) ?? [];
      const match = chosen.has(clause) ? this.#matchOf(searched) : undefined;
      if (match && (match.documents.length > 0 || clause.role !== "word"))
        this.sought.push({ clause, searched, match });
      // A sentence for which there was no room may yet have room for some of its words.
      else if (match || (clause.role === "word" && isUnspacedRun(clause))) unknown.push(clause);
      else if (clause.role !== "stop") this.leftOut.push(clause.typed);
    }
    // What nothing holds leaves its room to what is sought in its place.
    for (const clause of unknown) this.#terms -= costOf(spellings.get(clause) ?? []);
    for (const clause of unknown) await this.#replace(clause);
  }

  /** The clause, which has its room already, and those of its other spellings that fit. */
  #reserveSpellings(clause: Clause, limits: typeof FIRST_ROUND): Clause[] {
    return [clause, ...spellingsOf(clause, this.store.language).filter((other) => this.#reserve(other, limits))];
  }

  async #replace(clause: Clause): Promise<void> {
    if (await this.#correct(clause)) return;
    const pieces = this.#terms < ALL_ROUNDS.terms ? piecesOf(clause, this.store.language) : [];
    const isDivided =
      pieces.some(({ role }) => role === "word") && pieces.every((piece) => keyOf(piece) !== keyOf(clause));
    if (isDivided) await this.seek(pieces, ALL_ROUNDS);
    // A word that has hardly been begun is not worth a notice.
    else if (!isShortStart(clause)) this.leftOut.push(clause.typed);
  }

  /** True if a correction was found, and is now sought. */
  async #correct(clause: Clause): Promise<boolean> {
    if (!isCorrectable(clause) || this.#correctionsTried >= WORDS_CORRECTED) return false;
    // Only the search for near words is costly.
    if (clause.terms.length === 1) this.#correctionsTried++;
    const corrections = await this.#correctionsOf(clause);
    if (corrections.length === 0) return false;
    await this.buckets.load();
    const match = this.#matchOf(corrections);
    if (match.documents.length === 0) return false;
    const isStop = corrections.every(({ typed }) => this.store.language.isStopWord(typed));
    const role = isStop && this.sought.some((other) => other.clause.role !== "stop") ? "stop" : "word";
    const { terms } = entryOf(corrections, 0);
    this.sought.push({ clause: { ...clause, terms, role }, searched: corrections, match });
    this.corrected.push(...corrections.map(({ typed: word }) => ({ typed: clause.typed, word })));
    return true;
  }

  /** A phrase that is written, such as `Node.js`, beats the near words. With a stop word it may be chance, and joins them. */
  async #correctionsOf(clause: Clause): Promise<Clause[]> {
    const contraction = contractionOf(clause, this.store.language);
    if (contraction) return this.#reserve(contraction, ALL_ROUNDS) ? [contraction] : [];
    const [words, division] = [await correctionsOf(clause, this.store), await divisionOf(clause, this.store)];
    // Most divisions are held by nothing, and must not use up the room that is kept for near words.
    const limits = words.length > 0 ? FIRST_ROUND : ALL_ROUNDS;
    const phrases = division && (await this.#reserveIfHeld(division, limits)) ? [division] : [];
    const isSure = phrases.some(({ terms }) => !terms.some(({ text }) => this.store.language.isStopWord(text)));
    return isSure ? phrases : [...words.filter((word) => this.#reserve(word, ALL_ROUNDS)), ...phrases];
  }

  async #reserveIfHeld(clause: Clause, limits: typeof FIRST_ROUND): Promise<boolean> {
    if (!this.#reserve(clause, limits)) return false;
    await this.buckets.load();
    const isHeld = this.#matchOf([clause]).documents.length > 0;
    if (!isHeld) this.#terms -= costOf([clause]);
    return isHeld;
  }

  /** Phrases first and stop words last. If not all the words fit, the rarest go first, and those that nothing holds last. */
  async #byWorth(clauses: readonly Clause[], limits: typeof FIRST_ROUND): Promise<Clause[]> {
    const withRole = (wanted: Clause["role"]): Clause[] => clauses.filter(({ role }) => role === wanted);
    const [quoted, words] = [withRole("quoted"), withRole("word")];
    const fits = this.#terms + costOf([...quoted, ...words]) <= limits.terms;
    if (fits) return [...quoted, ...words, ...withRole("stop")];

    const counted = await Promise.all(
      words.map(async (clause) => ({ clause, chunks: (await this.#commonnessOf(clause)) || Number.MAX_SAFE_INTEGER })),
    );
    return [...quoted, ...counted.sort((a, b) => a.chunks - b.chunks).map(({ clause }) => clause)];
  }

  /** What the vocabulary does not list is a code, an identifier or Chinese, and likely to be rare, unless it is very short. */
  async #commonnessOf({ typed, terms: [{ text }, second] }: Clause): Promise<number> {
    return second || !isListable(text)
      ? Number(second !== undefined || typed.length > 2)
      : chunksWith(text, this.store);
  }

  #unseen(clauses: readonly Clause[]): Clause[] {
    // Of a word that comes twice, the last may be half typed, and so finds more.
    const unseen = [...groupBy(clauses, keyOf)].filter(([key]) => !this.#seen.has(key));
    for (const [key] of unseen) this.#seen.add(key);
    return unseen.map(([, same]) => ({ ...entryOf(same, same.length - 1), times: same.length }));
  }

  #reserve(clause: Clause, limits: typeof FIRST_ROUND): boolean {
    const terms = this.#terms + costOf([clause]);
    if (terms > limits.terms || !this.buckets.reserve(termsRead(clause), limits.buckets)) return false;
    this.#terms = terms;
    return true;
  }

  #matchOf(clauses: readonly Clause[]): Match {
    return clauses.reduce((match, clause) => match.add(clause), new Match(this.store.visible, this.buckets));
  }
}

function costOf(clauses: readonly Clause[]): number {
  return clauses.flatMap(({ terms }) => termsToFind(terms)).length;
}

function keyOf({ terms, role }: Clause): string {
  return [role, ...terms.map(({ text }) => text)].join(" ");
}
