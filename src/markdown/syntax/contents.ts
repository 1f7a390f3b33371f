import type { StateBlock, Token } from "markdown-it";
import type { GeneratorName } from "../../base/generator-names.js";
import { html } from "../../base/html.js";
import { encodeFragment } from "../../base/url.js";
import { INTERRUPTS, isIndented, textOf } from "../blocks/mark-rules.js";
import type { Heading } from "../document.js";
import type { Syntax } from "../syntax.js";

const LEVELS = 3;
const SPELLINGS: Partial<Record<GeneratorName, RegExp>> = { vitepress: /^\[\[toc\]\]$/i, mkdocs: /^\[TOC\]$/ };

/** `[[_TOC_]]` and the like become a list of the passage's own headings. */
export const contents: Syntax = {
  install(markdown, { generator }) {
    const read = (state: StateBlock, start: number, _: number, silent: boolean): boolean => {
      const text = isIndented(state, start) ? "" : textOf(state, start);
      // The theme lists the pages below a page, which is what `[[_TOSP_]]` asks for.
      const isSubpages = text === "[[_TOSP_]]";
      if (!isSubpages && text !== "[[_TOC_]]" && !(generator && SPELLINGS[generator]?.test(text))) return false;
      if (silent) return true;
      if (!isSubpages) state.push("contents", "", 0).map = [start, start + 1];
      state.line = start + 1;
      return true;
    };
    markdown.block.ruler.before("reference", "contents", read, INTERRUPTS);
  },
  tokens: {
    contents({ meta }, { holes }) {
      const headings = (meta?.headings ?? []) as readonly Heading[];
      const top = headings.reduce((min, { level }) => Math.min(min, level), Infinity);
      const items = headings
        .filter(({ level }) => level < top + LEVELS)
        .map(
          ({ id, level, text }) =>
            html`<li class="depth-${level - top}"><a href="${encodeFragment(id)}">${text}</a></li>`,
        );
      return items.length === 0 ? html`` : holes.element(html`<ul class="contents">${items}</ul>\n`);
    },
  },
};

/** Only a passage's first table is filled, so that a page cannot grow with the square of its length. */
export function fillContents(tokens: readonly Token[], headings: readonly Heading[]): void {
  const table = tokens.find(({ type }) => type === "contents");
  const hasTitle = headings.findLastIndex(({ level }) => level === 1) === 0;
  if (table) table.meta = { headings: headings.slice(Number(hasTitle)) };
}
