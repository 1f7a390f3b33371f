const UNIT_SECONDS: Readonly<Record<string, number>> = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800, y: 31_536_000 };

/** The seconds in a span such as `90m`, `12h` or `7 days`; null if it is not one. */
export function parseDuration(text: string): number | null {
  const units = "s|seconds?|m|mins?|minutes?|h|hours?|d|days?|w|weeks?|y|years?";
  const [, count, unit = ""] = new RegExp(`^(\\d{1,9}) ?(${units})$`).exec(text.trim()) ?? [];
  return Number(count) * (UNIT_SECONDS[unit.charAt(0)] ?? 0) || null;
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

export function isoTime(seconds: number): string {
  return new Date(seconds * 1000).toISOString().replace(".000", "");
}

/** Whoever commits chooses the date, and it must be one that can be written. */
export function plausibleTime(seconds: number): number {
  return Math.min(Math.max(0, Math.floor(seconds) || 0), Date.UTC(9999, 0) / 1000);
}
