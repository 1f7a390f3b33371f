// Only the result of a push is judged. A page that one of its commits writes and another deletes is in no result, and yet
// could be restored with its rules and comments, on the word of the history.

import { can } from "../acl/can.js";
import { admits } from "../acl/guard.js";
import { quote } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";
import type { Committer } from "../format/commit-trailer.js";
import { overlayTree } from "../model/overlay.js";
import type { TreeFile } from "../model/tree.js";
import { actorOf } from "../policy/review/actor.js";
import { reviewChange } from "../policy/review/review-change.js";
import type { Violation } from "../policy/review/violation.js";
import { Snapshot } from "../policy/snapshot.js";
import { isAncestor } from "../system/git/revision.js";
import { gitLine } from "../system/git/run.js";
import type { WikiRepository } from "../system/git/wiki-repository.js";
import { GitPast } from "./git-past.js";
import { commitViolation } from "./violations.js";

/** Refuses a push that leaves a deleted page which its pusher could restore, and could not have pushed. */
export async function checkUnreviewedPages(
  wiki: WikiRepository,
  base: string,
  head: string,
  person: Committer,
  mount?: string,
): Promise<Violation[]> {
  const tree = wiki.filesAt(base);
  const principals = actorOf(Snapshot.of(tree).wiki.rules.directory, person)?.principals ?? new Set();
  const past = new GitPast(wiki, base, [], mount);
  for (const [commit, parent] of removingSteps(wiki, base, head)) {
    const [before, after] = [wiki.filesAt(parent), wiki.filesAt(commit)];
    const removed = new Map<FilePath, TreeFile>([...before].filter(([path]) => !after.has(path)));
    const changed = [...removed.keys()].filter((path) => before.get(path)?.id !== tree.get(path)?.id);
    const writers = await Promise.all(changed.map(async (path) => (await past.changesTo(path, parent).next()).value));
    // A merge seems to remove what the published branch has deleted since.
    if (writers.every((last) => !last || isAncestor(wiki.repository, last.commit, base))) continue;
    const kept = Snapshot.of(overlayTree(tree, removed));
    const { pages, rules } = kept.wiki;
    const page = pages.find(
      ({ name, file, storedAs = file }) =>
        removed.has(storedAs) && can("delete", (right) => admits(rules.guard(name, right), principals)),
    );
    const violations = page ? await reviewChange(tree, kept.stored, person, { past }) : [];
    const refused = violations.find(({ right, code }) => right !== null || code === "forged-comment");
    if (!page || !refused) continue;
    const cause = `this deletes ${quote(page.name)}, which could then be restored as an earlier commit of the push left it, where ${refused.cause}`;
    return [commitViolation(commit, "unreviewed-page", cause, "squash the push's commits into one, and push again")];
  }
  return [];
}

/** Each commit of a push that removes a file, with its parent, if that is in the push too. */
function removingSteps({ repository }: WikiRepository, base: string, head: string): (readonly [string, string])[] {
  const range = [`${base}..${head}`, "--"];
  const pushed = new Set(gitLine(repository, ["rev-list", ...range]).split("\n"));
  const options = [
    "-m",
    "-s",
    "--no-renames",
    "--no-relative",
    "--no-show-signature",
    "--diff-filter=D",
    "--format=%H %P",
  ];
  return [...new Set(gitLine(repository, ["log", ...options, ...range]).split("\n"))].flatMap((line) => {
    const [commit = "", ...parents] = line.split(" ");
    return parents.filter((parent) => pushed.has(parent)).map((parent) => [commit, parent] as const);
  });
}
