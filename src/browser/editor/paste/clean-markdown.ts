// Tidies converted Markdown, so that it reads as if it had been typed.

import type { Nodes, Parents, PhrasingContent, RootContent } from "mdast";

const STYLES = ["strong", "emphasis", "delete"];
const LINE_BREAK: PhrasingContent = { type: "html", value: "<br>" };

export function cleanMarkdown(node: Nodes): void {
  if (!("children" in node)) return;
  const parent = node as Parents & { children: RootContent[] };
  if (node.type === "tableCell")
    parent.children = linesOf(node.children).flatMap((line, index) => (index ? [LINE_BREAK, ...line] : line));
  parent.children = joined(parent.children);
  for (const child of parent.children) cleanMarkdown(child);
  parent.children = parent.children.flatMap(withSpacesOutside).filter((child) => !isEmpty(child));
  if (node.type === "paragraph" || node.type === "heading" || node.type === "tableCell") trim(node.children);
  // Word and Google Docs put a paragraph in every item.
  if (node.type === "list" || node.type === "listItem") node.spread = false;
}

/** A cell holds one line, so its paragraphs and items are parted by `<br>`. */
function linesOf(nodes: readonly RootContent[]): PhrasingContent[][] {
  const lines: PhrasingContent[][] = [[]];
  for (const node of nodes) {
    if (node.type === "break") lines.push([]);
    else if (node.type === "list") lines.push(...node.children.flatMap((item) => bulleted(linesOf(item.children))), []);
    else if (node.type === "code")
      lines.push(...node.value.split("\n").map((value): PhrasingContent[] => [{ type: "inlineCode", value }]), []);
    else if (node.type === "paragraph" || node.type === "heading" || node.type === "blockquote")
      lines.push(...linesOf(node.children), []);
    else if (node.type !== "thematicBreak") lines.at(-1)?.push(node as PhrasingContent);
  }
  return lines.filter((line) => !line.every(isSpace));
}

function bulleted([first = [], ...rest]: PhrasingContent[][]): PhrasingContent[][] {
  return [[{ type: "text", value: "• " }, ...first], ...rest];
}

/** A word processor may cut one bold phrase into many runs, with plain spaces between them. */
function joined(nodes: readonly RootContent[]): RootContent[] {
  const result: RootContent[] = [];
  for (const node of nodes) {
    const gap = result.at(-1)?.type === "text" && isSpace(result.at(-1)) ? 1 : 0;
    const last = result.at(-1 - gap);
    const isSame = last?.type === node.type && STYLES.includes(node.type);
    if (isSame && "children" in last && "children" in node)
      (last.children as RootContent[]).push(...result.splice(result.length - gap), ...node.children);
    else result.push(node);
  }
  return result;
}

/** `**bold **` is not bold. */
function withSpacesOutside(node: RootContent): RootContent[] {
  if (!STYLES.includes(node.type) || !("children" in node)) return [node];
  const [before, after] = trim(node.children as PhrasingContent[]);
  return [{ type: "text", value: before }, node, { type: "text", value: after }];
}

/** Removes spaces and line breaks at both ends, and gives a space for each end that had any. */
function trim(nodes: PhrasingContent[]): [before: string, after: string] {
  const trimEnd = (index: 0 | -1, spaces: RegExp): string => {
    const { length } = nodes;
    while (nodes.length > 0 && isSpace(nodes.at(index))) nodes.splice(index, 1);
    const node = nodes.at(index);
    const hasSpaces = node?.type === "text" && spaces.test(node.value);
    if (hasSpaces) node.value = node.value.replace(spaces, "");
    return hasSpaces || nodes.length < length ? " " : "";
  };
  return [trimEnd(0, /^\s+/), trimEnd(-1, /\s+$/)];
}

function isSpace(node: RootContent | undefined): boolean {
  return node?.type === "break" || (node?.type === "text" && node.value.trim() === "");
}

function isEmpty(node: RootContent): boolean {
  if (node.type === "text") return node.value === "";
  return (
    ["paragraph", "heading", "link", ...STYLES].includes(node.type) && "children" in node && node.children.length === 0
  );
}
