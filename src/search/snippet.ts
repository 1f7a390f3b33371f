import { entryOf } from "../base/collections.js";
import { type Html, html } from "../base/html.js";
import { type Clause, matchesTerm } from "./query.js";
import { eachTerm, isUnspaced } from "./terms.js";

const SNIPPET = { before: 60, length: 220 };
/** How far into a page a match is looked for the slow way, which ignores accents. */
const SLOW_SCAN_CHARACTERS = 30_000;

type Range = [start: number, end: number];

/** Gives the part of a text around its first match, preferring the whole query, then its longest clause. */
export function snippetsFor(clauses: readonly Clause[]): (text: string) => Html {
  const size = (clause: Clause): number => clause.reduce((sum, term) => sum + term.text.length, 0);
  const patterns = [clauses.flat(), ...clauses.toSorted((a, b) => size(b) - size(a))].map(patternFor);
  return (text) => {
    let at = -1;
    for (const pattern of patterns) if (at < 0) at = text.search(pattern);
    if (at < 0) at = findMatches(text.slice(0, SLOW_SCAN_CHARACTERS), clauses, 1)[0]?.[0] ?? 0;
    return snippetAt(text, at, clauses);
  };
}

function snippetAt(text: string, at: number, clauses: readonly Clause[]): Html {
  const from = Math.max(0, at - SNIPPET.before);
  const start = from === 0 ? 0 : from + text.slice(from, at).indexOf(" ") + 1;
  const isCut = start + SNIPPET.length < text.length;
  const window = text.slice(start, start + SNIPPET.length);
  const words = (isCut ? window.replace(/ \S{0,20}$/, "") : window).replace(/\p{Cs}/gu, "");
  return html`${start > 0 && "… "}${markMatches(words, clauses)}${isCut && " …"}`;
}

/** A text with each match marked. */
export function markMatches(text: string, clauses: readonly Clause[]): Html {
  const merged: Range[] = [];
  for (const [start, end] of findMatches(text, clauses, Number.POSITIVE_INFINITY).sort((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else merged.push([start, end]);
  }
  const marked = merged.map(
    ([start, end], index) =>
      html`${text.slice(merged[index - 1]?.[1] ?? 0, start)}<mark>${text.slice(start, end)}</mark>`,
  );
  return html`${marked}${text.slice(merged.at(-1)?.[1] ?? 0)}`;
}

function findMatches(text: string, clauses: readonly Clause[], limit: number): Range[] {
  const seen: { term: string; start: number }[] = [];
  const ranges: Range[] = [];
  eachTerm(text, (term, start, end) => {
    seen.push({ term, start });
    for (const clause of clauses) {
      const first = seen.length - clause.length;
      if (first < 0 || !clause.every((wanted, index) => matchesTerm(wanted, entryOf(seen, first + index).term)))
        continue;
      const last = entryOf(clause, clause.length - 1).text;
      ranges.push([entryOf(seen, first).start, isUnspaced(last) && last !== term ? start + last.length : end]);
    }
    return ranges.length >= limit;
  });
  return ranges;
}

/** Finds a clause quickly wherever it is spelt as its terms are. */
function patternFor(clause: Clause): RegExp {
  const parts = clause.map(({ text, asPrefix }) => {
    const literal = (isUnspaced(text) ? entryOf([...text], 0) : text).replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    return isUnspaced(text) || asPrefix ? literal : `${literal}(?![a-z\\d])`;
  });
  return new RegExp(
    `${/^[a-z\d]/.test(parts[0] ?? "") ? "\\b" : ""}${parts.join("[^a-z\\d\\u0080-\\uffff]{0,5}")}`,
    "i",
  );
}
