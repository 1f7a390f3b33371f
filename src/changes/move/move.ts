// Moving a page, a folder or a file. `gatefold mv` and the browser's rename both call this.

import { lazy } from "../../base/collections.js";
import { type Place, Report } from "../../base/diagnostic.js";
import { baseName, type FilePath, foldPath, type PageName } from "../../base/paths.js";
import type { Reference } from "../../markdown/document.js";
import type { LinkTarget } from "../../markdown/targets.js";
import { mountOf } from "../../model/mount.js";
import type { Page } from "../../model/page.js";
import { type TreeFile, treeSource } from "../../model/tree.js";
import { Snapshot } from "../../policy/snapshot.js";
import { createRenderer } from "../../wiki/renderer.js";
import { readOutline, type WikiOutline } from "../../wiki/wiki.js";
import type { FileChanges, FileMove } from "../file-changes.js";
import { rewrite, textToEdit } from "../text-file.js";
import { Destinations } from "./destinations.js";
import { includeMender } from "./mend-includes.js";
import { linkEditsFor } from "./mend-links.js";
import { movedMenus, pagesInMenu } from "./menus.js";
import type { Mover } from "./mover.js";
import { withNames } from "./names.js";
import { linksOn } from "./page-links.js";
import { recordOfMove } from "./record.js";
import { Relocation } from "./relocation.js";
import { type MovedRules, movedRules } from "./rules.js";
import { withEdits } from "./text-edits.js";

export type MoveRequest = {
  /** A page's name, or the path of a folder or an attachment. The caller must check that the new paths are free. */
  readonly from: string;
  readonly to: string;
  /** Whether the old addresses go on leading to the new ones. */
  readonly redirects: boolean;
  /** For the page `from`: a new title. */
  readonly title?: string | undefined;
  readonly mover: Mover;
};

/** A link that stays as it is written, though it names the old place. `page` and `at` are those after the move. */
export type LeftLink = { readonly page: PageName; readonly at: Place; readonly target: string };

/** All that it tells of links and menus is about what the mover may read. Pages have their new names. */
export type PlannedMove = FileChanges &
  Pick<MovedRules, "changesSite" | "lapsed"> & {
    readonly moves: readonly FileMove[];
    /** The pages in which links are rewritten, and how many in each. */
    readonly mended: ReadonlyMap<PageName, number>;
    readonly redirected: readonly LeftLink[];
    /** These lead nowhere afterwards, or somewhere else. */
    readonly stranded: readonly LeftLink[];
    /** The pages that its tool's menu listed, and no longer does. */
    readonly leftMenu: readonly PageName[];
  };

type StaleLink = { readonly page: Page; readonly reference: Reference; readonly meant: LinkTarget };

export async function planMove(base: Snapshot, request: MoveRequest): Promise<PlannedMove> {
  const { from, to, redirects, mover } = request;
  const relocation = new Relocation(base, from, to);
  const { files: ruleFiles, ...ofRules } = movedRules(base, relocation);
  const moved = new Map([...relocation.overlay, ...ruleFiles, ...movedMenus(base, relocation)]);
  const head = Snapshot.of(base.storedWith(moved));
  const destinations = new Destinations(base, head, relocation, mover);
  const { texts, mended, stale } = await mendPages(destinations, request);
  const files = new Map([...moved, ...texts, ...recordOfMove(base, head, relocation, redirects)]);

  const after = lazy(() => readOutline(treeSource(base.storedWith(files)), new Report()));
  const isRedirected = ({ meant, reference, page }: StaleLink): boolean =>
    destinations.leadsTo(meant, reference, page, after());
  const describe = ({ page, reference: { line, target } }: StaleLink): LeftLink => ({
    page: relocation.nameOf(page.name),
    at: { file: relocation.newFileOf(page.file), line },
    target,
  });
  return {
    ...ofRules,
    files,
    moves: relocation.moves.map((move) => ({ ...move, isEdited: files.get(move.to) !== base.tree.get(move.from) })),
    mended,
    redirected: stale.filter(isRedirected).map(describe),
    stranded: stale.filter((link) => !isRedirected(link)).map(describe),
    leftMenu: base.wiki.writtenFor ? leftMenu(destinations, after()) : [],
  };
}

/** The pages' new texts, and the links that could not be rewritten. */
async function mendPages(destinations: Destinations, { redirects, title }: MoveRequest) {
  const { base, relocation, mover } = destinations;
  const { source, settings } = base.wiki;
  const [renderer, includeEditsFor] = [createRenderer(settings), includeMender(destinations)];
  const texts = new Map<FilePath, TreeFile>();
  const mended = new Map<PageName, number>();
  const stale: StaleLink[] = [];
  // To other tools, `aliases` are addresses.
  const keepsOldName = redirects && !settings.generator && foldPath(relocation.from) !== foldPath(relocation.to);
  const renamed = base.pageNamed(relocation.from);

  // Rules with an error cannot say who reads a link. The move is then refused anyway.
  const pages = destinations.head.ruleErrors.length > 0 ? [] : (await base.linked()).pages;
  for (const { page, passage } of pages) {
    if (!mover.reads(page)) continue;
    const links = linksOn(passage, renderer.options).flatMap(({ reference, within }): StaleLink[] => {
      const meant = mover.passes(within) ? destinations.meantBy(reference, page) : undefined;
      return meant && !destinations.holds(meant, reference, page) ? [{ page, reference, meant }] : [];
    });
    // One commit cannot reach into two repositories.
    const isWritable =
      mover.writes(page) &&
      mountOf(settings.mounts, page.file) === mountOf(settings.mounts, relocation.from) &&
      base.tree.get(page.file)?.kind === "file";
    const text = lazy(() => textToEdit(source, page.file));
    const ofLinks = isWritable && links.length > 0 ? linkEditsFor(page, text(), destinations, renderer) : [];
    const edits = [...ofLinks, ...(isWritable ? includeEditsFor(page, text) : [])];
    const served = new Set(ofLinks.flatMap((edit) => edit.served.map(keyOf)));
    for (const link of links) if (!served.has(keyOf(link.reference))) stale.push(link);

    const name = relocation.nameOf(page.name);
    if (edits.length > 0) mended.set(name, new Set(edits.map((edit) => edit.from)).size);
    if (!isWritable || (edits.length === 0 && page !== renamed)) continue;
    const relinked = withEdits(text(), edits);
    const aliases = keepsOldName ? [page.name, baseName(page.name)] : [];
    const now = page === renamed ? withNames(page, relinked, { name, aliases, title }, settings) : relinked;
    if (now !== text()) texts.set(relocation.newFileOf(page.file), rewrite(source, page.file, now)[1]);
  }
  return { texts, mended, stale };
}

function keyOf({ line, target }: Reference): string {
  return `${line} ${target}`;
}

function leftMenu({ base, relocation, mover }: Destinations, after: WikiOutline): PageName[] {
  const [was, is] = [pagesInMenu(base.wiki), pagesInMenu(after)];
  const listed = base.wiki.pages.filter(
    (page) => relocation.covers(page.name) && was?.has(page.name) && mover.reads(page),
  );
  return listed.map(({ name }) => relocation.nameOf(name)).filter((name) => is?.has(name) === false);
}
