import { groupBy } from "../base/collections.js";

/** As for git, two texts are one if they share half. */
const ALIKE = 0.5;
/** A phrase in more texts than this tells nothing, and following it up would take quadratic time. */
const COMMON = 20;

export function wordsOf(text: string): string[] {
  return text.match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|[\p{L}\p{N}]+/gu) ?? [];
}

/** For texts that went and texts that came, which became which. Each is paired once at most, the likest first. */
export function pairAlike<Key>(went: ReadonlyMap<Key, string>, came: ReadonlyMap<Key, string>): [Key, Key][] {
  if (went.size === 0 || came.size === 0) return [];
  const withPhrases = (texts: ReadonlyMap<Key, string>) =>
    Array.from(texts, ([key, text]) => ({ key, phrases: phrasesOf(text) }));
  const holders = groupBy(
    withPhrases(went).flatMap((text) => Array.from(text.phrases, (phrase) => ({ phrase, text }))),
    ({ phrase }) => phrase,
  );
  const scored = withPhrases(came).flatMap(({ key, phrases }) => {
    const telling = [...phrases].map((phrase) => holders.get(phrase) ?? []).filter(({ length }) => length <= COMMON);
    const common = phrases.size - telling.length;
    return Array.from(
      groupBy(telling.flat(), ({ text }) => text),
      ([old, shared]) => ({
        from: old.key,
        to: key,
        score: shared.length / Math.max(1, Math.max(old.phrases.size, phrases.size) - common),
      }),
    ).filter(({ score }) => score >= ALIKE);
  });
  const [sources, targets] = [new Set<Key>(), new Set<Key>()];
  return scored
    .sort((a, b) => b.score - a.score)
    .filter(({ from, to }) => !sources.has(from) && !targets.has(to) && sources.add(from) && targets.add(to))
    .map(({ from, to }) => [from, to]);
}

function phrasesOf(text: string): Set<string> {
  const words = wordsOf(text);
  return new Set(words.map((word, index) => `${words[index - 1] ?? ""} ${word}`));
}
