// Every parser makes this tree, and one writer turns it into Markdown. Its tags are HTML's, because TWiki's markup is
// half HTML, and these: `source` (what could not be converted), `comment`, `include`, `footnote`, `callout`, `member`.

export type Attributes = Record<string, string>;
export type Element = { readonly tag: string; readonly attributes: Attributes; readonly children: Node[] };
export type Node = Element | string;

/** Deeper markup is kept as source: the build refuses lists that are nested 50 deep, and each takes two. */
export const MAX_DEPTH = 80;

export class TooDeep extends Error {
  constructor() {
    super(`its markup is nested more than ${MAX_DEPTH} deep`);
  }
}

export function element(tag: string, children: Node[] = [], attributes: Attributes = {}): Element {
  return { tag, attributes, children };
}

export function source(text: string): Element {
  return element("source", [text]);
}

export function codeBlock(text: string, language = ""): Element {
  return element("pre", [text], { language });
}

export function hasTag(node: Node | undefined, ...tags: string[]): node is Element & { readonly tag: string } {
  return typeof node === "object" && tags.includes(node.tag);
}

export function isBlank(node: Node): boolean {
  return typeof node === "string" && node.trim() === "";
}

export function textOf(nodes: readonly Node[]): string {
  const textIn = ({ tag, children }: Element): string =>
    tag === "br" ? "\n" : tag === "comment" ? "" : textOf(children);
  return nodes.map((node) => (typeof node === "string" ? node : textIn(node))).join("");
}

export function* descendants(nodes: readonly Node[]): Generator<Element> {
  for (const node of nodes) {
    if (typeof node === "string") continue;
    yield node;
    yield* descendants(node.children);
  }
}

export function checkDepth(nodes: readonly Node[], depth = 0): void {
  if (depth > MAX_DEPTH) throw new TooDeep();
  for (const node of nodes) if (typeof node !== "string") checkDepth(node.children, depth + 1);
}

/** A table of plain rows, the first of them its header. */
export function tableOf(rows: readonly (readonly Node[][])[]): Element {
  const cells = (row: readonly Node[][], index: number): Node[] =>
    row.map((cell) => element(index === 0 ? "th" : "td", cell));
  return element(
    "table",
    rows.map((row, index) => element("tr", cells(row, index))),
  );
}
