// Which files govern a page. History reads only these at each old commit, since the whole wiki would cost too much.

import { Report } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";
import { baseName, folderOf, foldersAbove, foldPath, pageNameOf } from "../base/paths.js";
import { intendedPath, isRuleRole, roleIn } from "../model/file-roles.js";
import { MOUNT_MARKER } from "../model/mount.js";
import type { Settings } from "../model/settings.js";
import type { Tree } from "../model/tree.js";
import { treeSource } from "../model/tree.js";
import { outlineOf, readBodies, type WikiModel } from "./wiki.js";
import { findWikiFiles, splitTree, type WikiFiles } from "./wiki-files.js";

/**
 * The wiki of only those files that govern a page, in which it has the same readers as in the whole. `file` and the
 * tree have the repository's paths. A tool's adapter still sees all the tree, and may read any file that it `mayRead`.
 */
export function readWikiAround(file: FilePath, stored: Tree, report: Report): WikiModel {
  const files = findWikiFiles(treeSource(stored), report);
  const source = treeSource(partGoverning(file, stored, files));
  return readBodies(outlineOf({ ...files, source }, report), report);
}

/** The files that `readWikiAround` reads, beyond a tool's settings. All paths are the repository's. */
export function filesGoverning(file: FilePath, stored: Tree): Set<FilePath> {
  const files = findWikiFiles(treeSource(stored), new Report());
  return new Set([...partGoverning(file, stored, files).keys()].map(files.paths.inRepository));
}

function partGoverning(file: FilePath, stored: Tree, files: WikiFiles): Tree {
  const { inWiki } = splitTree(stored, files.paths);
  const governing = pathsGoverning(files.paths.inWiki(file), [...inWiki.keys()], files);
  return new Map([...inWiki].filter(([path]) => governing.has(path)));
}

function pathsGoverning(file: FilePath, paths: readonly FilePath[], { source, settings }: WikiFiles): Set<FilePath> {
  const { dialect } = settings;
  const groupPages = dialect.groupPages(
    paths.filter((path) => roleIn(settings, path) === "page").map(pageNameOf),
    settings,
  );
  const key = foldPath(pageNameOf(file));
  const lineage = new Set([key, ...foldersAbove(key)]);
  const folderRulesPage = dialect.folderRulesPage && foldPath(dialect.folderRulesPage);

  const governs = (path: FilePath): boolean => {
    const [role, isInLineage] = [roleIn(settings, path), lineage.has(foldPath(folderOf(path)))];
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
  const pages = [...files, ...others].filter((path) => roleIn(settings, path) === "page");
  const groupPages = dialect.groupPages(pages.map(pageNameOf), settings);
  const folderRulesPage = dialect.folderRulesPage && foldPath(dialect.folderRulesPage);
  return files.filter((path) => {
    const [role, name] = [roleIn(settings, path), pageNameOf(path)];
    const hasFolderRules = role === "acl" || (role === "page" && baseName(foldPath(name)) === folderRulesPage);
    if (hasFolderRules) return folders.has(folderOf(foldPath(path)));
    if (role === "moves") return false;
    return isRuleRole(role) || (role === "page" && (folders.has(foldPath(name)) || groupPages.has(name)));
  });
}
