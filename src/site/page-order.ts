import { foldPath } from "../base/paths.js";
import type { SortKey } from "../model/menu.js";
import type { Page } from "../model/page.js";

/** A page or a folder. `key` is its folded name. */
export type Sortable = { readonly order: SortKey | undefined; readonly label: string; readonly key: string };

/**
 * The order in which pages are numbered and stored: by folder, without letter case or accents, and 2 before 10. A
 * folder's pages come together, right after its own page. A new title moves none, so it outdates few caches.
 */
export function inListOrder(pages: readonly Page[]): Page[] {
  const keyOf = (step: string): string =>
    `${step
      .normalize("NFD")
      .replace(/[\u0300-\u036f]/g, "")
      .replace(/\d+/g, (digits) => digits.padStart(12, "0"))}\x02${step}`;
  return pages
    .map((page) => ({ page, key: foldPath(page.name).split("/").map(keyOf).join("\x01") }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ page }) => page);
}

/**
 * The place of each item in menus and lists: by `order`, and then by label in the alphabet of `language`. Which of two
 * comes first never depends on a third, which may be hidden.
 */
export function ranksOf(items: readonly Sortable[], language: string): number[] {
  const { compare } = new Intl.Collator([language, "en"], { numeric: true });
  const sorted = items
    .map((item, position) => ({ ...item, position }))
    .sort((a, b) => compareOrders(a.order, b.order) || compare(a.label, b.label) || compareSteps(a.key, b.key));
  const ranks = new Array<number>(items.length);
  sorted.forEach(({ position }, rank) => {
    ranks[position] = rank;
  });
  return ranks;
}

function compareOrders(a: SortKey | undefined, b: SortKey | undefined): number {
  if (!a || !b) return Number(!a) - Number(!b);
  for (const [index, step] of a.entries()) {
    const other = b[index];
    const difference = other === undefined ? 1 : compareSteps(step, other);
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}

function compareSteps(a: number | string, b: number | string): number {
  if (typeof a !== typeof b) return typeof a === "number" ? -1 : 1;
  return a < b ? -1 : Number(a > b);
}
