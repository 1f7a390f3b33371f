import { decodeOldText } from "../../model/text.js";
import { type Extracted, TEXT_LIMITS, unread } from "./formats.js";

/** The code pages in which Excel and Notepad have long saved, by language. The first match counts. */
const CODE_PAGES: readonly (readonly [language: RegExp, charset: string])[] = [
  [/^ja\b/i, "shift_jis"],
  [/^zh-(hant|tw|hk)\b/i, "big5"],
  [/^zh\b/i, "gb18030"],
  [/^ko\b/i, "euc-kr"],
  [/^(bs|cs|hr|hu|pl|ro|sk|sl)\b/i, "windows-1250"],
  [/^(be|bg|mk|ru|uk)\b/i, "windows-1251"],
  [/^el\b/i, "windows-1253"],
  [/^tr\b/i, "windows-1254"],
  [/^he\b/i, "windows-1255"],
  [/^(ar|fa|ur)\b/i, "windows-1256"],
  [/^(et|lt|lv)\b/i, "windows-1257"],
];

/** Enough for a few more characters than search reads, in any encoding, so that a longer file is known as such. */
const MAX_BYTES = 4 * (TEXT_LIMITS.characters + 8);

/** What is neither UTF-8 nor UTF-16 is read in the code page of the site's language, or else as Windows-1252. */
export function plainTextOf(chunks: Iterable<Uint8Array>, language: string): Extracted {
  const text = decodeOldText(startOfText(chunks), CODE_PAGES.find(([pattern]) => pattern.test(language))?.[1]);
  return text.includes("\0")
    ? unread("it is not text", "save it as UTF-8, or give it another extension")
    : { texts: [text] };
}

function startOfText(chunks: Iterable<Uint8Array>): Uint8Array {
  const held: Uint8Array[] = [];
  let length = 0;
  for (const chunk of chunks) {
    held.push(chunk);
    length += chunk.length;
    if (length > MAX_BYTES) break;
  }
  const bytes = Buffer.concat(held);
  // UTF-8 that ended inside a character would be taken for a code page.
  let end = MAX_BYTES;
  while (end > MAX_BYTES - 3 && ((bytes[end] ?? 0) & 0xc0) === 0x80) end--;
  return bytes.subarray(0, end);
}
