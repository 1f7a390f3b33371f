import { digestOf } from "../../base/digest.js";
import { linesOf } from "../../markdown/lines.js";
import { type Passage, type Section, type SectionProblem, splitSections } from "../../markdown/passages.js";

/** Where a body's sections lie. */
export type SectionLayout = {
  readonly passage: Passage;
  /** For each line, the sections that enclose it, outermost first. */
  readonly sections: readonly (readonly Section[])[];
  /** For each line, the guards of those sections, as `guardsInside` lists them. */
  readonly around: readonly string[];
  /** The sections, by the guards of the lines in them. */
  readonly byGuards: ReadonlyMap<string, readonly Section[]>;
  /** The callouts that hold no text: how many lines each has, by the index of its first. */
  readonly emptyCallouts: ReadonlyMap<number, number>;
};

export function sectionLayoutOf(body: string): SectionLayout {
  const lines = linesOf(body, 1);
  const problems: SectionProblem[] = [];
  const passage = splitSections(lines, problems);
  const around = lines.text.map(() => "");
  const sections = lines.text.map((): readonly Section[] => []);
  const emptyLines = new Set(problems.flatMap(({ kind, line }) => (kind === "empty" ? line : [])));
  const emptyCallouts = new Map<number, number>();
  const byGuards = new Map<string, Section[]>();
  const visit = (parent: Passage, outer: readonly Section[], outerGuards: string): void => {
    for (const section of parent.sections) {
      const [inner, guards] = [[...outer, section], guardsInside(outerGuards, section)];
      const [from, to] = [section.line - 1, section.lastLine];
      sections.fill(inner, from, to);
      around.fill(guards, from, to);
      byGuards.set(guards, [...(byGuards.get(guards) ?? []), section]);
      if (emptyLines.has(section.line)) emptyCallouts.set(from, to - from);
      visit(section, inner, guards);
    }
  };
  visit(passage, [], "");
  return { passage, sections, around, byGuards, emptyCallouts };
}

/** Adds a section's guard to a list of guards. Each is a digest of its names as typed, so that a list is always short. */
export function guardsInside(outer: string, { names }: Section): string {
  return `${outer}${digestOf(names)}\0`;
}

/** How many guards a list holds. */
export function depthOf(around: string): number {
  return around.split("\0").length - 1;
}
