import { baseName, PAGE_EXTENSION } from "../../base/paths.js";
import { roleOf } from "../../model/file-roles.js";
import type { Page } from "../../model/page.js";
import { commentedPage } from "../../wiki/comments.js";
import type { Sitting } from "../edit-context.js";
import type { Veil } from "../redaction/redacted-page.js";
import type { Commit } from "../store/store.js";
import { addressOf } from "../uploads.js";
import { eraOf, filesBearingOn, veilIn } from "./readable-revision.js";
import type { Revision } from "./revisions.js";

const MOST_PAGES = 10;
const NOTHING_HIDDEN = JSON.stringify([[], []]);

/** The first line of a commit's message, if this person may read all that the commit touched. */
export async function messageOf(
  sitting: Sitting,
  page: Page,
  { commit, era, shown }: Revision,
): Promise<string | null> {
  if (!commit) return null;
  const subject = commit.message.trim().split("\n")[0] ?? "";
  if (sitting.isSiteAdmin) return subject;
  const { library, workplace } = sitting;
  const touched = await library.remember(`touched ${commit.id}`, () => workplace.storeFor(page.file).touched(commit));
  const pages = touched?.filter((path) => roleOf(path) === "page") ?? [];
  if (!touched || pages.length > MOST_PAGES) return null;

  const names = new Set(pages.map((path) => path.replace(PAGE_EXTENSION, "")));
  const isShownFile = (path: string): boolean =>
    [baseName(path), baseName(addressOf(path))].some((name) => shown.includes(name)) &&
    era.standing.passes(era.standing.rules.filePlace(path)) &&
    sitting.passes(sitting.wiki.rules.filePlace(path));
  const isOpen = (path: string): boolean =>
    roleOf(path) === "page" ||
    (roleOf(path) === "comment" ? names.has(commentedPage(path)) : roleOf(path) === "attachment" && isShownFile(path));
  if (!touched.every(isOpen)) return null;

  // Another page that has since gone may have moved somewhere hidden, so it counts as hidden.
  const today = new Map<string, Page>();
  for (const file of pages) {
    const isAnother = file !== era.page.file && (await filesBearingOn(sitting, commit.id, file)).has(file);
    const now = isAnother ? sitting.snapshot.pageAt(file) : page;
    if (!now || !sitting.readable(now.name)) return null;
    today.set(file, now);
  }
  const [before, after] = [
    await hiddenAt(sitting, commit.parents[0], today),
    await hiddenAt(sitting, commit.id, today),
  ];
  return before !== null && before === after ? subject : null;
}

/** What is hidden from them in some pages at a commit, to compare. Null if one of the pages was. */
async function hiddenAt(
  sitting: Sitting,
  commit: Commit["id"] | undefined,
  today: ReadonlyMap<string, Page>,
): Promise<string | null> {
  const veils: Veil[] = [];
  for (const [file, now] of today) {
    if (commit === undefined || !(await filesBearingOn(sitting, commit, file)).has(file)) continue;
    const era = await eraOf(sitting, commit, file);
    if (!era) return null;
    veils.push(veilIn(era, sitting.sightOf(now)));
  }
  return veils
    .map(({ hidden }) => hidden)
    .filter((hidden) => hidden !== NOTHING_HIDDEN)
    .sort()
    .join();
}
