import { ANYONE } from "../../acl/guard.js";
import { quote, startOf } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { pageNameOf } from "../../base/paths.js";
import { RIGHT_FOR } from "../../format/actions.js";
import { isFolderRulesPage } from "../../model/dialect.js";
import type { Page } from "../../model/page.js";
import type { ChangeReview } from "./change-review.js";
import { FolderRenames } from "./folder-renames.js";
import type { Ownership } from "./ownership.js";
import { siteAdminReason } from "./rule-files.js";
import { isOfToolSettings } from "./tool-settings.js";

/** Checks the right that each edit, addition, removal and move of a page needs, whether or not the page is published. */
export function checkPages(review: ChangeReview, ownership: Ownership): void {
  const { base, head, writePolicy } = review;
  const folderRenames = new FolderRenames(review);

  const create = (file: FilePath, doing: string, page: Page | undefined): void => {
    const place = review.page(pageNameOf(file));
    // Where only owners read, nobody can read a page that does not exist yet.
    const readsAsOwner = page && !review.passes(place("read")) && ownership.wouldRead(page);
    review.require({
      at: startOf(file),
      doing,
      attempt: { kind: "create" },
      on: (right) => (right === "read" && readsAsOwner ? ANYONE : place(right)),
      rights: [RIGHT_FOR.new],
    });
  };
  const remove = (file: FilePath, page: Page | undefined): void => {
    const holdsFolderRules = page && isFolderRulesPage(page, base.wiki.settings.dialect);
    const rights = [RIGHT_FOR.delete, ...writePolicy.removePage, ...(holdsFolderRules ? [RIGHT_FOR.edit] : [])];
    review.require({
      at: startOf(file),
      doing: "removing this page",
      attempt: { kind: "delete" },
      on: review.page(pageNameOf(file)),
      rights,
    });
  };

  for (const change of review.changes.all) {
    if (change.role !== "page" || siteAdminReason(review, change) || isOfToolSettings(review, change)) continue;
    const { from, to, file, edited } = change;
    if (review.restored.has(file)) continue;
    const [before, after] = [base.pageAt(from), head.pageAt(to)];
    if (from !== null && (to === null || (before && !after))) remove(from, before);
    if (to !== null && (from === null || (after && !before))) create(to, "adding this page", after);
    if (from === null || to === null) continue;

    const [at, on] = [startOf(file), review.page(pageNameOf(from))];
    if (from !== to) {
      const doing = `moving ${quote(from)} here`;
      const attempt = { kind: "move" } as const;
      const ofFolder = folderRenames.rightsFor(change);
      if (!review.require({ at, doing, attempt, on, rights: [RIGHT_FOR.rename] })) continue;
      if (ofFolder) {
        const { doing, needs } = ofFolder;
        needs.every(({ right, on }) => review.require({ at, doing, attempt, on: review.page(on), rights: [right] }));
      } else if (before || !after) create(to, doing, after);
    }
    if (edited)
      review.require({ at, doing: "editing this page", attempt: { kind: "edit" }, on, rights: [RIGHT_FOR.edit] });
  }
}
