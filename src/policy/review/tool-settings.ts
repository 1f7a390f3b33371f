// Under `written_for`, a tool's settings and menus say what is published. A change of them is judged by its effect.

import { quote, startOf } from "../../base/diagnostic.js";
import { type FilePath, pageNameOf } from "../../base/paths.js";
import { RIGHT_FOR } from "../../format/actions.js";
import { isToolDotPath } from "../../model/file-roles.js";
import { outsidePath } from "../../model/path-map.js";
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

/** Settings can name any file as more settings, so that alone must not lift the protection of a workflow. */
function isToolSettings({ wiki: { writtenFor } }: Snapshot, stored: FilePath): boolean {
  if (!writtenFor?.generator.mayRead(stored)) return false;
  if (isToolDotPath(stored)) return true;
  return writtenFor.settingsFiles.has(stored) && !/(^|\/)\./.test(stored) && !isProtectedPath(stored);
}

/** As outside the folder of any wiki, only what git, the host or the build acts on is protected. */
export function checkOutsideFiles(review: ChangeReview): void {
  const { base, head } = review;
  for (const stored of changedOutside(base, head)) {
    if (!isProtectedPath(stored) || isToolSettings(base, stored)) continue;
    review.requireSiteAdmin(outsidePath(stored), "changing a file that git, the host or the build acts on");
  }
}

/** Text that was there and not published needs `admin` where it lay. Hiding a page is removing it. */
export function checkExclusions(review: ChangeReview): void {
  const { base, head, changes } = review;
  if (!base.wiki.writtenFor) return;
  const { paths, pages, listing } = head.wiki;
  const attachments = new Set(listing.attachment);
  for (const file of [...pages.map((page) => page.file), ...attachments]) {
    const stored = paths.inRepository(file);
    if (base.outside.has(stored)) {
      review.requireSiteAdmin(file, "bringing this file into the wiki from outside it");
      continue;
    }
    const from = changes.oldPath(file);
    // An attachment gains readers only by a link, and `checkFileReaders` judges that.
    const exclusion = from === null || attachments.has(file) ? undefined : base.wiki.writtenFor.exclusionOf(from);
    if (from === null || !exclusion) continue;
    review.require({
      at: startOf(file),
      doing: `publishing ${quote(pageNameOf(from))}, which was left out because ${exclusion.cause},`,
      on: review.page(pageNameOf(from)),
      rights: [RIGHT_FOR.rules],
    });
  }
  for (const page of base.wiki.pages) {
    if (changes.successorOf(page) || changes.newPath(page.file) !== page.file || changes.leadingTo(page.file)) continue;
    const [at, on] = [startOf(page.file), review.page(page.name)];
    review.require({ at, doing: "leaving this page out of the site", on, rights: [RIGHT_FOR.delete] });
  }
}
