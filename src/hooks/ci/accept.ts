// The guard at a host that runs no hook: before each deploy, it judges all that was pushed since it last accepted.

import { memoize } from "../../base/collections.js";
import { CommandError } from "../../base/diagnostic.js";
import { filePath } from "../../base/paths.js";
import { shortId } from "../../format/revision.js";
import { listedUser } from "../../policy/review/actor.js";
import type { Violation } from "../../policy/review/violation.js";
import { Snapshot } from "../../policy/snapshot.js";
import { commitAt, isAncestor } from "../../system/git/revision.js";
import { tryGit } from "../../system/git/run.js";
import type { WikiRepository } from "../../system/git/wiki-repository.js";
import { reviewPushLog } from "../push-log.js";
import { describePusher, isSiteAdmin, type Pusher, userOf } from "../pusher.js";
import { type Push, PushReview, type PushReviewOptions } from "../review-push.js";
import { commitViolation, unknownPusher, unlessSiteAdmin } from "../violations.js";
import type { CiContext, CiRun } from "./ci-run.js";

type AcceptOptions = PushReviewOptions & Pick<CiContext, "branch" | "warn">;

/** `base` is the commit that was accepted before, if there is one. */
type Verdict = { readonly base: string | undefined; readonly violations: readonly Violation[] };

/** Judges the commit that is checked out. It is recorded at once, so that a deploy or proof that fails loses nothing. */
export async function acceptHead(wiki: WikiRepository, run: CiRun, given: AcceptOptions): Promise<Verdict> {
  const options = { ...given, adminsMayBreakMounts: true };
  const head = wiki.commit("HEAD");
  const base = fetched(wiki, await run.lastAccepted());
  if (base === head) return { base, violations: [] };
  refuseOldCommit(wiki, head, base, options.branch);

  const pushesSince = memoize((commit: string) => run.pushesSince(commit));
  const pushesFrom = async (from: string): Promise<Violation[]> =>
    from === head ? [] : reviewPushLog(wiki, from, head, await pushesSince(from), options);
  let violations = base === undefined ? [noEarlierDeploy(head)] : await pushesFrom(base);
  const { byHand } = run;
  if (violations.length > 0 && byHand && fetched(wiki, byHand.commit)) {
    const pushes = base === undefined ? [] : await pushesSince(base);
    // To judge from before the accepted commit would let a push undo, unjudged, what an admin has accepted by hand since.
    const isCurrent = !base || byHand.commit === head || pushes.some(({ before }) => before === byHand.commit);
    if (!isCurrent) return { base, violations };
    // An admin vouches for what the branch held when they started the run, and not for what has been pushed since.
    const objections = await reviewByHand(wiki, base ?? byHand.commit, pushes, byHand, options);
    violations = objections.length > 0 ? [...objections, ...(base ? violations : [])] : await pushesFrom(byHand.commit);
  }
  if (violations.length === 0) {
    await run.record?.(head).catch((error: Error) => {
      const [reason, fix] = error instanceof CommandError ? [error.reason, error.fix] : [error.message];
      options.warn(`the next run will judge this again: ${reason}`, fix);
    });
  }
  return { base, violations };
}

/** A job that is tried again must not make its commit the accepted one, or anyone could push that back unjudged. */
function refuseOldCommit({ repository }: WikiRepository, head: string, base: string | undefined, branch: string): void {
  const tip = commitAt(repository, `refs/remotes/origin/${branch}`);
  if (head === tip) return;
  const fix = "nothing; an old commit is never deployed";
  if (base !== undefined && isAncestor(repository, head, base))
    throw new CommandError(`a newer commit, ${shortId(base)}, has been accepted`, fix);
  if (tip !== undefined && !isAncestor(repository, head, tip))
    throw new CommandError(`${shortId(head)} is no longer on ${branch}`, fix);
}

async function reviewByHand(
  wiki: WikiRepository,
  base: string,
  pushes: readonly Push[],
  { pusher, commit }: NonNullable<CiRun["byHand"]>,
  options: PushReviewOptions,
): Promise<Violation[]> {
  const tree = wiki.filesAt(base);
  const { directory } = Snapshot.of(tree).wiki.rules;
  const user = userOf(directory, pusher);
  if (!user) return [unknownPusher(directory, pusher)];
  const violations = unlessSiteAdmin(tree, listedUser(user.name), filePath(shortId(commit)), "deploying by hand");
  if (violations.length > 0) return violations.map((each) => ({ ...each, fix: "ask one to start it" }));
  const dismissal = dismissalOf(wiki, base, pushes, pusher);
  if (dismissal) {
    const cause = `deploying by hand is for a site admin, which ${user.name} has not been since this push`;
    return [commitViolation(dismissal.after, "dismissed-admin", cause, "ask one to start it")];
  }
  // `deployErrors` may be wrong about a mount. The deploy itself will tell this admin.
  return new PushReview(
    wiki,
    { before: base, after: commit, pusher },
    { ...options, deployErrors: undefined },
  ).ofWhole();
}

/** The push by which another site admin took that role away, accepted yet or not. `pushes` follow `base`, newest first. */
function dismissalOf(wiki: WikiRepository, base: string, pushes: readonly Push[], admin: Pusher): Push | undefined {
  const isAdminAt = (commit: string, who: Pusher): boolean =>
    isSiteAdmin(Snapshot.of(wiki.filesAt(commit)).wiki.rules, who);
  const last = pushes.find(
    ({ before, after, pusher }, index) =>
      describePusher(pusher) !== describePusher(admin) &&
      isAdminAt(base, pusher) &&
      [before, after].every((commit) => commitAt(wiki.repository, commit)) &&
      isAdminAt(before, admin) !== isAdminAt(after, admin) &&
      !dismissalOf(wiki, base, pushes.slice(index + 1), pusher),
  );
  return last && !isAdminAt(last.after, admin) ? last : undefined;
}

/** Undefined if the host no longer has the commit. One that was force-pushed away is not in the clone. */
function fetched({ repository }: WikiRepository, commit: string | undefined): string | undefined {
  if (commit === undefined) return undefined;
  if (!commitAt(repository, commit)) tryGit(repository, ["fetch", "-q", "--", "origin", commit]);
  return commitAt(repository, commit);
}

function noEarlierDeploy(head: string): Violation {
  const fix = "have a site admin start the first one by hand";
  return commitViolation(head, "no-earlier-deploy", "there is no earlier deploy to judge from", fix);
}
