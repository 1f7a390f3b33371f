// A push is judged by its result. But restoring and putting back trust the history, so a commit on the way is judged too,
// if the next one takes out something that could be brought back on its word.

import { can } from "../acl/can.js";
import { admits } from "../acl/guard.js";
import { Report } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";
import { roleOf } from "../model/file-roles.js";
import { LIMITS } from "../model/limits.js";
import { readText } from "../model/text.js";
import { didBuildFor } from "../policy/past/former-readers.js";
import type { Actor } from "../policy/review/actor.js";
import { mentionsOf } from "../policy/review/mentions.js";
import { mayNameFile } from "../policy/review/put-back.js";
import { Snapshot } from "../policy/snapshot.js";
import { gitLine, tryGitLine } from "../system/git/run.js";
import type { WikiRepository } from "../system/git/wiki-repository.js";

/** `parent` is the commit that had `file` as it could be brought back, and `commit` is the one that changed it. */
export type TakenOut = { readonly commit: string; readonly parent: string; readonly file: FilePath };

type Step = { readonly commit: string; readonly parent: string; readonly isMerge: boolean };

/** One for each commit of a push that a later restore, or putting back, could rest on. */
export async function* takenOutWithin(
  wiki: WikiRepository,
  base: string,
  head: string,
  actor: Actor,
): AsyncGenerator<TakenOut> {
  const steps = stepsWithin(wiki, base, head);
  if (steps.length === 0) return;
  const [first, last] = [Snapshot.of(wiki.filesAt(base)), Snapshot.of(wiki.filesAt(head))];
  for (const step of steps) {
    const [before, after] = [Snapshot.of(wiki.filesAt(step.parent)), wiki.filesAt(step.commit)];
    for (const stored of changedBy(wiki, base, step, before)) {
      const file = before.wiki.paths.inWiki(stored);
      const canComeBack =
        (!after.has(stored) && isRestorable(before, file, actor)) || (await losesLink(before, file, first, last));
      if (!canComeBack || !(await didBuildFor(before, file))) continue;
      yield { ...step, file };
      break;
    }
  }
}

/** Each commit of a push with its parent, if that is in the push too. */
function stepsWithin({ repository }: WikiRepository, base: string, head: string): Step[] {
  const lines = gitLine(repository, ["rev-list", "--parents", `${base}..${head}`, "--"]).split("\n");
  const commits = lines.map((line) => line.split(" "));
  const pushed = new Set(commits.map(([commit]) => commit));
  return commits.flatMap(([commit = "", ...parents]) =>
    parents.filter((parent) => pushed.has(parent)).map((parent) => ({ commit, parent, isMerge: parents.length > 1 })),
  );
}

/** The files that a step changes or removes, by their paths in the repository. */
function changedBy(
  wiki: WikiRepository,
  base: string,
  { commit, parent, isMerge }: Step,
  before: Snapshot,
): FilePath[] {
  const after = wiki.filesAt(commit);
  // A merge seems to take out whatever the published branch has changed since the fork.
  const fork = isMerge ? tryGitLine(wiki.repository, ["merge-base", base, parent]) : undefined;
  const atFork = fork === undefined ? undefined : wiki.filesAt(fork);
  return [...before.stored].flatMap(([path, { id }]) =>
    after.get(path)?.id !== id && atFork?.get(path)?.id !== id ? path : [],
  );
}

/** A plain page that was put in another's folder by mistake is no more than its folder's writers could write themselves. */
function isRestorable(before: Snapshot, file: FilePath, { principals }: Actor): boolean {
  const page = before.pageAt(file);
  if (!page) return roleOf(file) === "comment";
  const mayDelete = can("delete", (right) => admits(before.wiki.rules.guard(page.name, right), principals));
  return mayDelete || page.acl !== undefined || page.owner !== undefined;
}

/** Whether a page seems to show an attachment from before the push, and does not at its end. */
async function losesLink(before: Snapshot, file: FilePath, first: Snapshot, last: Snapshot): Promise<boolean> {
  const text = before.pageAt(file) && readText(before.wiki.source, file, LIMITS.pageBytes, new Report());
  const named = text ? first.wiki.listing.attachment.filter(mayNameFile(text)) : [];
  if (named.length === 0) return false;
  const linked = await last.linked();
  return named.some((path) => !mentionsOf(linked, path).some(({ at }) => at.file === file));
}
