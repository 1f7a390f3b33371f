// The inline syntax of Material for MkDocs.
import type { StateCore, StateInline } from "markdown-it";
import { html, joinHtml } from "../../base/html.js";
import type { Syntax } from "../syntax.js";

const ICON = /:(?:material|fontawesome-(?:solid|regular|brands)|fontawesome|octicons|simple)-([a-z\d-]{1,80}):/y;
/** Most icons only decorate. These say something, as in a table of features. */
const SIGNS: readonly (readonly [name: RegExp, sign: string])[] = [
  [/^check/, "✓"],
  [/^(close|xmark|x)(-|$)/, "✗"],
  [/^(arrow|chevron)-right/, "→"],
  [/^(arrow|chevron)-left/, "←"],
];
const KEYS = /\+\+((?:[\w-]{1,30}|"[^"\n]{1,50}")(?:\+(?:[\w-]{1,30}|"[^"\n]{1,50}")){0,9})\+\+/y;

const REFERENCE_LINK = /(?<![\w\])])\[([^[\]\n]{1,200})\]\[([\w.]{0,200})\]/y;

/** `:material-check:`, `++ctrl+c++`, `` `#!js code` `` and links into an API's text */
export const mkdocsInlines: Syntax = {
  install(markdown) {
    markdown.inline.ruler.push("icon", readIcon);
    markdown.inline.ruler.push("keys", readKeys);
    markdown.inline.ruler.after("link", "api_link", readApiLink);
    markdown.core.ruler.push("code_languages", dropCodeLanguages);
  },
  tokens: {
    icon: ({ content }) => html`${content}`,
    keys: ({ content }) =>
      joinHtml(
        (content.match(/"[^"]*"|[^+]+/g) ?? []).map((key) => html`<kbd>${keyName(key)}</kbd>`),
        "+",
      ),
  },
};

function readIcon(state: StateInline, silent: boolean): boolean {
  const name = take(state, ICON);
  if (name !== undefined && !silent)
    state.push("icon", "", 0).content = SIGNS.find(([each]) => each.test(name))?.[1] ?? "";
  return name !== undefined;
}

function readKeys(state: StateInline, silent: boolean): boolean {
  const keys = /\w/.test(state.src.charAt(state.pos - 1)) ? undefined : take(state, KEYS);
  if (keys !== undefined && !silent) state.push("keys", "", 0).content = keys;
  return keys !== undefined;
}

/** ``[`Tea`][shop.Tea]`` or `[shop.Tea][]` leads into text that mkdocstrings would make, so only its words are shown. */
function readApiLink(state: StateInline, silent: boolean): boolean {
  const { pos, posMax } = state;
  REFERENCE_LINK.lastIndex = pos;
  const [whole, words = "", name] = REFERENCE_LINK.exec(state.src) ?? [];
  const isApi = words.startsWith("`") || /^\w+\.[\w.]+$/.test(name || words);
  if (silent || whole === undefined || !isApi || pos + whole.length > posMax) return false;
  Object.assign(state, { pos: pos + 1, posMax: pos + 1 + words.length });
  state.md.inline.tokenize(state);
  Object.assign(state, { pos: pos + whole.length, posMax });
  return true;
}

function dropCodeLanguages({ tokens }: StateCore): void {
  for (const token of tokens.flatMap(({ children }) => children ?? [])) {
    if (token.type === "code_inline") token.content = token.content.replace(/^#![\w+-]+ +(?=\S)/, "");
  }
}

/** Moves past a match at the parser's position, and gives its first group. */
function take(state: StateInline, pattern: RegExp): string | undefined {
  pattern.lastIndex = state.pos;
  const found = pattern.exec(state.src)?.[1];
  if (found === undefined || pattern.lastIndex > state.posMax) return undefined;
  state.pos = pattern.lastIndex;
  return found;
}

function keyName(key: string): string {
  return key.startsWith('"')
    ? key.slice(1, -1)
    : key.replaceAll("-", " ").replace(/\b\w/g, (letter) => letter.toUpperCase());
}
