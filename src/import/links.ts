import { slug } from "github-slugger";
import { memoize } from "../base/collections.js";
import { baseName, foldPath, pageExtensionOf } from "../base/paths.js";
import { pagePath } from "../base/url.js";
import { type LinkTarget, LinkTargets } from "../markdown/targets.js";
import { IncludeGraph } from "./include-graph.js";
import type { OldFile, OldPage, OldWiki } from "./model.js";
import { Paths } from "./paths.js";
import { type Element, element, type Node, textOf } from "./tree.js";

/** What may stand between `[[` and `]]` and mean only itself. */
const PLAIN_NAME = /^[\p{L}\p{N}]([\p{L}\p{M}\p{N} /_,'()?&+-]*[\p{L}\p{M}\p{N})?])?$/u;

/** Where everything in the old wiki lies in the new one. */
export class Layout {
  readonly paths = new Paths();
  readonly live: ReadonlyMap<string, OldPage>;
  readonly includes = new IncludeGraph();
  readonly anchorsOf: (page: OldPage) => ReadonlySet<string>;
  readonly #files = new Map<OldFile, string>();
  readonly #filesByName = new Map<string, string>();
  readonly #targets: LinkTargets;
  readonly #urls: ReadonlySet<string>;

  constructor(wiki: OldWiki) {
    const live = wiki.pages.filter((page) => page.live);
    this.live = new Map(live.map((page) => [page.name, page]));
    // Rules name groups, so these have the first claim to their names.
    for (const { name } of [...live.filter(({ name }) => wiki.isGroupPage(name)), ...live, ...wiki.pages])
      this.paths.page(name);
    for (const page of wiki.pages) {
      for (const file of page.files) {
        const path = this.paths.file(page.name, file.name);
        this.#files.set(file, path);
        if (page.live) this.#filesByName.set(`${page.name}/${file.name}`.normalize("NFC"), path);
      }
    }
    const targets = live.map(({ name }): LinkTarget => ({ kind: "page", path: this.paths.page(name) }));
    this.#targets = new LinkTargets(targets, "github", "");
    this.#urls = new Set(targets.map(({ path }) => foldPath(path)));
    this.anchorsOf = memoize((page: OldPage) => new Set(wiki.anchorsIn(page.text())));
  }

  /** Whether a page is served at this path. */
  hasUrl(path: string): boolean {
    return this.#urls.has(foldPath(path));
  }

  pathOf(file: OldFile): string {
    return this.#files.get(file) ?? file.name;
  }

  findFile(page: string, name: string): string | undefined {
    return this.#filesByName.get(`${page}/${name}`.normalize("NFC"));
  }

  /** The pages that `[[target]]` may lead to. */
  *candidates(target: string, from: string): Generator<string> {
    const reference = { attribute: "href", syntax: "wiki", target, fragment: "", line: 0 } as const;
    for (const { path } of this.#targets.candidates(reference, from)) yield path;
  }
}

/** Makes the links of one revision of a page, from the names that the old wiki used. */
export class PageLinks {
  readonly path: string;

  constructor(
    private readonly layout: Layout,
    readonly from: string,
    private readonly isCurrent: boolean,
  ) {
    this.path = layout.paths.page(from);
  }

  find(name: string): OldPage | undefined {
    return this.layout.live.get(name);
  }

  pathOf(name: string): string {
    return this.find(name) ? this.layout.paths.page(name) : name;
  }

  page(name: string, label: Node[], anchor = ""): Element {
    const attributes = { href: this.pageUrl(name, anchor), page: name };
    const text = label.every((node) => typeof node === "string") ? textOf(label) : "";
    const isShort = anchor === "" && this.#leadsOnlyTo(text, this.pathOf(name));
    return element("a", label, isShort ? { ...attributes, wiki: text } : attributes);
  }

  pageUrl(name: string, anchor = ""): string {
    const path = this.pathOf(name);
    const fragment = anchor === "" ? "" : `#${encode(this.#anchor(name, anchor))}`;
    if (name === this.from && fragment) return fragment;
    return this.urlOf(pagePath(pageExtensionOf(path) !== "" ? `${path}.md` : path)) + fragment;
  }

  hasFile(page: string, name: string): boolean {
    return this.layout.findFile(page, name) !== undefined;
  }

  fileUrl(page: string, name: string): string {
    return this.urlOf(this.layout.findFile(page, name) ?? `${this.pathOf(page)}/${name}`);
  }

  urlOf(path: string): string {
    const folder = this.path.slice(0, this.path.lastIndexOf("/") + 1);
    return encode(pagePath(path).startsWith(pagePath(folder)) ? path.slice(folder.length) : `/${path}`);
  }

  /** Null where the page is missing, or the build could not expand the include. */
  include(name: string, heading = ""): Element | null {
    const path = this.pathOf(name);
    if (!this.find(name) || !PLAIN_NAME.test(path)) return null;
    const target = [baseName(path), path].find((short) => this.#leadsOnlyTo(short, path)) ?? `/${path}`;
    const candidates = [...this.layout.candidates(target, this.path)];
    if (!this.layout.includes.allows(this.path, candidates)) return null;
    if (this.isCurrent) this.layout.includes.add(this.path, candidates);
    const part = PLAIN_NAME.test(heading) ? heading : slug(heading);
    return element("include", [], { target: part ? `${target}#${part}` : target });
  }

  #leadsOnlyTo(typed: string, path: string): boolean {
    if (!PLAIN_NAME.test(typed)) return false;
    let isFound = false;
    for (const candidate of this.layout.candidates(typed, this.path)) {
      if (candidate !== path) return false;
      isFound = true;
    }
    return isFound;
  }

  /** Both engines write a heading's spaces as `_` in its anchor. */
  #anchor(name: string, anchor: string): string {
    const page = this.find(name);
    if (page && this.layout.anchorsOf(page).has(anchor)) return anchor;
    return /[\s_]/.test(anchor) ? slug(anchor.replaceAll("_", " ").trim()) : anchor;
  }
}

/** Only what would change the meaning of an address, so that it stays easy to read. */
function encode(path: string): string {
  return path.replace(/[%#?:<>\\\s]/g, encodeURIComponent);
}
