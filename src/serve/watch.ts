import { once } from "node:events";
import { realpathSync } from "node:fs";
import { watch } from "chokidar";
import { type FilePath, inFolder, TOP } from "../base/paths.js";
import { isToolDotPath, withPlainAttachmentFolder } from "../model/file-roles.js";
import { systemReason } from "../model/source.js";
import { CoalescedTask } from "../system/coalesced-task.js";
import { pathWithin } from "../system/folder-source.js";
import type { Log } from "./log.js";

/** A text editor's save is often several writes. */
const SETTLE_MS = 60;

/** Calls `rebuild` after files change, one call at a time. Resolves to a function that stops watching. */
export async function watchWiki(
  folders: readonly string[],
  generated: readonly string[],
  rebuild: () => Promise<void>,
  log: Log,
): Promise<() => Promise<void>> {
  const roots = folders.map((folder) => realpathSync(folder));
  const skipped = generated.map((path) => realpathSync(path));
  const ignored = (path: string): boolean =>
    skipped.includes(path) || roots.some((root) => isNeverRead(pathWithin(root, path) ?? TOP));
  const watcher = watch(roots, { ignoreInitial: true, followSymlinks: false, disableGlobbing: true, ignored });

  let timer: NodeJS.Timeout | undefined;
  const rebuilds = new CoalescedTask(rebuild);
  watcher.on("all", () => {
    clearTimeout(timer);
    timer = setTimeout(() => rebuilds.run(), SETTLE_MS);
  });
  await once(watcher, "ready");
  watcher.on("error", (error) => log(`Some changes may go unnoticed: ${systemReason(error)}`));
  return async () => {
    await watcher.close();
    clearTimeout(timer);
    await rebuilds.idle();
  };
}

function isNeverRead(path: FilePath): boolean {
  return (
    /(^|\/)(\.|node_modules$)/.test(withPlainAttachmentFolder(inFolder(path, "")).slice(0, -1)) && !isToolDotPath(path)
  );
}
