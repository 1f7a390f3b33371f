// The commits that changed a page, through its renames and along both sides of each merge.

import { Report } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { splitFrontMatter } from "../../model/front-matter.js";
import { LIMITS } from "../../model/limits.js";
import type { Page } from "../../model/page.js";
import { readText } from "../../model/text.js";
import { treeSource } from "../../model/tree.js";
import { pairAlike } from "../../policy/similarity.js";
import type { EditContext } from "../edit-context.js";
import { type FileList, LOG_BATCH, type LogEntry } from "../store/store.js";
import { fileLeftBy, type LogPosition, logBatchAt } from "./log.js";
import { momentOf, readableRevisionAt } from "./readable-revision.js";

/** How far back a page's history goes. */
const MAX_COMMITS = 1000;
const MAX_RENAME_CANDIDATES = 20;
const MAX_RENAMES = 5;

/** A commit that changed the page. `file` is the page's path in the repository then. */
export type Step = LogPosition & {
  readonly commit: LogEntry;
  /** Undefined for a file that is too large for a page. */
  readonly bytes: Uint8Array | undefined;
  /** The newest commit that still had this file, whether or not that commit changed the page. */
  readonly until: string;
  /** The last moment before the next change, by that commit's own date. For the newest step, now. */
  readonly lastMoment: number;
};

type StepEnd = Pick<Step, "until" | "lastMoment">;

/** Each step with those that it changed, after every step that changed it. It ends where the page was created. */
export async function* stepsOf(context: EditContext, file: FilePath): AsyncGenerator<[step: Step, earlier: Step[]]> {
  const newest = await stepAt(
    context,
    { tip: context.commit, file, index: 0 },
    { until: context.commit, lastMoment: context.actor.time },
  );
  const waiting = new Set(newest && [newest]);
  const known = new Map<string, Step>();
  for (let count = 0; count < MAX_COMMITS; count++) {
    const step = await nextOf(context, [...waiting]);
    if (!step) return;
    waiting.delete(step);
    const earlier = (await stepsBefore(context, step)).map((found) => {
      const key = `${found.commit.id} ${found.file}`;
      if (!known.has(key)) waiting.add(found);
      const first = known.get(key) ?? found;
      known.set(key, first);
      return first;
    });
    yield [step, earlier];
  }
}

/** The newest step that no other leads to. Times alone cannot tell, since commits may share one or have a wrong one. */
async function nextOf(context: EditContext, waiting: readonly Step[]): Promise<Step | undefined> {
  if (waiting.length < 2) return waiting[0];
  const ancestors = new Set<string>();
  for (const { tip, file, index } of waiting) {
    const here = await logBatchAt(context, { tip, file, index });
    const next = here.length === LOG_BATCH ? await logBatchAt(context, { tip, file, index: index + LOG_BATCH }) : [];
    for (const { id } of [...here.slice((index % LOG_BATCH) + 1), ...next]) ancestors.add(id);
  }
  const newestFirst = waiting.toSorted((a, b) => b.commit.time - a.commit.time);
  return newestFirst.find(({ commit }) => !ancestors.has(commit.id)) ?? newestFirst[0];
}

/** One for each parent that has the page. An earlier page of its name, since deleted, was another page, unless it came back as it was. */
async function stepsBefore(context: EditContext, { commit, tip, file, index }: Step): Promise<Step[]> {
  const steps: Step[] = [];
  for (const parent of commit.parents) {
    // Past a merge the log mixes both sides, so each gets a log of its own.
    const next = commit.parents.length > 1 ? { tip: parent, file, index: 0 } : { tip, file, index: index + 1 };
    const end = { until: parent, lastMoment: momentOf(context, commit) - 1 };
    const step =
      (await stepAt(context, next, end)) ??
      (await stepBeforeRename(context, commit.id, end, file)) ??
      (await stepBeforeDeletion(context, commit, next));
    if (step) steps.push(step);
  }
  return steps;
}

async function stepBeforeRename(
  context: EditContext,
  commit: string,
  end: StepEnd,
  file: FilePath,
): Promise<Step | undefined> {
  const parent = end.until;
  const earlier = await otherPathOf(context, file, commit, parent);
  return earlier === undefined ? undefined : stepAt(context, { tip: parent, file: earlier, index: 0 }, end);
}

/** The last step of the deleted page that a commit brought back. `from` is the place after that commit in the log. */
async function stepBeforeDeletion(
  context: EditContext,
  restore: LogEntry,
  from: LogPosition,
): Promise<Step | undefined> {
  const { file } = from;
  const restored = await fileLeftBy(context, restore, file);
  for (let { index } = from; index < from.index + LOG_BATCH; index++) {
    const deletion = (await logBatchAt(context, { ...from, index }))[index % LOG_BATCH];
    const until = deletion?.parents[0];
    if (!deletion || until === undefined) break;
    if (await fileLeftBy(context, deletion, file)) continue;
    const lastMoment = momentOf(context, deletion) - 1;
    const step = await stepAt(context, { tip: until, file, index: 0 }, { until, lastMoment });
    if (!step || (await fileLeftBy(context, step.commit, file))?.id !== restored?.id) continue;
    // Otherwise a new page would show that it has the very text of a hidden one, or get the past of one that moved.
    const isKnown = (await readableRevisionAt(context, until, file, lastMoment)) !== null;
    return isKnown && !(await otherPathOf(context, file, until, deletion.id)) ? step : undefined;
  }
  return undefined;
}

/** Undefined past the end of the log, and at a commit that deleted the file. */
async function stepAt(context: EditContext, position: LogPosition, end: StepEnd): Promise<Step | undefined> {
  const { file, index } = position;
  const batch = await logBatchAt(context, position);
  const commit = batch[index % LOG_BATCH];
  if (!commit) return undefined;
  const blob = await fileLeftBy(context, commit, file);
  if (!blob) return undefined;
  await context.repository.fetchVersions(file, [blob, ...batch.flatMap((entry) => entry.blob ?? [])]);
  return { ...position, commit, bytes: context.repository.bytesOf(blob), ...end };
}

/** Today's page that was once at `file`. Undefined if it has been deleted, or renamed beyond tracing. */
export async function pageOnceAt(context: EditContext, file: FilePath): Promise<Page | undefined> {
  let path: FilePath | undefined = file;
  for (let renames = 0; path !== undefined && renames <= MAX_RENAMES; renames++) {
    const page = context.pageStoredAt(path);
    if (page) return page;
    const [removal]: LogEntry[] = await logBatchAt(context, { tip: context.commit, file: path, index: 0 });
    const parent = removal?.parents[0];
    path = removal && parent ? await otherPathOf(context, path, parent, removal.id) : undefined;
  }
  return undefined;
}

/** The path at the commit `there` of the page that is `file` at the commit `here`, if it was renamed between them. */
export function otherPathOf(
  context: EditContext,
  file: FilePath,
  here: string,
  there: string,
): Promise<FilePath | undefined> {
  const { repository } = context;
  return repository.cached(`renamed ${here} ${there} ${file}`, async () =>
    counterpartOf(context, file, await repository.list(here), await repository.list(there)),
  );
}

/** In either direction, since history is also followed forwards. */
function isRecordedMove({ wiki: { moveLog, paths } }: EditContext, one: FilePath, other: FilePath): boolean {
  const [first, second] = [paths.inWiki(one), paths.inWiki(other)];
  return moveLog.tookFile(first, second) || moveLog.tookFile(second, first);
}

async function counterpartOf(
  context: EditContext,
  file: FilePath,
  own: FileList,
  other: FileList,
): Promise<FilePath | undefined> {
  const { repository } = context;
  const candidates = [...other.keys()].filter((path) => !own.has(path) && context.isPageFile(path));
  const known =
    candidates.find((path) => isRecordedMove(context, path, file)) ??
    candidates.find((path) => other.get(path)?.id === own.get(file)?.id);
  if (known || candidates.length > MAX_RENAME_CANDIDATES) return known;
  const textsIn = async (listing: FileList, paths: readonly FilePath[]): Promise<Map<FilePath, string>> => {
    await repository.fetch(listing, paths);
    const source = treeSource(repository.treeOf(listing));
    const bodyOf = (path: FilePath): string => {
      const text = readText(source, path, LIMITS.pageBytes, new Report()) ?? "";
      return splitFrontMatter(text, path, new Report())?.body ?? text;
    };
    return new Map(paths.map((path) => [path, bodyOf(path)]));
  };
  return pairAlike(await textsIn(other, candidates), await textsIn(own, [file]))[0]?.[0];
}
