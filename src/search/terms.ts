// How text becomes terms. The index, the query and the highlighter must agree on this.

/** In UTF-16 units. A longer word is cut. */
export const MAX_TERM_LENGTH = 48;
/** Scripts that put no spaces between words, and Korean, which joins particles to them. */
const UNSPACED = "\\p{sc=Han}\\p{sc=Hira}\\p{sc=Kana}\\p{sc=Hang}\\p{sc=Thai}\\p{sc=Laoo}\\p{sc=Khmr}\\p{sc=Mymr}ーｰ";
const STARTS_UNSPACED = new RegExp(`^[${UNSPACED}]`, "u");
/** Unicode counts the Ukrainian apostrophe as a letter, but people type the plain one for it. */
const WORD = new RegExp(`((?:[${UNSPACED}][\\p{M}ﾞﾟ]*)+)|(?:(?![${UNSPACED}ʼ])[\\p{L}\\p{N}\\p{M}\\u00ad])+`, "gu");
const CHARACTER = /.[\p{M}ﾞﾟ]*/gu;
/** Accents, Hebrew and Arabic vowel marks, tatweel and soft hyphens. The marks of other scripts make different letters. */
const IGNORED = /[\u0300-\u036f]|[\u0591-\u05c7]|[\u064b-\u065f]|\u0670|\u0640|\u00ad|[\ufe00-\ufe0f]/g;
/** Letters and digits that people type for one another, and that Unicode does not decompose. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  ø: "o",
  ł: "l",
  đ: "d",
  ı: "i",
  ς: "σ",
  ٱ: "ا",
  ى: "ي",
  ی: "ي",
  ک: "ك",
  ة: "ه",
  ...Object.fromEntries([..."٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹"].map((digit, index) => [digit, String(index % 10)])),
};
const VARIANT = new RegExp(`[${Object.keys(PLAIN_LETTERS).join("")}]`, "g");
/** Where a name in camelCase divides: `parse|XML|File`, `utf8|Length`. `URLs` stays whole. */
const HUMP = /(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u;

/** A standard's or an error's name, such as `ISO27001`, which people also look for by its number. */
const CODE = /^([A-Z]{2,})(\d{3,})$/;

/** `written` is the word as the text spells it, from `start`. Return true to stop. */
type TermCallback = (term: string, written: string, start: number) => unknown;

/** Calls `visit` for each term in order, with where it stands in the text. */
export function eachTerm(text: string, visit: TermCallback): void {
  for (let end = 0; end < text.length; end++) {
    const start = end;
    let kinds = 0;
    for (let kind = kindAt(text, end); kind !== 0; kind = kindAt(text, ++end)) kinds |= kind;
    if (kinds === 0) continue;
    if (kinds & OTHER) {
      if (visitMixed(text, start, end, visit)) return;
      continue;
    }
    const written = text.slice(start, end);
    const term = (kinds & CAPITAL ? written.toLowerCase() : written).slice(0, MAX_TERM_LENGTH);
    if (visitWithSigns(text, term, written, start, visit)) return;
  }
}

type Part = { readonly term: string; readonly written: string };

const NO_PARTS: readonly Part[] = [];

/** The other terms under which a word is found: the humps of camelCase, the halves of a code, and a name with or without its signs. */
export function partsOf(term: string, written: string): readonly Part[] {
  const last = term.at(-1);
  if (term === ".net" || last === "+" || last === "#")
    return [{ term: term.replace(/[.+#]/g, ""), written: written.replace(/[.+#]/g, "") }];
  if (term === written || written.length > MAX_TERM_LENGTH) return NO_PARTS;
  if (written === ".NET") return [{ term: ".net", written }];
  const parts = CODE.exec(written)?.slice(1) ?? humpsOf(written);
  return parts.length > 1 ? parts.map((part) => ({ term: fold(part), written: part })) : NO_PARTS;
}

export function humpsOf(written: string): string[] {
  return written.length > MAX_TERM_LENGTH ? [written] : written.split(HUMP);
}

/** `C++`, `C#` and `.NET` keep their signs, without which they are other words. True if `visit` asked to stop. */
function visitWithSigns(text: string, term: string, written: string, start: number, visit: TermCallback): boolean {
  const end = start + written.length;
  const next = text[end];
  if (next === "+" && text[end + 1] === "+") return visit(`${term}++`, `${written}++`, start) === true;
  if (next === "#" && /^[a-z]$/.test(term) && !isAsciiWord(text, end + 1))
    return visit(`${term}#`, `${written}#`, start) === true;
  if (term !== "net" || text[start - 1] !== ".") return visit(term, written, start) === true;
  return visit(isAsciiWord(text, start - 2) ? term : ".net", `.${written}`, start - 1) === true;
}

function isAsciiWord(text: string, index: number): boolean {
  return (kindAt(text, index) & (PLAIN | CAPITAL)) !== 0;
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
function visitMixed(text: string, from: number, to: number, visit: TermCallback): boolean {
  const run = text.slice(from, to);
  const emit = (start: number, end: number): boolean => {
    const written = run.slice(start, end);
    const term = fold(written);
    return term !== "" && visitWithSigns(text, term, written, from + start, visit);
  };
  for (const { 0: word, 1: unspaced, index } of run.matchAll(WORD)) {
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

/** One word as a term. */
export function fold(word: string): string {
  if (/^[a-z\d]*$/.test(word)) return word.slice(0, MAX_TERM_LENGTH);
  const bare = word
    .normalize("NFKD")
    .toLowerCase()
    .replace(IGNORED, "")
    .replace(/[\s\p{P}]/gu, "");
  return bare
    .normalize("NFC")
    .replace(VARIANT, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .slice(0, MAX_TERM_LENGTH);
}

export function isUnspaced(term: string): boolean {
  return term.charCodeAt(0) > 127 && STARTS_UNSPACED.test(term);
}

/** How many of a term's first characters choose its shard. A search by prefix needs at least this many. */
export function shortestPrefix(term: string): number {
  return isUnspaced(term) ? 1 : 3;
}
