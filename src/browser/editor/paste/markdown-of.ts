// A clipboard's HTML as Markdown. The libraries convert it; the steps between them remove what office programs add.

import { fromHtml } from "hast-util-from-html";
import { type Handle, toMdast } from "hast-util-to-mdast";
import type { Root } from "mdast";
import { gfmToMarkdown } from "mdast-util-gfm";
import { type Options, toMarkdown } from "mdast-util-to-markdown";
import { cleanHtml, type PlacePicture } from "./clean-html.js";
import { cleanMarkdown } from "./clean-markdown.js";
import { textOf } from "./elements.js";

/** `words` fit within a line. */
export type PastedDocument = { readonly markdown: string; readonly kind: "words" | "table" | "blocks" };

/** Without one of these, it is text that a program has only coloured, and its plain form is the better one. */
const MEANINGFUL =
  /<(p|h[1-6]|li|table|a|img|b|strong|i|em|s|del|code|blockquote|hr)[\s>]|docs-internal-guid|font-weight:\s*(bold|700)/i;

const OPTIONS: Options = {
  bullet: "-",
  rule: "*",
  // Not every tool reads a backslash as a line break.
  handlers: { break: () => "  \n" },
  // In Gatefold, these would hide the rest of the page, or start a formula.
  unsafe: [
    { character: "%", after: "%" },
    { character: "$", after: "\\$" },
  ],
  extensions: [gfmToMarkdown({ tablePipeAlign: false })],
};

/** Markdown has no raised or lowered text, and without it 10² would read 102. */
const asHtml: Handle = (state, element) => [
  { type: "html", value: `<${element.tagName}>` },
  ...state.all(element),
  { type: "html", value: `</${element.tagName}>` },
];

/** Undefined if the clipboard's plain text says as much. */
export function markdownOf(html: string, placePicture: PlacePicture): PastedDocument | undefined {
  if (!MEANINGFUL.test(html)) return undefined;
  const root = toMdast(cleanHtml(fromHtml(html), placePicture), {
    document: true,
    handlers: { sup: asHtml, sub: asHtml },
  }) as Root;
  cleanMarkdown(root);
  const [first, second] = root.children;
  if (!first) return undefined;
  const kind = second ? "blocks" : first.type === "paragraph" ? "words" : first.type === "table" ? "table" : "blocks";
  return { markdown: toMarkdown(root, OPTIONS).trimEnd(), kind };
}

export function hasText(html: string): boolean {
  return textOf(cleanHtml(fromHtml(html), () => undefined)).trim() !== "";
}
