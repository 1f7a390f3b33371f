import { type Node, textOf } from "../tree.js";

// No topic holds a control character by now, so these can stand in for what is taken out.
const [TAG, NODE, END] = ["\u0001", "\u0002", "\u0003"];
const HELD_TAG = new RegExp(`${TAG}(\\d+)${END}`, "g");
const HELD_NODE = new RegExp(`${NODE}(\\d+)${END}`);

/** For a character class: the marks that start a held piece. */
export const HELD = TAG + NODE;

/** TWiki's markup is a series of substitutions. What one has settled is held here, out of reach of the next. */
export class Held {
  readonly #html: string[] = [];
  readonly #nodes: Node[] = [];

  html(html: string): string {
    return `${TAG}${this.#html.push(html) - 1}${END}`;
  }

  node(node: Node): string {
    return `${NODE}${this.#nodes.push(node) - 1}${END}`;
  }

  withHtml(text: string): string {
    return text.replace(HELD_TAG, (_, index: string) => this.withHtml(this.#html[Number(index)] ?? ""));
  }

  hasNode(text: string): boolean {
    return HELD_NODE.test(text);
  }

  withNodes(text: string): Node[] {
    return text.split(HELD_NODE).map((piece, index) => (index % 2 === 0 ? piece : (this.#nodes[Number(piece)] ?? "")));
  }

  /** As near as can be to what the author wrote. */
  asText(text: string): string {
    return textOf(this.withNodes(this.withHtml(text)));
  }
}

/** Replaces each `<tag>…</tag>`. One that is never closed runs to the end. */
export function replaceElements(
  text: string,
  tags: string,
  replace: (inside: string, start: string, tag: string) => string,
): string {
  const opener = new RegExp(`<(${tags})(?:\\s[^<>]{0,500})?>`, "gi");
  let result = "";
  let done = 0;
  for (let match = opener.exec(text); match; match = opener.exec(text)) {
    const [start, tag = ""] = match;
    // The manual shows `<verbatim>` inside itself, which the engine allows.
    const marks = new RegExp(
      tag.toLowerCase() === "verbatim" ? "<(/?)verbatim(?:\\s[^<>]{0,500})?>" : `<(/)${tag}\\s*>`,
      "gi",
    );
    marks.lastIndex = opener.lastIndex;
    let end: RegExpExecArray | null = null;
    for (let depth = 1; depth > 0; ) {
      end = marks.exec(text);
      depth = end ? depth + (end[1] ? -1 : 1) : 0;
    }
    result += text.slice(done, match.index) + replace(text.slice(opener.lastIndex, end?.index), start, tag);
    done = opener.lastIndex = end ? marks.lastIndex : text.length;
  }
  return result + text.slice(done);
}
