import { required } from "../base/invariant.js";
import type { FilePath } from "../base/paths.js";
import { baseName, folderOf, inFolder, normalisePath, TOP } from "../base/paths.js";
import { chunksOf, type FolderEntry, type Source } from "./source.js";

/** A file that is not on disk. A symlink's bytes are its target. Equal ids mean equal bytes. */
export type TreeFile = {
  readonly kind: Exclude<FolderEntry["kind"], "folder">;
  readonly id: string;
  readonly size: number;
  read(): Uint8Array;
  /** The same bytes piece by piece, unless they are in memory anyway. */
  chunks?(): Iterable<Uint8Array>;
};

export type Tree = ReadonlyMap<FilePath, TreeFile>;

/** A plain file that holds these bytes. It needs an `id` only in a tree that is compared with another. */
export function fileOf(bytes: Uint8Array, id = ""): TreeFile {
  return { kind: "file", id, size: bytes.length, read: () => bytes };
}

/** A file of a source, which is read only when it is needed. */
export function fileIn(source: Source, path: FilePath, id = ""): TreeFile {
  return {
    kind: "file",
    id,
    size: source.size(path),
    read: () => source.read(path),
    chunks: () => chunksOf(source, path),
  };
}

const MAX_SYMLINK_HOPS = 20;

/** A wiki that is given as a flat list of files, as git stores one. */
export function treeSource(tree: Tree): Source {
  const folders = new Map<FilePath, FolderEntry[]>([[TOP, []]]);
  const add = (path: FilePath, kind: FolderEntry["kind"]): void => {
    const folder = folderOf(path);
    if (!folders.has(folder)) {
      folders.set(folder, []);
      add(folder, "folder");
    }
    required(folders.get(folder), "a file's folder").push({ name: baseName(path), kind });
  };
  for (const [path, { kind }] of tree) add(path, kind);

  const follow = (path: FilePath | null, hops = 0): FilePath | null => {
    if (path === null || hops > MAX_SYMLINK_HOPS) return null;
    const file = tree.get(path);
    if (file?.kind !== "symlink") return file || folders.has(path) ? path : null;
    const target = new TextDecoder().decode(file.read());
    return follow(target.startsWith("/") ? null : normalisePath(inFolder(folderOf(path), target)), hops + 1);
  };
  const fileAt = (path: FilePath): TreeFile => {
    const file = tree.get(follow(path) ?? TOP);
    if (!file) throw new Error("there is no such file");
    return file;
  };
  return {
    list: (folder) => [...(folders.get(folder) ?? [])],
    size: (path) => fileAt(path).size,
    read: (path) => fileAt(path).read(),
    chunks: (path) => fileAt(path).chunks?.() ?? [fileAt(path).read()],
    follow: (path) => follow(path),
  };
}
