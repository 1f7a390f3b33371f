import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CommandError } from "../base/diagnostic.js";
import type { Manifest } from "../format/manifest.js";
import { writeAtomically } from "../system/atomic-write.js";
import { writeChunks } from "../system/chunks.js";
import { claimFolder } from "../system/generated-folder.js";
import { tryLock } from "../system/lock.js";
import { packageFile } from "../system/package-files.js";
import type { SaveAsset } from "./asset-packer.js";

const FLUSHES_AT_ONCE = 8;
const LOCK_WAIT_MS = 120_000;
const LOCK_POLL_MS = 100;

/**
 * Writes a build, all or nothing. New assets have new names, so nothing uses them until the manifest is renamed
 * into place. Only then are the old ones deleted.
 */
export async function writeOutput(folder: string, produce: (save: SaveAsset) => Manifest): Promise<Manifest> {
  claimFolder(folder, "--output");
  const release = await lockOutput(folder);
  const assets = join(folder, "assets");
  const added: string[] = [];
  let manifest: Manifest | undefined;
  try {
    mkdirSync(assets, { recursive: true });
    const present = new Set(readdirSync(assets));
    const next = produce((key, length, chunks) => {
      const path = join(assets, key);
      // A build that was killed may have left one half written.
      if (present.has(key) && statSync(path).size === length) return;
      present.add(key);
      added.push(path);
      // Always a new file, since a running server may hold a hard link to the old one.
      rmSync(path, { force: true });
      writeChunks(path, chunks());
    });
    await flush(added);
    writeIfChanged(join(folder, "worker.js"), readFileSync(packageFile(`dist/worker/${bundleFor(next)}.js`), "utf8"));
    writeIfChanged(join(folder, "manifest.json"), JSON.stringify(next));
    manifest = next;
    const current = new Set(manifest.assets);
    for (const name of present) if (!current.has(name)) rmSync(join(assets, name), { recursive: true });
    return manifest;
  } finally {
    if (!manifest) for (const path of added) rmSync(path, { force: true });
    release();
  }
}

/** The smallest that has all that the wiki uses. scripts/compile.js puts into each the features of those before it. */
function bundleFor({ editing, auth, mail }: Manifest): string {
  if (editing?.remote) return "cloudflare-editing";
  if (mail) return "cloudflare-mail";
  return auth.mcp ? "cloudflare-mcp" : "cloudflare";
}

/** Several at a time, since a disk takes about as long for one flush as for a few. */
async function flush(paths: readonly string[]): Promise<void> {
  const queue = paths.values();
  const work = async (): Promise<void> => {
    for (const path of queue) {
      const file = await open(path, "r+");
      await file.datasync().finally(() => file.close());
    }
  };
  await Promise.all(Array.from({ length: FLUSHES_AT_ONCE }, work));
}

function writeIfChanged(path: string, text: string): void {
  if (!existsSync(path) || readFileSync(path, "utf8") !== text) writeAtomically(path, text);
}

/** Waits until no other build is writing to the folder, and locks it. Gives the function that releases the lock. */
export async function lockOutput(folder: string): Promise<() => void> {
  const file = join(folder, ".lock");
  for (let waited = 0; ; waited += LOCK_POLL_MS) {
    const lock = tryLock(file);
    if (typeof lock === "function") return lock;
    if (waited >= LOCK_WAIT_MS) {
      throw new CommandError(
        `process ${lock} is still writing to ${folder}`,
        `wait for it; if it is not Gatefold, delete ${file}`,
      );
    }
    await sleep(LOCK_POLL_MS);
  }
}
