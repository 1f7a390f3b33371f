import { entryOf } from "../base/collections.js";
import { type Html, html } from "../base/html.js";
import type { Clause, QueryTerm } from "./query.js";
import type { Sought } from "./resolve.js";
import { eachTerm, fold, isUnspaced, partsOf } from "./terms.js";

export const SNIPPET = { before: 60, length: 220 };

/** `sought` is the number of the clause that matches there. */
type Mark = { readonly start: number; readonly end: number; readonly sought: number };
type Word = { readonly term: string; readonly written: string; readonly start: number };

/** Shows where a query matches in a title or a chunk. */
export class Highlighter {
  /** How the texts that were shown spell each term that matched. */
  readonly spellings = new Map<string, string>();
  readonly #wanted: readonly { clause: Clause; forms: ReadonlySet<string>; sought: number }[];

  constructor(sought: readonly Sought[]) {
    this.#wanted = sought.flatMap(({ clause: { role }, searched, match: { forms } }, number) =>
      role === "stop" ? [] : searched.map((clause) => ({ clause, forms, sought: number })),
    );
  }

  /** A whole text, with each match marked. */
  mark(text: string): Html {
    return markedHtml(text, this.#marksIn(text), 0, text.length);
  }

  /** The part of a text that holds the most clauses, or its start. */
  snippet(text: string): { html: Html; hasMatch: boolean } {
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
      const parts = partsOf(term, written);
      for (const { clause, forms, sought } of this.#wanted) {
        const { terms, role } = clause;
        const last = entryOf(terms, terms.length - 1);
        const first = words.length - terms.length;
        const isWord = terms.length === 1 && role === "word";
        const isWanted = (each: string): boolean => forms.has(each) || matches(last, each, isWord && clause.isOpen);
        if (
          isWanted(term) &&
          (isWord || (first >= 0 && terms.every((wanted, at) => matches(wanted, entryOf(words, first + at).term))))
        ) {
          const length = isUnspaced(last.text) && last.text !== term ? last.text.length : written.length;
          marks.push({ start: entryOf(words, first).start, end: start + length, sought });
          if (!this.spellings.has(term)) this.spellings.set(term, written);
        } else if (isWord && parts.length > 0) {
          const part = parts.find((each) => isWanted(each === ".net" ? each : fold(each)));
          const offset = part === undefined ? -1 : written.toLowerCase().indexOf(part.toLowerCase());
          if (part && offset >= 0) marks.push({ start: start + offset, end: start + offset + part.length, sought });
        }
      }
    });
    return marks.sort((a, b) => a.start - b.start);
  }
}

function matches({ text, asPrefix }: QueryTerm, term: string, isOpen = false): boolean {
  return asPrefix || (isOpen && text.length > 1) ? term.startsWith(text) : term === text;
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
