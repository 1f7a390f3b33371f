// What one person writes inside a section must not be merged with another's change to who reads that section.

import { sectionLayoutOf } from "../redaction/section-layout.js";
import { joinLines } from "../text-lines.js";
import type { Hunk, Stretch } from "./regions.js";

type NamedStretch = Stretch & { readonly names: string };

/** The lines of `base` that `text` puts in a section, takes out of one, or gives to other names. `hunks` lead there. */
export function changedSections(base: readonly string[], text: string, hunks: readonly Hunk[]): Stretch[] {
  const old = sectionsIn(joinLines(base));
  const now = sectionsIn(text).map(({ from, to, names }) => ({
    from: inBase(from, hunks, "from"),
    to: inBase(to, hunks, "to"),
    names,
  }));
  const missingFrom = (others: readonly NamedStretch[]) => {
    const keys = new Set(others.map((each) => JSON.stringify(each)));
    return (section: NamedStretch): boolean => !keys.has(JSON.stringify(section));
  };
  return [...old.filter(missingFrom(now)), ...now.filter(missingFrom(old))];
}

function sectionsIn(text: string): NamedStretch[] {
  const sections = [...sectionLayoutOf(text).byGuards.values()].flat();
  return sections.map(({ line, lastLine, names }) => ({ from: line - 1, to: lastLine, names }));
}

/** Where a section's start or end in the changed text lies in the base. One within a hunk takes in the whole hunk. */
function inBase(index: number, hunks: readonly Hunk[], edge: keyof Stretch): number {
  let shift = 0;
  for (const hunk of hunks) {
    const [start, end] = [hunk.from + shift, hunk.from + shift + hunk.added.length];
    if (edge === "from" ? index < start : index <= start) break;
    if (edge === "from" ? index < end : index <= end) return hunk[edge];
    shift += hunk.added.length - (hunk.to - hunk.from);
  }
  return index - shift;
}
