// Whoever may write a page can put back what it showed before, to the same readers. What counts is how the page last
// showed it, so a picture or a line that was restricted and then deleted does not come back in the open.

import { allOf, anyOf, type Guard, NO_ONE } from "../../acl/guard.js";
import { baseName, type FilePath, foldPath } from "../../base/paths.js";
import { decodeOrKeep } from "../../base/url.js";
import { EMPTY_COMMENT } from "../../markdown/comments.js";
import { mountOf } from "../../model/mount.js";
import type { Page } from "../../model/page.js";
import type { Mention } from "../../site/attachments.js";
import { type PagePassage, passagesOf } from "../page-passages.js";
import { type Earlier, formerReaders } from "../past/former-readers.js";
import { earlierVersions } from "../past/past.js";
import type { Snapshot } from "../snapshot.js";
import type { Exposure } from "../text/exposures.js";
import { phrasesOf } from "../text/phrases.js";
import { pieceReader } from "../text/pieces.js";
import type { ChangeReview } from "./change-review.js";
import { mentionsOf } from "./mentions.js";

/** How many versions are read as a whole wiki, of those whose text looks as if it held what is sought. */
const MAX_READINGS = 3;

/** What is sought in a page's past. `mayBeIn` only spares `findIn`, which takes the whole wiki of that time. */
type Sought<Found> = {
  mayBeIn(text: string): boolean;
  findIn(snapshot: Snapshot, page: Page): Promise<Found[]> | Found[];
};

type Showing<Found> = Earlier & { readonly page: Page; readonly found: readonly Found[] };

/** Who was shown an attachment of the first tree by a page of the second, when the page last showed it. */
export async function formerReadersOfFile(review: ChangeReview, page: Page, path: FilePath): Promise<Guard> {
  const { base, actor } = review;
  const { mounts } = base.wiki.settings;
  // One repository's history cannot say what another held at the time, and its pushers may not be able to read that one.
  if (mountOf(mounts, page.file) !== mountOf(mounts, path)) return NO_ONE;
  const [name, id] = [foldPath(baseName(path)), base.tree.get(path)?.id];
  // By their bytes, since the file may have moved with its page.
  const mentionsIn = async (snapshot: Snapshot): Promise<Mention[]> => {
    const linked = await snapshot.linked();
    const same = snapshot.wiki.listing.attachment.filter((each) => snapshot.tree.get(each)?.id === id);
    return same.filter((each) => foldPath(baseName(each)) === name).flatMap((each) => mentionsOf(linked, each));
  };
  const last = await lastShowing(review, page, {
    mayBeIn: (text) => mayNameFile(text)(path),
    findIn: async (snapshot, { file }) => (await mentionsIn(snapshot)).filter(({ at }) => at.file === file),
  });
  if (!last) return NO_ONE;
  // A file that has since been given to fewer readers elsewhere may have been moved there to restrict it.
  const then = await mentionsIn(last.snapshot);
  const wasThere = ({ at, readers }: Mention): boolean =>
    then.some((old) => old.at.file === at.file && !review.findAccessGain(readers, old.readers));
  if (!mentionsOf(await base.linked(), path).every(wasThere)) return NO_ONE;
  const readers = anyOf(last.found.map(({ readers, place }) => allOf([readers, place])));
  return formerReaders(last, last.page.file, readers, actor.time);
}

/** A quick test for the files that a text may link to. No link to any other file is put back from that text. */
export function mayNameFile(text: string): (path: FilePath) => boolean {
  const plain = foldPath(text.replace(/(%[\da-f]{2})+/gi, decodeOrKeep).replaceAll("\\", ""));
  return (path) => plain.includes(foldPath(baseName(path)));
}

/** Whether a new section that the person may read is one that the page had, with the same guard. */
export async function isSectionPutBack(
  review: ChangeReview,
  page: Page,
  { lines, within }: PagePassage,
): Promise<boolean> {
  const last = review.passes(within) ? await lastWithLines(review, page, linesOf(lines.text)) : undefined;
  return last?.found.some((old) => review.numberOf(old.within) === review.numberOf(within)) ?? false;
}

/** Whether text only looks taken from elsewhere: the page showed it to these readers while its source had it too. */
export async function isTextPutBack(review: ChangeReview, { source, target }: Exposure): Promise<boolean> {
  const earlier = review.restored.get(target.file) ?? (await lastWithNewText(review, target));
  if (!earlier) return false;
  const { snapshot } = earlier;
  const id = snapshot.tree.get(source.file)?.id;
  if (id !== undefined && id === review.base.tree.get(source.file)?.id) return true;
  const keysOf = (text: string): string[] => phrasesOf(text).map(({ key }) => key);
  const had = new Set(pieceReader(snapshot)(source.file).flatMap((piece) => keysOf(piece.text())));
  const arrived = new Set(keysOf(source.text()).filter((key) => !had.has(key)));
  return had.size > 0 && !keysOf(target.text()).some((key) => arrived.has(key));
}

/** The last version of a page whose own text held all the lines that the change adds to it. */
async function lastWithNewText(review: ChangeReview, { kind, page }: Exposure["target"]): Promise<Earlier | undefined> {
  const { base, head, changes } = review;
  if (kind !== "page" || !page) return undefined;
  const ownLines = (snapshot: Snapshot, of: Page | undefined) => linesOf(passagesOf(snapshot, of)[0]?.lines.text ?? []);
  const kept = new Set(ownLines(base, changes.predecessorOf(page)));
  const last = await lastWithLines(
    review,
    page,
    ownLines(head, page).filter((line) => !kept.has(line)),
  );
  return last?.found.some(({ section }) => section === null) ? last : undefined;
}

/** The passages that last held some lines, all of them. Undefined if the page has gained readers since. */
async function lastWithLines(
  review: ChangeReview,
  page: Page,
  lines: readonly string[],
): Promise<Showing<PagePassage> | undefined> {
  const longest = lines.reduce((one, other) => (other.length > one.length ? other : one), "");
  if (longest === "") return undefined;
  const last = await lastShowing(review, page, {
    mayBeIn: (text) => text.includes(longest),
    findIn: (snapshot, old) => passagesOf(snapshot, old).filter((each) => linesOf(each.lines.text).includes(longest)),
  });
  if (!last) return undefined;
  const readers = last.snapshot.wiki.rules.guard(last.page.name, "read");
  const before = await formerReaders(last, last.page.file, readers, review.actor.time);
  if (review.findAccessGain(before, review.head.wiki.rules.guard(page.name, "read"))) return undefined;
  const holdsAll = (passage: PagePassage): boolean => {
    const held = new Set(linesOf(passage.lines.text));
    return lines.every((line) => held.has(line));
  };
  return { ...last, found: last.found.filter(holdsAll) };
}

/** The newest earlier version of a page of the second tree that holds something. Undefined if the first tree's does. */
async function lastShowing<Found>(
  { base, changes, past, restored }: ChangeReview,
  page: Page,
  { mayBeIn, findIn }: Sought<Found>,
): Promise<Showing<Found> | undefined> {
  const showingIn = async (earlier: Earlier, file: FilePath): Promise<Showing<Found> | undefined> => {
    const old = earlier.snapshot.pageAt(file);
    const found = old ? await findIn(earlier.snapshot, old) : [];
    return old && found.length > 0 ? { ...earlier, page: old, found } : undefined;
  };
  const origin = restored.get(page.file);
  if (origin) return showingIn(origin, origin.was);
  const before = changes.predecessorOf(page);
  if (!past || !before || (await findIn(base, before)).length > 0) return undefined;
  let left = MAX_READINGS;
  for await (const { commit, time, file, text } of earlierVersions(past, before.storedAs ?? before.file)) {
    if (!mayBeIn(await text())) continue;
    const snapshot = await past.snapshotAt(commit);
    const showing = await showingIn({ snapshot, time }, snapshot.wiki.paths.inWiki(file));
    if (showing || --left === 0) return showing;
  }
  return undefined;
}

/** Without blank lines, and without what stands for a hidden comment. */
function linesOf(lines: readonly string[]): string[] {
  return lines.flatMap((line) => line.split(EMPTY_COMMENT)).flatMap((line) => line.trim() || []);
}
