import { type Lines, numberAt } from "./lines.js";
import { blockOfEachLine, isCode, parseBlocks } from "./prose.js";
import type { LinkStyle } from "./url.js";

export type Comment = { readonly text: string; readonly line: number; readonly closed: boolean };

/** What is left of an HTML comment. Authors put one between two lists to keep them apart, and that must still work. */
export const EMPTY_COMMENT = "<!---->";

const MAX_PASSES = 8;

/** Takes out `<!-- -->` and `%% %%` comments, outside code. Every route is made from what is left. */
export function stripComments(lines: Lines, style: LinkStyle): { lines: Lines; comments: Comment[] } {
  const comments: Comment[] = [];
  let rest = lines;
  // A fence inside a comment makes what follows look like code, so look again once that comment is gone.
  for (let pass = 0; pass < MAX_PASSES && rest.text.some((line) => /<!--(?!-->)|%%/.test(line)); pass++) {
    const before = comments.length;
    rest = stripOnce(rest, style, comments);
    if (comments.length === before) break;
  }
  return { lines: rest, comments };
}

function stripOnce(lines: Lines, style: LinkStyle, comments: Comment[]): Lines {
  const source = lines.text.join("\n");
  const blocks = blockOfEachLine(parseBlocks(source));
  const starts = [0];
  for (const line of lines.text) starts.push((starts.at(-1) ?? 0) + line.length + 1);
  const lastCloser = { "<!--": source.lastIndexOf("-->"), "%%": source.lastIndexOf("%%") };

  const text: string[] = [];
  const numbers: number[] = [];
  let line = 0;
  let current = { text: "", number: numberAt(lines, 0), cut: false };
  let copied = 0;
  const advanceTo = (position: number): void => {
    while ((starts[line + 1] ?? Infinity) <= position) line++;
  };
  const copyTo = (position: number): void => {
    advanceTo(copied);
    source
      .slice(copied, position)
      .split("\n")
      .forEach((piece, index) => {
        if (index > 0) {
          endLine();
          current = { text: "", number: numberAt(lines, ++line), cut: false };
        }
        current.text += piece;
      });
    copied = position;
  };
  const endLine = (): void => {
    if (current.cut && current.text.trim() === "") return;
    text.push(current.text);
    numbers.push(current.number);
  };

  const scanner = /\\[\\`<%]|`+|<!--(?!-->)|%%/g;
  for (let found = scanner.exec(source); found; found = scanner.exec(source)) {
    const [mark] = found;
    copyTo(found.index);
    const block = blocks[line];
    const isHtml = block?.type === "html_block";
    const blockEnd = starts[block?.map?.[1] ?? line + 1] ?? source.length;
    if (block && isCode(block)) scanner.lastIndex = blockEnd;
    else if (mark.startsWith("`") && !isHtml)
      scanner.lastIndex += codeSpanLength(source.slice(scanner.lastIndex, blockEnd), mark);
    else if (mark.startsWith("\\") && isHtml) scanner.lastIndex--;
    else if (mark === "<!--" || mark === "%%") {
      const closer = mark === "%%" ? "%%" : "-->";
      const closed = lastCloser[mark] >= found.index + 2;
      // GitHub shows `100%%` and an unclosed `<!--` in a sentence as text. Obsidian hides all that follows a `%%`.
      const opens =
        mark === "<!--"
          ? closed || isHtml
          : style === "obsidian" || (closed && !/\w/.test(source[found.index - 1] ?? ""));
      if (!opens) continue;
      copied = closed ? source.indexOf(closer, found.index + 2) + closer.length : source.length;
      comments.push({ text: source.slice(found.index, copied), line: numberAt(lines, line), closed });
      current = { ...current, text: current.text + (mark === "%%" ? "" : EMPTY_COMMENT), cut: true };
      scanner.lastIndex = copied;
    }
  }
  copyTo(source.length);
  endLine();
  return { text, numbers };
}

/** How far a code span runs on, in the rest of its paragraph; 0 if these backticks open none. */
function codeSpanLength(rest: string, opener: string): number {
  for (const run of rest.matchAll(/`+/g)) if (run[0] === opener) return run.index + opener.length;
  return 0;
}
