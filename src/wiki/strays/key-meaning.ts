// What a key that Gatefold does not read asks for, judged by its words and its value. The key may be one of front
// matter in any format, or an attribute.

import { booleanOf } from "../../model/fields.js";
import { textsIn } from "../../model/properties.js";
import type { Value } from "../../model/yaml.js";
import { meaningOfDate } from "./dates.js";
import { type People, takeNames } from "./people.js";
import { isOnlyAboutAccess, labelIn, meaningOfCondition, meaningOfPhrase } from "./phrases.js";
import type { Meaning } from "./stray.js";
import {
  CREDIT,
  DENIAL,
  FILLERS,
  forbidsPublishing,
  INSIDERS,
  INTERNAL,
  isAboutAccess,
  isHiding,
  setOf,
  wordsIn,
} from "./words.js";

/** Keys whose value is a label for the whole page. */
const LABELLING = setOf(`
  status state stage phase workflow lifecycle classification class sensitivity security scope level mode marking tlp
  handling publication protection`);
/** Keys that may name a page's audience, or just whom it is about. */
const OF_PEOPLE = setOf("for group groups role roles user users members recipients to scope level security who circle");
/** Flags that keep a page from being published when they are true, and when they are false. */
const HIDES_IF_TRUE = setOf(`
  hide exclude excluded ignore ignored skip headless embargo encrypt encrypted locked gated paywall paywalled auth
  authentication authenticated login signin password restrict protect`);
const HIDES_IF_FALSE = setOf(`
  public publicly publish published publishable visible shareable shared listed live render permalink export external
  anonymous guest guests`);
/** Words that leave a flag's meaning as it is, as in `requires_login` or `exclude_from_build`. */
const OF_FLAGS = setOf("require requires required need needs allow access sign log from site build output web only");
/** Values that ask for no restriction. */
const OPEN = setOf("public everyone everybody all anyone any none open anonymous world external false no");
const HIGH = setOf("high red amber critical strict");
const MAX_VALUES = 100;

export function meaningOfKey(key: string, value: Value, people: People): Meaning | null {
  const words = wordsIn(key);
  if (value.kind === "map")
    return isOnlyAboutAccess(words) ? meaningOfPermission(words, textsBelow(value), people) : null;
  // Hugo writes `render: never`.
  const flag = value.kind === "text" && value.text === "never" ? false : booleanOf(value);
  if (flag !== undefined) return meaningOfFlag(words, flag, people);
  const texts = textsBelow(value);
  if (isCredit(words))
    return texts.some(isTagThatHides) && /^(tags?|labels?|categor|type)/.test(words.at(-1) ?? "")
      ? { kind: "hint" }
      : null;
  if (words.join() === "if") return meaningOfCondition(texts.join(" "), people);
  const byDate = meaningOfDate(words, texts[0] ?? "");
  if (byDate !== undefined) return byDate;
  if (words.some(isAboutAccess)) return meaningOfPermission(words, texts, people);
  return meaningOfLabel(words, texts, people) ?? meaningOfNames(words, texts, people);
}

/** Whether a key is a flag of access, and has the value that hides nothing, as in `hidden: false`. */
export function isIdleFlag(key: string, value: Value, people: People): boolean {
  const flag = booleanOf(value);
  return flag !== undefined && meaningOfFlag(wordsIn(key), !flag, people)?.kind === "restriction";
}

/** `reviewed_by` and `security_contact` credit somebody. `readable_by` and `allowed_teams` do not. */
export function isCredit(words: readonly string[]): boolean {
  const last = words.at(-1) ?? "";
  if (last === "by") return !words.some((word) => /[ai]ble$|^(read|view|viewed|seen|only|access|accessed)$/.test(word));
  return CREDIT.has(last) && !(/^(teams?|people|departments?|type|labels?)$/.test(last) && words.some(isAboutAccess));
}

const isTagThatHides = (text: string): boolean =>
  /^\W*(private|confidential|draft|(no|do\W?not)\W?publish)\W*$/i.test(text);

function textsBelow(value: Value): string[] {
  if (value.kind === "map") return value.fields.flatMap((field) => [field.key, ...textsBelow(field.value)]);
  const texts = value.kind === "list" ? value.items.flatMap(textsBelow) : textsIn(value).map(({ text }) => text);
  return texts.slice(0, MAX_VALUES);
}

function meaningOfFlag(words: readonly string[], flag: boolean, people: People): Meaning | null {
  const said = words.filter((word) => !FILLERS.has(word) && !OF_FLAGS.has(word));
  const isAll = (test: (word: string) => boolean): boolean => said.length > 0 && said.every(test);
  if (!flag) return isAll((word) => HIDES_IF_FALSE.has(word)) ? { kind: "restriction", wish: "narrower" } : null;
  if (forbidsPublishing(words) && words.length < 5) return { kind: "restriction", wish: "own-rule" };
  if (
    isAll((word) => HIDES_IF_TRUE.has(word) || isHiding(word)) ||
    /^(requires?|needs?)(sign|log)in|^(sign|log)inrequired$/.test(words.join(""))
  ) {
    const isSignIn = said.every((word) => INTERNAL.has(word) || /^(auth|login|signin)/.test(word));
    return { kind: "restriction", wish: isSignIn ? "sign-in" : "narrower" };
  }
  // `hr_only: true`
  const phrase = words.includes("only") ? meaningOfPhrase(words, people) : null;
  return phrase && { ...phrase, kind: "restriction" };
}

/** For a key that holds a word of access. */
function meaningOfPermission(words: readonly string[], texts: readonly string[], people: People): Meaning | null {
  const values = texts.map(wordsIn).filter((each) => each.length > 0);
  const isPlain = isOnlyAboutAccess(
    words.filter((word) => !/^(from|type|label|departments?|emails?|domains?)$/.test(word)),
  );
  // In a sentence, many a word is one letter away from a short name.
  const named = values.flatMap(
    (each) => takeNames(each, people, (word) => isPlain && each.length <= 2 && !OPEN.has(word)).named,
  );
  const denies = words.some((word) => word === "from" || DENIAL.has(word));
  if (named.length > 0) {
    return { kind: isPlain ? "restriction" : "doubt", ...(!denies && { wish: named }) };
  }
  if (!isPlain || values.length === 0) return null;
  const said = values.flat();
  if (said.length === 1 && said.includes("nobody")) return { kind: "restriction", wish: "own-rule" };
  const label = labelIn(said) ?? (said.some((word) => HIGH.has(word)) ? LABEL : null);
  if (label) return label;
  if (/^(signed|logged)in|^authenticated/.test(said.join(""))) return { kind: "restriction", wish: "sign-in" };
  // `hide: [navigation]` and `audience: beginners` are common, and restrict nobody.
  const isCommon = words.every((word) =>
    /^(hide|show|exclude|share|sharing|audiences?|requires?|required|view|read|see|limit|published?|available|distribution)$/.test(
      word,
    ),
  );
  const namesInsiders = said.some((word) => INSIDERS.has(word)) && words.some((word) => word.startsWith("audience"));
  return (isCommon && !namesInsiders) || (!denies && said.every((word) => OPEN.has(word)))
    ? null
    : { kind: "doubt", wish: "narrower" };
}

const LABEL: Meaning = { kind: "label", wish: "narrower" };

function meaningOfLabel(words: readonly string[], texts: readonly string[], people: People): Meaning | null {
  const values = texts.map(wordsIn);
  const phrase = values.map((each) => meaningOfPhrase(each, people)).find(Boolean);
  if (!LABELLING.has(words.at(-1) ?? "")) return phrase ? { ...phrase, kind: "doubt" } : null;
  const isHigh =
    /^(classification|sensitivity|tlp)$/.test(words.join()) && values.flat().some((word) => HIGH.has(word));
  return phrase ?? values.map(labelIn).find(Boolean) ?? (isHigh ? LABEL : null);
}

/** For a key that says nothing of access, and whose value is nothing but names. */
function meaningOfNames(words: readonly string[], texts: readonly string[], people: People): Meaning | null {
  const parts = texts.map((text) => takeNames(wordsIn(text), people));
  const named = parts.flatMap((part) => part.named);
  if (named.length === 0 || parts.some(({ rest }) => rest.length > 0)) return null;
  const wish = named;
  const namesGroup = wish.some((who) => who.startsWith("group:"));
  if (words.every((word) => OF_PEOPLE.has(word))) return { kind: namesGroup ? "restriction" : "doubt", wish };
  return namesGroup ? { kind: "doubt", wish, unlessListed: true } : null;
}
