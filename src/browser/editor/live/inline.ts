// Shows bold as bold, and a link as its words. The marks appear while the cursor is at them.

import { type EditorState, type Extension, Prec } from "@codemirror/state";
import { type Command, Decoration, keymap } from "@codemirror/view";
import type { SyntaxNode } from "@lezer/common";
import { PICTURE } from "../../../base/embed-kinds.js";
import { nodesAt } from "../markdown.js";
import { setup } from "../setup.js";
import { type Canvas, type Decorator, HIDDEN, liveDecorations, MARKUP } from "./decorator.js";
import { embedWidget } from "./pictures.js";

const styled = (tagName: string, className = ""): Decoration => Decoration.mark({ tagName, class: className });
const LINK = styled("span", "md-link");
const SOURCE = styled("span", "md-source");
const STYLES: Readonly<Record<string, Decoration>> = {
  StrongEmphasis: styled("strong"),
  Emphasis: styled("em"),
  Strikethrough: styled("s"),
  InlineCode: styled("code"),
};

export const decorateInline: Decorator = (node, canvas) => {
  const { name, from, to, firstChild, lastChild } = node;
  const style = STYLES[name];
  if (style && firstChild && lastChild) showBetween(node, firstChild.to, lastChild.from, style, canvas);
  else if (isEmbed(node, canvas.state)) return showEmbed(node, canvas);
  else if (name === "Link") showLink(node, canvas);
  else if (name === "WikiLink") showWikiLink(node, canvas);
  else if (name === "URL" && node.parent?.name !== "Link") canvas.add(LINK, from, to);
  else if (name === "Escape") canvas.add(canvas.isEdited(from, to) ? MARKUP : HIDDEN, from, from + 1);
  else if (/^(HTML|Comment|LinkReference)/.test(name)) canvas.add(SOURCE, from, to);
  return true;
};

export const liveInline: Extension = [
  liveDecorations(decorateInline),
  Prec.high(
    keymap.of(
      ["", "Shift-", "Mod-", "Alt-"].flatMap((held) => [
        { key: `${held}Backspace`, run: deleteEmbed(-1) },
        { key: `${held}Delete`, run: deleteEmbed(1) },
      ]),
    ),
  ),
];

/** Whether a node is drawn as one thing: a picture, or the label of a film or the like. */
function isEmbed(node: SyntaxNode, state: EditorState): boolean {
  // Brackets alone are text.
  if (node.name === "Image") return node.getChildren("LinkMark")[1]?.to !== node.to;
  if (node.name !== "WikiLink") return false;
  const text = state.sliceDoc(node.from, node.to);
  const target = /\[\[\s*([^|\]]*?)\s*\\?[|\]]/.exec(text)?.[1] ?? "";
  return PICTURE.test(target) && (text.startsWith("!") || setup.links === "github");
}

/** A picture beside the cursor goes whole. Without its last bracket it would turn into its Markdown. */
function deleteEmbed(side: -1 | 1): Command {
  return ({ state, dispatch }) => {
    const { empty, head } = state.selection.main;
    const isBeside = (node: SyntaxNode): boolean => (side < 0 ? node.to : node.from) === head && isEmbed(node, state);
    const embed = empty && nodesAt(state, head, side).find(isBeside);
    if (!embed) return false;
    dispatch(state.update({ changes: { from: embed.from, to: embed.to }, scrollIntoView: true, userEvent: "delete" }));
    return true;
  };
}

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
  const [bar, start, end] = [text.indexOf("|"), node.from + 2, node.to - 2];
  if (text.startsWith("!")) canvas.add(LINK, node.from, node.to);
  else if (bar < 0) showBetween(node, start, end, LINK, canvas);
  else if (setup.links === "github") showBetween(node, start, node.from + bar, LINK, canvas);
  else showBetween(node, node.from + bar + 1, end, LINK, canvas);
}

function addressOf(image: SyntaxNode, { state }: Canvas): string {
  const url = image.getChildren("URL").at(-1);
  return url ? state.sliceDoc(url.from, url.to).replace(/^<|>$/g, "") : "";
}

function showEmbed(node: SyntaxNode, canvas: Canvas): false {
  const { from, to } = node;
  const widget = embedWidget(canvas.state.sliceDoc(from, to), addressOf(node, canvas));
  if (canvas.isEdited(from + 1, to - 1)) {
    canvas.add(MARKUP, from, to);
    canvas.add(Decoration.widget({ widget, side: 1 }), to);
  } else canvas.add(Decoration.replace({ widget }), from, to);
  return false;
}
