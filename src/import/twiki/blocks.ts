import { MAX_DEPTH, TooDeep } from "../markup-tree.js";
import type { TwikiContext } from "./context.js";
import { inlineHtml } from "./inline.js";
import { STASH_MARKS } from "./stash.js";

type Item = { readonly list: "ul" | "ol" | "dl"; readonly text: string; readonly term?: string };
type Cell = { readonly tag: string; readonly align: string; readonly html: string; columns: number; rows: number };

const TAG = /<\/?[A-Za-z][\w:-]*(?:\s(?:"[^"]{0,2000}"|[^<>"]){0,2000})?\/?>/g;
const TAG_OR_WORD = new RegExp(String.raw`[${STASH_MARKS}]\d+.|(?<![^\s(*_])\p{Lu}(?![\p{L}\d]*:)`, "gu");

/** Turns TWiki's markup into HTML, line by line, around the HTML that the author wrote. */
export function topicHtml(text: string, context: TwikiContext): string {
  return new BlockParser(context).parse(text);
}

class BlockParser {
  readonly #html: string[] = [];
  readonly #lists: Item["list"][] = [];
  #rows: Cell[][] = [];
  /** The open elements that turn some markup off. */
  readonly #open = new Set<string>();

  constructor(private readonly context: TwikiContext) {}

  parse(text: string): string {
    const { stash } = this.context;
    for (const line of text.replace(TAG, (tag) => stash.html(tag)).split("\n")) this.#line(line);
    this.#endTable();
    this.#closeLists(0);
    return stash.restoreHtml(this.#html.join("\n"));
  }

  #line(line: string): void {
    const indent = /^(?:\t| {3})+/.exec(line)?.[0] ?? "";
    const item = indent ? itemOf(line.slice(indent.length)) : null;
    if (this.#open.has("pre")) this.#html.push(this.#inline(line));
    else if (/^\|.*\|$/s.test(line.trim())) {
      if (!/^\s/.test(line)) this.#closeLists(0);
      this.#row(line.trim());
    } else {
      this.#endTable();
      if (item) this.#item(item, indent.replaceAll("   ", "\t").length);
      else this.#text(line);
    }
  }

  #text(line: string): void {
    const [html, trimmed] = [this.#html, line.trim()];
    if (trimmed === "" || !/^\s/.test(line)) this.#closeLists(0);
    const [, marks, title = ""] = /^-{3,}(\++|#+)(?:!!)?(.*)$/s.exec(line) ?? [];
    const level = Math.min(marks?.length ?? 0, 6);
    if (marks) html.push(`<h${level}>${this.#inline(title)}</h${level}>`);
    else if (/^-{3,}/.test(line)) html.push(`<hr>${this.#inline(line.replace(/^-+/, ""))}`);
    else if (trimmed === "") html.push("<p>");
    else {
      const [anchor = "", name] = /^#(\p{Lu}[\p{L}\d_]*\p{Lu}[\p{L}\d_]*)/u.exec(line) ?? [];
      html.push((name ? `<a id="${name}"></a>` : "") + this.#inline(line.slice(anchor.length)));
    }
  }

  #item({ list, text, term }: Item, depth: number): void {
    if (depth > MAX_DEPTH) throw new TooDeep();
    this.#closeLists(depth);
    if (this.#lists.length === depth && this.#lists.at(-1) !== list) this.#closeLists(depth - 1);
    // A skipped level is remembered, but opens no list of its own.
    if (this.#lists.length < depth) this.#html.push(`<${list}>`);
    this.#lists[depth - 1] = list;
    this.#html.push(`${term === undefined ? "<li>" : `<dt>${this.#inline(term)}<dd>`}${this.#inline(text)}`);
  }

  #closeLists(depth: number): void {
    for (const list of this.#lists.splice(depth).reverse()) if (list) this.#html.push(`</${list}>`);
  }

  /** `||` widens the cell before it, and `^` lengthens the one above. */
  #row(line: string): void {
    const row: Cell[] = [];
    for (const text of line.slice(1, -1).split("|")) {
      const [before, above] = [row.at(-1), this.#rows.at(-1)?.[row.length]];
      if (text === "" && before) {
        if (before !== above) before.columns++;
        row.push(before);
      } else if (text.trim() === "^" && above) {
        if (before !== above) above.rows++;
        row.push(above);
      } else row.push(this.#cell(text));
    }
    this.#rows.push(row);
  }

  #cell(text: string): Cell {
    const [left, right] = [text.length - text.trimStart().length, text.length - text.trimEnd().length];
    const header = /^\*([^*]+)\*$/.exec(text.trim())?.[1];
    const align = left < 2 || text.trim() === "" ? "" : right < 2 ? "right" : "center";
    return { tag: header ? "th" : "td", align, html: this.#inline(header ?? text.trim()), columns: 1, rows: 1 };
  }

  #endTable(): void {
    if (this.#rows.length === 0) return;
    const written = new Set<Cell>();
    const cellHtml = (cell: Cell): string => {
      if (written.has(cell)) return "";
      written.add(cell);
      const span = (name: string, count: number): string => (count > 1 ? ` ${name}="${count}"` : "");
      return `<${cell.tag} align="${cell.align}"${span("colspan", cell.columns)}${span("rowspan", cell.rows)}>${cell.html}`;
    };
    this.#html.push(`<table>${this.#rows.map((row) => `<tr>${row.map(cellHtml).join("")}`).join("")}</table>`);
    this.#rows = [];
  }

  #inline(text: string): string {
    const { stash, variable } = this.context;
    const isOff = /^(on|1|yes)$/i.test(variable("NOAUTOLINK") ?? "");
    // An empty tag before a word keeps it from being a link, as `<nop>` does.
    const unlinked = text.replace(TAG_OR_WORD, (piece) => {
      const [, end, tag] = /^<(\/?)(noautolink|a|pre)(?:\s[^>]*[^/])?>/i.exec(stash.restoreHtml(piece)) ?? [];
      if (tag && end) this.#open.delete(tag.toLowerCase());
      else if (tag) this.#open.add(tag.toLowerCase());
      const isText = isOff || this.#open.has("noautolink") || this.#open.has("a");
      return isText && /^\p{Lu}/u.test(piece) ? stash.html("") + piece : piece;
    });
    return inlineHtml(unlinked, this.context);
  }
}

function itemOf(line: string): Item | null {
  if (/^\*(\s|$)/.test(line)) return { list: "ul", text: line.slice(1).trim() };
  const [number] = /^(?:\d+\.?|[AaIi]\.)(?:\s|$)/.exec(line) ?? [];
  if (number) return { list: "ol", text: line.slice(number.length) };
  const [whole, spaced, word] = /^(?:\$\s(.{1,500}?)|(\S{1,500}?)):\s/.exec(line) ?? [];
  return whole ? { list: "dl", term: spaced ?? word ?? "", text: line.slice(whole.length) } : null;
}
