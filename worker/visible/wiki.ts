import type { PathKey } from "../../src/base/paths.js";
import { RIGHT_FOR } from "../../src/format/actions.js";
import type { ViewName } from "../../src/format/manifest.js";
import type { Results } from "../../src/search/results.js";
import { search } from "../../src/search/search.js";
import type { RequestContext } from "../context.js";
import { UNFILTERED } from "../unfiltered/contents.js";
import type { Viewer } from "../viewer.js";
import { summariesOf, type VisibleEdits, type VisibleTag, visibleEdits, visibleTags } from "./catalogue.js";
import { type VisibleFile, visibleFile } from "./file.js";
import { type LazyList, mapLazily } from "./lazy-list.js";
import { type VisibleNode, visibleNode } from "./node.js";
import { VisiblePage } from "./page.js";
import type { Scope } from "./scope.js";
import { searchStoreOf } from "./search.js";
import { type VisibleSegment, visibleSegments } from "./segments.js";

/** A sidebar or a footer that the visitor may read. */
type VisibleAside = Pick<VisiblePage, "can" | "segments">;

/** What `refuse: explain` tells a visitor about something that they may not read. */
export type Disclosure = { readonly name: string; readonly owner?: string | undefined };

/**
 * The wiki as one visitor sees it, and a route's only way to pages and files. Whatever they may not read is absent from
 * every result, so a route has no check to remember.
 */
export class VisibleWiki {
  readonly #scope: Scope;

  constructor({ site, env }: RequestContext, viewer: Viewer) {
    const { index, tree } = site[UNFILTERED];
    this.#scope = { index, tree, site, env, viewer };
  }

  get hasPages(): boolean {
    return this.#scope.viewer.readsAnything;
  }

  page(key: PathKey): VisiblePage | undefined {
    return VisiblePage.find(this.#scope, key);
  }

  pageWithAlias(key: PathKey): VisiblePage | undefined {
    return this.#first(this.#scope.tree.withAlias(key));
  }

  pageInAnyFolder(name: PathKey): VisiblePage | undefined {
    return this.#first(this.#scope.tree.withBaseName(name));
  }

  /** In list order. */
  pages(): LazyList<VisiblePage> {
    const { index, viewer } = this.#scope;
    const numbers: number[] = [];
    for (let number = 0; number < index.manifest.pages.length; number++) {
      if (viewer.readsPage(number)) numbers.push(number);
    }
    return mapLazily(numbers, (number) => VisiblePage.at(this.#scope, number));
  }

  aside(key: PathKey): VisibleAside | undefined {
    const { index, viewer } = this.#scope;
    const aside = index.aside(key);
    if (!aside || !viewer.can("read", aside.policy)) return undefined;
    return {
      can: (right) => viewer.can(right, aside.policy),
      segments: () => visibleSegments(this.#scope, aside.span),
    };
  }

  file(key: PathKey): VisibleFile | undefined {
    const file = this.#scope.index.file(key);
    return file && this.#scope.viewer.passes(file.guard) ? visibleFile(this.#scope, file) : undefined;
  }

  node(key: PathKey): VisibleNode | undefined {
    const node = this.#scope.tree.find(key);
    return node && visibleNode(this.#scope, node);
  }

  /** In list order. */
  nodesIn(folder: PathKey, limit = Number.POSITIVE_INFINITY): VisibleNode[] {
    const nodes: VisibleNode[] = [];
    for (const child of this.#scope.tree.find(folder)?.children?.values() ?? []) {
      const node = visibleNode(this.#scope, child);
      if (node && nodes.push(node) >= limit) break;
    }
    return nodes;
  }

  /** One of the theme's stored templates. */
  view(name: ViewName): Promise<VisibleSegment[]> {
    return visibleSegments(this.#scope, this.#scope.index.manifest.views[name]);
  }

  tags(): Promise<VisibleTag[]> {
    return visibleTags(this.#scope);
  }

  lastEdits(): Promise<VisibleEdits> {
    return visibleEdits(this.#scope);
  }

  summariesOf(pages: readonly VisiblePage[]): Promise<(page: VisiblePage) => string> {
    return summariesOf(this.#scope, pages);
  }

  async search(query: string, pageOfResults: number): Promise<Results> {
    return search(await searchStoreOf(this.#scope), query, pageOfResults);
  }

  /** It takes no name, since one name's rules could reveal a hidden page or folder. The editor checks that on saving. */
  mayCreateSomewhere(): boolean {
    const { index, tree, viewer } = this.#scope;
    const { editing } = index.manifest;
    if (!editing) return false;
    if (viewer.passes(editing.creators)) return true;
    for (const policy of tree.root.firstBelow?.keys() ?? []) if (viewer.can(RIGHT_FOR.new, policy)) return true;
    return false;
  }

  /** The first of `pageKeys` that exists, or else the file. Always undefined unless the wiki sets `refuse: explain`. */
  disclosure(pageKeys: readonly PathKey[], fileKey: PathKey): Disclosure | undefined {
    const { index, site } = this.#scope;
    if (site.settings.refuse !== "explain") return undefined;
    const page = pageKeys.map((key) => index.page(key)).find(Boolean);
    if (page) return { name: page.name, owner: page.owner };
    const file = index.file(fileKey);
    return file && { name: file.path };
  }

  #first(numbers: readonly number[]): VisiblePage | undefined {
    const number = numbers.find((each) => this.#scope.viewer.readsPage(each));
    return number === undefined ? undefined : VisiblePage.at(this.#scope, number);
  }
}
