import { element } from "../dom.js";

/** A modal dialog with a button that closes it. A click beside its content closes it too. */
export function makeDialog(className: string, label: string): HTMLDialogElement {
  const dialog = element("dialog", { className, ariaLabel: label });
  const close = element("button", {
    className: "icon-button icon-x",
    type: "button",
    // A wiki's own layout may leave the wording out.
    ariaLabel: document.body.dataset.close ?? "Close",
  });
  dialog.append(close);
  dialog.addEventListener("click", ({ target }) => {
    if (target === dialog || target === close) dialog.close();
  });
  return document.body.appendChild(dialog);
}
