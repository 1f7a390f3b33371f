import { allOf } from "../../acl/guard.js";
import { quote, startOf } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { RIGHT_FOR } from "../../format/actions.js";
import type { Page } from "../../model/page.js";
import type { Rules } from "../../model/rules.js";
import { describeEffect, type Effect } from "./attempt.js";
import type { ChangeReview } from "./change-review.js";
import { isGovernedByPlace } from "./files.js";
import { mentionsOf, pagesOf, parentPageOf } from "./mentions.js";
import type { Ownership } from "./ownership.js";

/** A page that takes a folder's name becomes the parent page of the files in it, and its rules then govern them. */
export async function checkNewParentPages(review: ChangeReview, ownership: Ownership, baseline: Rules): Promise<void> {
  const { base, head, changes } = review;
  const refused = new Set(review.violations.map(({ file }) => file));
  for (const path of head.wiki.listing.attachment) {
    const parentPage = parentPageOf(head, path);
    if (!parentPage || refused.has(parentPage.file) || changes.oldPath(path) !== path) continue;
    const earlier = parentPageOf(base, path);
    if (earlier && changes.successorOf(earlier) === parentPage) continue;
    if (review.restored.get(parentPage.file)?.snapshot.tree.has(path)) continue;

    const pages = pagesOf(base, mentionsOf(await base.linked(), path));
    const effect = await effectOn(review, baseline, path, pages);
    if (!effect) continue;
    const others = pages.filter((page) => !ownership.ownsBefore(page));
    const subjects = pages.length === 0 ? [review.file(path)] : others.map(({ name }) => review.page(name));
    const requirement = {
      at: startOf(parentPage.file),
      doing: `putting ${quote(path)} under this page's rules, so that ${describeEffect(effect)},`,
      rights: [RIGHT_FOR.rules],
      fix: "give the page a name that no folder has, or ask someone who has `admin`",
      secret: true,
    };
    if (!subjects.every((on) => review.require({ ...requirement, on }))) refused.add(parentPage.file);
  }
}

/** One difference in who holds a right on the file. `pages` are those that showed it. */
async function effectOn(
  review: ChangeReview,
  baseline: Rules,
  path: FilePath,
  pages: readonly Page[],
): Promise<Effect | undefined> {
  const { rules } = review.head.wiki;
  for (const right of [RIGHT_FOR.files, RIGHT_FOR.delete, RIGHT_FOR.rename]) {
    const byPlace = pages.length === 0 || isGovernedByPlace(review, path, right);
    const old = byPlace ? baseline.onFile(path, right) : allOf(pages.map(({ name }) => baseline.guard(name, right)));
    const who = review.findAccessGain(old, rules.onFile(path, right));
    if (who) return { change: "gains", who, right };
  }
  const readers = (await review.base.linked()).attachments.get(path);
  const who = readers && review.findAccessGain(rules.filePlace(path), allOf([readers, baseline.filePlace(path)]));
  return who && { change: "loses", who, right: "read" };
}
