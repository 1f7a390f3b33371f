import { readAddress, type Typed } from "./address.js";
import type { Hole, Piece } from "./document.js";
import { escapeHtml } from "./escape.js";
import { type Lines, numberAt } from "./lines.js";

const POSTPONED = "gatefold-postponed:";

/**
 * Keeps what must not pass through one passage's HTML as text: gaps, and markup of our own that the sanitiser would
 * strip. Each is a NUL-fenced number in the finished HTML. Among raw HTML it travels as a comment, or as a made-up
 * URL, and counts only if it comes out of the sanitiser. An author who forges one merely repeats part of the passage.
 */
export class Holes {
  readonly #kept: Piece[] = [];
  readonly #postponed: Typed[] = [];
  #searchFrom = 0;

  constructor(
    private readonly lines: Lines,
    private readonly oldUrls: readonly string[],
    private readonly sanitising: boolean,
  ) {}

  /** Stands for a gap, or for trusted HTML, wherever an element may stand. */
  element(piece: Piece): string {
    if (!this.sanitising) return typeof piece === "string" ? piece : this.#mark(piece);
    return `<!--${POSTPONED}${this.#kept.push(piece) - 1}-->`;
  }

  /** Stands for an `href` or a `src` in a start tag. */
  address(typed: Typed): string {
    return this.sanitising
      ? ` ${typed.attribute}="${POSTPONED}${this.#postponed.push(typed) - 1}"`
      : this.#write(typed);
  }

  /** For the sanitiser: what a comment becomes. */
  comment(text: string): string {
    const piece = text.startsWith(POSTPONED) ? this.#kept[Number(text.slice(POSTPONED.length))] : undefined;
    if (piece === undefined || typeof piece === "string") return piece ?? "";
    return piece.kind === "reference" ? "" : this.#mark(piece);
  }

  /** For the sanitiser: what an `href` or a `src` becomes. */
  attribute(attribute: Typed["attribute"], value: string): string {
    const postponed = value.startsWith(POSTPONED) ? this.#postponed[Number(value.slice(POSTPONED.length))] : undefined;
    return this.#write(
      postponed ? { ...postponed, attribute } : { attribute, value, wiki: false, line: this.#lineOf(value) },
    );
  }

  split(html: string): Piece[] {
    return html.split("\0").map((piece, index) => (index % 2 === 0 ? piece : (this.#kept[Number(piece)] ?? "")));
  }

  #write(typed: Typed): string {
    const address = readAddress(typed, this.oldUrls);
    if (address === null) return "";
    if (typeof address === "string") return ` ${typed.attribute}="${escapeHtml(address)}"`;
    return this.#mark({ kind: "reference", reference: address });
  }

  #mark(hole: Hole): string {
    return `\0${this.#kept.push(hole) - 1}\0`;
  }

  /** Raw HTML arrives in order, so each search goes on from the last. An entity would hide the text from it. */
  #lineOf(value: string): number {
    const [start = ""] = /^[\w./#:%-]*/.exec(value) ?? [];
    const { text } = this.lines;
    while (this.#searchFrom < text.length - 1 && !text[this.#searchFrom]?.includes(start)) this.#searchFrom++;
    return numberAt(this.lines, this.#searchFrom);
  }
}
