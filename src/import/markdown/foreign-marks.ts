// In an old wiki, other tools' tags and comments are just text. The build would take them for attempts to hide some.

import { firstAbove } from "../../base/collections.js";
import { lineStarts } from "../../markdown/lines.js";
import { blockFinderFor, isCode } from "../../markdown/prose.js";
import { isAboutAccess, wordsIn } from "../../wiki/strays/words.js";
import { entity } from "./nodes.js";

const CODE_SPAN = /(?<![\\`])(`+)(?!`)[^\n]+?(?<!`)\1(?!`)/;
/** The importer writes a comment's marks itself, and escapes the `<` of any that is text. */
const COMMENT = /(?<!\\)<!--(?:(?!```|<!--)[\s\S])*?-->/;
/** Each is the character that makes such a tag or comment, and no Markdown needs it there. */
const MARK =
  /\{(?=[%{#/:>.]|[a-z-]+\})|(?<=<)%|(?<!\S)(?:\?(?=\?\?\+? ?\w)|\/(?=\/\/ +\w))|(?<=\\<)!(?=-)|(?<=-)-(?=>)/;
const FOUND = new RegExp(`${CODE_SPAN.source}|(${COMMENT.source})|(${MARK.source})`, "gm");

export function escapeForeignMarks(markdown: string): string {
  const lines = markdown.split("\n");
  const blockAt = blockFinderFor(lines);
  const starts = lineStarts(lines);
  return markdown.replace(FOUND, (found, _ticks, comment: string | undefined, mark: string | undefined, at: number) => {
    const block = (comment ?? mark) && blockAt(firstAbove(starts, at) - 1);
    if (!block || isCode(block)) return found;
    if (mark) return entity(mark);
    // With one more word, "only Ana" no longer reads as the start of a section.
    return wordsIn(found).some(isAboutAccess) && found.length <= 100 ? found.replace("<!--", "<!-- imported") : found;
  });
}
