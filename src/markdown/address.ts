import type { Reference } from "./document.js";
import { escapeHtml } from "./escape.js";
import { decodeOrKeep } from "./url.js";

const LINK_SCHEMES = ["http", "https", "mailto", "tel", "ftp", "irc", "ircs", "xmpp"];
const INLINE_PICTURE = /^data:image\/(png|gif|jpeg|webp);/i;
const POSTPONED = "gatefold-postponed:";

/** An `href`, a `src` or the target of a wiki link, as its author typed it. */
export type Typed = Pick<Reference, "attribute" | "line"> & { readonly value: string; readonly wiki: boolean };

/** A reference into the wiki, an outside URL to keep, or null if it is unsafe. */
export function readAddress({ attribute, value, wiki, line }: Typed): Reference | string | null {
  // Browsers pass over these characters when they look for a scheme.
  const url = value
    .replace(/[\t\n\r]/g, "")
    .replace(/^[\p{Cc} ]+/u, "")
    .trimEnd();
  if (wiki && !/^(https?:\/\/|mailto:)/i.test(url)) {
    const [target = "", ...headings] = url.split("#");
    return { attribute, syntax: "wiki", target: target.trim(), fragment: headings.at(-1)?.trim() ?? "", line };
  }
  const scheme = /^([a-z][a-z\d+.-]*):/i.exec(url)?.[1]?.toLowerCase();
  if (scheme !== undefined) {
    const isPicture = /^https?$/.test(scheme) || INLINE_PICTURE.test(url);
    return (attribute === "href" ? LINK_SCHEMES.includes(scheme) : isPicture) ? url : null;
  }
  if (url.startsWith("//")) return url;
  const [, path = "", fragment = ""] = /^([^?#]*)[^#]*#?(.*)$/s.exec(url) ?? [];
  const target = decodeOrKeep(path).replaceAll("\\", "/");
  return { attribute, syntax: "url", target, fragment: decodeOrKeep(fragment), line };
}

/** Collects one page's references while its HTML is written, leaving a NUL-fenced number where each stands. */
export class Addresses {
  readonly #references: Reference[] = [];
  readonly #postponed: Typed[] = [];
  #searched = { offset: 0, line: 0 };

  constructor(private readonly body: string) {}

  /** What stands in the start tag in place of the attribute. */
  write(typed: Typed): string {
    const address = readAddress(typed);
    if (address === null) return "";
    if (typeof address === "string") return ` ${typed.attribute}="${escapeHtml(address)}"`;
    return `\0${this.#references.push(address) - 1}\0`;
  }

  /** For a Markdown link among raw HTML. It counts only if it survives the sanitiser: a comment may swallow it. */
  postpone(typed: Typed): string {
    return ` ${typed.attribute}="${POSTPONED}${this.#postponed.push(typed) - 1}"`;
  }

  writeRaw(attribute: Typed["attribute"], value: string): string {
    const postponed = value.startsWith(POSTPONED) ? this.#postponed[Number(value.slice(POSTPONED.length))] : undefined;
    return this.write(
      postponed ? { ...postponed, attribute } : { attribute, value, wiki: false, line: this.#lineOf(value) },
    );
  }

  split(html: string): (string | Reference)[] {
    return html.split("\0").map((piece, index) => (index % 2 === 0 ? piece : (this.#references[Number(piece)] ?? "")));
  }

  /** Raw HTML arrives in order, so each search goes on from the last. */
  #lineOf(value: string): number {
    const { offset, line } = this.#searched;
    const found = value.includes("&") ? -1 : this.body.indexOf(value, offset);
    if (found < 0) return line;
    this.#searched = { offset: found, line: line + this.body.slice(offset, found).split("\n").length - 1 };
    return this.#searched.line;
  }
}
