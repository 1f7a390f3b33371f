import { allOf, anyoneOf, type Guard, not } from "../acl/guard.js";
import { GuardTable } from "../acl/guard-table.js";
import { groupBy } from "../base/collections.js";
import { type Place, quote, type Report, startOf } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";
import { fromNowOn } from "../base/time-window.js";
import { placeInWiki } from "../model/path-map.js";
import { anyAdmin } from "../model/rules.js";
import type { GuardedPassage } from "../wiki/sections.js";
import type { WikiModel } from "../wiki/wiki.js";
import { warnOfDeadRules } from "./dead-rules.js";
import { warnOfUnnamedSite } from "./site-advice.js";
import { warnOfEndedEntries, warnOfLastAdmin, warnOfOwnersLetIn } from "./time-advice.js";

/** Whether any possible visitor passes a guard, now or later. */
export type IsPossible = (guard: Guard) => boolean;

/** What `check` says beyond a build: rules that are valid, but can hardly be what was meant. */
export function advise(wiki: WikiModel, report: Report): void {
  const { directory } = wiki.rules;
  const toCome = fromNowOn();
  const table = new GuardTable();
  const answers: boolean[] = [];
  const isPossible: IsPossible = (guard) => {
    const number = table.add(guard);
    answers[number] ??= directory.findVisitor(guard, toCome) !== undefined;
    return answers[number];
  };
  for (const { name, at } of directory.groups) {
    if (isPossible(anyoneOf([`group:${name}`]))) continue;
    report.warn(
      at,
      "empty-group",
      `nobody who can sign in is in the group ${quote(name)}`,
      "add members, or remove it",
    );
  }
  warnOfClosedPages(wiki, isPossible, report);
  warnOfClosedSections(wiki, isPossible, report);
  warnOfDeadRules(wiki, isPossible, report);
  warnOfEndedEntries(wiki, toCome.from, report);
  warnOfLastAdmin(wiki, report);
  warnOfUnnamedSite(wiki, report);
  warnOfOwnersLetIn(wiki, isPossible, report);
}

/** One warning for each rule, however many pages it closes. A draft is closed on purpose. */
function warnOfClosedPages({ pages, paths, rules }: WikiModel, isPossible: IsPossible, report: Report): void {
  const others = not(anyAdmin(rules));
  const closed = pages.flatMap(({ name, file, draft, schedule }) => {
    const guard = rules.guard(name, "read");
    const rule = lastPlaceIn(guard);
    return draft || schedule?.until || isPossible(allOf([guard, others]))
      ? []
      : [{ name, at: rule ? placeInWiki(rule, paths) : startOf(file) }];
  });
  for (const [{ at, name }, ...rest] of groupBy(closed, ({ at }) => JSON.stringify(at)).values()) {
    const more = rest.length > 0 ? ` and ${rest.length} more` : "";
    const cause = `nobody but admins can read ${quote(name)}${more}`;
    report.warn(
      at,
      "admins-only",
      cause,
      "if that is not meant, name some readers; `gatefold explain` shows the rules",
    );
  }
}

function lastPlaceIn(guard: Guard): Place | null | undefined {
  if (guard.kind === "rules") return guard.rules.at(-1)?.origin?.at;
  return guard.kind === "not" ? undefined : guard.of.map(lastPlaceIn).find(Boolean);
}

function warnOfClosedSections({ passages, rules }: WikiModel, isPossible: IsPossible, report: Report): void {
  const others = not(anyAdmin(rules));
  const visit = (file: FilePath, { sections }: GuardedPassage, outer: Guard): void => {
    for (const section of sections) {
      const readers = allOf([outer, section.guard]);
      if (isPossible(readers)) visit(file, section, readers);
      else if (isPossible(outer) && isPossible(allOf([section.guard, others]))) {
        const cause = "none of those whom this section names may read what is around it";
        report.warn({ file, line: section.line }, "dead-rule", cause, "let them read the page, or move the section");
      }
    }
  };
  for (const [{ name, file }, passage] of passages) visit(file, passage, allOf([rules.guard(name, "read"), others]));
}
