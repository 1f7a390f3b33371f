import { firstAbove } from "../base/collections.js";
import { withoutLeftoverComments } from "./comments.js";
import { type Lines, numberAt } from "./lines.js";
import type { Passage, Section } from "./passages.js";
import { sectionDefinitionsIn } from "./section-definitions.js";

type Nested<Inner> = { readonly lines: Lines; readonly sections: readonly Inner[] };
type NestedSection<Inner> = Omit<Section, "sections"> & Nested<Inner>;

/**
 * The lines of some Markdown that have these numbers, or all. Out of its place any line may be read as text or code,
 * so none of the comments and link definitions that only the parser hides is among them. A section stays if any of its
 * lines does.
 */
export function excerptOf<Inner extends NestedSection<Inner>>(
  passage: Nested<Inner> & Passage,
  numbers: ReadonlySet<number> | undefined,
): Nested<Inner> {
  const unused = new Set(sectionDefinitionsIn(passage).flatMap(({ lines }) => lines.numbers));
  return withLines<Inner>(passage, (number) => numbers?.has(number) !== false && !unused.has(number));
}

/** For Markdown that is included whole. Its link definitions stay, since the page around it may use them. */
export function wholeOf(passage: Passage): Passage {
  return withLines<Section>(passage, () => true);
}

/** Of a file that is no Markdown. */
export function excerptOfCode(text: string, numbers: ReadonlySet<number> | undefined): Passage {
  const lines = text.split("\n").map((line, index) => ({ text: line, number: index + 1 }));
  return { lines: linesOf(trimmed(lines.filter(({ number }) => numbers?.has(number) !== false))), sections: [] };
}

function withLines<Inner extends NestedSection<Inner>>(
  { lines, sections }: Nested<Inner>,
  isTaken: (number: number) => boolean,
): Nested<Inner> {
  const shown = withoutLeftoverComments(lines.text).map((text, index) => ({
    text,
    index,
    number: numberAt(lines, index),
  }));
  const taken = shown.filter(
    ({ text, index, number }) => isTaken(number) && (text.trim() !== "" || text === lines.text[index]),
  );
  const kept = trimmed(taken);
  const indexes = kept.map(({ index }) => index);
  return {
    lines: linesOf(kept),
    sections: sections
      .map((section) => ({
        ...section,
        ...withLines(section, isTaken),
        position: firstAbove(indexes, section.position - 1),
      }))
      .filter((section) => section.lines.text.length + section.sections.length > 0),
  };
}

function trimmed<Line extends { text: string }>(lines: readonly Line[]): Line[] {
  const isText = ({ text }: Line): boolean => text.trim() !== "";
  return lines.slice(Math.max(0, lines.findIndex(isText)), lines.findLastIndex(isText) + 1);
}

function linesOf(lines: readonly { text: string; number: number }[]): Lines {
  return { text: lines.map(({ text }) => text), numbers: lines.map(({ number }) => number) };
}
