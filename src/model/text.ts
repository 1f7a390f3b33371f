import { isUtf8 } from "node:buffer";
import { type Report, startOf } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";
import { mebibytes } from "./limits.js";
import { type Source, systemReason } from "./source.js";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be";

/** A file's text with `\n` line ends and no BOM, or null after an error. */
export function readText(source: Source, file: FilePath, maxBytes: number, report: Report): string | null {
  try {
    const size = source.size(file);
    if (size <= maxBytes) return decodeText(source.read(file), file, report);
    const cause = `the file is ${mebibytes(size)}, and the limit is ${mebibytes(maxBytes)}`;
    report.error(startOf(file), "too-large", cause, "split it, or list it under `ignore` in gatefold.yml");
  } catch (error) {
    reportUnreadable(file, error, report);
  }
  return null;
}

export function reportUnreadable(file: string, error: unknown, report: Report): void {
  const fix = "check that it exists, that you may read it, and that its name is UTF-8";
  report.error(startOf(file), "unreadable", `this cannot be read: ${systemReason(error)}`, fix);
}

export function decodeText(bytes: Uint8Array, file: string, report: Report): string | null {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding)
    .decode(bytes)
    .replace(/^\ufeff+/, "")
    .replace(/\r\r\n|\r\n?/g, "\n");
  const damaged = encoding === "utf-8" ? !isUtf8(bytes) : text.includes("\ufffd");
  const bad = damaged ? text.indexOf("\ufffd") : text.indexOf("\0");
  if (bad < 0) return text;
  const cause = damaged
    ? "the file is neither UTF-8 nor UTF-16; it may be in an older encoding, such as Windows-1252 or Shift JIS"
    : "the file holds NUL characters; it may be UTF-32, or not text at all";
  report.error({ file, line: text.slice(0, bad).split("\n").length }, "encoding", cause, "save it as UTF-8");
  return null;
}

export function encodingOf(bytes: Uint8Array): Encoding {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  // With no BOM, UTF-16 shows as a zero byte beside each ASCII letter.
  if (first !== 0 && second === 0) return "utf-16le";
  if (first === 0 && second !== 0) return "utf-16be";
  return "utf-8";
}
