import { groupBy, lazy, memoize } from "../base/collections.js";
import type { GeneratorName } from "../base/generator-names.js";
import { indexPagesOf } from "../base/index-pages.js";
import {
  baseName,
  type FilePath,
  folderOf,
  foldersAbove,
  foldPath,
  normalisePath,
  type PageName,
  type PathKey,
  pageName,
  withoutPageExtension,
} from "../base/paths.js";
import { bareAddress, type LinkStyle, pagePath, pageUrl, urlOf } from "../base/url.js";
import type { Reference } from "./document.js";
import { NearestFirst } from "./nearest-first.js";

const MAX_HASHES_IN_NAME = 3;

/** A page by its name, a file by its path as stored, or the list of a folder's pages by its name as it was typed. */
export type LinkTarget = {
  readonly aliases?: readonly string[];
  /** For the old path of something that has moved: what it is now. */
  readonly movedTo?: LinkTarget;
  /** In place of the reference's own, if a `#` in that turned out to be part of the name. */
  readonly fragment?: string;
} & (
  | { readonly kind: "page"; readonly path: PageName }
  | { readonly kind: "file"; readonly path: FilePath }
  | { readonly kind: "folder"; readonly path: PageName }
);

/** How the tool in `written_for` reads a link. Both functions give paths in the wiki, best first. */
export type ToolLinks = {
  readonly generator: GeneratorName;
  /** The pages that it served at this address. */
  pagesAt(name: string, from: PageName): readonly string[];
  /** What it may mean as a path in the repository, or as the address of a file. */
  pathsOf(target: string, from: PageName): readonly string[];
  /** In Docusaurus, `/a.md` starts at the folder of the page's own version or plugin. */
  namesInVersion(name: string, from: PageName): readonly string[];
};

type Options = {
  readonly tool?: ToolLinks | undefined;
  /** Absent if nothing has been moved. */
  readonly earlierPathsOf?: (<Path extends string>(path: Path) => readonly Path[]) | undefined;
};

/** Finds what a reference may mean. It knows nothing of access: the first candidate that a visitor may read wins. */
export class LinkTargets {
  readonly #byPath = new Map<PathKey, LinkTarget[]>();
  readonly #byBaseName = new Map<string, LinkTarget[]>();
  readonly #byAlias = new Map<PathKey, LinkTarget[]>();
  readonly #folders = lazy(() => new Set(this.targets.flatMap(foldersOfPage).map(foldPath)));
  readonly #movedFolders = lazy(() => {
    const folders = [...new Set(this.targets.flatMap(foldersOfPage))];
    const moves = folders.flatMap((now) => (this.options.earlierPathsOf?.(now) ?? []).map((old) => ({ old, now })));
    return groupBy(moves, ({ old }) => foldPath(old));
  });
  readonly #byDistance = memoize((key: string) => new NearestFirst(this.#byBaseName.get(key) ?? []));

  /** The same targets, each at its old paths too. */
  readonly #withOldPaths = lazy(() => {
    const old = this.targets.flatMap((movedTo) =>
      (this.options.earlierPathsOf?.(movedTo.path) ?? []).map(
        (path) => ({ kind: movedTo.kind, path, movedTo }) as LinkTarget,
      ),
    );
    return new LinkTargets([...this.targets, ...old], this.style, this.basePath, this.options);
  });

  /** `targets` are in tree order. */
  constructor(
    private readonly targets: readonly LinkTarget[],
    private readonly style: LinkStyle,
    private readonly basePath: string,
    private readonly options: Options = {},
  ) {
    for (const target of targets) {
      append(this.#byPath, foldPath(target.path), target);
      append(this.#byBaseName, this.#nameKey(baseName(target.path)), target);
      for (const alias of target.aliases ?? []) append(this.#byAlias, foldPath(alias), target);
    }
  }

  /** Best first. They are found one by one, since thousands of pages may share a name and the first is mostly enough. */
  *candidates(reference: Reference, from: PageName): Generator<LinkTarget> {
    for (const { target, fragment } of readingsWithHash(reference)) {
      for (const found of this.#candidates({ ...reference, target }, from)) {
        if (found.kind === "page") yield { ...found, fragment };
      }
    }
    yield* this.#candidates(reference, from);
  }

  *#candidates(reference: Reference, from: PageName): Generator<LinkTarget> {
    const { target, attribute, outside, onGithub } = reference;
    const name = this.#nameIn(target);
    // `![[map.png]]` is the picture, even beside a page called map.png.md.
    const pages = attribute === "href" && outside === undefined;
    // Which files are published must follow from the wiki's own text, and never from where it was cloned.
    const files = (attribute === "src" || name === target) && onGithub === undefined;
    for (const candidate of this.#matches(name, reference, from)) {
      if (candidate.kind === "file" ? files : pages) yield candidate;
    }
  }

  /** How many pages and files share the name or alias that a reference gives. */
  countNamesakes({ target, syntax }: Reference): number {
    const name = this.#nameIn(target).replace(/^\.?\//, "");
    const isByName = syntax === "wiki" || !name.includes("/");
    const byName = isByName ? this.#byBaseName.get(this.#nameKey(baseName(name))) : undefined;
    return (byName?.length ?? 0) + (this.#byAlias.get(foldPath(name))?.length ?? 0);
  }

  /** An old path counts after every path of today, and an old name after every name. */
  *#matches(name: string, reference: Reference, from: PageName): Generator<LinkTarget> {
    yield* this.#matchesByPath(name, reference, from);
    if (reference.syntax === "url")
      yield* this.#asBeforeMoves(from, (old, at) => old.#matchesByPath(name, reference, at));
    if (reference.outside !== undefined) return;
    yield* this.#matchesByName(name, reference, from);
    if (reference.syntax === "wiki")
      yield* this.#asBeforeMoves(from, (old, at) => old.#matchesByPath(name, reference, at));
    yield* this.#asBeforeMoves(from, (old, at) => old.#matchesByName(name, reference, at));
  }

  /** What a search finds among old paths, and from each place where the linking page has been. */
  *#asBeforeMoves(
    from: PageName,
    search: (old: LinkTargets, at: PageName) => Iterable<LinkTarget>,
  ): Generator<LinkTarget> {
    const { earlierPathsOf } = this.options;
    if (!earlierPathsOf) return;
    for (const at of [from, ...earlierPathsOf(from)]) {
      for (const found of search(this.#withOldPaths(), at))
        if (found.movedTo || at !== from) yield found.movedTo ?? found;
    }
  }

  *#matchesByPath(name: string, reference: Reference, from: PageName): Generator<LinkTarget> {
    const { target, syntax, attribute } = reference;
    const tool = this.#toolFor(reference);
    const paths = this.#pathsFor(name, syntax, from);
    // GitHub's pages share one namespace, in which the first in tree order wins.
    if (this.style === "github" && syntax === "wiki" && attribute === "href" && !name.includes("/"))
      yield* this.#byBaseName.get(this.#nameKey(name)) ?? [];
    // What names no file is an address, as `../b/` is. Only GitBook's links always name files.
    if (tool && name === target && tool.generator !== "gitbook") yield* this.#at(tool.pagesAt(name, from));
    if (tool && name !== target) yield* this.#at(tool.namesInVersion(name, from));
    yield* this.#at(paths);
    if (tool)
      yield* this.#at([...this.#indexPagesIn(paths), ...this.#toolPaths(reference, from), ...tool.pagesAt(name, from)]);
  }

  *#matchesByName(name: string, reference: Reference, from: PageName): Generator<LinkTarget> {
    const { syntax } = reference;
    const paths = [...this.#pathsFor(name, syntax, from), ...this.#toolPaths(reference, from)];
    const tail = name.replace(/^\.?\//, "");
    const key = this.#nameKey(baseName(name));
    const namesakes = this.#byBaseName.get(key) ?? [];
    const nearest = (): Iterable<LinkTarget> => (namesakes.length < 2 ? namesakes : this.#byDistance(key).from(from));
    // A URL with a folder in it names one place. It must not publish a file of that name from somewhere else.
    if (!tail.includes("/")) yield* this.style === "github" ? namesakes : nearest();
    else if (syntax === "wiki") {
      const ending = `/${foldPath(tail)}`;
      for (const each of nearest()) if (foldPath(each.path).endsWith(ending)) yield each;
    }
    yield* this.#at(this.#indexPagesIn(paths));
    yield* this.#byAlias.get(foldPath(tail)) ?? [];
    if (syntax === "url") yield* this.#atAddresses(paths);
  }

  #toolFor({ syntax, outside }: Reference): ToolLinks | undefined {
    return syntax === "url" && outside === undefined ? this.options.tool : undefined;
  }

  #toolPaths(reference: Reference, from: PageName): string[] {
    return (this.#toolFor(reference)?.pathsOf(reference.target, from) ?? []).map((path) => this.#nameIn(path));
  }

  /** What the worker would answer with: the page for `Page.html`, and a list for a folder that has no index page. */
  *#atAddresses(paths: readonly string[]): Generator<LinkTarget> {
    const bare = paths.map(bareAddress);
    const aliased = bare.flatMap((path) => this.#byAlias.get(foldPath(path)) ?? []);
    for (const found of [...this.#at([...bare, ...this.#indexPagesIn(bare)]), ...aliased]) {
      if (found.kind === "page") yield found;
    }
    for (const path of bare) if (this.#folders().has(foldPath(path))) yield { kind: "folder", path: pageName(path) };
    for (const path of this.options.earlierPathsOf ? bare : []) {
      for (const { now } of this.#movedFolders().get(foldPath(path)) ?? []) yield { kind: "folder", path: now };
    }
  }

  *#at(paths: readonly string[]): Generator<LinkTarget> {
    for (const path of paths) yield* exactFirst(this.#byPath.get(foldPath(path)) ?? [], path);
  }

  #indexPagesIn(folders: readonly string[]): PathKey[] {
    return folders.flatMap((folder) => indexPagesOf(foldPath(folder), this.options.tool?.generator ?? null));
  }

  urlOf({ kind, path }: LinkTarget): string {
    return kind === "file" ? urlOf(this.basePath, path.normalize("NFC")) : pageUrl(this.basePath, path);
  }

  /** Where a reference leads when the visitor may read none of its candidates. It shows only what was typed. */
  urlAsTyped({ target, syntax, attribute }: Reference, from: PageName): string {
    const name = this.#nameIn(target);
    const [path = baseName(name).replace(/^\.+$/, "")] = this.#pathsFor(name, syntax, from);
    return urlOf(this.basePath, attribute === "href" ? pagePath(path) : path);
  }

  #nameIn(target: string): string {
    return !this.options.tool && /\.mdx$/i.test(target) ? target : withoutPageExtension(target);
  }

  /** GitHub writes these characters of a page's title as hyphens in its file's name. */
  #nameKey(name: string): string {
    return this.style === "github" ? foldPath(name).replace(/[<>+]/g, "-") : foldPath(name);
  }

  /** The paths from the wiki's top that a name may mean, best first. */
  #pathsFor(name: string, syntax: Reference["syntax"], from: PageName): string[] {
    const beside = `${folderOf(from)}/${name}`;
    const prefixed = this.basePath !== "" && name.startsWith(`${this.basePath}/`);
    const absolute = prefixed ? [name, name.slice(this.basePath.length)] : [name];
    const fromTop = syntax === "wiki" && !/^\.\.?\//.test(name);
    const paths = name.startsWith("/") ? absolute : fromTop ? [name, beside] : [beside, name];
    // GitHub serves Home at `/wiki` and the other pages below it, so authors write `wiki/Page` and `../wiki/Page`.
    const belowWiki = this.style === "github" ? /^(?:\.\.?\/)?wiki\/(.+)$/.exec(name)?.[1] : undefined;
    if (belowWiki !== undefined) paths.push(belowWiki);
    return [...new Set(paths.flatMap((path) => normalisePath(path) ?? []))];
  }
}

function foldersOfPage({ kind, path, movedTo }: LinkTarget): PageName[] {
  return kind === "page" && !movedTo ? foldersAbove(path) : [];
}

/** The reference as it reads once it is known where it leads. */
export function asFound(reference: Reference, { fragment }: LinkTarget): Reference {
  return fragment === undefined ? reference : { ...reference, fragment };
}

/** The ways to read `[[C# tips#Loops]]` in which the name holds a `#`, longest name first. */
function readingsWithHash({ typed = "" }: Reference): Pick<Reference, "target" | "fragment">[] {
  const parts = typed.split("#");
  return parts
    .slice(1, MAX_HASHES_IN_NAME + 1)
    .map((_, index) => ({
      target: parts
        .slice(0, index + 2)
        .join("#")
        .trim(),
      fragment:
        parts
          .slice(index + 2)
          .at(-1)
          ?.trim() ?? "",
    }))
    .reverse();
}

/** Of `a.png` and `A.png`, the one spelt as typed. */
function exactFirst(targets: readonly LinkTarget[], path: string): readonly LinkTarget[] {
  return [...targets.filter((target) => target.path === path), ...targets];
}

function append<Key>(map: Map<Key, LinkTarget[]>, key: Key, target: LinkTarget): void {
  const list = map.get(key) ?? [];
  list.push(target);
  map.set(key, list);
}
