import { all } from "../dom.js";

/** A heading that has scrolled this near the top of the window starts the section that is being read. */
const READING_LINE_PX = 120;

/** Marks the section that is being read, and closes the outline on a phone once a section is chosen. */
export function followReaderInOutline(): void {
  // A wiki's own page.liquid may still have the outline as a box above the text.
  if (matchMedia("(max-width: 899px)").matches) for (const box of all(".outline details")) box.removeAttribute("open");

  const outline = document.querySelector<HTMLElement>(".outline[popover]");
  const list = outline?.querySelector("ul");
  if (!outline || !list) return;
  const sections = all<HTMLAnchorElement>("a", list).flatMap((link) => {
    const heading = document.getElementById(decodeURIComponent(link.hash.slice(1)));
    return heading ? { link, heading } : [];
  });
  let marked: HTMLElement | undefined;

  const mark = (): void => {
    const shown = sections.filter(({ heading }) => heading.offsetParent !== null);
    const topOf = ({ heading }: (typeof shown)[number]): number => heading.getBoundingClientRect().top;
    // The last sections of a page never reach the line.
    const isAtEnd = scrollY > 0 && scrollY + innerHeight >= document.documentElement.scrollHeight - 1;
    const current = isAtEnd
      ? (shown.find((each) => each.heading.matches(":target") && topOf(each) >= 0) ?? shown.at(-1))
      : shown.findLast((each) => topOf(each) <= READING_LINE_PX);
    if (current?.link === marked) return;
    marked?.removeAttribute("aria-current");
    marked = current?.link;
    if (!marked) return;
    marked.ariaCurrent = "location";
    // Not scrollIntoView, which would also stop the page's own scrolling.
    list.scrollTop += marked.getBoundingClientRect().top - list.getBoundingClientRect().top - list.clientHeight / 2;
  };
  const leaveOutOtherTabs = (): void => {
    for (const { link, heading } of sections) {
      const tab = heading.closest<HTMLElement>(".tab");
      link.parentElement?.toggleAttribute("hidden", tab !== null && tab.offsetParent === null);
    }
  };
  leaveOutOtherTabs();
  // After the listeners that select a tab for a link or a hit.
  for (const event of ["change", "hashchange", "load"]) addEventListener(event, () => setTimeout(leaveOutOtherTabs));
  for (const event of ["scroll", "hashchange", "load"]) addEventListener(event, mark, { passive: true });
  list.addEventListener("click", ({ target }) => {
    if (target instanceof HTMLAnchorElement && outline.matches(":popover-open")) outline.hidePopover();
  });
}
