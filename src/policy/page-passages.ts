import { ANYONE, allOf, type Guard } from "../acl/guard.js";
import { Report } from "../base/diagnostic.js";
import type { Lines } from "../markdown/lines.js";
import type { Page } from "../model/page.js";
import { type GuardedPassage, type GuardedSection, readPassage } from "../wiki/sections.js";
import type { Snapshot } from "./snapshot.js";

/** A page's open text, or one of its sections. */
export type PagePassage = {
  readonly lines: Lines;
  /** The guards of all the sections around the text, without the page's own. */
  readonly within: Guard;
  readonly section: GuardedSection | null;
};

/** The open text first, then each section in the order of the file. */
export function passagesOf({ wiki }: Snapshot, page: Page | undefined): PagePassage[] {
  const built = page && wiki.passages.get(page);
  // On a shared page, the guard of a section has the page's own mixed in.
  const isMixed = built?.sections.some(({ guard }) => guard.kind !== "rules");
  const passage = page && isMixed ? readPassage(page, wiki.rules, wiki.strays, wiki.settings, new Report()) : built;
  const inside = ({ sections }: GuardedPassage, outer: readonly Guard[]): PagePassage[] =>
    sections.flatMap((section) => {
      const guards = [...outer, section.guard];
      return [{ lines: section.lines, within: allOf(guards), section }, ...inside(section, guards)];
    });
  return passage ? [{ lines: passage.lines, within: ANYONE, section: null }, ...inside(passage, [])] : [];
}

/** Gives each section of a page as it is typed, with the comments that its readers are not shown. */
export function typedSections({ body, bodyLine }: Page): (section: GuardedSection) => string {
  const lines = body.split("\n");
  const lastLineOf = ({ line, lines: { numbers }, sections }: GuardedSection): number => {
    const inner = sections.at(-1);
    let last = Math.max(line, numbers.at(-1) ?? 0, inner ? lastLineOf(inner) : 0);
    const isCallout = /\[!only/i.test(lines[line - bodyLine] ?? "");
    for (let next = lines[last + 1 - bodyLine]; next !== undefined; next = lines[++last + 1 - bodyLine]) {
      if (isCallout && !/^\s*>/.test(next)) break;
      if (!isCallout && /^[ \t>]*:{3,}\s*$/.test(next)) return last + 1;
    }
    return last;
  };
  return (section) => lines.slice(section.line - bodyLine, lastLineOf(section) + 1 - bodyLine).join("\n");
}
