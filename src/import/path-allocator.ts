import {
  baseName,
  type FilePath,
  filePath,
  folderOf,
  foldPath,
  inFolder,
  newFileFor,
  type PageName,
  type PathKey,
  pageName,
} from "../base/paths.js";
import { intendedPath, roleOf } from "../model/file-roles.js";
import { LIMITS } from "../model/limits.js";

const MAX_NAME_BYTES = 200;
const RESERVED = /^([.\s]|-?$|node_modules$|git~1$|_(sidebar|footer|theme|groups?)$)/i;

/**
 * Gives each page and attachment a path of its own. A name changes only where it would clash with another or mean
 * something else to Gatefold, and then all below it move with it, so that no page comes under another's rules.
 */
export class PathAllocator {
  readonly #pages = new Map<string, PageName>([["", pageName("")]]);
  readonly #taken = new Set<PathKey>();

  /** The new name for an old one. Of two that clash, the first to be asked for is kept. */
  page(name: string): PageName {
    const known = this.#pages.get(name);
    if (known !== undefined) return known;
    const steps = name.split("/");
    const depth = Math.min(steps.length, LIMITS.folderDepth - 1) - 1;
    const folder = this.page(steps.slice(0, depth).join("/"));
    const isPage = (path: PageName): boolean => fits(newFileFor(path), "page");
    const path = this.#claim(folder, steps.slice(depth).join("-"), "page", isPage);
    this.#taken.add(foldPath(newFileFor(path)));
    this.#pages.set(name, path);
    return path;
  }

  /** In the page's folder, which puts it under the page's rules. */
  file(page: string, name: string): FilePath {
    // A Markdown attachment would otherwise be a page, with rules of its own.
    const typed = roleOf(filePath(`x/${name.replace(/^\.+/, "")}`)) === "attachment" ? name : `${name}.txt`;
    return filePath(this.#claim(this.page(page), typed, "file", (path) => fits(filePath(path), "attachment")));
  }

  #isTaken(path: string): boolean {
    return this.#taken.has(foldPath(path));
  }

  /** Takes the free and usable path in `folder` that is nearest to `name`. */
  #claim(folder: PageName, name: string, kind: "page" | "file", isUsable: (path: PageName) => boolean): PageName {
    const clean = shorten(name.normalize("NFC").replace(/[\\/\p{Cc}\p{Cs}\u200c-\u200f\ufeff]/gu, "_"));
    const isPlain = !RESERVED.test(clean) && isUsable(inFolder(folder, clean));
    const prefixed = `${kind}-${clean}`;
    const safe = isPlain ? clean : isUsable(inFolder(folder, prefixed)) ? prefixed : prefixed.replaceAll(".", "_");
    const dot = kind === "file" && safe.lastIndexOf(".") > 0 ? safe.lastIndexOf(".") : safe.length;
    let path = inFolder(folder, safe);
    for (let copy = 2; this.#isTaken(path) || this.#isTaken(newFileFor(path)); copy++)
      path = inFolder(folder, `${safe.slice(0, dot)}-${copy}${safe.slice(dot)}`);
    this.#taken.add(foldPath(path));
    return path;
  }
}

/** Whether the build would give a file this role, and not take it for a misnamed rule file. */
function fits(path: FilePath, role: "page" | "attachment"): boolean {
  // The folder's name was checked when it was claimed.
  const probe = inFolder(filePath(folderOf(path) && "x"), baseName(path));
  return roleOf(probe) === role && intendedPath(probe) === null && intendedPath(path) === null;
}

/** Keeps the end, which holds a file's type. */
function shorten(name: string): string {
  if (Buffer.byteLength(name) <= MAX_NAME_BYTES) return name;
  const characters = [...name];
  return `${characters.slice(0, 38).join("")}…${characters.slice(-10).join("")}`;
}
