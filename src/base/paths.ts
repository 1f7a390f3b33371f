// Three kinds of string name a place in a wiki. Each has a type of its own, so that one is never used for another.
import { foldName } from "./names.js";

declare const kind: unique symbol;
type Branded<Kind> = string & { readonly [kind]: Kind };

/** A file or folder, from the wiki's top, with `/` and spelt as it is stored: "hr/Pay Scales.md". */
export type FilePath = Branded<"FilePath">;

/** A page's file without its extension, in NFC: "hr/Pay Scales". The page need not exist. */
export type PageName = Branded<"PageName">;

/** A name or path as URLs compare it: "hr/pay-scales". Every look-up by name goes through one. */
export type PathKey = Branded<"PathKey">;

/** The wiki's top folder. */
export const TOP = filePath("");

/** The pages that stand for their folder, in order of preference. */
export const INDEX_PAGES = ["home", "index", "readme"] as readonly string[] as readonly PathKey[];

const PAGE_EXTENSION = /\.(mdx?|markdown|mdown|mkdn?)$/i;

/** For a path that a disk, git or a constant gives, or that was put together from others. It changes nothing. */
export function filePath(text: string): FilePath {
  return text as FilePath;
}

/** For a name that was typed or put together, and has no extension. */
export function pageName(text: string): PageName {
  return text.normalize("NFC") as PageName;
}

/** How paths, globs, links and URLs are compared: as names are, and a space is a hyphen. */
export function foldPath(path: string): PathKey {
  return foldName(path).replaceAll(" ", "-") as PathKey;
}

/** The page that a file holds, or that someone means by typing its name or its file's. */
export function pageNameOf(file: string): PageName {
  return pageName(withoutPageExtension(file));
}

/** The file in which a new page is stored. */
export function newFileFor(name: PageName): FilePath {
  return filePath(`${name}.md`);
}

/** ".md", ".markdown" and the like, as spelt; "" for a file that is no Markdown. Whether ".mdx" makes a page, `roleIn` says. */
export function pageExtensionOf(path: string): string {
  return PAGE_EXTENSION.exec(path)?.[0] ?? "";
}

/** Keeps the spelling. Of a page's file, this is the folder that holds its attachments and the pages below it. */
export function withoutPageExtension<Path extends string>(path: Path): Path {
  return path.replace(PAGE_EXTENSION, "") as Path;
}

/** "a/b" for "a/b/c", and "" at the top. */
export function folderOf<Path extends string>(path: Path): Path {
  return path.slice(0, Math.max(0, path.lastIndexOf("/"))) as Path;
}

/** Whether a path lies in the folder of that name, however deep, and whatever the case of its letters. */
export function liesBelow(path: string, folder: string): boolean {
  return foldPath(path).startsWith(`${foldPath(folder)}/`);
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** `name` must be spelt as `folder` is: folded in a key, and in NFC in a page's name. */
export function inFolder<Path extends string>(folder: Path, name: string): Path {
  return (folder === "" ? name : `${folder}/${name}`) as Path;
}

/** ["a/b", "a", ""] for "a/b/c": from the inside out. */
export function foldersAbove<Path extends string>(path: Path): Path[] {
  const folder = folderOf(path);
  return folder === "" ? [folder] : [folder, ...foldersAbove(folder)];
}

/** Resolves `.`, `..` and empty steps. Null if the path climbs out of the wiki. */
export function normalisePath<Path extends string>(path: Path): Path | null {
  const steps: string[] = [];
  for (const step of path.split("/")) {
    if (step === "..") {
      if (steps.pop() === undefined) return null;
    } else if (step !== "" && step !== ".") steps.push(step);
  }
  return steps.join("/") as Path;
}

/** The path that leads from a folder to `path`, such as "../b/c". */
export function relativePath(folder: string, path: string): string {
  const [here, there] = [folder === "" ? [] : folder.split("/"), path.split("/")];
  const differs = here.findIndex((step, index) => step !== there[index] || index === there.length - 1);
  const shared = differs < 0 ? here.length : differs;
  return [...here.slice(shared).map(() => ".."), ...there.slice(shared)].join("/");
}
