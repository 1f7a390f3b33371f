import { required } from "../../base/invariant.js";
import {
  baseName,
  type FilePath,
  filePath,
  foldPath,
  type PageName,
  pageExtensionOf,
  pageName,
  withoutPageExtension,
} from "../../base/paths.js";
import { withPrefix } from "../../model/move-log.js";
import type { Overlay } from "../../model/overlay.js";
import type { Snapshot } from "../../policy/snapshot.js";
import { commentedPage, commentPath } from "../../wiki/comments.js";
import type { FileMove } from "../file-changes.js";

/** Where each file goes. A page moves with its folder and all their comments, since whatever stayed would lose its rules. */
export class Relocation {
  readonly moves: readonly FileMove[];
  readonly #newPaths: ReadonlyMap<FilePath, FilePath>;
  readonly #oldPaths: ReadonlyMap<FilePath, FilePath>;

  /** `from` and `to` are a page's name, or the path of a folder or an attachment. */
  constructor(
    private readonly base: Snapshot,
    readonly from: string,
    readonly to: string,
  ) {
    const page = base.pageNamed(from);
    const comments = base.wiki.listing.comment.filter((path) => this.covers(commentedPage(path)));
    this.moves = [
      ...(page ? [{ from: page.file, to: filePath(to + pageExtensionOf(page.file)) }] : []),
      ...[...base.tree.keys()]
        .filter((path) => this.covers(path))
        .map((path) => ({ from: path, to: this.pathOf(path) })),
      ...comments.map((path) => ({
        from: path,
        to: commentPath(this.nameOf(commentedPage(path)), withoutPageExtension(baseName(path))),
      })),
    ].filter((move) => move.from !== move.to);
    this.#newPaths = new Map(this.moves.map((move) => [move.from, move.to]));
    this.#oldPaths = new Map(this.moves.map((move) => [move.to, move.from]));
  }

  /** Whether a name or a path is the one that moves, or lies below it. */
  covers(path: string): boolean {
    return `${foldPath(path)}/`.startsWith(`${foldPath(this.from)}/`);
  }

  /** For a name or a path that need not exist. */
  pathOf<Path extends string>(path: Path): Path {
    return this.covers(path) ? withPrefix(path, this.from, this.to) : path;
  }

  nameOf(name: PageName): PageName {
    return pageName(this.pathOf(name));
  }

  newFileOf(file: FilePath): FilePath {
    return this.#newPaths.get(file) ?? file;
  }

  oldFileOf(file: FilePath): FilePath {
    return this.#oldPaths.get(file) ?? file;
  }

  get overlay(): Overlay {
    return new Map([
      ...this.moves.map(({ from }) => [from, null] as const),
      ...this.moves.map(({ from, to }) => [to, required(this.base.tree.get(from), from)] as const),
    ]);
  }
}
