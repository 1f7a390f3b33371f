import type { EditorView } from "@codemirror/view";
import { all, element, one } from "../dom.js";
import type { EditFormDom } from "./form.js";
import { isInCode } from "./markdown.js";
import type { PageSettings } from "./page-settings.js";
import { say } from "./setup.js";
import type { Uploads } from "./uploads.js";

/** A refusal counts the lines of the whole text, front matter and all. */
export function pointAtProblems(form: EditFormDom, view: EditorView, settings: PageSettings): void {
  const linesAbove = form.text.value.split("\n").length - view.state.doc.lines;
  for (const place of all("[data-line]", form.notices).reverse()) {
    const number = Math.min(Number(place.dataset.line) - linesAbove, view.state.doc.lines);
    const moveCursor = (): void => {
      if (number < 1) settings.open();
      else view.dispatch({ selection: { anchor: view.state.doc.line(Math.min(number, view.state.doc.lines)).from } });
    };
    const textContent = number < 1 ? `${say("page_settings")}:` : say("line", { line: String(number) });
    const button = element("button", { type: "button", className: "problem-place", textContent });
    button.addEventListener("click", () => {
      moveCursor();
      if (number < 1) return one("textarea", settings.element).focus();
      view.dispatch({ scrollIntoView: true });
      view.focus();
    });
    place.replaceChildren(button);
    moveCursor();
  }
}

export function pointAtLostFile(form: EditFormDom, view: EditorView, uploads: Uploads): boolean {
  const lost = uploads.lostIn(view.state.doc.toString()).find(({ position }) => !isInCode(view.state, position));
  if (!lost) return false;
  form.showWarning(say("file_lost", { name: lost.label }));
  view.dispatch({ selection: { anchor: view.state.doc.lineAt(lost.position).to }, scrollIntoView: true });
  return true;
}
