import type { AlignType, BlockContent, TableRow } from "mdast";
import { element, hasTag, isBlank, type MarkupElement, type MarkupNode } from "../markup-tree.js";
import { isBlock } from "./is-block.js";
import { htmlText, rawHtml, startTag } from "./nodes.js";
import { type Asides, phrasing } from "./phrasing.js";

type ConvertBlocks = (nodes: readonly MarkupNode[]) => BlockContent[];

/** A Markdown table where one will do. Joined cells, and cells that hold blocks, need HTML around their Markdown. */
export function table(node: MarkupElement, asides: Asides, convert: ConvertBlocks): BlockContent[] {
  const strays: MarkupNode[] = [];
  const rows = rowsOf(node.children, strays).filter((row) => row.length > 0);
  const caption = convert(strays);
  const cells = rows.flat();
  // A table of one cell is a frame around its content.
  if (cells.length <= 1) return [...caption, ...convert(cells[0]?.children ?? [])];
  const isPlain = cells.every((cell) => !isJoined(cell) && !inlineContent(cell).some(isBlock));
  return [...caption, ...(isPlain ? [plainTable(rows, asides)] : htmlTable(rows, convert))];
}

/** Adds to `strays` whatever is in no cell, such as a caption. */
function rowsOf(nodes: readonly MarkupNode[], strays: MarkupNode[]): MarkupElement[][] {
  return nodes.flatMap((node): MarkupElement[][] => {
    if (hasTag(node, "thead", "tbody", "tfoot")) return rowsOf(node.children, strays);
    if (!hasTag(node, "tr")) {
      strays.push(node);
      return [];
    }
    for (const child of node.children) if (!hasTag(child, "td", "th")) strays.push(child);
    return [node.children.filter((child) => hasTag(child, "td", "th"))];
  });
}

function isJoined({ attributes }: MarkupElement): boolean {
  return Number(attributes.colspan) > 1 || Number(attributes.rowspan) > 1;
}

function inlineContent({ children }: MarkupElement): MarkupNode[] {
  const content = children.filter((node) => !isBlank(node));
  const [only] = content;
  return content.length === 1 && hasTag(only, "p", "div")
    ? inlineContent(only)
    : children.map((node) => (hasTag(node, "hr") ? element("br") : node));
}

/** MoinMoin has no header cells, so its authors make the first row bold. */
function headerContent(cell: MarkupElement): MarkupNode[] | null {
  const content = inlineContent(cell).filter((node) => !isBlank(node));
  const [only] = content;
  if (content.length === 1 && hasTag(only, "strong", "b")) return only.children;
  return cell.tag === "th" || content.length === 0 ? inlineContent(cell) : null;
}

function plainTable(rows: readonly MarkupElement[][], asides: Asides): BlockContent {
  const row = (cells: readonly MarkupNode[][]): TableRow => ({
    type: "tableRow",
    children: cells.map((cell) => ({ type: "tableCell", children: phrasing(cell, asides, true) })),
  });
  const header = (rows[0] ?? []).map(headerContent);
  const hasHeader = header.every((cell) => cell !== null);
  const body = rows.slice(hasHeader ? 1 : 0);
  const contentOf = (cell: MarkupElement): MarkupNode[] =>
    cell.tag === "th" ? [element("strong", inlineContent(cell))] : inlineContent(cell);
  const align = header.map((_, column): AlignType => {
    const side = body[0]?.[column]?.attributes.align;
    const isShared = body.every((cells) => cells[column]?.attributes.align === side);
    return isShared && (side === "center" || side === "right") ? side : null;
  });
  const children = [row(hasHeader ? header : [[]]), ...body.map((cells) => row(cells.map(contentOf)))];
  return { type: "table", align, children };
}

function htmlTable(rows: readonly MarkupElement[][], convert: ConvertBlocks): BlockContent[] {
  const written: BlockContent[] = [];
  let open = "<table>";
  for (const row of rows) {
    open += "\n<tr>";
    for (const { tag, attributes, children } of row) {
      open += `\n${startTag(tag, attributes, "colspan", "rowspan", "align")}`;
      const content = convert(children);
      const text = plainText(content);
      if (text === null) written.push(rawHtml(open), ...content);
      open = `${text === null ? "" : open + htmlText(text)}</${tag}>`;
    }
    open += "\n</tr>";
  }
  return [...written, rawHtml(`${open}\n</table>`)];
}

function plainText([block, ...others]: readonly BlockContent[]): string | null {
  if (!block) return "";
  const [node, ...more] = block.type === "paragraph" && others.length === 0 ? block.children : [];
  return node?.type === "text" && more.length === 0 ? node.value.replaceAll("\n", " ") : null;
}
