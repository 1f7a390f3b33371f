// Shows bold as bold, and a link as its words. The marks appear while the cursor is at them.

import { Decoration } from "@codemirror/view";
import type { SyntaxNode } from "@lezer/common";
import { setup } from "../setup.js";
import { type Canvas, type Decorator, HIDDEN, liveDecorations, MARKUP } from "./decorator.js";
import { PictureWidget } from "./pictures.js";

const styled = (tagName: string, className = ""): Decoration => Decoration.mark({ tagName, class: className });
const LINK = styled("span", "md-link");
const SOURCE = styled("span", "md-source");
const STYLES: Readonly<Record<string, Decoration>> = {
  StrongEmphasis: styled("strong"),
  Emphasis: styled("em"),
  Strikethrough: styled("s"),
  InlineCode: styled("code"),
};
const PICTURE = /\.(png|jpe?g|gif|svg|webp|avif|bmp|ico)$/i;

export const decorateInline: Decorator = (node, canvas) => {
  const { name, from, to, firstChild, lastChild } = node;
  const style = STYLES[name];
  if (style && firstChild && lastChild) showBetween(node, firstChild.to, lastChild.from, style, canvas);
  else if (name === "Link") showLink(node, canvas);
  else if (name === "WikiLink") showWikiLink(node, canvas);
  else if (name === "Image") return showPicture(node, addressOf(node, canvas), canvas);
  else if (name === "URL" && node.parent?.name !== "Link") canvas.add(LINK, from, to);
  else if (name === "Escape") canvas.add(canvas.isEdited(from, to) ? MARKUP : HIDDEN, from, from + 1);
  else if (/^(HTML|Comment|LinkReference)/.test(name)) canvas.add(SOURCE, from, to);
  return true;
};

export const liveInline = liveDecorations(decorateInline);

/** What stands before `start` and after `end` is the node's markup. */
function showBetween({ from, to }: SyntaxNode, start: number, end: number, style: Decoration, canvas: Canvas): void {
  const marks = canvas.isEdited(from, to) || start >= end ? MARKUP : HIDDEN;
  canvas.add(marks, from, start);
  canvas.add(style, start, end);
  canvas.add(marks, end, to);
}

function showLink(node: SyntaxNode, canvas: Canvas): void {
  const [opening, closing] = node.getChildren("LinkMark");
  // Brackets alone are text.
  if (opening && closing && closing.to < node.to) showBetween(node, opening.to, closing.from, LINK, canvas);
}

function showWikiLink(node: SyntaxNode, canvas: Canvas): void {
  const text = canvas.state.sliceDoc(node.from, node.to);
  const target = /\[\[\s*([^|\]]*?)\s*\\?[|\]]/.exec(text)?.[1] ?? "";
  const isEmbed = text.startsWith("!");
  const [bar, start, end] = [text.indexOf("|"), node.from + 2, node.to - 2];
  if (PICTURE.test(target) && (isEmbed || setup.links === "github")) showPicture(node, "", canvas);
  else if (isEmbed) canvas.add(LINK, node.from, node.to);
  else if (bar < 0) showBetween(node, start, end, LINK, canvas);
  else if (setup.links === "github") showBetween(node, start, node.from + bar, LINK, canvas);
  else showBetween(node, node.from + bar + 1, end, LINK, canvas);
}

function addressOf(image: SyntaxNode, { state }: Canvas): string {
  const url = image.getChildren("URL").at(-1);
  return url ? state.sliceDoc(url.from, url.to).replace(/^<|>$/g, "") : "";
}

function showPicture({ from, to }: SyntaxNode, address: string, canvas: Canvas): false {
  const widget = new PictureWidget(canvas.state.sliceDoc(from, to), address);
  if (canvas.isEdited(from + 1, to - 1)) {
    canvas.add(MARKUP, from, to);
    canvas.add(Decoration.widget({ widget, side: 1 }), to);
  } else canvas.add(Decoration.replace({ widget }), from, to);
  return false;
}
