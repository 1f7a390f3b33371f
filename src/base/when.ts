// Dates and times as people type them, in a wiki's time zone.

import { Temporal } from "temporal-polyfill";
import { CommandError, quote } from "./diagnostic.js";
import { BEGINNING, END, type TimeWindow } from "./time-window.js";

/** Which end of a window a date is for. A bare day means its start, but `until` includes the day. */
export type Edge = keyof TimeWindow;

/** Why a text is no moment. `cause` follows the quoted text in a sentence. */
export type WhenProblem = { readonly cause: string; readonly fix: string };

const MONTHS = "january february march april may june july august september october november december".split(" ");
const FORM = "write it like 2027-01-31 or 2027-01-31T09:00";
const MAX_LENGTH = 100;

const DAY_FORMS = [
  /^(?<year>\d{4})[-/.年](?<month>\d\d?)[-/.月](?<day>\d\d?)日?/,
  /^(?<first>\d\d?)[-/.](?<second>\d\d?)[-/.](?<year>\d{4})/,
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[ -](?<name>[a-z]{3,9})[.,]?[ -](?<year>\d{4})/i,
  /^(?<name>[a-z]{3,9})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})/i,
];
const CLOCK =
  /^(?:T|,? |,? at )(?<hour>\d\d?)(?::(?<minute>\d\d)(?::(?<second>\d\d)(?:\.(?<fraction>\d{1,9}))?)?)?(?: ?(?<half>[ap])\.?m\.?)? ?(?<zone>\S*)$/i;
/** Go writes `+0100 CET`. The offset decides. */
const NAME_AFTER_OFFSET = /(?<=[+-]\d\d:?\d\d) (?:[A-Z]{3,5}|[+-]\d{2,4})$/;

type Parts = Readonly<Record<string, string | undefined>>;

/** A zone's name as the time zone database spells it. Null for any other word: `BST` and `IST` each mean several. */
export function timeZoneNamed(typed: string): string | null {
  if (/^(z|utc|gmt)$/i.test(typed)) return "UTC";
  if (!/\/|^[+-]\d/.test(typed)) return null;
  return unlessOutOfRange(() => new Temporal.ZonedDateTime(0n, typed).timeZoneId);
}

/** The moment that a day, or a day and a time, means in `zone`. */
export function readWhen(typed: string, zone: string, edge: Edge = "from"): number | WhenProblem {
  const text = typed.length > MAX_LENGTH ? "" : typed.normalize("NFKC").trim().replace(/\s+/g, " ");
  const match = DAY_FORMS.map((form) => form.exec(text)).find(Boolean);
  const rest = text.slice(match?.[0].length).replace(NAME_AFTER_OFFSET, "");
  const clock = CLOCK.exec(rest)?.groups;
  if (!match?.groups || (rest !== "" && !clock?.minute && !clock?.half)) return { cause: "is not a date", fix: FORM };
  const day = dayOf(match.groups);
  if ("cause" in day) return day;
  if (clock) return momentOn(day, clock, zone);
  return day.add({ days: edge === "until" ? 1 : 0 }).toZonedDateTime(zone).epochMilliseconds;
}

/** `readWhen` for the value of a command's flag. */
export function requireWhen(typed: string, zone: string, edge: Edge = "from"): number {
  const moment = readWhen(typed, zone, edge);
  if (typeof moment === "number") return moment;
  throw new CommandError(`${quote(typed)} ${moment.cause}`, moment.fix);
}

/** The shortest text that `readWhen` reads back as this moment, such as 2027-01-31 or 2027-01-31T09:00. */
export function formatWhen(moment: number, zone: string, edge: Edge = "from"): string {
  const zoned = Temporal.Instant.fromEpochMilliseconds(moment).toZonedDateTimeISO(zone);
  if (zoned.startOfDay().epochMilliseconds === moment) {
    return String(zoned.toPlainDate().subtract({ days: edge === "until" ? 1 : 0 }));
  }
  const [earlier, later] = readingsOf(zoned.toPlainDateTime(), zone);
  return String(zoned.toPlainDateTime()).replace(/:00$/, "") + (earlier.equals(later) ? "" : zoned.offset);
}

/** Like "from 2027-01-10 until 2027-01-31", with `until` including its day. A start at or before `now` is left out. */
export function describeWindow({ from, until }: TimeWindow, zone: string, now = BEGINNING): string {
  return [
    ...(from <= now ? [] : [`from ${formatWhen(from, zone)}`]),
    ...(until === END ? [] : [`until ${formatWhen(until, zone, "until")}`]),
  ].join(" ");
}

/** Like " from 2027-02-01", to end a sentence about what holds at `time`. Empty if that is the present. */
export function describeWhen(time: number, now: number, zone: string): string {
  return time > now ? ` from ${formatWhen(time, zone)}` : "";
}

function dayOf({ year, month, day, first, second, name }: Parts): Temporal.PlainDate | WhenProblem {
  const named = name && String(MONTHS.findIndex((each) => each.startsWith(name.toLowerCase())) + 1);
  if (named === "0") return { cause: "is not a date", fix: FORM };
  const readings = first
    ? [plainDate(year, first, second), plainDate(year, second, first)]
    : [plainDate(year, named ?? month, day)];
  const [one, other] = readings.filter((each) => each !== null);
  if (!one) return { cause: "is a day that does not exist", fix: `check the day and the month, and ${FORM}` };
  if (other && !other.equals(one))
    return { cause: "can be read in two ways", fix: `write ${nameOf(one)} or ${nameOf(other)}` };
  return one.year < 1970 ? { cause: "lies before 1970", fix: "check the year" } : one;
}

/** Like "2027-03-01 (1 March)". */
function nameOf(day: Temporal.PlainDate): string {
  return `${day} (${day.day} ${day.toLocaleString("en", { month: "long" })})`;
}

function plainDate(...[year, month, day]: (string | undefined)[]): Temporal.PlainDate | null {
  return unlessOutOfRange(() => new Temporal.PlainDate(Number(year), Number(month), Number(day)));
}

function momentOn(day: Temporal.PlainDate, clock: Parts, wikiZone: string): number | WhenProblem {
  const time = timeOf(clock);
  if (!time) return { cause: "has a time of day that does not exist", fix: "write a time from 00:00 to 23:59" };
  const zone = clock.zone ? timeZoneNamed(clock.zone) : wikiZone;
  if (zone === null) {
    const fix = "leave it out to mean the wiki's `timezone`, or write an offset such as +01:00";
    return { cause: `ends in ${quote(clock.zone ?? "")}, which is no time zone that has one meaning`, fix };
  }
  const local = day.toPlainDateTime(time);
  const [earlier, later] = readingsOf(local, zone);
  if (earlier.equals(later)) return earlier.epochMilliseconds;
  if (!earlier.toPlainDateTime().equals(local)) {
    return {
      cause: `does not exist in ${zone}, where the clocks skip it that day`,
      fix: "write an earlier or a later time",
    };
  }
  const [first, second] = [earlier, later].map(({ epochMilliseconds }) => formatWhen(epochMilliseconds, zone));
  return { cause: `comes twice in ${zone}, where the clocks go back that day`, fix: `write ${first} or ${second}` };
}

/** The two differ where the clocks skip or repeat this time. */
function readingsOf(local: Temporal.PlainDateTime, zone: string): [Temporal.ZonedDateTime, Temporal.ZonedDateTime] {
  return [
    local.toZonedDateTime(zone, { disambiguation: "earlier" }),
    local.toZonedDateTime(zone, { disambiguation: "later" }),
  ];
}

function timeOf({ hour, minute = "0", second = "0", fraction = "", half }: Parts): Temporal.PlainTime | null {
  if (half && (Number(hour) < 1 || Number(hour) > 12)) return null;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const milliseconds = Number(fraction.padEnd(3, "0").slice(0, 3));
  return unlessOutOfRange(() => new Temporal.PlainTime(hours, Number(minute), Number(second), milliseconds));
}

function unlessOutOfRange<Value>(make: () => Value): Value | null {
  try {
    return make();
  } catch (error) {
    if (error instanceof RangeError) return null;
    throw error;
  }
}
