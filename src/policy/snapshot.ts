import { type Diagnostic, type DoubtfulGlob, Report } from "../base/diagnostic.js";
import { type FilePath, foldPath, type PathKey } from "../base/paths.js";
import { type Overlay, overlayTree } from "../model/overlay.js";
import type { Page } from "../model/page.js";
import { overlayInRepository } from "../model/path-map.js";
import { type Tree, treeSource } from "../model/tree.js";
import { BodyCache } from "../site/body-cache.js";
import { type LinkedWiki, linkWiki } from "../site/link-wiki.js";
import { publishedPages } from "../wiki/published.js";
import { readBodies, readOutline, type WikiModel, type WikiOutline } from "../wiki/wiki.js";
import { splitTree } from "../wiki/wiki-files.js";

const known = new WeakMap<Tree, Snapshot>();

/** A wiki as one tree has it. */
export class Snapshot {
  readonly wiki: WikiModel;
  /** The wiki's files, by their paths in it. Without `written_for`, this is `stored`. */
  readonly tree: Tree;
  /** The rest of `stored`. */
  readonly outside: Tree;
  /** Errors in settings, people and rules. If there is one, `wiki.rules` must not be trusted. */
  readonly ruleErrors: readonly Diagnostic[];
  readonly #report = new Report();
  readonly #outline: WikiOutline;
  readonly #bodies: BodyCache;
  readonly #byFile: ReadonlyMap<FilePath, Page>;
  readonly #byName: ReadonlyMap<PathKey, Page>;
  #linked: Promise<LinkedWiki> | undefined;

  /** Each tree is read once for as long as it is kept, so it must never be changed. */
  static of(tree: Tree): Snapshot {
    const snapshot = known.get(tree) ?? new Snapshot(tree);
    known.set(tree, snapshot);
    return snapshot;
  }

  private constructor(readonly stored: Tree) {
    this.#outline = readOutline(treeSource(stored), this.#report);
    ({ inWiki: this.tree, outside: this.outside } = splitTree(stored, this.#outline.paths));
    this.#bodies = new BodyCache(this.#outline);
    this.wiki = this.#bodies.readBodies(this.#report);
    this.ruleErrors = errorsAmong(this.#report.diagnostics);
    this.#byFile = new Map(this.wiki.pages.map((page) => [page.file, page]));
    this.#byName = new Map(this.wiki.pages.map((page) => [foldPath(page.name), page]));
  }

  get doubtfulGlobs(): readonly DoubtfulGlob[] {
    return this.#report.doubtfulGlobs;
  }

  /** The stored tree after a change of the wiki's files. */
  storedWith(files: Overlay): Tree {
    return overlayTree(this.stored, overlayInRepository(files, this.wiki.paths));
  }

  pageAt(file: FilePath | null): Page | undefined {
    return file === null ? undefined : this.#byFile.get(file);
  }

  pageNamed(name: string): Page | undefined {
    return this.#byName.get(foldPath(name));
  }

  /** Resolves every link and attachment, of unpublished pages too, without keeping the pages' HTML. */
  linked(): Promise<LinkedWiki> {
    this.#linked ??= this.#link(this.wiki, this.#report);
    return this.#linked;
  }

  /** All that would stop a build, except errors in the theme, in comments, and the editor's limit on size. */
  async errors(): Promise<Diagnostic[]> {
    return errorsAmong(await this.diagnostics());
  }

  /** The same, with the warnings. */
  async diagnostics(): Promise<Diagnostic[]> {
    const pages = this.ruleErrors.length > 0 ? this.wiki.pages : publishedPages(this.wiki);
    if (pages.length === this.wiki.pages.length) {
      await this.linked();
      return this.#report.diagnostics;
    }
    const report = new Report();
    report.nameFilesBy(this.wiki.paths.inRepository);
    await this.#link(readBodies({ ...this.#outline, pages }, report), report);
    return report.diagnostics;
  }

  #link(wiki: WikiModel, report: Report): Promise<LinkedWiki> {
    return linkWiki(wiki, report, { rendered: (page, renderer) => this.#bodies.rendererFor(page, renderer) });
  }
}

function errorsAmong(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.filter(({ severity }) => severity === "error");
}
