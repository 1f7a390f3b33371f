// Other tools' keys whose value is yes or no.

import { booleanOf } from "../../model/fields.js";
import type { Value } from "../../model/yaml.js";
import type { People } from "./people.js";
import { meaningOfPhrase } from "./phrases.js";
import type { Meaning } from "./stray.js";
import { FILLERS, forbidsPublishing, INTERNAL, isHiding, setOf, wordsIn } from "./words.js";

/** Flags that keep a page from being published when they are true, and when they are false. */
const HIDES_IF_TRUE = setOf(`
  hide exclude excluded ignore ignored skip headless embargo encrypt encrypted locked gated paywall paywalled password
  restrict protect`);
const HIDES_IF_FALSE = setOf(`
  public publicly publish published publishable visible shareable shared listed live render permalink export external
  anonymous guest guests offentlich`);
const SIGNING_IN = setOf("auth authentication authenticated login signin");
/** Words that leave a flag's meaning as it is, as in `requires_login` or `exclude_from_build`. */
const NEUTRAL = setOf("require requires required need needs allow access site build output web only");

const YES = setOf("ja oui si sim да はい 是");
/** Hugo writes `render: never`. */
const NO = setOf("never nein non nee nao нет いいえ 否");

/** Yes or no, also in words that Gatefold's own flags do not take. */
export function flagIn(value: Value): boolean | undefined {
  const word = value.kind === "text" ? wordsIn(value.text).join(" ") : "";
  return booleanOf(value) ?? (YES.has(word) || (NO.has(word) ? false : undefined));
}

export function meaningOfFlag(words: readonly string[], flag: boolean, people: People): Meaning | null {
  const said = words.filter((word) => !FILLERS.has(word) && !NEUTRAL.has(word));
  const saysOnly = (test: (word: string) => boolean): boolean => said.length > 0 && said.every(test);
  if (!flag) return saysOnly((word) => HIDES_IF_FALSE.has(word)) ? { kind: "restriction", wish: "narrower" } : null;
  if (forbidsPublishing(words) && words.length < 5) return { kind: "restriction", wish: "own-rule" };
  if (saysOnly((word) => SIGNING_IN.has(word) || INTERNAL.has(word))) return { kind: "restriction", wish: "sign-in" };
  if (saysOnly((word) => HIDES_IF_TRUE.has(word) || isHiding(word))) return { kind: "restriction", wish: "narrower" };
  // `hr_only: true`
  const phrase = words.includes("only") ? meaningOfPhrase(words, people) : null;
  return phrase && { ...phrase, kind: "restriction" };
}

/** Whether a key is such a flag, and has the value that hides nothing, as in `hidden: false`. */
export function isIdleFlag(key: string, value: Value, people: People): boolean {
  const flag = flagIn(value);
  return flag !== undefined && meaningOfFlag(wordsIn(key), !flag, people) !== null;
}
