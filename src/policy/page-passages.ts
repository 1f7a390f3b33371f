import { ANYONE, allOf, type Guard } from "../acl/guard.js";
import { Report } from "../base/diagnostic.js";
import type { Lines } from "../markdown/lines.js";
import type { Page } from "../model/page.js";
import { bodyOf, type GuardedPassage, type GuardedSection, readPassage } from "../wiki/sections.js";
import type { Snapshot } from "./snapshot.js";

/** A page's own text, or one of its sections. */
export type PagePassage = {
  readonly lines: Lines;
  /** The guards of all the sections around the text, without the page's own. */
  readonly within: Guard;
  readonly section: GuardedSection | null;
};

/** The page's own text first, then each section in the order of the file. */
export function passagesOf({ wiki }: Snapshot, page: Page | undefined): PagePassage[] {
  const built = page && wiki.passages.get(page);
  // A share link folds the page's guard into those of its sections. Reading the page again gives the sections' own.
  const isMixed = built?.sections.some(({ guard }) => guard.kind !== "rules");
  const reread = (page: Page): GuardedPassage =>
    readPassage(
      page,
      wiki.rules,
      wiki.settings,
      new Report(),
      bodyOf(page, wiki.settings, wiki.expansionOf(page)?.passage),
    );
  const passage = page && isMixed ? reread(page) : built;
  const inside = ({ sections }: GuardedPassage, outer: readonly Guard[]): PagePassage[] =>
    sections.flatMap((section) => {
      const guards = [...outer, section.guard];
      return [{ lines: section.lines, within: allOf(guards), section }, ...inside(section, guards)];
    });
  return passage ? [{ lines: passage.lines, within: ANYONE, section: null }, ...inside(passage, [])] : [];
}

/** Gives the source of each of a page's sections, with the comments that its readers are not shown. */
export function sectionSources({ body, bodyLine }: Page): (section: GuardedSection) => string {
  const lines = body.split("\n");
  return ({ line, lastLine }) => lines.slice(line - bodyLine, lastLine + 1 - bodyLine).join("\n");
}
