import { baseName, type FilePath, withoutPageExtension } from "../../base/paths.js";
import { attachmentLink } from "../../changes/pages/attached.js";
import { roleOf } from "../../model/file-roles.js";
import type { Page } from "../../model/page.js";
import { commentedPage } from "../../wiki/comments.js";
import type { EditContext } from "../edit-context.js";
import type { Commit } from "../store/store.js";
import { governingFilesAt, readableRevisionAt, redactRevision } from "./readable-revision.js";
import type { HistoryEntry } from "./revisions.js";

/** The message of a commit that changed more pages is withheld unchecked. */
const MAX_PAGES = 10;

/** The first line of a commit's message. Null if it could describe a change that the person may not see. */
export async function messageOf(
  context: EditContext,
  page: Page,
  { commit, revision, shown }: HistoryEntry,
): Promise<string | null> {
  if (!commit) return null;
  const subject = commit.message.trim().replace(/\n.*/s, "");
  if (context.isSiteAdmin) return subject;
  const { repository, host } = context;
  const changed = await repository.cached(`changed ${commit.id}`, () => host.storeFor(page.file).changedPaths(commit));
  const pages = changed?.filter((path) => roleOf(path) === "page") ?? [];
  if (!changed || pages.length > MAX_PAGES) return null;

  const names = new Set(pages.map((path): string => withoutPageExtension(path)));
  // An attachment counts only if the shown text names it, and the person could and can read its folder.
  const isShownFile = (path: FilePath): boolean =>
    [baseName(path), baseName(attachmentLink(path))].some((name) => shown.includes(name)) &&
    revision.ruleContext.passes(revision.ruleContext.rules.filePlace(path)) &&
    context.passes(context.wiki.rules.filePlace(path));
  const isVisible = (path: FilePath): boolean =>
    roleOf(path) === "page" ||
    (roleOf(path) === "comment" ? names.has(commentedPage(path)) : roleOf(path) === "attachment" && isShownFile(path));
  if (!changed.every(isVisible)) return null;

  // Another page that has since gone may have moved somewhere hidden, so it counts as hidden.
  const today = new Map<FilePath, Page>();
  for (const file of pages) {
    const isAnother = file !== revision.page.file && (await governingFilesAt(context, commit.id, file)).has(file);
    const now = isAnother ? context.snapshot.pageAt(file) : page;
    if (!now || !context.readable(now.name)) return null;
    today.set(file, now);
  }
  const [before, after] = [
    await hiddenFingerprintAt(context, commit.parents[0], today),
    await hiddenFingerprintAt(context, commit.id, today),
  ];
  return before !== null && before === after ? subject : null;
}

/** A fingerprint of the text that was hidden from the person in some pages. Null if they could not read one at all. */
async function hiddenFingerprintAt(
  context: EditContext,
  commit: Commit["id"] | undefined,
  today: ReadonlyMap<FilePath, Page>,
): Promise<string | null> {
  const fingerprints: string[] = [];
  for (const [file, now] of today) {
    if (commit === undefined || !(await governingFilesAt(context, commit, file)).has(file)) continue;
    const revision = await readableRevisionAt(context, commit, file);
    if (!revision) return null;
    fingerprints.push(redactRevision(revision, context.visibilityOf(now)).hiddenFingerprint);
  }
  return fingerprints.filter(Boolean).sort().join();
}
