import { placeOf, spell } from "../acl/explain.js";
import { allOf, anyoneOf, type Guard, not, type Rule } from "../acl/guard.js";
import { RIGHTS } from "../acl/rights.js";
import { untimed } from "../acl/timed.js";
import type { Report } from "../base/diagnostic.js";
import { folderOf, TOP } from "../base/paths.js";
import { unwrittenPageIn } from "../model/page.js";
import type { WikiModel } from "../wiki/wiki.js";
import type { IsPossible } from "./advice.js";

/**
 * Warns of each rule that earlier ones keep from ever deciding. Mere overlap, as in `[staff, hr]`, is not reported: an
 * earlier rule must say the opposite, or end the list for everyone, as MoinMoin's `All:` does.
 */
export function warnOfDeadRules(wiki: WikiModel, isPossible: IsPossible, report: Report): void {
  const alive = new Set<string>();
  const dead = new Map<string, { rule: Rule; by: Rule }>();
  for (const rules of ruleLists(wiki)) {
    for (const [index, rule] of rules.entries()) {
      if (rule.leftOut || !rule.origin?.at) continue;
      // WackoWiki's `*` compiles to two rules. They share a key, so that it is dead only if both are.
      const key = `${placeOf(rule.origin)} ${rule.origin.text} ${/^(user|group):/.test(untimed(rule.who)) ? untimed(rule.who) : ""}`;
      if (alive.has(key)) continue;
      const earlier = rules.slice(0, index);
      const reaches = (position: number, who = rule.who): boolean =>
        isPossible(allOf([anyoneOf([rule.who]), anyoneOf([who]), not(namedBy(rules.slice(0, position)))]));
      if (reaches(index)) alive.add(key);
      else if (!dead.has(key)) {
        const blocks = ({ who, allow }: Rule): boolean =>
          allow !== rule.allow || (who === "everyone" && wiki.settings.dialect.everyoneEndsList);
        const by = earlier.find((other, position) => blocks(other) && reaches(position, other.who));
        if (by) dead.set(key, { rule, by });
      }
    }
  }
  for (const [key, { rule, by }] of dead) {
    if (alive.has(key) || !rule.origin?.at || !by.origin) continue;
    const first = `\`${by.origin.text}\`${by.origin.at ? ` at ${placeOf(by.origin)}` : ""}`;
    const cause = `\`${rule.origin.text}\` can never match ${spell(rule.who)}, because ${first} decides first`;
    report.warn(rule.origin.at, "dead-rule", cause, "remove it, or change the rule that comes first");
  }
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
