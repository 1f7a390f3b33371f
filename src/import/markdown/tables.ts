import type { AlignType, BlockContent, TableRow } from "mdast";
import { type Element, element, hasTag, isBlank, type Node } from "../tree.js";
import { type Blocks, isBlock } from "./blocks.js";
import { html, htmlText, startTag } from "./nodes.js";
import { phrasing } from "./phrasing.js";

/** A Markdown table where one will do. Joined cells, and cells that hold blocks, need HTML around their Markdown. */
export function table(node: Element, blocks: Blocks): BlockContent[] {
  const strays: Node[] = [];
  const rows = rowsOf(node.children, strays).filter((row) => row.length > 0);
  const caption = blocks.convert(strays);
  const cells = rows.flat();
  // A table of one cell is a frame around its content.
  if (cells.length <= 1) return [...caption, ...blocks.convert(cells[0]?.children ?? [])];
  const isPlain = cells.every((cell) => !isJoined(cell) && !inlineContent(cell).some(isBlock));
  return [...caption, ...(isPlain ? [plainTable(rows, blocks)] : htmlTable(rows, blocks))];
}

function rowsOf(nodes: readonly Node[], strays: Node[]): Element[][] {
  return nodes.flatMap((node): Element[][] => {
    if (hasTag(node, "thead", "tbody", "tfoot")) return rowsOf(node.children, strays);
    if (!hasTag(node, "tr")) {
      strays.push(node);
      return [];
    }
    for (const child of node.children) if (!hasTag(child, "td", "th")) strays.push(child);
    return [node.children.filter((child) => hasTag(child, "td", "th"))];
  });
}

function isJoined({ attributes }: Element): boolean {
  return Number(attributes.colspan) > 1 || Number(attributes.rowspan) > 1;
}

function inlineContent({ children }: Element): Node[] {
  const content = children.filter((node) => !isBlank(node));
  const [only] = content;
  return content.length === 1 && hasTag(only, "p", "div")
    ? inlineContent(only)
    : children.map((node) => (hasTag(node, "hr") ? element("br") : node));
}

/** MoinMoin has no header cells, so its authors make the first row bold. */
function headerContent(cell: Element): Node[] | null {
  const content = inlineContent(cell).filter((node) => !isBlank(node));
  const [only] = content;
  if (content.length === 1 && hasTag(only, "strong", "b")) return only.children;
  return cell.tag === "th" || content.length === 0 ? inlineContent(cell) : null;
}

function plainTable(rows: readonly Element[][], { options }: Blocks): BlockContent {
  const row = (cells: readonly Node[][]): TableRow => ({
    type: "tableRow",
    children: cells.map((cell) => ({ type: "tableCell", children: phrasing(cell, options, true) })),
  });
  const header = (rows[0] ?? []).map(headerContent);
  const hasHeader = header.every((cell) => cell !== null);
  const body = rows.slice(hasHeader ? 1 : 0);
  const contentOf = (cell: Element): Node[] =>
    cell.tag === "th" ? [element("strong", inlineContent(cell))] : inlineContent(cell);
  const align = header.map((_, column): AlignType => {
    const side = body[0]?.[column]?.attributes.align;
    const isShared = body.every((cells) => cells[column]?.attributes.align === side);
    return isShared && (side === "center" || side === "right") ? side : null;
  });
  const children = [row(hasHeader ? header : [[]]), ...body.map((cells) => row(cells.map(contentOf)))];
  return { type: "table", align, children };
}

function htmlTable(rows: readonly Element[][], blocks: Blocks): BlockContent[] {
  const written: BlockContent[] = [];
  let open = "<table>";
  for (const row of rows) {
    open += "\n<tr>";
    for (const { tag, attributes, children } of row) {
      open += `\n${startTag(tag, attributes, "colspan", "rowspan", "align")}`;
      const content = blocks.convert(children);
      const text = plainText(content);
      if (text === null) written.push(html(open), ...content);
      open = `${text === null ? "" : open + htmlText(text)}</${tag}>`;
    }
    open += "\n</tr>";
  }
  return [...written, html(`${open}\n</table>`)];
}

function plainText([block, ...others]: readonly BlockContent[]): string | null {
  if (!block) return "";
  const [node, ...more] = block.type === "paragraph" && others.length === 0 ? block.children : [];
  return node?.type === "text" && more.length === 0 ? node.value.replaceAll("\n", " ") : null;
}
