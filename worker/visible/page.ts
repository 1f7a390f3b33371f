import type { Right } from "../../src/acl/rights.js";
import { foldPath, type PageName, type PathKey } from "../../src/base/paths.js";
import { RIGHT_FOR } from "../../src/format/actions.js";
import type { PageEntry } from "../../src/format/manifest.js";
import { type PageAccess, readAccess } from "./access.js";
import type { Scope } from "./scope.js";
import { type VisibleSegment, visibleSegments } from "./segments.js";
import { visibleTexts } from "./text.js";

/** A page that the visitor may read. There is no way to make one for any other. */
export class VisiblePage {
  readonly #scope: Scope;
  readonly #number: number;
  #unpacked: PageEntry | undefined;

  /** A page that the visitor may not read is as absent as one that does not exist. */
  static find(scope: Scope, key: PathKey): VisiblePage | undefined {
    const number = scope.index.pageNumbers.get(key);
    return number !== undefined && scope.viewer.readsPage(number) ? new VisiblePage(scope, number) : undefined;
  }

  /** For a number that has passed a filter already. Throws if that filter was wrong. */
  static at(scope: Scope, number: number): VisiblePage {
    if (!scope.viewer.readsPage(number)) throw new Error("a page was listed for a visitor who may not read it");
    return new VisiblePage(scope, number);
  }

  /** Not a property, since a page's number tells how many hidden pages come before it. */
  static numberOf(page: VisiblePage): number {
    return page.#number;
  }

  private constructor(scope: Scope, number: number) {
    this.#scope = scope;
    this.#number = number;
  }

  /** Unpacked on first use, since many callers ask only whether the page is there. */
  get #entry(): PageEntry {
    this.#unpacked ??= this.#scope.index.pageAt(this.#number);
    return this.#unpacked;
  }

  get name(): PageName {
    return this.#entry.name;
  }

  get title(): string {
    return this.#entry.title;
  }

  /** What menus call it. */
  get label(): string {
    return this.#entry.label;
  }

  can(right: Right): boolean {
    return this.#scope.viewer.can(right, this.#entry.policy);
  }

  /** An owner may narrow a page's rules. */
  mayShare(): boolean {
    const { index, viewer } = this.#scope;
    if (this.can(RIGHT_FOR.rules)) return true;
    const owner = viewer.user ? index.ownerOfPage(this.#number) : undefined;
    return owner !== undefined && viewer.passes(owner);
  }

  /** The first page that its `redirect` may mean and that the visitor may read. */
  redirectsTo(): VisiblePage | undefined {
    return this.#entry.redirect.map((name) => VisiblePage.find(this.#scope, foldPath(name))).find(Boolean);
  }

  segments(): Promise<VisibleSegment[]> {
    return visibleSegments(this.#scope, this.#entry.span);
  }

  async text(form: "markdown" | "words"): Promise<Uint8Array> {
    return (await visibleTexts(this.#scope))(this.#number, form);
  }

  /** Who may do what here, and why. Undefined unless the visitor may see the page's rules. */
  async access(): Promise<PageAccess | undefined> {
    return this.can(RIGHT_FOR.access) ? readAccess(this.#scope, this.#number) : undefined;
  }
}
