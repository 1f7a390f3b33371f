// The menu of `layout: docs` and of sites that have written one, and the links to the previous and next page.

import { type Fill, flag, type Html, html } from "../../src/base/html.js";
import { foldPath, type PathKey } from "../../src/base/paths.js";
import type { RouteContext } from "../context.js";
import type { LazyList } from "../visible/lazy-list.js";
import type { MenuRow, VisibleMenu } from "../visible/menu.js";
import { linkHtml } from "./lists.js";

/** So that a page's size does not grow with the wiki, a longer menu holds only the levels that lead to the page. */
const WHOLE_MENU_ROWS = 400;
const ROWS_PER_LEVEL = 100;
/** A menu of about one screen starts unfolded. */
const UNFOLDED_MENU_ROWS = 40;

export function menuHtml({ site, visible }: RouteContext, key: PathKey): Fill {
  const menu = visible.menu();
  const isWhole = menu.size <= WHOLE_MENU_ROWS;

  // `trail` is undefined away from the current page, and empty at its row.
  const levelHtml = (rows: LazyList<MenuRow>, trail: readonly number[] = []): Html => {
    const [current, ...further] = trail;
    const size = isWhole ? rows.length : ROWS_PER_LEVEL;
    const start = Math.floor((current ?? 0) / size) * size;
    const shown = rows
      .slice(start, start + size)
      .map((row, at) => rowHtml(row, start + at === current ? further : undefined));
    const beyond = (at: number): Fill =>
      at >= 0 &&
      rows.slice(at, at + 1).map(({ firstUrl }) => html`<li class="more">${linkHtml(firstUrl, site.say("more"))}</li>`);
    return html`<ul>${beyond(start - 1)}${shown}${beyond(start + size)}</ul>`;
  };
  const rowHtml = ({ label, url, firstUrl, isPart, rows }: MenuRow, trail?: readonly number[]): Html => {
    const link = linkHtml(firstUrl, label, trail?.length === 0 && html` aria-current="page"`);
    if (rows.length === 0) return html`<li>${link}</li>`;
    if (!isWhole && !trail) return html`<li class="${isPart ? "part" : "closed"}">${link}</li>`;
    const list = levelHtml(rows, trail);
    if (isPart) return html`<li class="part"><span dir="auto">${label}</span>${list}</li>`;
    // A link inside a summary would make one control of two.
    const summary =
      url === undefined
        ? html`<summary dir="auto">${label}</summary>`
        : html`<summary aria-label="${label}"></summary>`;
    return html`<li class="folder">${url !== undefined && link}<details${flag("open", trail !== undefined || menu.size <= UNFOLDED_MENU_ROWS)}>${summary}${list}</details></li>`;
  };
  return menu.size > 0 && html`<div class="menu">${levelHtml(menu.rows, menu.trailTo(key))}</div>`;
}

export function neighboursHtml({ site, visible }: RouteContext, key: PathKey): Fill {
  const { previous, next } = visible.menu().neighboursOf(key);
  const link = (row: MenuRow | undefined, rel: string, word: string): Fill =>
    row && html`<a href="${row.firstUrl}" rel="${rel}"><small>${word}</small> <bdi>${row.label}</bdi></a>`;
  return (
    (previous ?? next) &&
    html`<nav class="neighbours" aria-label="${site.say("neighbours")}">
      ${link(previous, "prev", site.say("previous"))}${link(next, "next", site.say("next"))}
    </nav>`
  );
}

/** The entries below a page in the menu. All of them are below the home page. */
export function childrenHtml({ site, visible }: RouteContext, key: PathKey): Fill {
  const menu = visible.menu();
  const own = rowsLeadingTo(menu, key).at(-1);
  const isHome = (): boolean => foldPath(visible.home()?.name ?? "") === key;
  const below = !own?.rows.length && isHome() ? menu.rows : own?.rows;
  const rows = below?.slice(0, ROWS_PER_LEVEL).filter(({ firstUrl }) => firstUrl !== own?.url) ?? [];
  const title = site.say("children");
  return (
    rows.length > 0 &&
    html`<nav class="children" aria-label="${title}">
      <h2 class="box-title">${title}</h2>
      <ul>${rows.map(({ firstUrl, label }) => html`<li>${linkHtml(firstUrl, label)}</li>`)}</ul>
    </nav>`
  );
}

/** The rows above a page in the menu, outermost first. Undefined if it is not in the menu. */
export function rowsAbove({ visible }: RouteContext, key: PathKey): MenuRow[] | undefined {
  const rows = rowsLeadingTo(visible.menu(), key);
  return rows.length > 0 ? rows.slice(0, -1) : undefined;
}

/** Outermost first, and last the page's own. */
function rowsLeadingTo(menu: VisibleMenu, key: PathKey): MenuRow[] {
  const rows: MenuRow[] = [];
  for (const at of menu.trailTo(key)) rows.push(...(rows.at(-1) ?? menu).rows.slice(at, at + 1));
  return rows;
}
