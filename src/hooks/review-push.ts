import { type Diagnostic, quote } from "../base/diagnostic.js";
import { required } from "../base/invariant.js";
import type { Committer } from "../format/commit-trailer.js";
import { personIn } from "../format/commit-trailer.js";
import { shortId } from "../format/revision.js";
import type { User } from "../model/people.js";
import type { Rules } from "../model/rules.js";
import type { Tree } from "../model/tree.js";
import type { Past } from "../policy/past/past.js";
import { actorOf, listedUser } from "../policy/review/actor.js";
import { isProtectedPath } from "../policy/review/protected-paths.js";
import { reviewChange } from "../policy/review/review-change.js";
import { plainViolation, type Violation } from "../policy/review/violation.js";
import { Snapshot } from "../policy/snapshot.js";
import { commitMessage } from "../system/git/revision.js";
import { gitLine } from "../system/git/run.js";
import type { WikiRepository } from "../system/git/wiki-repository.js";
import { GitPast, namedCommits } from "./git-past.js";
import { repositoryWithMounts, type WikiLayout } from "./mounts.js";
import { mergeProposal, type Proposal, replacementProposal } from "./proposal.js";
import { isSiteAdmin, type Pusher, userOf } from "./pusher.js";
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
  /** Where each push is deployed: what would stop that although the wiki builds. */
  deployErrors?(tree: Tree): Promise<Diagnostic[]>;
};

export type Push = {
  readonly before: string;
  readonly after: string;
  readonly pusher: Pusher;
  /** When the host took the push; the default is now. Never a commit's date, which its author chooses. */
  readonly pushedAt?: number;
};

/** Reviews one push to the published branch, by the rules before it. */
export class PushReview {
  readonly #time: number;
  readonly #rules: Rules;
  readonly #user: User | undefined;

  constructor(
    private readonly wiki: WikiRepository,
    private readonly push: Push,
    private readonly options: PushReviewOptions,
  ) {
    this.#time = push.pushedAt ?? Date.now();
    this.#rules = Snapshot.of(wiki.filesAt(push.before)).wiki.rules;
    this.#user = userOf(this.#rules.directory, push.pusher, this.#time);
  }

  async ofWhole(): Promise<Violation[]> {
    const violations = await this.ofResult();
    return violations.length > 0 ? violations : this.ofHistory();
  }

  /** Reviews the step from one commit to the other, whatever lies between them. */
  async ofResult(): Promise<Violation[]> {
    const { wiki, push, options } = this;
    // The pusher may not be able to read the mounts, so all that they are told comes from a review without them.
    const violations = await this.#ofStep();
    const isExempt = options.adminsMayBreakMounts && this.#isSiteAdmin;
    const mounted = violations.length === 0 && !isExempt ? repositoryWithMounts(wiki, push.before) : null;
    // An error in a mount is for its own repository to mend, and must not stop work on this one.
    if (!mounted || (await Snapshot.of(mounted.filesAt(push.before)).errors()).length > 0) return violations;
    if ((await new PushReview(mounted, push, { ...options, deployErrors: undefined }).#ofStep()).length === 0)
      return [];
    const cause = "this does not fit with a mounted folder, which may name a user or group that it removes";
    const fix = "ask someone who can fetch the mounts to run `gatefold check` and `gatefold diff` on it";
    return [commitViolation(push.after, "breaks-mount", cause, fix)];
  }

  /** Refuses a commit on the way that could not have been pushed itself, if a restore or putting back would trust it. */
  async ofHistory(): Promise<Violation[]> {
    const { wiki, push, options } = this;
    // Each of the editor's commits is reviewed anyway.
    if (!this.#user || this.#isEditor || this.#isSiteAdmin) return [];
    const person = listedUser(this.#user.name, options.trusted);
    const actor = required(actorOf(this.#rules.directory, person, this.#time), "the pusher");
    for await (const { commit, parent, file } of takenOutWithin(wiki, push.before, push.after, actor)) {
      const proposal = this.#withSubmodules(mergeProposal(wiki, push.before, parent));
      // A page and its comments may well go in two commits.
      const refused = (await this.#ofCommits(parent, proposal, person)).find(({ code }) => code !== "stray-comment");
      if (!refused) continue;
      const cause = `this takes something out of ${quote(file)} that could then be restored or put back from ${shortId(parent)}, where ${refused.cause}`;
      return [
        commitViolation(commit, "unreviewed-commit", cause, "squash the push's commits into one, and push again"),
      ];
    }
    return [];
  }

  /** Whether the push ends in what reads like a save in the browser, and its pusher is not taken for the editor's account. */
  get mayBeUnrecognisedEditor(): boolean {
    return !this.#isEditor && personIn(commitMessage(this.wiki.repository, this.push.after)) !== undefined;
  }

  get #isEditor(): boolean {
    const { editor } = this.options;
    return (
      this.#user !== undefined && editor !== undefined && this.#rules.directory.user(editor)?.name === this.#user.name
    );
  }

  get #isSiteAdmin(): boolean {
    return isSiteAdmin(this.#rules, this.push.pusher, this.#time);
  }

  async #ofStep(): Promise<Violation[]> {
    const { wiki, push, options } = this;
    if (!this.#user) return [unknownPusher(this.#rules.directory, push.pusher)];
    const proposed = (options.merge ? mergeProposal : replacementProposal)(wiki, push.before, push.after);
    const proposal = this.#withSubmodules(proposed);
    const violations = await (this.#isEditor
      ? this.#ofEditorCommits()
      : this.#ofCommits(push.after, proposal, listedUser(this.#user.name, options.trusted)));
    if (violations.length > 0 || proposed.base === proposed.head) return violations;
    // Only now may the change's own templates run.
    const errors = await buildErrors(proposal.head);
    // The editor has judged its saves with the mounts' files, which `deployErrors` must guess at.
    return errors.length > 0 || this.#isEditor ? errors : this.#newDeployErrors(proposal);
  }

  async #newDeployErrors({ base, head }: Proposal): Promise<Violation[]> {
    const errors = (await this.options.deployErrors?.(head)) ?? [];
    if (errors.length === 0) return [];
    const earlier = new Set((await this.options.deployErrors?.(base))?.map(({ cause }) => cause));
    return errors
      .filter(({ cause }) => !earlier.has(cause))
      .map((error) => plainViolation(error, error.code, `this could stop every deploy: ${error.cause}`, error.fix));
  }

  #withSubmodules(proposal: Proposal): Proposal {
    return { ...proposal, ...this.wiki.withSubmodules(proposal) };
  }

  /** The messages of the push's commits, up to `last`, say what the proposal restores. */
  async #ofCommits(last: string, proposal: Proposal, person: Committer): Promise<Violation[]> {
    const { wiki, push, options } = this;
    const { restored, reverted } = namedCommits(wiki, push.before, last);
    const reviewNaming = (named: readonly string[]): Promise<Violation[]> =>
      this.#ofProposal(proposal, person, new GitPast(wiki, push.before, named, options.mount));
    const violations = await reviewNaming(restored);
    // What `git revert` brings back may pass as new files, or else as restored ones.
    return violations.length > 0 && reverted.length > 0 ? reviewNaming([...restored, ...reverted]) : violations;
  }

  async #ofProposal({ base, head, outside }: Proposal, person: Committer, past: Past): Promise<Violation[]> {
    const time = this.#time;
    const protectedPaths = [...outside.changed].filter(isProtectedPath);
    return [
      ...(await reviewChange(base, head, person, { time, clone: { outside }, past })),
      ...protectedPaths.flatMap((path) =>
        unlessSiteAdmin(base, person, path, "changing a file that git, the host or the build acts on", time),
      ),
    ];
  }

  /** The editor's account has no rights of its own: each commit is reviewed alone, as the person whom it names. */
  async #ofEditorCommits(): Promise<Violation[]> {
    const { wiki, options } = this;
    const { before, after } = this.push;
    const refuse = (commit: string, cause: string): Violation[] => [
      commitViolation(commit, "editor-commit", cause, "use the editor's account only for the editor"),
    ];
    const lines = gitLine(wiki.repository, ["rev-list", "--reverse", "--parents", `${before}..${after}`]).split("\n");
    let previous = before;
    for (const [commit, ...parents] of lines.map((line) => line.split(" "))) {
      if (!commit || parents.join() !== previous) break;
      const person = personIn(commitMessage(wiki.repository, commit));
      if (person === undefined)
        return refuse(commit, "the editor's account pushed a commit that does not say whose it is");
      const { base, head, outside } = replacementProposal(wiki, previous, commit);
      if (outside.changed.size > 0) return refuse(commit, "the editor's account changed files outside the wiki");
      const past = new GitPast(wiki, previous, namedCommits(wiki, previous, commit).restored, options.mount);
      const violations = await reviewChange(base, head, person, { time: this.#time, clone: null, past });
      if (violations.length > 0) return violations;
      previous = commit;
    }
    return previous === after ? [] : refuse(after, "the editor's account may only add plain commits to the tip");
  }
}
