import { entryOf, groupBy } from "../../base/collections.js";
import { Report } from "../../base/diagnostic.js";
import { required } from "../../base/invariant.js";
import { fenced, opensFrontMatter, splitFrontMatter, unfenced } from "../../model/front-matter.js";
import type { Page } from "../../model/page.js";
import { isBlank, joinLines, splitLines } from "../text-lines.js";
import { withCalloutGaps } from "./callout-gaps.js";
import { commentGainsReader } from "./comment-readers.js";
import { Edit } from "./edit.js";
import { followLines } from "./follow-lines.js";
import { type RedactedFrontMatter, redactFrontMatter } from "./front-matter.js";
import { type BodySpan, type HiddenRange, hiddenRangesIn } from "./hidden-ranges.js";
import { type RedactedLine, redactLines, shownLines } from "./redacted-lines.js";
import { PLACEMENTS, type Placement, type RestoredLine, restoreRedacted } from "./restore.js";
import { depthOf, type SectionLayout, sectionLayoutOf } from "./section-layout.js";
import type { Visibility } from "./visibility.js";

/** A whole file, made from the text of a form. `typedLine` maps a line of the file to the form's. Both count from 1. */
export type RestoredFile = { readonly text: string; typedLine(line: number): number | undefined };

/** For a file that is just what was typed. */
export function asTyped(text: string): RestoredFile {
  return { text, typedLine: (line) => line };
}

/** A page's file as one person is shown it. Nothing in `shown` reveals that anything was taken out. */
export class RedactedPage {
  readonly shown: string;
  /** Changes whenever the hidden text does. Empty if there is none. */
  readonly hiddenFingerprint: string;
  readonly body: string;
  /** Empty for someone who sees the whole file. */
  readonly lines: readonly RedactedLine[];
  readonly #front: RedactedFrontMatter;
  readonly #ranges: readonly HiddenRange[];

  /** `text` is the file that `page` was read from. `withheld` is hidden besides what `visibility` hides. */
  constructor(
    private readonly page: Page,
    private readonly text: string,
    private readonly visibility: Visibility,
    withheld: readonly BodySpan[] = [],
  ) {
    const { generator } = visibility.settings;
    const { body, bodyLine } = required(
      splitFrontMatter(text, page.file, new Report(), generator),
      "a page's front matter",
    );
    const front = redactFrontMatter(splitLines(text).slice(0, bodyLine - 1), page, visibility);
    this.body = body;
    this.#ranges = visibility.wholeFile ? [] : hiddenRangesIn(page, body, visibility, withheld);
    this.lines = visibility.wholeFile ? [] : redactLines(body, this.#ranges);
    const lines = shownLines(this.lines);
    // With no front matter above it, a horizontal rule at the top would be read as its opening fence.
    this.#front =
      front.shown.length === 0 && opensFrontMatter(joinLines(lines), generator)
        ? { ...front, shown: fenced([]) }
        : front;
    this.shown = joinLines(visibility.wholeFile ? splitLines(text) : [...this.#front.shown, ...lines]);
    const hidden = [front.hidden, this.#ranges.map(({ fingerprint }) => fingerprint)];
    this.hiddenFingerprint = hidden.some(({ length }) => length > 0) ? JSON.stringify(hidden) : "";
  }

  /** The file with `typed` in place of what was shown. Null if what is hidden cannot be kept as it is. */
  restore(typed: string): RestoredFile | null {
    return typed === this.shown ? asTyped(this.text) : this.#fileOf(typed, (body) => this.#restoreBody(body));
  }

  /** The file that `restore` would give if its body hid nothing. It is for finding errors, and must never be saved. */
  withoutHiddenBody(typed: string): RestoredFile | null {
    return this.#fileOf(typed, (body) => splitLines(body).map((text, typedIndex) => ({ text, typedIndex })));
  }

  #fileOf(typed: string, bodyOf: (typed: string) => RestoredLine[] | undefined): RestoredFile | null {
    const split = splitFrontMatter(typed, this.page.file, new Report(), this.visibility.settings.generator);
    if (this.visibility.wholeFile || !split) return split && asTyped(typed);
    const typedFront = splitLines(typed).slice(0, split.bodyLine - 1);
    const body = bodyOf(split.body);
    if (!body) return null;
    const { whole, shown, hidden } = this.#front;
    const isFrontUnchanged = joinLines(typedFront) === joinLines(shown);
    const withHidden = hidden.length > 0 ? fenced([...unfenced(typedFront), ...hidden]) : typedFront;
    const front = isFrontUnchanged ? whole : withHidden;
    return {
      text: joinLines([...front, ...body.map(({ text }) => text)]),
      typedLine(line) {
        if (line <= front.length) return !isFrontUnchanged && line < typedFront.length ? line : undefined;
        const index = body[line - front.length - 1]?.typedIndex ?? null;
        return index === null ? undefined : split.bodyLine + index;
      },
    };
  }

  /**
   * Each attempt is redacted again. It counts only if it shows what was typed, each line in the sections that it was
   * typed in, and hides all that was hidden.
   */
  #restoreBody(typed: string): RestoredLine[] | undefined {
    const wereHidden = new Set(this.#ranges.map(({ fingerprint }) => fingerprint));
    const redact = (body: string) => {
      // A definition that was typed counts as shown, even if the edit leaves only a hidden section to use it.
      const ranges = hiddenRangesIn(this.page, body, this.visibility).filter(
        ({ servesSection, fingerprint }) => !servesSection || wereHidden.has(fingerprint),
      );
      const shown = shownLines(redactLines(body, ranges)).map((line) => line.trimEnd());
      return {
        hidden: groupBy(ranges, ({ fingerprint }) => fingerprint),
        shown: joinLines(shown),
        shownText: joinLines(shown.filter((line) => !isBlank(line))),
      };
    };
    const typedLayout = sectionLayoutOf(typed);
    const edit = new Edit(this.lines, splitLines(typed), typedLayout);
    if (this.#ranges.length === 0) return restoreRedacted(edit, "in-place");
    // An empty callout is an error, which catches text typed without its `>`. Hidden text must not fill it.
    if (emptiesCallout(shownLines(this.lines), edit.typed, typedLayout)) return undefined;
    const expected = redact(typed);
    const attempt = (placement: Placement, mayLeave: (was: HiddenRange, now: HiddenRange) => boolean) => {
      const restored = withCalloutGaps(restoreRedacted(edit, placement), this.body);
      const body = joinLines(restored.map(({ text }) => text));
      const layout = sectionLayoutOf(body);
      const { hidden, shown, shownText } = redact(body);
      const isInItsSections = ({ text, typedIndex }: RestoredLine, index: number): boolean =>
        typedIndex === null || isBlank(text) || layout.around[index] === typedLayout.around[typedIndex];
      const isStillHidden = (was: HiddenRange): boolean => {
        const now = hidden.get(was.fingerprint)?.shift();
        if (!now || (now.definition?.isInText && !was.definition?.isInText)) return false;
        return now.around.startsWith(was.around) || mayLeave(was, now);
      };
      // A blank line that was not typed would show where hidden text is. That is worse than leaving its heading.
      const isAsTyped = placement === "above-heading" ? shown === expected.shown : shownText === expected.shownText;
      const isSound = isAsTyped && restored.every(isInItsSections) && this.#ranges.every(isStillHidden);
      return isSound ? restored : undefined;
    };
    for (const placement of ["above-heading", ...PLACEMENTS] as const) {
      const restored = attempt(placement, () => false);
      if (restored) return restored;
    }
    // A section may have been respelt or deleted. Its comments then follow the text beside them, if nobody gains by it.
    // But a definition counts as its section's text, which must not be taken out.
    const gainsReader = commentGainsReader(this.page, [this.body, typed], this.visibility);
    return attempt(
      "in-place",
      (was, now) =>
        (!was.definition || depthOf(now.around) >= depthOf(was.around)) && !gainsReader(was.around, now.around),
    );
  }
}

/** Whether the typed lines hold an empty callout, other than one that was shown so and has been left alone. */
function emptiesCallout(shown: readonly string[], typed: readonly string[], { emptyCallouts }: SectionLayout): boolean {
  if (emptyCallouts.size === 0) return false;
  const before = sectionLayoutOf(joinLines(shown)).emptyCallouts;
  const textLines = [...shown.entries()].filter(([, line]) => !isBlank(line));
  const successors = followLines(
    textLines.map(([, line]) => line),
    typed,
  );
  const lengths = new Map(
    textLines.flatMap(([line], index) => (before.has(line) ? [[entryOf(successors, index), before.get(line)]] : [])),
  );
  return [...emptyCallouts].some(([line, length]) => lengths.get(line) !== length);
}
