import { type MarkupNode, textOf } from "../markup-tree.js";

export const BLOCK_TAGS = new Set(
  `address article aside blockquote callout caption center dd details div dl dt fieldset figcaption figure footer form
  h1 h2 h3 h4 h5 h6 header hr include legend li main member nav ol p pre section summary table td th tr ul`.split(
    /\s+/,
  ),
);

/** Longer unconverted markup is easier to read as a block. */
export const MAX_INLINE_UNCONVERTED = 160;

export function isBlock(node: MarkupNode): boolean {
  if (typeof node === "string" || node.tag === "footnote") return false;
  if (node.tag !== "unconverted") return BLOCK_TAGS.has(node.tag) || node.children.some(isBlock);
  const text = textOf(node.children);
  return text.includes("\n") && text.length > MAX_INLINE_UNCONVERTED;
}
