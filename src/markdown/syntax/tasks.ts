import type { MarkdownIt } from "markdown-it";

/** `- [ ]` and `- [x]` get a `checkbox` token, whose content is "x" if it is ticked. */
export function tasks(markdown: MarkdownIt): void {
  markdown.core.ruler.before("inline", "tasks", ({ tokens, Token }) => {
    tokens.forEach((item, index) => {
      const inline =
        item.type === "list_item_open" && tokens[index + 1]?.type === "paragraph_open" && tokens[index + 2];
      const [, mark] = (inline && /^\[([ xX])\]\s/.exec(inline.content)) || [];
      if (!inline || mark === undefined) return;
      item.attrSet("class", "task");
      inline.content = inline.content.slice("[ ]".length);
      inline.children = [Object.assign(new Token("checkbox", "input", 0), { content: mark.toLowerCase() })];
    });
  });
}
