import { readFileSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createOnce } from "./atomic-write.js";
import { errorCode } from "./error-code.js";

const RETRY_MS = 50;

const held = new Set<string>();

/** Takes a lock and returns how to release it, or returns the id of the live process that has it. */
export function tryLock(file: string): (() => void) | number {
  const path = resolve(file);
  if (held.has(path)) return process.pid;
  if (!create(path)) {
    const holder = holderOf(path);
    // A lock with our own id was left by an earlier run: in a container, ids repeat.
    if (holder !== process.pid && isAlive(holder)) return holder;
    if (holderOf(path) === holder) rmSync(path, { force: true });
    if (!create(path)) return holderOf(path);
  }
  held.add(path);
  return () => {
    held.delete(path);
    rmSync(path, { force: true });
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

function create(path: string): boolean {
  return createOnce(path, String(process.pid));
}

/** 0 if the file is gone or holds no process id. */
function holderOf(path: string): number {
  try {
    return Number(readFileSync(path, "utf8")) || 0;
  } catch {
    return 0;
  }
}

function isAlive(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}
