// What a key that Gatefold does not read asks for, judged by its words and its value. The key may be one of front
// matter in any format, or an attribute.

import { textsIn } from "../../model/properties.js";
import type { Value } from "../../model/yaml.js";
import { meaningOfDate } from "./dates.js";
import { flagIn, meaningOfFlag } from "./flags.js";
import { type People, takeNames } from "./people.js";
import { denies, isOnlyAboutAccess, labelIn, meaningOfCondition, meaningOfPhrase } from "./phrases.js";
import type { Meaning } from "./stray.js";
import { CREDIT, INSIDERS, isAboutAccess, setOf, wordsIn } from "./words.js";

/** Keys whose value is a label for the whole page. */
const LABELLING = setOf(`
  status state stage phase workflow lifecycle classification class sensitivity security scope level mode marking tlp
  handling publication protection`);
/** Keys that name a page's audience if they name a group. */
const OF_PEOPLE = setOf("for group groups role roles user users members recipients to scope level security who circle");
/** After a word of access, these say what kind of thing the value names, as in `allowed_teams`. */
const KINDS_OF_VALUE = setOf("team teams people department departments type label labels email emails domain domains");
/** Words of access that often mean something else, as in `hide: [navigation]` or `audience: beginners`. */
const EVERYDAY = setOf(`
  hide show exclude share sharing audience audiences require requires required view read see limit publish published
  available distribution rights auth`);
/** Values that ask for no restriction. */
const OPEN = setOf("public everyone everybody all anyone any none open anonymous world external");
const HIGH = setOf("high red amber critical strict");
const MAX_VALUES = 100;

const NARROWER: Meaning = { kind: "label", wish: "narrower" };

export function meaningOfKey(key: string, value: Value, people: People): Meaning | null {
  const [words, flag, texts] = [wordsIn(key), flagIn(value), textsBelow(value)];
  if (value.kind === "map") return isOnlyAboutAccess(words) ? meaningOfPermission(words, texts, people) : null;
  if (flag !== undefined) return meaningOfFlag(words, flag, people);
  // An address such as `/sensitive-information/` names the page's subject.
  if (/^(permalink|redirect,from|aliases)$/.test(words.join()) && texts.every((text) => text.startsWith("/")))
    return null;
  if (isCredit(words)) return /^(tag|label|categor|type)/.test(words.at(-1) ?? "") ? meaningOfTags(texts) : null;
  if (words.join() === "if") return meaningOfCondition(texts.join(" "), people);
  const byDate = meaningOfDate(words, texts[0] ?? "");
  if (byDate !== undefined) return byDate;
  if (words.some(isAboutAccess)) return meaningOfPermission(words, texts, people);
  return meaningOfLabel(words, texts, people) ?? meaningOfNames(words, texts, people);
}

/** `reviewed_by` and `security_contact` credit somebody. `readable_by` and `allowed_teams` do not. */
export function isCredit(words: readonly string[]): boolean {
  const last = words.at(-1) ?? "";
  if (last === "by") return !words.some((word) => /[ai]ble$|^(read|view|viewed|seen|only|access|accessed)$/.test(word));
  return CREDIT.has(last) && !(KINDS_OF_VALUE.has(last) && words.some(isAboutAccess));
}

function textsBelow(value: Value): string[] {
  if (value.kind === "map") return value.fields.flatMap((field) => [field.key, ...textsBelow(field.value)]);
  const texts = value.kind === "list" ? value.items.flatMap(textsBelow) : textsIn(value).map(({ text }) => text);
  return texts.slice(0, MAX_VALUES);
}

function meaningOfTags(texts: readonly string[]): Meaning | null {
  const tags = texts.map((text) => wordsIn(text).join(""));
  if (tags.some((tag) => /^(private|confidential|(no|donot)publish)$/.test(tag)))
    return { kind: "advice", wish: "narrower" };
  return tags.includes("draft") ? { kind: "hint" } : null;
}

/** For a key that holds a word of access. */
function meaningOfPermission(words: readonly string[], texts: readonly string[], people: People): Meaning | null {
  const values = texts.map(wordsIn);
  const isPlain = isOnlyAboutAccess(words.filter((word) => !KINDS_OF_VALUE.has(word)));
  // In a sentence, many a word is one letter away from a short name.
  const named = values.flatMap(
    (each) => takeNames(each, people, (word) => isPlain && each.length <= 2 && !OPEN.has(word)).named,
  );
  if (named.length > 0) return { kind: isPlain ? "restriction" : "doubt", wish: denies(words) ? undefined : named };

  const said = values.flat();
  if (!isPlain || said.length === 0) return null;
  if (said.join() === "nobody") return { kind: "restriction", wish: "own-rule" };
  if (/^(signedin|loggedin|authenticated)/.test(said.join(""))) return { kind: "restriction", wish: "sign-in" };
  const label = labelIn(said) ?? (said.some((word) => HIGH.has(word)) ? NARROWER : null);
  if (label) return label;
  if (!denies(words) && said.every((word) => OPEN.has(word))) return null;
  const isForInsiders = words.includes("audience") && said.some((word) => INSIDERS.has(word));
  return isForInsiders || words.some((word) => !EVERYDAY.has(word)) ? { kind: "doubt", wish: "narrower" } : null;
}

function meaningOfLabel(words: readonly string[], texts: readonly string[], people: People): Meaning | null {
  const values = texts.map(wordsIn);
  const phrase = values.map((each) => meaningOfPhrase(each, people)).find(Boolean);
  if (!LABELLING.has(words.at(-1) ?? "")) return phrase ? { ...phrase, kind: "doubt" } : null;
  const isScale = /^(classification|sensitivity|tlp)$/.test(words.join());
  const isHigh = isScale && values.flat().some((word) => HIGH.has(word));
  return phrase ?? values.map(labelIn).find(Boolean) ?? (isHigh ? NARROWER : null);
}

/** For a key that says nothing of access, and whose value is nothing but names. */
function meaningOfNames(words: readonly string[], texts: readonly string[], people: People): Meaning | null {
  const parts = texts.map((text) => takeNames(wordsIn(text), people));
  const wish = parts.flatMap(({ named }) => named);
  if (wish.length === 0 || parts.some(({ rest }) => rest.length > 0)) return null;
  const namesGroup = wish.some((who) => who.startsWith("group:"));
  if (words.every((word) => OF_PEOPLE.has(word))) return { kind: namesGroup ? "restriction" : "doubt", wish };
  return namesGroup ? { kind: "doubt", wish, unlessListed: true } : null;
}
