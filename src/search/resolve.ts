// Decides what is searched for: which clauses of a long question, and what in place of one that nothing holds. Every
// choice here rests on the query and on the visitor's own text, and on nothing else.
import { entryOf, groupBy } from "../base/collections.js";
import type { Buckets } from "./buckets.js";
import { isShortStart, Match, termsRead } from "./match.js";
import { type Clause, clauseOf, piecesOf } from "./query.js";
import type { Correction } from "./results.js";
import type { SearchStore } from "./store.js";
import { isListable, type KnownWord, volumeOf } from "./vocabulary.js";

/** Each bucket may cost a read of storage, of which Cloudflare allows 50 a request. The first round leaves the others room. */
const FIRST_ROUND = { buckets: 20, terms: 20 };
const ALL_ROUNDS = { buckets: 24, terms: 30 };
const CORRECTIONS = { words: 4, candidates: 3, minLength: 4, minLengthForTwoEdits: 8 };

/** A clause of the query, and where it occurs. `searched` is the clause itself, or its corrections. */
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
    await this.buckets.load();
    const unknown: Clause[] = [];
    for (const clause of clauses) {
      const match = chosen.has(clause) ? this.#matchOf([clause]) : undefined;
      if (match && (match.documents.length > 0 || clause.role !== "word"))
        this.sought.push({ clause, searched: [clause], match });
      else if (match) unknown.push(clause);
      else if (clause.role !== "stop") this.leftOut.push(clause.typed);
    }
    for (const clause of unknown) await this.#replace(clause);
  }

  async #replace(clause: Clause): Promise<void> {
    const { language } = this.store;
    const corrections = (await this.#correctionsOf(clause)).filter((each) => this.#reserve(each, ALL_ROUNDS));
    if (corrections.length > 0) {
      await this.buckets.load();
      const isStop = corrections.every(({ terms: [{ text }] }) => language.isStopWord(text));
      const role = isStop && this.sought.some((other) => other.clause.role !== "stop") ? "stop" : "word";
      this.sought.push({ clause: { ...clause, role }, searched: corrections, match: this.#matchOf(corrections) });
      this.corrected.push(...corrections.map(({ typed: word }) => ({ typed: clause.typed, word })));
      return;
    }
    const pieces = this.#terms < ALL_ROUNDS.terms ? piecesOf(clause, language) : [];
    const isDivided =
      pieces.some(({ role }) => role === "word") && pieces.every((piece) => keyOf(piece) !== keyOf(clause));
    if (isDivided) await this.seek(pieces, ALL_ROUNDS);
    // A word that has hardly been begun is not worth a notice.
    else if (!isShortStart(clause)) this.leftOut.push(clause.typed);
  }

  /** The commonest of the nearest words. */
  async #correctionsOf({ typed, terms: [{ text }, second] }: Clause): Promise<Clause[]> {
    const isWord = !second && !typed.endsWith("*") && isListable(text) && text.length >= CORRECTIONS.minLength;
    if (!isWord || this.#correctionsTried++ >= CORRECTIONS.words) return [];
    let near = await this.#near(text, 1);
    if (near.length === 0 && text.length >= CORRECTIONS.minLengthForTwoEdits) near = await this.#near(text, 2);
    // People seldom get the first letter wrong.
    const startsAlike = ({ term }: KnownWord): number => Number(term[0] === text[0]);
    const clauses = near
      .sort((a, b) => startsAlike(b) - startsAlike(a) || b.chunks - a.chunks || (a.term < b.term ? -1 : 1))
      .flatMap(({ term }) => clauseOf(term, "word", false, this.store.language) ?? []);
    const byStem = groupBy(clauses, ({ stem }) => stem);
    return Array.from(byStem.values(), ([first]) => first).slice(0, CORRECTIONS.candidates);
  }

  async #near(term: string, edits: number): Promise<KnownWord[]> {
    const numbers = new Set([term.length - edits, term.length, term.length + edits].map(volumeOf));
    const volumes = await Promise.all(Array.from(numbers, (number) => this.store.volume(number)));
    return volumes.flatMap((volume) => volume.near(term, edits));
  }

  /** Phrases first and stop words last. If not all the words fit, the rarest go first, and those that nothing holds last. */
  async #byWorth(clauses: readonly Clause[], limits: typeof FIRST_ROUND): Promise<Clause[]> {
    const withRole = (wanted: Clause["role"]): Clause[] => clauses.filter(({ role }) => role === wanted);
    const [quoted, words] = [withRole("quoted"), withRole("word")];
    const fits = this.#terms + [...quoted, ...words].flatMap(({ terms }) => terms).length <= limits.terms;
    if (fits) return [...quoted, ...words, ...withRole("stop")];

    const needed = new Set(words.map(({ terms: [{ text }] }) => volumeOf(text.length)));
    const volumes = new Map(
      await Promise.all(Array.from(needed, async (number) => [number, await this.store.volume(number)] as const)),
    );
    const counted = words.map((clause) => {
      const [{ text }, second] = clause.terms;
      // What the vocabulary does not list is a code or an identifier, and likely to be rare, unless it is very short.
      const chunks =
        second || !isListable(text)
          ? Number(clause.typed.length > 2)
          : volumes.get(volumeOf(text.length))?.chunksWith(text);
      return { clause, chunks: chunks || Number.MAX_SAFE_INTEGER };
    });
    return [...quoted, ...counted.sort((a, b) => a.chunks - b.chunks).map(({ clause }) => clause)];
  }

  #unseen(clauses: readonly Clause[]): Clause[] {
    // Of a word that comes twice, the last may be half typed, and so finds more.
    const unseen = [...groupBy(clauses, keyOf)].filter(([key]) => !this.#seen.has(key));
    for (const [key] of unseen) this.#seen.add(key);
    return unseen.map(([, same]) => ({ ...entryOf(same, same.length - 1), times: same.length }));
  }

  #reserve(clause: Clause, limits: typeof FIRST_ROUND): boolean {
    const terms = this.#terms + clause.terms.length;
    if (terms > limits.terms || !this.buckets.reserve(termsRead(clause), limits.buckets)) return false;
    this.#terms = terms;
    return true;
  }

  #matchOf(clauses: readonly Clause[]): Match {
    return clauses.reduce((match, clause) => match.add(clause), new Match(this.store.visible, this.buckets));
  }
}

function keyOf({ terms, role }: Clause): string {
  return [role, ...terms.map(({ text }) => text)].join(" ");
}
