import { entryOf } from "../../base/collections.js";
import type { VersionInfo } from "../model.js";

type RcsRevision = VersionInfo & { read(): Buffer };

type Word = { readonly text: string; readonly quoted: boolean };
type Delta = { date?: string; author?: string; next?: string; log?: string; text?: string };

const NUMBER = /^\d+(\.\d+)+$/;

/** The trunk of an RCS file, oldest first. Throws if the file is damaged. */
export function readRcs(bytes: Buffer, decode: (bytes: Buffer) => string): RcsRevision[] {
  const { head, deltas } = parse(wordsOf(bytes.toString("latin1")));
  const revisions: RcsRevision[] = [];
  const seen = new Set<string>();
  let lines: readonly string[] | undefined;
  // The newest revision is stored whole, and each older one as the edits that lead back to it.
  for (let number = head; number !== undefined; number = deltas.get(number)?.next) {
    const { date = "", author = "", log = "", text } = deltas.get(number) ?? {};
    if (text === undefined || seen.has(number)) throw new Error(`revision ${number} is missing`);
    seen.add(number);
    const own = lines ? applyEdits(lines, text) : linesOf(text);
    lines = own;
    const readable = (raw: string): string => decode(Buffer.from(raw, "latin1")).trim();
    const comment = readable(log).replace(/^(none|save|\*\*\* empty log message \*\*\*)$/, "");
    revisions.push({
      author: readable(author),
      time: timeOf(date),
      comment,
      read: () => Buffer.from(own.join(""), "latin1"),
    });
  }
  if (revisions.length === 0 && deltas.size > 0) throw new Error("it names no newest revision");
  return revisions.reverse();
}

function* wordsOf(text: string): Generator<Word> {
  const next = /[@;]|[^\s@;]+/g;
  for (let match = next.exec(text); match; match = next.exec(text)) {
    if (match[0] !== "@") {
      yield { text: match[0], quoted: false };
      continue;
    }
    let end = text.indexOf("@", next.lastIndex);
    while (end >= 0 && text[end + 1] === "@") end = text.indexOf("@", end + 2);
    if (end < 0) throw new Error("it is cut short");
    yield { text: text.slice(next.lastIndex, end).replaceAll("@@", "@"), quoted: true };
    next.lastIndex = end + 1;
  }
}

function parse(words: Iterable<Word>): { head: string | undefined; deltas: Map<string, Delta> } {
  const deltas = new Map<string, Delta>();
  let head: string | undefined;
  let delta: Delta = {};
  let keyword: string | null = null;
  let isFirst = true;
  for (const { text, quoted } of words) {
    if (isFirst && text !== "head") throw new Error("it is not an RCS file");
    isFirst = false;
    if (!quoted && text === ";") keyword = null;
    else if (keyword === null && NUMBER.test(text)) {
      delta = deltas.get(text) ?? {};
      deltas.set(text, delta);
    } else if (keyword === null) keyword = text;
    else if (keyword === "head") head = text;
    else if (keyword === "date" || keyword === "author" || keyword === "next") delta[keyword] = text;
    else if (keyword === "log" || keyword === "text" || keyword === "desc") {
      if (keyword !== "desc") delta[keyword] = text;
      keyword = null;
    }
  }
  return { head, deltas };
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** `dN C` drops C lines from line N; `aN C` adds the next C lines of the script after line N. */
function applyEdits(lines: readonly string[], script: string): string[] {
  const edits = linesOf(script);
  const pieces: string[][] = [];
  let done = 0;
  for (let index = 0; index < edits.length; index++) {
    const [, command, at, count] = /^([ad])(\d+) (\d+)\s*$/.exec(entryOf(edits, index)) ?? [];
    const upTo = Number(at) - Number(command === "d");
    if (!command || upTo > lines.length + 1) throw new Error("an edit in it makes no sense");
    pieces.push(lines.slice(done, upTo));
    done = Math.max(done, upTo + (command === "d" ? Number(count) : 0));
    if (command === "d") continue;
    pieces.push(edits.slice(index + 1, index + 1 + Number(count)));
    index += Number(count);
  }
  return [...pieces, lines.slice(done)].flat();
}

/** Years before 2000 have two digits. */
function timeOf(date: string): number {
  const [year = 70, month = 1, day, hour, minute, second] = date.split(".").map(Number);
  return Date.UTC(year < 100 ? year + 1900 : year, month - 1, day, hour, minute, second) / 1000;
}
