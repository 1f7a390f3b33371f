// Comments that are meant as the marks of a restricted part, and so hide nothing but themselves.

import { quote } from "../../base/diagnostic.js";
import type { Comment } from "../../markdown/comments.js";
import type { People } from "./people.js";
import { meaningOfPhrase } from "./phrases.js";
import { type LineStray, USE_A_SECTION } from "./stray.js";
import { forbidsPublishing, wordsIn } from "./words.js";

const OPENS = /\b(begin|start)\b/;
const CLOSES = /\b(end|stop)\b/;
/** The tags around another tool's comment, whose words are not the author's. */
const TOOL_MARKS = /\{%.*?%\}|\{\{[<%].*?\}\}|\{:.*?\}|^(<(?!!)|export).*/gs;
const MAX_MARK = 100;

export function commentsAsMarks(comments: readonly Comment[], people: People): LineStray[] {
  const marks = comments.flatMap(({ kind, text, line }) => {
    const inside = kind === "comment" && text.length <= MAX_MARK ? text.replace(TOOL_MARKS, "") : "";
    const words = wordsIn(inside.replace(/\bend(?=[a-z]{4})/i, "end "));
    const meaning = meaningOfPhrase(words, people);
    const closes = CLOSES.test(words.join(" ")) || /^(<!--|%%)\s*\//.test(text);
    return meaning ? [{ text, line, words, meaning, closes }] : [];
  });
  const lastCloser = marks.findLast(({ closes }) => closes)?.line ?? 0;
  return marks.flatMap(({ text, line, words, meaning, closes }) => {
    // A comment may well hold the one word "secret". It is a mark if it names people, or has or expects a closer.
    const isMark = meaning.kind === "restriction" || line <= lastCloser || OPENS.test(words.join(" "));
    const isLabel = forbidsPublishing(words) || words.includes("only");
    if ((closes && marks.length > 1) || !(isMark || isLabel)) return [];
    const cause = `${quote(text)} looks like a restriction, but a comment hides only its own text`;
    return [
      {
        ...meaning,
        ...(isMark && { kind: "restriction" as const, wish: undefined }),
        line,
        code: "unread-comment",
        cause,
        fix: USE_A_SECTION,
      },
    ];
  });
}
