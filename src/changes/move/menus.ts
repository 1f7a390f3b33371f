// Another tool's menus and settings name pages. Gatefold's menu follows a move by itself, but the tool's would not.

import { Report } from "../../base/diagnostic.js";
import {
  baseName,
  type FilePath,
  folderOf,
  foldPath,
  type PageName,
  pageExtensionOf,
  relativePath,
  withoutPageExtension,
} from "../../base/paths.js";
import type { MenuEntry } from "../../format/navigation.js";
import { isToolDotPath } from "../../model/file-roles.js";
import { isWithin } from "../../model/mount.js";
import type { Overlay } from "../../model/overlay.js";
import type { Snapshot } from "../../policy/snapshot.js";
import { linkTargetsOf } from "../../site/link-targets.js";
import { readMenu } from "../../site/written-menu.js";
import type { WikiOutline } from "../../wiki/wiki.js";
import { summaryWithMoves } from "../pages/summary.js";
import { rewrite, textToEdit } from "../text-file.js";
import type { Relocation } from "./relocation.js";

/** A whole value of YAML, or a link's address, that is a page's file. */
const FILE =
  /(?<=(?:^|[-:,[] |[[("'])\/?)[^\s"'()[\],:#-][^\n"'()[\],:#]*?\.(?:mdx?|markdown)(?=[ \t]*(?:$|["'#),\]]))/gm;
/** A string in a program or in JSON that is no key and no label, and so may be a page's id or address. */
const ID = /(?<=(?<!\b(?:label|text|title|type|name|description)["']?: *)["']\/?)[^\s"'/][^\n"']*(?=["'](?! *:))/g;

export function movedMenus(base: Snapshot, relocation: Relocation): Overlay {
  const { writtenFor, paths, repository } = base.wiki;
  if (!writtenFor) return new Map();
  const { site, generator, settingsFiles } = writtenFor;
  const moved = relocation.moves
    .filter(({ from }) => pageExtensionOf(from) !== "")
    .map(({ from, to }) => [paths.inRepository(from), paths.inRepository(to)] as const);
  const isMenu = (stored: FilePath): boolean =>
    base.stored.get(stored)?.kind === "file" &&
    stored !== site.summary?.file &&
    (settingsFiles.has(stored) ||
      (baseName(stored).startsWith(".") && isToolDotPath(stored) && generator.mayRead(stored)));

  const edited = [...base.stored.keys()].filter(isMenu).flatMap((stored) => {
    const path = paths.inWiki(stored);
    // What lies in a moved folder names its neighbours, which move along.
    if (relocation.newFileOf(path) !== path) return [];
    const folders = [site.folders[0]?.path ?? "", folderOf(stored)];
    const files = new Map(
      folders.flatMap((folder) =>
        moved.map(([from, to]) => [relativePath(folder, from), relativePath(folder, to)] as const),
      ),
    );
    const text = textToEdit(repository, stored);
    const now =
      baseName(stored) === ".order" ? withOrder(text, folderOf(path), relocation) : withNames(text, stored, files);
    return now === text ? [] : [[path, rewrite(repository, stored, now)[1]] as const];
  });
  return new Map([...edited, ...summaryWithMoves(base.wiki, relocation.moves)]);
}

function withNames(text: string, stored: FilePath, files: ReadonlyMap<string, string>): string {
  const ids = new Map(Array.from(files, ([from, to]) => [withoutPageExtension(from), withoutPageExtension(to)]));
  const withFiles = text.replace(FILE, (file) => files.get(file) ?? file);
  return /\.([cm]?[jt]s|json)$/.test(stored) ? withFiles.replace(ID, (id) => ids.get(id) ?? id) : withFiles;
}

/** Azure DevOps lists a folder's pages by name. One that leaves the folder leaves a line that names nothing, as there. */
function withOrder(text: string, folder: FilePath, { from, to }: Relocation): string {
  if (![from, to].every((path) => foldPath(folderOf(path)) === foldPath(folder))) return text;
  return text.replace(/[^\r\n]+/g, (line) =>
    foldPath(line.trim()) === foldPath(baseName(from)) ? baseName(to) : line,
  );
}

/** The pages that a tool's menu lists. Null if it has none, and so lists all. */
export function pagesInMenu(wiki: WikiOutline): Set<PageName> | null {
  const pages = wiki.pages.filter(({ role }) => role === "page");
  const namesIn = (entry: MenuEntry): PageName[] => {
    if (typeof entry === "number") return [pages[entry]?.name ?? []].flat();
    if ("folder" in entry)
      return pages.map(({ name }) => name).filter((name) => isWithin(foldPath(name), entry.folder));
    return [...("pages" in entry ? entry.pages : []), ...(("items" in entry && entry.items) || [])].flatMap(namesIn);
  };
  const menu = wiki.writtenFor ? readMenu(wiki, pages, linkTargetsOf(wiki), new Report()) : undefined;
  return menu ? new Set(menu.flatMap(namesIn)) : null;
}
