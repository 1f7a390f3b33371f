import { allOf, type Guard } from "../../acl/guard.js";
import { groupBy } from "../../base/collections.js";
import { startOf } from "../../base/diagnostic.js";
import { RIGHT_FOR } from "../../format/actions.js";
import type { Page } from "../../model/page.js";
import { movedText } from "../moved-text.js";
import { type PagePassage, passagesOf, sectionSources } from "../page-passages.js";
import type { ChangeReview } from "./change-review.js";
import type { Ownership } from "./ownership.js";
import { isSectionPutBack } from "./put-back.js";

/** Text whose guard changes. `from` is null for a new section around new text. */
type GuardChange = { readonly from: Guard | null; readonly to: PagePassage };

const ASK_TO_RESTRICT =
  "ask the page's owner, or someone who has `admin`, to do it. If the text was saved in the open, do not just delete it: " +
  "a section hides it in the page's history too, and deleting it does not";
const NAME_AN_OWNER = "name yourself under `owner` in the front matter, or ask someone who has `admin` to do it";

/** A section that the person may not read must stay just as it is. Changing the guard of any other needs `admin`. */
export async function checkSections(review: ChangeReview, ownership: Ownership): Promise<void> {
  const { base, head, changes } = review;
  const created = head.wiki.pages.filter((page) => !changes.predecessorOf(page) && !review.restored.has(page.file));
  const pairs = [
    ...base.wiki.pages.map((page) => ({ before: page, after: changes.successorOf(page), name: page.name })),
    ...created.map((page) => ({ before: undefined, after: page, name: page.name })),
  ];
  for (const { before, after, name } of pairs) {
    const [old, now] = [passagesOf(base, before), passagesOf(head, after)];
    if (old.length <= 1 && now.length <= 1) continue;
    const hidden = before ? checkHiddenSections(review, before, old, after, now) : new Set<PagePassage>();
    if (!hidden) continue;
    if (!after || review.can(review.page(name), RIGHT_FOR.rules)) continue;

    const readers = head.wiki.rules.guard(after.name, "read");
    const isOwner = ownership.ownsAfter(after);
    // Were a hidden section to count, adding one with the same readers would pass, and so show that it is there.
    const shown = (passages: PagePassage[]): PagePassage[] => passages.filter((passage) => !hidden.has(passage));
    // An owner may narrow a guard. Only the sections' guards are compared, since the page's readers can change later.
    const needingAdmin = guardChanges(review, shown(old), shown(now)).filter(({ from, to }) =>
      isOwner ? from !== null && review.findAccessGain(from, to.within) : true,
    );
    const change = await firstNotPutBack(review, after, needingAdmin);
    if (!change) continue;
    const who = change.from && review.findAccessGain(change.from, allOf([readers, change.to.within]));
    review.require({
      at: { file: after.file, line: change.to.section?.line ?? 1 },
      doing: who
        ? `showing a section's text to ${who.description}`
        : change.from
          ? "changing who may read a passage"
          : "adding a section",
      attempt: who ? { kind: "show_section", who } : { kind: "restrict" },
      on: review.page(name),
      rights: [RIGHT_FOR.rules],
      ...(!who && { fix: before ? ASK_TO_RESTRICT : NAME_AN_OWNER }),
    });
  }
}

async function firstNotPutBack(
  review: ChangeReview,
  page: Page,
  changes: readonly GuardChange[],
): Promise<GuardChange | undefined> {
  for (const change of changes) {
    if (change.from !== null || !(await isSectionPutBack(review, page, change.to))) return change;
  }
  return undefined;
}

/** The sections that the person may not read, in both trees. Null, after adding a violation, if one is gone or changed. */
function checkHiddenSections(
  review: ChangeReview,
  before: Page,
  old: PagePassage[],
  after: Page | undefined,
  now: PagePassage[],
): Set<PagePassage> | null {
  const hidden = old.filter(({ within }) => !review.passes(within));
  if (hidden.length === 0) return new Set();
  const keysIn = (page: Page) => {
    const sourceOf = sectionSources(page);
    return ({ section, within, lines }: PagePassage): string =>
      section ? JSON.stringify([review.numberOf(within), lines.text, sourceOf(section)]) : "";
  };
  const remaining = after ? groupBy(now, keysIn(after)) : undefined;
  const keyOf = keysIn(before);
  const kept = hidden.map((passage) => remaining?.get(keyOf(passage))?.pop());
  const lost = hidden[kept.indexOf(undefined)];
  if (!lost) return new Set([...hidden, ...kept.filter((passage) => passage !== undefined)]);
  const cause = `this changes, removes or exposes a section that ${review.actor.name} may not read`;
  const at = { ...startOf((after ?? before).file), line: lost.section?.line ?? 1 };
  review.addViolation(at, "hidden-section", cause, "put the section back as it was, or ask one of its readers", {
    right: "read",
    rule: review.ruleAgainst(lost.within),
    secret: true,
  });
  return null;
}

/** Text that moved between passages, and sections with a new guard. Guards that differ only in form are left out. */
export function guardChanges(review: ChangeReview, old: PagePassage[], now: PagePassage[]): GuardChange[] {
  const numberOf = ({ within }: PagePassage): number => review.numberOf(within);
  const [before, after] = [new Set(old.map(numberOf)), new Set(now.map(numberOf))];
  const gone = old.find((passage) => passage.section && !after.has(numberOf(passage)));
  const guarded = now.filter((passage) => passage.section && !before.has(numberOf(passage)));
  return [
    ...movedText(old, now, numberOf).map(({ from, to }) => ({ from: from.within, to })),
    ...guarded.map((to) => ({ from: gone?.within ?? null, to })),
  ].filter(
    ({ from, to }) =>
      !from ||
      review.namedInOne(from, to.within).length > 0 ||
      review.findAccessGain(from, to.within) ||
      review.findAccessGain(to.within, from),
  );
}
