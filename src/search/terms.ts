// How text becomes terms. The index, the query and the highlighter must agree on this.

/** In UTF-16 units. A longer word is cut. */
export const MAX_TERM_LENGTH = 48;
/** Scripts that put no spaces between words, and Korean, which joins particles to them. */
const UNSPACED = "\\p{sc=Han}\\p{sc=Hira}\\p{sc=Kana}\\p{sc=Hang}\\p{sc=Thai}\\p{sc=Laoo}\\p{sc=Khmr}\\p{sc=Mymr}ーｰ";
const STARTS_UNSPACED = new RegExp(`^[${UNSPACED}]`, "u");
const WORD = new RegExp(`((?:[${UNSPACED}][\\p{M}ﾞﾟ]*)+)|(?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}\\u00ad])+`, "gu");
const CHARACTER = /.[\p{M}ﾞﾟ]*/gu;
/** Accents, Hebrew and Arabic vowel marks, and soft hyphens. The marks of other scripts make different letters. */
const IGNORED = /[\u0300-\u036f]|[\u0591-\u05c7]|[\u064b-\u065f]|\u00ad|[\ufe00-\ufe0f]/g;
const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  ø: "o",
  ł: "l",
  đ: "d",
  ı: "i",
  ς: "σ",
};

/** Return true to stop. */
type TermCallback = (term: string, start: number, end: number) => unknown;

/** Calls `visit` for each term in order, with where it stands in the text. */
export function eachTerm(text: string, visit: TermCallback): void {
  for (let end = 0; end < text.length; end++) {
    const start = end;
    let kinds = 0;
    for (let kind = kindAt(text, end); kind !== 0; kind = kindAt(text, ++end)) kinds |= kind;
    if (kinds === 0) continue;
    if (kinds & OTHER) {
      if (visitMixed(text.slice(start, end), start, visit)) return;
      continue;
    }
    const word = text.slice(start, Math.min(end, start + MAX_TERM_LENGTH));
    if (visit(kinds & CAPITAL ? word.toLowerCase() : word, start, end) === true) return;
  }
}

const [PLAIN, CAPITAL, OTHER] = [1, 2, 4];

/** Most text is ASCII, which this reads several times faster than a pattern of Unicode classes does. */
function kindAt(text: string, index: number): number {
  if (index >= text.length) return 0;
  const code = text.charCodeAt(index);
  if ((code >= 97 && code <= 122) || (code >= 48 && code <= 57)) return PLAIN;
  return code >= 65 && code <= 90 ? CAPITAL : code > 127 ? OTHER : 0;
}

/** For a run of characters that are not all ASCII. True if `visit` asked to stop. */
function visitMixed(text: string, offset: number, visit: TermCallback): boolean {
  const emit = (start: number, end: number): boolean => {
    const term = fold(text.slice(start, end)).slice(0, MAX_TERM_LENGTH);
    return term !== "" && visit(term, offset + start, offset + end) === true;
  };
  for (const { 0: word, 1: unspaced, index } of text.matchAll(WORD)) {
    if (unspaced === undefined) {
      if (emit(index, index + word.length)) return true;
      continue;
    }
    // Each character starts a term, with the next if there is one. Any word is then a phrase of such pairs.
    const starts = Array.from(word.matchAll(CHARACTER), (character) => index + character.index);
    if (starts.some((start, at) => emit(start, starts[at + 2] ?? index + word.length))) return true;
  }
  return false;
}

function fold(word: string): string {
  const bare = word
    .normalize("NFKD")
    .toLowerCase()
    .replace(IGNORED, "")
    .replace(/[\s\p{P}]/gu, "");
  return bare.normalize("NFC").replace(/[ßæœøłđıς]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);
}

export function isUnspaced(term: string): boolean {
  return term.charCodeAt(0) > 127 && STARTS_UNSPACED.test(term);
}

/** How many of a term's first characters choose its shard. A search by prefix needs at least this many. */
export function stemLength(term: string): number {
  return isUnspaced(term) ? 1 : 3;
}
