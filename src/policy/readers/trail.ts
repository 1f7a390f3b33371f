import { BEGINNING, isOpenAt, type TimeWindow } from "../../base/time-window.js";
import type { RecordedEvent, TrailReader } from "../../format/audit-events.js";
import type { Caveats } from "./caveats.js";

/** A user, or a share link in the hands of someone who is not signed in. Times are in milliseconds since 1970. */
export type ActualReader = {
  readonly kind: "user" | "share";
  readonly name: string;
  readonly reads: number;
  readonly first: number;
  readonly last: number;
};

type TrailFacts = {
  /** Every `live` event. */
  readonly builds: readonly RecordedEvent[];
  readonly readers: readonly ActualReader[];
  /** The last time at which the site is known to have been up. */
  readonly last: number;
};

/** What the audit trail says of one page. */
export async function readTrail(
  read: TrailReader,
  within: TimeWindow,
  isAbout: (event: RecordedEvent) => boolean,
  caveats: Caveats,
): Promise<TrailFacts> {
  const [builds, readers] = [[] as RecordedEvent[], new Map<string, ActualReader>()];
  let last = BEGINNING;
  for await (const event of read({ event: "live,read,limit,dropped" })) {
    last = Date.parse(event.time);
    if (event.event === "live") builds.push(event);
    if (!isOpenAt(within, last)) continue;
    if (event.pool === "pages") caveats.add("reads-dropped");
    if (event.event !== "read" || !isAbout(event)) continue;
    const [kind, name] =
      event.user === undefined
        ? (["share", event.shares?.join(" or ") ?? ""] as const)
        : (["user", event.user] as const);
    const { reads = 0, first = last } = readers.get(`${kind} ${name}`) ?? {};
    readers.set(`${kind} ${name}`, { kind, name, reads: reads + 1, first, last });
  }
  const atStart = builds.findLast(({ time }) => Date.parse(time) < within.from);
  const served = builds.filter((build) => build === atStart || isOpenAt(within, Date.parse(build.time)));
  if (served.some(({ uncommitted }) => uncommitted)) caveats.add("uncommitted-build");
  return { builds, readers: [...readers.values()], last };
}
