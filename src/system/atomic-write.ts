import { closeSync, linkSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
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
export function createOnce(path: string, content: string): void {
  const file = createAndOpen(path, content);
  if (file !== null) closeSync(file);
}

/** The same, but the file is open from before it appears. Null if it exists. */
export function createAndOpen(path: string, content: string): number | null {
  const temporary = `${path}.${process.pid}.tmp`;
  rmSync(temporary, { force: true });
  const file = openSync(temporary, "wx", 0o600);
  try {
    writeFileSync(file, content, { flush: true });
    linkSync(temporary, path);
    return file;
  } catch (error) {
    closeSync(file);
    if (errorCode(error) === "EEXIST") return null;
    throw error;
  } finally {
    rmSync(temporary, { force: true });
  }
}
