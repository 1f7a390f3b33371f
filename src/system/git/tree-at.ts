import { isUtf8 } from "node:buffer";
import { CommandError, quote } from "../../base/diagnostic.js";
import { type FilePath, filePath, folderOf, foldersAbove } from "../../base/paths.js";
import { shortId } from "../../format/revision.js";
import { roleOf } from "../../model/file-roles.js";
import { LIMITS } from "../../model/limits.js";
import type { Tree, TreeFile } from "../../model/tree.js";
import { prefixOf } from "./checkout.js";
import { git, type Repository, readBlobs } from "./run.js";

const NOT_UTF8 = "\ufffd";
const KINDS: Readonly<Record<string, TreeFile["kind"]>> = { "120000": "symlink", "160000": "other" };

/** The wiki's files at a commit, read as objects: a checkout or an archive would obey the commit's `.gitattributes`. */
export function treeAt(repository: Repository, commit: string, prefix = prefixOf(repository)): Tree {
  const listing = git(repository, ["ls-tree", "-r", "-z", "--long", "--full-tree", commit]);
  const tree = new Map<FilePath, TreeFile>();
  const texts = new Set<string>();
  // Texts are nearly always all read, so the first read fetches them in one run of git.
  let blobs: Map<string, Buffer> | undefined;
  const read = (id: string): Uint8Array => {
    if (texts.has(id)) blobs ??= readBlobs(repository, texts);
    return blobs?.get(id) ?? git(repository, ["cat-file", "blob", id]);
  };
  for (const line of splitNulSeparated(listing)) {
    const [, mode, id, size, fullPath] = /^(\d+) \w+ (\w+) +(\S+)\t(.*)$/s.exec(line) ?? [];
    if (mode === undefined || id === undefined || !fullPath?.startsWith(prefix)) continue;
    const path = filePath(fullPath.slice(prefix.length));
    // A submodule's size is "-".
    const file = { kind: KINDS[mode] ?? "file", id, size: Number(size) || 0, read: () => read(id) };
    const isText = !["attachment", "private"].includes(roleOf(path));
    if (isText && file.kind !== "other" && file.size <= LIMITS.settingsBytes) texts.add(id);
    if (tree.has(path)) throw malformed(commit, path);
    tree.set(path, path.includes(NOT_UTF8) ? { ...file, read: unreadable } : file);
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
