import { entryOf } from "../base/collections.js";
import { type Html, html } from "../base/html.js";
import type { Clause, QueryTerm } from "./query.js";
import type { Sought } from "./resolve.js";
import { eachTerm, isUnspaced, partsOf } from "./terms.js";

export const SNIPPET = { before: 60, length: 220 };

/** `sought` is the number of the clause that matches there. */
type Mark = { readonly start: number; readonly end: number; readonly sought: number };
type Word = { readonly term: string; readonly written: string; readonly start: number };

type Wanted = {
  readonly clause: Clause;
  readonly last: QueryTerm;
  readonly forms: ReadonlySet<string>;
  readonly sought: number;
};

const NONE: readonly Wanted[] = [];

/** Shows where a query matches in a title or a chunk. */
export class Highlighter {
  /** How the texts that were shown spell each term that matched. */
  readonly spellings = new Map<string, string>();
  /** By the first letter of the words that may end them, so that most words of a text need no comparing. */
  readonly #byInitial = new Map<number, Wanted[]>();

  constructor(sought: readonly Sought[]) {
    sought.forEach(({ clause: { role }, searched, match: { forms } }, number) => {
      for (const clause of role === "stop" ? [] : searched) {
        const last = entryOf(clause.terms, clause.terms.length - 1);
        for (const initial of new Set([last.text, ...forms].map((term) => term.charCodeAt(0)))) {
          this.#byInitial.set(initial, [
            ...(this.#byInitial.get(initial) ?? []),
            { clause, last, forms, sought: number },
          ]);
        }
      }
    });
  }

  /** A whole text, with each match marked. */
  mark(text: string): Html {
    return markedHtml(text, this.#marksIn(text), 0, text.length);
  }

  /** The part of a text that holds the most clauses, or its start. */
  snippet(lines: string): { html: Html; hasMatch: boolean } {
    const text = lines.replace(/\s\s+|[\t\n]/g, " ");
    const marks = this.#marksIn(text);
    const at = densest(marks);
    const from = Math.max(0, at - SNIPPET.before);
    const start = from === 0 ? 0 : from + text.slice(from, at).indexOf(" ") + 1;
    const isCut = start + SNIPPET.length < text.length;
    const window = text.slice(start, start + SNIPPET.length);
    const end = start + (isCut ? window.replace(/ \S{0,20}$/, "") : window).length;
    return {
      html: html`${start > 0 && "… "}${markedHtml(text, marks, start, end)}${isCut && " …"}`,
      hasMatch: marks.length > 0,
    };
  }

  /** In the order of their starts. */
  #marksIn(text: string): Mark[] {
    const words: Word[] = [];
    const marks: Mark[] = [];
    eachTerm(text, (term, written, start) => {
      words.push({ term, written, start });
      for (const wanted of this.#byInitial.get(term.charCodeAt(0)) ?? NONE) {
        const first = endsWith(words, wanted) ? words.at(-wanted.clause.terms.length) : undefined;
        if (!first) continue;
        const { text: last } = wanted.last;
        marks.push({
          start: first.start,
          end: start + (isUnspaced(last) && last !== term ? last : written).length,
          sought: wanted.sought,
        });
        if (!this.spellings.has(term)) this.spellings.set(term, written);
      }
      let offset = 0;
      for (const part of partsOf(term, written)) {
        offset = written.indexOf(part.written, offset);
        const wanted = this.#byInitial
          .get(part.term.charCodeAt(0))
          ?.find((each) => each.clause.stem !== null && isFormOf(part.term, each));
        if (wanted)
          marks.push({ start: start + offset, end: start + offset + part.written.length, sought: wanted.sought });
        offset += part.written.length;
      }
    });
    return marks.sort((a, b) => a.start - b.start);
  }
}

/** Whether the last words are the clause. */
function endsWith(words: readonly Word[], wanted: Wanted): boolean {
  const { terms } = wanted.clause;
  const first = words.length - terms.length;
  if (terms.length === 1) return isFormOf(entryOf(words, first).term, wanted);
  return first >= 0 && terms.every((term, at) => matches(term, entryOf(words, first + at).term));
}

function isFormOf(term: string, { clause, last, forms }: Wanted): boolean {
  return (
    matches(last, term) || forms.has(term) || (clause.isOpen && last.text.length > 1 && term.startsWith(last.text))
  );
}

function matches({ text, asPrefix }: QueryTerm, term: string): boolean {
  return asPrefix ? term.startsWith(text) : term === text;
}

/** Where the first stretch starts that holds as many different clauses as any. */
function densest(marks: readonly Mark[]): number {
  let best = { start: 0, clauses: 0 };
  marks.forEach(({ start }, first) => {
    const clauses = new Set<number>();
    for (
      let at = first;
      (marks[at]?.end ?? Infinity) <= start + SNIPPET.length - SNIPPET.before || at === first;
      at++
    ) {
      clauses.add(entryOf(marks, at).sought);
    }
    if (clauses.size > best.clauses) best = { start, clauses: clauses.size };
  });
  return best.start;
}

function markedHtml(text: string, marks: readonly Mark[], from: number, to: number): Html {
  const merged: [start: number, end: number][] = [];
  for (const { start, end } of marks.filter((mark) => mark.start < to && mark.end > from)) {
    const last = merged.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], Math.min(end, to));
    else merged.push([Math.max(start, from), Math.min(end, to)]);
  }
  // A cut may fall inside a surrogate pair.
  const slice = (start: number, end: number): string => text.slice(start, end).replace(/\p{Cs}/gu, "");
  const marked = merged.map(
    ([start, end], index) => html`${slice(merged[index - 1]?.[1] ?? from, start)}<mark>${slice(start, end)}</mark>`,
  );
  return html`${marked}${slice(merged.at(-1)?.[1] ?? from, to)}`;
}
