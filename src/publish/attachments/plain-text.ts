import { decodeOldText } from "../../model/text.js";
import { type Extracted, unread } from "./formats.js";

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

/** What is neither UTF-8 nor UTF-16 is read in the code page of the site's language, or else as Windows-1252. */
export function plainTextOf(bytes: Uint8Array, language: string): Extracted {
  const text = decodeOldText(bytes, CODE_PAGES.find(([pattern]) => pattern.test(language))?.[1]);
  return text.includes("\0")
    ? unread("it is not text", "save it as UTF-8, or give it another extension")
    : { texts: [text] };
}
