import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { type Diagnostic, Refusal } from "./diagnostic.js";

export type Entry = { readonly name: string; readonly kind: "file" | "folder" | "symlink" | "other" };

/** Where a wiki's files come from. Paths use `/`, start at the wiki's top, and are spelt as stored. */
export interface Source {
  list(folder: string): Entry[];
  size(path: string): number;
  read(path: string): Uint8Array;
  /** Where a symlink ends up, or null if it dangles or leaves the wiki. */
  follow(path: string): string | null;
  /** What went wrong in getting the files. */
  readonly warnings?: readonly Diagnostic[];
}

export function folderSource(folder: string): Source {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) {
    throw new Refusal(`there is no folder at ${folder}`, "name the wiki's folder with --input");
  }
  const root = realpathSync(folder);
  return {
    list: (path) =>
      readdirSync(join(root, path), { withFileTypes: true }).map((entry) => ({
        name: entry.name,
        kind: entry.isSymbolicLink() ? "symlink" : entry.isDirectory() ? "folder" : entry.isFile() ? "file" : "other",
      })),
    size: (path) => statSync(join(root, path)).size,
    read: (path) => readFileSync(join(root, path)),
    follow: (path) => (existsSync(join(root, path)) ? pathWithin(root, realpathSync(join(root, path))) : null),
  };
}

/** `path` as seen from `folder`, or null if it lies outside. */
export function pathWithin(folder: string, path: string): string | null {
  const steps = relative(folder, path);
  return isAbsolute(steps) || steps.split(sep)[0] === ".." ? null : steps.split(sep).join("/");
}

/** The operating system's reason, without the call and the absolute path that Node adds. */
export function systemReason(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}
