import { groupBy, lazy, memoize } from "../../base/collections.js";
import { baseName, type FilePath } from "../../base/paths.js";
import { isProseFile, isTextFile } from "../../model/file-roles.js";
import { outsidePath } from "../../model/path-map.js";
import type { Tree } from "../../model/tree.js";
import { filesIncludedBy } from "../../wiki/expansion/expansions.js";
import { pageSettingsKey } from "../../wiki/page-settings.js";
import type { Snapshot } from "../snapshot.js";
import { changedOutside, type TreeDiff } from "../tree-diff.js";
import { type Phrase, phrasesOf } from "./phrases.js";
import { outsidePieces, pieceReader, type TextPiece } from "./pieces.js";

/** The repository's files outside the wiki's folder before a change, and those that it changes. Paths start at its top. */
export type OutsideFiles = { readonly files: Tree; readonly changed: ReadonlySet<FilePath> };

export const NOTHING_OUTSIDE: OutsideFiles = { files: new Map(), changed: new Set() };

/** The pieces of text on both sides of a change, and what it does to the old ones. */
export class TextChange {
  /** Every piece of the first tree, and of the files outside it. */
  readonly old: () => TextPiece[];
  /** The pieces of the second tree that may differ from the first's. */
  readonly written: readonly TextPiece[];
  readonly oldPiecesIn: (file: FilePath) => TextPiece[];
  readonly #newPiecesIn: (file: FilePath) => TextPiece[];
  readonly #rewritten: ReadonlySet<FilePath>;
  readonly #changedOutside: ReadonlySet<FilePath>;

  readonly #oldComments = lazy(() => {
    const pieces = this.base.wiki.listing.comment.flatMap(this.oldPiecesIn);
    return new Map(pieces.map(({ page, file }) => [`${page?.file}/${baseName(file)}`, file]));
  });
  readonly #newPhrasesByKind = memoize((file: FilePath) => {
    const keysOf = (pieces: readonly TextPiece[]) =>
      new Set(pieces.flatMap((piece) => phrasesOf(piece.text())).map(({ key }) => key));
    const byKind = groupBy(this.#newPiecesIn(file), ({ kind }) => kind);
    return new Map(Array.from(byKind, ([kind, pieces]) => [kind, keysOf(pieces)]));
  });

  constructor(
    private readonly base: Snapshot,
    head: Snapshot,
    private readonly changes: TreeDiff,
    outside: OutsideFiles,
  ) {
    this.#changedOutside = new Set([...outside.changed, ...changedOutside(base, head)]);
    [this.oldPiecesIn, this.#newPiecesIn] = [pieceReader(base), pieceReader(head)];
    // Settings decide what is a comment, and whether front matter is shown.
    const isReadAnew = pageSettingsKey(base.wiki.settings) !== pageSettingsKey(head.wiki.settings);
    const changed = changes.all.flatMap(({ to }) => to ?? []);
    // What a page includes is part of its text, and so are the values that it shows.
    const edited = new Set([...changed, ...changedOutside(base, head).map(outsidePath)]);
    const [oldValues, newValues] = [base, head].map(({ wiki }) => JSON.stringify(wiki.writtenFor?.site.values));
    const including = head.wiki.pages.filter(
      (page) =>
        filesIncludedBy(head.wiki, page).some((file) => edited.has(file)) ||
        (oldValues !== newValues && head.wiki.expansionOf(page)?.uses.some(({ kind }) => kind === "setting")),
    );
    this.#rewritten = new Set([
      ...changed,
      ...including.map(({ file }) => file),
      ...(isReadAnew ? head.wiki.listing.page : []),
    ]);
    this.written = [...this.#rewritten].flatMap(this.#newPiecesIn);
    this.old = lazy(() => [
      ...[...base.tree.keys()].flatMap(this.oldPiecesIn),
      ...[outside.files, base.outside].flatMap(outsidePieces),
    ]);
  }

  /** The file of the first tree that a new piece's file was. A comment moves with its page. */
  earlierFileOf({ kind, file, page }: TextPiece): FilePath | undefined {
    const earlier = this.changes.oldPath(file) ?? undefined;
    if (earlier !== undefined || kind !== "comment" || !page) return earlier;
    const before = this.changes.predecessorOf(page);
    return before && this.#oldComments().get(`${before.file}/${baseName(file)}`);
  }

  /** Whether the change edits, moves or removes an old piece's file. */
  touches(piece: TextPiece): boolean {
    return this.displaces(piece) || (piece.kind !== "outside" && this.#rewritten.has(piece.file));
  }

  /** Whether it moves or removes the file. Outside the wiki, any change counts as that. */
  displaces({ kind, file }: TextPiece): boolean {
    return kind === "outside" ? this.#changedOutside.has(file) : this.changes.newPath(file) !== file;
  }

  /** Those of an old piece's phrases that no piece of its kind holds in its file afterwards. */
  removedFrom(piece: TextPiece, phrases: readonly Phrase[]): readonly Phrase[] {
    if (!this.touches(piece)) return [];
    const file = piece.kind === "outside" ? null : this.changes.newPath(piece.file);
    const remaining = file === null ? undefined : this.#newPhrasesByKind(file).get(piece.kind);
    return phrases.filter(({ key }) => !remaining?.has(key));
  }

  /** Empty for a picture or a program whose bytes stay as they are, so that a review need not read them all. */
  textOf(piece: TextPiece): string {
    const isWorthReading = (piece.kind === "outside" ? isProseFile : isTextFile)(piece.file);
    const file = piece.kind === "outside" ? null : this.changes.newPath(piece.file);
    const isAltered = file === null ? this.displaces(piece) : this.changes.leadingTo(file)?.edited;
    return isWorthReading || isAltered ? piece.text() : "";
  }
}
