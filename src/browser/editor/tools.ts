import { required } from "../../base/invariant.js";
import { all, one } from "../dom.js";
import type { EditFormDom } from "./form.js";

/** What a tool puts around the selection. With nothing to put after it, it marks each line instead. */
type Tool = { readonly name: string; readonly before: string; readonly after?: string; readonly key?: string };

const TOOLS: readonly Tool[] = [
  { name: "heading", before: "## " },
  { name: "list", before: "- " },
  { name: "bold", before: "**", after: "**", key: "b" },
  { name: "italic", before: "_", after: "_", key: "i" },
  { name: "link", before: "[[", after: "]]", key: "k" },
  { name: "code", before: "`", after: "`" },
];

export function setUpTools(form: EditFormDom): void {
  one(".tools", form.element).hidden = false;
  for (const button of all("[data-tool]", form.element)) {
    const tool = TOOLS.find(({ name }) => name === button.dataset.tool);
    button.addEventListener("click", () => use(form, required(tool, "a button's tool")));
  }
}

/** Uses the tool that has this key, and says whether there is one. */
export function useShortcut(form: EditFormDom, key: string): boolean {
  const tool = TOOLS.find((each) => each.key === key);
  if (tool) use(form, tool);
  return tool !== undefined;
}

function use(form: EditFormDom, { before, after }: Tool): void {
  const { text } = form;
  if (!after) text.selectionStart = text.value.slice(0, text.selectionStart).lastIndexOf("\n") + 1;
  const start = text.selectionStart;
  const selected = text.value.slice(start, text.selectionEnd);
  form.type(after ? before + selected + after : selected.replace(/^(?=.)|^$(?![\s\S])/gm, before));
  if (after) text.setSelectionRange(start + before.length, start + before.length + selected.length);
}
