import { ANYONE } from "../../acl/guard.js";
import { quote, startOf } from "../../base/diagnostic.js";
import { PAGE_EXTENSION } from "../../base/paths.js";
import { isWebPreferences } from "../../dialects/twiki/settings-reader.js";
import type { Page } from "../../model/page.js";
import type { Hearing } from "./change-review.js";
import type { Ownership } from "./ownership.js";
import { reservedPart } from "./rule-files.js";
import { RenamedWebs } from "./webs.js";

const nameOf = (file: string): string => file.replace(PAGE_EXTENSION, "").normalize("NFC");

/** The plain right that each edit, addition, removal and move takes. A page that is not published takes it too. */
export function checkPages(hearing: Hearing, ownership: Ownership): void {
  const { base, head, customs } = hearing;
  const webs = new RenamedWebs(hearing);

  const create = (file: string, doing: string, page: Page | undefined): void => {
    const place = hearing.page(nameOf(file));
    // Where only owners read, nobody can read a page that does not exist yet.
    const readsAsOwner = page && !hearing.passes(place("read")) && ownership.wouldRead(page);
    hearing.demand({
      at: startOf(file),
      doing,
      on: (right) => (right === "read" && readsAsOwner ? ANYONE : place(right)),
      rights: ["create"],
    });
  };
  const remove = (file: string, page: Page | undefined): void => {
    const holdsWebRules = base.wiki.settings.dialect === "twiki" && page && isWebPreferences(page);
    const rights = [...customs.removePage, ...(holdsWebRules ? (["write"] as const) : [])];
    hearing.demand({ at: startOf(file), doing: "removing this page", on: hearing.page(nameOf(file)), rights });
  };

  for (const change of hearing.changes.all) {
    if (change.role !== "page" || reservedPart(hearing, change)) continue;
    const { from, to, file, edited } = change;
    const [before, after] = [base.pageAt(from), head.pageAt(to)];
    if (from !== null && (to === null || (before && !after))) remove(from, before);
    if (to !== null && (from === null || (after && !before))) create(to, "adding this page", after);
    if (from === null || to === null) continue;

    const [at, on] = [startOf(file), hearing.page(nameOf(from))];
    if (from !== to) {
      const doing = `moving ${quote(from)} here`;
      const web = webs.explain(change);
      if (!hearing.demand({ at, doing, on, rights: ["rename"] })) continue;
      if (web) webs.demand(web, file);
      else if (before || !after) create(to, doing, after);
    }
    if (edited) hearing.demand({ at, doing: "editing this page", on, rights: ["write"] });
  }
}
