import { all } from "../dom.js";

const OPEN_MENU = ":is(.actions details, details.manage)[open]";

/** The menu, the outline and "More" close when the reader turns to something else. */
export function closePopupsWhenLeft(): void {
  const closeAllBut = (target: EventTarget | null): void => {
    const isLeft = (popup: Element): boolean => !(target instanceof Node && popup.contains(target));
    for (const details of all(OPEN_MENU).filter(isLeft)) details.removeAttribute("open");
  };
  addEventListener("click", ({ target }) => closeAllBut(target));
  addEventListener("focusin", ({ target }) => closeAllBut(target));
  addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    document.querySelector<HTMLElement>(`${OPEN_MENU} > summary`)?.focus();
    closeAllBut(null);
  });
  for (const popover of all("[popover]")) {
    popover.addEventListener("focusout", ({ relatedTarget }) => {
      const isOutside = relatedTarget instanceof Node && !popover.contains(relatedTarget);
      if (isOutside && popover.matches(":popover-open")) popover.hidePopover();
    });
  }
}
