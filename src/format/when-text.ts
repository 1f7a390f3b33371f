// Windows of time in a wiki's language and time zone. The worker uses it too, so it needs nothing but `Intl`.

import { lazy } from "../base/collections.js";
import { dateWriter } from "../base/date-writer.js";
import { END, type TimeWindow } from "../base/time-window.js";
import type { Say } from "./strings.js";

export type Locale = { readonly say: Say; readonly language: string; readonly timezone: string };

/** Words windows like "until 31 Jan 2027", with `until` including its day. Empty for all times from `now` on. */
export function windowsWording(
  { say, language, timezone }: Locale,
  now: number,
): (windows: readonly TimeWindow[]) => string {
  const days = lazy(() => dateWriter(language, timezone, { dateStyle: "medium" }));
  const times = lazy(() => dateWriter(language, timezone, { dateStyle: "medium", timeStyle: "short" }));
  const dateOf = (moment: number, edge: keyof TimeWindow): string => {
    const [before, after] = [days()(moment - 1), days()(moment)];
    if (before === after) return times()(moment);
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
