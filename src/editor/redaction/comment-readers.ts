import { allOf, anyOf, anyoneOf, type Guard, not } from "../../acl/guard.js";
import { Report } from "../../base/diagnostic.js";
import { RIGHT_FOR } from "../../format/actions.js";
import { withoutAclLines } from "../../model/dialect.js";
import type { Page } from "../../model/page.js";
import { type GuardedPassage, readPassage } from "../../wiki/sections.js";
import { guardsInside } from "./section-layout.js";
import type { Visibility } from "./visibility.js";

/**
 * For an edit of a page's body: whether a comment gains a reader by going from some of its sections to others. Both are
 * named as a hidden range's `around` names them. A comment is for those who manage the page and read its sections.
 */
export function commentGainsReader(
  page: Page,
  bodies: readonly string[],
  { settings, ruleContexts }: Visibility,
): (from: string, to: string) => boolean {
  const tests = ruleContexts.map(({ rules }) => {
    const owner = rules.ownerOf(page);
    const managers = anyOf([rules.guard(page.name, RIGHT_FOR.rules), anyoneOf(owner ? [owner] : [])]);
    const readers = new Map<string, Guard>();
    const visit = ({ sections }: GuardedPassage, around: string, guard: Guard): void => {
      readers.set(around, guard);
      for (const section of sections) visit(section, guardsInside(around, section), allOf([guard, section.guard]));
    };
    for (const body of bodies) {
      const passage = readPassage(withoutAclLines({ ...page, body }, settings.dialect), rules, settings, new Report());
      visit(passage, "", allOf([rules.guard(page.name, "read"), managers]));
    }
    return (from: string, to: string): boolean => {
      const [before, after] = [readers.get(from), readers.get(to)];
      return !before || !after || rules.directory.findVisitor(allOf([after, not(before)])) !== undefined;
    };
  });
  return (from, to) => tests.some((gains) => gains(from, to));
}
