// What a word that nothing holds may have been meant for, among the words that the visitor may read.
import { groupBy } from "../base/collections.js";
import type { Language } from "./language.js";
import { type Clause, clauseOf } from "./query.js";
import type { SearchStore } from "./store.js";
import { isListable, type KnownWord, volumeOf, WORD_LENGTHS } from "./vocabulary.js";

const CANDIDATES = 3;
const MIN_LENGTH = { part: 2, oneEdit: 4, twoEdits: 8 };

export function isCorrectable(clause: Clause): boolean {
  const letters = lettersOf(clause);
  return !clause.typed.endsWith("*") && isListable(letters) && letters.length >= MIN_LENGTH.oneEdit;
}

/** The commonest of the nearest words. For several terms, the one word that they spell: `email` for `e-mail`. */
export async function correctionsOf(clause: Clause, store: SearchStore): Promise<Clause[]> {
  const letters = lettersOf(clause);
  const words = clause.terms.length > 1 ? await nearest(letters, 0, store) : await meantBy(letters, store);
  const clauses = words.flatMap((word) => clauseOf(word, "word", false, store.language) ?? []);
  const byStem = groupBy(clauses, ({ stem }) => stem);
  return Array.from(byStem.values(), ([first]) => first).slice(0, CANDIDATES);
}

/**
 * One word as a phrase of two, such as `time off` or `wi fi`: the known words whose rarer one is commonest. Nothing need
 * hold that phrase.
 */
export async function divisionOf(
  { terms: [{ text }, second] }: Clause,
  store: SearchStore,
): Promise<Clause | undefined> {
  if (second) return undefined;
  // The vocabulary has no short words, so any may be one.
  const commonness = async (word: string): Promise<number> =>
    word.length < WORD_LENGTHS.min ? 1 : chunksWith(word, store);
  let best = { phrase: "", chunks: 0 };
  for (let at = text.length - MIN_LENGTH.part; at >= MIN_LENGTH.part; at--) {
    const [start, end] = [text.slice(0, at), text.slice(at)];
    const ofStart = await commonness(start);
    const chunks = ofStart > best.chunks ? Math.min(ofStart, await commonness(end)) : 0;
    if (chunks > best.chunks) best = { phrase: `${start} ${end}`, chunks };
  }
  return clauseOf(best.phrase, "word", false, store.language);
}

/** `can't` for `cant`, which is no slip for `cat`. The stop words say which contractions there are. */
export function contractionOf({ terms: [{ text }, second] }: Clause, language: Language): Clause | undefined {
  if (second) return undefined;
  const spellings = Array.from(text, (_, at) => `${text.slice(0, at)}'${text.slice(at)}`);
  return clauseOf(spellings.find(language.isStopWord) ?? "", "word", false, language);
}

/** In how many chunks the visitor may read a word. */
export async function chunksWith(term: string, store: SearchStore): Promise<number> {
  return (await store.volume(volumeOf(term.length))).chunksWith(term);
}

function lettersOf({ terms }: Clause): string {
  return terms.map(({ text }) => text).join("");
}

async function meantBy(term: string, store: SearchStore): Promise<string[]> {
  for (const edits of term.length >= MIN_LENGTH.twoEdits ? [1, 2] : [1]) {
    const words = await nearest(term, edits, store);
    if (words.length > 0) return words;
  }
  return [];
}

async function nearest(term: string, edits: number, store: SearchStore): Promise<string[]> {
  const numbers = new Set([term.length - edits, term.length, term.length + edits].map(volumeOf));
  const volumes = await Promise.all(Array.from(numbers, (number) => store.volume(number)));
  // People seldom get the first letter wrong.
  const startsAlike = (word: KnownWord): number => Number(word.term[0] === term[0]);
  return volumes
    .flatMap((volume) => volume.near(term, edits))
    .sort((a, b) => startsAlike(b) - startsAlike(a) || b.chunks - a.chunks || (a.term < b.term ? -1 : 1))
    .map((word) => word.term);
}
