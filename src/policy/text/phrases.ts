// Text is recognised by its phrases, which stay the same when its markup, letter case or line breaks change.

/** A short sentence, or a run of words in a long one. */
export type Phrase = {
  /** Its words, joined by spaces. */
  readonly key: string;
  /** Its length in words. */
  readonly size: number;
  /** How unlikely it is that two authors write it by chance. Headings have none, since so many pages share them. */
  readonly weight: number;
};

/** A sentence that is longer is cut into overlapping runs of this many words. */
const RUN = 8;
/** What a figure, such as a salary, adds to the weight of a sentence. */
const FIGURE_WEIGHT = 3;

const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]`;
/** An address or a date is one word, however many parts it has. */
const WORD = new RegExp(
  [
    String.raw`https?://[^\s<>\(\)\[\]"']+`,
    String.raw`(?<=\]\()[^\s\(\)\[\]]+`,
    String.raw`(?<=\[\[)[^\[\]\n]+(?=\]\])`,
    String.raw`\d{1,4}[.\/\-]\d\d?[.\/\-]\d{1,4}(?:t[\d:.]+z?)?`,
    String.raw`[[\p{L}\p{N}\p{M}]--${UNSPACED}]+(?:@[\w.\-]+)?`,
    UNSPACED,
  ].join("|"),
  "gv",
);
const IS_UNSPACED = new RegExp(`^${UNSPACED}$`, "u");
/** Not a year. */
const FIGURE = /^(?!(19|20)\d\d$)(?=.*\d)[\p{L}\p{N}]{3,}$/u;
/** Tags end a sentence too, so that those which hide a text are no part of its phrases. */
const SENTENCE_END = /[.!?](?:\s|$)|[。！？]|<\/?[a-z][^<>]*>|\{%[^{}]*%\}/i;
const LIST_NUMBER = /^[\s>]*\d+[.)]\s/;
const HEADING = /^[\s>]*#{1,6}\s/;
const FENCE = /^[\s>]*(```|~~~|:::)/;

export function wordsOf(text: string): string[] {
  const words = text.normalize("NFC").toLowerCase().match(WORD) ?? [];
  return words.map((word) => word.replaceAll(" ", "_"));
}

/** Scripts without spaces are split into characters, of which about three say as much as a word. */
function sizeOf(word: string): number {
  return word.length <= 2 && IS_UNSPACED.test(word) ? 0.375 : 1;
}

/** Each phrase of a text, once. With a `vocabulary`, only those that have no other words. */
export function phrasesOf(text: string, vocabulary?: ReadonlySet<string>): Phrase[] {
  const phrases = text
    .split("\n")
    .filter((line) => !FENCE.test(line))
    .flatMap((line, index, lines) => {
      const inLine = line
        .replace(LIST_NUMBER, "")
        .split(SENTENCE_END)
        .flatMap((sentence) => phrasesOfSentence(wordsOf(sentence), vocabulary));
      return isHeading(line, lines[index + 1] ?? "") ? inLine.map((phrase) => ({ ...phrase, weight: 0 })) : inLine;
    });
  return [...new Map(phrases.map((phrase) => [phrase.key, phrase])).values()];
}

/** Of a passage, or of a table's columns. A table's first row may hold data instead, which a figure shows. */
function isHeading(line: string, next: string): boolean {
  const isFirstRow = next.includes("|") && next.includes("-") && !/[^\s>|:-]/.test(next);
  return HEADING.test(line) || (isFirstRow && !wordsOf(line).some((word) => FIGURE.test(word)));
}

function phrasesOfSentence(words: readonly string[], vocabulary?: ReadonlySet<string>): Phrase[] {
  const runs: Phrase[] = [];
  let [start, size] = [0, 0];
  for (const [index, word] of words.entries()) {
    if (vocabulary?.has(word) === false) [start, size] = [index + 1, 0];
    else size += sizeOf(word);
    for (; size >= RUN; size -= sizeOf(words[start++] ?? "")) {
      runs.push({ key: words.slice(start, index + 1).join(" "), size, weight: size });
    }
  }
  if (start > 0 || words.length === 0) return runs;
  const hasFigure = words.length > 1 && words.some((word) => FIGURE.test(word));
  return [{ key: words.join(" "), size, weight: size + (hasFigure ? FIGURE_WEIGHT : 0) }];
}

/** Gives a function that finds which of some phrases a text holds, in time that grows only with the text. */
export function phraseFinder(keys: Iterable<string>): (text: string) => Set<string> {
  const wanted = new Set(keys);
  const starts = new Set([...wanted].map((key) => key.split(" ", 1)[0]));
  return (text) => {
    const found = new Set<string>();
    const words = wanted.size === 0 ? [] : wordsOf(text);
    for (const [start, first] of words.entries()) {
      if (!starts.has(first)) continue;
      let [key, size] = ["", 0];
      for (let index = start; index < words.length && size < RUN; index++) {
        const word = words[index] ?? "";
        key = index === start ? word : `${key} ${word}`;
        size += sizeOf(word);
        if (wanted.has(key)) found.add(key);
      }
    }
    return found;
  };
}
