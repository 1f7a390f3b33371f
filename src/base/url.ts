// Where things are served. The build and the worker must agree on this.
import { foldPath, normalisePath, type PageName } from "./paths.js";

/** Whose conventions a wiki's Markdown follows: a GitHub wiki's, or an Obsidian vault's. */
export type LinkStyle = "github" | "obsidian";

/** A page's path in URLs, before percent-encoding. */
export function pagePath(name: string): string {
  return name.replaceAll(" ", "-");
}

export function urlOf(basePath: string, path: string): string {
  if (/^[\w./-]*$/.test(path)) return `${basePath}/${path}`;
  // A lone surrogate would make encodeURIComponent throw.
  return `${basePath}/${path
    .replace(/\p{Cs}/gu, "\ufffd")
    .split("/")
    .map(encodeURIComponent)
    .join("/")}`;
}

export function pageUrl(basePath: string, name: PageName): string {
  return urlOf(basePath, pagePath(name));
}

/** `#` and an anchor, percent-encoded. */
export function encodeFragment(anchor: string): string {
  return `#${urlOf("", anchor).slice(1)}`;
}

/** The title of a page or folder that states none. */
export function defaultTitle(fileName: string, style: LinkStyle): string {
  return style === "github" ? fileName.replaceAll("-", " ") : fileName;
}

/** Undoes percent-encoding, unless it is malformed. */
export function decodeOrKeep(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** How tags are compared, and how one is written in a URL. */
export function tagKey(tag: string): string {
  return normalisePath(foldPath(tag).replaceAll("\\", "/")) ?? "";
}

/** Stands in for the missing `alt` of a picture in a link, which would otherwise have no name. */
export function pictureName(source: string): string {
  const [path = ""] = source.startsWith("data:") ? [] : source.split(/[?#]/, 1);
  return decodeOrKeep(path.slice(path.lastIndexOf("/") + 1)) || "image";
}

/** What another host's spellings of one address share: "a/b" for `/a/b/`, `/a/b.html` and `/a/b/index.html`. */
export function bareAddress<Path extends string>(path: Path): Path {
  return (normalisePath(path.replace(/(^|\/)index\.html?$|\.html?$/i, "")) ?? "") as Path;
}

/** Whether a URL's `hostname` is this machine, to which nothing travels over a network. */
export function isLoopbackHost(hostname: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}
