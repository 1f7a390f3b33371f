// The rules that a page was under, from one time to the next.

import { entryOf, groupBy } from "../../base/collections.js";
import type { FilePath } from "../../base/paths.js";
import { END, overlapOf, type TimeWindow } from "../../base/time-window.js";
import type { RecordedEvent } from "../../format/audit-events.js";
import { shortId } from "../../format/revision.js";
import { roleOf } from "../../model/file-roles.js";
import { fileOf, type Tree } from "../../model/tree.js";
import type { LogStep, WikiLog } from "../../model/wiki-log.js";
import { filesGoverning } from "../../wiki/governing-files.js";
import { wasOnceAccepted } from "../../wiki/strays/once-accepted.js";
import { Snapshot } from "../snapshot.js";
import type { Caveats } from "./caveats.js";
import type { PageNames } from "./page-names.js";

/** `file` is where the page was in the repository, if it existed. */
export type PageState = { readonly window: TimeWindow; readonly snapshot: Snapshot; readonly file: FilePath | null };

type ServedBuild = { readonly revision: string; readonly window: TimeWindow };

/** `revisions` are the commits under which the page's readers were just these. */
type CommittedState = PageState & { readonly revisions: string[] };

/** The states by the branch's commits, and again for as long as each commit was served. No commit is read twice. */
export function* statesOf(
  log: WikiLog,
  names: PageNames,
  within: TimeWindow,
  served: readonly ServedBuild[],
  caveats: Caveats,
): Generator<PageState> {
  const unread = new Map(groupBy(served, ({ revision }) => revision));
  for (const state of committedStates(log, names, within, caveats)) {
    yield state;
    for (const revision of state.revisions) {
      for (const { window } of unread.get(revision) ?? []) yield { ...state, window };
      unread.delete(revision);
    }
  }
  yield* servedStates(log, names, [...unread.values()].flat(), caveats);
}

/**
 * By the branch's commits. One that does not build changes nothing, as the last good build goes on serving.
 * A commit is read only if it may change the page's readers.
 */
function* committedStates(
  log: WikiLog,
  { paths }: PageNames,
  within: TimeWindow,
  caveats: Caveats,
): Generator<CommittedState> {
  const { steps } = log;
  const stateAt = (index: number): CommittedState | undefined => {
    const step = entryOf(steps, index);
    const tree = log.treeAt(step);
    const snapshot = tree && Snapshot.of(tree);
    if (snapshot && mayHaveBuilt(snapshot))
      return {
        window: { from: step.time, until: END },
        snapshot,
        file: entryOf(paths, index),
        revisions: [step.revision],
      };
    caveats.add("broken-commit", shortId(step.revision));
    return undefined;
  };
  const first = steps.findLastIndex(({ time }) => time <= within.from);
  let state: CommittedState | undefined;
  let isBehind = true;
  for (let index = first; index >= 0 && !state; index--) {
    state = stateAt(index);
    isBehind = index !== first || !state;
  }
  for (const [index, step] of steps.entries()) {
    if (index <= first || step.time >= within.until) continue;
    if (state && !isBehind && state.file === paths[index] && !mayChangeReaders(step, state)) {
      state.revisions.push(step.revision);
      continue;
    }
    const next = stateAt(index);
    isBehind = !next;
    if (state && next) yield { ...state, window: { from: state.window.from, until: step.time } };
    state = next ?? state;
  }
  if (state) yield state;
}

function mayHaveBuilt({ ruleErrors, wiki }: Snapshot): boolean {
  return ruleErrors.every((error) => wasOnceAccepted(error, wiki.settings));
}

function mayChangeReaders({ added, removed, edited }: LogStep, { snapshot, file }: PageState): boolean {
  if (file === null) return false;
  const changed = [...added, ...removed, ...edited];
  // An attachment has the readers of whatever links to it.
  if (roleOf(file) !== "page") return true;
  // A tool's settings, or just a file beside it, may leave a page out.
  const { writtenFor } = snapshot.wiki;
  if (writtenFor && (added.length + removed.length > 0 || edited.some(writtenFor.generator.mayRead))) return true;
  const withAdded: Tree = new Map([
    ...added.map((path) => [path, fileOf(new Uint8Array())] as const),
    ...snapshot.stored,
  ]);
  const governing = filesGoverning(file, withAdded);
  return changed.some((path) => governing.has(path) || roleOf(path) === "shares");
}

/** By the trail's `live` events, which show a build that was served for longer than its commit was the latest. */
export function servedBuilds(builds: readonly RecordedEvent[], within: TimeWindow): ServedBuild[] {
  return builds.flatMap(({ revision, time }, index) => {
    const next = builds[index + 1];
    const window = overlapOf({ from: Date.parse(time), until: next ? Date.parse(next.time) : END }, within);
    return window && revision ? { revision, window } : [];
  });
}

function* servedStates(
  log: WikiLog,
  names: PageNames,
  served: readonly ServedBuild[],
  caveats: Caveats,
): Generator<PageState> {
  const { steps } = log;
  const stepOf = new Map(steps.map(({ revision }, index) => [revision, index]));
  for (const { revision, window } of served) {
    const step = stepOf.get(revision);
    // While it was the latest commit, `committedStates` has it.
    if (step !== undefined && (steps[step + 1]?.time ?? END) >= window.until) continue;
    const tree = log.treeAt({ revision, time: window.from });
    const snapshot = tree && Snapshot.of(tree);
    // A mix of the repositories' commits that was never their latest has no step to give the page's name.
    const files = [names.fileAt(revision, window.from), ...(step === undefined ? names.stored : [])];
    if (snapshot && mayHaveBuilt(snapshot))
      yield { window, snapshot, file: files.find((file) => file && tree?.has(file)) ?? null };
    else caveats.add("unknown-revision", shortId(revision));
  }
}
