// Authors define footnotes at the foot of the page, away from the section or the excerpt that uses them.
import { type Lines, numberAt, sliceLines } from "./lines.js";
import type { Passage } from "./passages.js";
import { parseBlocks } from "./prose.js";

/** Definitions by label. */
export type Footnotes = ReadonlyMap<string, Lines>;

const USE = /\[\^([^\]\s]{1,200})\](?!:)/g;

export function footnotesDefinedIn(lines: Lines): Footnotes {
  const found = new Map<string, Lines>();
  if (!lines.text.some((line) => line.includes("[^"))) return found;
  let open = { label: "", from: Infinity, to: 0 };
  for (const { type, meta, map } of parseBlocks(lines.text.join("\n"))) {
    if (type === "footnote_reference_open") open = { label: String(meta?.label), from: Infinity, to: 0 };
    else if (type === "footnote_reference_close") found.set(open.label, sliceLines(lines, open.from, open.to));
    else if (map) open = { ...open, from: Math.min(open.from, map[0]), to: Math.max(open.to, map[1]) };
  }
  return found;
}

function labelsUsedIn({ text }: Lines): Set<string> {
  return new Set(Array.from(text.join("\n").matchAll(USE), ([, label = ""]) => label));
}

/** Adds the definitions that a text uses and lacks. Its readers must be able to read those of `outer`. */
export function withFootnotes(lines: Lines, outer: Footnotes): Lines {
  if (outer.size === 0) return lines;
  const own = footnotesDefinedIn(lines);
  const added = [...labelsUsedIn(lines)].flatMap((label) => (own.has(label) ? [] : (outer.get(label) ?? [])));
  return {
    text: [...lines.text, ...added.flatMap(({ text }) => ["", ...text])],
    numbers: [...lines.numbers, ...added.flatMap((note) => [numberAt(note, 0), ...note.numbers])],
  };
}

/** The lines that define a footnote which only a section uses. They look hidden, but are in the page's Markdown. */
export function footnotesLeftOutside({ lines, sections }: Passage): number[] {
  if (sections.length === 0) return [];
  const defined = footnotesDefinedIn(lines);
  const used = labelsUsedIn(lines);
  const neededInside = new Set(defined.size === 0 ? [] : sections.flatMap(undefinedLabelsIn));
  const leftOutside = [...defined].filter(([label]) => neededInside.has(label) && !used.has(label));
  return [...leftOutside.map(([, note]) => numberAt(note, 0)), ...sections.flatMap(footnotesLeftOutside)];
}

function undefinedLabelsIn({ lines, sections }: Passage): string[] {
  const own = footnotesDefinedIn(lines);
  return [...labelsUsedIn(lines), ...sections.flatMap(undefinedLabelsIn)].filter((label) => !own.has(label));
}
