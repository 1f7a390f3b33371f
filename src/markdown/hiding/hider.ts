import type { Token } from "markdown-it";

/**
 * Why another tool does not show some text. A `condition` may show it to some readers or in some builds, and a
 * `program` works out what to show from it. Gatefold runs neither.
 */
export type HiddenKind = "comment" | "condition" | "program" | "column" | "raw-html";

/** From one position in a text up to another. One that is never closed runs to the end. */
export type HiddenSpan = {
  readonly kind: HiddenKind;
  readonly from: number;
  readonly to: number;
  readonly closed: boolean;
};

/** A passage's text. Its other views take a parse, so they are made only when asked for. */
export type ScannedText = {
  readonly source: string;
  /** `source` with spaces in place of code, escaped marks and HTML comments. */
  prose(): string;
  blocks(): readonly Token[];
  /** The position at which a line starts. */
  startOf(line: number): number;
};

/** One way of hiding text. Its spans may overlap. Every text that has any must match `mark`, which is a quick test. */
export type Hider = { readonly mark: RegExp; find(text: ScannedText): HiddenSpan[] };

/** `to` is undefined if the span is never closed. */
export function spanIn(source: string, kind: HiddenKind, from: number, to: number | undefined): HiddenSpan {
  return { kind, from, to: to ?? source.length, closed: to !== undefined };
}

/** The end of the first match of a global pattern from a position on. */
export function endOfMatch(source: string, pattern: RegExp, from: number): number | undefined {
  pattern.lastIndex = from;
  return pattern.test(source) ? pattern.lastIndex : undefined;
}

/** Comments that do not nest. Both patterns are global. Openers count only outside code, and closers anywhere. */
export function commentsBetween(opener: RegExp, closer: RegExp): Hider {
  return {
    mark: new RegExp(opener.source, opener.flags.replace("g", "")),
    find({ source, prose }) {
      const spans: HiddenSpan[] = [];
      for (const { 0: mark, index } of prose().matchAll(opener)) {
        if (index < (spans.at(-1)?.to ?? 0)) continue;
        spans.push(spanIn(source, "comment", index, endOfMatch(source, closer, index + mark.length)));
      }
      return spans;
    },
  };
}
