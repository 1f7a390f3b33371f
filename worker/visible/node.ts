// The tree of folders, for one visitor and one list. A page that is left out of the list is as absent as a hidden one.

import { entryOf } from "../../src/base/collections.js";
import { required } from "../../src/base/invariant.js";
import { baseName, type PageName, type PathKey, pageName } from "../../src/base/paths.js";
import { defaultTitle } from "../../src/base/url.js";
import { type PageList, packedPage } from "../../src/format/manifest.js";
import { Cache } from "../cache.js";
import type { Place, TreeNode } from "../unfiltered/page-tree.js";
import type { Scope } from "./scope.js";

/** A page, a folder, or both under one name. A folder with nothing in it for the visitor does not exist. */
export type VisibleNode = {
  readonly key: PathKey;
  /** Taken from a page that the visitor may read, so that no hidden page decides its spelling. */
  readonly name: PageName;
  readonly title: string;
  /** The page that stands for it: the one of its name, or else a folder's index page. */
  readonly head: PageName | undefined;
  readonly isPage: boolean;
  readonly isFolder: boolean;
};

const listedByViewer = new Cache<readonly number[]>("stored");

/** Every page in the visitor's lists. A folder's pages come together, after the one that stands for it. */
export function listedPages(scope: Scope): readonly number[] {
  const cached = listedByViewer.get(scope.viewer.id);
  if (cached) return cached;
  const pages: number[] = [];
  const add = (folder: TreeNode, except?: number): void => {
    for (const { node, head } of placesIn(scope, folder, "lists", except)) {
      if (head !== undefined) pages.push(head);
      if (node.children) add(node, head);
    }
  };
  add(scope.tree.root);
  return listedByViewer.set(scope.viewer.id, pages, pages.length * 8);
}

export function isListed({ viewer, index }: Scope, page: number, list: PageList): boolean {
  return viewer.readsPage(page) && packedPage.isIn(entryOf(index.manifest.pages, page), list);
}

/** What a folder holds, in order. `except` is the page that stands for the folder, which has no row below it. */
export function* placesIn(scope: Scope, folder: TreeNode, list: PageList, except?: number): Generator<Place> {
  if (firstReadableBelow(scope, folder) === undefined) return;
  for (const place of scope.tree.placesIn(folder)) {
    const { node, head, spelling } = place;
    if (head !== headOf(scope, node, list, except)) continue;
    if (spelling !== undefined && spelling !== folderNameOf(scope, node)) continue;
    if (head !== undefined || holdsAny(scope, node, list)) yield place;
  }
}

export function visibleNode(scope: Scope, node: TreeNode, list: PageList): VisibleNode | undefined {
  const head = headOf(scope, node, list);
  return head === undefined && !holdsAny(scope, node, list) ? undefined : describeNode(scope, { node, head }, list);
}

export function describeNode(scope: Scope, { node, head }: Omit<Place, "rank">, list: PageList): VisibleNode {
  const { index, tree, site } = scope;
  const page = head === undefined ? undefined : index.pageAt(head);
  const isPage = head !== undefined && head === node.page;
  const folderName = folderNameOf(scope, node);
  const name = required(isPage ? page?.name : folderName, "the name of a node");
  const isFolder = holdsAny(scope, node, list, head);
  const [, , states] = tree.spellingsOf(node).find(([spelling]) => spelling === folderName) ?? [];
  const stated = isFolder || !isPage ? states?.label : undefined;
  const title =
    stated ??
    (isPage && list === "lists" ? page?.title : page?.label) ??
    defaultTitle(baseName(name), site.settings.links);
  return { key: node.key, name, title, head: page?.name, isPage, isFolder };
}

export function headOf(scope: Scope, node: TreeNode, list: PageList, except?: number): number | undefined {
  return scope.tree.headsOf(node).find((page) => page !== except && isListed(scope, page, list));
}

function holdsAny(scope: Scope, folder: TreeNode, list: PageList, except?: number): boolean {
  return folder.children !== undefined && !placesIn(scope, folder, list, except).next().done;
}

/** As the first page in it that the visitor may read spells it. */
function folderNameOf(scope: Scope, node: TreeNode): PageName | undefined {
  const page = firstReadableBelow(scope, node);
  return page === undefined
    ? undefined
    : pageName(scope.index.pageAt(page).name.split("/").slice(0, node.depth).join("/"));
}

function firstReadableBelow({ viewer }: Scope, { firstBelow }: TreeNode): number | undefined {
  for (const page of firstBelow?.values() ?? []) if (viewer.readsPage(page)) return page;
  return undefined;
}
