import { baseName, PAGE_EXTENSION } from "../../acl/names.js";
import { commentedPage } from "../../wiki/comments.js";
import { roleOf } from "../../wiki/file-roles.js";
import type { Page } from "../../wiki/page.js";
import type { Sitting } from "../sitting.js";
import type { Commit } from "../store/store.js";
import { addressOf } from "../uploads.js";
import type { Veil } from "../veil/veil.js";
import { eraOf, filesBearingOn, veilIn } from "./era.js";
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

  const [before, after] = [
    await hiddenAt(sitting, page, commit.parents[0], pages),
    await hiddenAt(sitting, page, commit.id, pages),
  ];
  return before !== null && before === after ? subject : null;
}

/** What is hidden from them in some pages at a commit, to compare. Null if one of the pages is, then or now. */
async function hiddenAt(
  sitting: Sitting,
  subject: Page,
  commit: Commit["id"] | undefined,
  files: readonly string[],
): Promise<string | null> {
  const veils: Veil[] = [];
  for (const file of files) {
    if (commit === undefined || !(await filesBearingOn(sitting, commit, file)).has(file)) continue;
    const today = sitting.snapshot.pageAt(file);
    const era = await eraOf(sitting, commit, file);
    if (!era || (today && !sitting.readable(today.name))) return null;
    veils.push(veilIn(era, sitting.sightOf(today ?? subject)));
  }
  return veils
    .map(({ hidden }) => hidden)
    .filter((hidden) => hidden !== NOTHING_HIDDEN)
    .sort()
    .join();
}
