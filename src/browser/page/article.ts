import { all, element } from "../dom.js";

const COPIED_SHOWN_MS = 2000;

/** For the mouse only. The table of contents offers the same links to a keyboard and a screen reader. */
export function addHeadingAnchors(): void {
  for (const heading of all("article.markdown :is(h1, h2, h3, h4, h5, h6)[id]")) {
    const href = `#${encodeURIComponent(heading.id)}`;
    heading.append(element("a", { className: "anchor", href, tabIndex: -1, ariaHidden: "true" }));
  }
}

/** What scrolls sideways must be reachable by keyboard. */
export function makeWideBlocksFocusable(): void {
  for (const block of all(".markdown :is(table, math)")) if (block.scrollWidth > block.clientWidth) block.tabIndex = 0;
}

export function addCopyButtons(): void {
  // A wiki's own layout may leave the labels out.
  const { copy = "Copy", copied = "Copied" } = document.body.dataset;
  for (const block of all(".markdown pre:has(> code)")) {
    const label = element("span", { className: "unseen", textContent: copy, ariaLive: "polite" });
    const button = element("button", { className: "icon-button icon-copy", type: "button", title: copy });
    button.append(label);
    const frame = element("div", { className: "code" });
    block.replaceWith(frame);
    frame.append(block, button);
    button.addEventListener("click", async () => {
      await navigator.clipboard.writeText(block.textContent);
      const show = (isCopied: boolean): void => {
        label.textContent = isCopied ? copied : copy;
        button.classList.toggle("icon-check", isCopied);
      };
      show(true);
      setTimeout(show, COPIED_SHOWN_MS, false);
    });
  }
}

/** Selects each tab that holds the place which the address names. */
export function selectTabsOfTarget(): void {
  const target = document.querySelector(".tab :target");
  for (let tab = target?.closest(".tab"); tab; tab = tab.parentElement?.closest(".tab")) {
    const [labels, ...tabs] = tab.parentElement?.children ?? [];
    const button = labels?.querySelectorAll("input")[tabs.indexOf(tab)];
    if (button) button.checked = true;
  }
  target?.scrollIntoView();
}

/** For browsers whose styles cannot open a fold. */
export function unfoldForPrint(): void {
  addEventListener("beforeprint", () => {
    const folded = all<HTMLDetailsElement>(".markdown details:not([open], .sidebar *)");
    for (const details of folded) details.open = true;
    addEventListener("afterprint", () => folded.map((details) => details.removeAttribute("open")), { once: true });
  });
}
