// Where a page stands in menus and lists: by the keys `order` and `nav`, or else by what its tool says.

import { baseName, folderOf } from "../base/paths.js";
import { defaultTitle, type LinkStyle } from "../base/url.js";
import type { PageList } from "../format/manifest.js";
import { booleanOf } from "./fields.js";
import type { SortKey } from "./menu.js";
import type { Page } from "./page.js";
import { type Field, foldKey } from "./yaml.js";

/** Whether a field is an `order` or `nav` that Gatefold can read. Any other stays the author's own. */
export function isPlacing(field: Field): boolean {
  return (orderIn(field) ?? navIn(field)) !== undefined;
}

export function orderOf({ own, facts }: Page): SortKey | undefined {
  const order = own.map(orderIn).find((each) => each !== undefined);
  return order === undefined ? facts?.order : [order];
}

export function listsWithout({ own, facts }: Page): PageList[] {
  return [
    ...new Set<PageList>([...(own.map(navIn).includes(false) ? ["menu" as const] : []), ...(facts?.leftOutOf ?? [])]),
  ];
}

export function isIn(page: Page, list: PageList): boolean {
  return !listsWithout(page).includes(list);
}

/** What menus call a page. `hr/Home` stands for its folder, which must not be called Home. */
export function labelOf({ name, title, facts }: Page, style: LinkStyle): string {
  const isHome = !facts && /\/home$/i.test(name) && /^home$/i.test(title);
  return facts?.label ?? (isHome ? defaultTitle(baseName(folderOf(name)), style) : title);
}

function orderIn({ key, value }: Field): number | undefined {
  const isNumber =
    value.kind === "text" && foldKey(key) === "order" && /^[+-]?\d{1,15}(\.\d+)?$/.test(value.text.trim());
  return isNumber ? Number(value.text) : undefined;
}

function navIn({ key, value }: Field): boolean | undefined {
  return foldKey(key) === "nav" ? booleanOf(value) : undefined;
}
