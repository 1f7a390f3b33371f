import { admits, ruleSet } from "../acl/guard.js";
import { quote } from "../base/diagnostic.js";
import { required } from "../base/invariant.js";
import type { Committer } from "../format/commit-trailer.js";
import { personIn } from "../format/commit-trailer.js";
import { shortId } from "../format/revision.js";
import type { WikiDirectory } from "../model/directory.js";
import type { Tree } from "../model/tree.js";
import type { Past } from "../policy/past/past.js";
import { actorOf, listedUser } from "../policy/review/actor.js";
import { isProtectedPath } from "../policy/review/protected-paths.js";
import { reviewChange } from "../policy/review/review-change.js";
import type { Violation } from "../policy/review/violation.js";
import { Snapshot } from "../policy/snapshot.js";
import { commitMessage } from "../system/git/revision.js";
import { gitLine } from "../system/git/run.js";
import type { WikiRepository } from "../system/git/wiki-repository.js";
import { GitPast, namedCommits } from "./git-past.js";
import { repositoryWithMounts, type WikiLayout } from "./mounts.js";
import { mergeProposal, type Proposal, replacementProposal } from "./proposal.js";
import { type Pusher, userOf } from "./pusher.js";
import { takenOutWithin } from "./unreviewed-commits.js";
import { buildErrors, commitViolation, unknownPusher, unlessSiteAdmin } from "./violations.js";

export type PushReviewOptions = WikiLayout & {
  /** The user in `_users.yml` that the browser editor pushes as. */
  readonly editor?: string;
  /** Pushers count as `trusted`. */
  readonly trusted?: boolean;
  /** Review what merging would do, and not the plain difference. */
  readonly merge?: boolean;
  /** For a push that the host has already taken. To refuse it would hold up a dismissal, so the mount is left out instead. */
  readonly adminsMayBreakMounts?: boolean;
  /** When the host took the push; the default is now. Never a commit's date, which its author chooses. */
  readonly pushedAt?: number;
};

/** Reviews a push to the published branch, by the rules before it. */
export async function reviewPush(
  wiki: WikiRepository,
  base: string,
  head: string,
  pusher: Pusher,
  options: PushReviewOptions,
): Promise<Violation[]> {
  const violations = await reviewResult(wiki, base, head, pusher, options);
  return violations.length > 0 ? violations : reviewHistory(wiki, base, head, pusher, options);
}

/** Reviews the step from one commit to another, whatever lies between them. */
export async function reviewResult(
  wiki: WikiRepository,
  base: string,
  head: string,
  pusher: Pusher,
  options: PushReviewOptions,
): Promise<Violation[]> {
  // The pusher may not be able to read the mounts, so all that they are told comes from a review without them.
  const violations = await reviewStep(wiki, base, head, pusher, options);
  const isExempt = options.adminsMayBreakMounts && isSiteAdmin(wiki.filesAt(base), pusher, options.pushedAt);
  const mounted = violations.length === 0 && !isExempt ? repositoryWithMounts(wiki, base) : null;
  // An error in a mount is for its own repository to mend, and must not stop work on this one.
  if (!mounted || (await Snapshot.of(mounted.filesAt(base)).errors()).length > 0) return violations;
  if ((await reviewStep(mounted, base, head, pusher, options)).length === 0) return [];
  const cause = "this does not fit with a mounted folder, which may name a user or group that it removes";
  const fix = "ask someone who can fetch the mounts to run `gatefold check` and `gatefold diff` on it";
  return [commitViolation(head, "breaks-mount", cause, fix)];
}

/** Refuses a commit on the way to `head` that could not have been pushed itself, if a restore or putting back would trust it. */
export async function reviewHistory(
  wiki: WikiRepository,
  base: string,
  head: string,
  pusher: Pusher,
  options: PushReviewOptions,
): Promise<Violation[]> {
  const tree = wiki.filesAt(base);
  const { directory } = Snapshot.of(tree).wiki.rules;
  const time = options.pushedAt ?? Date.now();
  const user = userOf(directory, pusher, time);
  // Each of the editor's commits is reviewed anyway.
  if (!user || isEditor(directory, user, options) || isSiteAdmin(tree, pusher, time)) return [];
  const person = listedUser(user.name, options.trusted);
  const actor = required(actorOf(directory, person, time), "the pusher");
  for await (const { commit, parent, file } of takenOutWithin(wiki, base, head, actor)) {
    const proposed = mergeProposal(wiki, base, parent);
    const violations = await reviewCommits(wiki, base, parent, withSubmodules(wiki, proposed), person, time, options);
    // A page and its comments may well go in two commits.
    const refused = violations.find(({ code }) => code !== "stray-comment");
    if (!refused) continue;
    const cause = `this takes something out of ${quote(file)} that could then be restored or put back from ${shortId(parent)}, where ${refused.cause}`;
    return [commitViolation(commit, "unreviewed-commit", cause, "squash the push's commits into one, and push again")];
  }
  return [];
}

/** Whether a push ends in what reads like a save in the browser, and its pusher is not taken for the editor's account. */
export function mayBeUnrecognisedEditor(
  wiki: WikiRepository,
  base: string,
  head: string,
  pusher: Pusher,
  options: PushReviewOptions,
): boolean {
  if (personIn(commitMessage(wiki.repository, head)) === undefined) return false;
  const { directory } = Snapshot.of(wiki.filesAt(base)).wiki.rules;
  const user = userOf(directory, pusher, options.pushedAt);
  return !user || !isEditor(directory, user, options);
}

function isEditor(
  directory: WikiDirectory,
  { name }: { readonly name: string },
  { editor }: PushReviewOptions,
): boolean {
  return editor !== undefined && directory.user(editor)?.name === name;
}

function isSiteAdmin(tree: Tree, pusher: Pusher, time = Date.now()): boolean {
  const { directory, admins } = Snapshot.of(tree).wiki.rules;
  const user = userOf(directory, pusher, time);
  return (
    user !== undefined && admits(ruleSet(admins), directory.principalsOf({ by: "name", name: user.name }, false, time))
  );
}

async function reviewStep(
  wiki: WikiRepository,
  base: string,
  head: string,
  pusher: Pusher,
  options: PushReviewOptions,
): Promise<Violation[]> {
  const { directory } = Snapshot.of(wiki.filesAt(base)).wiki.rules;
  const time = options.pushedAt ?? Date.now();
  const user = userOf(directory, pusher, time);
  if (!user) return [unknownPusher(directory, pusher)];
  const proposed = (options.merge ? mergeProposal : replacementProposal)(wiki, base, head);
  const proposal = withSubmodules(wiki, proposed);
  const violations = await (isEditor(directory, user, options)
    ? reviewEditorCommits(wiki, base, head, time, options)
    : reviewCommits(wiki, base, head, proposal, listedUser(user.name, options.trusted), time, options));
  // Only now may the change's own templates run.
  return violations.length > 0 || proposed.base === proposed.head ? violations : buildErrors(proposal.head);
}

function withSubmodules(wiki: WikiRepository, proposal: Proposal): Proposal {
  return { ...proposal, ...wiki.withSubmodules(proposal) };
}

/** The messages of the commits after `base`, up to `head`, say what the proposal restores. */
async function reviewCommits(
  wiki: WikiRepository,
  base: string,
  head: string,
  proposal: Proposal,
  person: Committer,
  time: number,
  { mount }: WikiLayout,
): Promise<Violation[]> {
  const { restored, reverted } = namedCommits(wiki, base, head);
  const reviewNaming = (named: readonly string[]): Promise<Violation[]> =>
    reviewProposal(proposal, person, time, new GitPast(wiki, base, named, mount));
  const violations = await reviewNaming(restored);
  // What `git revert` brings back may pass as new files, or else as restored ones.
  return violations.length > 0 && reverted.length > 0 ? reviewNaming([...restored, ...reverted]) : violations;
}

async function reviewProposal(
  { base, head, outside }: Proposal,
  person: Committer,
  time: number,
  past: Past,
): Promise<Violation[]> {
  const protectedPaths = [...outside.changed].filter(isProtectedPath);
  return [
    ...(await reviewChange(base, head, person, { time, clone: { outside }, past })),
    ...protectedPaths.flatMap((path) =>
      unlessSiteAdmin(base, person, path, "changing a file that git, the host or the build acts on", time),
    ),
  ];
}

/** The editor's account has no rights of its own: each commit is reviewed alone, as the person whom it names. */
async function reviewEditorCommits(
  wiki: WikiRepository,
  base: string,
  head: string,
  time: number,
  { mount }: WikiLayout,
): Promise<Violation[]> {
  const refuse = (commit: string, cause: string): Violation[] => [
    commitViolation(commit, "editor-commit", cause, "use the editor's account only for the editor"),
  ];
  const lines = gitLine(wiki.repository, ["rev-list", "--reverse", "--parents", `${base}..${head}`]).split("\n");
  let previous = base;
  for (const [commit, ...parents] of lines.map((line) => line.split(" "))) {
    if (!commit || parents.join() !== previous) break;
    const person = personIn(commitMessage(wiki.repository, commit));
    if (person === undefined)
      return refuse(commit, "the editor's account pushed a commit that does not say whose it is");
    const proposal = replacementProposal(wiki, previous, commit);
    if (proposal.outside.changed.size > 0) return refuse(commit, "the editor's account changed files outside the wiki");
    const past = new GitPast(wiki, previous, namedCommits(wiki, previous, commit).restored, mount);
    const violations = await reviewChange(proposal.base, proposal.head, person, { time, clone: null, past });
    if (violations.length > 0) return violations;
    previous = commit;
  }
  return previous === head ? [] : refuse(head, "the editor's account may only add plain commits to the tip");
}
