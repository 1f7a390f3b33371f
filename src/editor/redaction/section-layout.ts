import { linesOf } from "../../markdown/lines.js";
import { type Passage, type Section, type SectionProblem, splitSections } from "../../markdown/passages.js";

/** Where a body's sections lie. */
export type SectionLayout = {
  readonly passage: Passage;
  /** For each line, the sections that enclose it, outermost first. */
  readonly sections: readonly (readonly Section[])[];
  /** For each line, the guards of those sections, as they are written. */
  readonly around: readonly string[];
  readonly emptySections: number;
};

export function sectionLayoutOf(body: string): SectionLayout {
  const lines = linesOf(body, 1);
  const problems: SectionProblem[] = [];
  const passage = splitSections(lines, problems);
  const around = lines.text.map(() => "");
  const sections = lines.text.map((): readonly Section[] => []);
  const visit = (parent: Passage, outer: readonly Section[]): void => {
    for (const section of parent.sections) {
      const inner = [...outer, section];
      sections.fill(inner, section.line - 1, section.lastLine);
      around.fill(inner.map(({ names }) => `${names}\0`).join(""), section.line - 1, section.lastLine);
      visit(section, inner);
    }
  };
  visit(passage, []);
  return { passage, sections, around, emptySections: problems.filter(({ kind }) => kind === "empty").length };
}

/** How many sections an entry of `around` lists. */
export function depthOf(around: string): number {
  return around.split("\0").length - 1;
}
