import { lazy } from "../../base/collections.js";
import { all, element, stylesHavePopovers, whenClosed } from "../dom.js";
import { makeDialog } from "./dialog.js";

/** Opens the search form as a dialog, on a click, "/" or Ctrl-K. The search box is loaded when it is first needed. */
export function setUpSearchField(loadSearchBox: () => void): void {
  const field = document.querySelector<HTMLInputElement>(".search input");
  const form = field?.closest<HTMLElement>(".search");
  if (!field || !form) return;
  field.addEventListener("focus", loadSearchBox, { once: true });
  if (document.querySelector("[data-results]") || document.activeElement === field) loadSearchBox();
  field.ariaKeyShortcuts = "/ Control+K Meta+K";

  // It holds the form's place in the header while the form is in the dialog.
  const gap = element("div", { className: "search-gap" });
  let opener: Element | null = null;
  const dialogOf = lazy(() => {
    const dialog = makeDialog("search-dialog", field.ariaLabel ?? field.placeholder);
    whenClosed(dialog, () => {
      gap.replaceWith(form);
      form.dispatchEvent(new Event("leftdialog"));
      if (opener === field) field.focus({ preventScroll: true });
    });
    dialog.addEventListener("click", ({ target }) => {
      // A hit on the page that is open loads no other.
      if (target instanceof Element && target.closest("a")) dialog.close();
    });
    dialog.addEventListener("keydown", (event) => {
      if (event.key !== "Escape" || event.isComposing) return;
      // A search field would only empty itself.
      event.preventDefault();
      dialog.close();
    });
    return dialog;
  });
  const open = (event: Event): void => {
    event.preventDefault();
    const dialog = stylesHavePopovers() ? dialogOf() : undefined;
    if (dialog?.open) return;
    if (dialog) {
      opener = document.activeElement;
      form.replaceWith(gap);
      dialog.prepend(form);
      dialog.showModal();
    }
    field.focus();
    if (dialog || event.type !== "click") field.select();
  };

  field.addEventListener("click", open);
  for (const link of all("a[data-search]")) link.addEventListener("click", open);
  addEventListener("keydown", (event) => {
    const { target, key, altKey, defaultPrevented } = event;
    const isTyping = target instanceof Element && target.closest("input, textarea, select, [contenteditable]");
    const isCommand = event.ctrlKey || event.metaKey;
    // The editor's own Ctrl-K makes a link.
    if (altKey || defaultPrevented) return;
    if (isCommand ? key.toLowerCase() === "k" && !event.shiftKey : key === "/" && !isTyping) open(event);
  });
}
