import { diffArrays } from "diff";
import { Report } from "../../base/diagnostic.js";
import { splitFrontMatter } from "../../model/front-matter.js";
import type { Page } from "../../model/page.js";
import { RuleFile } from "../../model/rule-file.js";
import type { Settings } from "../../model/settings.js";
import { decodeVerbatim, encodingOf } from "../../model/text.js";
import { fileOf, type TreeFile } from "../../model/tree.js";

const BOM = [0xef, 0xbb, 0xbf];
const LINE_END = /\r\r\n|\r\n?|\n/g;
/** Comparing takes time by the square of this. Past it, a file with mixed line ends gets one kind. */
const MAX_CHANGED_LINES = 1000;

/** A page's text as a UTF-8 file. It keeps the BOM and line ends of the `old` file, so that git shows only what changed. */
export function pageFile(text: string, old: TreeFile | undefined): TreeFile {
  const bytes = old?.read() ?? new Uint8Array();
  const bom = BOM.every((byte, index) => bytes[index] === byte) ? "\ufeff" : "";
  const oldText = encodingOf(bytes) === "utf-8" ? decodeVerbatim(bytes) : "";
  return fileOf(new TextEncoder().encode(bom + withLineEndsOf(oldText, text)));
}

/** A line that is still there keeps its own end, or its lack of one. Any other ends as the first line does. */
function withLineEndsOf(old: string, text: string): string {
  const oldEnds: readonly string[] = old.match(LINE_END) ?? [];
  const usual = oldEnds[0] ?? "\n";
  const oldLines = old.split(LINE_END);
  const lines = text.split("\n");
  if (oldLines.at(-1) !== "" && lines.at(-1) === "" && lines.at(-2) === oldLines.at(-1)) lines.pop();
  const isMixed = oldEnds.some((end) => end !== usual);
  const changes = isMixed ? diffArrays(oldLines, lines, { maxEditLength: MAX_CHANGED_LINES }) : undefined;
  if (!changes) return lines.join(usual);
  let index = 0;
  const ends = changes.flatMap(({ value, added, removed }) => {
    const own = value.map(() => (added ? usual : (oldEnds[index++] ?? usual)));
    return removed ? [] : own;
  });
  return lines.map((line, at) => (at === 0 ? "" : ends[at - 1]) + line).join("");
}

/** A page's text, open for edits to its front matter and rules that leave every other byte as it is. */
export function openPage({ file }: Page, text: string, { generator }: Settings): RuleFile {
  return new RuleFile(text, file, splitFrontMatter(text, file, new Report(), generator)?.bodyLine ?? 1);
}
