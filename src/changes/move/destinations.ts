import { allOf, anyOf, type Guard } from "../../acl/guard.js";
import { lazy, memoize } from "../../base/collections.js";
import { folderOf, foldPath, type PathKey, pageNameOf } from "../../base/paths.js";
import { fromNowOn } from "../../base/time-window.js";
import type { Reference } from "../../markdown/document.js";
import type { LinkTarget } from "../../markdown/targets.js";
import { isWithin } from "../../model/mount.js";
import type { Page } from "../../model/page.js";
import { AccessGains } from "../../policy/access-gains.js";
import type { Snapshot } from "../../policy/snapshot.js";
import { candidatesOn, linkTargetsOf } from "../../site/link-targets.js";
import { placeFrom } from "../../wiki/share-rules.js";
import type { WikiOutline } from "../../wiki/wiki.js";
import type { Mover } from "./mover.js";
import type { Relocation } from "./relocation.js";

/** Where links lead for the mover, before a move and after it. Pages are given as they were before. */
export class Destinations {
  readonly #targetsIn = memoize(linkTargetsOf);
  readonly #gains = lazy(() => new AccessGains(this.base, this.head, fromNowOn()));

  /** `head` has the files at their new places, and no redirect from the old ones yet. */
  constructor(
    readonly base: Snapshot,
    readonly head: Snapshot,
    readonly relocation: Relocation,
    readonly mover: Mover,
  ) {}

  /** The new place of what a link led to. Undefined if it led nowhere. */
  meantBy(reference: Reference, page: Page): LinkTarget | undefined {
    const { wiki } = this.base;
    for (const target of candidatesOn(page, reference, this.#targetsIn(wiki), wiki.settings)) {
      if (!this.isKnown(target)) continue;
      return target.kind === "file"
        ? { ...target, path: this.relocation.newFileOf(target.path) }
        : { ...target, path: this.relocation.nameOf(target.path) };
    }
    return undefined;
  }

  /** Whether a link needs no rewriting. Gatefold would find `a.png` in any folder, but other tools look beside the page. */
  holds(meant: LinkTarget, reference: Reference, page: Page): boolean {
    const namesNeighbour = reference.syntax === "url" && /^(\.\/)?[^/]+\.\w+$/.test(reference.target);
    const wasBeside = folderOf(this.#asBefore(meant).path) === folderOf(page.name);
    const isParted = wasBeside && folderOf(meant.path) !== folderOf(this.relocation.nameOf(page.name));
    return !(namesNeighbour && isParted) && this.leadsTo(meant, reference, page);
  }

  leadsTo(meant: LinkTarget, reference: Reference, page: Page, wiki: WikiOutline = this.head.wiki): boolean {
    const moved = { name: this.relocation.nameOf(page.name), file: this.relocation.newFileOf(page.file) };
    for (const target of candidatesOn(moved, reference, this.#targetsIn(wiki), wiki.settings)) {
      if (
        target.kind === meant.kind &&
        (target.kind === "folder" ? foldPath(target.path) === foldPath(meant.path) : target.path === meant.path)
      )
        return true;
      if (target.kind === "folder" || this.isKnown(this.#asBefore(target))) return false;
    }
    return false;
  }

  /** Whether all who read a link may read its target after the move. If not, its new name may be a secret. */
  isOpenToReaders(target: LinkTarget, page: Page, within: Guard): boolean {
    const { rules, pages } = this.head.wiki;
    const readers = allOf([rules.guard(this.relocation.nameOf(page.name), "read"), within]);
    const readersOf = ({ name }: Pick<Page, "name">): Guard => rules.guard(name, "read");
    const admitted =
      target.kind === "file"
        ? placeFrom(readers, rules.filePlace(target.path))
        : target.kind === "page"
          ? readersOf({ name: target.path })
          : anyOf(new Set(pagesIn(pages, foldPath(target.path)).map(readersOf)));
    return this.#gains().find(admitted, readers) === undefined;
  }

  /** For a target at its old place. */
  isKnown({ kind, path }: LinkTarget): boolean {
    const { base, mover } = this;
    if (kind === "file") return mover.fetches(path);
    const pages = kind === "page" ? [base.pageNamed(path) ?? []].flat() : pagesIn(base.wiki.pages, foldPath(path));
    return pages.some((page) => mover.reads(page));
  }

  #asBefore(target: LinkTarget): LinkTarget {
    if (target.kind === "file") return { ...target, path: this.relocation.oldFileOf(target.path) };
    const page = this.head.pageNamed(target.path);
    return page ? { ...target, path: pageNameOf(this.relocation.oldFileOf(page.file)) } : target;
  }
}

function pagesIn(pages: readonly Page[], folder: PathKey): Page[] {
  return pages.filter(({ name }) => isWithin(foldPath(name), folder));
}
