// `[//]: # (note)` is a link definition that nothing uses, which is how plain Markdown writes a comment.

import { entryOf, lazy } from "../base/collections.js";
import { required } from "../base/invariant.js";
import { searchLines } from "./lines.js";
import { type BlockFinder, blockFinderFor, isCode } from "./prose.js";

type DefinitionComment = {
  /** The index of its first line, and the index after its last. */
  readonly start: number;
  readonly end: number;
  /** The marks of the lists and quotes that hold it, and its own first characters, such as `[//]:`. */
  readonly prefix: string;
  readonly opening: string;
  /** The parser takes it for text, as it does directly under a paragraph. */
  readonly isInText: boolean;
};

const PREFIX = String.raw`^((?:[ \t>]*(?:[-*+]|\d{1,9}[.)])(?=[ \t])){0,20}[ \t>]*)`;
const START = new RegExp(String.raw`${PREFIX}(\[//\]:|\[comment\]:(?=\s*(?:#|<>)))`, "i");
/** Any other label serves too, if it has no address but a title, and no link uses it: `[todo]: # (note)`. */
const OTHER_START = new RegExp(String.raw`${PREFIX}(\[[^[\]^]{0,100}\]:)\s*(?:#|<>)\s+["'(]`);

/** Finds them outside code. One ends where the parser ends the definition, or else with its line. */
export function definitionCommentsIn(
  lines: readonly string[],
  blockAt: BlockFinder = blockFinderFor(lines),
): DefinitionComment[] {
  const usedLabels = lazy(() => labelsUsedIn(lines));
  const unusedIn = (line: string): RegExpExecArray | null => {
    const match = OTHER_START.exec(line);
    return match && !usedLabels().has(normalLabel(entryOf(match, 2).slice(1, -2))) ? match : null;
  };
  return searchLines(lines, /\]:/, (line, start) => {
    const match = START.exec(line) ?? unusedIn(line);
    const block = match && blockAt(start);
    if (!match || !block || isCode(block)) return [];
    const [, prefix = "", opening = ""] = match;
    const isInText = block.type !== "reference_definition";
    const end = isInText ? start + 1 : required(block.map, "a definition's lines")[1];
    return [{ start, end, prefix, opening, isInText }];
  });
}

/** Whatever stands in square brackets, other than as a definition's label or a wiki link, may be the label of a link. */
export function labelsUsedIn(lines: readonly string[]): Set<string> {
  const text = lines.join("\n").replace(/\[\[[^[\]\n]*\]\]|^[ \t>]*\[[^[\]\n]*\]:/gm, "");
  return new Set(Array.from(text.matchAll(/\[((?:[^[\]\\]|\\.){1,999})\]/g), ([, label = ""]) => normalLabel(label)));
}

/** Labels are compared without letter case or spacing. */
export function normalLabel(label: string): string {
  return label
    .trim()
    .replace(/\s[\s>]*/g, " ")
    .toLowerCase()
    .toUpperCase();
}
