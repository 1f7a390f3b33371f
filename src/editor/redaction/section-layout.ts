import { linesOf } from "../../markdown/lines.js";
import { type Passage, type SectionProblem, splitSections } from "../../markdown/passages.js";

/** Where a body's sections lie. */
type SectionLayout = {
  readonly passage: Passage;
  /** For each line, the guards of the sections that enclose it, as they are written, outermost first. */
  readonly around: readonly string[];
  readonly emptySections: number;
};

export function sectionLayoutOf(body: string): SectionLayout {
  const lines = linesOf(body, 1);
  const problems: SectionProblem[] = [];
  const passage = splitSections(lines, problems);
  const around = lines.text.map(() => "");
  const visit = ({ sections }: Passage, outer: string): void => {
    for (const section of sections) {
      const inner = `${outer}${section.names}\0`;
      around.fill(inner, section.line - 1, section.lastLine);
      visit(section, inner);
    }
  };
  visit(passage, "");
  return { passage, around, emptySections: problems.filter(({ kind }) => kind === "empty").length };
}

/** How many sections an entry of `around` lists. */
export function depthOf(around: string): number {
  return around.split("\0").length - 1;
}
