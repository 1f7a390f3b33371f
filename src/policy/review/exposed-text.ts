import type { GuardOf } from "../../acl/can.js";
import { allOf, type Guard } from "../../acl/guard.js";
import { groupBy } from "../../base/collections.js";
import { Report } from "../../base/diagnostic.js";
import { pageNameOf } from "../../base/paths.js";
import { RIGHT_FOR } from "../../format/actions.js";
import { mountOf } from "../../model/mount.js";
import { readComment } from "../../wiki/comments.js";
import { type Exposure, findExposures } from "../text/exposures.js";
import { describePiece, type TextPiece } from "../text/pieces.js";
import { TextReaders } from "../text/readers.js";
import { NOTHING_OUTSIDE, type OutsideFiles, TextChange } from "../text/text-change.js";
import { changedOutside } from "../tree-diff.js";
import { type ChangeReview, siteAdminNeeded } from "./change-review.js";
import { mentionsOf, pagesOf } from "./mentions.js";
import type { Ownership } from "./ownership.js";
import { isTextPutBack } from "./put-back.js";

/** What someone who pushes can see: all of the repository that they push to. */
export type Clone = { readonly outside: OutsideFiles };

const FIX = "leave that text where it was and link to it, or ask someone who has `admin` there";

/**
 * Old text that gains readers in another place needs `admin` where it was. `clone` is null for a change from the
 * browser, whose author sees only what the rules show them.
 */
export async function checkExposedText(review: ChangeReview, ownership: Ownership, clone: Clone | null): Promise<void> {
  const { base, head, changes, gains } = review;
  const shown = await TextReaders.of(base);
  const { mounts } = base.wiki.settings;
  const pushed = [...changes.all.map(({ file }) => file), ...changedOutside(base, head)];
  const cloned = new Set(clone ? pushed.map((file) => mountOf(mounts, file)) : []);
  const isCloned = ({ kind, file }: TextPiece): boolean => kind === "outside" || cloned.has(mountOf(mounts, file));
  const isShown = (piece: TextPiece): boolean => review.passes(shown.of(piece));
  const exposures = findExposures({
    change: new TextChange(base, head, changes, clone?.outside ?? NOTHING_OUTSIDE),
    gains,
    // An owner may publish their draft, or uncover their page's comments, at any time. So those count as shown.
    before: await TextReaders.of(base, {
      rules: ownership.withoutOwnDrafts(base),
      isUncovered: (page) => ownership.ownsBefore(page),
    }),
    after: await TextReaders.of(head, {
      rules: ownership.withoutOwnDrafts(head),
      isUncovered: (page) => ownership.ownsAfter(page),
    }),
    isKnown: (piece) => isCloned(piece) || isShown(piece),
    isCloned,
  });

  const refused = new Set(review.violations.map(({ file }) => file));
  for (const [file, inFile] of groupBy(exposures, ({ target }) => target.file)) {
    if (refused.has(file)) continue;
    for (const exposure of inFile) {
      if (await isTextPutBack(review, exposure)) continue;
      if (!(await checkExposure(review, ownership, exposure, !isShown(exposure.source)))) break;
    }
  }
}

/** False after adding a violation. */
async function checkExposure(
  review: ChangeReview,
  ownership: Ownership,
  { source, target, before, after }: Exposure,
  secret: boolean,
): Promise<boolean> {
  const who = review.findAccessGain(before, after);
  const doing = `showing text from ${describePiece(source)} to ${who?.description}`;
  const attempt = { kind: "show_text", name: source.file, who } as const;
  const places = isUncoveredInPlace(review, source, target)
    ? [review.page(pageNameOf(source.file))]
    : await placesThatDecide(review, ownership, source);
  if (places === null) {
    review.violations.push({ ...siteAdminNeeded(review.base, review.actor, target, doing), secret: true });
    return false;
  }
  return places.every((on) =>
    review.require({ at: target, doing, attempt, on, rights: [RIGHT_FOR.rules], fix: FIX, secret }),
  );
}

/** Whether a page that its tool left out is now published, and not copied into another. */
function isUncoveredInPlace({ base, changes }: ChangeReview, source: TextPiece, target: TextPiece): boolean {
  const wasExcluded = source.kind === "unpublished" && base.wiki.writtenFor?.exclusionOf(source.file) !== undefined;
  return wasExcluded && changes.oldPath(target.file) === source.file;
}

/** Where the actor needs `admin` to give a piece new readers. Null if no rule covers it, so that a site admin decides. */
async function placesThatDecide(
  review: ChangeReview,
  ownership: Ownership,
  { kind, file, page, within }: TextPiece,
): Promise<GuardOf[] | null> {
  const { base, actor } = review;
  if (kind === "attachment") {
    const linked = await base.linked();
    const readers = linked.attachments.get(file);
    if (!readers) return [review.file(file)];
    return pagesOf(base, mentionsOf(linked, file))
      .filter((each) => !each.draft || !ownership.ownsBefore(each))
      .map(({ name }) => withReaders(review.page(name), readers));
  }
  if (!page) return null;
  const author = kind === "comment" ? readComment(base.wiki.source, file, new Report())?.author : undefined;
  const isOwnRemark = kind === "comment" && actor.signatures.includes(author ?? "");
  return isOwnRemark ? [] : [withReaders(review.page(page.name), within)];
}

function withReaders(on: GuardOf, readers: Guard): GuardOf {
  return (right) => (right === "read" ? allOf([on(right), readers]) : on(right));
}
