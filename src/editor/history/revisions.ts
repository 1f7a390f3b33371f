import { Report } from "../../base/diagnostic.js";
import { roleOf } from "../../model/file-roles.js";
import type { Page } from "../../model/page.js";
import { decodeText } from "../../model/text.js";
import { pairAlike } from "../../policy/similarity.js";
import { oldPage } from "../../wiki/old-page.js";
import type { Sitting } from "../edit-context.js";
import { Veil } from "../redaction/redacted-page.js";
import { type Commit, type Listing, LOG_BATCH } from "../store/store.js";
import { type Era, eraOf, filesBearingOn, veilIn } from "./readable-revision.js";

/** How far back a page's history goes, under each name that it has had. */
const MOST_COMMITS = 1000;
const MOST_RENAME_CANDIDATES = 20;

/** A state of the page that differs from the one before in something that this person may read. */
export type Revision = {
  readonly id: string;
  /** Null if they could not read the page when this was written, but only later. */
  readonly commit: Commit | null;
  readonly era: Era;
  readonly shown: string;
};

type Step = { readonly commit: Commit; readonly file: string };

/** Newest first. A commit that changed only what they may not read leaves no trace. */
export async function* revisionsOf(sitting: Sitting, page: Page): AsyncGenerator<Revision> {
  const sight = sitting.sightOf(page);
  const revisionAt = async (id: string, file: string, commit: Commit | null): Promise<Revision | null> => {
    const era = await eraOf(sitting, id, file);
    return era && { id, commit, era, shown: veilIn(era, sight).shown };
  };
  let pending: Revision | undefined;
  for await (const { first, last } of runsOf(sitting, page)) {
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
  sitting: Sitting,
  page: Page,
): AsyncGenerator<{ first: Step; last: { id: string; file: string } }> {
  const { library, wiki } = sitting;
  const sight = sitting.sightOf(page);
  let run: { first: Step; last: { id: string; file: string }; shown: string | null } | undefined;
  for await (const step of stepsOf(sitting, sitting.commit, page.file)) {
    const { commit, file } = step;
    const tree = library.treeOf(await filesBearingOn(sitting, commit.id, file));
    await library.fetch(tree, [file]);
    const bytes = tree.get(file)?.kind === "file" ? tryToRead(tree.get(file)?.read) : undefined;
    const [old, text] = [oldPage(file, bytes, wiki.settings), bytes && decodeText(bytes, file, new Report())];
    const shown = old && typeof text === "string" ? new Veil(old, text, sight).shown : null;
    if (run && run.shown !== shown) yield run;
    const last =
      run?.shown === shown ? run.last : { id: run ? (run.first.commit.parents[0] ?? commit.id) : sitting.commit, file };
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
async function* stepsOf(sitting: Sitting, tip: string, file: string): AsyncGenerator<Step> {
  let oldest: Commit | undefined;
  for await (const commit of logOf(sitting, tip, file)) {
    if (!(await filesBearingOn(sitting, commit.id, file)).has(file)) break;
    yield { commit, file };
    oldest = commit;
  }
  const [made, parent] = [oldest?.id, oldest?.parents[0]];
  if (made === undefined || parent === undefined) return;
  const earlier = await sitting.library.remember(`origin ${made} ${file}`, () => originOf(sitting, made, parent, file));
  if (earlier !== undefined) yield* stepsOf(sitting, parent, earlier);
}

async function* logOf({ library, workplace }: Sitting, tip: string, file: string): AsyncGenerator<Commit> {
  for (let batch = 0; batch * LOG_BATCH < MOST_COMMITS; batch++) {
    const commits = await library.remember(`log ${tip} ${batch} ${file}`, () =>
      workplace.storeFor(file).log(tip, file, batch),
    );
    yield* commits;
    if (commits.length < LOG_BATCH) return;
  }
}

/** The page that a commit moved to `file`, if it moved one. */
async function originOf(
  { library }: Sitting,
  commit: string,
  parent: string,
  file: string,
): Promise<string | undefined> {
  const [before, after] = [await library.list(parent), await library.list(commit)];
  const went = [...before.keys()].filter((path) => !after.has(path) && roleOf(path) === "page");
  const same = went.find((path) => before.get(path)?.id === after.get(file)?.id);
  if (same || went.length > MOST_RENAME_CANDIDATES) return same;
  const textsIn = async (listing: Listing, paths: readonly string[]): Promise<Map<string, string>> => {
    await library.fetch(listing, paths);
    const tree = library.treeOf(listing);
    const bodyOf = (path: string): string =>
      new TextDecoder().decode(tryToRead(tree.get(path)?.read)).replace(/^---\r?\n.*?\n---\r?\n/s, "");
    return new Map(paths.map((path) => [path, bodyOf(path)]));
  };
  return pairAlike(await textsIn(before, went), await textsIn(after, [file]))[0]?.[0];
}
