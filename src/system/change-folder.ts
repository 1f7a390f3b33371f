import { chmodSync, existsSync, mkdirSync, readFileSync, realpathSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { CommandError, Report } from "../base/diagnostic.js";
import type { FileChanges } from "../changes/file-changes.js";
import type { Overlay } from "../model/overlay.js";
import { overlayInRepository } from "../model/path-map.js";
import type { Source } from "../model/source.js";
import { findWikiFiles } from "../wiki/wiki-files.js";
import { writeAtomically } from "./atomic-write.js";
import { folderSource } from "./folder-source.js";
import { waitForLock } from "./lock.js";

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
    writeAll(folder, urgent);
    writeAll(folder, new Map(files));
    return result;
  } finally {
    release();
  }
}

/** Writes all the files, or puts back those that it has written. */
function writeAll(folder: string, files: Overlay): void {
  // Read before any is written, since a file that moves may be read from its old place.
  const contents = Array.from(files, ([path, file]) => [join(folder, path), file?.read() ?? null] as const);
  const undo: (() => void)[] = [];
  try {
    for (const [path, bytes] of contents) {
      const exists = existsSync(path);
      const mode = exists ? statSync(path).mode & 0o777 : undefined;
      const before = exists ? readFileSync(path) : null;
      write(path, bytes, mode);
      undo.unshift(() => write(path, before, mode));
    }
  } catch (error) {
    for (const step of undo) step();
    throw error;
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
