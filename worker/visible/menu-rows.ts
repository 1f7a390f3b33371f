// Makes a visitor's menu from the written one, or from the folders.

import type { MenuEntry } from "../../src/format/navigation.js";
import type { TreeNode } from "../unfiltered/page-tree.js";
import { describeNode, isListed, placesIn } from "./node.js";
import type { Scope } from "./scope.js";

/** Most rows are a page under its own label. They are only its number, since a menu is kept for each visitor. */
export type Row = number | FullRow;

export type FullRow = {
  readonly page?: number;
  readonly label?: string;
  readonly fragment?: string;
  /** Of another site. */
  readonly url?: string;
  readonly isPart?: true;
  readonly rows: readonly Row[];
};

export function menuRows(scope: Scope): Row[] {
  const { menu } = scope.index.manifest.navigation;
  return menu ? writtenRows(scope, menu) : folderRows(scope, scope.tree.root);
}

function folderRows(scope: Scope, folder: TreeNode, except?: number): Row[] {
  return Array.from(placesIn(scope, folder, "menu", except), (place): Row => {
    const { node, head } = place;
    if (head !== undefined && !node.children) return head;
    const { title } = describeNode(scope, place, "menu");
    return { page: head, label: title, rows: folderRows(scope, node, head) };
  });
}

function writtenRows(scope: Scope, entries: readonly MenuEntry[]): Row[] {
  const { tree, viewer, index } = scope;
  const isShown = (page: number): boolean => isListed(scope, page, "menu");
  return entries.flatMap((entry): Row[] => {
    if (typeof entry === "number") return isShown(entry) ? [entry] : [];
    if ("url" in entry) return viewer.passes(index.manifest.navigation.linkReaders) ? [{ ...entry, rows: [] }] : [];
    if ("folder" in entry) {
      const folder = tree.find(entry.folder);
      return folder ? folderRows(scope, folder) : [];
    }
    const rows = writtenRows(scope, entry.items ?? []);
    const page = "pages" in entry ? entry.pages.find(isShown) : undefined;
    if ("pages" in entry && page !== undefined) return [{ page, label: entry.label, fragment: entry.fragment, rows }];
    // Links to other sites go when the last page around them does, since they are likely to be about it.
    if (rows.length === 0 || (namesPages(entry) && !rows.some(holdsPage))) return [];
    if ("pages" in entry && entry.group !== undefined) return [{ label: entry.group, rows }];
    if ("pages" in entry) return entry.takesItems ? [] : rows;
    return [{ label: entry.label, isPart: entry.isPart, rows }];
  });
}

function namesPages(entry: MenuEntry): boolean {
  if (typeof entry === "number" || "pages" in entry || "folder" in entry) return true;
  return "items" in entry && entry.items.some(namesPages);
}

function holdsPage(row: Row): boolean {
  return typeof row === "number" || row.page !== undefined || row.rows.some(holdsPage);
}
