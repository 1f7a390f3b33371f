import { isUtf8 } from "node:buffer";
import { memoize } from "../../base/collections.js";
import { CommandError, quote } from "../../base/diagnostic.js";
import { type FilePath, filePath, folderOf, foldersAbove, pageExtensionOf } from "../../base/paths.js";
import { shortId } from "../../format/revision.js";
import { isTextFile, roleOf } from "../../model/file-roles.js";
import { LIMITS } from "../../model/limits.js";
import type { Tree, TreeFile } from "../../model/tree.js";
import { prefixOf } from "./checkout.js";
import { blobChunks, git, type Repository, readBlobs } from "./run.js";

const NOT_UTF8 = "\ufffd";
const KINDS: Readonly<Record<string, TreeFile["kind"]>> = { "120000": "symlink", "160000": "other" };

/**
 * The files under `prefix` at a commit, but for those under `except`. They are read as objects: a checkout or an archive
 * would obey the commit's `.gitattributes`.
 */
export function treeAt(repository: Repository, commit: string, prefix = prefixOf(repository), except?: string): Tree {
  const listing = git(repository, ["ls-tree", "-r", "-z", "--long", "--full-tree", commit]);
  const tree = new Map<FilePath, TreeFile>();
  // A build reads all of the wiki's own texts, and a review all the others too. Each batch takes one run of git.
  const [own, others] = [new Set<string>(), new Set<string>()];
  const readBatch = memoize((ids: Set<string>) => readBlobs(repository, ids));
  const read = (id: string): Uint8Array => {
    const batch = [own, others].find((ids) => ids.has(id));
    return (batch && readBatch(batch).get(id)) ?? git(repository, ["cat-file", "blob", id]);
  };
  for (const line of splitNulSeparated(listing)) {
    const [, mode, id, size, fullPath] = /^(\d+) \w+ (\w+) +(\S+)\t(.*)$/s.exec(line) ?? [];
    if (mode === undefined || id === undefined || !fullPath?.startsWith(prefix)) continue;
    if (except !== undefined && fullPath.startsWith(except)) continue;
    const path = filePath(fullPath.slice(prefix.length));
    // A submodule's size is "-".
    const file = { kind: KINDS[mode] ?? "file", id, size: Number(size) || 0, read: () => read(id) };
    const batch =
      !["attachment", "private"].includes(roleOf(path)) || pageExtensionOf(path)
        ? own
        : isTextFile(path)
          ? others
          : undefined;
    if (file.kind !== "other" && file.size <= LIMITS.settingsBytes) batch?.add(id);
    if (tree.has(path)) throw malformed(commit, path);
    tree.set(
      path,
      path.includes(NOT_UTF8) ? { ...file, read: unreadable } : { ...file, chunks: () => blobChunks(repository, id) },
    );
  }
  const parents = new Set(Array.from(tree.keys(), folderOf));
  for (const folder of new Set([...parents].flatMap((parent) => foldersAbove(filePath(`${parent}/`))))) {
    if (tree.has(folder)) throw malformed(commit, folder);
  }
  return tree;
}

/** Splits the output of a command that was given `-z`. Names that are not UTF-8 stay distinct, in a marked form. */
export function splitNulSeparated(output: Buffer): string[] {
  if (isUtf8(output)) return output.toString().split("\0").slice(0, -1);
  const escaped = (byte: string): string => NOT_UTF8 + byte.charCodeAt(0).toString(16);
  return output
    .toString("latin1")
    .split("\0")
    .slice(0, -1)
    .map((line) =>
      line.replace(/[^/\t]+/g, (step) => {
        const bytes = Buffer.from(step, "latin1");
        return isUtf8(bytes) ? bytes.toString() : step.replace(/[\x80-\xff]/g, escaped);
      }),
    );
}

function unreadable(): never {
  throw new Error("its name is not UTF-8");
}

/** Git stores such a tree if it is given one. It is not defined which of the two a checkout would keep. */
function malformed(commit: string, path: FilePath): CommandError {
  return new CommandError(`${shortId(commit)} holds ${quote(path)} twice`, "make the commit again with `git commit`");
}
