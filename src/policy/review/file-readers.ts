import { ANYONE, allOf, anyOf, type Guard, NO_ONE } from "../../acl/guard.js";
import { quote, Report, startOf } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { pageName } from "../../base/paths.js";
import { RIGHT_FOR } from "../../format/actions.js";
import type { Rules } from "../../model/rules.js";
import type { Mention } from "../../site/attachments.js";
import { type LinkedWiki, linkWiki } from "../../site/link-wiki.js";
import { passagesOf } from "../page-passages.js";
import type { ChangeReview } from "./change-review.js";
import { mentionsOf, pagesOf, parentPageOf, writtenInChange } from "./mentions.js";
import type { Ownership } from "./ownership.js";
import { formerReadersOfFile } from "./put-back.js";

/** Links decide who may fetch a file, so an ordinary edit or upload can publish one. Only gains count. */
export async function checkFileReaders(review: ChangeReview, ownership: Ownership, baseline: Rules): Promise<void> {
  const { base, head, changes } = review;
  const files = head.wiki.listing.attachment;
  if (files.length === 0) return;
  const after = await head.linked();
  const before = await (baseline === review.rules
    ? base.linked()
    : linkWiki({ ...base.wiki, rules: baseline }, new Report()));
  const isWritten = writtenInChange(review);

  for (const path of files) {
    const from = changes.oldPath(path);
    if (from === null) {
      if (!review.restored.has(path)) checkUpload(review, path, mentionsOf(after, path), isWritten);
      continue;
    }
    const who = review.findAccessGain(placeBefore(review, baseline, from), head.wiki.rules.filePlace(path));
    if (who && !review.can(review.file(from), RIGHT_FOR.rules) && ownership.widensPlace(from, path)) {
      const doing = `taking this file out from under the rule that keeps it from ${who.description}`;
      const fix = "keep it with the page or folder that restricts it, or ask someone who has `admin`";
      review.require({
        at: startOf(path),
        doing,
        attempt: { kind: "free_file", who },
        on: review.file(from),
        rights: [RIGHT_FOR.rules],
        fix,
        secret: from === path && !review.passes(before.attachments.get(from) ?? NO_ONE),
      });
    } else await checkGain(review, ownership, { from, path, before, after, isWritten });
  }
}

/** A restored page gives the files that it left behind the place that they had. */
function placeBefore({ head, restored }: ChangeReview, baseline: Rules, path: FilePath): Guard {
  const parentPage = restored.size > 0 ? parentPageOf(head, path) : undefined;
  const earlier = parentPage && restored.get(parentPage.file)?.snapshot;
  const place = baseline.filePlace(path);
  return earlier?.tree.has(path) ? anyOf([place, earlier.wiki.rules.filePlace(path)]) : place;
}

/** A file that is in both trees: at `from` in the first, and at `path` in the second. */
type ExistingFile = {
  readonly from: FilePath;
  readonly path: FilePath;
  readonly before: LinkedWiki;
  readonly after: LinkedWiki;
  readonly isWritten: (mention: Mention) => boolean;
};

/** New readers need `admin` on each page that showed the file, or on its place if none did. Former readers are not new. */
async function checkGain(
  review: ChangeReview,
  ownership: Ownership,
  { from, path, before, after, isWritten }: ExistingFile,
): Promise<void> {
  const [old, now] = [before.attachments.get(from) ?? NO_ONE, after.attachments.get(path) ?? NO_ONE];
  const who = review.findAccessGain(old, now);
  if (!who) return;
  const mentions = mentionsOf(before, from);
  const pages = pagesOf(review.base, mentions);
  const mayWiden = pages.every(
    (page) => ownership.ownsBefore(page) || review.can(review.page(page.name), RIGHT_FOR.rules),
  );
  const carried = mentions.flatMap((mention) => readersThroughPage(review, mention) ?? []);
  if (mayWiden && !review.findAccessGain(anyOf([old, ...carried]), now)) return;
  const gaining = mentionsOf(after, path).filter(({ readers, place }) =>
    review.findAccessGain(old, allOf([readers, place])),
  );
  const former: Guard[] = [];
  for (const page of pagesOf(review.head, gaining)) former.push(await formerReadersOfFile(review, page, from));
  if (!review.findAccessGain(anyOf([old, ...former]), now)) return;

  const requirement = {
    at: mentionsOf(after, path).find(isWritten)?.at ?? startOf(path),
    doing: `${pages.length > 0 ? "giving" : "publishing"} ${quote(from)} to ${who.description}`,
    attempt: { kind: "show_file", name: from, who } as const,
    rights: [RIGHT_FOR.rules],
    fix: "take the link out, or ask someone who has `admin`",
    secret: !review.passes(old),
  };
  if (pages.length === 0) review.require({ ...requirement, on: review.file(from) });
  else if (pages.every(({ name }) => review.require({ ...requirement, on: review.page(name) }))) {
    review.require({ ...requirement, on: () => old, rights: [] });
  }
}

/** If the page of an old link has been opened to more people, who now reads the passage that held the link. */
function readersThroughPage(review: ChangeReview, { at }: Mention): Guard | undefined {
  const { base, head, changes, rules } = review;
  const page = base.pageAt(at.file);
  const successor = page && changes.successorOf(page);
  const readers = successor && head.wiki.rules.guard(successor.name, "read");
  if (!page || !readers || !review.findAccessGain(rules.guard(page.name, "read"), readers)) return undefined;
  const passage = passagesOf(base, page).findLast(({ lines }) => lines.numbers.includes(at.line));
  return allOf([readers, passage?.within ?? ANYONE]);
}

/** A broken link that is already in some page must not give a new file to more people than its uploader meant. */
function checkUpload(
  review: ChangeReview,
  path: FilePath,
  mentions: readonly Mention[],
  isWritten: ExistingFile["isWritten"],
): void {
  const { head, changes } = review;
  const [own, waiting] = [mentions.filter(isWritten), mentions.filter((mention) => !isWritten(mention))];
  const parentPage = parentPageOf(head, path);
  const onParentPage = mentions.filter(({ at }) => at.file === parentPage?.file);
  const meant = anyOf((own.length > 0 ? own : onParentPage).map(({ readers }) => readers));
  const place = head.wiki.rules.filePlace(path);
  for (const { at, readers } of waiting) {
    const who = review.findAccessGain(meant, allOf([readers, place]));
    if (!who) continue;
    // A link on a page that the first tree did not publish is held to the rules of the top folder.
    const name = review.base.pageAt(changes.oldPath(at.file))?.name ?? pageName("");
    const doing = `a link that was waiting at ${at.file}:${at.line} would show this file to ${who.description}, and that`;
    const attempt = { kind: "awaited_file", name: at.file, who } as const;
    const fix = "give the file another name; if that link is meant, edit its line in the same push";
    if (!review.require({ at: startOf(path), doing, attempt, on: review.page(name), rights: [RIGHT_FOR.rules], fix }))
      return;
  }
}
