// In an old wiki, other tools' tags and comments are just text. The build would take them for attempts to hide some.

import { entryOf } from "../../base/collections.js";
import { lineStarts } from "../../markdown/lines.js";
import { isCode, parseBlocks } from "../../markdown/prose.js";
import { isAboutAccess, wordsIn } from "../../wiki/strays/words.js";
import { entity } from "./nodes.js";

const CODE_SPAN = /(?<![\\`])(`+)(?!`)[^\n]+?(?<!`)\1(?!`)/;
/** The importer writes a comment's marks itself, and escapes the `<` of any that is text. */
const COMMENT = /(?<!\\)<!--[\s\S]*?-->/;
/** Each is the character that makes such a tag or comment, and no Markdown needs it there. */
const MARK =
  /\{(?=[%{#/:>.]|[a-z-]+\})|(?<=<)%|(?<!\S)(?:\?(?=\?\?\+? ?\w)|\/(?=\/\/ +\w))|(?<=\\<)!(?=-)|(?<=-)-(?=>)/;
const FOUND = new RegExp(`${CODE_SPAN.source}|(${COMMENT.source})|(${MARK.source})`, "gm");

export function escapeForeignMarks(markdown: string): string {
  const lines = markdown.split("\n");
  const starts = lineStarts(lines);
  const code = parseBlocks(markdown).flatMap((block) => (isCode(block) && block.map ? [block.map] : []));
  // Prose and code take turns between these positions.
  const borders = [0, ...code.flat().map((line) => entryOf(starts, line)), Infinity];
  const parts = borders.slice(1).map((end, index) => markdown.slice(borders[index], end));
  return parts.map((part, index) => (index % 2 === 0 ? part.replace(FOUND, escaped) : part)).join("");
}

function escaped(found: string, _ticks?: string, comment?: string, mark?: string): string {
  if (mark) return entity(mark);
  // With one more word, "only Ana" no longer reads as the start of a section.
  const mayBeMark = comment && comment.length <= 100 && wordsIn(comment).some(isAboutAccess);
  return mayBeMark ? comment.replace("<!--", "<!-- imported") : found;
}
