// What an element's attributes, or a tag's arguments, ask for.

import { startOf } from "../../base/diagnostic.js";
import { TOP } from "../../base/paths.js";
import { attributesIn, type Construct } from "../../markdown/constructs.js";
import { meaningOfKey } from "./key-meaning.js";
import type { People } from "./people.js";
import { meaningOfCondition, meaningOfPhrase, meaningOfTitle } from "./phrases.js";
import { type Meaning, RESTRICTION } from "./stray.js";
import { isAboutAccess, setOf, wordsIn } from "./words.js";

/** Attributes that hold the author's text or an address. */
const TEXTS = setOf("href src srcset alt id name url link caption cite value aria-hidden aria-label rel allow");
const TITLES = setOf("title label summary header");
/** Words that are not about access, and that an attribute which hides its text may hold. */
const OTHER_SIGNS = setOf("none invisible opacity size role roles group groups if for");
const HIDING_STYLE =
  /display\s*:\s*none|visibility\s*:\s*(hidden|collapse)|(opacity|font-?size)\s*:\s*0(px|em|%)?\s*(;|!|$)/i;
const JSX_STYLE = /\bstyle=\{\{([^{}]*)/;
const HIDING_CLASSES = setOf("hide invisible d-none");
/** Beside "only", these name a device or a format, and no people. */
const MEDIA = setOf("client server browser print screen sr mobile desktop read web pdf html latex dark light js dev");
/** Docs mark text that applies to one programming language, as in `typescript-only`. */
const LANGUAGE_ONLY = /^(typescript|ts|javascript|python|java|kotlin|swift|rust|ruby|php|csharp) only$/;

export function meaningOfAttributes({ name, rest }: Construct, people: People): Meaning | null {
  // Most attributes only lay a page out, and are not worth parsing.
  if (!wordsIn(rest).some((word) => isAboutAccess(word) || OTHER_SIGNS.has(word))) return null;
  if (HIDING_STYLE.test(JSX_STYLE.exec(rest)?.[1]?.replace(/["']/g, "").replaceAll(",", ";") ?? "")) return RESTRICTION;
  // Without its braces, `overflow: "hidden"` would read as an attribute.
  const unstyled = rest.replace(JSX_STYLE, (style) => style.replace(/overflow[\w-]*["']?: *["']hidden["']/g, ""));
  const attributes = attributesIn(unstyled.replace(/[{}\]]/g, " ").replace(/\S+/g, withoutPath));
  // A link's title is a tooltip, and Sphinx gives the class `internal` to every link within a site.
  const telling = attributes.filter((each) => name !== "a" || !/^(title|class)$/.test(each.name));
  return telling.map((each) => meaningOfAttribute(each.name, each.value, people)).find(Boolean) ?? null;
}

/** The parser would take each folder in `{{#code src/internal/main.go}}` for an attribute. */
function withoutPath(word: string): string {
  return /^[\w./-]+$/.test(word) && word.includes("/") && /\.\w{1,9}$/.test(word) ? "" : word;
}

function meaningOfAttribute(key: string, value: string, people: People): Meaning | null {
  if (TEXTS.has(key)) return null;
  if (TITLES.has(key)) return meaningOfTitle(value, people);
  if (key === "style") return HIDING_STYLE.test(value) ? RESTRICTION : null;
  if (/^(v|ng|x)-(if|show)$/.test(key)) return meaningOfCondition(value, people);
  if (/^(\.|class(-name)?$)/.test(key)) return meaningOfClasses((value || key).split(/[\s.]+/), people);
  const meaning = meaningOfKey(key, { kind: "text", text: value || "true", at: startOf(TOP) }, people);
  const isPlain = meaning?.kind === "restriction" || (meaning?.kind === "label" && wordsIn(key).some(isAboutAccess));
  return isPlain ? RESTRICTION : null;
}

function meaningOfClasses(classes: readonly string[], people: People): Meaning | null {
  // `d-none d-md-block` and `hidden md:block` hide only on small screens.
  if (classes.some((each) => /^d-\w+-|:/.test(each))) return null;
  if (classes.some((each) => HIDING_CLASSES.has(each))) return RESTRICTION;
  return classes.map((each) => meaningOfClass(wordsIn(each), people)).find(Boolean) ?? null;
}

/** For a class or a block's name, such as `private` or `hr-only`. */
export function meaningOfClass(words: readonly string[], people: People): Meaning | null {
  if (words.some((word) => MEDIA.has(word))) return null;
  if (meaningOfPhrase(words, people)) return RESTRICTION;
  if (LANGUAGE_ONLY.test(words.join(" "))) return null;
  return words.length > 1 && words.includes("only") ? { kind: "doubt" } : null;
}
