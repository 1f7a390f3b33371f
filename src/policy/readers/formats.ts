import { groupBy } from "../../base/collections.js";
import { csvOf } from "../../base/csv.js";
import { printable } from "../../base/diagnostic.js";
import { count, formatTable } from "../../base/plain-text.js";
import { formatMoment, toSecond } from "../../base/time.js";
import { BEGINNING, END, type TimeWindow } from "../../base/time-window.js";
import { describeWindow, formatWhen } from "../../base/when.js";
import type { PossibleReader, Readers } from "./report.js";

const PREFIXES: Readonly<Record<string, string>> = { share: "share link ", claim: "claim ", email: "anyone at " };

const momentOrNull = (time: number): string | null => (time === BEGINNING || time === END ? null : formatMoment(time));

export function asText({ page, names, timezone, within, could, did, caveats }: Readers): string {
  // An end that is only the question's is left out.
  const describe = ({ from, until }: TimeWindow): string =>
    describeWindow(
      {
        from: from === within.from ? BEGINNING : toSecond(from),
        until: until === within.until ? END : toSecond(until),
      },
      timezone,
    ) || "throughout";
  const label = ({ kind, name, trusted }: Pick<PossibleReader, "kind" | "name"> & { trusted?: boolean }): string =>
    `${PREFIXES[kind] ?? ""}${name}${trusted ? " (by HTTP Basic)" : ""}`;
  const byTimes = groupBy(could, ({ windows }) => windows.map(describe).join(", and "));
  const couldLines = Array.from(byTimes, ([times, readers]) => printable(`${times}: ${readers.map(label).join(", ")}`));
  const at = (time: number): string => formatWhen(toSecond(time), timezone);
  const didRows = did?.map((reader) => [
    label(reader),
    count(reader.reads, "time"),
    `first ${at(reader.first)}`,
    `last ${at(reader.last)}`,
  ]);
  const block = (title: string, lines: string, none: string): string =>
    `${title}\n${(lines || none).replace(/^/gm, "  ")}`;
  const formerly = names.length > 1 ? ` (earlier ${names.slice(0, -1).join(", ")})` : "";
  const span = describeWindow({ from: toSecond(within.from), until: toSecond(within.until) }, timezone);
  return [
    printable(`${page}${formerly}, ${span}. Times are in ${timezone}.`),
    block("Could read it", couldLines.join("\n"), "nobody"),
    ...(didRows ? [block("Did read it", formatTable(didRows), "nobody is recorded")] : []),
    ...(caveats.length > 0 ? [caveats.map(({ text }) => printable(text)).join("\n")] : []),
  ].join("\n\n");
}

/** Times are in UTC, and `until` is not included. */
export function asJson({ page, names, within, could, did, caveats }: Readers): object {
  const spanOf = ({ from, until }: TimeWindow) => ({ from: momentOrNull(from), until: momentOrNull(until) });
  return {
    page,
    names,
    ...spanOf(within),
    could: could.map(({ windows, ...reader }) => ({ ...reader, windows: windows.map(spanOf) })),
    did:
      did?.map((reader) => ({ ...reader, first: formatMoment(reader.first), last: formatMoment(reader.last) })) ?? null,
    caveats,
  };
}

/** A row for each time that someone could read it, and one for each who did. */
export function asCsv({ could, did }: Readers): string {
  const times = (...moments: number[]): string[] => moments.map((moment) => momentOrNull(moment) ?? "");
  return csvOf([
    ["read", "who", "kind", "trusted", "from", "until", "reads"],
    ...could.flatMap(({ name, kind, trusted, windows }) =>
      windows.map(({ from, until }) => ["could", name, kind, trusted ? "yes" : "no", ...times(from, until), ""]),
    ),
    ...(did ?? []).map(({ name, kind, first, last, reads }) => [
      "did",
      name,
      kind,
      "",
      ...times(first, last),
      String(reads),
    ]),
  ]);
}
