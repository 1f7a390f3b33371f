import { linkSync, mkdirSync, renameSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { type FilePath, foldersAbove } from "../base/paths.js";
import type { FileMove } from "../changes/file-changes.js";
import { isRuleRole, roleOf } from "../model/file-roles.js";

/**
 * Moves files without reading them, and adds to `undo` what takes each step back. Rules arrive before what
 * they govern and leave after it, so neither a build nor a crash in between finds a page without them.
 */
export function moveFiles(folder: string, moves: readonly FileMove[], undo: (() => void)[]): void {
  const rankOf = ({ from }: FileMove): number => from.split("/").length * 2 + Number(!isRuleRole(roleOf(from)));
  const linked: [from: string, to: string][] = [];
  for (const move of moves.toSorted((a, b) => rankOf(a) - rankOf(b))) {
    const [from, to] = [join(folder, move.from), join(folder, move.to)];
    mkdirSync(dirname(to), { recursive: true });
    try {
      linkSync(from, to);
      linked.push([from, to]);
      undo.push(() => rmSync(to));
    } catch {
      // The disk has no hard links, or takes both names for the same file.
      renameSync(from, to);
      undo.push(() => renameSync(to, from));
    }
  }
  for (const [from, to] of linked.reverse()) {
    rmSync(from);
    undo.push(() => linkSync(to, from));
  }
}

/** Of the folders above these files. */
export function removeEmptyFolders(top: string, files: readonly FilePath[]): void {
  const folders = [...new Set(files.flatMap(foldersAbove))].filter((folder) => folder !== "");
  for (const folder of folders.sort((a, b) => b.length - a.length)) {
    try {
      rmdirSync(join(top, folder));
    } catch {
      // It still holds something.
    }
  }
}
