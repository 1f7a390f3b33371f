// Cuts a tree's files into pieces of text, each of which has one set of readers.

import { ANYONE, type Guard } from "../../acl/guard.js";
import { lazy, memoize } from "../../base/collections.js";
import { type Place, quote, Report, startOf } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { isRuleRole, roleOf } from "../../model/file-roles.js";
import { splitFrontMatter } from "../../model/front-matter.js";
import { LIMITS } from "../../model/limits.js";
import type { Page } from "../../model/page.js";
import { readText } from "../../model/text.js";
import { type Tree, type TreeFile, treeSource } from "../../model/tree.js";
import { commentedPage } from "../../wiki/comments.js";
import type { Snapshot } from "../snapshot.js";
import { piecesOfPage } from "./page-pieces.js";

/** Each kind, as a message names it before the file's path. */
export const PIECE_KINDS = {
  page: "the page",
  section: "a section of",
  "link-definition": "a section's link in",
  "hidden-comment": "a hidden comment in",
  "commented-section": "a commented-out section in",
  "front-matter": "the front matter of",
  comment: "the comment",
  attachment: "the attachment",
  theme: "the theme's file",
  rules: "the rule file",
  unpublished: "the unpublished file",
  outside: "the repository's file",
} as const;

export type PieceKind = keyof typeof PIECE_KINDS;

export type TextPiece = Place & {
  readonly kind: PieceKind;
  /** The page that it is part of, or that it comments on. */
  readonly page?: Page;
  /** The guards of the sections around it. */
  readonly within: Guard;
  /** The id of the file's bytes. Only the first piece of a file has it. */
  readonly id?: string;
  /** Empty for a file that is not text, is larger than a page may be, or was not fetched. */
  text(): string;
};

/** With no line, which would tell someone in the browser how much is hidden above it. */
export function describePiece({ kind, file }: TextPiece): string {
  return `${PIECE_KINDS[kind]} ${quote(file)}`;
}

/** Gives the pieces of each of a snapshot's files. */
export function pieceReader(snapshot: Snapshot): (file: FilePath) => TextPiece[] {
  const { tree, wiki } = snapshot;
  const { attachment, comment, theme } = wiki.listing;
  const published = new Set([...attachment, ...comment, ...theme]);
  return memoize((file: FilePath): TextPiece[] => {
    const entry = tree.get(file);
    if (entry?.kind !== "file" || entry.size === 0) return [];
    const [page, role] = [snapshot.pageAt(file), roleOf(file)];
    if (page) return piecesOfPage(snapshot, page).map((piece, index) => (index ? piece : { ...piece, id: entry.id }));
    const whole = wholeFile(file, entry, isRuleRole(role) ? "rules" : "unpublished");
    if (!published.has(file)) return [whole];
    if (role === "attachment" || role === "theme") return [{ ...whole, kind: role }];
    const commented = snapshot.pageNamed(commentedPage(file));
    const body = lazy(() => splitFrontMatter(whole.text(), file, new Report())?.body ?? "");
    return [commented ? { ...whole, kind: "comment", page: commented, text: body } : whole];
  });
}

/** The files of a repository that lie outside the wiki's folder. */
export function outsidePieces(files: Tree): TextPiece[] {
  return [...files].flatMap(([file, entry]) =>
    entry.kind === "file" && entry.size > 0 ? wholeFile(file, entry, "outside") : [],
  );
}

function wholeFile(file: FilePath, entry: TreeFile, kind: PieceKind): TextPiece {
  const read = (): string => readText(treeSource(new Map([[file, entry]])), file, LIMITS.pageBytes, new Report()) ?? "";
  return { ...startOf(file), kind, within: ANYONE, id: entry.id, text: lazy(read) };
}
