import type { StateCore, Token } from "markdown-it";
import { entryOf } from "../../base/collections.js";
import { required } from "../../base/invariant.js";
import type { RenderOptions } from "../options.js";
import type { Syntax } from "../syntax.js";

const OPENER = /^\[!([\w-]+)(?:\|[^\]\n]*)?\]([+-]?)[ \t]*([^\n]*)\n?/;

/** GitHub's five kinds of alert, and the kinds of Obsidian's that look like each. Any other looks like a note. */
const ALERTS: Readonly<Record<string, readonly string[]>> = {
  note: [],
  tip: ["hint", "success", "check", "done"],
  important: ["example"],
  warning: ["attention", "question", "help", "faq"],
  caution: ["danger", "error", "bug", "failure", "fail", "missing"],
};

/** `> [!NOTE]` becomes a box with a title; with `+` or `-` after the bracket, one that folds. */
export const callouts: Syntax = {
  install: (markdown, options) =>
    markdown.core.ruler.after("block", "callouts", (state) => readCallouts(state, options)),
};

function readCallouts(state: StateCore, { style, strings }: RenderOptions): void {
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
    const [opener, typed = "", fold, title] = OPENER.exec(first?.content ?? "") ?? [];
    const kind = typed.toLowerCase();
    if (!first || !opener || (style === "github" && !Object.hasOwn(ALERTS, kind))) continue;

    const alert = Object.entries(ALERTS).find(([name, others]) => name === kind || others.includes(kind))?.[0];
    token.tag = fold ? "details" : "div";
    token.attrSet("class", `callout callout-${alert ?? "note"}`);
    if (fold === "+") token.attrSet("open", "");
    const text = title || (strings[`callout_${kind}`] ?? kind.charAt(0).toUpperCase() + kind.slice(1));
    output.push(...titleTokens(state, fold ? "summary" : "p", text, required(token.map, "a quote's lines")[0]));
    first.content = first.content.slice(opener.length);
    if (first.map) first.map = [first.map[0] + 1, first.map[1]];
    // Drops the three tokens of a paragraph that held only the opener.
    if (first.content === "") index += 3;
  }
  state.tokens = output;
}

function titleTokens(state: StateCore, tag: string, text: string, line: number): Token[] {
  const open = new state.Token("callout_title_open", tag, 1);
  const inline = new state.Token("inline", "", 0);
  const close = new state.Token("callout_title_close", tag, -1);
  open.attrSet("class", "callout-title");
  Object.assign(inline, { content: text, children: [], map: [line, line + 1] });
  open.block = close.block = true;
  return [open, inline, close];
}
