import { ANYONE, allOf, anyOf, type Guard, ruleSet } from "../../acl/guard.js";
import { quote, Report, startOf } from "../../base/diagnostic.js";
import type { Rules } from "../../model/rules.js";
import type { Mention } from "../../site/attachments.js";
import { type LinkedWiki, linkWiki } from "../../site/link-wiki.js";
import { stretchesOf } from "../page-passages.js";
import type { Hearing } from "./change-review.js";
import { keeperOf, mentionsOf, pagesOf, writtenNow } from "./mentions.js";
import type { Ownership } from "./ownership.js";

const NOBODY = ruleSet([]);

/** Links decide who may fetch a file, so an ordinary edit or upload can publish one. Only gains count. */
export async function checkFileReaders(hearing: Hearing, ownership: Ownership, entitled: Rules): Promise<void> {
  const { base, head, changes } = hearing;
  const files = head.wiki.listing.attachment;
  if (files.length === 0) return;
  const after = await head.linked();
  const before = await (entitled === hearing.rules
    ? base.linked()
    : linkWiki({ ...base.wiki, rules: entitled }, new Report()));
  const isOwn = writtenNow(hearing);

  for (const path of files) {
    const from = changes.oldPath(path);
    if (from === null) {
      checkUpload(hearing, path, mentionsOf(after, path), isOwn);
      continue;
    }
    const who = hearing.newcomer(entitled.filePlace(from), head.wiki.rules.filePlace(path));
    if (who && !hearing.holds(hearing.file(from), "admin") && ownership.widensPlace(from, path)) {
      const doing = `taking this file out from under the rule that keeps it from ${who}`;
      const fix = "keep it with the page or folder that restricts it, or ask someone who has `admin`";
      hearing.demand({
        at: startOf(path),
        doing,
        on: hearing.file(from),
        rights: ["admin"],
        fix,
        secret: from === path,
      });
    } else checkGain(hearing, ownership, { from, path, before, after, isOwn });
  }
}

type Existing = {
  readonly from: string;
  readonly path: string;
  readonly before: LinkedWiki;
  readonly after: LinkedWiki;
  readonly isOwn: (mention: Mention) => boolean;
};

/** New readers need `admin` on each page that showed the file, or on its place if none did. */
function checkGain(hearing: Hearing, ownership: Ownership, { from, path, before, after, isOwn }: Existing): void {
  const [old, now] = [before.attachments.get(from) ?? NOBODY, after.attachments.get(path) ?? NOBODY];
  const who = hearing.newcomer(old, now);
  if (!who) return;
  const mentions = mentionsOf(before, from);
  const pages = pagesOf(hearing.base, mentions);
  const answersFor = pages.every((page) => ownership.owns(page) || hearing.holds(hearing.page(page.name), "admin"));
  const carried = mentions.flatMap((mention) => readersCarried(hearing, mention) ?? []);
  if (answersFor && !hearing.newcomer(anyOf([old, ...carried]), now)) return;

  const demand = {
    at: mentionsOf(after, path).find(isOwn)?.at ?? startOf(path),
    doing: `${pages.length > 0 ? "giving" : "publishing"} ${quote(from)} to ${who}`,
    rights: ["admin"] as const,
    fix: "take the link out, add a copy of the file together with the link, or ask someone who has `admin`",
    secret: !hearing.passes(old),
  };
  if (pages.length === 0) hearing.demand({ ...demand, on: hearing.file(from) });
  else if (pages.every(({ name }) => hearing.demand({ ...demand, on: hearing.page(name) }))) {
    hearing.demand({ ...demand, on: () => old, rights: [] });
  }
}

/** If the page of an old link has been opened to more people, who now reads the passage that held the link. */
function readersCarried(hearing: Hearing, { at }: Mention): Guard | undefined {
  const { base, head, changes, rules } = hearing;
  const page = base.pageAt(at.file);
  const successor = page && changes.successorOf(page);
  const readers = successor && head.wiki.rules.guard(successor.name, "read");
  if (!page || !readers || !hearing.newcomer(rules.guard(page.name, "read"), readers)) return undefined;
  const stretch = stretchesOf(base, page).findLast(({ lines }) => lines.numbers.includes(at.line));
  return allOf([readers, stretch?.within ?? ANYONE]);
}

/** A dead link that someone left waiting must not publish an upload to more people than its uploader meant it for. */
function checkUpload(hearing: Hearing, path: string, mentions: readonly Mention[], isOwn: Existing["isOwn"]): void {
  const { head, changes } = hearing;
  const [own, waiting] = [mentions.filter(isOwn), mentions.filter((mention) => !isOwn(mention))];
  const keeper = keeperOf(head, path);
  const onKeeper = mentions.filter(({ at }) => at.file === keeper?.file);
  const meant = anyOf((own.length > 0 ? own : onKeeper).map(({ readers }) => readers));
  const place = head.wiki.rules.filePlace(path);
  for (const { at, readers } of waiting) {
    const who = hearing.newcomer(meant, allOf([readers, place]));
    if (!who) continue;
    const name = hearing.base.pageAt(changes.oldPath(at.file))?.name ?? "";
    const doing = `a link that was waiting at ${at.file}:${at.line} would show this file to ${who}, and that`;
    const fix = "give the file another name; if that link is meant, edit its line in the same push";
    if (!hearing.demand({ at: startOf(path), doing, on: hearing.page(name), rights: ["admin"], fix })) return;
  }
}
