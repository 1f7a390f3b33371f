import type { StateCore } from "markdown-it";
import { flag, html } from "../../base/html.js";
import type { Syntax } from "../syntax.js";

const TASK = { github: /^\[([ xX])\]\s/, obsidian: /^\[([^[\]\n])\](?:\s|$)/u };

/** `- [ ]` and `- [x]` get a `checkbox` token, whose content is the mark. To Obsidian any mark ticks it, as in `- [-]`. */
export const tasks: Syntax = {
  install: (markdown, { style }) =>
    markdown.core.ruler.before("inline", "tasks", (state) => readTasks(state, TASK[style])),
  tokens: {
    checkbox({ content }, { holes, options }) {
      const isDone = content !== " ";
      const label = options.strings[isDone ? "task_done" : "task_open"];
      return holes.element(html`<input type="checkbox" disabled${flag("checked", isDone)} aria-label="${label}">`);
    },
  },
};

function readTasks({ tokens, Token }: StateCore, pattern: RegExp): void {
  tokens.forEach((item, index) => {
    const inline = item.type === "list_item_open" && tokens[index + 1]?.type === "paragraph_open" && tokens[index + 2];
    const [, mark] = (inline && pattern.exec(inline.content)) || [];
    if (!inline || mark === undefined) return;
    item.attrSet("class", "task");
    inline.content = inline.content.slice(`[${mark}]`.length);
    inline.children = [Object.assign(new Token("checkbox", "input", 0), { content: mark })];
  });
}
