import MarkdownIt from "markdown-it";
import { full as emojiPlugin } from "markdown-it-emoji";
import { lazy } from "../../base/collections.js";
import { html } from "../../base/html.js";
import type { Syntax } from "../syntax.js";

const MAY_HOLD_EMOJI = /:[\w+\\-]+:/;

/** The plugin's rule alone. All parsers share it, since it takes longer to make than the rest of a parser. */
const emojiRule = lazy(() => {
  const { core } = new MarkdownIt().use(emojiPlugin, { shortcuts: {} });
  core.ruler.enableOnly(["emoji"]);
  return core;
});

/** `:smile:`, but not `:)`. */
export const emoji: Syntax = {
  install(markdown) {
    markdown.core.ruler.after("linkify", "emoji", (state) => {
      // The rule is slow: it tries every name on every run of text.
      if (MAY_HOLD_EMOJI.test(state.src)) emojiRule().process(state);
    });
  },
  tokens: { emoji: ({ content }) => html`${content}` },
};
