import { type Diagnostic, Report } from "../base/diagnostic.js";
import { type FilePath, foldPath, type PathKey } from "../base/paths.js";
import type { Page } from "../model/page.js";
import { type Tree, treeSource } from "../model/tree.js";
import { BodyCache } from "../site/body-cache.js";
import { type LinkedWiki, linkWiki } from "../site/link-wiki.js";
import { readOutline, type WikiModel } from "../wiki/wiki.js";

const known = new WeakMap<Tree, Snapshot>();

/** A wiki as one tree has it. */
export class Snapshot {
  readonly wiki: WikiModel;
  /** Errors in settings, people and rules. If there is one, `wiki.rules` must not be trusted. */
  readonly ruleErrors: readonly Diagnostic[];
  readonly #report = new Report();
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

  private constructor(readonly tree: Tree) {
    this.#bodies = new BodyCache(readOutline(treeSource(tree), this.#report));
    this.wiki = this.#bodies.readBodies(this.#report);
    this.ruleErrors = errorsOf(this.#report);
    this.#byFile = new Map(this.wiki.pages.map((page) => [page.file, page]));
    this.#byName = new Map(this.wiki.pages.map((page) => [foldPath(page.name), page]));
  }

  pageAt(file: FilePath | null): Page | undefined {
    return file === null ? undefined : this.#byFile.get(file);
  }

  pageNamed(name: string): Page | undefined {
    return this.#byName.get(foldPath(name));
  }

  /** Resolves every link and attachment, without keeping the pages' HTML. */
  linked(): Promise<LinkedWiki> {
    this.#linked ??= linkWiki(this.wiki, this.#report, {
      rendered: (page, renderer) => this.#bodies.rendererFor(page, renderer),
    });
    return this.#linked;
  }

  /** All that would stop a build, except errors in the theme, in comments, and the editor's limit on size. */
  async errors(): Promise<Diagnostic[]> {
    await this.linked();
    return errorsOf(this.#report);
  }
}

function errorsOf({ diagnostics }: Report): Diagnostic[] {
  return diagnostics.filter(({ severity }) => severity === "error");
}
