// The inline syntax of Material for MkDocs.
import type { StateInline } from "markdown-it";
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

/** `:material-check:` and `++ctrl+c++` */
export const iconsAndKeys: Syntax = {
  install(markdown) {
    markdown.inline.ruler.push("icon", readIcon);
    markdown.inline.ruler.push("keys", readKeys);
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
