import type { StateCore } from "markdown-it";
import { flag, html } from "../../base/html.js";
import type { Syntax } from "../syntax.js";

/** `- [ ]` and `- [x]` get a `checkbox` token, whose content is "x" if it is ticked. */
export const tasks: Syntax = {
  install: (markdown) => markdown.core.ruler.before("inline", "tasks", readTasks),
  tokens: {
    checkbox({ content }, { holes, options }) {
      const isDone = content === "x";
      const label = options.strings[isDone ? "task_done" : "task_open"];
      return holes.element(html`<input type="checkbox" disabled${flag("checked", isDone)} aria-label="${label}">`);
    },
  },
};

function readTasks({ tokens, Token }: StateCore): void {
  tokens.forEach((item, index) => {
    const inline = item.type === "list_item_open" && tokens[index + 1]?.type === "paragraph_open" && tokens[index + 2];
    const [, mark] = (inline && /^\[([ xX])\]\s/.exec(inline.content)) || [];
    if (!inline || mark === undefined) return;
    item.attrSet("class", "task");
    inline.content = inline.content.slice("[ ]".length);
    inline.children = [Object.assign(new Token("checkbox", "input", 0), { content: mark.toLowerCase() })];
  });
}
