import { slug } from "github-slugger";
import { baseName, folderOf, foldPath, INDEX_PAGES, inFolder, PAGE_EXTENSION } from "../acl/names.js";
import type { Reference } from "./document.js";
import { type LinkStyle, normalisePath, pagePath, pageUrl, urlOf } from "./url.js";

/** A page by its name, or a file by its path as stored. */
export type Target = { readonly kind: "page" | "file"; readonly path: string };

/** Finds what a reference may mean. It knows nothing of access: the first candidate that a visitor may read wins. */
export class Targets {
  readonly #byPath = new Map<string, Target[]>();
  readonly #byBaseName = new Map<string, Target[]>();

  /** `targets` are in tree order. */
  constructor(
    targets: readonly Target[],
    private readonly style: LinkStyle,
    private readonly basePath: string,
  ) {
    for (const target of targets) {
      const key = foldPath(target.path);
      append(this.#byPath, key, target);
      append(this.#byBaseName, baseName(key), target);
    }
  }

  candidates({ target, syntax, attribute }: Reference, from: string): Target[] {
    const name = target.replace(PAGE_EXTENSION, "");
    const paths = this.#placesFor(name, syntax, from);
    const atPaths = paths.flatMap((path) => exactFirst(this.#byPath.get(foldPath(path)) ?? [], path));
    const anywhere = name.includes("/") ? [] : (this.#byBaseName.get(foldPath(name)) ?? []);
    const indexes = paths.flatMap((path) =>
      INDEX_PAGES.flatMap((index) => this.#byPath.get(inFolder(foldPath(path), index)) ?? []),
    );
    const treeOrderFirst = syntax === "wiki" && this.style === "github" && attribute === "href";
    const found = new Set(
      treeOrderFirst ? [...anywhere, ...atPaths, ...indexes] : [...atPaths, ...anywhere, ...indexes],
    );
    // `![[map.png]]` is the picture, even beside a page called map.png.md.
    return [...found].filter(({ kind }) =>
      attribute === "src" ? kind === "file" : kind === "page" || name === target,
    );
  }

  urlOf({ kind, path }: Target, reference: Reference): string {
    const url = kind === "page" ? pageUrl(this.basePath, path) : urlOf(this.basePath, path.normalize("NFC"));
    return url + fragmentOf(reference, kind);
  }

  /** Where a reference leads when the visitor may read none of its candidates. It shows only what was typed. */
  urlAsTyped(reference: Reference, from: string): string {
    const { target, syntax, attribute } = reference;
    const name = target.replace(PAGE_EXTENSION, "");
    const [path = baseName(name)] = this.#placesFor(name, syntax, from);
    return urlOf(this.basePath, attribute === "href" ? pagePath(path) : path) + fragmentOf(reference, "page");
  }

  #placesFor(name: string, syntax: Reference["syntax"], from: string): string[] {
    const beside = `${folderOf(from)}/${name}`;
    const prefixed = this.basePath !== "" && name.startsWith(`${this.basePath}/`);
    const absolute = prefixed ? [name, name.slice(this.basePath.length)] : [name];
    const fromTop = syntax === "wiki" && !/^\.\.?\//.test(name);
    const places = name.startsWith("/") ? absolute : fromTop ? [name, beside] : [beside, name];
    return [...new Set(places.flatMap((place) => normalisePath(place) ?? []))];
  }
}

export function fragmentOf({ fragment, syntax }: Reference, kind: Target["kind"]): string {
  if (fragment === "") return "";
  if (kind === "file") return `#${fragment.replace(/[^\w=&,.:-]/g, "")}`;
  return `#${urlOf("", syntax === "wiki" ? slug(fragment) : fragment).slice(1)}`;
}

/** Of `a.png` and `A.png`, the one spelt as typed. */
function exactFirst(targets: readonly Target[], path: string): readonly Target[] {
  const exact = targets.filter((target) => target.path === path);
  return exact.length > 0 ? [...exact, ...targets] : targets;
}

function append(map: Map<string, Target[]>, key: string, target: Target): void {
  const list = map.get(key) ?? [];
  list.push(target);
  map.set(key, list);
}
