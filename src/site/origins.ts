import { type Origin, ruleSet } from "../acl/guard.js";
import { memoize } from "../base/collections.js";
import { required } from "../base/invariant.js";
import { type Manifest, packRun } from "../format/manifest.js";
import { OriginTable, type StoredOrigin, type StoredRules } from "../format/origin-table.js";
import type { Page } from "../model/page.js";
import { guardsOfPage } from "../model/rules.js";
import { pagesOfGroups } from "../wiki/group-pages.js";
import type { WikiModel } from "../wiki/wiki.js";
import { type AssetStore, addJson } from "./assets.js";
import { type RunSizes, runsOf } from "./runs.js";

const RUN: RunSizes = { minPages: 128, oneIn: 32 };

/** Stores the rules of the manifest's pages with where each was written. Only the access page reads them. */
export function storeOrigins(wiki: WikiModel, pages: readonly Page[], assets: AssetStore): Manifest["origins"] {
  const { rules, passages } = wiki;
  const byFile = new Map(wiki.pages.map((page) => [page.storedAs ?? page.file, page]));
  const firstLineOfText = memoize(({ body, bodyLine }: Page) => bodyLine + body.search(/[^\n]|$/));
  const describe = (origin: Origin): StoredOrigin => {
    const page = origin.at && byFile.get(origin.at.file);
    if (!page || !origin.at) return origin;
    return { ...origin, page: page.name, ...(origin.at.line >= firstLineOfText(page) && { inText: true }) };
  };
  const groupPages = Array.from(pagesOfGroups(wiki), ([group, page]) => [group, page.name] as const);

  let end = 0;
  return runsOf(pages, RUN).map((run) => {
    end += run.length;
    const table = new OriginTable(describe);
    const entries = run.map((page) => {
      const { sections } = required(passages.get(page), `the text of ${page.name}`);
      return table.addPage({ guards: guardsOfPage(wiki, page.name), sections });
    });
    const admins = table.add(ruleSet(rules.admins));
    const stored: StoredRules = {
      admins,
      timezone: wiki.settings.timezone,
      groupPages,
      pages: entries,
      ...table.stored,
    };
    return packRun(end - run.length, addJson(assets, `rules of ${run[0].name}`, stored));
  });
}
