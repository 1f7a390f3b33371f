import { quote, type Report } from "../base/diagnostic.js";
import { required } from "../base/invariant.js";
import { parseDuration, parseMoment } from "../base/time.js";
import { textOf } from "./fields.js";
import type { Field } from "./yaml.js";

/** In seconds. `longest` is a duration too. */
export function durationOf(field: Field | undefined, longest: string, report: Report): number | undefined {
  const text = textOf(field, report);
  if (!field || text === undefined) return undefined;
  const seconds = parseDuration(text);
  if (seconds !== null && seconds <= required(parseDuration(longest), "the longest duration")) return seconds;
  const fix = `write a number and one of s, m, h, d, w or y, up to ${longest}`;
  report.error(field.at, "bad-duration", `${quote(field.key)} cannot be ${quote(text)}`, fix);
  return undefined;
}

/** In milliseconds since 1970. */
export function momentOf(field: Field | undefined, report: Report): number | undefined {
  const text = textOf(field, report);
  if (!field || text === undefined) return undefined;
  const moment = parseMoment(text);
  if (moment !== null) return moment;
  const fix = "write it like 2027-03-01 or 2027-03-01T12:00:00Z";
  report.error(field.at, "bad-date", `${quote(field.key)} cannot be ${quote(text)}`, fix);
  return undefined;
}
