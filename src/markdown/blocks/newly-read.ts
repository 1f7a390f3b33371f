// The first release took the indented body of a box or a tab for code, so a file that only such a body names is newly published.
import type { Token } from "markdown-it";
import type { Piece } from "../document.js";
import { type Lines, numberAt } from "../lines.js";
import { blockOf } from "./nesting.js";

/** Marks the references in such bodies as `newlyRead`. */
export function withNewlyRead(pieces: Piece[], tokens: readonly Token[], lines: Lines): Piece[] {
  const numbers = linesOnceCode(tokens, lines);
  if (numbers.size === 0) return pieces;
  return pieces.map((piece) =>
    typeof piece !== "string" && "reference" in piece && numbers.has(piece.reference.line)
      ? { ...piece, reference: { ...piece.reference, newlyRead: "an indented box or tab" } }
      : piece,
  );
}

/** Up to its first blank line, a body was a part of its opener's paragraph. */
function linesOnceCode(tokens: readonly Token[], lines: Lines): Set<number> {
  const numbers = new Set<number>();
  let [depth, line, isCode] = [0, 0, false];
  for (const token of tokens) {
    if (blockOf(token)?.form === "indented") {
      if (depth === 0) [line, isCode] = [token.map?.[0] ?? 0, false];
      depth += token.nesting;
    }
    for (; depth > 0 && line < (token.map?.[1] ?? 0); line++) {
      isCode ||= lines.text[line]?.trim() === "";
      if (isCode) numbers.add(numberAt(lines, line));
    }
  }
  return numbers;
}
