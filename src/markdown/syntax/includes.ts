import type { MarkdownIt, Token } from "markdown-it";

/** A paragraph of nothing but includes loses its `<p>`, which could not hold them. They are marked as blocks. */
export function includes(markdown: MarkdownIt): void {
  markdown.core.ruler.push("includes", ({ tokens }) => {
    tokens.forEach((open, index) => {
      if (open.type !== "paragraph_open") return;
      const [children, close] = [tokens[index + 1]?.children, tokens[index + 2]];
      if (!children?.some(isInclude) || close?.type !== "paragraph_close") return;
      if (!children.every((child) => isInclude(child) || isSpace(child))) return;
      open.hidden = close.hidden = true;
      for (const child of children) child.block = true;
    });
  });
}

function isInclude({ type }: Token): boolean {
  return type === "include";
}

function isSpace({ type, content }: Token): boolean {
  return type.endsWith("break") || (type === "text" && content.trim() === "");
}
