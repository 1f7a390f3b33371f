import { all, element, stylesHavePopovers } from "../dom.js";

const COPIED_SHOWN_MS = 2000;
const PROSE_CHARACTERS = 40;
/** The text's width on A4 or Letter, less an indent. */
const PAPER_PX = 620;

/** For the mouse only. The table of contents offers the same links to a keyboard and a screen reader. */
export function addHeadingAnchors(): void {
  for (const heading of all("article.markdown :is(h1, h2, h3, h4, h5, h6)[id]")) {
    const href = `#${encodeURIComponent(heading.id)}`;
    heading.append(element("a", { className: "anchor", href, tabIndex: -1, ariaHidden: "true" }));
  }
}

/** A table scrolls before its sentences shrink to a word a line. What scrolls must be reachable by keyboard. */
export function fitWideBlocks(): void {
  for (const cell of all(".markdown tr:has(> :nth-child(4)) > td"))
    if (cell.textContent.length > PROSE_CHARACTERS) cell.classList.add("prose");
  const blocks = all(".markdown :is(table, math, p:has(math), :is(ul, ol):has(> li > math))");
  for (const block of blocks.filter(({ scrollWidth, clientWidth }) => scrollWidth > clientWidth)) block.tabIndex = 0;
}

export function addCopyButtons(): void {
  // A wiki's own layout may leave the labels out.
  const { copy = "Copy", copied = "Copied" } = document.body.dataset;
  const hasIcon = stylesHavePopovers();
  for (const block of all(".markdown pre:has(> code)")) {
    const label = element("span", { className: hasIcon ? "unseen" : "", textContent: copy, ariaLive: "polite" });
    const button = element("button", {
      className: hasIcon ? "icon-button icon-copy" : "button",
      type: "button",
      title: copy,
    });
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
  if (!target) return;
  selectTabsAround(target);
  target.scrollIntoView();
}

export function selectTabsAround(place: Element): void {
  for (let tab: Element | null | undefined = place.closest(".tab"); tab; tab = tab.parentElement?.closest(".tab")) {
    const [labels, ...tabs] = tab.parentElement?.children ?? [];
    const button = labels?.querySelectorAll("input")[tabs.indexOf(tab)];
    if (button) button.checked = true;
  }
}

/** Paper cannot scroll, so a long formula shrinks. Folds open here for browsers whose styles cannot open them. */
export function prepareForPrint(): void {
  addEventListener("beforeprint", () => {
    const folded = all<HTMLDetailsElement>(".markdown details:not([open], .sidebar *)");
    for (const details of folded) details.open = true;
    for (const formula of all(".markdown math")) {
      const width = Math.max(0, ...Array.from(formula.children, (part) => part.getBoundingClientRect().width));
      if (width > PAPER_PX) formula.style.setProperty("--print-scale", String(PAPER_PX / width));
    }
    addEventListener("afterprint", () => folded.map((details) => details.removeAttribute("open")), { once: true });
  });
}
