import type { Right } from "../../acl/rights.js";
import { quote, Report, startOf } from "../../base/diagnostic.js";
import { baseName, foldPath } from "../../base/paths.js";
import type { Page } from "../../model/page.js";
import { commentedPage, readComment } from "../../wiki/comments.js";
import type { Hearing } from "./change-review.js";
import { reservedPart } from "./rule-files.js";
import { plainObjection } from "./violation.js";

/** A comment has the readers of the page whose name it lies under. So not even an admin may part the two. */
export function checkStrayComments(hearing: Hearing): void {
  const { base, head, changes } = hearing;
  const told = new Set<string>();
  for (const file of head.wiki.listing.comment) {
    const name = commentedPage(file);
    const [before, after] = [base.pageNamed(name), head.pageNamed(name)];
    const isKept = (before ? changes.successorOf(before) : undefined) === after && Boolean(before) === Boolean(after);
    if (told.has(name) || (base.tree.has(file) ? isKept : after)) continue;
    told.add(name);
    const [cause, fix] = after
      ? [`the comments on an earlier ${quote(name)} would be shown on this one`, "remove them"]
      : [
          `there would be no page ${quote(name)} for these comments`,
          "move them with their page, or remove them with it",
        ];
    hearing.object(startOf(file), "stray-comment", cause, fix, { secret: after !== undefined });
  }
}

export function checkComments(hearing: Hearing): void {
  const { base, head, changes } = hearing;
  const comments = changes.all.filter((change) => change.role === "comment" && !reservedPart(hearing, change));
  const keyOf = (page: Page | undefined, file: string, id: string | undefined): string =>
    `${foldPath(page?.name ?? "")}/${baseName(file)} ${id}`;
  const arrivals = new Map(
    comments.flatMap(({ from, file }) =>
      from === null ? [[keyOf(head.pageNamed(commentedPage(file)), file, head.tree.get(file)?.id), file] as const] : [],
    ),
  );
  const carried = new Set<string>();

  for (const { from, to } of comments) {
    if (from === null) continue;
    const name = commentedPage(from);
    const page = base.pageNamed(name);
    const successor = page && changes.successorOf(page);
    const goesWithPage = to === null && (page ? !successor : head.pageNamed(name));
    const arrival =
      to === null && successor ? arrivals.get(keyOf(successor, from, base.tree.get(from)?.id)) : undefined;
    if (arrival !== undefined) carried.add(arrival);
    else if (!goesWithPage) checkOwnComment(hearing, from, to !== null);
  }
  for (const file of comments.flatMap(({ from, file }) => (from === null && !carried.has(file) ? [file] : []))) {
    const page = head.pageNamed(commentedPage(file));
    if (!page) continue;
    const before = changes.predecessorOf(page);
    const rules = before ? hearing.rules : head.wiki.rules;
    const on = (right: Right) => rules.guard((before ?? page).name, right);
    if (hearing.demand({ at: startOf(file), doing: "commenting on this page", on, rights: ["comment"] })) {
      checkAuthor(hearing, file, hearing.actor.author);
    }
  }
}

function checkOwnComment(hearing: Hearing, file: string, stays: boolean): void {
  const author = readComment(hearing.base.wiki.source, file, new Report())?.author ?? "";
  const isTheirs = hearing.actor.signatures.includes(author);
  const doing = `${stays ? "changing" : "removing"} ${isTheirs ? "a" : "someone else's"} comment`;
  const on = hearing.page(commentedPage(file));
  if (hearing.demand({ at: startOf(file), doing, on, rights: isTheirs ? [] : ["admin"] }) && stays) {
    checkAuthor(hearing, file, author);
  }
}

function checkAuthor(hearing: Hearing, file: string, expected: string): void {
  const report = new Report();
  const comment = readComment(hearing.head.wiki.source, file, report);
  hearing.objections.push(
    ...report.diagnostics.map((error) => plainObjection(error, error.code, error.cause, error.fix)),
  );
  if (!comment || comment.author === expected) return;
  const cause = `this comment names ${quote(comment.author)} as its author, but is by ${quote(expected)}`;
  hearing.object(startOf(file), "forged-comment", cause, `write \`author: ${expected}\``);
}
