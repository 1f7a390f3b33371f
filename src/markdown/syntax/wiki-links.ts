import type { StateInline, Token } from "markdown-it";
import { mediaTagOf, PICTURE } from "../../base/embed-kinds.js";
import type { LinkStyle } from "../../base/url.js";
import type { Syntax } from "../syntax.js";
import { obsidianPlaceholder } from "./bases.js";

const WIKI_LINK = /!?\[\[([^[\]\n]{1,1000})\]\](?!\()/y;
const OBSIDIAN_VIEW = /\.(base|canvas)$/i;
const SIZE = /^(\d{1,5})(?:x(\d{1,5}))?$/;

/** `[[…]]` and `![[…]]` become link, image and include tokens, marked with `meta.wiki`. */
export const wikiLinks: Syntax = {
  install: (markdown, { style }) =>
    markdown.inline.ruler.before("link", "wiki_link", (state, silent) => readWikiLink(state, silent, style)),
  tokens: { placeholder: ({ content }, { options }) => obsidianPlaceholder(content, options) },
};

function readWikiLink(state: StateInline, silent: boolean, style: LinkStyle): boolean {
  WIKI_LINK.lastIndex = state.pos;
  const [whole, inside = ""] = WIKI_LINK.exec(state.src) ?? [];
  if (whole === undefined || state.pos + whole.length > state.posMax || inside.trim() === "") return false;
  // Only the scan for a link's closing bracket is silent. There, as in `[[1]][ref]`, brackets are text.
  if (silent) return false;
  // In a table the bar is written `\|`.
  const [first = "", ...rest] = inside.split(/\\?\|/).map((part) => part.trim());
  if (whole.startsWith("!") || (style === "github" && PICTURE.test(first))) pushEmbed(state, first, rest);
  else if (style === "github" && rest.length > 0) pushLink(state, rest.join("|"), first);
  else pushLink(state, first, rest.join("|") || (style === "obsidian" ? asObsidianShows(first) : first));
  state.pos += whole.length;
  return true;
}

function asObsidianShows(target: string): string {
  return target.split("#").filter(Boolean).join(" > ");
}

function pushLink(state: StateInline, target: string, text: string): void {
  const link = state.push("link_open", "a", 1);
  link.attrs = [["href", target]];
  link.meta = { wiki: true };
  state.push("text", "", 0).content = text;
  state.push("link_close", "a", -1);
}

function pushEmbed(state: StateInline, target: string, options: readonly string[]): void {
  const [file = ""] = target.split("#");
  const tag = PICTURE.test(file) ? "img" : mediaTagOf(file);
  const token = state.push(tag ? "image" : OBSIDIAN_VIEW.test(file) ? "placeholder" : "include", tag ?? "", 0);
  token.attrs = [["src", target]];
  token.meta = { wiki: true };
  const words = tag ? options.filter((option) => !applyOption(token, option)) : options;
  token.content = words.join("|").replace(/^alt=/, "") || (tag ? file : asObsidianShows(target));
}

/** Applies `100`, `100x145` or GitHub's `width=100px` to a picture. False if the text is none of these. */
export function applyOption(picture: Token, option: string): boolean {
  const [, side, amount] = /^(width|height)=(\d+%?)(?:px)?$/.exec(option) ?? [];
  const [, width, height] = SIZE.exec(option) ?? [];
  if (side && amount) picture.attrSet(side, amount);
  if (width) picture.attrSet("width", width);
  if (height) picture.attrSet("height", height);
  return Boolean(side ?? width);
}
