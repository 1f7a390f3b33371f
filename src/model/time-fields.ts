import { quote, type Report } from "../base/diagnostic.js";
import { required } from "../base/invariant.js";
import { parseDuration, parseMoment } from "../base/time.js";
import { ALWAYS, BEGINNING, END, type TimeWindow } from "../base/time-window.js";
import { type Edge, readWhen, timeZoneNamed } from "../base/when.js";
import { fieldIn, namesOf, recordOf, reportWrongType, textOf, type Word } from "./fields.js";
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

export function timeZoneOf(field: Field | undefined, report: Report): string {
  const text = textOf(field, report)?.trim();
  if (!field || text === undefined) return "UTC";
  const zone = timeZoneNamed(text);
  if (zone !== null) return zone;
  const fix =
    "write UTC, or a region and a city as the time zone database spells them, like Europe/Berlin or America/New_York";
  report.error(field.at, "bad-timezone", `there is no time zone called ${quote(text)}`, fix);
  return "UTC";
}

/** A date in the wiki's time zone. */
function whenOf(field: Field | undefined, zone: string, edge: Edge, report: Report): number | undefined {
  if (field?.value.kind === "list" || field?.value.kind === "map") {
    reportWrongType(field, "one date", "2027-01-31", report);
    return undefined;
  }
  const text = textOf(field, report);
  if (!field || text === undefined) return undefined;
  const moment = readWhen(text, zone, edge);
  if (typeof moment === "number") return moment;
  report.error(field.at, "bad-date", `${quote(text)}, under ${quote(field.key)}, ${moment.cause}`, moment.fix);
  return undefined;
}

/** The time between two dates, either of which may be missing. With "from" as `lastEdge`, the last day is not included. */
export function windowOf(
  fields: Partial<Record<Edge, Field | undefined>>,
  zone: string,
  report: Report,
  lastEdge: Edge = "until",
): TimeWindow {
  const from = whenOf(fields.from, zone, "from", report) ?? BEGINNING;
  const until = whenOf(fields.until, zone, lastEdge, report) ?? END;
  if (from >= until && fields.from && fields.until) {
    const cause = `${quote(fields.until.key)} is not later than ${quote(fields.from.key)}`;
    report.error(fields.until.at, "bad-window", cause, "correct one of the two dates, or swap them");
  }
  return from >= until || (from === BEGINNING && until === END) ? ALWAYS : { from, until };
}

/** A name in a list, and when it counts. */
export type TimedWord = Word & { readonly window: TimeWindow };

/** `namesOf`, where an item may also be like `{name: carl, from: 2027-01-10, until: 2027-01-31}`. */
export function timedNamesOf(field: Field | undefined, zone: string, report: Report): TimedWord[] {
  if (!field) return [];
  return (field.value.kind === "list" ? field.value.items : [field.value]).flatMap((value) => {
    if (value.kind === "map") return readTimedEntry({ key: field.key, at: value.at, value }, zone, report);
    const alone =
      value === field.value ? field : { ...field, value: { kind: "list", at: value.at, items: [value] } as const };
    return namesOf(alone, report).map((word) => ({ ...word, window: ALWAYS }));
  });
}

function readTimedEntry(entry: Field, zone: string, report: Report): TimedWord[] {
  if (!fieldIn(entry, "name")) {
    const cause = `${quote(entry.key)} must be a list of names, and this entry has no \`name\``;
    const fix = `write it like \`${entry.key}: [ana, {name: carl, until: 2027-01-31}]\``;
    report.error(entry.at, "wrong-type", cause, fix);
    return [];
  }
  const fields = recordOf(entry, ["name", "from", "until"], "key", report);
  const window = windowOf(fields, zone, report);
  return namesOf(fields.name, report).map((word) => ({ ...word, window }));
}
