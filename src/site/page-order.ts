import { foldPath } from "../base/paths.js";
import type { Page } from "../model/page.js";

/**
 * The order of every list of pages: by folder, without letter case or accents, and 2 before 10. It uses no locale's
 * tables, so that every machine builds the same bytes. A folder's pages come together, right after its own page.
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
