import { entryOf } from "../../src/base/collections.js";
import type { PathKey } from "../../src/base/paths.js";
import { pageUrl } from "../../src/base/url.js";
import { Cache } from "../cache.js";
import { type LazyList, mapLazily } from "./lazy-list.js";
import { type FullRow, menuRows, type Row } from "./menu-rows.js";
import { VisiblePage } from "./page.js";
import type { Scope } from "./scope.js";

const BYTES = { number: 16, fullRow: 200 };

export type MenuRow = {
  readonly label: string;
  /** Undefined for a group. */
  readonly url: string | undefined;
  /** `url`, or else the first in `rows`. */
  readonly firstUrl: string;
  readonly isPart: boolean;
  readonly rows: LazyList<MenuRow>;
};

/** `pages` has the first row of each page, in reading order. `size` counts all rows. */
type Made = { readonly rows: readonly Row[]; readonly pages: readonly Row[]; readonly size: number };

const madeByViewer = new Cache<Made>("stored");

/** The whole menu as one visitor sees it. It is made once for each. */
export class VisibleMenu {
  readonly #scope: Scope;
  readonly #made: Made;

  constructor(scope: Scope) {
    this.#scope = scope;
    this.#made = madeByViewer.get(scope.viewer.id) ?? make(scope);
  }

  get size(): number {
    return this.#made.size;
  }

  get rows(): LazyList<MenuRow> {
    return mapLazily(this.#made.rows, (row) => this.#show(row));
  }

  get firstPage(): VisiblePage | undefined {
    const [row] = this.#made.pages;
    const page = row === undefined ? undefined : pageOf(row);
    return page === undefined ? undefined : VisiblePage.at(this.#scope, page);
  }

  /** The position on each level of the rows that lead to a page. Empty if it is not in the menu. */
  trailTo(key: PathKey): number[] {
    const page = this.#scope.index.pageNumbers.get(key);
    return (page !== undefined && trailIn(this.#made.rows, page)) || [];
  }

  neighboursOf(key: PathKey): { previous?: MenuRow; next?: MenuRow } {
    const { pages } = this.#made;
    const page = this.#scope.index.pageNumbers.get(key);
    const position = pages.findIndex((row) => pageOf(row) === page);
    if (position < 0) return {};
    const [previous, next] = [pages[position - 1], pages[position + 1]].map((row) =>
      row === undefined ? undefined : this.#show(row),
    );
    return { previous, next };
  }

  #show(row: Row): MenuRow {
    const full: FullRow = typeof row === "number" ? { page: row, rows: [] } : row;
    const { page, label, fragment = "", url, isPart = false, rows } = full;
    const shown = page === undefined ? undefined : VisiblePage.at(this.#scope, page);
    const own = shown ? pageUrl(this.#scope.site.basePath, shown.name) + fragment : url;
    return {
      label: label ?? shown?.label ?? "",
      url: own,
      firstUrl: own ?? this.#show(entryOf(rows, 0)).firstUrl,
      isPart,
      rows: mapLazily(rows, (each) => this.#show(each)),
    };
  }
}

function make(scope: Scope): Made {
  const rows = menuRows(scope);
  const pages = new Map<number, Row>();
  let [size, bytes] = [0, 0];
  const visit = (row: Row): void => {
    const page = pageOf(row);
    if (page !== undefined && !pages.has(page)) pages.set(page, row);
    size++;
    bytes += typeof row === "number" ? BYTES.number : BYTES.fullRow;
    if (typeof row !== "number") row.rows.forEach(visit);
  };
  rows.forEach(visit);
  return madeByViewer.set(scope.viewer.id, { rows, pages: [...pages.values()], size }, bytes);
}

function pageOf(row: Row): number | undefined {
  return typeof row === "number" ? row : row.page;
}

function trailIn(rows: readonly Row[], page: number): number[] | undefined {
  for (let position = 0; position < rows.length; position++) {
    const row = entryOf(rows, position);
    const rest = pageOf(row) === page ? [] : typeof row === "number" ? undefined : trailIn(row.rows, page);
    if (rest) return [position, ...rest];
  }
  return undefined;
}
