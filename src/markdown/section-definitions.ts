// Authors define links at the foot of the page, away from the section that uses them. The address is the section's text.
import { groupBy } from "../base/collections.js";
import { definitionCommentsIn, labelsUsedIn, normalLabel } from "./definition-comments.js";
import { type Lines, searchLines, sliceLines } from "./lines.js";
import type { Passage, Section } from "./passages.js";
import { blockOfEachLine, parseBlocks } from "./prose.js";

/** A link definition that its own passage does not use. `usedBy` are the sections inside that do, if any. */
export type SectionDefinition = { readonly lines: Lines; readonly usedBy: readonly Section[] };

/** Those of a passage and of every section in it. */
export function sectionDefinitionsIn(passage: Passage): SectionDefinition[] {
  return [passage, ...sectionsIn(passage)].flatMap(ownSectionDefinitions);
}

function ownSectionDefinitions(passage: Passage): SectionDefinition[] {
  const { lines } = passage;
  const written = searchLines(lines.text, /\]:/, (line) => /\[([^[\]^]+)\]:/.exec(line)?.slice(1) ?? []);
  if (written.length === 0) return [];
  const usedOutside = labelsUsedIn(lines.text);
  // Finding the definitions takes a parse, which a passage needs only if one may be unused.
  if (written.every((label) => usedOutside.has(normalLabel(label)))) return [];

  const blocks = parseBlocks(lines.text.join("\n"));
  const blockAt = blockOfEachLine(blocks);
  const comments = new Set(definitionCommentsIn(lines.text, (index) => blockAt[index]).map(({ start }) => start));
  const uses = groupBy(
    sectionsIn(passage).flatMap((section) =>
      Array.from(labelsUsedIn(section.lines.text), (label) => ({ label, section })),
    ),
    ({ label }) => label,
  );
  return blocks.flatMap(({ type, meta, map }) => {
    const label = normalLabel(String(meta?.label));
    if (type !== "reference_definition" || !map || comments.has(map[0]) || usedOutside.has(label)) return [];
    return { lines: sliceLines(lines, ...map), usedBy: uses.get(label)?.map(({ section }) => section) ?? [] };
  });
}

function sectionsIn({ sections }: Passage): Section[] {
  return sections.flatMap((section) => [section, ...sectionsIn(section)]);
}
