// Replaces spans of a passage's text with other passages. What comes in has been through `readBody` by itself, and the
// result never goes through it again, so nothing that comes in can open or close a section or a comment.
import { firstAbove } from "../base/collections.js";
import type { IndexedText, Span } from "./indexed-text.js";
import { numberAt } from "./lines.js";
import type { Passage, Section } from "./passages.js";

/** `isApart` asks for blank lines around it. */
export type Insertion = Span & { readonly passage: Passage; readonly isApart?: boolean };

export function textAsPassage(text: string): Passage {
  const lines = text === "" ? [] : text.split("\n");
  return { lines: { text: lines, numbers: lines.map((_, index) => index + 1) }, sections: [] };
}

/** `insertions` are in order. All that one brings gets the number of its line. A line that is left empty goes. */
export function spliced(text: IndexedText, own: readonly Section[], insertions: readonly Insertion[]): Passage {
  const { source } = text;
  const lines = { text: [] as string[], numbers: [] as number[] };
  const brought: Section[] = [];
  let next = 0;
  for (let start = 0; start <= source.length; ) {
    const number = numberAt(text.lines, text.lineAt(start));
    const endLine = (line: string): void => {
      lines.text.push(line);
      lines.numbers.push(number);
    };
    const indent = text.containersAt(start).replace(/[^\t>]/g, " ");
    const first = next;
    let line = "";
    for (let each = insertions[next]; each && each.from < text.endOfLineAt(start); each = insertions[++next]) {
      line += source.slice(start, each.from);
      start = each.to;
      const {
        passage: { lines: inner, sections },
        isApart,
      } = each;
      if (isApart && line === indent) endLine(indent.trimEnd());
      for (const section of sections) {
        const position = lines.text.length + section.position;
        brought.push({ ...renumbered(section, number), position, column: section.column + indent.length });
      }
      for (const [index, part] of [...inner.text, ...(isApart ? [""] : [])].entries()) {
        if (index > 0) endLine(line === indent ? line.trimEnd() : line);
        line = (index > 0 ? indent : line) + part;
      }
    }
    line += source.slice(start, text.endOfLineAt(start));
    start = text.endOfLineAt(start) + 1;
    const isEmptied = next > first && lines.numbers.at(-1) !== number && !/[^\s>]/.test(line);
    if (!isEmptied) endLine(line);
  }
  const kept = own.map((section) => ({ ...section, position: firstAbove(lines.numbers, section.line) }));
  const sections = [...kept, ...brought].map((each) => ({
    ...each,
    position: Math.min(each.position, lines.text.length),
  }));
  return { lines, sections: sections.sort((a, b) => a.position - b.position || a.line - b.line) };
}

function renumbered(section: Section, line: number): Section {
  const lines = { ...section.lines, numbers: section.lines.numbers.map(() => line) };
  const sections = section.sections.map((inner) => renumbered(inner, line));
  return { ...section, lines, sections, line, lastLine: line, markerComments: [] };
}
