// The syntaxes that markdown-it's own plugins read and write.
import footnotePlugin from "markdown-it-footnote";
import markPlugin from "markdown-it-mark";
import type { Syntax } from "../syntax.js";

/** `[^label]`, and in Obsidian `^[text]` too. */
export const footnotes: Syntax = {
  install(markdown, { style }) {
    markdown.use(footnotePlugin);
    if (style !== "obsidian") markdown.inline.ruler.disable("footnote_inline");
  },
};

/** `==text==` */
export const highlights: Syntax = { install: (markdown) => markdown.use(markPlugin) };
