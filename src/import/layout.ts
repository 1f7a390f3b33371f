import { required } from "../base/invariant.js";
import { type FilePath, foldPath, type PageName, type PathKey } from "../base/paths.js";
import { type LinkTarget, LinkTargets } from "../markdown/targets.js";
import { IncludeGraph } from "./include-graph.js";
import type { OldFile, OldPage, OldWiki } from "./model.js";
import { PathAllocator } from "./path-allocator.js";

/** Where each page and attachment of the old wiki goes in the new one. */
export class ImportLayout {
  readonly paths = new PathAllocator();
  /** The pages that are not deleted, by their old names. */
  readonly live: ReadonlyMap<string, OldPage>;
  readonly includes = new IncludeGraph();
  readonly #files = new Map<OldFile, FilePath>();
  readonly #filesByName = new Map<string, FilePath>();
  readonly #targets: LinkTargets;
  readonly #urls: ReadonlySet<PathKey>;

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
  }

  /** Whether a page is served at this path. */
  hasUrl(path: string): boolean {
    return this.#urls.has(foldPath(path));
  }

  pathOf(file: OldFile): FilePath {
    return required(this.#files.get(file), "an attachment's path");
  }

  findFile(page: string, name: string): FilePath | undefined {
    return this.#filesByName.get(`${page}/${name}`.normalize("NFC"));
  }

  /** The pages that `[[target]]` may lead to. */
  *candidates(target: string, from: PageName): Generator<PageName> {
    const reference = { attribute: "href", syntax: "wiki", target, fragment: "", line: 0 } as const;
    for (const { kind, path } of this.#targets.candidates(reference, from)) if (kind === "page") yield path;
  }
}
