import { allOf } from "../../acl/guard.js";
import { quote, startOf } from "../../base/diagnostic.js";
import type { Page } from "../../model/page.js";
import type { Rules } from "../../model/rules.js";
import type { ChangeReview } from "./change-review.js";
import { hasSay } from "./files.js";
import { mentionsOf, pagesOf, parentPageOf } from "./mentions.js";
import type { Ownership } from "./ownership.js";

/** A page that takes a folder's name becomes the keeper of the files that are in it already, whoever shows them. */
export async function checkNewParentPages(review: ChangeReview, ownership: Ownership, entitled: Rules): Promise<void> {
  const { base, head, changes } = review;
  const refused = new Set(review.violations.map(({ file }) => file));
  for (const path of head.wiki.listing.attachment) {
    const parentPage = parentPageOf(head, path);
    if (!parentPage || refused.has(parentPage.file) || changes.oldPath(path) !== path) continue;
    const earlier = parentPageOf(base, path);
    if (earlier && changes.successorOf(earlier) === parentPage) continue;

    const pages = pagesOf(base, mentionsOf(await base.linked(), path));
    const effect = await effectOn(review, entitled, path, pages);
    if (!effect) continue;
    const others = pages.filter((page) => !ownership.owns(page));
    const subjects = pages.length === 0 ? [review.file(path)] : others.map(({ name }) => review.page(name));
    const demand = {
      at: startOf(parentPage.file),
      doing: `putting ${quote(path)} under this page's rules, so that ${effect},`,
      rights: ["admin"] as const,
      fix: "give the page a name that no folder has, or ask someone who has `admin`",
      secret: true,
    };
    if (!subjects.every((on) => review.require({ ...demand, on }))) refused.add(parentPage.file);
  }
}

/** `pages` are those that showed the file. */
async function effectOn(review: ChangeReview, entitled: Rules, path: string, pages: readonly Page[]) {
  const { rules } = review.head.wiki;
  for (const right of ["upload", "delete", "rename"] as const) {
    const byPlace = pages.length === 0 || hasSay(review, path, right);
    const old = byPlace ? entitled.onFile(path, right) : allOf(pages.map(({ name }) => entitled.guard(name, right)));
    const who = review.findAccessGain(old, rules.onFile(path, right));
    if (who) return `${who} gains \`${right}\``;
  }
  const readers = (await review.base.linked()).attachments.get(path);
  const who = readers && review.findAccessGain(rules.filePlace(path), allOf([readers, entitled.filePlace(path)]));
  return who && `${who} loses \`read\``;
}
