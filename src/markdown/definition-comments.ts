// `[//]: # (note)` is a link definition that nothing uses, which is how plain Markdown writes a comment.

import type { Token } from "markdown-it";
import { required } from "../base/invariant.js";
import { type Lines, numberAt } from "./lines.js";
import { blockOfEachLine, isCode, parseBlocks } from "./prose.js";

/** A comment that runs to the end of its last line. `opening` is its part of the first. */
export type LineComment = { readonly opening: string; readonly line: number; readonly lastLine: number };

/** The group is the marks of the lists and quotes that hold the comment. */
const OPENING = /^((?:[ \t>]*(?:[-*+]|\d{1,9}[.)])(?=[ \t])){0,20}[ \t>]*)\[(?:\/\/|comment)\]:\s*(?:#|<>)/i;

/** Its empty title keeps the parser from taking the next line for one. */
const EMPTY_DEFINITION = "[//]: # ()";

/** How far below its opening bracket a note's closing one is looked for. */
const MAX_NOTE_LINES = 50;

export function isDefinitionComment(line: string): boolean {
  return line.includes("]:") && OPENING.test(line);
}

/**
 * Finds these comments outside code, and leaves of each only what the parser does not print. It would print one that
 * stands directly under text, or that has brackets inside its own.
 */
export function stripDefinitionComments(lines: Lines): { lines: Lines; comments: LineComment[] } {
  if (!lines.text.some(isDefinitionComment)) return { lines, comments: [] };
  const blocks = blockOfEachLine(parseBlocks(lines.text.join("\n")));
  const kept = { text: [] as string[], numbers: [] as number[] };
  const comments: LineComment[] = [];
  for (let index = 0, end = 1; index < lines.text.length; index = end++) {
    const [line, block] = [required(lines.text[index], "a line"), blocks[index]];
    let left: string | null = line;
    if (block && !isCode(block) && isDefinitionComment(line)) {
      end = endOfNote(lines.text, index, block);
      left = leftoverOf(line, block, index);
      comments.push({ opening: line.trim(), line: numberAt(lines, index), lastLine: numberAt(lines, end - 1) });
    }
    if (left === null) continue;
    kept.text.push(left);
    kept.numbers.push(numberAt(lines, index));
  }
  return { lines: kept, comments };
}

/** The index after a note's last line. Where the parser sees no definition, the note runs to its closing bracket. */
function endOfNote(text: readonly string[], index: number, block: Token): number {
  const [, blockEnd] = rangeOf(block);
  if (block.type === "reference_definition") return blockEnd;
  const [first = "", ...below] = text.slice(index, Math.min(blockEnd, index + MAX_NOTE_LINES));
  const isOpen = first.split("(").length > first.split(")").length;
  return index + 1 + (isOpen ? below.findIndex((line) => line.trimEnd().endsWith(")")) + 1 : 0);
}

/** A comment that starts a block leaves a definition, since it may keep two lists apart or open a list's item. */
function leftoverOf(line: string, block: Token, index: number): string | null {
  const [start, end] = rangeOf(block);
  // As typed, in case a link does use it: `[comment]: #comments`.
  if (block.type === "reference_definition" && end === start + 1) return line;
  return index === start ? required(OPENING.exec(line)?.[1], "a comment's opening") + EMPTY_DEFINITION : null;
}

function rangeOf({ map }: Token): readonly [start: number, end: number] {
  return required(map, "a block's range of lines");
}
