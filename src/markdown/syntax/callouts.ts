import type { StateCore, Token } from "markdown-it";
import { entryOf } from "../../base/collections.js";
import { required } from "../../base/invariant.js";
import { ALERTS, PLAIN_BOXES } from "../blocks/kinds.js";
import { openBox } from "../blocks/tokens.js";
import type { RenderOptions } from "../options.js";
import type { Syntax } from "../syntax.js";

const OPENER = /^\[!([\w-]+)(?:\|[^\]\n]*)?\]([+-]?)[ \t]*([^\n]*)\n?/;

/** `> [!NOTE]` becomes a box with a title; with `+` or `-` after the bracket, one that folds. */
export const callouts: Syntax = {
  install: (markdown, options) =>
    markdown.core.ruler.after("block", "callouts", (state) => readCallouts(state, options)),
};

function readCallouts(state: StateCore, options: RenderOptions): void {
  const { style, generator } = options;
  const { tokens } = state;
  const output: Token[] = [];
  const quotes: Token[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const token = entryOf(tokens, index);
    output.push(token);
    if (token.type === "blockquote_close") token.tag = required(quotes.pop(), "the start of a quote").tag;
    if (token.type !== "blockquote_open") continue;
    quotes.push(token);
    const first = tokens[index + 1]?.type === "paragraph_open" ? tokens[index + 2] : undefined;
    const [opener, typed = "", sign, title] = OPENER.exec(first?.content ?? "") ?? [];
    const kind = typed.toLowerCase();
    const isKnown = generator ? generator === "hugo" || PLAIN_BOXES.has(kind) : Object.hasOwn(ALERTS, kind);
    if (!first || !opener || (style === "github" && !isKnown)) continue;

    const fold = sign ? (sign === "+" ? "open" : "closed") : undefined;
    output.push(...openBox(state, token, { is: "box", kind, title: title || undefined, fold }, options));
    first.content = first.content.slice(opener.length);
    if (first.map) first.map = [first.map[0] + 1, first.map[1]];
    // Drops the three tokens of a paragraph that held only the opener.
    if (first.content === "") index += 3;
  }
  state.tokens = output;
}
