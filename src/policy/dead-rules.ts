import { placeOf, spell } from "../acl/explain.js";
import { allOf, anyoneOf, type Guard, NO_ORIGIN, not, type Rule } from "../acl/guard.js";
import { RIGHTS } from "../acl/rights.js";
import { untimed } from "../acl/timed.js";
import { groupBy } from "../base/collections.js";
import type { Report } from "../base/diagnostic.js";
import { folderOf, TOP } from "../base/paths.js";
import { unwrittenPageIn } from "../model/page.js";
import { placeInWiki } from "../model/path-map.js";
import type { WikiModel } from "../wiki/wiki.js";
import type { IsPossible } from "./advice.js";

/**
 * Warns of each rule that earlier ones keep from ever deciding. Mere overlap, as in `[staff, hr]`, is not reported: an
 * earlier rule must say the opposite, or end the list for everyone, as MoinMoin's `All:` does.
 */
export function warnOfDeadRules(wiki: WikiModel, isPossible: IsPossible, report: Report): void {
  const placed = [...ruleLists(wiki)].flatMap((rules) =>
    rules.flatMap((rule, index) => (rule.leftOut || !rule.origin?.at ? [] : { rule, rules, index })),
  );
  type Placed = (typeof placed)[number];
  const reaches = ({ rule, rules }: Placed, position: number, who = rule.who): boolean =>
    isPossible(allOf([anyoneOf([rule.who]), anyoneOf([who]), not(namedBy(rules.slice(0, position)))]));
  const mayBlock = ({ who, allow }: Rule, { rule }: Placed): boolean =>
    allow !== rule.allow || (who === "everyone" && wiki.settings.dialect.everyoneEndsList);
  const blockerOf = (use: Placed): Rule | undefined =>
    use.rules.slice(0, use.index).find((other, position) => mayBlock(other, use) && reaches(use, position, other.who));

  for (const uses of groupBy(placed, ({ rule }) => keyOf(rule)).values()) {
    // The search is slow, and most rules follow none that could block them.
    const isOpposed = uses.some((use) =>
      use.rules.some((other, position) => position < use.index && mayBlock(other, use)),
    );
    if (!isOpposed || uses.some((use) => reaches(use, use.index))) continue;
    const use = uses.find(blockerOf);
    const [rule, by] = [use?.rule, use && blockerOf(use)];
    if (!rule?.origin?.at || !by?.origin) continue;
    const first = `\`${by.origin.text}\`${by.origin.at ? ` at ${placeOf(by.origin)}` : ""}`;
    const cause = `\`${rule.origin.text}\` can never match ${spell(rule.who)}, because ${first} decides first`;
    report.warn(
      placeInWiki(rule.origin.at, wiki.paths),
      "dead-rule",
      cause,
      "remove it, or change the rule that comes first",
    );
  }
}

/** WackoWiki's `*` compiles to two rules. They share a key, so that it is dead only if both are. */
function keyOf({ who, origin = NO_ORIGIN }: Rule): string {
  return `${/^(user|group):/.test(untimed(who)) ? untimed(who) : ""} ${placeOf(origin)} ${origin.text}`;
}

function namedBy(rules: readonly Rule[]): Guard {
  return anyoneOf(rules.map(({ who }) => who));
}

/** Each list of rules in force on a page, or on a new page in any folder. */
function ruleLists({ pages, rules }: WikiModel): Set<readonly Rule[]> {
  const lists = new Set<readonly Rule[]>();
  const add = (guard: Guard): void => {
    if (guard.kind === "rules") lists.add(guard.rules);
    else for (const part of guard.kind === "not" ? [guard.of] : guard.of) add(part);
  };
  const names = pages.map(({ name }) => name);
  const unwritten = Array.from(new Set([TOP, ...names.map(folderOf)]), unwrittenPageIn);
  for (const name of [...names, ...unwritten]) for (const right of RIGHTS) add(rules.guard(name, right));
  return lists;
}
