// Makes the tokens of other tools' blocks.
import type { StateCore, Token } from "markdown-it";
import type { RenderOptions } from "../options.js";
import { alertLike } from "./kinds.js";
import type { Box } from "./meanings.js";

export type LineRange = [from: number, to: number];

export function blockToken(
  state: StateCore,
  type: string,
  tag: string,
  nesting: -1 | 0 | 1,
  className?: string,
): Token {
  const token = new state.Token(type, tag, nesting);
  token.block = true;
  if (className) token.attrSet("class", className);
  return token;
}

/** An element that holds a line of Markdown. */
export function textBlock(
  state: StateCore,
  name: string,
  tag: string,
  content: string,
  map: LineRange | null,
  className?: string,
): Token[] {
  const open = Object.assign(blockToken(state, `${name}_open`, tag, 1, className), { map });
  const inline = Object.assign(blockToken(state, "inline", "", 0), { content, children: [], map });
  return [open, inline, blockToken(state, `${name}_close`, tag, -1)];
}

/** Makes a token the start of a box, and gives the tokens of its title. */
export function openBox(
  state: StateCore,
  open: Token,
  { kind, title, fold }: Box,
  { strings }: RenderOptions,
): Token[] {
  const name = kind.toLowerCase();
  open.tag = fold ? "details" : "div";
  open.attrSet("class", `callout callout-${alertLike(name)}`);
  if (fold === "open") open.attrSet("open", "");
  if (title === "" && !fold) return [];
  const text = title || (strings[`callout_${name}`] ?? name.charAt(0).toUpperCase() + name.slice(1));
  const line = open.map?.[0] ?? 0;
  return textBlock(state, "callout_title", fold ? "summary" : "p", text, [line, line + 1], "callout-title");
}
