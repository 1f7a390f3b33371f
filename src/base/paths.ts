import { foldName } from "./names.js";

/** How paths, globs, links and URLs are compared: as names, and a space is a hyphen. */
export function foldPath(path: string): string {
  return foldName(path).replaceAll(" ", "-");
}

/** "a/b" for "a/b/c", and "" at the top. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function inFolder(folder: string, name: string): string {
  return folder === "" ? name : `${folder}/${name}`;
}

/** ["a/b", "a", ""] for "a/b/c": from the inside out. */
export function foldersAbove(path: string): string[] {
  const folder = folderOf(path);
  return folder === "" ? [""] : [folder, ...foldersAbove(folder)];
}

/** The pages that stand for their folder, folded, in order of preference. */
export const INDEX_PAGES: readonly string[] = ["home", "index", "readme"];

export const PAGE_EXTENSION = /\.(md|markdown|mdown|mkdn?)$/i;

/** Resolves `.`, `..` and empty steps. Null if the path climbs out of the wiki. */
export function normalisePath(path: string): string | null {
  const steps: string[] = [];
  for (const step of path.split("/")) {
    if (step === "..") {
      if (steps.pop() === undefined) return null;
    } else if (step !== "" && step !== ".") steps.push(step);
  }
  return steps.join("/");
}
