import { groupBy } from "../base/collections.js";
import type { PassageText } from "../format/passage-texts.js";
import { withoutLeftoverComments } from "../markdown/comments.js";
import { withoutIncludeMarks } from "../markdown/include-marks.js";
import { numberAt } from "../markdown/lines.js";
import type { Passage, Section } from "../markdown/passages.js";
import { blockFinderFor, isCode } from "../markdown/prose.js";
import { sectionDefinitionsIn } from "../markdown/section-definitions.js";
import { splitNames } from "../wiki/sections.js";

/**
 * A page's Markdown in pieces, each numbered by its passage, for `/Page.md`. Blank lines are evened out, since a gap
 * would show where a section or a comment had been. A link definition that only sections use goes at the end of each,
 * and one that nothing uses is left out, or its absence would show that a section does.
 */
export function sourceTextOf(page: Passage): PassageText[] {
  const texts: PassageText[] = [];
  const definitions = sectionDefinitionsIn(page);
  const moved = new Set(definitions.flatMap(({ lines }) => lines.numbers));
  const uses = groupBy(
    definitions.flatMap(({ lines, usedBy }) => usedBy.map((section) => ({ section, lines }))),
    ({ section }): Passage => section,
  );
  let count = 0;
  const add = (passage: Passage, around: readonly [opener: string, closer: string]): void => {
    const number = count++;
    const write = (text: string): void => void texts.push({ passage: number, text });
    write(around[0]);
    writeLines(passage, moved, write, (section, opener) => add(section, [opener, ":::\n"]));
    for (const { lines } of uses.get(passage) ?? []) write(`\n${lines.text.join("\n")}\n`);
    write(around[1]);
  };
  add(page, ["", ""]);
  return texts;
}

/** `leftOut` holds numbers of lines. */
function writeLines(
  { lines, sections }: Passage,
  leftOut: ReadonlySet<number>,
  write: (text: string) => void,
  addSection: (section: Section, opener: string) => void,
): void {
  const blockAt = blockFinderFor(lines.text);
  const shown = withoutIncludeMarks(withoutLeftoverComments(lines.text, blockAt));
  const hasGaps =
    shown !== lines.text || shown.some((line, index) => line.trim() === "" && shown[index + 1]?.trim() === "");
  let next = 0;
  let [started, isBlankPending] = [false, false];
  const addSectionsUpTo = (position: number): void => {
    for (let section = sections[next]; section && section.position <= position; section = sections[++next]) {
      // Only the passage's own text counts as a start: an earlier section may be hidden from this one's readers.
      const opener = `${started ? "\n" : ""}::: only ${splitNames(section.names).join(", ")}\n`;
      addSection(section, opener);
    }
  };
  shown.forEach((line, index) => {
    addSectionsUpTo(index);
    if (leftOut.has(numberAt(lines, index))) return;
    const block = hasGaps ? blockAt(index) : undefined;
    const inCode = block !== undefined && isCode(block);
    if (!inCode && line.trim() === "") {
      isBlankPending ||= started && line === lines.text[index];
      return;
    }
    write(`${isBlankPending ? "\n" : ""}${line}\n`);
    [started, isBlankPending] = [true, false];
  });
  addSectionsUpTo(Infinity);
}
