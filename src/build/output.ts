import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Refusal } from "../wiki/diagnostic.js";
import { claimFolder, writeAtomically } from "./generated-folder.js";
import { tryLock } from "./lock.js";
import type { Manifest } from "./manifest.js";
import { packageFile } from "./package-files.js";

const LOCK_WAIT_MS = 120_000;

export type SaveAsset = (key: string, bytes: Uint8Array) => void;

/**
 * Writes a build, all or nothing. New assets have new names, so they lie unused beside the old ones until the
 * manifest is renamed into place. Only then do the old ones go.
 */
export async function writeOutput(folder: string, produce: (save: SaveAsset) => Manifest): Promise<Manifest> {
  claimFolder(folder, "--output");
  const release = await lockOutput(folder);
  const assets = join(folder, "assets");
  const added: string[] = [];
  let manifest: Manifest | undefined;
  try {
    mkdirSync(assets, { recursive: true });
    const next = produce((key, bytes) => {
      const path = join(assets, key);
      if (statSync(path, { throwIfNoEntry: false })?.size === bytes.length) return;
      writeAtomically(path, bytes);
      added.push(path);
    });
    writeIfChanged(join(folder, "worker.js"), readFileSync(packageFile("dist/worker/cloudflare.js"), "utf8"));
    writeIfChanged(join(folder, "manifest.json"), JSON.stringify(next));
    manifest = next;
    const current = new Set(manifest.assets);
    for (const name of readdirSync(assets)) if (!current.has(name)) rmSync(join(assets, name), { recursive: true });
    return manifest;
  } finally {
    if (!manifest) for (const path of added) rmSync(path, { force: true });
    release();
  }
}

function writeIfChanged(path: string, text: string): void {
  if (!existsSync(path) || readFileSync(path, "utf8") !== text) writeAtomically(path, text);
}

/** Waits until no other build is writing to the folder, and keeps them out until the result is called. */
export async function lockOutput(folder: string): Promise<() => void> {
  const file = join(folder, ".lock");
  for (let waited = 0; ; waited += 100) {
    const lock = tryLock(file);
    if (typeof lock === "function") return lock;
    if (waited >= LOCK_WAIT_MS) {
      throw new Refusal(
        `process ${lock} is still writing to ${folder}`,
        `wait for it; if it is not Gatefold, delete ${file}`,
      );
    }
    await sleep(100);
  }
}
