import { EMPTY_COMMENT } from "../markdown/comments.js";
import { blockOfEachLine, isCode, parseBlocks } from "../markdown/prose.js";
import { type GuardedPassage, namesIn } from "../wiki/sections.js";
import { onlyFor, type Segment } from "./segments.js";

/**
 * A passage's Markdown, for `/Page.md`. Blank lines are evened out, since a gap would show where a section or a
 * comment had been.
 */
export function sourceTextOf({ lines, sections }: GuardedPassage): Segment[] {
  const hasGaps = lines.text.some(
    (line, index) => line.includes(EMPTY_COMMENT) || (line.trim() === "" && lines.text[index + 1]?.trim() === ""),
  );
  const blocks = hasGaps ? blockOfEachLine(parseBlocks(lines.text.join("\n"))) : [];
  const segments: Segment[] = [];
  let next = 0;
  const addSectionsUpTo = (position: number): void => {
    for (let section = sections[next]; section && section.position <= position; section = sections[++next]) {
      const opener = `${segments.length > 0 ? "\n" : ""}::: only ${namesIn(section.names).join(", ")}\n`;
      for (const segment of onlyFor(section.guard, [opener, ...sourceTextOf(section), ":::\n"])) segments.push(segment);
    }
  };
  let [started, owesBlank] = [false, false];
  lines.text.forEach((whole, index) => {
    addSectionsUpTo(index);
    const block = blocks[index];
    const inCode = block !== undefined && isCode(block);
    const line = inCode ? whole : whole.replaceAll(EMPTY_COMMENT, "");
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
