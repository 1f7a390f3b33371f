import { groupBy } from "../../base/collections.js";
import { Report } from "../../base/diagnostic.js";
import { splitFrontMatter } from "../../model/front-matter.js";
import type { Page } from "../../model/page.js";
import { isBlank, joinLines, splitLines } from "../text-lines.js";
import { type Front, fenced, frontOf, unfenced } from "./front-matter.js";
import { ESCAPES, type RestoredLine, restoreRedacted } from "./restore.js";
import { type RedactedLine, rowsOf, shownLines } from "./rows.js";
import { type Secret, secretsIn } from "./secrets.js";
import type { Visibility } from "./visibility.js";

/** A whole file again, and which typed line, from 1, each of its lines is. */
export type Restored = { readonly text: string; typedLine(line: number): number | undefined };

export function asTyped(text: string): Restored {
  return { text, typedLine: (line) => line };
}

/** A page's file as one person is shown it. Nothing in `shown` tells that anything is missing. */
export class RedactedPage {
  readonly shown: string;
  /** Changes whenever what is hidden does. */
  readonly hidden: string;
  readonly #front: Front;
  readonly #secrets: readonly Secret[];
  readonly #rows: readonly RedactedLine[];

  /** `text` is the file that `page` was read from. */
  constructor(
    private readonly page: Page,
    private readonly text: string,
    private readonly visibility: Visibility,
  ) {
    const { fields, body, bodyLine } = splitFrontMatter(text, page.file, new Report()) ?? unreadable(page);
    const front = frontOf(splitLines(text).slice(0, bodyLine - 1), fields, page, visibility);
    this.#secrets = visibility.everything ? [] : secretsIn(page, body, visibility);
    this.#rows = visibility.everything ? [] : rowsOf(body, this.#secrets);
    const lines = shownLines(this.#rows);
    // With no fence above it, a rule at the top would be taken for one.
    this.#front =
      front.shown.length === 0 && /^\s*---(\s|$)/.test(lines[0] ?? "") ? { ...front, shown: fenced([]) } : front;
    this.shown = joinLines(visibility.everything ? splitLines(text) : [...this.#front.shown, ...lines]);
    this.hidden = JSON.stringify([front.hidden, this.#secrets.map(({ key }) => key)]);
  }

  /** The file with `typed` in place of what was shown. Null if what is hidden cannot be kept as it is. */
  restore(typed: string): Restored | null {
    if (typed === this.shown) return asTyped(this.text);
    const split = splitFrontMatter(typed, this.page.file, new Report());
    if (this.visibility.everything || !split) return split && asTyped(typed);
    const typedFront = splitLines(typed).slice(0, split.bodyLine - 1);
    const body = this.#restoreBody(split.body);
    if (!body) return null;
    const { whole, shown, hidden } = this.#front;
    const isSame = joinLines(typedFront) === joinLines(shown);
    const front = isSame ? whole : hidden.length > 0 ? fenced([...unfenced(typedFront), ...hidden]) : typedFront;
    return {
      text: joinLines([...front, ...body.map(({ text }) => text)]),
      typedLine(line) {
        if (line <= front.length) return !isSame && line < typedFront.length ? line : undefined;
        const index = body[line - front.length - 1]?.typed ?? null;
        return index === null ? undefined : split.bodyLine + index;
      },
    };
  }

  /** Each try is read again as a page, so nothing rests on the weaving being right. */
  #restoreBody(typed: string): RestoredLine[] | undefined {
    const read = (body: string) => {
      const secrets = secretsIn(this.page, body, this.visibility);
      const words = shownLines(rowsOf(body, secrets)).filter((line) => !isBlank(line));
      return { secrets: groupBy(secrets, ({ key }) => key), words: joinLines(words.map((line) => line.trimEnd())) };
    };
    const wanted = this.#secrets.length > 0 ? read(typed).words : undefined;
    for (const way of ESCAPES) {
      const woven = restoreRedacted(this.#rows, splitLines(typed), way);
      if (wanted === undefined) return woven;
      const { secrets, words } = read(joinLines(woven.map(({ text }) => text)));
      if (words === wanted && this.#secrets.every(({ key }) => secrets.get(key)?.pop())) return woven;
    }
    return undefined;
  }
}

function unreadable({ file }: Page): never {
  throw new Error(`${file} is not the text of its page`);
}
