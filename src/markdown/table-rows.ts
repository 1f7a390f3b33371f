import { firstAbove } from "../base/collections.js";
import { sliceLines } from "./lines.js";
import type { Passage, Section } from "./passages.js";
import { parseBlocks } from "./prose.js";

const DELIMITER_ROW = /^[\s|:]*-[\s|:-]*$/;

/**
 * A passage's sections, where each that holds rows of one of its tables has been given that table's header. They
 * become a table of their own, since each passage is a document of its own.
 */
export function withTableHeaders<Inner extends Section>(
  passage: Pick<Passage, "lines"> & { readonly sections: readonly Inner[] },
): readonly Inner[] {
  if (!passage.sections.some(startsWithRow)) return passage.sections;
  const blocks = parseBlocks(passage.lines.text.join("\n"));
  const tables = blocks.flatMap(({ type, map }) => (type === "table_open" && map ? [map] : []));
  const starts = tables.map(([start]) => start);
  return passage.sections.map((section) => {
    const [start, end] = tables[firstAbove(starts, section.position - 2) - 1] ?? [0, -1];
    if (section.position > end || !startsWithRow(section)) return section;
    const header = sliceLines(passage.lines, start, start + 2);
    const text = [...header.text.map((line) => line.replace(/^[\s>]*/, "")), ...section.lines.text];
    return {
      ...section,
      lines: { text, numbers: [...header.numbers, ...section.lines.numbers] },
      sections: section.sections.map((inner) => ({ ...inner, position: inner.position + header.text.length })),
    };
  });
}

function startsWithRow({ lines: { text } }: Section): boolean {
  return /^\s*\|/.test(text[0] ?? "") && !DELIMITER_ROW.test(text[1] ?? "");
}
