import { baseName, folderOf, inFolder, normalisePath } from "../base/paths.js";
import type { Entry, Source } from "./source.js";

/** A file that is not on disk. A symlink's bytes are its target. Equal ids mean equal bytes. */
export type TreeFile = {
  readonly kind: Exclude<Entry["kind"], "folder">;
  readonly id: string;
  readonly size: number;
  read(): Uint8Array;
};

export type Tree = ReadonlyMap<string, TreeFile>;

const MOST_SYMLINK_HOPS = 20;

/** A wiki that is given as a flat list of files, as git keeps one. */
export function treeSource(tree: Tree): Source {
  const folders = new Map<string, Entry[]>([["", []]]);
  const add = (path: string, kind: Entry["kind"]): void => {
    const folder = folderOf(path);
    if (!folders.has(folder)) {
      folders.set(folder, []);
      add(folder, "folder");
    }
    folders.get(folder)?.push({ name: baseName(path), kind });
  };
  for (const [path, { kind }] of tree) add(path, kind);

  const follow = (path: string | null, hops = 0): string | null => {
    if (path === null || hops > MOST_SYMLINK_HOPS) return null;
    const file = tree.get(path);
    if (file?.kind !== "symlink") return file || folders.has(path) ? path : null;
    const target = new TextDecoder().decode(file.read());
    return follow(target.startsWith("/") ? null : normalisePath(inFolder(folderOf(path), target)), hops + 1);
  };
  const fileAt = (path: string): TreeFile => {
    const file = tree.get(follow(path) ?? "");
    if (!file) throw new Error("there is no such file");
    return file;
  };
  return {
    list: (folder) => [...(folders.get(folder) ?? [])],
    size: (path) => fileAt(path).size,
    read: (path) => fileAt(path).read(),
    follow: (path) => follow(path),
  };
}
