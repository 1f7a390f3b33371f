import { quote, startOf } from "../../base/diagnostic.js";
import type { Committer } from "../../format/commit-trailer.js";
import { USERS_FILE } from "../../model/file-roles.js";
import type { Tree } from "../../model/tree.js";
import type { Past } from "../past/past.js";
import { Snapshot } from "../snapshot.js";
import { NOTHING_OUTSIDE } from "../text/text-change.js";
import { checkAccess } from "./access.js";
import { actorOf } from "./actor.js";
import { ChangeReview } from "./change-review.js";
import { checkComments, checkStrayComments } from "./comments.js";
import { type Clone, checkExposedText } from "./exposed-text.js";
import { checkFileReaders } from "./file-readers.js";
import { checkAttachments } from "./files.js";
import { checkIncludes } from "./includes.js";
import { checkMoveLog } from "./moves.js";
import { checkOwnAccess } from "./own-access.js";
import { Ownership } from "./ownership.js";
import { checkPages } from "./pages.js";
import { checkNewParentPages } from "./parent-pages.js";
import { checkRestores } from "./restores.js";
import { checkRuleFiles } from "./rule-files.js";
import { checkSections } from "./sections.js";
import { checkRevivedShares } from "./shares.js";
import {
  checkIncludedFiles,
  checkNewlyExcluded,
  checkNewSettingsFiles,
  checkOutsideFiles,
  checkUncovered,
} from "./tool-settings.js";
import { plainViolation, type Violation, violationFrom } from "./violation.js";

type Circumstances = {
  readonly time?: number;
  /** Null for a change from the browser. */
  readonly clone?: Clone | null;
  /** Without it, nothing counts as restored or put back. */
  readonly past?: Past;
};

/**
 * Why a person may not turn one tree into the other, by the rules of the first. An empty list means that they may.
 * Their rights are those at `time`, and the change is judged for all times from then on.
 * The trees and the violations have the repository's paths. It touches nothing but the two trees and their `past`, so that it gives the same answer in a hook and in the worker.
 */
export async function reviewChange(
  baseTree: Tree,
  headTree: Tree,
  person: Committer,
  { time = Date.now(), clone = { outside: NOTHING_OUTSIDE }, past }: Circumstances = {},
): Promise<Violation[]> {
  const base = Snapshot.of(baseTree);
  const actor = actorOf(base.wiki.rules.directory, person, time);
  if (!actor) return [unknownPerson(person?.name ?? person?.emails[0] ?? "")];

  const head = Snapshot.of(headTree);
  const review = new ChangeReview(base, head, actor);
  const [broken] = base.ruleErrors;
  if (broken && !review.isSiteAdmin) {
    review.requireSiteAdmin(broken.file, `the rules already have an error (${broken.cause}), so any change`);
    return review.violations.map((violation) => ({
      ...violation,
      line: broken.line,
      code: "broken-base",
      secret: true,
    }));
  }
  // Before the errors, since one may quote what is included.
  if (!review.isSiteAdmin) await checkIncludes(review, clone !== null);
  if (review.violations.length > 0) return review.violations;
  const errors = await head.errors();
  if (errors.length > 0) {
    // Even an error in a file that they changed can quote the name of a page that is hidden from them.
    const mayNameOthers = /^(url-clash|include-)/;
    return errors.map((error) =>
      violationFrom(
        error,
        !review.changes.leadingTo(head.wiki.paths.inWiki(error.file)) || mayNameOthers.test(error.code),
      ),
    );
  }

  checkStrayComments(review);
  if (review.isSiteAdmin) return review.sortedViolations();
  if (past) await review.recall(past);
  const ownership = new Ownership(review);
  // The old rules, with any changes to them that the dialect delegates to this person.
  const baseline = checkRuleFiles(review);
  const areRulesRefused = review.violations.length > 0;
  checkOutsideFiles(review);
  checkIncludedFiles(review);
  checkNewSettingsFiles(review);
  checkUncovered(review);
  await checkNewlyExcluded(review);
  checkPages(review, ownership);
  await checkRestores(review, person);
  await checkSections(review, ownership);
  checkRevivedShares(review);
  checkMoveLog(review);
  checkComments(review);
  await checkAttachments(review);
  // The effects of a rule file that is already refused would only bury that violation under many others.
  if (!areRulesRefused) {
    checkAccess(review, ownership, baseline);
    await checkOwnAccess(review);
    await checkFileReaders(review, ownership, baseline);
    await checkNewParentPages(review, ownership, baseline);
    await checkExposedText(review, ownership, clone);
  }
  return review.sortedViolations();
}

export function unknownPerson(name: string): Violation {
  const cause = `${quote(name)} is not a user of this wiki, or is disabled`;
  return plainViolation(startOf(USERS_FILE), "unknown-person", cause, "ask a site admin for an account");
}
