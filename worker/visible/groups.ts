import { foldPath, type PageName } from "../../src/base/paths.js";
import { runOf, unpackGroups } from "../../src/format/manifest.js";
import type { StoredRules } from "../../src/format/origin-table.js";
import { readJson } from "../unfiltered/storage.js";
import type { Scope } from "./scope.js";

export function isHiddenPage({ index, viewer }: Scope, name: PageName): boolean {
  const entry = index.pageOrAside(foldPath(name));
  return !entry || !viewer.can("read", entry.policy);
}

/** Groups that are defined on, and named after, a page that the visitor may not read. */
export function hiddenGroupsIn(scope: Scope, { groupPages }: StoredRules): string[] {
  return groupPages.filter(([, page]) => isHiddenPage(scope, page)).map(([group]) => group);
}

/** The groups that the visitor is in, by name, less the hidden ones. */
export async function ownGroups(scope: Scope): Promise<string[]> {
  const { index, viewer } = scope;
  const isMember = (name: string): boolean => viewer.principals.has(`group:${name}`);
  const names = unpackGroups(index.manifest)
    .map(({ name }) => name)
    .filter(isMember);
  // A visitor who may read nothing must not learn whether there are pages, which the rest depends on.
  if (names.length === 0 || !viewer.readsAnything) return [];
  // Each run of rules lists all the groups' pages.
  const stored: StoredRules = await readJson(scope, runOf(index.manifest.origins, 0).span);
  const hidden = new Set(hiddenGroupsIn(scope, stored));
  return names.filter((name) => !hidden.has(name)).sort();
}
