import type { Right } from "../../acl/rights.js";
import { quote, startOf } from "../../base/diagnostic.js";
import type { Page } from "../../model/page.js";
import type { Hearing, Subject } from "./change-review.js";
import { keeperOf, mentionsOf, pagesOf, writtenNow } from "./mentions.js";
import { reservedPart } from "./rule-files.js";
import { RenamedWebs } from "./webs.js";

/** A path that no folder, page or glob has a rule for. */
const AT_TOP = "\0";

/**
 * The plain right that adding, replacing, moving or removing an attachment takes. A file goes by the rules of its
 * place. Where those are just the site's own, it goes by the pages that show it.
 */
export async function checkFiles(hearing: Hearing): Promise<void> {
  const isOwn = writtenNow(hearing);
  const webs = new RenamedWebs(hearing);
  for (const change of hearing.changes.all) {
    const { role, from, to } = change;
    if (!["attachment", "private"].includes(role) || reservedPart(hearing, change)) continue;
    if (from !== null && !(await mayTouch(hearing, from, to))) continue;
    if (to === null || to === from || webs.explain(change)) continue;
    const linking = pagesOf(hearing.head, mentionsOf(await hearing.head.linked(), to).filter(isOwn));
    checkArrival(hearing, to, from === null ? "adding this file" : `moving ${quote(from)} here`, linking);
  }
}

/** Whether a file goes by its place for a right, and not by the pages that show it. */
export function hasSay(hearing: Hearing, path: string, right: Right): boolean {
  const { rules, base } = hearing;
  const [here, atTop] = [path, AT_TOP].map((place) => hearing.numberOf(rules.onFile(place, right)));
  return here !== atTop || keeperOf(base, path) !== undefined;
}

async function mayTouch(hearing: Hearing, path: string, to: string | null): Promise<boolean> {
  const { base, customs } = hearing;
  const linked = await base.linked();
  const verb = to === null ? "removing" : to === path ? "replacing" : "moving";
  const rights = { removing: customs.removeFile, replacing: customs.replaceFile, moving: customs.moveFile }[verb];
  const [at, doing] = [startOf(path), `${verb} this file`];
  const pages = pagesOf(base, mentionsOf(linked, path));
  const ofPlace = rights.filter((right) => pages.length === 0 || hasSay(hearing, path, right));
  const ofPages = rights.filter((right) => !ofPlace.includes(right));
  const readers = linked.attachments.get(path);
  return (
    hearing.demand({ at, doing, on: hearing.file(path), rights: ofPlace }) &&
    (!readers || hearing.demand({ at, doing, on: () => readers, rights: [] })) &&
    (ofPages.length === 0 ||
      pages.every(({ name }) =>
        hearing.demand({ at, doing: `${doing}, which ${quote(name)} shows,`, on: hearing.page(name), rights: ofPages }),
      ))
  );
}

/** A page that arrives in the same change has been judged by now, so its files go by the rules that it brings. */
function checkArrival(hearing: Hearing, path: string, doing: string, linking: readonly Page[]): void {
  const { base, head, changes } = hearing;
  const { rules } = head.wiki;
  const at = startOf(path);
  const keeper = keeperOf(head, path);
  const byNewKeeper: Subject = (right) => (right === "read" ? rules.filePlace(path) : rules.onFile(path, right));
  const place = keeper && !base.pageNamed(keeper.name) ? byNewKeeper : hearing.file(path);
  const rights: Right[] = keeper || linking.length === 0 || hasSay(hearing, path, "upload") ? ["upload"] : [];
  // A folder is a web even if it holds only files, and starting one has a right of its own.
  if (base.wiki.settings.dialect === "twiki" && !keeper && hasSay(hearing, path, "create")) rights.push("create");
  if (!hearing.demand({ at, doing, on: place, rights })) return;
  for (const page of linking) {
    const before = changes.predecessorOf(page);
    const on: Subject = before ? hearing.page(before.name) : (right) => rules.guard(page.name, right);
    if (!hearing.demand({ at, doing: `${doing} for ${quote(page.name)}`, on, rights: ["upload"] })) return;
  }
}
