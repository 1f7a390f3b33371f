import { readlinkSync } from "node:fs";
import { join } from "node:path";
import { lazy } from "../base/collections.js";
import { type FilePath, inFolder, TOP } from "../base/paths.js";
import { GENERATED_MARKER, isReadFolder, isToolDotPath } from "../model/file-roles.js";
import { fileIn, fileOf, type Tree, type TreeFile } from "../model/tree.js";
import { blobIdOf } from "./digest.js";
import { folderSource } from "./folder-source.js";

/** A wiki on disk, with the ids that git gives files in a SHA-1 repository. */
export function folderTree(folder: string): Tree {
  const source = folderSource(folder);
  const tree = new Map<FilePath, TreeFile>();
  const visit = (path: FilePath): void => {
    const entries = source.list(path);
    if (path !== TOP && entries.some(({ name }) => name === GENERATED_MARKER)) return;
    for (const { name, kind } of entries) {
      const inner = inFolder(path, name);
      // The build reads nothing in these, but `.obsidian` being there changes how links are read.
      if (kind === "folder" && !isReadFolder(inner) && !isToolDotPath(inner)) tree.set(inner, NOT_READ);
      else if (kind === "folder") visit(inner);
      else if (kind === "other") tree.set(inner, NOT_READ);
      else if (kind === "symlink")
        tree.set(
          inner,
          hashedFile(kind, () => fileOf(readlinkSync(join(folder, inner), "buffer"))),
        );
      else
        tree.set(
          inner,
          hashedFile(kind, () => fileIn(source, inner)),
        );
    }
  };
  visit(TOP);
  return tree;
}

const NOT_READ: TreeFile = { kind: "other", id: "", size: 0, read: () => new Uint8Array() };

function hashedFile(kind: TreeFile["kind"], open: () => TreeFile): TreeFile {
  try {
    const file = open();
    // Under `written_for`, most files may lie outside the wiki, and few of those are ever compared.
    const idOf = lazy(() => readableIdOf(file));
    return {
      ...file,
      kind,
      get id() {
        return idOf();
      },
    };
  } catch {
    // If the wiki needs this file, reading it fails again there, with a proper message.
    return { kind, id: "", size: 0, read: () => open().read() };
  }
}

function readableIdOf(file: TreeFile): string {
  try {
    return blobIdOf(file);
  } catch {
    return "";
  }
}
