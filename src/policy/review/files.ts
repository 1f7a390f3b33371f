import type { GuardOf } from "../../acl/can.js";
import type { Right } from "../../acl/rights.js";
import { quote, startOf } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { filePath, foldPath, TOP } from "../../base/paths.js";
import { RIGHT_FOR } from "../../format/actions.js";
import { withPrefix } from "../../model/move-log.js";
import { type Page, unwrittenPageIn } from "../../model/page.js";
import type { FileChange } from "../tree-diff.js";
import type { ChangeReview } from "./change-review.js";
import { FolderRenames } from "./folder-renames.js";
import { mentionsOf, pagesOf, parentPageOf, writtenInChange } from "./mentions.js";
import { siteAdminReason } from "./rule-files.js";
import { isOfToolSettings } from "./tool-settings.js";

/** A path that no folder, page or glob has a rule for. */
const AT_TOP = filePath(unwrittenPageIn(TOP));

/**
 * Checks the right that adding, replacing, moving or removing an attachment needs. The rules of the file's place (its
 * folder or parent page) govern it. Where those are just the site's defaults, the pages that show it do.
 */
export async function checkAttachments(review: ChangeReview): Promise<void> {
  const isWritten = writtenInChange(review);
  const folderRenames = new FolderRenames(review);
  for (const change of review.changes.all) {
    const { role, from, to } = change;
    if (!["attachment", "private"].includes(role) || siteAdminReason(review, change)) continue;
    if (isOfToolSettings(review, change) || review.restored.get(change.file)?.withPage) continue;
    if (from !== null && !(await checkExistingFile(review, from, change))) continue;
    if (to === null || to === from || folderRenames.rightsFor(change)) continue;
    // Where a file goes along with its page, a link that is mended to follow it uploads nothing.
    const showedIt =
      from !== null && movesWithItsPage(review, change)
        ? pagesOf(review.base, mentionsOf(await review.base.linked(), from))
        : [];
    const mended = new Set(showedIt.map((page) => review.changes.successorOf(page)));
    const linking = pagesOf(review.head, mentionsOf(await review.head.linked(), to).filter(isWritten)).filter(
      (page) => !mended.has(page),
    );
    checkNewPlace(review, to, from === null ? "adding this file" : `moving ${quote(from)} here`, linking);
  }
}

/** Whether, for one right, the rules of a file's place govern it, and not the pages that show it. */
export function isGovernedByPlace(review: ChangeReview, path: FilePath, right: Right): boolean {
  const { rules, base } = review;
  const [here, atTop] = [path, AT_TOP].map((place) => review.numberOf(rules.onFile(place, right)));
  return here !== atTop || parentPageOf(base, path) !== undefined;
}

async function checkExistingFile(review: ChangeReview, path: FilePath, change: FileChange): Promise<boolean> {
  const { to } = change;
  const { base, writePolicy } = review;
  const linked = await base.linked();
  const verb = to === null ? "removing" : to === path ? "replacing" : "moving";
  const rights = { removing: writePolicy.removeFile, replacing: writePolicy.replaceFile, moving: writePolicy.moveFile }[
    verb
  ];
  const asked = { at: startOf(path), doing: `${verb} this file`, attempt: { kind: "change_file" } } as const;
  const pages = pagesOf(base, mentionsOf(linked, path));
  const ofPlace = rights.filter((right) => pages.length === 0 || isGovernedByPlace(review, path, right));
  const ofPages = rights.filter((right) => !ofPlace.includes(right));
  // Like a hidden section, the picture in one goes along with its page. `checkFileReaders` sees that nobody gains it.
  const readers = movesWithItsPage(review, change) ? undefined : linked.attachments.get(path);
  return (
    review.require({ ...asked, on: review.file(path), rights: ofPlace }) &&
    (!readers || review.require({ ...asked, on: () => readers, rights: [] })) &&
    (ofPages.length === 0 ||
      pages.every(({ name }) =>
        review.require({
          ...asked,
          doing: `${asked.doing}, which ${quote(name)} shows,`,
          on: review.page(name),
          rights: ofPages,
        }),
      ))
  );
}

function movesWithItsPage({ base, changes }: ChangeReview, { from, to, edited }: FileChange): boolean {
  if (from === null || to === null || edited) return false;
  const page = parentPageOf(base, from);
  const successor = page && changes.successorOf(page);
  return (
    page !== undefined &&
    successor !== undefined &&
    foldPath(withPrefix(from, page.name, successor.name)) === foldPath(to)
  );
}

/** A page that arrives in the same change has been reviewed by now, so its own rules govern its files. */
function checkNewPlace(review: ChangeReview, path: FilePath, doing: string, linking: readonly Page[]): void {
  const { base, head, changes } = review;
  const { rules } = head.wiki;
  const asked = { at: startOf(path), attempt: { kind: "add_file" } } as const;
  const parentPage = parentPageOf(head, path);
  const place = review.file(path, parentPage && !base.pageNamed(parentPage.name) ? head : base);
  const rights: Right[] =
    parentPage || linking.length === 0 || isGovernedByPlace(review, path, RIGHT_FOR.files) ? [RIGHT_FOR.files] : [];
  if (!parentPage)
    rights.push(...review.writePolicy.addFileToFolder.filter((right) => isGovernedByPlace(review, path, right)));
  if (!review.require({ ...asked, doing, on: place, rights })) return;
  for (const page of linking) {
    const before = changes.predecessorOf(page);
    const on: GuardOf = before ? review.page(before.name) : (right) => rules.guard(page.name, right);
    if (!review.require({ ...asked, doing: `${doing} for ${quote(page.name)}`, on, rights: [RIGHT_FOR.files] })) return;
  }
}
