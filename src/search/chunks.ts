// A passage's words are indexed and stored in chunks: a heading and the text under it. A hit names its best chunk, so
// that it can open at that heading, and so that a snippet needs only a little text to be read.
import { encodeFragment } from "../base/url.js";

/** A chunk that goes on under an earlier heading repeats its `anchor` and `title`, and `hasHeading` is false. */
export type Chunk = {
  readonly anchor: string;
  readonly title: string;
  readonly hasHeading: boolean;
  /** An attachment's keeps its line breaks and tabs. */
  readonly text: string;
};

const EMPTY: Chunk = { anchor: "", title: "", hasHeading: false, text: "" };
const MAX_CHARACTERS = 2000;
const MAX_TITLE_CHARACTERS = 300;
const LINE_BREAK = "\n".charCodeAt(0);
const STORED_LINE_BREAK = "\r";
const decoder = new TextDecoder();

/** A line for each chunk, and one at least, for labels to be indexed under. A long one is first cut between words; a phrase is still found across the cut. */
export function encodeChunks(chunks: readonly Chunk[]): string {
  const lines = (chunks.length > 0 ? chunks : [EMPTY]).flatMap(({ anchor, title, hasHeading, text }) => {
    const [shortTitle = "", ...restOfTitle] = cut(title, MAX_TITLE_CHARACTERS);
    return cut([...(hasHeading ? restOfTitle : []), text].join(" ").trim(), MAX_CHARACTERS).map((piece, index) =>
      [
        ...[anchor, shortTitle].map((field) => field.replace(/[\t\n]/g, " ")),
        hasHeading && index === 0 ? "#" : "",
        piece.replaceAll("\n", STORED_LINE_BREAK),
      ].join("\t"),
    );
  });
  return `${lines.join("\n")}\n`;
}

export function decodeChunks(lines: string): Chunk[] {
  return lines.split("\n").slice(0, -1).map(decodeChunk);
}

/** Up to `count` chunks of encoded text, without decoding the rest. */
export function chunksIn(bytes: Uint8Array, first: number, count: number): Chunk[] {
  const after = (start: number, lines: number): number => {
    let at = start;
    for (let left = lines; left > 0 && at < bytes.length; left--) at = bytes.indexOf(LINE_BREAK, at) + 1;
    return at;
  };
  const start = after(0, first);
  return decodeChunks(decoder.decode(bytes.subarray(start, after(start, count))));
}

/** A browser opens a PDF at `#page=3`, but not at `#page%3D3`. */
export function fragmentOf(anchor: string): string {
  return encodeFragment(anchor).replace(/^#page%3D/, "#page=");
}

function decodeChunk(line: string): Chunk {
  const [anchor = "", title = "", mark, ...text] = line.split("\t");
  return { anchor, title, hasHeading: mark === "#", text: text.join("\t").replaceAll(STORED_LINE_BREAK, "\n") };
}

/** At least one piece. Each ends after a line if it can, else after a sentence, else after a word. */
function cut(text: string, size: number): string[] {
  const pieces: string[] = [];
  let start = 0;
  while (text.length - start > size) {
    const secondHalf = text.slice(start + size / 2, start + size);
    const [kept] = /^.*\n/s.exec(secondHalf) ??
      /^.*(?:[.!?] |[。！？])/.exec(secondHalf) ??
      /^.*[ ,、，]/.exec(secondHalf) ?? [secondHalf.replace(/[\ud800-\udbff]$/, "")];
    const end = start + size / 2 + kept.length;
    pieces.push(text.slice(start, end).trim());
    start = end;
  }
  return [...pieces, text.slice(start).trim()];
}
