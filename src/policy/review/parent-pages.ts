import { allOf } from "../../acl/guard.js";
import { quote, startOf } from "../../base/diagnostic.js";
import type { Page } from "../../model/page.js";
import type { Rules } from "../../model/rules.js";
import type { Hearing } from "./change-review.js";
import { hasSay } from "./files.js";
import { keeperOf, mentionsOf, pagesOf } from "./mentions.js";
import type { Ownership } from "./ownership.js";

/** A page that takes a folder's name becomes the keeper of the files that are in it already, whoever shows them. */
export async function checkNewKeepers(hearing: Hearing, ownership: Ownership, entitled: Rules): Promise<void> {
  const { base, head, changes } = hearing;
  const refused = new Set(hearing.objections.map(({ file }) => file));
  for (const path of head.wiki.listing.attachment) {
    const keeper = keeperOf(head, path);
    if (!keeper || refused.has(keeper.file) || changes.oldPath(path) !== path) continue;
    const earlier = keeperOf(base, path);
    if (earlier && changes.successorOf(earlier) === keeper) continue;

    const pages = pagesOf(base, mentionsOf(await base.linked(), path));
    const effect = await effectOn(hearing, entitled, path, pages);
    if (!effect) continue;
    const others = pages.filter((page) => !ownership.owns(page));
    const subjects = pages.length === 0 ? [hearing.file(path)] : others.map(({ name }) => hearing.page(name));
    const demand = {
      at: startOf(keeper.file),
      doing: `putting ${quote(path)} under this page's rules, so that ${effect},`,
      rights: ["admin"] as const,
      fix: "give the page a name that no folder has, or ask someone who has `admin`",
      secret: true,
    };
    if (!subjects.every((on) => hearing.demand({ ...demand, on }))) refused.add(keeper.file);
  }
}

/** `pages` are those that showed the file. */
async function effectOn(hearing: Hearing, entitled: Rules, path: string, pages: readonly Page[]) {
  const { rules } = hearing.head.wiki;
  for (const right of ["upload", "delete", "rename"] as const) {
    const byPlace = pages.length === 0 || hasSay(hearing, path, right);
    const old = byPlace ? entitled.onFile(path, right) : allOf(pages.map(({ name }) => entitled.guard(name, right)));
    const who = hearing.newcomer(old, rules.onFile(path, right));
    if (who) return `${who} gains \`${right}\``;
  }
  const readers = (await hearing.base.linked()).attachments.get(path);
  const who = readers && hearing.newcomer(rules.filePlace(path), allOf([readers, entitled.filePlace(path)]));
  return who && `${who} loses \`read\``;
}
