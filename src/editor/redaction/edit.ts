import { entryOf, firstAbove, memoize } from "../../base/collections.js";
import { quoteDepthOf, quoteMarksOf } from "../../base/quote-marks.js";
import type { Section } from "../../markdown/passages.js";
import { type BlockFinder, blockFinderFor, isCode } from "../../markdown/prose.js";
import { isBlank } from "../text-lines.js";
import { followUnderHeadings, type Successors } from "./follow-headings.js";
import type { HiddenRange } from "./hidden-ranges.js";
import { type RedactedLine, shownLines } from "./redacted-lines.js";
import { depthOf, type SectionLayout } from "./section-layout.js";

/** A line that was shown, and is not blank. */
type Anchor = RedactedLine & { readonly shown: string };

/** The lines that a person typed: what has become of the anchors, and what each line is in. Lines count from 0. */
export class Edit {
  readonly anchors: readonly Anchor[];
  readonly #successors: Successors;
  readonly #blockAt: BlockFinder;
  /** By depth, the indexes of the blank lines in at most that many quotes. */
  readonly #blankLines = memoize((quoteDepth: number): number[] =>
    this.typed.flatMap((line, index) => (isBlank(line) && quoteDepthOf(line) <= quoteDepth ? index : [])),
  );

  constructor(
    readonly original: readonly RedactedLine[],
    readonly typed: readonly string[],
    private readonly layout: SectionLayout,
  ) {
    this.anchors = original.filter((line): line is Anchor => line.shown !== null && !isBlank(line.shown));
    this.#successors = followUnderHeadings(shownLines(original), typed);
    this.#blockAt = blockFinderFor(typed);
  }

  /** The line that an anchor has become, or -1 for the very top. */
  successorOf(anchor: number): number {
    return entryOf(this.#successors.ofLines, anchor);
  }

  /** The line that hidden text below an anchor follows, so that it stays under its heading. */
  placeAfter(anchor: number): number {
    return entryOf(this.#successors.ofPlaces, anchor);
  }

  isUnchanged(anchor: number): boolean {
    return entryOf(this.anchors, anchor).shown === this.typed[this.successorOf(anchor)];
  }

  /** The first blank line from a line on that is in at most `quoteDepth` quotes, or else the end of the text. */
  nextBlank(line: number, quoteDepth: number): number {
    const blanks = this.#blankLines(quoteDepth);
    return blanks[firstAbove(blanks, line - 1)] ?? this.typed.length;
  }

  /** The first heading below a line. If that is nested deeper than a hidden range was, the first line of its section. */
  headingBelow(line: number, { around }: HiddenRange): number | undefined {
    const { headings } = this.#successors;
    const heading = headings[firstAbove(headings, line)];
    if (heading === undefined) return undefined;
    const section = this.layout.sections[heading]?.[depthOf(around)];
    const start = section ? section.line - 1 : heading;
    return start > line ? start : undefined;
  }

  /** The section that a hidden range stood in, if a line is in one with the same guards. */
  ownSectionAt(line: number, { around }: HiddenRange): Section | undefined {
    return this.layout.around[line]?.startsWith(around) ? this.layout.sections[line]?.[depthOf(around) - 1] : undefined;
  }

  /** `line` if it is in a section like the one that a hidden range stood in, else the last line inside the nearest such. */
  lineInOwnSection(line: number, range: HiddenRange): number {
    if (this.ownSectionAt(line, range)) return line;
    const ends = (this.layout.byGuards.get(range.around) ?? []).map(
      ({ lastLine, isCallout }) => lastLine - (isCallout ? 1 : 2),
    );
    return ends.toSorted((a, b) => Math.abs(a - line) - Math.abs(b - line))[0] ?? line;
  }

  /** The outermost callout that holds a line and is nested deeper than a hidden range was. */
  otherCalloutAt(line: number, { around }: HiddenRange): Section | undefined {
    return this.layout.sections[line]?.slice(depthOf(around)).find(({ isCallout }) => isCallout);
  }

  /** The range of lines of the code or raw HTML that holds a line. */
  rawBlockAt(line: number): readonly [start: number, end: number] | undefined {
    const block = this.#blockAt(line);
    return (block && (isCode(block) || block.type === "html_block") && block.map) || undefined;
  }

  /** A blank line with the `>` marks of a line, since an empty one would end its quote or callout. */
  blankLineLike(line: number): string {
    return quoteMarksOf(this.typed[line]).trimEnd();
  }
}
