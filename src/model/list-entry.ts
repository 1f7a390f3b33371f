// An item of a list of names is edited as text: `ana`, or with dates `{name: carl, until: 2027-01-31}`.

import { Report, startOf } from "../base/diagnostic.js";
import { TOP } from "../base/paths.js";
import { foldKey, parseYaml, toPlain } from "./yaml.js";
import { inline, type NewValue } from "./yaml-splice.js";

/** The dates are as they were written. */
export type ListEntry = { readonly name: string; readonly from?: string; readonly until?: string };

const DATED_ITEM = /(\{[^{}]*:[^{}]*\})/;

/** Applies `split` to all of a text but its items with dates, which hold commas and spaces of their own. */
export function keepingDatedItems(split: (text: string) => string[]): (text: string) => string[] {
  return (text) => text.split(DATED_ITEM).flatMap((part, index) => (index % 2 === 1 ? part : split(part)));
}

export function itemOf({ name, from, until }: ListEntry): string {
  if (from === undefined && until === undefined) return name;
  return inline(new Map(Object.entries({ name, ...(from && { from }), ...(until && { until }) })));
}

export function entryIn(item: string): ListEntry {
  const value = yamlOf(item);
  return (value instanceof Map ? entriesIn(value)[0] : undefined) ?? { name: item };
}

/** The entries that a YAML map stands for, whose `name` may be several. */
export function entriesIn(map: ReadonlyMap<unknown, unknown>): ListEntry[] {
  const fields = new Map(Array.from(map, ([key, value]) => [foldKey(String(key)), String(value)]));
  const names = (fields.get("name") ?? "").split(",").flatMap((name) => name.trim() || []);
  return names.map((name) => ({ name, from: fields.get("from"), until: fields.get("until") }));
}

/** An item as YAML holds it. Keys that an entry cannot have are kept, for the build to report. */
export function yamlOf(item: string): NewValue {
  const value = DATED_ITEM.test(item) ? parseYaml(item, startOf(TOP), new Report()) : null;
  if (value?.kind !== "map") return item;
  return new Map(value.fields.map((field) => [field.key, String(toPlain(field.value) ?? "")]));
}
