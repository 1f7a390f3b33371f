// Windows of time in a wiki's language and time zone. The worker uses it too, so it needs nothing but `Intl`.

import { lazy } from "../base/collections.js";
import { END, type TimeWindow } from "../base/time-window.js";
import type { Say } from "./strings.js";

export type Locale = { readonly say: Say; readonly language: string; readonly timezone: string };

const MINUTE_MS = 60_000;

/** Words windows like "until 31 Jan 2027", with `until` including its day. Empty for all times from `now` on. */
export function windowsWording(
  { say, language, timezone }: Locale,
  now: number,
): (windows: readonly TimeWindow[]) => string {
  // Node 20's `Intl` takes no offset for a zone.
  const [, sign, hours, minutes = "0"] = /^([+-])(\d\d):?(\d\d)?$/.exec(timezone) ?? [];
  const shift = sign ? Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) * MINUTE_MS : 0;
  const options = { dateStyle: "medium", timeZone: sign ? "UTC" : timezone } as const;
  const days = lazy(() => new Intl.DateTimeFormat(language, options));
  const times = lazy(() => new Intl.DateTimeFormat(language, { ...options, timeStyle: "short" }));
  const dateOf = (moment: number, edge: keyof TimeWindow): string => {
    const [before, after] = [days().format(moment + shift - 1), days().format(moment + shift)];
    if (before === after) return times().format(moment + shift);
    return edge === "until" ? before : after;
  };
  const textOf = ({ from, until }: TimeWindow): string => {
    const dates = {
      ...(from > now && { from: dateOf(from, "from") }),
      ...(until < END && { until: dateOf(until, "until") }),
    };
    if (dates.from) return say(dates.until ? "when_between" : "when_from", dates);
    return dates.until ? say("when_until", dates) : "";
  };
  return (windows) => windows.map(textOf).join("; ");
}
