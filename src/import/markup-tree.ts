// Every parser makes this tree, and one writer turns it into Markdown. Its tags are HTML's, because TWiki's markup is
// half HTML, and these: `unconverted`, `comment`, `include`, `footnote`, `callout` and `member`.

export type Attributes = Record<string, string>;
export type MarkupElement = { readonly tag: string; readonly attributes: Attributes; readonly children: MarkupNode[] };
export type MarkupNode = MarkupElement | string;

/** Deeper markup is kept as source: the build refuses lists that are nested 50 deep, and each takes two. */
export const MAX_DEPTH = 80;

export class TooDeep extends Error {
  constructor() {
    super(`its markup is nested more than ${MAX_DEPTH} deep`);
  }
}

export function element(tag: string, children: MarkupNode[] = [], attributes: Attributes = {}): MarkupElement {
  return { tag, attributes, children };
}

/** Markup that could not be converted, and is shown as it was written. */
export function unconverted(text: string): MarkupElement {
  return element("unconverted", [text]);
}

export function codeBlock(text: string, language = ""): MarkupElement {
  return element("pre", [text], { language });
}

export function hasTag(
  node: MarkupNode | undefined,
  ...tags: string[]
): node is MarkupElement & { readonly tag: string } {
  return typeof node === "object" && tags.includes(node.tag);
}

export function isBlank(node: MarkupNode): boolean {
  return typeof node === "string" && node.trim() === "";
}

export function textOf(nodes: readonly MarkupNode[]): string {
  const textIn = ({ tag, children }: MarkupElement): string =>
    tag === "br" ? "\n" : tag === "comment" ? "" : textOf(children);
  return nodes.map((node) => (typeof node === "string" ? node : textIn(node))).join("");
}

export function* descendants(nodes: readonly MarkupNode[]): Generator<MarkupElement> {
  for (const node of nodes) {
    if (typeof node === "string") continue;
    yield node;
    yield* descendants(node.children);
  }
}

export function checkDepth(nodes: readonly MarkupNode[], depth = 0): void {
  if (depth > MAX_DEPTH) throw new TooDeep();
  for (const node of nodes) if (typeof node !== "string") checkDepth(node.children, depth + 1);
}

/** A table of plain rows, the first of them its header. */
export function tableOf(rows: readonly (readonly MarkupNode[][])[]): MarkupElement {
  const cells = (row: readonly MarkupNode[][], index: number): MarkupNode[] =>
    row.map((cell) => element(index === 0 ? "th" : "td", cell));
  return element(
    "table",
    rows.map((row, index) => element("tr", cells(row, index))),
  );
}
