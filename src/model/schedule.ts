// `publish_at` and `unpublish_at`: outside the time between them, a page is a draft.

import { Report } from "../base/diagnostic.js";
import { BEGINNING, type TimeWindow } from "../base/time-window.js";
import type { Page } from "./page.js";
import { windowOf } from "./time-fields.js";
import { type Field, foldKey } from "./yaml.js";

export const SCHEDULE_KEYS: readonly string[] = ["publish_at", "unpublish_at"];

/**
 * Other tools' dates of expiry before this year have passed for every user of this version, and stop a build. Later ones
 * never do. Neither the clock nor a later version may move this line, or a wiki would stop building on some day, and
 * nobody's access could be taken away until it was mended.
 */
export const FIRST_YEAR_OF_EXPIRY = 2027;

/** Whether a page's own key is Hugo's `expiryDate`, with a date that is read as `unpublish_at`. */
export function isExpiryToCome({ key, value }: Field): boolean {
  const year = value.kind === "text" && foldKey(key) === "expirydate" && /^(\d{4})-\d\d-\d\d/.exec(value.text);
  return year ? Number(year[1]) >= FIRST_YEAR_OF_EXPIRY : false;
}

/** Of two keys that end a schedule, the one that ends it first. A date that cannot be read wins, so that it is reported. */
export function earlierEnd(own: Field | undefined, borrowed: Field, zone: string): Field {
  const endOf = (until: Field): number => {
    const report = new Report();
    const window = windowOf({ until }, zone, report, "from");
    return report.failed ? BEGINNING : window.until;
  };
  return own && endOf(own) <= endOf(borrowed) ? own : borrowed;
}

/** When a page is published, and the keys that say so. */
export type Schedule = {
  readonly window: TimeWindow;
  readonly from: Field | undefined;
  readonly until: Field | undefined;
};

/** `fields` are a page's, by their folded keys. */
export function readSchedule(fields: ReadonlyMap<string, Field>, zone: string, report: Report): Schedule | undefined {
  const [from, until] = SCHEDULE_KEYS.map((key) => fields.get(key));
  if (!from && !until) return undefined;
  const own = new Report();
  const window = windowOf({ from, until }, zone, own, "from");
  for (const problem of own.diagnostics) {
    // With figures in it, it was meant as a date, and `own_keys` would publish the page at once.
    const mayBeOwn = ![from, until].some((field) => field?.value.kind === "text" && /\d{2}/.test(field.value.text));
    const ifOwn = mayBeOwn ? ". If the key is your own, and no schedule, add it to `own_keys` in gatefold.yml" : "";
    report.add({ ...problem, fix: problem.fix + ifOwn });
  }
  return { window, from, until };
}

/** The key that makes a page a draft at some time: its draft flag, or an end of its schedule. */
export function draftKeyAt({ draft, schedule }: Pick<Page, "draft" | "schedule">, time: number): Field | undefined {
  if (draft || !schedule) return draft;
  if (time < schedule.window.from) return schedule.from;
  return time < schedule.window.until ? undefined : schedule.until;
}

/** The windows of those pages that have a schedule. */
export function scheduleWindowsOf(pages: readonly (Pick<Page, "schedule"> | undefined)[]): TimeWindow[] {
  return pages.flatMap((page) => page?.schedule?.window ?? []);
}
