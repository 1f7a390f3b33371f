// Divides a sentence into words, in the scripts that put no spaces between them.
import { lazy } from "../base/collections.js";
import { asStopWord, type Language } from "./language.js";

const segmenter = lazy(() => new Intl.Segmenter("und", { granularity: "word" }));
/** The commonest particles, and the forms of "to do" that make a verb of a noun. The segmenter leaves them on their word. */
const KOREAN_ENDING =
  /(?<=\p{sc=Hang}{2})(?:에서|에게|으로|부터|까지|[은는이가을를의에도로와과만]|[하합했해한할]\p{sc=Hang}*)$/u;

/** Without its particles and stop words. */
export function wordsOfSentence(sentence: string, language: Language): string[] {
  const isParticle = (text: string): boolean => language.isStopWord(asStopWord(text)) || /^\p{sc=Hira}+$/u.test(text);
  const spaced = Array.from(segmenter().segment(sentence), ({ segment, isWordLike }) => {
    if (!isWordLike || isParticle(segment)) return " ";
    // A name that the dictionary lacks comes as single characters, which stay together.
    return segment.length === 1 ? segment : ` ${segment.replace(KOREAN_ENDING, "")} `;
  });
  return spaced.join("").split(" ").filter(Boolean);
}
