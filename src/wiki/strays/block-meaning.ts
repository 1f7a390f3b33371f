// What another tool's block, tag or element asks for, judged by its name and by what follows that.

import { withinEdits } from "../../base/suggest.js";
import { PLAIN_BOXES } from "../../markdown/blocks/kinds.js";
import { type Construct, isBox, isHtml } from "../../markdown/constructs.js";
import { meaningOfAttributes, meaningOfClass } from "./attribute-meaning.js";
import { type People, takeNames } from "./people.js";
import { meaningOfCondition, meaningOfTitle } from "./phrases.js";
import { type Meaning, RESTRICTION } from "./stray.js";
import { FILLERS, INSIDERS, isAboutAccess, isHiding, ONLY, setOf, wordsIn } from "./words.js";

const CONDITIONS = setOf("if unless case when with ifdef ifndef ifversion ifeval");
/** Tags and elements whose text their tools leave out, or show only after a sign-in. */
const NEVER_SHOWN = setOf(
  "comment comments hide ignore exclude noinclude todo fixme auth authorized authenticated signedin loggedin",
);
/** In a name whose words are run together, as in `accesscontrol` or `ifingroup`. */
const PART_OF_ACCESS = /access|group|role|restrict|permis|member|^for$|^if$/;
/** HTML lets these stay open, so they hold text even with no closer. */
const MAY_STAY_OPEN = setOf("div p span section li tr td");

export function meaningOfConstruct(construct: Construct, people: People): Meaning | null {
  const { form, name, rest, isPaired, following } = construct;
  if (form === "tab") return meaningOfTitle(rest, people);
  if (isHtml(construct) && !holdsText(construct)) return null;
  if (form === "tag" && CONDITIONS.has(name)) {
    return meaningOfCondition(rest, people) ?? (isPaired ? { kind: "doubt", unlessListed: true } : null);
  }
  const summary = name === "summary" && form === "element" ? following.replace(/<\/summary.*|<[^>]*>/gis, "") : "";
  const title = isBox(construct) ? rest : summary;
  const hasAttributes = !isBox(construct) || /[{=]/.test(rest);
  return (
    meaningOfName(construct, people) ??
    meaningOfTitle(title, people) ??
    (hasAttributes ? meaningOfAttributes(construct, people) : null)
  );
}

/** An empty heading of a table counts, since GitBook hides the whole column by it. */
function holdsText({ name, isPaired, following }: Construct): boolean {
  const isEmpty = name !== "th" && following.trimStart().startsWith(`</${name}`);
  return !isEmpty && (isPaired || MAY_STAY_OPEN.has(name.toLowerCase()));
}

function meaningOfName(construct: Construct, people: People): Meaning | null {
  const { form, name, isPaired, following } = construct;
  const isPlain = isBox(construct) ? PLAIN_BOXES.has(name.toLowerCase()) : isHtml(construct) && name !== "hr";
  if (isPlain || name === "") return null;
  const words = wordsIn(name);
  // `<secret>` in a sentence is a placeholder, and `{{< hr >}}` draws a line.
  const opensBlock = form === "element" && /^\n.*\S/.test(following) && words.every(isHiding);
  const encloses = isBox(construct) || isPaired || opensBlock;
  if (!encloses && form !== "tag") return null;

  if (form === "callout" && /^(draft|wip)$/i.test(name)) return { kind: "label", wish: "own-rule" };
  const own = meaningOfClass(words, people);
  if (own) return own;
  if (isGivenNames(construct, words, people)) return RESTRICTION;
  if (!encloses) return null;
  const isNeverShown =
    form !== "callout" && (NEVER_SHOWN.has(words.join("")) || withinEdits(words.join(""), "comment", 1));
  const { named, rest } = takeNames(words, people);
  const isNamedAfterPeople = named.length > 0 && rest.every((word) => FILLERS.has(word) || INSIDERS.has(word));
  return isNeverShown || isNamedAfterPeople || ONLY.has(words.join()) ? RESTRICTION : null;
}

/** `{% access hr %}`, `<Role name="hr">`, `{show-to:groups=hr}`, `<accesscontrol>hr</accesscontrol>` */
function isGivenNames({ form, rest, following }: Construct, words: readonly string[], people: People): boolean {
  if (!words.some((word) => isAboutAccess(word) || PART_OF_ACCESS.test(word))) return false;
  const content = (form === "element" && /^[^<\n]{0,50}(?=<\/)/.exec(following)?.[0]) || "";
  const given = wordsIn(`${rest.replace(/\|.*/s, "") || rest} ${content}`);
  return takeNames(given, people, (word) => given.length < 3 && !FILLERS.has(word)).named.length > 0;
}
