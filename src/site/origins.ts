import { type Origin, ruleSet } from "../acl/guard.js";
import { RIGHTS } from "../acl/rights.js";
import { memoize } from "../base/collections.js";
import { digestOf } from "../base/digest.js";
import type { Manifest } from "../format/manifest.js";
import { OriginTable, type StoredOrigin, type StoredRules, type StoredSection } from "../format/origin-table.js";
import type { Page } from "../model/page.js";
import { guardsOfPage } from "../model/rules.js";
import type { AssetPacker } from "../publish/assets.js";
import type { GuardedPassage } from "../wiki/sections.js";
import type { WikiModel } from "../wiki/wiki.js";

const PAGES_IN_A_RUN = 128;

/** Stores the rules of `pages`, which are the manifest's, with their origins. Only the access page reads them. */
export function storeOrigins(wiki: WikiModel, pages: readonly Page[], packer: AssetPacker): Manifest["origins"] {
  const { rules, passages } = wiki;
  const byFile = new Map(wiki.pages.map((page) => [page.file, page]));
  const firstLineOfText = memoize(({ body, bodyLine }: Page) => bodyLine + (/^\n*/.exec(body)?.[0].length ?? 0));
  const describe = (origin: Origin): StoredOrigin => {
    const page = origin.at && byFile.get(origin.at.file);
    if (!page || !origin.at) return origin;
    return { ...origin, page: page.name, ...(origin.at.line >= firstLineOfText(page) && { inText: true }) };
  };
  const groupPages = rules.directory.groups.flatMap(({ name, at }) => {
    const page = byFile.get(at.file);
    return page ? [[name, page.name] as const] : [];
  });

  return runsOf(pages).map(({ first, run }) => {
    const table = new OriginTable(describe);
    const sectionsOf = (passage: GuardedPassage | undefined): StoredSection[] =>
      passage?.sections.map((section) => [section.line, table.add(section.guard), sectionsOf(section)]) ?? [];
    const entries = run.map((page) => {
      const guards = guardsOfPage(wiki, page.name);
      return [RIGHTS.map((right) => table.add(guards[right])), sectionsOf(passages.get(page))] as const;
    });
    const admins = table.add(ruleSet(rules.admins));
    const stored: StoredRules = { admins, groupPages, pages: entries, ...table.stored };
    return [first, ...packer.add(`rules of ${run[0]?.name}`, Buffer.from(JSON.stringify(stored)))];
  });
}

/** Ending runs at certain names keeps a new page from shifting every later run. */
function runsOf(pages: readonly Page[]): { first: number; run: Page[] }[] {
  const runs: { first: number; run: Page[] }[] = [];
  for (const [index, page] of pages.entries()) {
    const run = runs.at(-1)?.run;
    const isFull = run && run.length >= PAGES_IN_A_RUN && digestOf(page.name).charCodeAt(0) % 32 === 1;
    if (run && !isFull) run.push(page);
    else runs.push({ first: index, run: [page] });
  }
  return runs;
}
