import { linkSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { errorCode } from "./error-code.js";

/** A reader sees the old file or the new one, never a part, even after a power cut. */
export function writeAtomically(path: string, content: Uint8Array | string, mode?: number): void {
  const temporary = `${path}.tmp`;
  try {
    // A commit may have put a symlink there.
    rmSync(temporary, { force: true });
    writeFileSync(temporary, content, { flush: true, mode, flag: "wx" });
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Writes a file unless it exists. It appears whole, so another process never reads it half written. */
export function createOnce(path: string, content: string): boolean {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    rmSync(temporary, { force: true });
    writeFileSync(temporary, content, { mode: 0o600, flush: true, flag: "wx" });
    linkSync(temporary, path);
    return true;
  } catch (error) {
    if (errorCode(error) === "EEXIST") return false;
    throw error;
  } finally {
    rmSync(temporary, { force: true });
  }
}
