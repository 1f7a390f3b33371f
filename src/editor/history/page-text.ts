import { firstAbove } from "../../base/collections.js";
import { Report } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { lineStarts } from "../../markdown/lines.js";
import type { Section } from "../../markdown/passages.js";
import type { Page } from "../../model/page.js";
import { decodeText } from "../../model/text.js";
import { splitWords } from "../../policy/similarity.js";
import { readOldPage } from "../../wiki/old-page.js";
import type { BodySpan } from "../redaction/hidden-ranges.js";
import { RedactedPage } from "../redaction/redacted-page.js";
import { sectionLayoutOf } from "../redaction/section-layout.js";
import type { Visibility } from "../redaction/visibility.js";
import { isBlank } from "../text-lines.js";
import type { Fate, Line } from "./fates.js";

/** What opens or closes a section. It says who reads, and is no part of the text. */
const MARKER = /^[ \t>]*(?::{3,}\s*(?:only\b.*)?$|\[!only[^\]]*\][+-]?)/i;

/** A shown line has the span that withholds it, and the sections that it lies in. */
type PageLine = Line & { readonly shown?: { readonly span: BodySpan; readonly sections: readonly Section[] } };

/** One version of a page, as lines that today's rules show a person or hide from them. */
export class PageText {
  readonly lines: PageLine[] = [];
  readonly #redacted: RedactedPage;
  readonly #starts: readonly number[];

  /** Null if the file cannot be read as a page. */
  static read(file: FilePath, bytes: Uint8Array | undefined, visibility: Visibility): PageText | null {
    const page = readOldPage(file, bytes, visibility.settings);
    const text = bytes ? decodeText(bytes, file, new Report()) : null;
    return page && text !== null ? new PageText(page, text, visibility) : null;
  }

  constructor(
    readonly page: Page,
    readonly text: string,
    private readonly visibility: Visibility,
  ) {
    this.#redacted = new RedactedPage(page, text, visibility);
    const { body, lines } = this.#redacted;
    this.#starts = lineStarts(body.split("\n"));
    const layout = sectionLayoutOf(body);
    let from = 0;
    for (const { source, shown, hiddenTexts } of lines) {
      const number = firstAbove(this.#starts, from);
      const sections = layout.sections[number - 1] ?? [];
      // A marker is never withheld by itself, or a revert would take the rest of its section's text out of it.
      const isMarker = sections.some(
        ({ line, lastLine, isCallout }) => number === line || (number === lastLine && !isCallout),
      );
      const start = isMarker ? (MARKER.exec(shown ?? "")?.[0] ?? source).length : 0;
      const span = { from: from + start, to: from + source.length };
      this.#add(shown?.slice(start) ?? "", { span, sections });
      for (const line of hiddenTexts.flatMap((each) => each.split("\n"))) this.#add(line.replace(MARKER, ""));
      from += source.length + 1;
    }
  }

  /** The shown lines that have since been restricted, and the sections that hold no other. */
  spansToWithhold(fates: readonly Fate[]): BodySpan[] {
    const shownWith = (isWanted: (fate: Fate | undefined) => boolean) =>
      this.lines.flatMap(({ shown }, index) => (shown && isWanted(fates[index]) ? shown : []));
    const withheld = shownWith((fate) => fate === "restricted");
    const inUse = new Set(shownWith((fate) => fate !== "restricted").flatMap(({ sections }) => sections));
    const emptied = [...new Set(withheld.flatMap(({ sections }) => sections))].filter((section) => !inUse.has(section));
    const startOf = (line: number): number => this.#starts[line - 1] ?? this.#redacted.body.length + 1;
    return [
      ...withheld.map(({ span }) => span),
      ...emptied.map(({ line, lastLine }) => ({ from: startOf(line), to: startOf(lastLine + 1) - 1 })),
    ];
  }

  shownWithout(withheld: readonly BodySpan[]): string {
    return (withheld.length > 0 ? new RedactedPage(this.page, this.text, this.visibility, withheld) : this.#redacted)
      .shown;
  }

  textsAt(spans: readonly BodySpan[]): string[] {
    return spans.map(({ from, to }) => this.#redacted.body.slice(from, to));
  }

  #add(text: string, shown?: PageLine["shown"]): void {
    if (isBlank(text)) return;
    const words = splitWords(text.normalize().toLowerCase());
    this.lines.push({ words, key: words.join(" ") || text.replace(/[\s>]/g, ""), isHidden: !shown, shown });
  }
}
