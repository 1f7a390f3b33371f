import { required } from "../../base/invariant.js";
import { baseName, type FilePath, filePath, foldPath, type PageName, pageExtensionOf } from "../../base/paths.js";
import type { Page } from "../../model/page.js";
import type { Settings } from "../../model/settings.js";
import type { TreeFile } from "../../model/tree.js";
import type { Snapshot } from "../../policy/snapshot.js";
import { commentedPage, commentPath } from "../../wiki/comments.js";
import type { FileChanges } from "../file-changes.js";
import { attachmentLink } from "./attached.js";
import { openPage, pageFile } from "./page-file.js";
import { summaryWithMoves } from "./summary.js";

/** A file that changes its path and keeps its bytes. */
export type FileMove = { readonly from: FilePath; readonly to: FilePath };

/**
 * Moves a page with its folder and all their comments, since whatever stayed behind would lose its rules. `newText`
 * replaces the page's text. The caller must check that the new paths are free.
 */
export function movePage(
  snapshot: Snapshot,
  page: Page,
  name: PageName,
  newText?: string,
): FileChanges & { readonly moves: readonly FileMove[] } {
  const { tree } = snapshot;
  const file = filePath(name + pageExtensionOf(page.file));
  const moves = movesWithPage(snapshot, page, name);
  if (newText === undefined) moves.push({ from: page.file, to: file });

  const files = new Map<FilePath, TreeFile | null>([[page.file, null]]);
  for (const { from } of moves) files.set(from, null);
  for (const { from, to } of moves) files.set(to, required(tree.get(from), from));
  if (newText !== undefined) files.set(file, pageFile(newText, tree.get(page.file)));
  for (const [path, summary] of summaryWithMoves(snapshot.wiki, [...moves, { from: page.file, to: file }]))
    files.set(path, summary);
  return { files, moves };
}

/** Points a page's links to its own attachments at where `movePage` puts them. */
export function withMovedLinks(snapshot: Snapshot, page: Page, name: PageName, text: string): string {
  return movesWithPage(snapshot, page, name).reduce(
    (relinked, { from, to }) => relinked.replaceAll(`(${attachmentLink(from)})`, () => `(${attachmentLink(to)})`),
    text,
  );
}

/** Adds a page's old name to its `aliases`, so that links to it still work. Throws `CannotEdit` on unusual YAML. */
export function withOldNameAsAlias(page: Page, name: PageName, text: string, settings: Settings): string {
  if (foldPath(name) === foldPath(page.name)) return text;
  const file = openPage(page, text, settings);
  const present = [file.get(["aliases"]) ?? []].flat().map(String);
  const isNewName = (alias: string): boolean => [name, baseName(name)].map(foldPath).includes(foldPath(alias));
  const aliases = [...new Set([...present, page.name, baseName(page.name)])].filter(
    (alias) => alias !== "" && !isNewName(alias),
  );
  if (aliases.length > 0) file.set(["aliases"], aliases);
  return file.text;
}

/** The moves of the page's folder and of the comments on it and below it, without the page's own file. */
function movesWithPage({ tree, wiki }: Snapshot, page: Page, name: PageName): FileMove[] {
  const [folder, depth] = [`${foldPath(page.name)}/`, page.name.split("/").length];
  const moved = <Path extends FilePath | PageName>(path: Path) =>
    [name, ...path.split("/").slice(depth)].join("/") as Path;
  const files = [...tree.keys()].filter((path) => foldPath(path).startsWith(folder));
  const comments = wiki.listing.comment.filter((path) => `${foldPath(commentedPage(path))}/`.startsWith(folder));
  return [
    ...files.map((from) => ({ from, to: moved(from) })),
    ...comments.map((from) => ({
      from,
      to: commentPath(moved(commentedPage(from)), baseName(from).slice(0, -".md".length)),
    })),
  ].filter(({ from, to }) => from !== to);
}
