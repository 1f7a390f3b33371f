// Where no hook runs, a refused push stays in the branch. Later pushes are judged as if it were not there, so that it
// gives nobody a right, and whoever undoes it answers for nothing but that.

import { memoize } from "../base/collections.js";
import { type FilePath, filePath } from "../base/paths.js";
import { shortId } from "../format/revision.js";
import { overlayTree } from "../model/overlay.js";
import type { Tree } from "../model/tree.js";
import type { Violation } from "../policy/review/violation.js";
import { Snapshot } from "../policy/snapshot.js";
import { isAncestor } from "../system/git/revision.js";
import { treeAt } from "../system/git/tree-at.js";
import { WikiRepository } from "../system/git/wiki-repository.js";
import { describePusher, isSiteAdmin } from "./pusher.js";
import { type Push, PushReview, type PushReviewOptions } from "./review-push.js";

type Author = { readonly name: string; readonly isAdmin: boolean };

type Refusal = {
  /** The commit before the push, which has the accepted version of each of `paths`. */
  readonly before: string;
  /** What it changed and nobody has undone, from the top of the repository. */
  readonly paths: readonly FilePath[];
  /** Who may still mend it. Nobody, once someone else has changed those files, since they would answer for that too. */
  readonly owner: string | null;
  /** Who has changed those files since. To put the files back drops their changes too. */
  readonly laterAuthors: readonly Author[];
  readonly violations: readonly Violation[];
};

const REWRITE_OR_ACCEPT =
  "squash that push's commits into one and force-push, or have a site admin deploy by hand, which publishes it as it is";
const NAME_THE_EDITOR =
  "if that is the browser editor's own account, see that it is in _users.yml and not disabled, set the variable " +
  "GATEFOLD_EDITOR to its name there, and run this again";

/** Judges a branch's pushes, oldest first, and keeps those that are refused until they are undone or mended. */
export class RefusedPushes {
  #refusals: readonly Refusal[] = [];
  /** Pushes that were refused for a commit on their way. No later commit can undo that one. */
  #inHistory: readonly (Pick<Push, "after"> & Pick<Refusal, "violations">)[] = [];
  readonly #treeAt = memoize((commit: string) => treeAt(this.wiki.repository, commit, this.wiki.prefix));

  constructor(
    private readonly wiki: WikiRepository,
    private readonly options: PushReviewOptions,
  ) {}

  get violations(): Violation[] {
    return [...new Set([...this.#refusals, ...this.#inHistory].flatMap(({ violations }) => violations))];
  }

  async judge(push: Push): Promise<void> {
    const { after } = push;
    const asAccepted = this.#amendFor(this.#refusals);
    await this.#judgeResult(push);
    const found = await this.#review("ofHistory", push, asAccepted);
    const violations = found.map((each) => ({ ...each, fix: REWRITE_OR_ACCEPT }));
    this.#inHistory = [
      ...this.#inHistory.filter((earlier) => isAncestor(this.wiki.repository, earlier.after, after)),
      ...(violations.length > 0 ? [{ after, violations }] : []),
    ];
  }

  async #judgeResult(push: Push): Promise<void> {
    const { before, after } = push;
    const [by, earlier] = [describePusher(push.pusher), this.#refusals];
    const changed = new Set(this.wiki.changedPaths(before, after));
    const isTouched = ({ paths }: Refusal): boolean => paths.some((path) => changed.has(path));
    const refusedPaths = new Set(earlier.flatMap(({ paths }) => paths));
    const paths = [...changed].filter((path) => !refusedPaths.has(path));
    this.#refusals = earlier.flatMap((refusal) =>
      isTouched(refusal) ? this.#leftBy(push, changed, refusal) : refusal,
    );

    const together = await this.#reviewWithOwn(push, paths, earlier);
    if (together?.length === 0) {
      this.#refusals = this.#refusals.filter(({ owner }) => owner !== by);
      return;
    }
    this.#refusals = this.#refusals.map((refusal) =>
      together && refusal.owner === by && isTouched(refusal) ? { ...refusal, violations: together } : refusal,
    );
    if (paths.length === 0) return;
    const alone = await this.#review("ofResult", push, this.#amendFor(earlier));
    if (alone.length > 0)
      this.#refusals = [...this.#refusals, { before, paths, owner: by, laterAuthors: [], violations: alone }];
  }

  /** Reviews a push together with its pusher's refused ones, which it may mend. Undefined if that cannot be done. */
  async #reviewWithOwn(
    push: Push,
    paths: readonly FilePath[],
    earlier: readonly Refusal[],
  ): Promise<Violation[] | undefined> {
    const isOwn = ({ owner }: Refusal): boolean => owner === describePusher(push.pusher);
    const since = this.#refusals.find(isOwn)?.before;
    // A review from there would miss a file outside the wiki that this push puts back as it was then.
    if (since === undefined || this.#differing(since, push.after, paths).length < paths.length) return undefined;
    const accepted = this.#without(this.#treeAt(push.before), earlier);
    const others = this.#refusals.filter((refusal) => !isOwn(refusal));
    return this.#review("ofResult", { ...push, before: since }, (tree, commit) =>
      commit === since ? accepted : this.#without(tree, others),
    );
  }

  /** What is left of a refusal after a push that changes some of its files. Nothing, if that has undone all of it. */
  #leftBy({ before, after, pusher, pushedAt }: Push, changed: ReadonlySet<FilePath>, refusal: Refusal): Refusal[] {
    const { rules } = Snapshot.of(this.#without(this.#treeAt(before), this.#refusals)).wiki;
    const author = { name: describePusher(pusher), isAdmin: isSiteAdmin(rules, pusher, pushedAt) };
    // Another site admin's change may be this one's dismissal.
    const mayUndo = refusal.laterAuthors.every(
      ({ name, isAdmin }) => name === author.name || (author.isAdmin && !isAdmin),
    );
    const differing = new Set(this.#differing(refusal.before, after, refusal.paths));
    const paths = refusal.paths.filter((path) => !mayUndo || !changed.has(path) || differing.has(path));
    if (paths.length === 0) return [];
    if (!paths.some((path) => changed.has(path))) return [{ ...refusal, paths }];
    const owner = refusal.owner === author.name ? refusal.owner : null;
    return [{ ...refusal, paths, owner, laterAuthors: [...refusal.laterAuthors, author] }];
  }

  #differing(base: string, head: string, paths: readonly FilePath[]): FilePath[] {
    const changed = new Set(this.wiki.changedPaths(base, head));
    return paths.filter((path) => changed.has(path));
  }

  #amendFor(refusals: readonly Refusal[]): WikiRepository["amend"] {
    return refusals.length > 0 ? (tree) => this.#without(tree, refusals) : undefined;
  }

  #without(tree: Tree, refusals: readonly Refusal[]): Tree {
    const { prefix } = this.wiki;
    const acceptedFiles = refusals.flatMap(({ before, paths }) =>
      paths
        .filter((path) => path.startsWith(prefix))
        .map((path) => filePath(path.slice(prefix.length)))
        .map((path) => [path, this.#treeAt(before).get(path) ?? null] as const),
    );
    return overlayTree(tree, new Map(acceptedFiles));
  }

  async #review(part: "ofResult" | "ofHistory", push: Push, amend: WikiRepository["amend"]): Promise<Violation[]> {
    const { repository, prefix, combine } = this.wiki;
    const wiki = amend ? new WikiRepository(repository, prefix, combine, amend) : this.wiki;
    const review = new PushReview(wiki, push, this.options);
    const violations = await review[part]();
    const where = `in the push of ${shortId(push.after)} by ${describePusher(push.pusher)}`;
    const mayBeEditor = violations.length > 0 && review.mayBeUnrecognisedEditor;
    return violations.map((each) => ({
      ...each,
      cause: `${where}, ${each.cause}`,
      fix: mayBeEditor ? `${NAME_THE_EDITOR}. Otherwise, ${each.fix}` : each.fix,
    }));
  }
}
