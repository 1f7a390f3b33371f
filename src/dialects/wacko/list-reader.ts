import type { Origin } from "../../acl/guard.js";
import { quote } from "../../base/diagnostic.js";
import { foldName } from "../../base/names.js";
import { listOf, type Word } from "../../model/fields.js";
import type { Field } from "../../model/yaml.js";
import type { EngineInput } from "../common/engine.js";
import { resolveInAnyCase } from "../common/engine-names.js";
import { linesWithPlaces } from "../common/lines.js";
import type { PrincipalNames } from "../common/principal-names.js";
import type { WackoItem, WackoList } from "./compile.js";

/** Reads a string with one item to a line. A YAML list of items means the same. */
export function readList(field: Field, names: PrincipalNames, input: EngineInput): WackoList {
  const { value, key, at } = field;
  const lines = value.kind === "text" ? linesWithPlaces(value) : listOf(field, input.report);
  const words = lines.map(({ text, at }) => ({ text: text.trim(), at })).filter(({ text }) => text !== "");
  const items = words.flatMap((word) => readItem(word, { at: word.at, text: `${key}: ${word.text}` }, names, input));
  for (const sign of ["*", "$"]) {
    const [first, ...later] = items.filter(({ who }) => who === sign);
    const conflicting = later.find(({ negated }) => negated !== first?.negated);
    const cause = `this list holds both ${sign} and !${sign}, and only the first counts`;
    if (conflicting) input.malformed(conflicting.origin.at ?? at, "bad-entry", cause, "remove one of the two");
  }
  return { items, origin: { at, text: `${key}: ${words.map(({ text }) => text).join(", ") || '""'}` } };
}

function readItem({ text, at }: Word, origin: Origin, names: PrincipalNames, { malformed }: EngineInput): WackoItem[] {
  // The engine drops blanks within a line too.
  const item = text.replace(/\s/g, "");
  const signs = (item.match(/!?[*$]/g) ?? []).map(
    (sign): WackoItem => ({ who: sign.endsWith("*") ? "*" : "$", negated: sign.startsWith("!"), origin }),
  );
  if (/^!?[*$]$/.test(item)) return signs;

  const negated = item.startsWith("!");
  const name = negated ? item.slice(1) : item;
  if (signs.length > 0) {
    const cause = `${quote(text)} is no pattern: a * or $ in it counts as if it stood alone`;
    malformed(at, "bad-entry", cause, "write one name or sign to a line");
  } else if (foldName(name) !== "admins") {
    const fix = /[\s,;]/.test(text) ? "write one name to a line; a name in a list cannot hold a space" : undefined;
    resolveInAnyCase(names, { text: name, at }, malformed, fix);
  }
  const who = names.find(name);
  return who ? [...signs, { who, negated, origin }] : signs;
}
