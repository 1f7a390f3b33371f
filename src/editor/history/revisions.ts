import type { Page } from "../../model/page.js";
import type { EditContext } from "../edit-context.js";
import type { Commit } from "../store/store.js";
import { wasPublished } from "./built.js";
import { momentOf, type ReadableRevision, readableRevisionAt, redactRevision } from "./readable-revision.js";
import { type Version, versionsOf } from "./versions.js";

/** A state of the page that this person may read. */
type Revision = {
  readonly id: string;
  /** Null if the person could not read the page at that commit, but only later. Its author and time are then withheld. */
  readonly commit: Commit | null;
  readonly revision: ReadableRevision;
  readonly version: Version;
  readonly shown: string;
};

/** A revision that differs from the one before in something that this person may read. `before` is what that showed. */
export type HistoryEntry = Revision & { readonly before: string };

/** An entry, and the ids of its neighbours. */
export type FoundEntry = { readonly entry: HistoryEntry; readonly newer?: string; readonly older?: string };

/** Consecutive versions in which today's rules show the person the same text. `first` wrote it. */
type Run = { readonly first: Version; readonly last: Version };

/** Newest first. A commit that changed only what the person may not read leaves no trace. */
export function historyOf(context: EditContext, page: Page): AsyncGenerator<HistoryEntry> {
  return entriesOf(context, page, runsOf(context, page));
}

/**
 * Finds only what `historyOf` lists, so that trying a commit's id reveals nothing. Judging a revision is costly, so those
 * that are newer are passed over, but for the nearest.
 */
export async function findEntry(context: EditContext, page: Page, id: string): Promise<FoundEntry | undefined> {
  if (id !== context.commit && !(await context.host.storeFor(page.file).hasCommit(id))) return undefined;
  const passed: Run[] = [];
  async function* runsFromId(): AsyncGenerator<Run> {
    let isReached = false;
    for await (const run of runsOf(context, page)) {
      isReached ||= id === run.first.step.commit.id || id === run.last.step.until;
      if (isReached) yield run;
      else passed.push(run);
    }
  }
  const entries = entriesOf(context, page, runsFromId());
  const entry: HistoryEntry | undefined = (await entries.next()).value;
  if (entry?.id !== id) return undefined;
  const older: HistoryEntry | undefined = (await entries.next()).value;
  for (const run of passed.reverse()) {
    const newer = await revisionOf(context, page, run);
    if (newer && newer.shown !== entry.shown) return { entry, newer: newer.id, older: older?.id };
  }
  return { entry, older: older?.id };
}

async function* entriesOf(context: EditContext, page: Page, runs: AsyncIterable<Run>): AsyncGenerator<HistoryEntry> {
  // Each is held back, since an older one with the same text takes its place.
  let pending: Revision | undefined;
  for await (const run of runs) {
    const revision = await revisionOf(context, page, run);
    if (!revision) continue;
    if (pending && pending.shown !== revision.shown) yield { ...pending, before: revision.shown };
    pending = revision;
  }
  if (pending) yield { ...pending, before: "" };
}

/** Judged when it was written and, failing that, at its last moment. So one that was replaced before its `publish_at` is a draft's. */
async function revisionOf(context: EditContext, page: Page, { first, last }: Run): Promise<Revision | null> {
  const at = async (id: string, version: Version, commit: Commit | null): Promise<Revision | null> => {
    const time = commit ? momentOf(context, commit) : version.step.lastMoment;
    const revision = await readableRevisionAt(context, id, version.step.file, time);
    if (!revision || revision.text !== version.text) return null;
    const { shown } = redactRevision(revision, context.visibilityOf(page), version.withheld);
    return (await wasPublished(context, page, id, shown)) ? { id, commit, revision, version, shown } : null;
  };
  return (await at(first.step.commit.id, first, first.step.commit)) ?? at(last.step.until, last, null);
}

async function* runsOf(context: EditContext, page: Page): AsyncGenerator<Run> {
  let run: Run | undefined;
  for await (const version of versionsOf(context, page, context.visibilityOf(page))) {
    if (run && run.first.shown !== version.shown) yield run;
    run = { first: version, last: run?.first.shown === version.shown ? run.last : version };
  }
  if (run) yield run;
}
