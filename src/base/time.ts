import { required } from "./invariant.js";

export const DAY_MS = 24 * 60 * 60 * 1000;
/** How long a link, token or invitation lasts unless its maker says otherwise. */
export const USUAL_LIFETIME_MS = 7 * DAY_MS;

const UNIT_SECONDS: Readonly<Record<string, number>> = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800, y: 31_536_000 };
const CUTOFF = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?) ?(Z|[+-]\d\d:\d\d)?)?$/;

/** The seconds in a span such as `90m`, `12h` or `7 days`; null if it is not one, or is zero. */
export function parseDuration(text: string): number | null {
  const units = "s|seconds?|m|mins?|minutes?|h|hours?|d|days?|w|weeks?|y|years?";
  const [, count, unit] = new RegExp(`^(\\d{1,9}) ?(${units})$`).exec(text.trim()) ?? [];
  if (unit === undefined) return null;
  return Number(count) * required(UNIT_SECONDS[unit.charAt(0)], `the length of ${unit}`) || null;
}

/** Milliseconds since 1970 for `2027-03-01` (its start, in UTC) or `2027-03-01T12:00:00Z`; null for anything else. */
export function parseMoment(typed: string): number | null {
  const text = typed.replace(" ", "T").replace(/ ?([+-]\d\d):?(\d\d)$/, "$1:$2");
  const [, day] = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/.exec(text) ?? [];
  const moment = Date.parse(text);
  // Date.parse takes 30 February for a day in March.
  return day && !Number.isNaN(moment) && new Date(day).toISOString().startsWith(day) ? moment : null;
}

/** Whether the text is spelt as `parseCutoff` wants it, even if there is no such day. */
export function looksLikeCutoff(text: string): boolean {
  return CUTOFF.test(text);
}

/** `parseMoment` for "as it was on…": a day alone means its last second, and a time with no zone is in UTC. */
export function parseCutoff(text: string): number | null {
  const [, day, time = "23:59:59", zone = "Z"] = CUTOFF.exec(text) ?? [];
  return day === undefined ? null : parseMoment(`${day}T${time}${zone}`);
}

/** Takes whatever the runtime does after a leading `2027-03-01`. For dates that are only shown, never for access. */
export function parseLenientDate(text: string): Date | null {
  const date = new Date(/^\d{4}-\d\d-\d\d/.test(text) ? text : Number.NaN);
  return Number.isNaN(date.getTime()) ? null : date;
}

/** Like `2027-03-01T12:00:00Z`, from milliseconds since 1970. */
export function formatMoment(moment: number): string {
  return new Date(moment).toISOString().replace(/\.\d+Z$/, "Z");
}

/** Drops the fraction of a second. */
export function toSecond(moment: number): number {
  return Math.floor(moment / 1000) * 1000;
}

/** Like `formatMoment`, but from seconds since 1970, and it keeps any fraction of a second. */
export function isoTime(seconds: number): string {
  return new Date(seconds * 1000).toISOString().replace(".000", "");
}

/** Limits a commit's time, which its author chooses, to the years 1970 to 9999. */
export function plausibleTime(seconds: number): number {
  return Math.min(Math.max(0, Math.floor(seconds) || 0), Date.UTC(9999, 0) / 1000);
}
