import type { FilePath, PageName, PathKey } from "../base/paths.js";
import { foldersAbove, foldPath } from "../base/paths.js";
import type { Page } from "./page.js";

/** Finds pages by name, compared as URLs are. */
export class PageIndex {
  readonly #byName: ReadonlyMap<PathKey, Page>;

  constructor(pages: readonly Page[]) {
    this.#byName = new Map(pages.map((page) => [foldPath(page.name), page]));
  }

  get(name: PageName): Page | undefined {
    return this.#byName.get(foldPath(name));
  }

  /** The existing pages above a page or a file, nearest first. */
  ancestors(path: FilePath | PageName): Page[] {
    return foldersAbove(foldPath(path)).flatMap((name) => this.#byName.get(name) ?? []);
  }

  /** The page if it exists, then its ancestors. */
  lineage(name: PageName): Page[] {
    const page = this.get(name);
    return [...(page ? [page] : []), ...this.ancestors(name)];
  }
}
