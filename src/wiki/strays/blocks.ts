// Strays among the blocks, tags and elements of other tools.

import { html as htmlStandard } from "parse5";
import { quote, startOf } from "../../base/diagnostic.js";
import { TOP } from "../../base/paths.js";
import { didYouMean } from "../../base/suggest.js";
import { attributesIn, type Construct, constructsIn } from "../../markdown/constructs.js";
import { isAllowedElement } from "../../markdown/sanitise.js";
import { foldKey } from "../../model/yaml.js";
import { meaningOfKey } from "./key-meaning.js";
import { type People, takeNames } from "./people.js";
import { meaningOfCondition, meaningOfPhrase } from "./phrases.js";
import { type BodyStray, type Meaning, type StrayContext, USE_A_SECTION } from "./stray.js";
import { FILLERS, INSIDERS, isAboutAccess, isHiding, setOf, wordsIn } from "./words.js";

/** The kinds of box that GitHub, Obsidian, MkDocs, Docusaurus and VitePress have built in. All show their text. */
const BOXES = setOf(`
  note abstract summary tldr info todo tip hint important success check done question help faq warning caution attention
  failure fail missing danger error bug example quote cite details`);
/** Elements of HTML that neither parse5 nor the sanitiser has a name for. */
const OTHER_ELEMENTS = setOf("picture canvas data datalist legend map meter output progress slot acronym");
const CONDITIONS = setOf("if unless case when with ifdef ifndef ifversion ifeval");
const NEVER_SHOWN = setOf("comment comments hide ignore exclude noinclude todo fixme");
/** Beside "only", these name a device or a format, and no people. */
const MEDIA = setOf("client server browser print screen sr mobile desktop read web pdf html latex dark light js dev");
/** Attributes that hold the author's text or an address. */
const TEXT_ATTRIBUTES = setOf(
  "href src srcset alt id name url link caption cite value aria-hidden aria-label rel allow",
);
const TITLE_ATTRIBUTES = setOf("title label summary header");
const HIDING_STYLE =
  /display\s*:\s*none|visibility\s*:\s*(hidden|collapse)|(opacity|font-size)\s*:\s*0(px|em|%)?\s*(;|!|$)/i;

const RESTRICTION: Meaning = { kind: "restriction" };

/** `lines` are those of a body, perhaps with its code blanked out. */
export function straysInBlocks(lines: readonly string[], context: StrayContext): BodyStray[] {
  return constructsIn(lines).flatMap((construct): BodyStray[] => {
    const { name, index } = construct;
    const about = { index, ...(name !== "" && { name: { list: "blocks", text: name } as const }) };
    const meaning = meaningOf(construct, context.people);
    const strays: BodyStray[] = [];
    const isListed = context.strict?.blocks.has(foldKey(name));
    if (meaning && !(meaning.unlessListed && isListed)) {
      const verb = meaning.kind === "restriction" ? "looks like a restriction" : "may be meant to hide its text";
      const cause = `${quote((lines[index] ?? "").trim())} ${verb}, but all of the page's readers would get that text`;
      strays.push({ ...meaning, ...about, code: "stray-block", cause, fix: USE_A_SECTION });
    }
    if (context.strict && !isKnown(construct) && !isListed) {
      const otherwise = "add it to `strict.blocks` in gatefold.yml, unless it is meant to hide its text";
      const fix = didYouMean(name, ["only", ...BOXES, ...context.strict.blocks], otherwise);
      const cause = `Gatefold does not know the block ${quote(name)}`;
      strays.push({ kind: "unlisted", ...about, code: "unlisted-block", cause, fix });
    }
    return strays;
  });
}

function isHtml({ form, name }: Construct): boolean {
  const tag = name.toLowerCase();
  const isStandard = htmlStandard.getTagID(tag) !== htmlStandard.TAG_ID.UNKNOWN;
  return form === "element" && (isStandard || isAllowedElement(tag) || OTHER_ELEMENTS.has(tag));
}

/** Whether `strict` needs no word of it. An element with no closer is most often a placeholder, as in `<name>`. */
function isKnown(construct: Construct): boolean {
  const { form, name, isPaired } = construct;
  if (form === "box" || form === "callout") return BOXES.has(name.toLowerCase());
  return form === "attributes" || (form === "element" && (!isPaired || isHtml(construct)));
}

function meaningOf(construct: Construct, people: People): Meaning | null {
  const { form, name, rest, isPaired, following } = construct;
  const isEmpty =
    form === "element" && name !== "th" && /^\s*<\//.test(following) && following.trimStart().startsWith(`</${name}`);
  if (isEmpty || (isHtml(construct) && !isPaired && !/^(div|p|span|section|li|tr|td)$/i.test(name))) return null;
  if (form === "tag" && CONDITIONS.has(name))
    return meaningOfCondition(rest, people) ?? (isPaired ? { kind: "doubt", unlessListed: true } : null);
  const title =
    name === "summary" && form === "element"
      ? meaningOfPhrase(wordsIn(following.replace(/<\/summary.*|<[^>]*>/gis, "")), people)
      : null;
  return (
    title ?? meaningOfName(construct, people) ?? (rest.trim() === "" ? null : meaningOfArguments(construct, people))
  );
}

function meaningOfName(construct: Construct, people: People): Meaning | null {
  const { form, name, rest, isPaired, following } = construct;
  if (form === "attributes" || (isHtml(construct) && name !== "hr")) return null;
  const words = wordsIn(name);
  const isBox = form === "box" || form === "callout";
  if (isBox && BOXES.has(name.toLowerCase())) return null;
  // `<secret>` in a sentence is a placeholder, and `{{< hr >}}` draws a line.
  const encloses = isBox || isPaired || (form === "element" && /^\n.*\S/.test(following) && words.every(isHiding));
  const own = meaningOfClass(words, people);
  if (own && form === "callout" && words.every((word) => /^(draft|wip)$/.test(word)))
    return { kind: "label", wish: "own-rule" };
  if (own) return encloses || form === "tag" ? own : null;
  if (!encloses) return null;
  if (!isBox && words.every((word) => NEVER_SHOWN.has(word))) return RESTRICTION;
  if (form === "box" && /^(comment|hide)$/i.test(name)) return RESTRICTION;
  const { named, rest: others } = takeNames(words, people);
  if (named.length > 0 && others.every((word) => FILLERS.has(word) || INSIDERS.has(word))) return RESTRICTION;
  // `<only hr>`, `{% access hr %}`, `<Role name="hr">`
  const isOfAccess = words.some((word) => isAboutAccess(word) || /^(for|if|roles?|groups?)$/.test(word));
  const given = isOfAccess
    ? takeNames(wordsIn(rest), people, (word) => word.length > 2 && !FILLERS.has(word)).named
    : [];
  return given.length > 0 || /^(only|auth|authorized|authenticated|signed ?in|logged ?in)$/.test(words.join(" "))
    ? RESTRICTION
    : null;
}

/** For a name or a class such as `private` or `hr-only`. */
function meaningOfClass(words: readonly string[], people: People): Meaning | null {
  if (words.some((word) => MEDIA.has(word))) return null;
  if (meaningOfPhrase(words, people)) return RESTRICTION;
  return words.length > 1 && words.includes("only") ? { kind: "doubt" } : null;
}

function meaningOfArguments(construct: Construct, people: People): Meaning | null {
  const { form, name, rest } = construct;
  if (form === "box" || form === "callout") {
    const title = meaningOfPhrase(wordsIn(rest), people);
    if (title || !/[{=]/.test(rest)) return title?.kind === "restriction" ? RESTRICTION : title;
  }
  // Most attributes only lay a page out, and are not worth parsing.
  if (!wordsIn(rest).some((word) => isAboutAccess(word) || /^(none|opacity|size|roles?|groups?|if|for)$/.test(word)))
    return null;
  for (const { name: key, value } of attributesIn(rest.replace(/[{}\]]/g, " "))) {
    const meaning = meaningOfAttribute(key, value, name, people);
    if (meaning) return meaning;
  }
  return null;
}

function meaningOfAttribute(key: string, value: string, element: string, people: People): Meaning | null {
  if (TEXT_ATTRIBUTES.has(key)) return null;
  if (key === "style") return HIDING_STYLE.test(value) ? RESTRICTION : null;
  if (TITLE_ATTRIBUTES.has(key)) return element === "a" ? null : meaningOfPhrase(wordsIn(value), people);
  if (/^(v|ng|x)-(if|show)$/.test(key)) return meaningOfCondition(value, people);
  if (/^(\.|class(-name)?$)/.test(key)) {
    // Sphinx gives the class `internal` to every link within a site.
    const classes = element === "a" ? [] : (value || key).split(/[\s.]+/);
    if (
      classes.some((each) => /^(hide|invisible|d-none)$/.test(each)) &&
      !classes.some((each) => /^d-\w+-|:/.test(each))
    )
      return RESTRICTION;
    return classes.map((each) => meaningOfClass(wordsIn(each), people)).find(Boolean) ?? null;
  }
  const meaning = meaningOfKey(key, { kind: "text", text: value || "true", at: startOf(TOP) }, people);
  const isPlain = meaning?.kind === "restriction" || (meaning?.kind === "label" && wordsIn(key).some(isAboutAccess));
  return isPlain ? RESTRICTION : null;
}
