import type { BlockContent, Heading, ListItem } from "mdast";
import { required } from "../../base/invariant.js";
import { element, hasTag, isBlank, type MarkupElement, type MarkupNode, textOf } from "../markup-tree.js";
import { BLOCK_TAGS, isBlock, MAX_INLINE_UNCONVERTED } from "./is-block.js";
import { htmlText, rawHtml } from "./nodes.js";
import { type Asides, phrasing } from "./phrasing.js";
import { table } from "./tables.js";

export type BlockOptions = Asides & {
  /** Whether the dialect would read a rule in this code, fence or no fence. */
  holdsRule(code: string): boolean;
};

/** Turns the markup tree's blocks into mdast. */
export class BlockConverter {
  constructor(private readonly options: BlockOptions) {}

  /** Comments come out at the top level only, where they cannot disturb a list or a table. */
  convert(nodes: readonly MarkupNode[], isTop = false): BlockContent[] {
    const blocks: BlockContent[] = [];
    let run: MarkupNode[] = [];
    const add = (more: readonly BlockContent[]): void => {
      for (const block of more) {
        const last = blocks.at(-1);
        // Two bullet lists in a row would need two kinds of bullet, and look like one anyway.
        if (last?.type !== "list" || block.type !== "list" || last.ordered || block.ordered) blocks.push(block);
        else for (const item of block.children) last.children.push(item);
      }
      if (isTop) for (const text of this.options.comments.splice(0)) if (text.trim()) blocks.push(comment(text));
    };
    const endRun = (): void => {
      add(this.#paragraph(run));
      run = [];
    };
    for (const node of nodes) {
      if (typeof node === "string" || !isBlock(node)) run.push(node);
      else {
        endRun();
        add(this.#block(node, isTop));
      }
    }
    endRun();
    return blocks;
  }

  #paragraph(run: readonly MarkupNode[]): BlockContent[] {
    const pieces = run.filter((node) => hasTag(node, "unconverted"));
    const isAllUnconverted = run.every((node) => hasTag(node, "unconverted") || isBlank(node));
    if (isAllUnconverted && textOf(pieces).length > MAX_INLINE_UNCONVERTED)
      return pieces.flatMap((each) => this.#block(each, false));
    const children = phrasing(run, this.options);
    return children.length > 0 ? [{ type: "paragraph", children }] : [];
  }

  #block(node: MarkupElement, isTop: boolean): BlockContent[] {
    const { tag, attributes, children } = node;
    if (/^h[1-6]$/.test(tag)) {
      const content = phrasing(children, this.options, true);
      const depth = Number(tag.slice(1)) as Heading["depth"];
      return content.length > 0 ? [{ type: "heading", depth, children: content }] : [];
    }
    switch (tag) {
      case "hr":
        return [{ type: "thematicBreak" }];
      case "ul":
      case "ol":
        return this.#list(node);
      case "dl":
        return this.#list(element("ul", definitions(children)));
      case "table":
        return table(node, this.options, (nodes) => this.convert(nodes));
      case "pre":
        return this.#code(node);
      case "unconverted":
        return this.#code(element("pre", children, { unconverted: "yes" }));
      case "include":
        return [{ type: "paragraph", children: phrasing([node], this.options) }];
      case "member":
        return [
          { type: "member", name: required(attributes.name, "a member's name"), children: this.convert(children) },
        ];
      case "callout":
        return [{ type: "blockquote", children: [rawHtml(`[!${attributes.kind}]`), ...this.convert(children)] }];
      case "blockquote":
        return this.#quote(children);
      case "details":
        return [rawHtml("<details>"), ...this.convert(children), rawHtml("</details>")];
      case "summary":
        return [rawHtml(`<summary>${htmlText(textOf(children).replace(/\s+/g, " "))}</summary>`)];
      default:
        return this.convert(BLOCK_TAGS.has(tag) ? children : pushedDown(node), isTop);
    }
  }

  /** Indented code or a table is no quote: authors indent those only to move them off the margin. */
  #quote(nodes: readonly MarkupNode[]): BlockContent[] {
    const children = this.convert(nodes);
    const isQuote = nodes.some((node) => !isBlank(node) && !hasTag(node, "pre", "table", "comment"));
    return isQuote && children.length > 0 ? [{ type: "blockquote", children }] : children;
  }

  #list({ tag, attributes, children }: MarkupElement): BlockContent[] {
    const items: MarkupNode[][] = [];
    for (const child of children) {
      if (hasTag(child, "li")) items.push([...child.children]);
      else if (items.length > 0) items.at(-1)?.push(child);
      else if (!isBlank(child)) items.push([child]);
    }
    const converted = items.map((item): ListItem => {
      const children = this.convert(item);
      return { type: "listItem", spread: !children.slice(1).every(followsTightly), children };
    });
    const shown = tag === "ol" ? converted : converted.filter(({ children }) => children.length > 0);
    const start = /^\d{1,8}$/.test(attributes.start ?? "") ? Number(attributes.start) : 1;
    return shown.length > 0 ? [{ type: "list", ordered: tag === "ol", start, spread: false, children: shown }] : [];
  }

  #code({ attributes, children }: MarkupElement): BlockContent[] {
    const lines = textOf(children).split("\n");
    const value = lines.slice(lines.findIndex(isText), lines.findLastIndex(isText) + 1).join("\n");
    if (value === "") return [];
    const data = attributes.unconverted ? { unconverted: this.options.unconverted.push(value) - 1 } : {};
    if (this.options.holdsRule(value)) return [{ ...rawHtml(`<pre><code>${htmlText(value)}</code></pre>`), data }];
    const language = attributes.language ?? "";
    // These two would be drawn, not shown.
    const lang = /^(?!math$|mermaid$)[\w+#-]+$/i.test(language) ? language : null;
    return [{ type: "code", lang, value, data }];
  }
}

function isText(line: string): boolean {
  return line.trim() !== "";
}

function followsTightly(block: BlockContent, index: number): boolean {
  return index === 0 && block.type === "list" && block.start === 1 && block.children[0]?.children.length !== 0;
}

/** `<b><p>…</p></b>` as `<p><b>…</b></p>`, since no Markdown span can hold a block. */
function pushedDown({ tag, attributes, children }: MarkupElement): MarkupNode[] {
  const wrap = (node: MarkupNode): MarkupNode => {
    if (typeof node === "string" || !isBlock(node)) return isBlank(node) ? node : element(tag, [node], attributes);
    return hasTag(node, "p", "div") ? element(node.tag, [element(tag, node.children, attributes)]) : node;
  };
  return children.map(wrap);
}

/** Markdown has no definition list, so each term starts an item, in bold. */
function definitions(nodes: readonly MarkupNode[]): MarkupElement[] {
  const items: MarkupElement[] = [];
  let afterTerm = false;
  for (const node of nodes.filter((node) => !isBlank(node))) {
    const content = hasTag(node, "dt", "dd") ? node.children : [node];
    const item = items.at(-1);
    const [first, ...rest] = content;
    if (hasTag(node, "dt")) items.push(element("li", [element("strong", content)]));
    else if (!item) items.push(element("li", [...content]));
    else if (!afterTerm) item.children.push(element("div", content));
    else if (first) item.children.push(": ", ...(hasTag(first, "p") ? first.children : [first]), ...rest);
    afterTerm = hasTag(node, "dt") || (afterTerm && !first);
  }
  return items;
}

/** Breaks up whatever would end the comment, or look like the start of a section. */
function comment(text: string): BlockContent {
  const safe = text.replace(/--(!?)>/g, "--$1&gt;").replace(/(?<=:):|!(?<=\[\s{0,9}!)/g, " $&");
  return rawHtml(safe.trim().includes("\n") ? `<!--\n${safe.trim()}\n-->` : `<!-- ${safe.trim()} -->`);
}
