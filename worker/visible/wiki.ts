import type { Right } from "../../src/acl/rights.js";
import { foldPath, type PathKey } from "../../src/base/paths.js";
import { pagePath } from "../../src/base/url.js";
import { RIGHT_FOR } from "../../src/format/actions.js";
import type { PageList, ViewName } from "../../src/format/manifest.js";
import type { Audience } from "../../src/format/site-actions.js";
import { type Chunk, chunksIn } from "../../src/search/chunks.js";
import type { Results } from "../../src/search/results.js";
import { type SearchOptions, search } from "../../src/search/search.js";
import type { RequestContext } from "../context.js";
import { UNFILTERED } from "../unfiltered/contents.js";
import type { Viewer } from "../viewer.js";
import { summariesOf, type VisibleEdits, type VisibleTag, visibleEdits, visibleTags } from "./catalogue.js";
import { type VisibleFile, visibleFile } from "./file.js";
import { ownGroups } from "./groups.js";
import { type LazyList, mapLazily } from "./lazy-list.js";
import { VisibleMenu } from "./menu.js";
import { describeNode, headOf, listedPages, placesIn, type VisibleNode, visibleNode } from "./node.js";
import { VisiblePage } from "./page.js";
import { pagesCalled } from "./pages-called.js";
import type { Scope } from "./scope.js";
import { searchStoreOf } from "./search.js";
import { type VisibleSegment, visibleSegments } from "./segments.js";
import { visibleTexts } from "./text.js";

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

  constructor({ site, env }: Pick<RequestContext, "site" | "env">, viewer: Viewer) {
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

  /** Where the page, file or folder that was at a path is served now. */
  movedFrom(old: PathKey): string | undefined {
    for (const key of this.#scope.tree.movedFrom(old)) {
      const folder = this.node(key);
      const name = this.page(key)?.name ?? (folder?.isFolder ? folder.name : undefined);
      const path = name === undefined ? this.file(key)?.path : pagePath(name);
      if (path !== undefined) return path;
    }
    return undefined;
  }

  /** The page that `/` shows. */
  home(): VisiblePage | undefined {
    const { index, site } = this.#scope;
    const { generator, layout } = site.settings;
    const startsWithMenu = generator !== null || (layout === "docs" && !this.pageWithAlias(foldPath("Home")));
    return this.#first(index.manifest.navigation.homes) ?? (startsWithMenu ? this.menu().firstPage : undefined);
  }

  /** Where the site's own redirect from an address points. It may be a path that leads nowhere for the visitor. */
  redirectFrom(address: PathKey): string | undefined {
    const { index, tree, viewer } = this.#scope;
    const to = tree.redirectFrom(address);
    return to?.startsWith("/") || viewer.passes(index.manifest.navigation.linkReaders) ? to : undefined;
  }

  /** Whether the sidebar shows `menu()`. If not, the tree of folders costs less, since only a part of it is looked at. */
  get hasMenu(): boolean {
    const { site, navigation } = this.#scope.index.manifest;
    return site.layout === "docs" || navigation.menu !== undefined;
  }

  menu(): VisibleMenu {
    return new VisibleMenu(this.#scope);
  }

  /** Those that are listed, folder by folder. */
  pages(): LazyList<VisiblePage> {
    return mapLazily(listedPages(this.#scope), (number) => VisiblePage.at(this.#scope, number));
  }

  /** The listed pages that someone may mean who has typed a part of a title or name, best first. */
  pagesCalled(query: string, limit: number): VisiblePage[] {
    return pagesCalled(this.#scope, query, limit);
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

  /** The text that search has read in an attachment. None if there is no such file for the visitor. */
  async chunksOfFile(key: PathKey): Promise<Chunk[]> {
    const { index } = this.#scope;
    const number = this.file(key) && index.fileNumber(key);
    if (number === undefined) return [];
    const words = await (await visibleTexts(this.#scope))(index.manifest.pages.length + number, "words");
    return chunksIn(words, 0, Number.POSITIVE_INFINITY);
  }

  node(key: PathKey, list: PageList = "lists"): VisibleNode | undefined {
    const node = this.#scope.tree.find(key);
    return node && visibleNode(this.#scope, node, list);
  }

  /** In order, and without the page that stands for the folder. */
  nodesIn(key: PathKey, list: PageList = "lists", limit = Number.POSITIVE_INFINITY): VisibleNode[] {
    const scope = this.#scope;
    const folder = scope.tree.find(key);
    const nodes: VisibleNode[] = [];
    for (const place of folder ? placesIn(scope, folder, list, headOf(scope, folder, list)) : []) {
      if (nodes.push(describeNode(scope, place, list)) >= limit) break;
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

  ownGroups(): Promise<string[]> {
    return ownGroups(this.#scope);
  }

  lastEdits(): Promise<VisibleEdits> {
    return visibleEdits(this.#scope);
  }

  summariesOf(pages: readonly VisiblePage[]): Promise<(page: VisiblePage) => string> {
    return summariesOf(this.#scope, pages);
  }

  async search(query: string, pageOfResults: number, options?: SearchOptions): Promise<Results> {
    return search(await searchStoreOf(this.#scope), query, pageOfResults, options);
  }

  /** It takes no name, since one name's rules could reveal a hidden page or folder. The editor checks that on saving. */
  mayCreateSomewhere(): boolean {
    const { index, viewer } = this.#scope;
    const { editing } = index.manifest;
    return editing !== undefined && (viewer.passes(editing.creators) || this.canInFolder(RIGHT_FOR.new));
  }

  /** Undefined unless the folder holds a page for the visitor. The top folder counts only for those who may share it. */
  mayShareFolder(key: PathKey): boolean | undefined {
    const { index, viewer, tree } = this.#scope;
    const managers = index.managersOf(key);
    const isManager = managers !== undefined && viewer.passes(managers);
    if (key === "") return isManager || undefined;
    const policies = tree.find(key)?.firstBelow?.keys() ?? [];
    return [...policies].some((policy) => viewer.can("read", policy)) ? isManager : undefined;
  }

  /** By the folder's own rules. Its listing opens for anyone who may read one page in it. */
  readsWholeFolder(key: PathKey): boolean {
    const readers = this.#scope.index.readersOf(key);
    return readers !== undefined && this.#scope.viewer.passes(readers);
  }

  /** For a visitor who is signed in. Site admins are among every audience. */
  isAmong(audience: Audience): boolean {
    const { index, viewer } = this.#scope;
    const { auth, editing } = index.manifest;
    if (audience === "signed-in" || viewer.passes(auth.admins)) return true;
    if (audience === "group-keepers") return editing !== undefined && viewer.passes(editing.groupKeepers);
    return audience !== "site-admins" && this.canInFolder(audience.holding);
  }

  /** Whether the visitor holds a right on some page in a folder, by default the top one. */
  canInFolder(right: Right, key = foldPath("")): boolean {
    const { tree, viewer } = this.#scope;
    return [...(tree.find(key)?.firstBelow?.keys() ?? [])].some((policy) => viewer.can(right, policy));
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
