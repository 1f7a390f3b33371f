import { chmodSync, existsSync, mkdirSync, readFileSync, realpathSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { CommandError, Report } from "../base/diagnostic.js";
import { type FileChanges, type FileMove, moveInRepository } from "../changes/file-changes.js";
import type { Overlay } from "../model/overlay.js";
import { overlayInRepository } from "../model/path-map.js";
import type { Source } from "../model/source.js";
import { findWikiFiles } from "../wiki/wiki-files.js";
import { writeAtomically } from "./atomic-write.js";
import { folderSource } from "./folder-source.js";
import { waitForLock } from "./lock.js";
import { moveFiles, removeEmptyFolders } from "./move-files.js";

const LOCK_FILE = ".gatefold-users.lock";
const LOCK_WAIT_MS = 30_000;

/**
 * Runs a change on a wiki's folder and writes its files. The folder is read under a lock, so that two commands at once
 * cannot lose each other's work. A dry run writes nothing, not even the lock.
 */
export async function changeFolder<Result extends FileChanges>(
  folder: string,
  change: (source: Source) => Result | Promise<Result>,
  { dryRun = false }: { readonly dryRun?: boolean } = {},
): Promise<Result> {
  const source = folderSource(folder);
  if (dryRun) return change(source);
  const lockFile = join(folder, LOCK_FILE);
  const release = await waitForLock(lockFile, LOCK_WAIT_MS);
  if (typeof release === "number") {
    const fix = `wait for it; if it is not Gatefold, delete ${lockFile}`;
    throw new CommandError(`process ${release} is changing the users`, fix);
  }
  try {
    const result = await change(source);
    const { paths } = findWikiFiles(source, new Report());
    const urgent = overlayInRepository(result.urgent ?? new Map(), paths);
    const files = [...overlayInRepository(result.files, paths)].filter(([path, file]) => urgent.get(path) !== file);
    const moves = (result.moves ?? []).map((move) => moveInRepository(move, paths));
    writeAll(folder, urgent);
    writeAll(folder, new Map(files), moves);
    return result;
  } finally {
    release();
  }
}

/** Writes all the files, or puts back those that it has written. */
function writeAll(folder: string, files: Overlay, moves: readonly FileMove[] = []): void {
  const settled = new Set(moves.flatMap(({ from, to, isEdited }) => (isEdited ? [from] : [from, to])));
  // Read before any is written, since a file may be read from a place that changes.
  const contents = [...files]
    .filter(([path]) => !settled.has(path))
    .map(([path, file]) => [join(folder, path), file?.read() ?? null] as const);
  const undo: (() => void)[] = [];
  try {
    moveFiles(folder, moves, undo);
    for (const [path, bytes] of contents) {
      const exists = existsSync(path);
      const mode = exists ? statSync(path).mode & 0o777 : undefined;
      const before = exists ? readFileSync(path) : null;
      write(path, bytes, mode);
      undo.push(() => write(path, before, mode));
    }
  } catch (error) {
    for (const step of undo.reverse()) step();
    throw error;
  } finally {
    removeEmptyFolders(
      folder,
      moves.flatMap(({ from, to }) => [from, to]),
    );
  }
}

/** Null deletes the file. */
function write(path: string, bytes: Uint8Array | null, mode: number | undefined): void {
  if (bytes === null) {
    rmSync(path);
    return;
  }
  mkdirSync(dirname(path), { recursive: true });
  // Renaming over a symlink would replace the link and leave the real file as it was.
  const target = existsSync(path) ? realpathSync(path) : path;
  writeAtomically(target, bytes, mode);
  // The umask may have taken bits away.
  if (mode !== undefined) chmodSync(target, mode);
}
