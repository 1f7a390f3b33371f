// Process ids are used again, above all after a restart, so a live process with a lock's id need not be its holder.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { errorCode } from "./error-code.js";

/** A lock as it is on disk. Its holder keeps it open, unless it was written by a release that ended it with no line break. */
export type LockFile = { readonly path: string; readonly pid: number; readonly isKeptOpen: boolean };

/** Where the system will not say, any live process counts as the holder. */
export function isHeld(lock: LockFile): boolean {
  if (!isAlive(lock.pid)) return false;
  if (!existsSync("/proc/self/fd")) return mayBeNode(lock.pid);
  try {
    return lock.isKeptOpen ? hasOpen(lock) : isGatefold(lock.pid);
  } catch {
    // Another account's process hides its files. It can have made the lock only if that account owns it.
    const [owner, maker] = [`/proc/${lock.pid}`, lock.path].map((path) => statSync(path, { throwIfNoEntry: false }));
    return owner ? owner.uid === maker?.uid : isAlive(lock.pid);
  }
}

function isAlive(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

function hasOpen({ path, pid }: LockFile): boolean {
  const { dev, ino } = statSync(path);
  return readdirSync(`/proc/${pid}/fd`).some((number) => {
    const file = statSync(`/proc/${pid}/fd/${number}`, { throwIfNoEntry: false });
    return file?.dev === dev && file.ino === ino;
  });
}

function isGatefold(pid: number): boolean {
  // A thread answers to an id of its own, and may be one of ours.
  const isThread = !readFileSync(`/proc/${pid}/status`, "utf8").includes(`\nTgid:\t${pid}\n`);
  return (
    !isThread &&
    /^[^\0]*node[^\0]*\0(-[^\0]*\0)*([^\0]*\/)?gatefold(\.js)?\0/.test(readFileSync(`/proc/${pid}/cmdline`, "utf8"))
  );
}

function mayBeNode(pid: number): boolean {
  const { status, stdout } = spawnSync("ps", ["-o", "comm=", "-p", String(pid)], { encoding: "utf8" });
  return status !== 0 || stdout.includes("node");
}
