import { Report } from "../../base/diagnostic.js";
import { roleOf } from "../../model/file-roles.js";
import type { Page } from "../../model/page.js";
import { decodeText } from "../../model/text.js";
import { pairAlike } from "../../policy/similarity.js";
import { oldPage } from "../../wiki/old-page.js";
import type { EditContext } from "../edit-context.js";
import { RedactedPage } from "../redaction/redacted-page.js";
import { type Commit, type FileList, LOG_BATCH } from "../store/store.js";
import { filesBearingOn, type ReadableRevision, readableRevisionAt, redactRevision } from "./readable-revision.js";

/** How far back a page's history goes, under each name that it has had. */
const MAX_COMMITS = 1000;
const MAX_RENAME_CANDIDATES = 20;

/** A state of the page that differs from the one before in something that this person may read. */
export type HistoryEntry = {
  readonly id: string;
  /** Null if they could not read the page when this was written, but only later. */
  readonly commit: Commit | null;
  readonly past: ReadableRevision;
  readonly shown: string;
};

type Step = { readonly commit: Commit; readonly file: string };

/** Newest first. A commit that changed only what they may not read leaves no trace. */
export async function* revisionsOf(context: EditContext, page: Page): AsyncGenerator<HistoryEntry> {
  const visibility = context.visibilityOf(page);
  const revisionAt = async (id: string, file: string, commit: Commit | null): Promise<HistoryEntry | null> => {
    const past = await readableRevisionAt(context, id, file);
    return past && { id, commit, past, shown: redactRevision(past, visibility).shown };
  };
  let pending: HistoryEntry | undefined;
  for await (const { first, last } of runsOf(context, page)) {
    const revision =
      (await revisionAt(first.commit.id, first.file, first.commit)) ?? (await revisionAt(last.id, last.file, null));
    if (!revision) continue;
    if (pending && pending.shown !== revision.shown) yield pending;
    pending = revision;
  }
  if (pending) yield pending;
}

/** Commits in a row that look the same under today's rules: the oldest, and the last moment before the next change. */
async function* runsOf(
  context: EditContext,
  page: Page,
): AsyncGenerator<{ first: Step; last: { id: string; file: string } }> {
  const { repository, wiki } = context;
  const visibility = context.visibilityOf(page);
  let run: { first: Step; last: { id: string; file: string }; shown: string | null } | undefined;
  for await (const step of stepsOf(context, context.commit, page.file)) {
    const { commit, file } = step;
    const tree = repository.treeOf(await filesBearingOn(context, commit.id, file));
    await repository.fetch(tree, [file]);
    const bytes = tree.get(file)?.kind === "file" ? tryToRead(tree.get(file)?.read) : undefined;
    const [old, text] = [oldPage(file, bytes, wiki.settings), bytes && decodeText(bytes, file, new Report())];
    const shown = old && typeof text === "string" ? new RedactedPage(old, text, visibility).shown : null;
    if (run && run.shown !== shown) yield run;
    const last =
      run?.shown === shown ? run.last : { id: run ? (run.first.commit.parents[0] ?? commit.id) : context.commit, file };
    run = { first: step, last, shown };
  }
  if (run) yield run;
}

/** A file that is too large for a page is never fetched. */
function tryToRead(read: (() => Uint8Array) | undefined): Uint8Array | undefined {
  try {
    return read?.();
  } catch {
    return undefined;
  }
}

/** Follows the page through its renames, and stops where it was made: an earlier page of its name was another page. */
async function* stepsOf(context: EditContext, tip: string, file: string): AsyncGenerator<Step> {
  let oldest: Commit | undefined;
  for await (const commit of logOf(context, tip, file)) {
    if (!(await filesBearingOn(context, commit.id, file)).has(file)) break;
    yield { commit, file };
    oldest = commit;
  }
  const [made, parent] = [oldest?.id, oldest?.parents[0]];
  if (made === undefined || parent === undefined) return;
  const earlier = await context.repository.cached(`origin ${made} ${file}`, () =>
    originOf(context, made, parent, file),
  );
  if (earlier !== undefined) yield* stepsOf(context, parent, earlier);
}

async function* logOf({ repository, host }: EditContext, tip: string, file: string): AsyncGenerator<Commit> {
  for (let batch = 0; batch * LOG_BATCH < MAX_COMMITS; batch++) {
    const commits = await repository.cached(`log ${tip} ${batch} ${file}`, () =>
      host.storeFor(file).log(tip, file, batch),
    );
    yield* commits;
    if (commits.length < LOG_BATCH) return;
  }
}

/** The page that a commit moved to `file`, if it moved one. */
async function originOf(
  { repository }: EditContext,
  commit: string,
  parent: string,
  file: string,
): Promise<string | undefined> {
  const [before, after] = [await repository.list(parent), await repository.list(commit)];
  const went = [...before.keys()].filter((path) => !after.has(path) && roleOf(path) === "page");
  const same = went.find((path) => before.get(path)?.id === after.get(file)?.id);
  if (same || went.length > MAX_RENAME_CANDIDATES) return same;
  const textsIn = async (listing: FileList, paths: readonly string[]): Promise<Map<string, string>> => {
    await repository.fetch(listing, paths);
    const tree = repository.treeOf(listing);
    const bodyOf = (path: string): string =>
      new TextDecoder().decode(tryToRead(tree.get(path)?.read)).replace(/^---\r?\n.*?\n---\r?\n/s, "");
    return new Map(paths.map((path) => [path, bodyOf(path)]));
  };
  return pairAlike(await textsIn(before, went), await textsIn(after, [file]))[0]?.[0];
}
