import { CommandError } from "../../base/diagnostic.js";
import { parseDuration } from "../../base/time.js";
import { BEGINNING, END, type TimeWindow } from "../../base/time-window.js";
import { requireWhen } from "../../base/when.js";

/** Each is a day, a moment, or a time ago such as `7d`. */
export type TypedSpan = { readonly since?: string; readonly until?: string };

export class ReversedSpan extends CommandError {}

/** By default, all time until now. */
export function spanOf({ since, until }: TypedSpan, zone: string, now: number): TimeWindow {
  const momentOf = (text: string, edge: keyof TimeWindow): number => {
    const seconds = parseDuration(text);
    return seconds === null ? requireWhen(text, zone, edge) : Math.max(0, now - seconds * 1000);
  };
  const from = since === undefined ? BEGINNING : momentOf(since, "from");
  const span = { from, until: until === undefined ? (from < now ? now : END) : momentOf(until, "until") };
  if (span.from < span.until) return span;
  throw new ReversedSpan("`until` is not later than `since`", "correct one of the two, or swap them");
}
