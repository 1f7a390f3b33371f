import { entryOf } from "../base/collections.js";
import { Html, html } from "../base/html.js";
import { readAddress, type TypedAddress, writeReference } from "./address.js";
import type { AddressUse, Hole, Piece } from "./document.js";
import { INCLUDE_MARK, keyInComment } from "./include-marks.js";
import { type Lines, numberAt } from "./lines.js";
import { NONCHARACTERS } from "./noncharacters.js";
import type { Omissions } from "./omissions.js";

/** The renderer takes it out of every author's text. */
export const MARK = NONCHARACTERS.hole;

const SECTION_MARK = `${MARK}section `;
const MAX_FAILED_SEARCHES = 20;

/**
 * Carries a passage's holes through its HTML, where each ends up as a number between two NULs for `split` to find.
 *
 * If the passage has raw HTML, all of it goes through the sanitiser first. A hole, or markup of our own that the
 * sanitiser would strip, is then written as a numbered comment, and an address as a numbered stand-in URL. Each is put
 * back only if it survives sanitising. An author can forge such a URL with an entity, but that only repeats an address
 * of the same passage, which is checked again for its new attribute.
 */
export class Holes {
  readonly #holes: Hole[] = [];
  readonly #addresses: TypedAddress[] = [];
  readonly #elements: (Hole | Html)[] = [];
  /** Numbered apart: broken HTML can show an element's number as text, and that must not count hidden sections. */
  readonly #sections: Hole[] = [];
  readonly #search = { line: 0, column: 0, failures: 0 };

  constructor(
    private readonly lines: Lines,
    private readonly oldUrls: readonly string[],
    private readonly sanitising: boolean,
    private readonly omissions: Omissions,
  ) {}

  /** What to write for a hole, or for HTML of our own that must not be sanitised. */
  element(piece: Hole | Html): Html {
    if (!this.sanitising) return this.#finish(piece);
    return !(piece instanceof Html) && piece.kind === "section"
      ? html`<!--${SECTION_MARK}${this.#sections.push(piece) - 1}-->`
      : html`<!--${MARK}${this.#elements.push(piece) - 1}-->`;
  }

  /** What to write for an `href` or a `src` in a start tag, with its leading space. */
  address(typed: TypedAddress): Html {
    return this.sanitising ? html` ${typed.attribute}="${MARK}${this.#addresses.push(typed) - 1}"` : this.#write(typed);
  }

  /** Code in which the marks of includes have become holes. It must go into an `element`. */
  code(text: string, language: string, write: (code: string) => Html): Html {
    return html`${text.split(INCLUDE_MARK).map((part, index) => (index % 2 === 0 ? write(part) : this.#finish({ kind: "mark", key: part, language })))}`;
  }

  /** For the sanitiser: what a comment becomes. */
  comment(text: string): Html {
    const key = keyInComment(text);
    if (key !== undefined) return this.#finish({ kind: "mark", key });
    return this.#finish(lookUp(this.#sections, SECTION_MARK, text) ?? lookUp(this.#elements, MARK, text) ?? html``);
  }

  /** For the sanitiser: what an `href` or a `src` becomes. */
  attribute(attribute: TypedAddress["attribute"], value: string, use: AddressUse, line?: number): Html {
    const typed = lookUp(this.#addresses, MARK, value) ?? { value, wiki: false, line: line ?? this.lineOf(value) };
    return this.#write({ ...typed, attribute, ...use });
  }

  /** For the sanitiser: what an address inside any other attribute becomes, or null if it is unsafe. */
  url(name: string, value: string): Html | null {
    const attribute = name === "cite" || name === "longdesc" ? "href" : "src";
    const line = this.lineOf(value);
    const written = this.#write({ attribute, value, wiki: false, line, isBare: true, newlyRead: `\`${name}\`` });
    return written.text === "" ? null : written;
  }

  /** For the sanitiser: an `href` or a `src` as its author typed it. */
  asTyped(value: string): string {
    return lookUp(this.#addresses, MARK, value)?.value ?? value;
  }

  split(markup: string): Piece[] {
    // Not every number is a hole's: markdown-it decodes `%00` in the text of a bare address to a NUL.
    return markup.split("\0").map((piece, index) => (index % 2 === 0 ? piece : (this.#holes[Number(piece)] ?? "")));
  }

  #write(typed: TypedAddress): Html {
    const address = readAddress(typed, this.oldUrls);
    if (address === null) {
      const [scheme = ""] = typed.value.replace(/[\s\p{Cc}]/gu, "").split(":", 1);
      this.omissions.add({ kind: "address", name: `${scheme.toLowerCase()}:`, line: typed.line });
      return html``;
    }
    if (typeof address === "string") return writeReference(typed, address);
    return this.#finish({ kind: "reference", reference: address });
  }

  #finish(piece: Hole | Html): Html {
    return piece instanceof Html ? piece : html`\0${this.#holes.push(piece) - 1}\0`;
  }

  /**
   * The line of an address in raw HTML, for which the sanitiser has no position. Addresses arrive in order, so each
   * search goes on from the last. One that was written with an entity is not found, and gets the last line that was.
   */
  lineOf(value: string): number {
    const [start = ""] = /^[\w./#:%-]{0,100}/.exec(value) ?? [];
    const pattern = new RegExp(`(?:=["']?|, *)${start.replaceAll(".", "\\.")}`, "g");
    const { text } = this.lines;
    const search = this.#search;
    for (let line = search.line; line < text.length && search.failures < MAX_FAILED_SEARCHES; line++) {
      pattern.lastIndex = line === search.line ? search.column : 0;
      if (!pattern.test(entryOf(text, line))) continue;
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
