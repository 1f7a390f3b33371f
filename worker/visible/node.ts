import { baseName, type PageName, type PathKey, pageName } from "../../src/base/paths.js";
import { defaultTitle } from "../../src/base/url.js";
import type { TreeNode } from "../unfiltered/page-tree.js";
import type { Scope } from "./scope.js";

/** A page, a folder, or both under one name. A folder with nothing in it for the visitor does not exist. */
export type VisibleNode = {
  readonly key: PathKey;
  /** Taken from a page that the visitor may read, so that no hidden page decides its spelling. */
  readonly name: PageName;
  readonly title: string;
  readonly isPage: boolean;
  readonly isFolder: boolean;
};

export function visibleNode(scope: Scope, node: TreeNode): VisibleNode | undefined {
  const { index, viewer, site } = scope;
  const { key, depth, page } = node;
  const below = firstVisibleBelow(scope, node);
  if (page !== undefined && viewer.readsPage(page)) {
    const { name, title } = index.pageAt(page);
    return { key, name, title, isPage: true, isFolder: below !== undefined };
  }
  if (below === undefined) return undefined;
  const name = pageName(index.pageAt(below).name.split("/").slice(0, depth).join("/"));
  return { key, name, title: defaultTitle(baseName(name), site.settings.links), isPage: false, isFolder: true };
}

function firstVisibleBelow({ viewer }: Scope, { firstBelow }: TreeNode): number | undefined {
  for (const page of firstBelow?.values() ?? []) if (viewer.readsPage(page)) return page;
  return undefined;
}
