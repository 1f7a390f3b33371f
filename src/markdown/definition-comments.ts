// `[//]: # (note)` is a link definition that nothing uses, which is how plain Markdown writes a comment.

import { required } from "../base/invariant.js";
import { type BlockFinder, blockFinderFor, isCode } from "./prose.js";

type DefinitionComment = {
  /** The index of its first line, and the index after its last. */
  readonly start: number;
  readonly end: number;
  /** The marks of the lists and quotes that hold it, and its own first characters, such as `[//]:`. */
  readonly prefix: string;
  readonly opening: string;
  /** The parser takes it for text, as it does directly under a paragraph, so the page prints it. */
  readonly isPrinted: boolean;
};

const START = /^((?:[ \t>]*(?:[-*+]|\d{1,9}[.)])(?=[ \t])){0,20}[ \t>]*)(\[(?:\/\/|comment)\]:)\s*(?:#|<>)/i;

/** Finds them outside code. One ends where the parser ends the definition, or else with its line. */
export function definitionCommentsIn(
  lines: readonly string[],
  blockAt: BlockFinder = blockFinderFor(lines),
): DefinitionComment[] {
  return lines.flatMap((line, start) => {
    const match = line.includes("]:") && START.exec(line);
    const block = match && blockAt(start);
    if (!match || !block || isCode(block)) return [];
    const [, prefix = "", opening = ""] = match;
    const isPrinted = block.type !== "reference_definition";
    const end = isPrinted ? start + 1 : required(block.map, "a definition's lines")[1];
    return [{ start, end, prefix, opening, isPrinted }];
  });
}
