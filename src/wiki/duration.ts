import { quote, type Report } from "./diagnostic.js";
import { textOf } from "./fields.js";
import type { Field } from "./yaml.js";

const UNIT_SECONDS: Readonly<Record<string, number>> = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800, y: 31_536_000 };

/** The seconds in a span such as `90m`, `12h` or `7 days`; null if it is not one. */
export function parseDuration(text: string): number | null {
  const units = "s|seconds?|m|mins?|minutes?|h|hours?|d|days?|w|weeks?|y|years?";
  const [, count, unit = ""] = new RegExp(`^(\\d{1,9}) ?(${units})$`).exec(text.trim()) ?? [];
  return Number(count) * (UNIT_SECONDS[unit.charAt(0)] ?? 0) || null;
}

/** In seconds. `longest` is a duration too. */
export function durationOf(field: Field | undefined, longest: string, report: Report): number | undefined {
  const text = textOf(field, report);
  if (!field || text === undefined) return undefined;
  const seconds = parseDuration(text);
  if (seconds !== null && seconds <= (parseDuration(longest) ?? 0)) return seconds;
  const fix = `write a number and one of s, m, h, d, w or y, up to ${longest}`;
  report.error(field.at, "bad-duration", `${quote(field.key)} cannot be ${quote(text)}`, fix);
  return undefined;
}

/** Milliseconds since 1970 for `2027-03-01` (its start, in UTC) or `2027-03-01T12:00:00Z`; null for anything else. */
export function parseMoment(typed: string): number | null {
  const text = typed.replace(" ", "T").replace(/ ?([+-]\d\d):?(\d\d)$/, "$1:$2");
  const [, day] = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/.exec(text) ?? [];
  const moment = Date.parse(text);
  // Date.parse takes 30 February for a day in March.
  return day && !Number.isNaN(moment) && new Date(day).toISOString().startsWith(day) ? moment : null;
}

export function formatMoment(moment: number): string {
  return new Date(moment).toISOString().replace(/\.\d+Z$/, "Z");
}

export function momentOf(field: Field | undefined, report: Report): number | undefined {
  const text = textOf(field, report);
  if (!field || text === undefined) return undefined;
  const moment = parseMoment(text);
  if (moment !== null) return moment;
  const fix = "write it like 2027-03-01 or 2027-03-01T12:00:00Z";
  report.error(field.at, "bad-date", `${quote(field.key)} cannot be ${quote(text)}`, fix);
  return undefined;
}
