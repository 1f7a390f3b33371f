// The review sees a change as a tree. These checks refuse the changes that git would store as another tree, or not at all.

import { Report } from "../base/diagnostic.js";
import { type FilePath, foldersAbove, foldPath, newFileFor, type PageName, pageNameOf } from "../base/paths.js";
import { roleOf } from "../model/file-roles.js";
import type { Exclusion } from "../model/generator.js";
import { isMounted, mountOf, pathInMount, pathInWiki } from "../model/mount.js";
import { isOutside } from "../model/path-map.js";
import { fileOf, type Tree, treeSource } from "../model/tree.js";
import { findWikiFiles, repositoryWith } from "../wiki/wiki-files.js";
import type { EditContext } from "./edit-context.js";
import { HttpError } from "./errors.js";
import { pathsOf, type Write } from "./store/store.js";

export function requireStorablePaths(context: EditContext, writes: readonly Write[]): void {
  const { stored: tree, wiki } = context.snapshot;
  const isIgnored = (path: FilePath): boolean =>
    roleOf(path) !== "moves" && wiki.settings.ignore.some((glob) => glob.matches(wiki.paths.inWiki(path)));
  // The review does not see ignored files, so none may be created, nor moved into or out of `ignore`.
  const crossesIgnore = (write: Write): boolean =>
    write.kind === "move" ? isIgnored(write.from) !== isIgnored(write.path) : !write.oldId && isIgnored(write.path);
  // A page `hr/_comments/Pay/1` would be read back from the mount as a comment on `hr/Pay`.
  const isUnstorableInMount = (path: FilePath): boolean => {
    const mount = mountOf(wiki.settings.mounts, path);
    if (!mount) return false;
    const readBack = pathInWiki(mount.folder, pathInMount(mount.folder, path));
    return !isMounted(wiki.source, mount) || foldPath(readBack) !== foldPath(path);
  };
  if (writes.flatMap(pathsOf).some(isUnstorableInMount) || writes.some(crossesIgnore) || collides(tree, writes)) {
    // A file that only moves along may be one that the person cannot see.
    const isIgnoredOpenly = writes.some(
      (write) => crossesIgnore(write) && (write.kind !== "move" || context.isSiteAdmin),
    );
    const keys = isIgnoredOpenly ? (["name_ignored", "name_unavailable"] as const) : (["name_unavailable"] as const);
    throw new HttpError(
      409,
      keys.map((key) => ({ cause: context.say(key) })),
    );
  }

  // The stores write every path as a plain file.
  for (const write of writes) {
    const path = write.kind === "move" ? write.from : write.path;
    if (write.kind === "remove" || (tree.get(path)?.kind ?? "file") === "file") continue;
    context.host.log(
      `A ${write.kind === "move" ? "rename" : "change"} was refused: ${JSON.stringify(path)} is a symlink or a submodule. Use git.`,
    );
    const page = context.pageStoredAt(path);
    const isKnown = context.isSiteAdmin || (page && context.readable(page.name));
    throw new HttpError(403, isKnown ? context.say("not_a_plain_file", { name: path }) : context.say("change_refused"));
  }
}

/** Under `written_for`, the site must take each new file, and a move must not change whether it takes one. */
export function requireNoneExcluded(context: EditContext, after: Tree, writes: readonly Write[]): void {
  const before = context.wiki;
  const added = writes.filter((write) => write.kind === "move" || !write.oldId);
  if (!before.writtenFor || added.length === 0) return;
  const { paths, writtenFor } = findWikiFiles(treeSource(after), new Report());
  for (const write of added) {
    const path = paths.inWiki(write.path);
    const exclusion = writtenFor?.exclusionOf(path);
    const wasExcluded =
      write.kind === "move" && before.writtenFor.exclusionOf(before.paths.inWiki(write.from)) !== undefined;
    if (exclusion && write.kind !== "move") throw excludedByTool(context, exclusion);
    // The reason could tell of a file that moves with a page, and that the person cannot see.
    if (isOutside(path) || wasExcluded !== Boolean(exclusion))
      throw new HttpError(409, context.say("name_unavailable"));
  }
}

/**
 * Whether a file that the tool leaves out has this name, so that a page of that name would replace or uncover it. If the
 * tool leaves out any such file, this throws with the reason, whether or not there is one.
 */
export function isNameOfExcluded(context: EditContext, name: PageName): boolean {
  const { wiki, snapshot } = context;
  const { writtenFor } = wiki;
  if (!writtenFor || !context.mayCreate(name)) return false;
  // A page's line in SUMMARY.md comes with it.
  if (!writtenFor.site.summary) {
    const withPage = repositoryWith(wiki, new Map([[newFileFor(name), fileOf(new Uint8Array())]]));
    const exclusion = findWikiFiles(withPage, new Report()).writtenFor?.exclusionOf(newFileFor(name));
    if (exclusion) throw excludedByTool(context, exclusion);
  }
  const hasName = (path: FilePath): boolean =>
    context.isPageFile(path) && foldPath(pageNameOf(path)) === foldPath(name);
  return [...snapshot.tree.keys()].some((path) => hasName(path) && writtenFor.exclusionOf(path));
}

function excludedByTool(context: EditContext, { cause }: Exclusion): HttpError {
  return new HttpError(422, context.say("name_excluded", { reason: cause }));
}

/** A new file would replace another file or a folder, or lie below a file. */
function collides(tree: Tree, writes: readonly Write[]): boolean {
  const added = writes.filter((write) => write.kind === "move" || !write.oldId).map(({ path }) => path);
  if (added.length === 0) return false;
  const folders = new Set([...tree.keys()].flatMap(foldersAbove));
  return added.some((path) => folders.has(path) || [path, ...foldersAbove(path)].some((each) => tree.has(each)));
}
