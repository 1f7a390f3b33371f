import { mebibytes } from "../base/bytes.js";
import { type Report, startOf } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";
import { type Source, systemReason } from "./source.js";
import { describeStandIn } from "./stand-ins.js";

type Encoding = "utf-8" | "utf-16le" | "utf-16be";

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

export function reportUnreadable(file: FilePath, error: unknown, report: Report): void {
  const fix = "check that it exists, that you may read it, and that its name is UTF-8";
  report.error(startOf(file), "unreadable", `this cannot be read: ${systemReason(error)}`, fix);
}

export function decodeText(bytes: Uint8Array, file: FilePath, report: Report): string | null {
  const standIn = describeStandIn(bytes);
  if (standIn) {
    report.error(startOf(file), "stand-in", standIn.cause, standIn.fix);
    return null;
  }
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding)
    .decode(bytes)
    .replace(/^\ufeff+/, "")
    .replace(/\r\r\n|\r\n?/g, "\n");
  // The decoder writes U+FFFD for bad bytes, but valid UTF-8 may hold that character too.
  const damaged = text.includes("\ufffd") && (encoding !== "utf-8" || !isUtf8(bytes));
  const bad = damaged ? text.indexOf("\ufffd") : text.indexOf("\0");
  if (bad < 0) return text;
  const cause = damaged
    ? "the file is neither UTF-8 nor UTF-16; it may be in an older encoding, such as Windows-1252 or Shift JIS"
    : "the file holds NUL characters; it may be UTF-32, or not text at all";
  report.error({ file, line: text.slice(0, bad).split("\n").length }, "encoding", cause, "save it as UTF-8");
  return null;
}

/** With `\n` line ends and no BOM. One wiki often mixes UTF-8 with an older character set. */
export function decodeOldText(bytes: Uint8Array, charset = "windows-1252"): string {
  const unicode = encodingOf(bytes);
  const decoder = new TextDecoder(unicode !== "utf-8" || isUtf8(bytes) ? unicode : charset);
  // Streaming avoids a short cut in some releases of Node, which reads Windows-1252 as ISO-8859-1.
  const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
  return text.replace(/^(\ufeff|ï»¿)+/, "").replace(/\r\r\n|\r\n?/g, "\n");
}

/** The text with its own line ends and no BOM, for an edit that must keep every other byte. */
export function decodeVerbatim(bytes: Uint8Array): string {
  return splitBom(bytes).text;
}

/** Undoes `decodeVerbatim`: the text in the encoding of `original`, after its BOM. */
export function encodeLike(original: Uint8Array, text: string): Uint8Array {
  const encoding = encodingOf(original);
  const whole = splitBom(original).bom + text;
  if (encoding === "utf-8") return new TextEncoder().encode(whole);
  const units = new DataView(new ArrayBuffer(whole.length * 2));
  for (let at = 0; at < whole.length; at++) units.setUint16(at * 2, whole.charCodeAt(at), encoding === "utf-16le");
  return new Uint8Array(units.buffer);
}

function splitBom(bytes: Uint8Array): { bom: string; text: string } {
  const whole = new TextDecoder(encodingOf(bytes), { fatal: false, ignoreBOM: true }).decode(bytes);
  const text = whole.replace(/^\ufeff+/, "");
  return { bom: whole.slice(0, whole.length - text.length), text };
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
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
