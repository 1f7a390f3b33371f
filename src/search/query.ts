import { asStopWord, type Language } from "./language.js";
import type { Filters } from "./results.js";
import { wordsOfSentence } from "./segment.js";
import { eachTerm, humpsOf, isUnspaced, shortestPrefix } from "./terms.js";

/** The rest of a query, of a phrase and of the filters is ignored. */
export const QUERY_LIMITS = { characters: 1000, phraseTerms: 20, filters: 50 };

export type QueryTerm = { readonly text: string; readonly written: string; readonly asPrefix: boolean };

/** One word, or terms that must stand side by side: a phrase, an identifier, a run of Chinese. */
export type Clause = {
  readonly typed: string;
  readonly terms: readonly [QueryTerm, ...QueryTerm[]];
  /** Null if other forms of the word do not count. */
  readonly stem: string | null;
  /** A quoted clause must be in every hit. A stop word only helps to tell headings apart. */
  readonly role: "quoted" | "word" | "stop";
  /** Whether it may be the start of a word, however short. */
  readonly isOpen: boolean;
  /** How often the query has it. */
  readonly times: number;
};

type Query = { readonly clauses: readonly Clause[]; readonly filters: Filters };

const TOKEN = /(?:(folder|tag)s?:(?=\S))?(?:"([^"]*)"?|([^\s"]+))/gi;

function tokensOf(query: string): RegExpExecArray[] {
  return [
    ...query
      .replace(/[“”„「」『』]/g, '"')
      // One alone is an arrow, as in `Settings » Users`.
      .replace(/«([^«»]*)»|»([^«»]*)«/g, '"$1$2"')
      .replaceAll("ʼ", "'")
      .matchAll(TOKEN),
  ];
}

/** Quotes make a phrase. A word matches as a prefix if it ends in `*`, or is the last and so may be half typed. */
export function parseQuery(query: string, language: Language): Query {
  const tokens = tokensOf(query);
  const valuesOf = (name: string): string[] =>
    tokens.flatMap(([, key, quoted, bare]) => (key?.toLowerCase() === name ? (quoted ?? bare ?? []) : []));
  const clauses = tokens
    .filter(([, key]) => key === undefined)
    .flatMap(([, , quoted, bare = ""], index, all) => {
      if (quoted !== undefined) return clauseOf(quoted, "quoted", false, language) ?? [];
      const isLast = index === all.length - 1;
      if (!isLast && language.startsQuestion(all[index - 1]?.[0] ?? "", bare)) return [];
      return clausesOfWord(bare, bare.endsWith("*") || isLast, language);
    })
    .flatMap((clause) => {
      // As a phrase, a long sentence would be cut, and its start would use up all the reads.
      const isLong =
        clause.role === "word" && clause.terms.length === QUERY_LIMITS.phraseTerms && isUnspacedRun(clause);
      const pieces = isLong ? piecesOf(clause, language) : [];
      return pieces.length > 0 ? pieces : clause;
    });
  const onlyStops = clauses.every(({ role }) => role === "stop");
  return {
    clauses: onlyStops ? clauses.map((clause) => ({ ...clause, role: "word" })) : clauses,
    filters: { folders: valuesOf("folder"), tags: valuesOf("tag") },
  };
}

export function withoutFilters(query: string): string {
  return tokensOf(query)
    .flatMap(([whole, key]) => (key === undefined ? whole : []))
    .join(" ");
}

/** What is joined by an apostrophe is dropped if it is an article or an ending: `l'usine`, `Ana's`. */
function clausesOfWord(token: string, isOpen: boolean, language: Language): Clause[] {
  const typed = token.replace(/^[¿¡([]+|[?!,;:.)\]]{1,4}$/g, "");
  if (language.isStopWord(asStopWord(typed)) && /^[\p{L}\p{M}'’]+$/u.test(typed)) {
    return [clauseOf(typed.replace(/['’].*/, ""), "stop", isOpen, language) ?? []].flat();
  }
  const pieces = typed.split(/(?<=\p{L})['’](?=\p{L})/u);
  const isJoined = (piece: string): boolean => piece.length <= 2 || language.isStopWord(asStopWord(piece));
  const kept = pieces.every(isJoined) ? [typed] : pieces.filter((piece) => !isJoined(piece));
  return kept.flatMap((piece) => clauseOf(piece, "word", isOpen && typed.endsWith(piece), language) ?? []);
}

/** Undefined if the text holds no word. */
export function clauseOf(typed: string, role: Clause["role"], isOpen: boolean, language: Language): Clause | undefined {
  const words: [text: string, written: string][] = [];
  eachTerm(typed, (text, written) => words.push([text, written]) >= QUERY_LIMITS.phraseTerms);
  // In the index, the character that ends an unspaced word here is paired with whatever follows it there.
  const [first, ...rest] = words.map(([text, written], index) => ({
    text,
    written,
    asPrefix: isUnspaced(text) || (isOpen && index === words.length - 1 && text.length >= shortestPrefix(text)),
  }));
  if (!first) return undefined;
  const stem = role === "word" && rest.length === 0 ? language.stemOf(first.text, first.written) : null;
  return { typed, terms: [first, ...rest], stem, role, isOpen, times: 1 };
}

/** The words to try when nothing holds a clause as a whole: those of `follow-up`, of `harbourDepth`, of a Japanese sentence. */
export function piecesOf(clause: Clause, language: Language): Clause[] {
  const { typed, terms, isOpen } = clause;
  const words = isUnspacedRun(clause)
    ? wordsOfSentence(typed, language)
    : terms.flatMap(({ written }) => (/^\p{L}/u.test(written) && !/[+#]$/.test(written) ? humpsOf(written) : written));
  if (words.length === 1 && words[0] === typed) return [];
  return words.flatMap((word, index) => clausesOfWord(word, isOpen && index === words.length - 1, language));
}

export function isUnspacedRun({ terms }: Clause): boolean {
  return terms.some(({ text }) => isUnspaced(text));
}
