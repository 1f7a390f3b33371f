import { CommandError, quote } from "../base/diagnostic.js";
import { foldName } from "../base/names.js";
import { filePath } from "../base/paths.js";
import { listedUser } from "../policy/review/actor.js";
import type { Violation } from "../policy/review/violation.js";
import { Snapshot } from "../policy/snapshot.js";
import { commitAt, isAncestor } from "../system/git/revision.js";
import type { Repository } from "../system/git/run.js";
import { WikiRepository } from "../system/git/wiki-repository.js";
import { asMounted } from "./mounts.js";
import { type Pusher, userOf } from "./pusher.js";
import { PushReview, type PushReviewOptions } from "./review-push.js";
import { buildErrors, refViolation, unknownPusher, unlessSiteAdmin } from "./violations.js";

export type HookOptions = Omit<PushReviewOptions, "merge"> & {
  /** The branch that is published. Every push is reviewed by its rules. */
  readonly branch: string;
  /** The pusher who may push while that branch has no rules that would let anyone. */
  readonly bootstrap?: string;
  /** Other branches take any change from any user. */
  readonly openBranches?: boolean;
};

/** `before` is null for a new ref, and `after` for a deleted one. */
type RefUpdate = { readonly before: string | null; readonly after: string | null; readonly ref: string };

/** Reviews every ref of a push, as git lists them to a hook, by the published branch as it was before the push. */
export async function reviewRefUpdates(
  repository: Repository,
  lines: string,
  pusher: Pusher,
  options: HookOptions,
): Promise<Violation[]> {
  const updates = lines.split("\n").filter(Boolean).map(readUpdate);
  const published = `refs/heads/${options.branch}`;
  const tip = commitAt(repository, published);
  const wiki = tip === undefined ? undefined : wikiRepositoryAt(repository, options, tip);
  const snapshot = wiki && tip !== undefined ? Snapshot.of(wiki.filesAt(tip)) : undefined;
  const needsBootstrap = !snapshot || snapshot.ruleErrors.length > 0 || snapshot.wiki.rules.admins.length === 0;
  if (needsBootstrap && options.bootstrap !== undefined && options.bootstrap === pusher.name) {
    const first = updates.find(({ ref }) => ref === published)?.after;
    if (first) return buildErrors(wikiRepositoryAt(repository, options, first).filesAt(first));
  }
  if (!wiki || !snapshot || tip === undefined) {
    const cause = `there is no branch ${quote(options.branch)} yet, and so no rules to judge by`;
    const fix = "install the hook with `--bootstrap NAME`, and have that person push it first";
    return [refViolation(published, "no-rules", cause, fix)];
  }
  const { directory } = snapshot.wiki.rules;
  const user = userOf(directory, pusher);
  if (!user) return [unknownPusher(directory, pusher)];

  const adminsOnly = (ref: string, doing: string): Violation[] =>
    unlessSiteAdmin(snapshot.stored, listedUser(user.name), filePath(ref), doing);
  const reviewUpdate = async ({ before, after, ref }: RefUpdate): Promise<Violation[]> => {
    if (ref === published) {
      if (after === null)
        return [refViolation(ref, "published-branch", "this branch is the wiki, and holds its rules", "keep it")];
      if (before !== tip)
        return [refViolation(ref, "stale-push", "the branch has moved meanwhile", "pull, and push again")];
      const rewriting = isAncestor(repository, tip, after) ? [] : adminsOnly(ref, "rewriting the wiki's history");
      return rewriting.length > 0 ? rewriting : new PushReview(wiki, { before, after, pusher }, options).ofWhole();
    }
    const shortName = ref.replace(/^refs\/((heads|tags|remotes)\/)?/, "").replace(/^(refs\/)?heads\//, "");
    if (ref.startsWith("refs/replace/")) return adminsOnly(ref, "replacing an object");
    if (after !== null && foldName(shortName) === foldName(options.branch)) {
      return adminsOnly(ref, "making a ref that git could take for the published branch");
    }
    const commit = after !== null && /^refs\/(heads|tags)\//.test(ref) ? commitAt(repository, after) : undefined;
    if (commit === undefined || options.openBranches || isAncestor(repository, commit, tip)) return [];
    // Nothing trusts this branch's history until it is merged.
    const violations = await new PushReview(
      wiki,
      { before: tip, after: commit, pusher },
      { ...options, merge: true },
    ).ofResult();
    return violations.map((each) => ({ ...each, cause: `on ${shortName}, ${each.cause}` }));
  };
  const violations: Violation[][] = [];
  for (const update of updates) violations.push(await reviewUpdate(update));
  return violations.flat();
}

export function wikiRepositoryAt(repository: Repository, options: HookOptions, commit: string): WikiRepository {
  return asMounted(repository, options) ?? WikiRepository.within(repository, options.input, commit);
}

function readUpdate(line: string): RefUpdate {
  const [, before, after, ref] = /^([\da-f]{40,64}) ([\da-f]{40,64}) (\S.*)$/s.exec(line) ?? [];
  if (before === undefined || after === undefined || ref === undefined) {
    throw new CommandError(
      `${quote(line)} is not what git gives a pre-receive hook`,
      "run this as pre-receive, and not as another hook",
    );
  }
  return { before: /^0+$/.test(before) ? null : before, after: /^0+$/.test(after) ? null : after, ref };
}
