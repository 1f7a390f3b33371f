import type { Place } from "../base/diagnostic.js";
import { quote, Report, startOf } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";
import { didYouMean } from "../base/suggest.js";
import { type Field, foldKey, type Value } from "./yaml.js";

// Each reader reports a value of the wrong shape and returns a neutral one, so that the run goes on to other errors.

/** A piece of text, and where it was written. */
export type Word = { readonly text: string; readonly at: Place };

export function hasValue({ key, at, value }: Field, report: Report): boolean {
  if (value.kind !== "empty") return true;
  const fix = "give it one or remove the key; YAML reads an unquoted # as the start of a comment";
  report.error(at, "no-value", `${quote(key)} has no value`, fix);
  return false;
}

export function reportWrongType({ key, at }: Field, expected: string, example: string, report: Report): void {
  report.error(at, "wrong-type", `${quote(key)} must be ${expected}`, `write it like \`${key}: ${example}\``);
}

/** A whole file as a field, so that the same readers serve. A file with nothing in it is an empty map. */
export function fileField(value: Value | null, file: FilePath, report: Report): Field {
  const at = startOf(file);
  if (value?.kind === "map") return { key: file, at, value };
  if (value && value.kind !== "empty") {
    report.error(value.at, "wrong-type", "this file must be a map", "write `key: value` lines, with a space after `:`");
  }
  return { key: file, at, value: { kind: "map", at, fields: [] } };
}

export function mapOf(field: Field | undefined, report: Report): readonly Field[] {
  if (!field || !hasValue(field, report)) return [];
  if (field.value.kind === "map") return field.value.fields;
  reportWrongType(field, "a map", "{key: value}", report);
  return [];
}

/** A map whose keys come from a fixed set, in any letter case. */
export function recordOf<Key extends string>(
  field: Field | undefined,
  keys: readonly Key[],
  noun: string,
  report: Report,
  otherwise = `use one of: ${keys.join(", ")}`,
): Partial<Record<Key, Field>> {
  const record: Partial<Record<Key, Field>> = {};
  for (const entry of mapOf(field, report)) {
    const key = keys.find((known) => foldKey(known) === foldKey(entry.key));
    const earlier = key && record[key];
    if (!key) {
      const fix = didYouMean(entry.key, keys, otherwise);
      report.error(entry.at, `unknown-${noun}`, `there is no ${noun} called ${quote(entry.key)}`, fix);
    } else if (earlier) reportRepeat(entry, earlier.at, report);
    else record[key] = entry;
  }
  return record;
}

export function reportRepeat({ key, at }: Field, earlier: Place, report: Report): void {
  report.error(at, "repeated-key", `${quote(key)} repeats the key on line ${earlier.line}`, "join the two into one");
}

export function textOf(field: Field | undefined, report: Report): string | undefined {
  if (!field || !hasValue(field, report)) return undefined;
  if (field.value.kind === "text") return field.value.text;
  reportWrongType(field, "text", '"some text"', report);
  return undefined;
}

export function choiceOf<Choice extends string>(
  field: Field | undefined,
  choices: readonly Choice[],
  report: Report,
): Choice | undefined {
  const text = textOf(field, report);
  if (!field || text === undefined) return undefined;
  const choice = choices.find((each) => each === foldKey(text));
  if (choice) return choice;
  const fix = didYouMean(text, choices, `use one of: ${choices.join(", ")}`);
  report.error(field.at, "unknown-value", `${quote(field.key)} cannot be ${quote(text)}`, fix);
  return undefined;
}

const YES = ["true", "yes", "y", "on", "1"];
const NO = ["false", "no", "n", "off", "0"];

/** What a value means as yes or no, quoted or not; undefined if it is neither. */
export function booleanOf(value: Value): boolean | undefined {
  const word = value.kind === "text" ? foldKey(value.text) : "";
  return YES.includes(word) ? true : NO.includes(word) ? false : undefined;
}

export function flagOf(field: Field | undefined, report: Report): boolean | undefined {
  if (!field || !hasValue(field, report)) return undefined;
  const flagValue = booleanOf(field.value);
  if (flagValue === undefined) reportWrongType(field, "true or false", "true", report);
  return flagValue;
}

/** A list of texts; a single text counts as a list of one. */
export function listOf(field: Field | undefined, report: Report): Word[] {
  if (!field || !hasValue(field, report)) return [];
  const items = field.value.kind === "list" ? field.value.items : [field.value];
  return items.flatMap((item) => {
    if (item.kind === "text") return [{ text: item.text, at: item.at }];
    reportWrongType({ ...field, at: item.at }, "a list of plain words", "[one, two]", report);
    return [];
  });
}

/** A list of names, or one string of them with commas between. */
export function namesOf(field: Field | undefined, report: Report): Word[] {
  const names = listOf(field, report).flatMap(({ text, at }) =>
    text.split(",").flatMap((name) => (name.trim() === "" ? [] : [{ text: name.trim(), at }])),
  );
  if (field?.value.kind === "text" && names.length === 0) {
    report.error(field.at, "no-value", `${quote(field.key)} names no one`, "list some names, or write `[]` for none");
  }
  return names;
}

/** One field of a map, with no report if it is not one. */
export function fieldIn(map: Field | undefined, key: string): Field | undefined {
  return mapOf(map, new Report()).find((field) => foldKey(field.key) === foldKey(key));
}

/** The keys of a map, with no report if it is not one. */
export function keysOf(map: Field | undefined): string[] {
  return mapOf(map, new Report()).map(({ key }) => key);
}
