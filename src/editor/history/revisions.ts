import { Report } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { roleOf } from "../../model/file-roles.js";
import { splitFrontMatter } from "../../model/front-matter.js";
import { LIMITS } from "../../model/limits.js";
import type { Page } from "../../model/page.js";
import { decodeText, readText } from "../../model/text.js";
import { type TreeFile, treeSource } from "../../model/tree.js";
import { pairAlike } from "../../policy/similarity.js";
import { readOldPage } from "../../wiki/old-page.js";
import type { EditContext } from "../edit-context.js";
import { RedactedPage } from "../redaction/redacted-page.js";
import { type Commit, type FileList, LOG_BATCH } from "../store/store.js";
import { governingFilesAt, type ReadableRevision, readableRevisionAt, redactRevision } from "./readable-revision.js";

/** How far back a page's history goes, under each name that it has had. */
const MAX_COMMITS = 1000;
const MAX_RENAME_CANDIDATES = 20;

/** A state of the page that differs from the one before in something that this person may read. */
export type HistoryEntry = {
  readonly id: string;
  /** Null if the person could not read the page at that commit, but only later. Its author and time are then withheld. */
  readonly commit: Commit | null;
  readonly revision: ReadableRevision;
  readonly shown: string;
};

/** A commit that changed the page, and the page's path in it. */
type Step = { readonly commit: Commit; readonly file: FilePath };

/** Consecutive commits in which today's rules show the person the same text. */
type Run = {
  /** The commit that wrote this text. */
  readonly first: Step;
  /** The newest commit that still had it, whether or not that commit changed the page. */
  readonly last: { readonly id: string; readonly file: FilePath };
  readonly shown: string | null;
};

/** Newest first. A commit that changed only what the person may not read leaves no trace. */
export async function* historyOf(context: EditContext, page: Page): AsyncGenerator<HistoryEntry> {
  const visibility = context.visibilityOf(page);
  const entryAt = async (id: string, file: FilePath, commit: Commit | null): Promise<HistoryEntry | null> => {
    const revision = await readableRevisionAt(context, id, file);
    return revision && { id, commit, revision, shown: redactRevision(revision, visibility).shown };
  };
  // Each entry is held back, since an older one with the same text takes its place.
  let pending: HistoryEntry | undefined;
  for await (const { first, last } of runsOf(context, page)) {
    const entry =
      (await entryAt(first.commit.id, first.file, first.commit)) ?? (await entryAt(last.id, last.file, null));
    if (!entry) continue;
    if (pending && pending.shown !== entry.shown) yield pending;
    pending = entry;
  }
  if (pending) yield pending;
}

async function* runsOf(context: EditContext, page: Page): AsyncGenerator<Run> {
  const { repository, wiki } = context;
  const visibility = context.visibilityOf(page);
  let run: Run | undefined;
  for await (const step of stepsOf(context, context.commit, page.file)) {
    const { commit, file } = step;
    const tree = repository.treeOf(await governingFilesAt(context, commit.id, file));
    await repository.fetch(tree, [file]);
    const bytes = tree.get(file)?.kind === "file" ? tryToRead(tree.get(file)) : undefined;
    const [old, text] = [readOldPage(file, bytes, wiki.settings), bytes && decodeText(bytes, file, new Report())];
    const shown = old && typeof text === "string" ? new RedactedPage(old, text, visibility).shown : null;
    if (run && run.shown !== shown) yield run;
    const last =
      run?.shown === shown ? run.last : { id: run ? (run.first.commit.parents[0] ?? commit.id) : context.commit, file };
    run = { first: step, last, shown };
  }
  if (run) yield run;
}

/** Undefined for a file that was not fetched because it is too large for a page. */
function tryToRead(file: TreeFile | undefined): Uint8Array | undefined {
  try {
    return file?.read();
  } catch {
    return undefined;
  }
}

/** Follows the page through its renames, and stops where it was created: an earlier page of its name was another page. */
async function* stepsOf(context: EditContext, tip: string, file: FilePath): AsyncGenerator<Step> {
  let oldest: Commit | undefined;
  for await (const commit of logOf(context, tip, file)) {
    if (!(await governingFilesAt(context, commit.id, file)).has(file)) break;
    yield { commit, file };
    oldest = commit;
  }
  const [created, parent] = [oldest?.id, oldest?.parents[0]];
  if (created === undefined || parent === undefined) return;
  const earlier = await context.repository.cached(`renamed ${created} ${file}`, () =>
    renamedFrom(context, created, parent, file),
  );
  if (earlier !== undefined) yield* stepsOf(context, parent, earlier);
}

async function* logOf({ repository, host }: EditContext, tip: string, file: FilePath): AsyncGenerator<Commit> {
  for (let batch = 0; batch * LOG_BATCH < MAX_COMMITS; batch++) {
    const commits = await repository.cached(`log ${tip} ${batch} ${file}`, () =>
      host.storeFor(file).log(tip, file, batch),
    );
    yield* commits;
    if (commits.length < LOG_BATCH) return;
  }
}

/** The old path of the page that a commit renamed to `file`, if it renamed one. */
async function renamedFrom(
  { repository }: EditContext,
  commit: string,
  parent: string,
  file: FilePath,
): Promise<FilePath | undefined> {
  const [before, after] = [await repository.list(parent), await repository.list(commit)];
  const removed = [...before.keys()].filter((path) => !after.has(path) && roleOf(path) === "page");
  const identical = removed.find((path) => before.get(path)?.id === after.get(file)?.id);
  if (identical || removed.length > MAX_RENAME_CANDIDATES) return identical;
  const textsIn = async (listing: FileList, paths: readonly FilePath[]): Promise<Map<FilePath, string>> => {
    await repository.fetch(listing, paths);
    const source = treeSource(repository.treeOf(listing));
    const bodyOf = (path: FilePath): string => {
      const text = readText(source, path, LIMITS.pageBytes, new Report()) ?? "";
      return splitFrontMatter(text, path, new Report())?.body ?? text;
    };
    return new Map(paths.map((path) => [path, bodyOf(path)]));
  };
  return pairAlike(await textsIn(before, removed), await textsIn(after, [file]))[0]?.[0];
}
