import type { StateCore, StateInline, Token } from "markdown-it";
import { argumentsOf } from "../blocks/arguments.js";
import { PLAIN_BOXES } from "../blocks/kinds.js";
import { markOf } from "../blocks/mark-rules.js";
import { ATTRIBUTE_LIST, formsOf } from "../blocks/marks.js";
import { blockToken, openBox } from "../blocks/tokens.js";
import type { RenderOptions } from "../options.js";
import type { Syntax } from "../syntax.js";

/** What a heading's attributes leave in the `meta` of its first token. `typed` is its text with their marks. */
export type HeadingAttributes = { readonly id?: string; readonly typed?: string; readonly isUnlisted?: boolean };

type Attributes = {
  readonly id?: string;
  readonly words: readonly string[];
  readonly named: ReadonlyMap<string, string>;
};

/** No other attribute is kept. Classes belong to the other tool's theme. */
const HARMLESS = ["title", "lang", "dir", "align", "width", "height"];
const AT_END = new RegExp(`(?<![\\\\{$])${ATTRIBUTE_LIST}$`, "u");
const AT_START = new RegExp(ATTRIBUTE_LIST, "uy");
/** The spellings that get past MDX or a translation service, and GitBook's. */
const OTHER_ID = /(?:[\\%]\{#([^\s{}\\]+)\\?\}%?|\{\/\* ?#([^\s{}*]+) ?\*\/\}|<a href="#[^"]*" id="([^"]+)"><\/a>)$/;
/** The tools take any signs in an id, as in `{#$ref}`. */
const ANY_ID = / \{#([^\s{}]+)\}$/;
/** just-the-docs has the kinds `new` and `highlight`, and other themes put a word before the kind. */
const BOX_CLASS = /^\.(?:notice--|prompt-|alert-|callout-|block-)?([a-z]+)(-title)?$/;

/** `## Tea {#brew}` in every wiki. Where the tool reads them, also `{: .class key=value }` beside a block, link or picture. */
export const attributes: Syntax = {
  install(markdown, options) {
    const isEverywhere = formsOf(options.generator).includes("attributes");
    markdown.core.ruler.before("inline", "attributes", (state) => {
      if (isEverywhere) readBlockAttributes(state, options);
      state.tokens.forEach((token, index) => {
        const inline = state.tokens[index + 1];
        if (token.type === "heading_open" && inline) readHeading(token, inline, options);
      });
    });
    if (isEverywhere) markdown.inline.ruler.push("attributes", readInlineAttributes);
  },
};

function attributesOf(list: string): Attributes {
  const { named, bare } = argumentsOf(list.replace(/^\{:?|\}$/g, ""));
  const words = [
    ...bare.flatMap((word) => (word.startsWith(".") ? word.split(/(?=\.)/) : word)),
    ...(named.get("class")?.split(" ") ?? []).map((name) => `.${name}`),
  ];
  return { id: words.find((word) => word.startsWith("#"))?.slice(1) ?? named.get("id"), words, named };
}

function apply(token: Token, { id, words, named }: Attributes): void {
  if (token.type === "heading_open") {
    const own: HeadingAttributes = { ...(id && { id }), isUnlisted: words.includes(".no_toc") };
    token.meta = { ...token.meta, ...own };
    return;
  }
  if (id) token.attrSet("id", id);
  for (const name of HARMLESS) {
    const value = named.get(name);
    if (value) token.attrSet(name, /^(width|height)$/.test(name) ? value.replace(/px$/, "") : value);
  }
}

function readHeading(heading: Token, inline: Token, { generator }: RenderOptions): void {
  const typed = inline.content;
  if (!/[}>%]$/.test(typed)) return;
  const end = typed.slice(-600);
  const [other, ...ids] = OTHER_ID.exec(end) ?? (generator && !AT_END.test(end) ? ANY_ID.exec(end) : null) ?? [];
  const list = other ?? AT_END.exec(end)?.[0];
  if (!list || (list.startsWith("<") && generator !== "gitbook")) return;
  const found = other ? { id: ids.find(Boolean), words: [], named: new Map() } : attributesOf(list);
  const text = typed.slice(0, -list.length);
  // Directly after a link or a picture, they are that one's.
  if ((!found.id && !generator) || (!other && /\]\([^()]*\)$/.test(text.slice(-600)))) return;
  apply(heading, found);
  heading.meta = { ...heading.meta, typed };
  inline.content = text.trimEnd().replace(/ #+$/, "");
}

/** A line of attributes belongs to the block that it touches: the one above, or else the one below. */
function readBlockAttributes(state: StateCore, options: RenderOptions): void {
  const { tokens } = state;
  const found = new Map<Token, Attributes[]>();
  const lastAtDepth: (Token | undefined)[] = [];
  let [depth, lastLine] = [0, -1];
  let waiting: Attributes[] = [];
  const give = (block: Token, lists: readonly Attributes[]): void => {
    for (const list of lists) found.get(block)?.push(list) ?? found.set(block, [list]);
  };
  for (const [index, token] of tokens.entries()) {
    const mark = markOf(token);
    const above = lastAtDepth[depth];
    if (mark && above && token.map?.[0] === lastLine) give(above, [attributesOf(mark.rest)]);
    else if (mark) waiting.push(attributesOf(mark.rest));
    else if (token.nesting >= 0) {
      give(token, waiting);
      [lastAtDepth[depth], lastAtDepth[depth + 1], waiting] = [token, undefined, []];
    }
    const owner = tokens[index - 1];
    if (token.type === "inline" && owner && owner.type !== "heading_open") give(owner, takeTrailing(token));
    if (token.map && token.nesting === 0 && waiting.length === 0) lastLine = token.map[1];
    if (token.type === "heading_close" || token.type === "table_close")
      lastLine = lastAtDepth[depth - 1]?.map?.[1] ?? -1;
    depth += token.nesting;
  }
  state.tokens = withAttributes(state, found, options);
}

/** `text {: #id }` */
function takeTrailing(inline: Token): Attributes[] {
  const list = inline.content.endsWith("}") ? AT_END.exec(inline.content.slice(-600))?.[0] : undefined;
  const text = inline.content.slice(0, -(list?.length ?? 0));
  if (!list || !/\s$/.test(text.slice(-1)) || !/^\{(?::| ?[#.])/.test(list)) return [];
  inline.content = text.trimEnd();
  return [attributesOf(list)];
}

/** Applies them. A block may become a box, or kramdown's table of contents. */
function withAttributes(state: StateCore, found: ReadonlyMap<Token, Attributes[]>, options: RenderOptions): Token[] {
  const output: Token[] = [];
  /** What to do at the end of each block that is open. */
  const endings: (((close: Token) => void) | undefined)[] = [];
  for (const token of state.tokens) {
    if (markOf(token)) continue;
    const lists = found.get(token) ?? [];
    const words = lists.flatMap((list) => list.words);
    const start = output.length;
    const box = options.generator === "jekyll" ? boxOf(token, words) : undefined;
    for (const list of lists) apply(token, list);
    let ending: ((close: Token) => void) | undefined;
    if (words.includes("toc") && token.type.endsWith("_list_open")) {
      ending = () =>
        output.splice(start, Infinity, Object.assign(blockToken(state, "contents", "", 0), { map: token.map }));
    } else if (box) {
      const open = Object.assign(blockToken(state, "box_open", "div", 1), { map: token.map });
      output.push(
        open,
        ...openBox(state, open, { is: "box", kind: box.kind, title: box.hasTitle ? "" : undefined }, options),
      );
      const first = output.length + 1;
      token.hidden = token.type === "blockquote_open";
      ending = (close) => {
        close.hidden = token.hidden;
        if (box.hasTitle && token.hidden) output[first]?.attrSet("class", "callout-title");
        output.push(blockToken(state, "box_close", "div", -1));
      };
    }
    output.push(token);
    if (token.nesting === 1) endings.push(ending);
    else if (token.nesting === -1) endings.pop()?.(token);
  }
  return output;
}

function boxOf({ type }: Token, words: readonly string[]): { kind: string; hasTitle: boolean } | undefined {
  if (type !== "paragraph_open" && type !== "blockquote_open") return undefined;
  for (const word of words) {
    const [, kind = "", title] = BOX_CLASS.exec(word) ?? [];
    if (PLAIN_BOXES.has(kind) || kind === "new") return { kind, hasTitle: title !== undefined };
    if (kind === "highlight" || kind === "notice") return { kind: "note", hasTitle: true };
  }
  return undefined;
}

/** Directly after a link, a picture, emphasis, code, an icon or an emoji. */
function readInlineAttributes(state: StateInline, silent: boolean): boolean {
  if (state.src[state.pos] !== "{" || silent) return false;
  // Emoji are found later, so one is still text here.
  const isAfterEmoji =
    state.pending !== "" && /:[\w+-]+:$/.test(state.src.slice(Math.max(0, state.pos - 100), state.pos));
  if (state.pending !== "" && !isAfterEmoji) return false;
  AT_START.lastIndex = state.pos;
  const list = AT_START.exec(state.src)?.[0];
  const last = isAfterEmoji ? undefined : state.tokens.at(-1);
  const hasOwner = isAfterEmoji || (last !== undefined && !last.type.endsWith("break"));
  if (!list || !hasOwner || state.pos + list.length > state.posMax) return false;
  const owner = last?.type === "link_close" ? state.tokens.findLast(({ type }) => type === "link_open") : last;
  if (owner?.type === "link_open" || owner?.type === "image") apply(owner, attributesOf(list));
  state.pos += list.length;
  return true;
}
