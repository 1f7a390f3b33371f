import { closeSync, readFileSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createAndOpen } from "./atomic-write.js";
import { isHeld, type LockFile } from "./lock-holder.js";

const RETRY_MS = 50;

const held = new Set<string>();

/** Takes a lock and returns how to release it, or returns the id of the live process that has it. */
export function tryLock(lockFile: string): (() => void) | number {
  const path = resolve(lockFile);
  if (held.has(path)) return process.pid;
  let file = create(path);
  if (file === null) {
    const lock = readLock(path);
    // A lock with our own id was left by an earlier run: in a container, ids repeat.
    if (lock.pid !== process.pid && isHeld(lock)) return lock.pid;
    if (readLock(path).pid === lock.pid) rmSync(path, { force: true });
    file = create(path);
  }
  if (file === null) return readLock(path).pid;
  held.add(path);
  return () => {
    if (!held.delete(path)) return;
    rmSync(path, { force: true });
    closeSync(file);
  };
}

/** As `tryLock`, but gives the holder some time to finish. */
export async function waitForLock(file: string, timeoutMs: number): Promise<(() => void) | number> {
  const deadline = Date.now() + timeoutMs;
  let lock = tryLock(file);
  while (typeof lock === "number" && Date.now() < deadline) {
    await sleep(RETRY_MS);
    lock = tryLock(file);
  }
  return lock;
}

/** The open file, which shows others that the lock is held. Null if there is one already. */
function create(path: string): number | null {
  return createAndOpen(path, `${process.pid}\n`);
}

/** The id is 0 if the file is gone or holds none. */
function readLock(path: string): LockFile {
  try {
    const text = readFileSync(path, "utf8");
    return { path, pid: Number(text) || 0, isKeptOpen: text.endsWith("\n") };
  } catch {
    return { path, pid: 0, isKeptOpen: false };
  }
}
