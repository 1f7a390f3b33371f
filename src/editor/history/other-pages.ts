// A commit may move text out of a page and into another, which fewer people read.

import { groupBy } from "../../base/collections.js";
import type { FilePath } from "../../base/paths.js";
import type { Page } from "../../model/page.js";
import type { EditContext } from "../edit-context.js";
import type { Visibility } from "../redaction/visibility.js";
import { type Commit, type FileList, partOf } from "../store/store.js";
import type { Line } from "./fates.js";
import { PageText } from "./page-text.js";
import { momentOf, readableRevisionAt } from "./readable-revision.js";
import { pageOnceAt, type Step } from "./steps.js";

/** A commit that changed more pages with something to hide is not searched. */
const MAX_PAGES = 50;
/** Tracing a page costs several calls to the store, so those of a larger commit are known by their names alone. */
const MAX_TRACED = 5;

/** The lines that a commit added to other pages, and that the person may not read there. `earlier` is the step before. */
export async function linesHiddenElsewhere(
  context: EditContext,
  visibility: Visibility,
  { commit, file }: Pick<Step, "commit" | "file">,
  earlier: Pick<Step, "file">,
): Promise<Line[]> {
  if (commit.changesOnlyIt) return [];
  const lines: Line[][] = [];
  for (const parent of commit.parents) {
    const listed = commit.parents.length > 1 ? null : await context.repository.changedPaths(file, commit);
    const changed = listed ?? (await pathsDiffering(context, parent, commit.id));
    const others = changed.filter((path) => context.isPageFile(path) && path !== file && path !== earlier.file);
    lines.push(await hiddenLinesAdded(context, visibility, others, parent, commit));
  }
  return lines.flat();
}

async function hiddenLinesAdded(
  context: EditContext,
  visibility: Visibility,
  others: readonly FilePath[],
  parent: string,
  commit: Commit,
): Promise<Line[]> {
  const { repository, wiki } = context;
  const today = await pagesToday(context, others, commit);
  // A page that cannot be traced may have moved somewhere hidden.
  const isClosed = (path: FilePath): boolean => {
    const page = today.get(path);
    if (!page || !context.readable(page.name)) return true;
    return !visibility.ruleContexts.every(({ rules, passes }) => passes(rules.guard(page.name, "read")));
  };
  const hasSections = (path: FilePath): boolean => {
    const page = today.get(path);
    return page !== undefined && wiki.passages.get(page)?.sections.length !== 0;
  };
  const hiding = others.filter((path) => isClosed(path) || hasSections(path));
  if (hiding.length === 0 || hiding.length > MAX_PAGES) return [];

  const [before, after] = await repository.cached(
    `others ${parent} ${commit.id} ${others.join("\0")}`,
    async (): Promise<[FileList, FileList]> => [
      partOf(await repository.list(parent), new Set(others)),
      partOf(await repository.list(commit.id), new Set(others)),
    ],
  );
  const linesIn = async (files: FileList, paths: readonly FilePath[]): Promise<Line[]> => {
    await repository.fetch(files, paths);
    return paths.flatMap((path) => {
      const blob = files.get(path);
      const lines = PageText.read(path, blob && repository.bytesOf(blob), visibility)?.lines ?? [];
      return isClosed(path) ? lines.map((line) => ({ ...line, isHidden: true })) : lines;
    });
  };
  // The pages are taken together with those that the commit removed, so that renaming one adds no line.
  const sources = others.filter((path) => hiding.includes(path) || !after.has(path));
  const existing = groupBy(await linesIn(before, sources), ({ key }) => key);
  return (await linesIn(after, hiding)).filter(({ key, isHidden }) => !existing.get(key)?.pop() && isHidden);
}

/** What has become of a commit's pages. One that was hidden then is not traced, since an open page may have taken its name. */
async function pagesToday(
  context: EditContext,
  paths: readonly FilePath[],
  commit: Commit,
): Promise<Map<FilePath, Page | undefined>> {
  if (paths.length > MAX_TRACED) return new Map(paths.map((path) => [path, context.pageStoredAt(path)]));
  const pages = new Map<FilePath, Page | undefined>();
  for (const path of paths) {
    if (await readableRevisionAt(context, commit.id, path, momentOf(context, commit)))
      pages.set(path, await pageOnceAt(context, path));
  }
  return pages;
}

/** For a merge, and for a commit whose paths the store will not list. */
function pathsDiffering({ repository }: EditContext, parent: string, commit: string): Promise<FilePath[]> {
  return repository.cached(`differing ${parent} ${commit}`, async () => {
    const [before, after] = [await repository.list(parent), await repository.list(commit)];
    const paths = new Set([...before.keys(), ...after.keys()]);
    return [...paths].filter((path) => before.get(path)?.id !== after.get(path)?.id);
  });
}
