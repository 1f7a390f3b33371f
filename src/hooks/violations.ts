// The reasons to refuse a push that the review of a change does not give itself.
import { admits, ruleSet } from "../acl/guard.js";
import { quote, WikiError } from "../base/diagnostic.js";
import { type FilePath, filePath } from "../base/paths.js";
import type { Committer } from "../format/commit-trailer.js";
import { shortId } from "../format/revision.js";
import type { WikiDirectory } from "../model/directory.js";
import { type Tree, treeSource } from "../model/tree.js";
import { actorOf } from "../policy/review/actor.js";
import { siteAdminNeeded } from "../policy/review/change-review.js";
import { unknownPerson } from "../policy/review/review-change.js";
import { plainViolation, type Violation, violationFrom } from "../policy/review/violation.js";
import { Snapshot } from "../policy/snapshot.js";
import { describePusher, entryOf, type Pusher } from "./pusher.js";

/** For a violation that no file has: the ref's name stands where a file's path would. */
export function refViolation(ref: string, code: string, cause: string, fix: string): Violation {
  return plainViolation({ file: filePath(ref), line: 0 }, code, cause, fix);
}

export function commitViolation(commit: string, code: string, cause: string, fix: string): Violation {
  return refViolation(shortId(commit), code, cause, fix);
}

/** No violation for a site admin, and one for anyone else. `doing` names the act in its message. */
export function unlessSiteAdmin(
  tree: Tree,
  person: Committer,
  file: FilePath,
  doing: string,
  time = Date.now(),
): Violation[] {
  const snapshot = Snapshot.of(tree);
  const { directory, admins } = snapshot.wiki.rules;
  const actor = actorOf(directory, person, time);
  if (!actor || admits(ruleSet(admins), actor.principals)) return [];
  return [siteAdminNeeded(snapshot, actor, { file, line: 0 }, doing)];
}

export function unknownPusher(directory: WikiDirectory, pusher: Pusher): Violation {
  const violation = unknownPerson(describePusher(pusher));
  if (entryOf(directory, pusher)) {
    const fix = "that account is disabled, or outside its `from` and `until` dates; only a site admin can change that";
    return { ...violation, fix };
  }
  if (pusher.host === undefined || pusher.id === undefined) return violation;
  const login = `logins: {${pusher.host}: ${quote(pusher.id)}}`;
  return { ...violation, fix: `ask a site admin to give your entry \`${login}\`` };
}

/** Runs the tree's own templates, so the pusher must already be known to have the right to change them. */
export async function buildErrors(tree: Tree): Promise<Violation[]> {
  const { checkSite } = await import("../publish/pipeline.js");
  try {
    await checkSite(treeSource(tree));
    return [];
  } catch (error) {
    if (!(error instanceof WikiError)) throw error;
    return error.diagnostics.filter(({ severity }) => severity === "error").map((each) => violationFrom(each));
  }
}
