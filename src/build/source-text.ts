import { EMPTY_COMMENT } from "../markdown/comments.js";
import { blockOfEachLine, isCode, parseBlocks } from "../markdown/prose.js";
import { type GuardedPassage, namesIn } from "../wiki/sections.js";
import { onlyFor, type Segment } from "./segments.js";

/** `[//]: # (note)` is a link definition that nothing uses, which is how plain Markdown writes a comment. */
const DEFINITION_AS_COMMENT = /^ {0,3}\[(?:\/\/|comment)\]:\s*(?:#|<>)/i;

function withoutComments(line: string): string {
  return DEFINITION_AS_COMMENT.test(line) ? "" : line.replaceAll(EMPTY_COMMENT, "");
}

/**
 * A passage's Markdown, for `/Page.md`. Blank lines are evened out, since a gap would show where a section or a
 * comment had been.
 */
export function sourceTextOf({ lines, sections }: GuardedPassage): Segment[] {
  const hasGaps = lines.text.some(
    (line, index) => withoutComments(line) !== line || (line.trim() === "" && lines.text[index + 1]?.trim() === ""),
  );
  const blocks = hasGaps ? blockOfEachLine(parseBlocks(lines.text.join("\n"))) : [];
  const segments: Segment[] = [];
  let next = 0;
  let [started, owesBlank] = [false, false];
  const addSectionsUpTo = (position: number): void => {
    for (let section = sections[next]; section && section.position <= position; section = sections[++next]) {
      // Only the passage's own text counts as a start: an earlier section may be hidden from this one's readers.
      const opener = `${started ? "\n" : ""}::: only ${namesIn(section.names).join(", ")}\n`;
      for (const segment of onlyFor(section.guard, [opener, ...sourceTextOf(section), ":::\n"])) segments.push(segment);
    }
  };
  lines.text.forEach((whole, index) => {
    addSectionsUpTo(index);
    const block = blocks[index];
    const inCode = block !== undefined && isCode(block);
    const line = inCode ? whole : withoutComments(whole);
    if (!inCode && line.trim() === "") {
      owesBlank ||= started && line === whole;
      return;
    }
    segments.push(`${owesBlank ? "\n" : ""}${line}\n`);
    [started, owesBlank] = [true, false];
  });
  addSectionsUpTo(Infinity);
  return segments;
}
