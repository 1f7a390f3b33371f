import { folderOf, foldersAbove, foldPath, type PathKey } from "../../base/paths.js";
import type { Page } from "../../model/page.js";
import type { WikiOutline } from "../wiki.js";
import { Readers } from "./readers.js";

/** Which of a wiki's folders have a rule of their own. */
export class Places {
  readonly readers: Readers;
  readonly pages: ReadonlyMap<PathKey, Page>;
  readonly #withAclFile: ReadonlySet<PathKey>;

  constructor({ pages, listing, rules }: WikiOutline) {
    this.readers = new Readers(rules);
    this.pages = new Map(pages.map((page) => [foldPath(page.name), page]));
    this.#withAclFile = new Set(listing.acl.map((file) => foldPath(folderOf(file))));
  }

  /** By its `_acl.yml`, or by the page of the same name. */
  hasRule(folder: PathKey): boolean {
    return this.#withAclFile.has(folder) || this.pages.get(folder)?.acl !== undefined;
  }

  /** Whether a page has a rule of its own, or of a folder that is `place` or lies in it. `place` is on its path. */
  hasRuleWithin(page: Page, place: string): boolean {
    const folders = foldersAbove(foldPath(page.name)).slice(0, page.file.split("/").length - place.split("/").length);
    return page.acl !== undefined || folders.some((folder) => this.hasRule(folder));
  }
}
