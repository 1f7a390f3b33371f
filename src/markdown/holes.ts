import { escapeHtml } from "../base/html.js";
import { readAddress, type Typed } from "./address.js";
import type { Hole, Piece } from "./document.js";
import { type Lines, numberAt } from "./lines.js";

/** A code point that Unicode sets aside for programs' own use. The renderer takes it out of every author's text. */
export const MARK = "\ufdd0";

const SECTION_MARK = `${MARK}section `;
const MAX_FRUITLESS_SEARCHES = 20;

/**
 * Keeps what must not pass through one passage's HTML as text: gaps, and markup of our own that the sanitiser would
 * strip. Each is a NUL-fenced number in the finished HTML. Among raw HTML it travels as a comment, or as a made-up
 * URL, and counts only if it comes out of the sanitiser. An entity can forge such a URL, which merely repeats an
 * address of the same passage, and that is checked again for its new attribute.
 */
export class Holes {
  readonly #holes: Hole[] = [];
  readonly #addresses: Typed[] = [];
  readonly #elements: Piece[] = [];
  /** Numbered apart, since broken HTML can put the number of any other element on show. */
  readonly #sections: Piece[] = [];
  readonly #search = { line: 0, column: 0, failures: 0 };

  constructor(
    private readonly lines: Lines,
    private readonly oldUrls: readonly string[],
    private readonly sanitising: boolean,
  ) {}

  /** Stands for a gap, or for trusted HTML, wherever an element may stand. */
  element(piece: Piece): string {
    if (!this.sanitising) return this.#finish(piece);
    return typeof piece !== "string" && piece.kind === "section"
      ? `<!--${SECTION_MARK}${this.#sections.push(piece) - 1}-->`
      : `<!--${MARK}${this.#elements.push(piece) - 1}-->`;
  }

  /** Stands for an `href` or a `src` in a start tag. */
  address(typed: Typed): string {
    return this.sanitising ? ` ${typed.attribute}="${MARK}${this.#addresses.push(typed) - 1}"` : this.#write(typed);
  }

  /** For the sanitiser: what a comment becomes. */
  comment(text: string): string {
    return this.#finish(lookUp(this.#sections, SECTION_MARK, text) ?? lookUp(this.#elements, MARK, text) ?? "");
  }

  /** For the sanitiser: what an `href` or a `src` becomes. */
  attribute(attribute: Typed["attribute"], value: string): string {
    const typed = lookUp(this.#addresses, MARK, value) ?? { value, wiki: false, line: this.#lineOf(value) };
    return this.#write({ ...typed, attribute });
  }

  /** For the sanitiser: an `href` or a `src` as its author typed it. */
  asTyped(value: string): string {
    return lookUp(this.#addresses, MARK, value)?.value ?? value;
  }

  split(html: string): Piece[] {
    return html.split("\0").map((piece, index) => (index % 2 === 0 ? piece : (this.#holes[Number(piece)] ?? "")));
  }

  #write(typed: Typed): string {
    const address = readAddress(typed, this.oldUrls);
    if (address === null) return "";
    if (typeof address === "string") return ` ${typed.attribute}="${escapeHtml(address)}"`;
    return this.#finish({ kind: "reference", reference: address });
  }

  #finish(piece: Piece): string {
    return typeof piece === "string" ? piece : `\0${this.#holes.push(piece) - 1}\0`;
  }

  /** Raw HTML arrives in order, so each search goes on from the last. An entity may hide the text from it. */
  #lineOf(value: string): number {
    const [start = ""] = /^[\w./#:%-]{0,100}/.exec(value) ?? [];
    const pattern = new RegExp(`=["']?${start.replaceAll(".", "\\.")}`, "g");
    const { text } = this.lines;
    const search = this.#search;
    for (let line = search.line; line < text.length && search.failures < MAX_FRUITLESS_SEARCHES; line++) {
      pattern.lastIndex = line === search.line ? search.column : 0;
      if (!pattern.test(text[line] ?? "")) continue;
      Object.assign(search, { line, column: pattern.lastIndex });
      return numberAt(this.lines, line);
    }
    search.failures++;
    return numberAt(this.lines, search.line);
  }
}

function lookUp<Item>(items: readonly Item[], mark: string, text: string): Item | undefined {
  return text.startsWith(mark) ? items[Number(text.slice(mark.length))] : undefined;
}
