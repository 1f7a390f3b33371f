// A hit opens at a heading, but its words may be in a closed fold, or in a tab that is not shown.
import { all } from "../dom.js";
import { recall, remember } from "../storage.js";
import { selectTabsAround } from "./article.js";

const KEY = "gatefold-hit";
const HEADINGS = "h1, h2, h3, h4, h5, h6";

export function showWordsOfHits(): void {
  addEventListener("click", ({ target }) => {
    const link = target instanceof Element && target.closest<HTMLAnchorElement>(".results a, .suggestions a");
    // A hit whose title or heading matches is best read from there.
    if (!link || link.querySelector(link.closest(".results") ? "mark" : "strong mark")) return;
    const words = all("mark", link.closest("li") ?? link).map(({ textContent }) => textContent);
    remember("sessionStorage", KEY, [link.href, ...new Set(words)].join("\n"));
  });
  for (const event of ["load", "hashchange"]) addEventListener(event, showWords);
}

function showWords(): void {
  const [url, ...words] = recall("sessionStorage", KEY)?.split("\n") ?? [];
  remember("sessionStorage", KEY, null);
  if (url !== location.href) return;
  const blocks = all(`article.markdown :is(${HEADINGS}, p, li, tr, pre)`);
  const below = blocks.slice(blocks.findIndex((block) => block.matches(":target")) + 1);
  const end = below.findIndex((block) => block.matches(HEADINGS));
  const section = end < 0 ? below : below.slice(0, end);
  const counts = section.map(({ textContent }) => words.filter((word) => textContent.includes(word)).length);
  const best = section[counts.indexOf(Math.max(1, ...counts))];
  if (!best?.closest("details:not([open]), .tab")) return;
  selectTabsAround(best);
  for (let fold = best.closest("details"); fold; fold = fold.parentElement?.closest("details") ?? null)
    fold.open = true;
  if (best.getBoundingClientRect().bottom > innerHeight) best.scrollIntoView({ block: "center" });
}
