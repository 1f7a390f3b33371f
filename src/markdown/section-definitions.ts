// Authors define links at the foot of the page, away from the section that uses them. The address is the section's text.
import MarkdownIt, { type Token } from "markdown-it";
import footnotes from "markdown-it-footnote";
import { groupBy } from "../base/collections.js";
import { definitionCommentsIn } from "./definition-comments.js";
import { type Lines, sliceLines } from "./lines.js";
import type { Passage, Section } from "./passages.js";
import { parseBlocks } from "./prose.js";

/** A link definition that stands outside the only sections that use it. */
export type SectionDefinition = { readonly lines: Lines; readonly usedBy: readonly Section[] };

const linkFinder = new MarkdownIt({ html: true }).use(footnotes);
linkFinder.core.ruler.enableOnly(["normalize", "block", "inline"]);

const WIKI_LINK = /\[\[[^[\]\n]*\]\]/g;

/** Those of a passage and of every section in it. */
export function sectionDefinitionsIn(passage: Passage): SectionDefinition[] {
  return [passage, ...sectionsIn(passage)].flatMap(ownSectionDefinitions);
}

function ownSectionDefinitions(passage: Passage): SectionDefinition[] {
  const { lines, sections } = passage;
  if (sections.length === 0 || !lines.text.some((line) => line.includes("]:"))) return [];
  const comments = new Set(definitionCommentsIn(lines.text).map(({ start }) => start));
  const definitions = parseBlocks(lines.text.join("\n")).flatMap(({ type, meta, map }) =>
    type === "reference_definition" && map && !comments.has(map[0]) ? { label: String(meta?.label), map } : [],
  );
  if (definitions.length === 0) return [];
  const references = Object.fromEntries(definitions.map(({ label }) => [label, { href: "", title: "" }]));
  const usedOutside = labelsUsedIn(lines, references);
  const uses = groupBy(
    sectionsIn(passage).flatMap((section) =>
      Array.from(labelsUsedIn(section.lines, references), (label) => ({ label, section })),
    ),
    ({ label }) => label,
  );
  return definitions.flatMap(({ label, map }) => {
    const usedBy = usedOutside.has(label) ? undefined : uses.get(label)?.map(({ section }) => section);
    return usedBy ? { lines: sliceLines(lines, ...map), usedBy } : [];
  });
}

function sectionsIn({ sections }: Passage): Section[] {
  return sections.flatMap((section) => [section, ...sectionsIn(section)]);
}

function labelsUsedIn({ text }: Lines, references: object): Set<string> {
  const labelsIn = ({ type, meta, children }: Token): string[] => [
    ...((type === "link_open" || type === "image") && meta?.label ? [String(meta.label)] : []),
    ...(children ?? []).flatMap(labelsIn),
  ];
  // The parser adds the text's own definitions to those that it is given.
  const env = { references: Object.create(references) };
  return new Set(linkFinder.parse(text.join("\n").replace(WIKI_LINK, "link"), env).flatMap(labelsIn));
}
