import { eachTerm, isUnspaced, stemLength } from "./terms.js";

/** The rest of a query is ignored. Each term may cost a read of storage, of which Cloudflare allows 50 a request. */
export const QUERY_LIMITS = { characters: 300, terms: 24 };

type QueryTerm = { readonly text: string; readonly asPrefix: boolean };

/** Terms that must stand side by side. A page must match every clause. */
export type Clause = readonly QueryTerm[];

/** Quotes make a phrase. A word matches as a prefix if it ends in `*`, or is the last and so may be half typed. */
export function parseQuery(query: string): Clause[] {
  const text = query.slice(0, QUERY_LIMITS.characters).replace(/[“”„「」]/g, '"');
  const clauses: Clause[] = [];
  let room = QUERY_LIMITS.terms;
  for (const { 0: typed, 1: quoted, index } of text.matchAll(/"([^"]*)"?|[^\s"]+/g)) {
    const terms: string[] = [];
    eachTerm(typed, (term) => terms.push(term) >= room);
    const isOpen = quoted === undefined && (typed.endsWith("*") || text.slice(index + typed.length).trim() === "");
    if (terms.length > 0) clauses.push(clauseOf(terms, isOpen));
    room -= terms.length;
    if (room === 0) break;
  }
  return clauses;
}

function clauseOf(terms: readonly string[], isOpen: boolean): Clause {
  // In the index, the character that ends an unspaced word here is paired with whatever follows it there.
  return terms.map((text, index) => ({
    text,
    asPrefix: isUnspaced(text) || (isOpen && index === terms.length - 1 && text.length >= stemLength(text)),
  }));
}

export function matchesTerm({ text, asPrefix }: QueryTerm, term: string): boolean {
  return asPrefix ? term.startsWith(text) : term === text;
}
