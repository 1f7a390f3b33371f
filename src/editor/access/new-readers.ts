// For forms that are not about access, but may give a page new readers as a side effect.

import { anyOf, NO_ONE } from "../../acl/guard.js";
import { type FilePath, filePath } from "../../base/paths.js";
import { fromNowOn } from "../../base/time-window.js";
import { namedAs, whenAdmitted } from "../../changes/named.js";
import type { Tree } from "../../model/tree.js";
import { compare, makesPublic } from "../../policy/diff/compare.js";
import { ChangeReview } from "../../policy/review/change-review.js";
import { mentionsOf } from "../../policy/review/mentions.js";
import { newReadersOfRestored } from "../../policy/review/restores.js";
import { Snapshot } from "../../policy/snapshot.js";
import type { EditContext } from "../edit-context.js";
import { type FormProblem, HttpError, MAX_PROBLEMS } from "../errors.js";
import type { ProposedChange } from "../review.js";
import type { Confirmation } from "../save.js";
import { storedPast } from "../undo/stored-past.js";
import { someoneText } from "./attempt-words.js";
import { scopeOf } from "./known.js";

/** Gives the form back with a box to tick, if a page would gain readers or there are other `warnings`. */
export function confirmNewReaders(warnings: readonly FormProblem[] = []): Confirmation {
  return async (context, head, { restores, isFinal }) => {
    if (context.form.has("confirm")) return undefined;
    const madePublic = restores ? await madePublicAgain(context, head) : [];
    const opened = [...madePublic, ...(await newReadersIn(context, head, restores))];
    const problems = [...warnings, ...new Map(opened.map((problem) => [problem.cause, problem])).values()];
    if (problems.length === 0) return undefined;
    const final = isFinal ? [{ cause: context.say("warn_final") }] : [];
    const count = problems.length - MAX_PROBLEMS;
    const more = count > 0 ? [{ cause: context.say("warn_not_all", { count: String(count) }) }] : [];
    throw new HttpError(409, [...final, ...problems.slice(0, MAX_PROBLEMS), ...more], "confirm");
  };
}

/** A warning for each page that the person can see, and that would gain readers in `head`. */
export async function newReadersIn(
  context: EditContext,
  head: Tree,
  restores?: ProposedChange["restores"],
): Promise<FormProblem[]> {
  const { say } = context;
  const review = new ChangeReview(context.snapshot, Snapshot.of(head), context.actor);
  await review.recall(storedPast(context, restores?.commit));
  const problems: FormProblem[] = [];
  for (const { file, page, who } of await newReadersOfRestored(review)) {
    if (review.passes(review.head.wiki.rules.guard(page.name, "read")))
      problems.push({
        cause: say("restore_opens", { name: file === page.file ? page.name : file, who: someoneText(context, who) }),
      });
  }
  for (const page of review.head.wiki.pages) {
    const before = review.changes.predecessorOf(page);
    if (!before || !context.readable(before.name)) continue;
    const [old, now] = [review.rules.guard(before.name, "read"), review.head.wiki.rules.guard(page.name, "read")];
    if (!review.findAccessGain(old, now)) continue;
    const earlier = restores?.isExact ? await context.snapshotAt(restores.commit) : undefined;
    const former = earlier?.pageNamed(page.name) ? earlier.wiki.rules.guard(page.name, "read") : NO_ONE;
    const who = review.findAccessGain(anyOf([old, former]), now);
    if (who) problems.push({ cause: say("would_open", { name: page.name, who: someoneText(context, who) }) });
  }
  return problems;
}

/** Former readers come back unasked, but not the public. A page or a link that is only put back lifts no restriction. */
async function madePublicAgain(context: EditContext, head: Tree): Promise<FormProblem[]> {
  const { snapshot, wiki, actor, say } = context;
  const after = Snapshot.of(head);
  const { changes } = await compare(snapshot, after, actor.time, undefined, await scopeOf(context, after));
  // A scheduled page's link will be public, but must have no effect while it is hidden from the person.
  const isLinkedInPublic = async (file: FilePath): Promise<boolean> =>
    mentionsOf(await snapshot.linked(), file).some(
      ({ readers }) =>
        context.passes(readers) && whenAdmitted(wiki, namedAs("anonymous"), readers, fromNowOn(actor.time)).length > 0,
    );
  const problems: FormProblem[] = [];
  for (const { kind, name, status, was, source } of changes.filter(makesPublic).flatMap(({ items }) => items)) {
    const file = kind === "attachment" ? filePath(was?.name ?? name) : source?.kind === "attachment" && source.file;
    if (file ? await isLinkedInPublic(file) : kind === "page" && status === "kept")
      problems.push({ cause: say("would_open", { name: file || name, who: say("party_anonymous") }) });
  }
  return problems;
}
