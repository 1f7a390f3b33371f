import MarkdownIt, { type Token } from "markdown-it";
import definitionLists from "markdown-it-deflist";
import footnotes from "markdown-it-footnote";
import { lazy, memoize } from "../base/collections.js";
import type { GeneratorName } from "../base/generator-names.js";
import { installMarkRules } from "./blocks/mark-rules.js";
import { readMarkdownFences } from "./blocks/markdown-fences.js";
import { ALL_FORMS } from "./blocks/marks.js";

/** It knows every tool's blocks, so that the indented body of one is taken for code in no wiki. */
const blocksOnly = memoize((hasIndentedCode: boolean) => {
  const markdown = new MarkdownIt({ html: true }).use(footnotes).use(definitionLists).use(readMarkdownFences);
  installMarkRules(markdown, ALL_FORMS, hasIndentedCode);
  markdown.core.ruler.enableOnly(["normalize", "block"]);
  return markdown;
});

/** Finds paragraphs, code and the like, without reading what is inside them. For Docusaurus, no indent makes code. */
export function parseBlocks(body: string, generator: GeneratorName | null = null): Token[] {
  return blocksOnly(generator !== "docusaurus").parse(body, {});
}

export function isCode({ type }: Token): boolean {
  return type === "fence" || type === "code_block";
}

/** For each line, the paragraph, table row, code or raw HTML that holds it, if any. */
export function blockOfEachLine(blocks: readonly Token[]): (Token | undefined)[] {
  const byLine: (Token | undefined)[] = [];
  for (const block of blocks) {
    if (!block.map || (block.nesting !== 0 && block.type !== "tr_open")) continue;
    for (let line = block.map[0]; line < block.map[1]; line++) byLine[line] = block;
  }
  return byLine;
}

export type BlockFinder = (index: number) => Token | undefined;

/** `blockOfEachLine` for callers that seldom need it. The lines are parsed once, when first asked about. */
export function blockFinderFor(lines: readonly string[], generator: GeneratorName | null = null): BlockFinder {
  const blocks = lazy(() => blockOfEachLine(parseBlocks(lines.join("\n"), generator)));
  return (index) => blocks()[index];
}

/** A section that was indented by mistake becomes code, and code is published. Examples belong in a fence. */
const SECTION_OPENER = /^[ \t>]*(:{3,}[ \t]*\w|::[ \t]*only\b|\[!only\b|!!![ \t]*only\b)/im;
const HAS_MARK = /::|\[!only|!!!/i;

export type ProseOptions = { readonly trustsFences?: boolean; readonly generator?: GeneratorName | null };

/**
 * The body's lines with code blanked out. Where a fence seems to have been left open, it is unknown
 * what the author meant as code, so fenced lines count as prose, and so does indented code that holds a section's
 * opener. With `trustsFences`, only that opener and its like do.
 */
export function proseLines(body: string, { trustsFences = false, generator = null }: ProseOptions = {}): string[] {
  const lines = body.split("\n").map((line) => line.replace(/(?<!`)(`{1,3})(?!`).+?(?<!`)\1(?!`)/gs, " "));
  const code = parseBlocks(body, generator).filter(isCode);
  const anyUnclosed = code.some(isUnclosed);
  for (const token of code) {
    const isFence = token.type === "fence";
    const doubtful = isFence ? anyUnclosed || holdsFenceOpener(token) : SECTION_OPENER.test(token.content);
    if (!token.map || (doubtful && !trustsFences)) continue;
    for (let index = token.map[0]; index < token.map[1]; index++) {
      if (isFence || !doubtful || !HAS_MARK.test(lines[index] ?? "")) lines[index] = "";
    }
  }
  return lines;
}

function isUnclosed({ type, map, content }: Token): boolean {
  if (type !== "fence" || !map) return false;
  const contentLines = content === "" ? 0 : content.replace(/\n$/, "").split("\n").length;
  return map[1] - map[0] < contentLines + 2;
}

/** A line such as "```js" cannot close a fence, so one left open runs on to the end of the next block. */
function holdsFenceOpener({ markup, content }: Token): boolean {
  return content.split("\n").some((line) => line.startsWith(markup));
}
