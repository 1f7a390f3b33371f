import { required } from "../../base/invariant.js";
import { quoteMarksOf } from "../../base/quote-marks.js";
import { all, one } from "../dom.js";
import type { EditFormDom } from "./form.js";
import { leaveOutQuoteMarks, lineAt, marksOutsideQuote } from "./quotes.js";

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
  if (after) wrapSelection(form, before, after);
  else markLines(form, before);
}

function wrapSelection(form: EditFormDom, before: string, after: string): void {
  const { text } = form;
  if (marksOutsideQuote(text.value, text.selectionStart) === undefined) leaveOutQuoteMarks(text);
  const from = text.selectionStart;
  const selected = text.value.slice(from, text.selectionEnd);
  form.type(before + selected + after);
  text.setSelectionRange(from + before.length, from + before.length + selected.length);
}

/** Blank lines are left as they are, but for the last. */
function markLines(form: EditFormDom, before: string): void {
  const { text } = form;
  const [first, last] = [lineAt(text.value, text.selectionStart), lineAt(text.value, text.selectionEnd)];
  text.setSelectionRange(first.start, Math.max(text.selectionEnd, last.start + last.marks.length));
  const lines = text.value.slice(text.selectionStart, text.selectionEnd).split("\n");
  const marked = lines.map((line, index) => {
    const marks = quoteMarksOf(line);
    return line === marks && index < lines.length - 1 ? line : marks + before + line.slice(marks.length);
  });
  form.type(marked.join("\n"));
}
