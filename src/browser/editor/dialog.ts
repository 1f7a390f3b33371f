import type { EditorView } from "@codemirror/view";
import { element, whenClosed } from "../dom.js";
import { say } from "./setup.js";

export type DialogParts = {
  readonly title: string;
  readonly content: readonly Node[];
  readonly submit: string;
  /** False keeps the dialog open. */
  onSubmit(): boolean;
  /** A second button, which undoes what the dialog was opened on. */
  readonly remove?: { readonly label: string; run(): void } | undefined;
};

/** A modal form. However it is closed, the focus goes back to the text. */
export function openDialog(
  view: EditorView,
  { title, content, submit, onSubmit, remove }: DialogParts,
): HTMLDialogElement {
  const dialog = element("dialog", { className: "writer-dialog", ariaLabel: title });
  const close = (): void => {
    dialog.close();
    dialog.remove();
    view.focus();
  };
  const button = (textContent: string, run?: () => void): HTMLButtonElement =>
    element("button", {
      type: "button",
      className: "button",
      textContent,
      onclick() {
        run?.();
        close();
      },
    });
  const buttons = element("div", { className: "buttons" });
  buttons.append(element("button", { className: "button primary", textContent: submit }), button(say("cancel")));
  if (remove) buttons.append(button(remove.label, remove.run));
  const form = dialog.appendChild(element("form"));
  form.append(element("h2", { textContent: title }), ...content, buttons);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (onSubmit()) close();
  });
  whenClosed(dialog, () => dialog.isConnected && close());
  document.body.appendChild(dialog).showModal();
  return dialog;
}

let fieldsMade = 0;

export function textField(
  label: string,
  value: string,
  hint?: string,
): { field: HTMLElement; input: HTMLInputElement } {
  const id = `-dialog-field-${fieldsMade++}`;
  const field = element("div", { className: "field" });
  const input = element("input", { id, value, dir: "auto", autocomplete: "off" });
  field.append(element("label", { htmlFor: id, textContent: label }), input);
  if (hint) {
    field.append(element("p", { id: `${id}-hint`, className: "hint", textContent: hint }));
    input.setAttribute("aria-describedby", `${id}-hint`);
  }
  return { field, input };
}
