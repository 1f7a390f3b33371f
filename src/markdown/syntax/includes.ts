import type { StateCore, Token } from "markdown-it";
import { html } from "../../base/html.js";
import { decodeOrKeep } from "../../base/url.js";
import { newlyReadIn, readAddress } from "../address.js";
import type { Syntax } from "../syntax.js";

/** `![[Page]]` and `![](Page.md)` leave a hole for that page. With an outside address, either is only a link. */
export const includes: Syntax = {
  install: (markdown) => markdown.core.ruler.push("includes", unwrapIncludes),
  tokens: {
    include(token, { holes, line, options }) {
      const typed = {
        attribute: "href",
        value: String(token.attrGet("src")),
        wiki: token.meta?.wiki === true,
        line,
        ...newlyReadIn(token),
      } as const;
      const reference = readAddress(typed, options.oldUrls);
      const label = token.content || decodeOrKeep(typed.value);
      if (reference === null || typeof reference === "string" || reference.onGithub)
        return html`<a${holes.address(typed)}>${label}</a>`;
      return holes.element({ kind: "include", reference, label, alone: token.block });
    },
  },
};

/** A paragraph of nothing but includes loses its `<p>`, which could not hold them. They are marked as blocks. */
function unwrapIncludes({ tokens }: StateCore): void {
  tokens.forEach((open, index) => {
    if (open.type !== "paragraph_open") return;
    const [children, close] = [tokens[index + 1]?.children, tokens[index + 2]];
    if (!children?.some(isInclude) || close?.type !== "paragraph_close") return;
    if (!children.every((child) => isInclude(child) || isSpace(child))) return;
    open.hidden = close.hidden = true;
    for (const child of children) child.block = true;
  });
}

function isInclude({ type }: Token): boolean {
  return type === "include";
}

function isSpace({ type, content }: Token): boolean {
  return type.endsWith("break") || (type === "text" && content.trim() === "");
}
