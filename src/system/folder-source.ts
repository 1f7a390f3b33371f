import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { CommandError } from "../base/diagnostic.js";
import { type FilePath, filePath } from "../base/paths.js";
import type { Source } from "../model/source.js";
import { readChunks } from "./chunks.js";

export function folderSource(folder: string): Source {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) {
    throw new CommandError(`there is no folder at ${folder}`, "name the wiki's folder with --input");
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
    chunks: (path) => readChunks(join(root, path)),
    follow: (path) => (existsSync(join(root, path)) ? pathWithin(root, realpathSync(join(root, path))) : null),
  };
}

/** `path` as seen from `folder`, or null if it lies outside. */
export function pathWithin(folder: string, path: string): FilePath | null {
  const steps = relative(folder, path);
  return isAbsolute(steps) || steps.split(sep)[0] === ".." ? null : filePath(steps.split(sep).join("/"));
}
