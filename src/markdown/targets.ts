import { slug } from "github-slugger";
import { baseName, folderOf, foldName, foldPath, INDEX_PAGES, inFolder, PAGE_EXTENSION } from "../acl/names.js";
import type { Reference } from "./document.js";
import { type LinkStyle, normalisePath, pagePath, pageUrl, urlOf } from "./url.js";

/** A page by its name, or a file by its path as stored. */
export type Target = { readonly kind: "page" | "file"; readonly path: string; readonly aliases?: readonly string[] };

/** Finds what a reference may mean. It knows nothing of access: the first candidate that a visitor may read wins. */
export class Targets {
  readonly #byPath = new Map<string, Target[]>();
  readonly #byBaseName = new Map<string, Target[]>();
  readonly #byAlias = new Map<string, Target[]>();

  /** `targets` are in tree order. */
  constructor(
    targets: readonly Target[],
    private readonly style: LinkStyle,
    private readonly basePath: string,
  ) {
    for (const target of targets) {
      append(this.#byPath, foldPath(target.path), target);
      append(this.#byBaseName, this.#nameKey(baseName(target.path)), target);
      for (const alias of target.aliases ?? []) append(this.#byAlias, foldPath(alias), target);
    }
  }

  candidates(reference: Reference, from: string): Target[] {
    const { target, syntax, attribute, outside } = reference;
    const name = target.replace(PAGE_EXTENSION, "");
    const paths = this.#placesFor(name, syntax, from);
    const atPaths = paths.flatMap((path) => exactFirst(this.#byPath.get(foldPath(path)) ?? [], path));
    if (outside !== undefined) return atPaths.filter(({ kind }) => kind === "file");

    const tail = name.replace(/^\.?\//, "");
    const named = (this.#byBaseName.get(this.#nameKey(baseName(name))) ?? []).filter(
      // A URL with a folder in it names one place. It must not publish a file of that name from somewhere else.
      ({ path }) => !tail.includes("/") || (syntax === "wiki" && foldPath(path).endsWith(`/${foldPath(tail)}`)),
    );
    const byTreeOrder = this.style === "github" && syntax === "wiki" && attribute === "href" && !name.includes("/");
    const found = new Set([
      ...(byTreeOrder
        ? [...named, ...atPaths]
        : [...atPaths, ...(this.style === "github" ? named : nearestFirst(named, from))]),
      ...paths.flatMap((path) =>
        INDEX_PAGES.flatMap((index) => this.#byPath.get(inFolder(foldPath(path), index)) ?? []),
      ),
      ...(this.#byAlias.get(foldPath(tail)) ?? []),
    ]);
    // `![[map.png]]` is the picture, even beside a page called map.png.md.
    return [...found].filter(({ kind }) =>
      attribute === "src" ? kind === "file" : kind === "page" || name === target,
    );
  }

  urlOf({ kind, path }: Target): string {
    return kind === "page" ? pageUrl(this.basePath, path) : urlOf(this.basePath, path.normalize("NFC"));
  }

  /** Where a reference leads when the visitor may read none of its candidates. It shows only what was typed. */
  urlAsTyped({ target, syntax, attribute }: Reference, from: string): string {
    const name = target.replace(PAGE_EXTENSION, "");
    const [path = baseName(name).replace(/^\.+$/, "")] = this.#placesFor(name, syntax, from);
    return urlOf(this.basePath, attribute === "href" ? pagePath(path) : path);
  }

  #nameKey(name: string): string {
    return this.style === "github" ? foldPath(name).replace(/[<>+]/g, "-") : foldPath(name);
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

/** The anchor that a fragment means: the one of `anchors` that it matches, else the id that such a heading would have. */
export function anchorFor({ fragment, syntax }: Reference, anchors: ReadonlyMap<string, string>): string {
  const typed = fragment.replace(/^user-content-/, "");
  const likely = typed.startsWith("^") ? typed : syntax === "wiki" ? slug(typed) : typed;
  const spellings = [likely, typed, foldName(likely), foldName(typed), slug(typed)];
  return spellings.map((spelling) => anchors.get(spelling)).find(Boolean) ?? likely;
}

/** Anchors by their own spelling, and by their folded one. */
export function indexAnchors(ids: readonly string[]): Map<string, string> {
  return new Map([
    ...ids.map((id): [string, string] => [foldName(id), id]),
    ...ids.map((id): [string, string] => [id, id]),
  ]);
}

/** Of `a.png` and `A.png`, the one spelt as typed. */
function exactFirst(targets: readonly Target[], path: string): readonly Target[] {
  return [...targets.filter((target) => target.path === path), ...targets];
}

function nearestFirst(targets: readonly Target[], from: string): readonly Target[] {
  const home = from.split("/");
  const distance = ({ path }: Target): number => {
    const steps = path.split("/");
    let shared = 0;
    while (shared < steps.length - 1 && steps[shared] === home[shared]) shared++;
    return steps.length - 2 * shared;
  };
  return targets.toSorted((a, b) => distance(a) - distance(b));
}

function append(map: Map<string, Target[]>, key: string, target: Target): void {
  const list = map.get(key) ?? [];
  list.push(target);
  map.set(key, list);
}
