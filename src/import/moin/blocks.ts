import { entryOf } from "../../base/collections.js";
import { type Attributes, element, MAX_DEPTH, type MarkupElement, type MarkupNode, TooDeep } from "../markup-tree.js";
import { parseInline } from "./inline.js";
import { isTableRow, tableOfRows, tableRow } from "./table.js";
import type { MoinContext, ParseRegion } from "./targets.js";

/** An open list or indented block, and where its next block goes. */
type Level = { readonly indent: number; readonly list: MarkupElement; content: MarkupNode[] };
type Marker = { readonly tag: string; readonly rest: string; readonly attributes?: Attributes; readonly term?: string };

/** Only the last alternative starts a region; the others are code that ends on its own line. */
const REGION = /`[^`]{0,2000}`|\{\{\{.{0,2000}?\}\}\}|\{\{\{(\{{0,50}|\w{0,50})(?:#!(.*))?$/g;

export function parseWiki(text: string, context: MoinContext, parseRegion: ParseRegion): MarkupNode[] {
  return new WikiParser(text.split("\n"), context, parseRegion).parse();
}

class WikiParser {
  readonly #top: MarkupNode[] = [];
  readonly #levels: Level[] = [];
  #paragraph: string[] = [];
  #rows: MarkupElement[] = [];
  #comments: string[] = [];
  #next = 0;

  constructor(
    private readonly lines: readonly string[],
    private readonly context: MoinContext,
    private readonly parseRegion: ParseRegion,
  ) {}

  parse(): MarkupNode[] {
    while (this.#next < this.lines.length) this.#line(entryOf(this.lines, this.#next++).replaceAll("\t", "        "));
    this.#endBlock();
    return this.#top;
  }

  get #content(): MarkupNode[] {
    return this.#levels.at(-1)?.content ?? this.#top;
  }

  #line(whole: string): void {
    const line = whole.trim();
    const heading = headingOf(line);
    if (whole.startsWith("##")) this.#comments.push(line.slice(2).trim());
    else if (line === "") this.#endBlock();
    else if (heading) {
      this.#moveTo(0, null);
      this.#addBlocks([heading]);
    } else this.#indented(line, whole.length - whole.trimStart().length);
  }

  #indented(line: string, indent: number): void {
    const marker = indent > 0 ? markerOf(line) : null;
    this.#moveTo(indent, marker);
    if (/^-{4,}$/.test(line)) this.#addBlocks([element("hr")]);
    else if (!isTableRow(line)) this.#text(marker?.rest ?? line);
    else {
      if (this.#paragraph.length > 0) this.#endBlock();
      this.#rows.push(tableRow(line, this.context));
    }
  }

  #moveTo(indent: number, marker: Marker | null): void {
    const levels = this.#levels;
    if (marker || (levels.at(-1)?.indent ?? 0) > indent) this.#endBlock();
    while ((levels.at(-1)?.indent ?? 0) > indent) levels.pop();
    if (marker && levels.at(-1)?.indent === indent && levels.at(-1)?.list.tag !== marker.tag) levels.pop();
    const outer = levels.at(-1);
    // Text that is indented below an item continues it.
    if (indent > (outer?.indent ?? 0) && (marker || !outer || outer.list.tag === "blockquote")) {
      if (levels.length > MAX_DEPTH) throw new TooDeep();
      const list = element(marker?.tag ?? "blockquote", [], marker?.attributes);
      this.#addBlocks([list]);
      levels.push({ indent, list, content: list.children });
    }
    const level = levels.at(-1);
    if (!marker || !level) return;
    if (marker.term) level.list.children.push(element("dt", parseInline(marker.term, this.context)));
    const item = element(marker.tag === "dl" ? "dd" : "li");
    level.list.children.push(item);
    level.content = item.children;
  }

  #text(first: string): void {
    if (this.#rows.length > 0) this.#endBlock();
    for (let text = first; text !== ""; ) {
      const opener = text.includes("{{{") ? [...text.matchAll(REGION)].find((match) => match[1] !== undefined) : null;
      const before = text.slice(0, opener?.index);
      if (before !== "") this.#paragraph.push(before);
      text = opener ? this.#region(opener[1] ?? "", opener[2]) : "";
    }
  }

  /** Reads a `{{{` region, whose closer repeats `unique`. Returns what follows it on its last line. */
  #region(unique: string, header: string | undefined): string {
    const closer = `${unique.replaceAll("{", "}")}}}}`;
    const lines: string[] = [];
    let rest: string | undefined;
    while (rest === undefined && this.#next < this.lines.length) {
      const line = entryOf(this.lines, this.#next++);
      const end = line.indexOf(closer);
      if (end >= 0) rest = line.slice(end + closer.length).trim();
      lines.push(end < 0 ? line : line.slice(0, end));
    }
    const format = header ?? (lines[0]?.startsWith("#!") ? lines.shift()?.slice(2) : undefined) ?? "";
    this.#addBlocks(this.parseRegion(format, lines.join("\n")));
    return rest ?? "";
  }

  #addBlocks(blocks: readonly MarkupNode[]): void {
    this.#endBlock();
    for (const block of blocks) this.#content.push(block);
  }

  #endBlock(): void {
    const content = this.#content;
    if (this.#paragraph.length > 0) content.push(element("p", parseInline(this.#paragraph.join("\n"), this.context)));
    if (this.#rows.length > 0) content.push(tableOfRows(this.#rows));
    if (this.#comments.length > 0) content.push(element("comment", [this.#comments.join("\n")]));
    [this.#paragraph, this.#rows, this.#comments] = [[], [], []];
  }
}

function headingOf(line: string): MarkupElement | null {
  const marks = /^={1,6}(?=\s)/.exec(line)?.[0] ?? "";
  const title = line.slice(marks.length, -marks.length);
  const isClosed = line.endsWith(marks) && title.trim() !== "" && title !== title.trimEnd();
  return isClosed ? element(`h${marks.length}`, [title.trim()]) : null;
}

function markerOf(line: string): Marker | null {
  if (/^[*.]/.test(line) && !line.startsWith("../") && !line.startsWith("..."))
    return { tag: "ul", rest: line.slice(1).trim() };
  const [number, start = ""] = /^(?:\d+|[aAiI])\.(?:#(\d+))?(?:\s|$)/.exec(line) ?? [];
  if (number) return { tag: "ol", rest: line.slice(number.length).trim(), attributes: { start } };
  const [whole, term = ""] = /^((?:`[^`]*`|[^`]){0,500}?)::(?:\s|$)/.exec(line) ?? [];
  return whole && !isTableRow(line) ? { tag: "dl", rest: line.slice(whole.length).trim(), term: term.trim() } : null;
}
