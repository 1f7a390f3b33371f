import { type MarkupNode, textOf } from "../markup-tree.js";

// No topic holds a control character by now, so these can stand in for what is taken out.
const [TAG, NODE, END] = ["\u0001", "\u0002", "\u0003"];
const STASHED_TAG = new RegExp(`${TAG}(\\d+)${END}`, "g");
const STASHED_NODE = new RegExp(`${NODE}(\\d+)${END}`);

/** For a character class: the marks that start a placeholder. */
export const STASH_MARKS = TAG + NODE;

/** TWiki's markup is a series of substitutions. Each result is kept here, behind a placeholder, safe from the next. */
export class Stash {
  readonly #html: string[] = [];
  readonly #nodes: MarkupNode[] = [];

  html(html: string): string {
    return `${TAG}${this.#html.push(html) - 1}${END}`;
  }

  node(node: MarkupNode): string {
    return `${NODE}${this.#nodes.push(node) - 1}${END}`;
  }

  restoreHtml(text: string): string {
    return text.replace(STASHED_TAG, (_, index: string) => this.restoreHtml(this.#html[Number(index)] ?? ""));
  }

  hasNode(text: string): boolean {
    return STASHED_NODE.test(text);
  }

  restoreNodes(text: string): MarkupNode[] {
    return text
      .split(STASHED_NODE)
      .map((piece, index) => (index % 2 === 0 ? piece : (this.#nodes[Number(piece)] ?? "")));
  }

  /** As near as can be to what the author wrote. */
  asText(text: string): string {
    return textOf(this.restoreNodes(this.restoreHtml(text)));
  }
}
