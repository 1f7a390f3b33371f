import { groupBy } from "../base/collections.js";

/** As in git, a file counts as renamed if half of it is the same. */
const MIN_SIMILARITY = 0.5;
/** A phrase that is in more texts than this is ignored: it identifies none, and would take quadratic time. */
const MAX_HOLDERS = 20;

export function splitWords(text: string): string[] {
  return text.match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|[\p{L}\p{N}]+/gu) ?? [];
}

/** Pairs removed texts with the added ones that they became. Each is paired once at most, the most similar first. */
export function pairAlike<Key>(removed: ReadonlyMap<Key, string>, added: ReadonlyMap<Key, string>): [Key, Key][] {
  if (removed.size === 0 || added.size === 0) return [];
  const withPhrases = (texts: ReadonlyMap<Key, string>) =>
    Array.from(texts, ([key, text]) => ({ key, phrases: phrasesOf(text) }));
  const holders = groupBy(
    withPhrases(removed).flatMap((text) => Array.from(text.phrases, (phrase) => ({ phrase, text }))),
    ({ phrase }) => phrase,
  );
  const scored = withPhrases(added).flatMap(({ key, phrases }) => {
    const distinctive = [...phrases]
      .map((phrase) => holders.get(phrase) ?? [])
      .filter(({ length }) => length <= MAX_HOLDERS);
    const common = phrases.size - distinctive.length;
    return Array.from(
      groupBy(distinctive.flat(), ({ text }) => text),
      ([old, shared]) => ({
        from: old.key,
        to: key,
        score: shared.length / Math.max(1, Math.max(old.phrases.size, phrases.size) - common),
      }),
    ).filter(({ score }) => score >= MIN_SIMILARITY);
  });
  const [sources, targets] = [new Set<Key>(), new Set<Key>()];
  return scored
    .sort((a, b) => b.score - a.score)
    .filter(({ from, to }) => !sources.has(from) && !targets.has(to) && sources.add(from) && targets.add(to))
    .map(({ from, to }) => [from, to]);
}

/** Each pair of neighbouring words. */
function phrasesOf(text: string): Set<string> {
  const words = splitWords(text);
  return new Set(words.map((word, index) => `${words[index - 1] ?? ""} ${word}`));
}
