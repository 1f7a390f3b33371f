// Which files govern a page. History reads only these at each old commit, since the whole wiki would cost too much.

import { Report } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";
import { baseName, folderOf, foldersAbove, foldPath, pageNameOf } from "../base/paths.js";
import { intendedPath, isRuleRole, roleOf } from "../model/file-roles.js";
import { MOUNT_MARKER } from "../model/mount.js";
import type { Settings } from "../model/settings.js";
import type { Tree } from "../model/tree.js";
import { treeSource } from "../model/tree.js";
import { readSettings } from "./settings.js";

/** Those of a tree's files from which `readWiki` gives the page the same readers as it does from all of them. */
export function filesGoverning(file: FilePath, tree: Tree): Set<FilePath> {
  const source = treeSource(tree);
  const settings = readSettings(source, new Report());
  const { dialect } = settings;
  const paths = [...tree.keys()];
  const groupPages = dialect.groupPages(paths.filter((path) => roleOf(path) === "page").map(pageNameOf), settings);
  const key = foldPath(pageNameOf(file));
  const lineage = new Set([key, ...foldersAbove(key)]);
  const folderRulesPage = dialect.folderRulesPage && foldPath(dialect.folderRulesPage);

  const governs = (path: FilePath): boolean => {
    const [role, isInLineage] = [roleOf(path), lineage.has(foldPath(folderOf(path)))];
    if (baseName(path) === MOUNT_MARKER) return isInLineage;
    if (role === "settings" || role === "users" || role === "group") return true;
    if (role === "acl") return isInLineage;
    // A misnamed rule file is an error, and history shows no revision whose rules have one.
    if (role === "attachment" || role === "private") return isInLineage && intendedPath(path) !== null;
    if (role !== "page") return false;
    const name = pageNameOf(path);
    const holdsFolderRules = isInLineage && baseName(foldPath(name)) === folderRulesPage;
    return lineage.has(foldPath(name)) || groupPages.has(name) || holdsFolderRules;
  };
  return new Set(paths.filter(governs).flatMap((path) => [path, source.follow(path) ?? path]));
}

/** Those of the `files` on which the readers of some of the `others` depend: rule files, parent pages and groups' pages. */
export function filesGoverningAny(
  files: readonly FilePath[],
  others: readonly FilePath[],
  settings: Settings,
): FilePath[] {
  const { dialect } = settings;
  const folders = new Set([...new Set(others.map(folderOf))].flatMap((each) => foldersAbove(foldPath(`${each}/`))));
  const pages = [...files, ...others].filter((path) => roleOf(path) === "page");
  const groupPages = dialect.groupPages(pages.map(pageNameOf), settings);
  const folderRulesPage = dialect.folderRulesPage && foldPath(dialect.folderRulesPage);
  return files.filter((path) => {
    const [role, name] = [roleOf(path), pageNameOf(path)];
    const hasFolderRules = role === "acl" || (role === "page" && baseName(foldPath(name)) === folderRulesPage);
    if (hasFolderRules) return folders.has(folderOf(foldPath(path)));
    return isRuleRole(role) || (role === "page" && (folders.has(foldPath(name)) || groupPages.has(name)));
  });
}
