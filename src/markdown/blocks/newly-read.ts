// The first release knew no marks of boxes or tabs. It took an indented body for code, and raw HTML ran on over a mark, so
// a file that only such lines name is newly published.
import MarkdownIt, { type Token } from "markdown-it";
import footnotes from "markdown-it-footnote";
import { lazy } from "../../base/collections.js";
import type { Piece } from "../document.js";
import { type Lines, numberAt } from "../lines.js";
import { blockOfEachLine, isCode } from "../prose.js";

const MAY_BE_MARK = /:::|!!!|\?\?\?|===/;

const withoutMarks = lazy(() => {
  const markdown = new MarkdownIt({ html: true }).use(footnotes);
  markdown.core.ruler.enableOnly(["normalize", "block"]);
  return markdown;
});

/** Marks the references in such lines as `newlyRead`. */
export function withNewlyRead(pieces: Piece[], lines: Lines): Piece[] {
  if (!lines.text.some((line) => MAY_BE_MARK.test(line))) return pieces;
  const numbers = lazy(() => linesOnceUnread(lines));
  return pieces.map((piece) =>
    typeof piece !== "string" && "reference" in piece && numbers().has(piece.reference.line)
      ? { ...piece, reference: { ...piece.reference, newlyRead: "a box or tab" } }
      : piece,
  );
}

function linesOnceUnread(lines: Lines): Set<number> {
  const blocks = blockOfEachLine(withoutMarks().parse(lines.text.join("\n"), {}));
  // An `<img>` in raw HTML was read.
  const wasUnread = (block: Token | undefined, line: string): boolean =>
    block !== undefined && (isCode(block) || (block.type === "html_block" && line.includes("]")));
  return new Set(lines.text.flatMap((line, index) => (wasUnread(blocks[index], line) ? numberAt(lines, index) : [])));
}
