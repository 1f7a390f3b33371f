import type { Right } from "../../acl/rights.js";
import { quote, Report, startOf } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { baseName, foldPath } from "../../base/paths.js";
import { RIGHT_FOR, RIGHT_TO_MODERATE } from "../../format/actions.js";
import type { Page } from "../../model/page.js";
import { commentedPage, readComment } from "../../wiki/comments.js";
import type { ChangeReview } from "./change-review.js";
import { siteAdminReason } from "./rule-files.js";
import { plainViolation } from "./violation.js";

/** A comment is stored under its page's name, and has that page's readers. So even an admin must move both together. */
export function checkStrayComments(review: ChangeReview): void {
  const { base, head, changes } = review;
  const reported = new Set<string>();
  for (const file of head.wiki.listing.comment) {
    const name = commentedPage(file);
    const [before, after] = [base.pageNamed(name), head.pageNamed(name)];
    const isKept = (before ? changes.successorOf(before) : undefined) === after && Boolean(before) === Boolean(after);
    if (reported.has(name) || (base.tree.has(file) ? isKept : after)) continue;
    reported.add(name);
    const [cause, fix] = after
      ? [`the comments on an earlier ${quote(name)} would be shown on this one`, "remove them"]
      : [
          `there would be no page ${quote(name)} for these comments`,
          "move them with their page, or remove them with it",
        ];
    review.addViolation(startOf(file), "stray-comment", cause, fix, { secret: after !== undefined });
  }
}

/** Adding a comment needs `comment`; changing someone else's needs `admin`. One that moves with its page needs neither. */
export function checkComments(review: ChangeReview): void {
  const { base, head, changes } = review;
  const comments = changes.all.filter((change) => change.role === "comment" && !siteAdminReason(review, change));
  const keyOf = (page: Page | undefined, file: FilePath, id: string | undefined): string =>
    `${foldPath(page?.name ?? "")}/${baseName(file)} ${id}`;
  const arrivals = new Map(
    comments.flatMap(({ from, file }) =>
      from === null ? [[keyOf(head.pageNamed(commentedPage(file)), file, head.tree.get(file)?.id), file] as const] : [],
    ),
  );
  const movedWithPage = new Set<FilePath>();

  for (const { from, to } of comments) {
    if (from === null) continue;
    const name = commentedPage(from);
    const page = base.pageNamed(name);
    const successor = page && changes.successorOf(page);
    const goesWithPage = to === null && (page ? !successor : head.pageNamed(name));
    const arrival =
      to === null && successor ? arrivals.get(keyOf(successor, from, base.tree.get(from)?.id)) : undefined;
    if (arrival !== undefined) movedWithPage.add(arrival);
    else if (!goesWithPage) checkOwnComment(review, from, to !== null);
  }
  for (const file of comments.flatMap(({ from, file }) => (from === null && !movedWithPage.has(file) ? [file] : []))) {
    const page = head.pageNamed(commentedPage(file));
    const origin = review.restored.get(file);
    if (!page || origin?.withPage) continue;
    if (origin) {
      checkRestoredComment(review, file, page);
      continue;
    }
    const before = changes.predecessorOf(page);
    const rules = before ? review.rules : head.wiki.rules;
    const on = (right: Right) => rules.guard((before ?? page).name, right);
    if (review.require({ at: startOf(file), doing: "commenting on this page", on, rights: [RIGHT_FOR.comment] })) {
      checkAuthor(review, file, review.actor.author);
    }
  }
}

/** Putting a comment back needs what removing it does. */
function checkRestoredComment(review: ChangeReview, file: FilePath, { name }: Page): void {
  const author = readComment(review.head.wiki.source, file, new Report())?.author ?? "";
  const rights: Right[] = review.actor.signatures.includes(author) ? [] : [RIGHT_TO_MODERATE];
  review.require({ at: startOf(file), doing: "restoring this comment", on: review.page(name), rights });
}

function checkOwnComment(review: ChangeReview, file: FilePath, stays: boolean): void {
  const author = readComment(review.base.wiki.source, file, new Report())?.author ?? "";
  const isTheirs = review.actor.signatures.includes(author);
  const doing = `${stays ? "changing" : "removing"} ${isTheirs ? "a" : "someone else's"} comment`;
  const on = review.page(commentedPage(file));
  if (review.require({ at: startOf(file), doing, on, rights: isTheirs ? [] : [RIGHT_TO_MODERATE] }) && stays) {
    checkAuthor(review, file, author);
  }
}

function checkAuthor(review: ChangeReview, file: FilePath, expected: string): void {
  const report = new Report();
  const comment = readComment(review.head.wiki.source, file, report);
  review.violations.push(
    ...report.diagnostics.map((error) => plainViolation(error, error.code, error.cause, error.fix)),
  );
  if (!comment || comment.author === expected) return;
  const cause = `this comment names ${quote(comment.author)} as its author, but is by ${quote(expected)}`;
  review.addViolation(startOf(file), "forged-comment", cause, `write \`author: ${expected}\``);
}
