import { all } from "../dom.js";
import { recall, remember } from "../storage.js";

const KEY = "gatefold-menu";

/** Folders go by their place in the menu, so that no title of a restricted page is left in the browser. */
type Place = { readonly open: readonly boolean[]; readonly scrollTop: number };

/** The menu stays folded and scrolled as the reader left it on the last page, with this page in view. */
export function keepMenuInPlace(): void {
  const drawer = document.querySelector<HTMLElement>(".drawer");
  if (!drawer) return;
  const folders = all<HTMLDetailsElement>(".menu details", drawer);
  const left: Place | null = JSON.parse(recall("sessionStorage", KEY) ?? "null");
  if (left?.open.length === folders.length) {
    for (const [at, folder] of folders.entries())
      folder.open = left.open[at] === true || folder.parentElement?.querySelector("[aria-current]") !== null;
    drawer.scrollTop = left.scrollTop;
  }
  addEventListener("pagehide", () => {
    const place: Place = { open: folders.map(({ open }) => open), scrollTop: drawer.scrollTop };
    remember("sessionStorage", KEY, JSON.stringify(place));
  });

  const showCurrentPage = (): void => {
    const current = drawer.querySelector("[aria-current]")?.getBoundingClientRect();
    const { top, bottom, height } = drawer.getBoundingClientRect();
    if (current && (current.top < top || current.bottom > bottom)) drawer.scrollTop += current.top - top - height / 2;
  };
  showCurrentPage();
  drawer.addEventListener("toggle", showCurrentPage);
}
