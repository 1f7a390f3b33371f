import { required } from "../base/invariant.js";

type Tags = HTMLElementTagNameMap;

export function element<Tag extends keyof Tags>(tag: Tag, properties: Partial<Tags[Tag]> = {}): Tags[Tag] {
  return Object.assign(document.createElement(tag), properties);
}

/** For an element without which a script cannot work. */
export function one<Found extends Element = HTMLElement>(selector: string, root: ParentNode = document): Found {
  return required(root.querySelector<Found>(selector), selector);
}

export function all<Found extends Element = HTMLElement>(selector: string, root: ParentNode = document): Found[] {
  return [...root.querySelectorAll<Found>(selector)];
}

/** The `close` event would not do: it waits for the next frame, and by then a key may have opened a dialog again. */
export function whenClosed(dialog: HTMLDialogElement, work: () => void): void {
  new MutationObserver(() => dialog.open || work()).observe(dialog, { attributeFilter: ["open"] });
}

/** False under a wiki's own style.css that was written before the theme had icons, popovers and dialogs. */
export function stylesHavePopovers(): boolean {
  return getComputedStyle(document.documentElement).getPropertyValue("--has-popovers") !== "";
}
