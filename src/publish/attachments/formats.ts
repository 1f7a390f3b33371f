import mime from "mime";
import { MEBIBYTE } from "../../base/bytes.js";
import type { SearchFault } from "../batch/format.js";

/** What reading one attachment's text may take. docs/search.md states these figures. */
export const TEXT_LIMITS = { bytes: 25 * MEBIBYTE, characters: 1_000_000, seconds: 30, memory: 768 * MEBIBYTE };

export type TextFormat = "PDF" | "DOCX" | "text";

/** A PDF gives a text for each of its pages, and the others one in all. */
export type Extracted = { readonly texts: readonly string[]; readonly fault?: SearchFault };

const FORMATS: Readonly<Record<string, TextFormat>> = {
  "application/pdf": "PDF",
  "application/vnd.openxmlformats-officedocument.wordprocessingml.document": "DOCX",
  "text/plain": "text",
  "text/csv": "text",
  "text/tab-separated-values": "text",
  "text/markdown": "text",
};

/** Undefined for a file that is found by its name only. */
export function textFormatOf(path: string): TextFormat | undefined {
  return FORMATS[mime.getType(path) ?? ""];
}

export function unread(why: string, fix: string): Extracted {
  return { texts: [], fault: { cause: `search finds this file by its name only, since ${why}`, fix } };
}
