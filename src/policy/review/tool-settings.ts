// Under `written_for`, a tool's settings and menus say what is published. A change of them is judged by its effect.

import { quote, startOf } from "../../base/diagnostic.js";
import { type FilePath, pageNameOf } from "../../base/paths.js";
import { RIGHT_FOR } from "../../format/actions.js";
import { isOwnPath, isToolDotPath, roleOf } from "../../model/file-roles.js";
import type { Page } from "../../model/page.js";
import { outsidePath } from "../../model/path-map.js";
import { filesIncludedBy } from "../../wiki/expansion/expansions.js";
import type { Snapshot } from "../snapshot.js";
import { changedOutside, type FileChange } from "../tree-diff.js";
import type { ChangeReview } from "./change-review.js";
import { isProtectedPath } from "./protected-paths.js";

/** Whether a change touches only a file of the tool's settings, which needs no right by itself. */
export function isOfToolSettings({ base, head }: ChangeReview, { from, to }: FileChange): boolean {
  const holds = (snapshot: Snapshot, path: FilePath | null): boolean =>
    path === null ||
    (snapshot.tree.get(path)?.kind === "file" && isToolSettings(snapshot, snapshot.wiki.paths.inRepository(path)));
  return holds(base, from) && holds(head, to);
}

/** Settings can name any file as more settings, which must not lift the protection of a rule file or a workflow. */
function isToolSettings({ wiki: { writtenFor } }: Snapshot, stored: FilePath): boolean {
  if (!writtenFor?.generator.mayRead(stored) || isOwnPath(stored) || roleOf(stored) === "acl") return false;
  if (isToolDotPath(stored)) return true;
  return writtenFor.settingsFiles.has(stored) && !/(^|\/)\./.test(stored) && !isProtectedPath(stored);
}

/** A file that a page includes is a part of its text, wherever it lies, and even if the include was waiting for it. */
export function checkIncludedFiles(review: ChangeReview): void {
  const { base, head, changes } = review;
  const changed = new Set([
    ...changedOutside(base, head).map(outsidePath),
    ...changes.all.flatMap(({ from, to }) => [from, to]),
  ]);
  for (const page of base.wiki.writtenFor ? base.wiki.pages : []) {
    const successor = changes.successorOf(page);
    if (!successor) continue;
    const included = [...filesIncludedBy(base.wiki, page), ...filesIncludedBy(head.wiki, successor)];
    const edited = new Set(included.filter((each) => changed.has(each)));
    const needs = { on: review.page(page.name), rights: [RIGHT_FOR.edit] };
    for (const file of edited)
      review.require({ ...needs, at: startOf(file), doing: `changing this file, which ${quote(page.name)} includes,` });
    // A setting such as Jekyll's `includes_dir` can make the same words name another file.
    if (edited.size === 0 && !changed.has(page.file) && namesIncluded(base, page) !== namesIncluded(head, successor))
      review.require({ ...needs, at: startOf(page.file), doing: "changing which files this page includes" });
  }
}

function namesIncluded({ wiki }: Snapshot, page: Page): string {
  const uses = wiki.expansionOf(page)?.uses ?? [];
  return uses.flatMap(({ kind, name }) => (kind === "setting" ? [] : name)).join("\n");
}

/** As outside the folder of any wiki, only what git, the host or the build acts on is protected. */
export function checkOutsideFiles(review: ChangeReview): void {
  const { base, head } = review;
  for (const stored of changedOutside(base, head)) {
    if (!isProtectedPath(stored) || isToolSettings(base, stored)) continue;
    review.requireSiteAdmin(outsidePath(stored), "changing a file that git, the host or the build acts on");
  }
}

/** Text that was there and not published needs `admin` where it lay. `checkFileReaders` judges excluded attachments. */
export function checkUncovered(review: ChangeReview): void {
  const { base, head, changes } = review;
  const { writtenFor } = base.wiki;
  if (!writtenFor) return;
  const { paths, listing } = head.wiki;
  for (const file of [...listing.page, ...listing.attachment]) {
    if (base.outside.has(paths.inRepository(file))) review.requireSiteAdmin(file, "bringing this file into the wiki");
  }
  for (const { file } of head.wiki.pages) {
    const from = changes.oldPath(file);
    const exclusion = from !== null && writtenFor.exclusionOf(from);
    if (!exclusion) continue;
    review.require({
      at: startOf(file),
      doing: `publishing this page, which was left out because ${exclusion.cause},`,
      on: review.page(pageNameOf(from)),
      rights: [RIGHT_FOR.rules],
    });
  }
}

/** Settings and menus give labels, links and values, so taking some other file for one can show what it holds. */
export function checkNewSettingsFiles(review: ChangeReview): void {
  const { base, head } = review;
  for (const stored of head.wiki.writtenFor?.settingsFiles ?? []) {
    const [before, after] = [base.stored.get(stored), head.stored.get(stored)];
    const isTakenOver = before && !base.wiki.writtenFor?.settingsFiles.has(stored) && !isToolDotPath(stored);
    const isNewSymlink = after?.kind === "symlink" && after.id !== before?.id;
    if (isTakenOver || isNewSymlink)
      review.requireSiteAdmin(
        head.wiki.paths.inWiki(stored),
        "reading an existing file as the tool's settings or menu",
      );
  }
}

/** Having the tool leave a file out needs the right that removing it does. */
export async function checkNewlyExcluded(review: ChangeReview): Promise<void> {
  const { base, head, changes } = review;
  const { writtenFor } = head.wiki;
  if (!writtenFor) return;
  const isLeftOut = (file: FilePath): boolean =>
    changes.newPath(file) === file && writtenFor.exclusionOf(file) !== undefined;
  const requirement = { doing: "leaving this out of the site", rights: [RIGHT_FOR.delete] };
  for (const { file, name } of base.wiki.pages.filter(({ file }) => isLeftOut(file))) {
    review.require({ ...requirement, at: startOf(file), on: review.page(name) });
  }
  for (const file of base.wiki.listing.attachment.filter(isLeftOut)) {
    if ((await base.linked()).attachments.has(file))
      review.require({ ...requirement, at: startOf(file), on: review.file(file) });
  }
}
