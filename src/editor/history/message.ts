import { baseName, type FilePath, withoutPageExtension } from "../../base/paths.js";
import { attachmentLink } from "../../changes/pages/attached.js";
import { roleIn, roleOf } from "../../model/file-roles.js";
import type { Page } from "../../model/page.js";
import { isOutside } from "../../model/path-map.js";
import { commentedPage } from "../../wiki/comments.js";
import type { EditContext } from "../edit-context.js";
import type { Commit } from "../store/store.js";
import { wasPublished } from "./built.js";
import { governingFilesAt, momentOf, readableRevisionAt, redactRevision } from "./readable-revision.js";
import type { HistoryEntry } from "./revisions.js";
import { versionsOf } from "./versions.js";

/** The message of a commit that changed more pages is withheld unchecked. */
const MAX_PAGES = 10;

/** The first line of a commit's message. Null if it could describe a change that the person may not see. */
export async function messageOf(context: EditContext, page: Page, entry: HistoryEntry): Promise<string | null> {
  const { commit, revision, version, shown } = entry;
  if (!commit) return null;
  const subject = commit.message.trim().replace(/\n.*/s, "");
  if (context.isSiteAdmin) return subject;
  if (version.changesWithheld) return null;
  const { paths, settings } = context.wiki;
  const changed = (await context.repository.changedPaths(page.file, commit))?.map(paths.inWiki);
  const pages = changed?.filter((path) => roleIn(settings, path) === "page") ?? [];
  if (!changed || pages.length > MAX_PAGES) return null;

  const names = new Set(pages.map((path): string => withoutPageExtension(path)));
  // An attachment counts only if the shown text names it, and the person could and can read its folder.
  const isShownFile = (path: FilePath): boolean =>
    [baseName(path), baseName(attachmentLink(path))].some((name) => shown.includes(name)) &&
    revision.ruleContext.passes(revision.ruleContext.rules.filePlace(path)) &&
    context.passes(context.wiki.rules.filePlace(path));
  const isVisible = (path: FilePath): boolean =>
    pages.includes(path) ||
    roleOf(path) === "moves" ||
    (roleOf(path) === "comment" ? names.has(commentedPage(path)) : roleOf(path) === "attachment" && isShownFile(path));
  if (changed.some(isOutside) || !changed.every(isVisible)) return null;

  // Another page that has since gone may have moved somewhere hidden, so it counts as hidden.
  const today = new Map<FilePath, Page>();
  for (const file of pages.map(paths.inRepository)) {
    const isAnother = file !== version.step.file && (await governingFilesAt(context, commit.id, file)).has(file);
    const now = isAnother ? context.pageStoredAt(file) : page;
    if (!now || !context.readable(now.name)) return null;
    if (isAnother && (await mayChangeWithheld(context, now, commit))) return null;
    today.set(file, now);
  }
  const [before, after] = [
    await hiddenFingerprintAt(context, commit.parents[0], momentOf(context, commit), today, entry),
    await hiddenFingerprintAt(context, commit.id, momentOf(context, commit), today, entry),
  ];
  return before !== null && before === after ? subject : null;
}

/** Whether a commit wrote text in a page that has since been restricted. True if it lies too far back to tell quickly. */
async function mayChangeWithheld(context: EditContext, page: Page, { id }: Commit): Promise<boolean> {
  let left = context.host.revisionsPerPage;
  for await (const { step, changesWithheld } of versionsOf(context, page, context.visibilityOf(page))) {
    if (step.commit.id === id) return changesWithheld;
    if (--left === 0) break;
  }
  return true;
}

/** A fingerprint of the text that was hidden from the person in some pages. Null if they could not read one at all. */
async function hiddenFingerprintAt(
  context: EditContext,
  commit: Commit["id"] | undefined,
  time: number,
  today: ReadonlyMap<FilePath, Page>,
  { shown, before }: HistoryEntry,
): Promise<string | null> {
  const fingerprints: string[] = [];
  for (const [file, now] of today) {
    if (commit === undefined || !(await governingFilesAt(context, commit, file)).has(file)) continue;
    const revision = await readableRevisionAt(context, commit, file, time);
    if (!revision) return null;
    const redacted = redactRevision(revision, context.visibilityOf(now), []);
    if (!(await wasPublished(context, now, commit, redacted.shown, shown + before))) return null;
    fingerprints.push(redacted.hiddenFingerprint);
  }
  return fingerprints.filter(Boolean).sort().join();
}
