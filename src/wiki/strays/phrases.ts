// What a few words mean, wherever they stand: as a block's name, a box's title, a class, a comment or a value.

import { type People, takeNames } from "./people.js";
import { type Meaning, RESTRICTION } from "./stray.js";
import {
  DENIAL,
  FILLERS,
  forbidsPublishing,
  INSIDERS,
  INTERNAL,
  isAboutAccess,
  isAmong,
  isHiding,
  ONLY,
  RESTRICTING,
  SECRECY,
  setOf,
  UNPUBLISHED,
  wordsIn,
} from "./words.js";

const MAX_PHRASE_WORDS = 12;
/** In a template's condition, these are about the reader, or about whether this is the published site. */
const OF_READERS = setOf(`
  visitor claims viewer reader false environment production server logged signed login audience public access permission
  permissions auth authorized authorised`);
/** "Admins only" above some steps says who can take them, more often than who may read them. */
const OPERATORS = setOf("admin admins administrator administrators maintainer maintainers editors owners");

const isKnown = (word: string): boolean => FILLERS.has(word) || INSIDERS.has(word) || isAboutAccess(word);
const restricts = (word: string): boolean => RESTRICTING.has(word) || ONLY.has(word);

/**
 * For a phrase that says nothing but who may read, such as "HR only", "hidden from bob" or "confidential". Null for one
 * that says more, such as "only admins can delete pages". One that names nobody is a label.
 */
export function meaningOfPhrase(words: readonly string[], people: People): Meaning | null {
  if (words.length > MAX_PHRASE_WORDS || !words.some(isAboutAccess)) return null;
  const { named, rest } = takeNames(words, people, (word) => words.some(restricts) && !isKnown(word));
  if (!rest.every(isKnown)) return null;
  if (named.length === 0 || !rest.some((word) => isHiding(word) || restricts(word))) return labelIn(words);
  return denies(rest) ? RESTRICTION : { kind: "restriction", wish: named };
}

/** The same for the title of a box, which is also there to be read. */
export function meaningOfTitle(title: string, people: People): Meaning | null {
  const words = wordsIn(title);
  const meaning = meaningOfPhrase(words, people);
  if (meaning && words.at(-1) === "only" && words.some((word) => OPERATORS.has(word))) return { kind: "doubt" };
  return meaning?.kind === "restriction" ? RESTRICTION : meaning;
}

/** For words that hold a label, such as "draft" or "strictly confidential", whatever else they say. */
export function labelIn(words: readonly string[]): Meaning | null {
  if (forbidsPublishing(words)) return { kind: "label", wish: words.includes("external") ? "sign-in" : "narrower" };
  const said = words.filter((_, index) => !DENIAL.has(words[index - 1] ?? ""));
  if (said.some((word) => isAmong(word, UNPUBLISHED))) return { kind: "label", wish: "own-rule" };
  if (said.some((word) => isAmong(word, SECRECY))) return { kind: "label", wish: "narrower" };
  if (said.some((word) => INTERNAL.has(word))) return { kind: "label", wish: "sign-in" };
  const isForInsiders = words.includes("only") && words.some((word) => INSIDERS.has(word));
  return isForInsiders ? { kind: "label", wish: "narrower" } : null;
}

/** For the condition of a template's `if`, which Gatefold does not evaluate. */
export function meaningOfCondition(condition: string, people: People): Meaning | null {
  const words = wordsIn(condition);
  const isOnReaders = words.some((word) => isHiding(word) || INSIDERS.has(word) || OF_READERS.has(word));
  return isOnReaders || takeNames(words, people).named.length > 0 ? RESTRICTION : null;
}

/** Whether the people beside these words are kept out, as in "hide from", and not let in. */
export function denies(words: readonly string[]): boolean {
  return words.some((word) => word === "from" || DENIAL.has(word));
}

/** Whether some of the words are about access, and none is about anything else. */
export function isOnlyAboutAccess(words: readonly string[]): boolean {
  return words.some(isAboutAccess) && words.every(isKnown);
}

/** Whether the name of a key or a block restricts whatever its value is, as `visible_to` does and `audience` does not. */
export function looksLikeRestriction(name: string): boolean {
  const words = wordsIn(name);
  const isPlain = (word: string): boolean => isHiding(word) || (restricts(word) && !/^(hide|audience)$/.test(word));
  return isOnlyAboutAccess(words) && words.some(isPlain);
}
