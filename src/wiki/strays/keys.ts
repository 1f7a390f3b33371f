// Strays among the keys of front matter.

import { quote } from "../../base/diagnostic.js";
import { didYouMean } from "../../base/suggest.js";
import { booleanOf } from "../../model/fields.js";
import { DRAFT_FLAGS, isRestriction } from "../../model/page.js";
import { SCHEDULE_KEYS } from "../../model/schedule.js";
import { type Field, foldKey, type Value } from "../../model/yaml.js";
import { isIdleFlag } from "./flags.js";
import { isCredit, meaningOfKey } from "./key-meaning.js";
import { adviceForNearMiss, DENY_EXAMPLE } from "./near-miss-keys.js";
import { denies } from "./phrases.js";
import type { Meaning, Stray, StrayContext, StrayKind } from "./stray.js";
import { isAboutAccess, isHiding, setOf, wordsIn } from "./words.js";

/** The keys that set a page's rules. */
const RULE_KEYS: readonly string[] = ["acl", "owner", ...DRAFT_FLAGS.keys(), ...SCHEDULE_KEYS];

/** The other keys that Gatefold reads, and a few that mean the same in every tool. `strict` needs none of them listed. */
const HARMLESS_KEYS = setOf(`
  title tags tag aliases alias permalink redirect redirect_to redirect_from lang attachments cover image cssclasses
  cssclass order nav description author date`);

/** Keys that hold a page's settings. Under any other, `hidden: true` is about something else, such as a cover. */
const CONTAINERS = setOf(`
  params meta metadata extra options config settings page custom data frontmatter properties build cascade gatefold wiki
  site security publishing`);

const VERBS: Partial<Record<StrayKind, string>> = {
  restriction: "looks like a restriction",
  label: "marks this page as not for all to read",
};

const IF_OWN = "If the key is your own, add it to `own_keys` in gatefold.yml";

/** `fields` are those that Gatefold does not read as rules. */
export function straysInKeys(fields: readonly Field[], context: StrayContext): Stray[] {
  return fields.flatMap((field) => {
    if (context.ownKeys.has(foldKey(field.key))) return [];
    const own = strayOfKey(field, context);
    const nested = own?.kind === "near-miss" ? [] : straysBelow(field, field.value, context);
    const name = { list: "keys", text: field.key } as const;
    return [...nested, own ?? [], unlistedKey(field, context) ?? []].flat().map((stray) => ({ ...stray, name }));
  });
}

export function strayOfKey(field: Field, context: StrayContext): Stray | null {
  const { key, at, value } = field;
  const isToolKey = context.toolKeys?.has(foldKey(key));
  const advice = isToolKey ? null : adviceForNearMiss(foldKey(key), value, context);
  if (advice !== null) {
    const cause = `${quote(key)} looks like a restriction, but is not one`;
    return { kind: "near-miss", at, code: "near-miss-key", cause, fix: `${advice} ${IF_OWN}` };
  }
  const meaning = meaningOfKey(key, value, context.people);
  if (!meaning || (meaning.unlessListed && context.strict?.keys.has(foldKey(key)))) return null;
  // The tool's own meaning of a key is known, but not that of a value such as "confidential".
  if (isToolKey && meaning.kind !== "label") return null;
  const cause = `${quote(asWritten(field))} ${VERBS[meaning.kind] ?? "may be meant to restrict this page"}, but has no effect`;
  const ifOwn = meaning.unlessListed && context.strict ? IF_OWN.replace("own_keys", "strict.keys") : IF_OWN;
  return {
    ...meaning,
    at,
    code: "stray-key",
    cause,
    fix: `write ${replacementFor(key, meaning, context)}. ${ifOwn}`,
  };
}

/** The value of a key such as `secret` or `password` may be one, so it is never printed. */
function asWritten({ key, value }: Field): string {
  const isShown = value.kind === "text" && (booleanOf(value) !== undefined || !/secret|pass/i.test(key));
  return isShown ? `${key}: ${value.text.trim()}` : key;
}

function replacementFor(key: string, { wish }: Meaning, { dialect }: StrayContext): string {
  if (!wish && denies(wordsIn(key)) && dialect.name === "native") return DENY_EXAMPLE;
  if (wish === "publish_at" || wish === "unpublish_at") return `the date under \`${wish}\``;
  if (typeof wish === "object") return dialect.example(wish.map((who) => who.replace(/^\w+:/, "")));
  return `${dialect.draftExample}, or name its readers, as in ${dialect.example([])}`;
}

function straysBelow(top: Field, value: Value, context: StrayContext): Stray[] {
  if (value.kind === "list") return value.items.flatMap((item) => straysBelow(top, item, context));
  if (value.kind !== "map") return [];
  const above = wordsIn(top.key);
  const holdsSettings = above.every((word) => CONTAINERS.has(word) || isAboutAccess(word));
  return value.fields.flatMap((field): Stray[] => {
    const key = foldKey(field.key);
    const isHandedDown = foldKey(top.key) === "cascade" && context.toolKeys?.has("cascade");
    if (isHandedDown && key === "draft") return [];
    if (isRestriction(field)) {
      const cause = `${quote(field.key)} has no effect under ${quote(top.key)}`;
      // Hugo's `cascade` hands its keys down to the pages of the folder.
      const fix =
        top.key === "cascade" ? "give the folder an _acl.yml" : "start it at the left margin of the front matter";
      return [{ kind: "near-miss", at: field.at, code: "near-miss-key", cause, fix }];
    }
    if (context.ownKeys.has(key) || isCredit(above)) return straysBelow(top, field.value, context);
    const stray = strayOfKey(field, context);
    const namesPeople = typeof meaningOfKey(field.key, field.value, context.people)?.wish === "object";
    const isSecrecy = key !== "hidden" && wordsIn(key).every(isHiding);
    const counts = stray?.kind !== "hint" && (holdsSettings || isSecrecy || (namesPeople && stray?.kind !== "doubt"));
    if (!stray || !counts) return straysBelow(top, field.value, context);
    // Under another key it is no slip of Gatefold's own syntax, so a page that is restricted anyway may have it.
    return [stray.kind === "near-miss" ? { ...stray, kind: "restriction", wish: "own-rule" } : stray];
  });
}

function unlistedKey({ key, at, value }: Field, { strict, people, dialect, toolKeys }: StrayContext): Stray | null {
  const folded = foldKey(key);
  if (!strict || strict.keys.has(folded) || HARMLESS_KEYS.has(folded) || RULE_KEYS.includes(folded)) return null;
  if (toolKeys?.has(folded) || isIdleFlag(key, value, people)) return null;
  const isDate = value.kind === "text" && /^\d{4}-/.test(value.text);
  const known = [...RULE_KEYS, ...HARMLESS_KEYS, ...strict.keys];
  const fix = didYouMean(
    key,
    known,
    `to restrict the page, write ${isDate ? "`publish_at` or `unpublish_at`" : dialect.example([])}; if the key hides nothing, add it to \`strict.keys\` in gatefold.yml`,
  );
  return { kind: "unlisted", at, code: "unlisted-key", cause: `Gatefold does not read the key ${quote(key)}`, fix };
}
