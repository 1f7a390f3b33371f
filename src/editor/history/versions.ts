// Text that is restricted now is restricted in history. This carries the fate of each line back from the newest commit.

import { entryOf } from "../../base/collections.js";
import type { Page } from "../../model/page.js";
import type { EditContext } from "../edit-context.js";
import type { BodySpan } from "../redaction/hidden-ranges.js";
import type { Visibility } from "../redaction/visibility.js";
import { type Fate, type FollowedLine, fatesOf, losesShownLine, strongerOf } from "./fates.js";
import { linesHiddenElsewhere } from "./other-pages.js";
import { PageText } from "./page-text.js";
import { type Step, stepsOf } from "./steps.js";

/** A page as one commit left it, for one person. */
export type Version = {
  readonly step: Step;
  readonly page: Page;
  readonly text: string;
  /** What it shows that has since been hidden from them. */
  readonly withheld: readonly BodySpan[];
  /** Whether the commit wrote or changed any of that. */
  readonly changesWithheld: boolean;
  /** What today's rules show them of it, without that. */
  readonly shown: string;
};

/** `text` is null for a file that cannot be read as a page. It hands on the lines of the version after it. */
type Followed = { readonly text: PageText | null; readonly lines: readonly FollowedLine[] };

/** Newest first. Those that cannot be read as a page are left out. */
export async function* versionsOf(context: EditContext, page: Page, visibility: Visibility): AsyncGenerator<Version> {
  const today = new PageText(page, context.textOf(page), visibility).lines.map(
    (line): FollowedLine => ({ ...line, fate: line.isHidden ? "restricted" : "open" }),
  );
  const waiting = new Map<Step, Followed>();
  /** `later` is the step that turned this one's lines into `after`. */
  const follow = async (step: Step, after: readonly FollowedLine[], later?: Step): Promise<Followed> => {
    const known = waiting.get(step);
    const text = known ? known.text : PageText.read(step.file, step.bytes, visibility);
    if (!text) return { text, lines: [...new Set([...(known?.lines ?? []), ...after])] };
    const mayHaveMoved = later && losesShownLine(text.lines, after);
    const elsewhere = mayHaveMoved ? await linesHiddenElsewhere(context, visibility, later, step) : [];
    const fates = fatesOf(text.lines, after, elsewhere);
    const fateAt = (index: number): Fate => strongerOf(entryOf(fates, index), known?.lines[index]?.fate ?? "gone");
    return { text, lines: text.lines.map((line, index) => ({ ...line, fate: fateAt(index) })) };
  };

  for await (const [step, earlier] of stepsOf(context, page.storedAs ?? page.file)) {
    const followed = waiting.get(step) ?? (await follow(step, today));
    waiting.delete(step);
    for (const each of earlier) waiting.set(each, await follow(each, followed.lines, step));
    if (!followed.text) continue;
    const withheld = withheldIn(followed);
    const before = earlier[0] && waiting.get(earlier[0]);
    yield {
      step,
      page: followed.text.page,
      text: followed.text.text,
      withheld,
      changesWithheld: withheldTextOf(followed) !== (before ? withheldTextOf(before) : ""),
      shown: followed.text.shownWithout(withheld),
    };
  }
}

function withheldIn({ text, lines }: Followed): BodySpan[] {
  return text?.spansToWithhold(lines.map(({ fate }) => fate)) ?? [];
}

function withheldTextOf(followed: Followed): string {
  return followed.text?.textsAt(withheldIn(followed)).join("\n") ?? "";
}
