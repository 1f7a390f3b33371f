import type { FootnoteDefinition, PhrasingContent } from "mdast";
import { readAddress } from "../../markdown/address.js";
import { type MarkupElement, type MarkupNode, textOf } from "../markup-tree.js";
import { entity, htmlText, rawHtml, startTag } from "./nodes.js";

/** What is collected while a page is converted, and written somewhere other than where it was found. */
export type Asides = {
  readonly comments: string[];
  readonly footnotes: FootnoteDefinition[];
  readonly unconverted: string[];
};

type Span = "strong" | "emphasis" | "delete";

const SPANS: ReadonlyMap<string, Span> = new Map([
  ...["b", "strong"].map((tag): [string, Span] => [tag, "strong"]),
  ...["i", "em", "cite", "var", "dfn"].map((tag): [string, Span] => [tag, "emphasis"]),
  ...["s", "strike", "del"].map((tag): [string, Span] => [tag, "delete"]),
]);
const CODE = ["code", "tt", "samp"];
const KEPT_AS_HTML = ["u", "ins", "sub", "sup", "small", "kbd", "mark", "abbr", "q"];
const BREAK = "<br>";

/** The content of one paragraph, heading or cell. `oneLine` is for those that cannot hold a line end. */
export function phrasing(nodes: readonly MarkupNode[], asides: Asides, oneLine = false): PhrasingContent[] {
  const content = new PhrasingConverter(asides, oneLine).convert(nodes, []);
  for (const edge of [0, -1]) while (trimEdge(content, edge) || dropBreak(content, edge));
  return content;
}

class PhrasingConverter {
  constructor(
    private readonly asides: Asides,
    private readonly oneLine: boolean,
  ) {}

  /** `within` names the spans around these nodes, none of which can be opened again. */
  convert(nodes: readonly MarkupNode[], within: readonly string[]): PhrasingContent[] {
    const converted = nodes.flatMap((node) =>
      typeof node === "string" ? this.#text(node, within) : this.#element(node, within),
    );
    return this.#tidy(converted, within);
  }

  #text(value: string, within: readonly string[]): PhrasingContent[] {
    if (value === "") return [];
    return [{ type: within.includes("code") ? "inlineCode" : "text", value }];
  }

  #element(node: MarkupElement, within: readonly string[]): PhrasingContent[] {
    const { tag, attributes, children } = node;
    const span = SPANS.get(tag);
    if (span && !within.includes(span)) {
      return around(this.convert(children, [...within, span]), (children) => [{ type: span, children }]);
    }
    if (CODE.includes(tag) || tag === "pre") return this.convert(children, [...within, "code"]);
    if (KEPT_AS_HTML.includes(tag)) {
      const [start, end] = [rawHtml(startTag(tag, attributes, "title")), rawHtml(`</${tag}>`)];
      return around(this.convert(children, within), (inside) => [start, ...inside, end]);
    }
    switch (tag) {
      case "br":
        return [rawHtml(BREAK)];
      case "a":
        return this.#link(node, within);
      case "img":
        return [this.#image(node)];
      case "unconverted":
        return [this.#unconverted(textOf(children))];
      case "include":
        return [{ type: "wikiLink", value: `![[${attributes.target}]]` }];
      case "comment":
        this.asides.comments.push(textOf(children));
        return [];
      case "footnote": {
        const content = phrasing(children, this.asides, true);
        const identifier = String(this.asides.footnotes.length + 1);
        const paragraph = { type: "paragraph", children: content } as const;
        this.asides.footnotes.push({ type: "footnoteDefinition", identifier, children: [paragraph] });
        return [{ type: "footnoteReference", identifier }];
      }
      default:
        return this.convert(children, within);
    }
  }

  #link({ attributes, children }: MarkupElement, within: readonly string[]): PhrasingContent[] {
    const { href, wiki, name, id = name } = attributes;
    const anchor = id ? [rawHtml(startTag("a", { id }, "id")), rawHtml("</a>")] : [];
    if (!href || within.includes("link")) return [...anchor, ...this.convert(children, within)];
    if (wiki && !within.includes("code")) return [{ type: "wikiLink", value: `[[${wiki}]]` }];
    if (!isServable("href", href)) {
      const label = textOf(children).trim() === href ? [] : [...this.convert(children, within), text(" ")];
      return [...anchor, ...label, this.#unconverted(href)];
    }
    const label = this.convert(children, [...within, "link"]);
    const link = (children: PhrasingContent[]): PhrasingContent[] => [{ type: "link", url: safeUrl(href), children }];
    return [...anchor, ...(label.length > 0 ? around(label, link) : link([text(href)]))];
  }

  #image({ attributes }: MarkupElement): PhrasingContent {
    const { src = "", alt = "", width, height } = attributes;
    if (src === "" || !isServable("src", src)) return this.#unconverted(`${alt} ${src}`.trim() || "<img>");
    const align = /^(left|right)$/.exec(attributes.align ?? "")?.[0] ?? "";
    const isPlain = !width && !height && !align && !/%%|::|^\s*!|\[|\n/.test(alt);
    if (isPlain) return { type: "image", url: safeUrl(src), alt };
    return rawHtml(startTag("img", { ...attributes, alt, align }, "src", "alt", "width", "height", "align"));
  }

  #unconverted(value: string): PhrasingContent {
    return { type: "inlineCode", value, data: { unconverted: this.asides.unconverted.push(value) - 1 } };
  }

  /** Joins neighbours of one kind, whose marks would run together, and collapses white space as a browser does. */
  #tidy(nodes: readonly PhrasingContent[], within: readonly string[]): PhrasingContent[] {
    const joined: PhrasingContent[] = [];
    const grown = new Set<{ children: PhrasingContent[] }>();
    for (const node of nodes) {
      const last = joined.at(-1);
      if (last?.type === "text" && node.type === "text") last.value += node.value;
      else if (last?.type === "inlineCode" && node.type === "inlineCode") {
        if (last.data && node.data) joined.push(text(" "), node);
        else Object.assign(last, { value: last.value + node.value, data: last.data ?? node.data });
      } else if (last?.type === node.type && isSpan(last) && isSpan(node)) {
        for (const child of node.children) last.children.push(child);
        grown.add(last);
      } else joined.push(node);
    }
    for (const span of grown) span.children = this.#tidy(span.children, within);
    joined.forEach((node, index) => {
      if (node.type === "inlineCode") node.value = node.value.replace(/[ \t\n]+/g, " ");
      if (node.type !== "text") return;
      const mayBreak = !this.oneLine && !within.includes("link");
      node.value = node.value.replace(/[ \t\n]+/g, (space) => (mayBreak && space.includes("\n") ? "\n" : " "));
      // A tag alone on a line would start a block of raw HTML.
      const before = joined[index - 1];
      if (before?.type === "html" && before.value !== BREAK) node.value = node.value.replace(/^\n/, " ");
    });
    return joined;
  }
}

/** Code that resembles the start of a section is written as HTML, in which its marks can be escaped. */
export function codeAsHtml(value: string): string | null {
  if (!/:::|\[!only/i.test(value)) return null;
  return `<code>${htmlText(value).replace(/[*_~[\]$\\]/g, entity)}</code>`;
}

function text(value: string): PhrasingContent {
  return { type: "text", value };
}

function isSpan(node: PhrasingContent): node is Extract<PhrasingContent, { type: Span }> {
  return node.type === "strong" || node.type === "emphasis" || node.type === "delete";
}

function isServable(attribute: "href" | "src", value: string): boolean {
  return readAddress({ attribute, value, wiki: false, line: 0 }, []) !== null;
}

function safeUrl(url: string): string {
  return url
    .trim()
    .replace(/[\s<>`|]|(?<=::):/g, encodeURIComponent)
    .replaceAll("[!", "[%21")
    .replace(/%(?=%)/g, "%25");
}

/** Wraps content, leaving the white space at its edges outside, where Markdown needs it. */
function around(
  content: PhrasingContent[],
  wrap: (content: PhrasingContent[]) => PhrasingContent[],
): PhrasingContent[] {
  const [before, after] = [trimEdge(content, 0), trimEdge(content, -1)];
  const space = (value: string): PhrasingContent[] => (value ? [text(value)] : []);
  return [...space(before), ...(content.length > 0 ? wrap(content) : []), ...space(after)];
}

/** Returns what it took off. `edge` is 0 for the start and -1 for the end. */
function trimEdge(content: PhrasingContent[], edge: number): string {
  const node = content.at(edge);
  if (node?.type !== "text") return "";
  const whole = node.value;
  node.value = edge === 0 ? whole.trimStart() : whole.trimEnd();
  if (node.value === "") content.splice(edge, 1);
  return edge === 0 ? whole.slice(0, whole.length - node.value.length) : whole.slice(node.value.length);
}

function dropBreak(content: PhrasingContent[], edge: number): boolean {
  const node = content.at(edge);
  return node?.type === "html" && node.value === BREAK && content.splice(edge, 1).length > 0;
}
