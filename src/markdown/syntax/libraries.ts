// The syntaxes that markdown-it's own plugins read and write.
import abbreviationPlugin from "markdown-it-abbr";
import footnotePlugin from "markdown-it-footnote";
import markPlugin from "markdown-it-mark";
import { TooComplex } from "../document.js";
import type { Syntax } from "../syntax.js";

/** A long meaning that is used many times would otherwise make a small page huge. */
const MAX_MEANING_CHARACTERS = 16_000_000;

/** `[^label]`, and in Obsidian `^[text]` too. */
export const footnotes: Syntax = {
  install(markdown, { style }) {
    markdown.use(footnotePlugin);
    if (style !== "obsidian") markdown.inline.ruler.disable("footnote_inline");
  },
};

/** `==text==` */
export const highlights: Syntax = { install: (markdown) => markdown.use(markPlugin) };

/** `*[TLA]: meaning` */
export const abbreviations: Syntax = {
  install(markdown) {
    markdown.use(abbreviationPlugin).core.ruler.after("abbr_replace", "abbreviation_limit", ({ tokens, env }) => {
      if (!env.abbreviations) return;
      const uses = tokens.flatMap(({ children }) => children?.filter(({ type }) => type === "abbr_open") ?? []);
      if (uses.reduce((sum, use) => sum + String(use.attrGet("title")).length, 0) > MAX_MEANING_CHARACTERS)
        throw new TooComplex(`the meanings of abbreviations come to more than ${MAX_MEANING_CHARACTERS} characters`);
    });
  },
};
