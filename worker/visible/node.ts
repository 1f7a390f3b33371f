import { baseName, type PathKey } from "../../src/base/paths.js";
import { defaultTitle } from "../../src/base/url.js";
import type { TreeNode } from "./page-tree.js";
import type { Scope } from "./scope.js";

/** A page, a folder, or both under one name. A folder with nothing in it for the visitor does not exist. */
export type VisibleNode = {
  readonly key: PathKey;
  /** Spelt as a page that the visitor may read spells it. */
  readonly path: string;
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
    return { key, path: name, title, isPage: true, isFolder: below !== undefined };
  }
  if (below === undefined) return undefined;
  const path = index.pageAt(below).name.split("/").slice(0, depth).join("/");
  return { key, path, title: defaultTitle(baseName(path), site.settings.links), isPage: false, isFolder: true };
}

function firstVisibleBelow({ viewer }: Scope, { firstBelow }: TreeNode): number | undefined {
  for (const page of firstBelow?.values() ?? []) if (viewer.readsPage(page)) return page;
  return undefined;
}
