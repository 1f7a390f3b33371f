// What a few words mean, wherever they stand: as a block's name, a box's title, a class, a comment or a value.

import type { People } from "./people.js";
import { takeNames } from "./people.js";
import type { Meaning } from "./stray.js";
import {
  ACCESS,
  DENIAL,
  FILLERS,
  forbidsPublishing,
  INSIDERS,
  INTERNAL,
  isAboutAccess,
  isAmong,
  isHiding,
  SECRECY,
  UNPUBLISHED,
  wordsIn,
} from "./words.js";

const MAX_PHRASE_WORDS = 12;

const isKnown = (word: string): boolean => FILLERS.has(word) || INSIDERS.has(word) || isAboutAccess(word);

/**
 * For a phrase that says nothing but who may read, such as "HR only", "hidden from bob" or "confidential". Null for one
 * that says more, such as "only admins can delete pages". One that names nobody is a label.
 */
export function meaningOfPhrase(words: readonly string[], people: People): Meaning | null {
  if (words.length > MAX_PHRASE_WORDS || !words.some(isAboutAccess)) return null;
  const { named, rest } = takeNames(words, people, (word) => !isKnown(word));
  if (!rest.every((word) => isKnown(word) || word === "from" || word === "do")) return null;
  const restricts = rest.some((word) => isHiding(word) || RESTRICTING.test(word));
  if (named.length === 0 || !restricts) return labelIn(words);
  const denies = rest.some((word) => word === "from" || DENIAL.has(word));
  return { kind: "restriction", ...(!denies && { wish: named }) };
}

/** Beside a name these restrict. Other words of access may describe a feature, as in "admin permissions". */
const RESTRICTING =
  /^(only|eyes|visible|restrict|limited|exclusive|acl|audience|readers|readable|hide|nur|solo|seulement)$/;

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

/** Whether the words are all about access or say nothing, and some are about access. */
export function isOnlyAboutAccess(words: readonly string[]): boolean {
  return words.some((word) => isAmong(word, ACCESS) || isHiding(word) || DENIAL.has(word)) && words.every(isKnown);
}

/** Whether the name of a key or a block speaks of access and nothing else, as `visible_to` and `restricted` do. */
export function looksLikeRestriction(name: string): boolean {
  const words = wordsIn(name);
  return isOnlyAboutAccess(words) && words.some((word) => isHiding(word) || RESTRICTING.test(word));
}

/** Words of a condition on the reader, or on whether this is the published site. */
const OF_READERS =
  /^(visitor|claims|viewer|reader|false|environment|production|server|logged|signed|login|audience|public|access|permissions?|auth|authori[sz]ed)$/;

/** For the condition of a template's `if`, which Gatefold does not evaluate. */
export function meaningOfCondition(condition: string, people: People): Meaning | null {
  const words = wordsIn(condition);
  const isOnReaders = words.some((word) => isHiding(word) || INSIDERS.has(word) || OF_READERS.test(word));
  return isOnReaders || takeNames(words, people).named.length > 0 ? { kind: "restriction" } : null;
}
