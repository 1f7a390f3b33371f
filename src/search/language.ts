import { memoize } from "../base/collections.js";
import { LIBRARIES } from "./language-libraries.js";
import { fold, isUnspaced, MAX_TERM_LENGTH } from "./terms.js";

/** What search knows of the site's language. The index and the query must use the same. */
export type Language = {
  /** What a word shares with its other forms, as a term. `written` is the word with its accents, which stemmers need. */
  stemOf(term: string, written: string): string;
  isStopWord(term: string): boolean;
  /** Whether two words, as typed, only start a question. "Many" tells something in "many spans", but not in "how many". */
  startsQuestion(first: string, second: string): boolean;
};

const SAME_AS: Readonly<Record<string, string>> = { nb: "no", nn: "no", hr: "sr", bs: "sr", ms: "id" };

/** Other spellings and joined articles that a stemmer does not know, replaced before it runs. */
const RESPELLINGS: Readonly<Record<string, readonly (readonly [RegExp, string])[]>> = {
  // The stemmer cuts a word with an article by other rules than one without, and misses the bare feminine plural.
  ar: [
    [/[\p{M}ـ]/gu, ""],
    [/^[وف]?(?:[بك]?ال|لل)(?=..)/, ""],
    [/(?<=..)ات$/, "ة"],
  ],
  da: [
    [/aa/g, "å"],
    [/oe/g, "ø"],
  ],
  de: [
    [/ae/g, "ä"],
    [/oe/g, "ö"],
    [/(?<![aeq])ue/g, "ü"],
  ],
  // The stemmer leaves the plural on words as short as "años" and "días".
  es: [[/(?<=^..[aeo])s$/, ""]],
  // Hebrew has no stemmer. Its articles and prepositions are single letters before the word.
  he: [
    [/\p{M}/gu, ""],
    [/^[והבלמכש]{1,4}(?=...)/, ""],
  ],
  no: [
    [/aa/g, "å"],
    [/oe/g, "ø"],
  ],
  pt: [
    [/(?:ões|oes|ao)$/, "ão"],
    [/cão$/, "ção"],
  ],
};

/** A list as long as this also holds words such as "trabajo" and "cuenta", so only its short ones are taken. */
const LONG_LIST = { words: 300, letters: 4 };

/** `tag` is the setting `language`, such as `pt-BR`. A language that has no library gets no stems and no stop words. */
export const languageOf = memoize(async (tag: string): Promise<Language> => {
  const primary = tag.replace(/-.*/, "").toLowerCase();
  const code = SAME_AS[primary] ?? primary;
  const [stems, stops] = await Promise.all(LIBRARIES[code]?.() ?? []);
  const listed = [...(stops?.stopwords ?? []), ...(code === "en" ? ["a"] : [])];
  const isKept = (word: string): boolean => listed.length < LONG_LIST.words || word.length <= LONG_LIST.letters;
  const stopWords = new Set(listed.filter(isKept).map(asStopWord));
  const respellings = RESPELLINGS[code] ?? [];
  return {
    isStopWord: (term) => stopWords.has(term),
    startsQuestion: (first, second) => code === "en" && /^how (many|much)$/i.test(`${first} ${second}`),
    stemOf(term, written) {
      if (stopWords.has(term) || isUnspaced(term) || written.length > MAX_TERM_LENGTH || /[\d.+#]/.test(written))
        return term;
      const lower = term === written ? term : written.normalize("NFKC").toLowerCase().replaceAll("\u00ad", "");
      const word = respellings.reduce((text, [from, to]) => text.replace(from, to), lower);
      return fold(stems?.stemmer(word) ?? word) || term;
    },
  };
});

/** A contraction keeps its apostrophe, or "we'll" would make a stop word of "well". */
export function asStopWord(text: string): string {
  return text.split(/['’]/).map(fold).join("'");
}
