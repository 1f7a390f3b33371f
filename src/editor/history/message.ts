import { baseName, withoutPageExtension } from "../../base/paths.js";
import { attachmentLink } from "../../changes/pages/attached.js";
import { roleOf } from "../../model/file-roles.js";
import type { Page } from "../../model/page.js";
import { commentedPage } from "../../wiki/comments.js";
import type { EditContext } from "../edit-context.js";
import type { RedactedPage } from "../redaction/redacted-page.js";
import type { Commit } from "../store/store.js";
import { filesBearingOn, readableRevisionAt, redactRevision } from "./readable-revision.js";
import type { HistoryEntry } from "./revisions.js";

const MAX_PAGES = 10;
const NOTHING_HIDDEN = JSON.stringify([[], []]);

/** The first line of a commit's message, if this person may read all that the commit touched. */
export async function messageOf(
  context: EditContext,
  page: Page,
  { commit, past, shown }: HistoryEntry,
): Promise<string | null> {
  if (!commit) return null;
  const subject = commit.message.trim().split("\n")[0] ?? "";
  if (context.isSiteAdmin) return subject;
  const { repository, host } = context;
  const touched = await repository.cached(`touched ${commit.id}`, () => host.storeFor(page.file).changedPaths(commit));
  const pages = touched?.filter((path) => roleOf(path) === "page") ?? [];
  if (!touched || pages.length > MAX_PAGES) return null;

  const names = new Set(pages.map((path) => withoutPageExtension(path)));
  const isShownFile = (path: string): boolean =>
    [baseName(path), baseName(attachmentLink(path))].some((name) => shown.includes(name)) &&
    past.ruleContext.passes(past.ruleContext.rules.filePlace(path)) &&
    context.passes(context.wiki.rules.filePlace(path));
  const isOpen = (path: string): boolean =>
    roleOf(path) === "page" ||
    (roleOf(path) === "comment" ? names.has(commentedPage(path)) : roleOf(path) === "attachment" && isShownFile(path));
  if (!touched.every(isOpen)) return null;

  // Another page that has since gone may have moved somewhere hidden, so it counts as hidden.
  const today = new Map<string, Page>();
  for (const file of pages) {
    const isAnother = file !== past.page.file && (await filesBearingOn(context, commit.id, file)).has(file);
    const now = isAnother ? context.snapshot.pageAt(file) : page;
    if (!now || !context.readable(now.name)) return null;
    today.set(file, now);
  }
  const [before, after] = [
    await hiddenAt(context, commit.parents[0], today),
    await hiddenAt(context, commit.id, today),
  ];
  return before !== null && before === after ? subject : null;
}

/** What is hidden from them in some pages at a commit, to compare. Null if one of the pages was. */
async function hiddenAt(
  context: EditContext,
  commit: Commit["id"] | undefined,
  today: ReadonlyMap<string, Page>,
): Promise<string | null> {
  const veils: RedactedPage[] = [];
  for (const [file, now] of today) {
    if (commit === undefined || !(await filesBearingOn(context, commit, file)).has(file)) continue;
    const past = await readableRevisionAt(context, commit, file);
    if (!past) return null;
    veils.push(redactRevision(past, context.visibilityOf(now)));
  }
  return veils
    .map(({ hidden }) => hidden)
    .filter((hidden) => hidden !== NOTHING_HIDDEN)
    .sort()
    .join();
}
