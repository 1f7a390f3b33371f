import { type Audience, audiencesOf } from "../../acl/audiences.js";
import { allOf, anyoneOf, type Guard } from "../../acl/guard.js";
import { Timeline } from "../../acl/timeline.js";
import { entryOf } from "../../base/collections.js";
import { WikiError } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { pageNameOf } from "../../base/paths.js";
import { toSecond } from "../../base/time.js";
import { BEGINNING, joined, overlapOf, type TimeWindow, without } from "../../base/time-window.js";
import { formatWhen } from "../../base/when.js";
import { type RecordedEvent, startOfTrail, type TrailReader } from "../../format/audit-events.js";
import type { WikiLog } from "../../model/wiki-log.js";
import { findFile, findPage, noMatchError } from "../../wiki/select.js";
import type { Snapshot } from "../snapshot.js";
import { type Caveat, Caveats } from "./caveats.js";
import { PageNames } from "./page-names.js";
import { type PageState, servedBuilds, statesOf } from "./states.js";
import { type ActualReader, readTrail } from "./trail.js";

export type ReadersQuery = {
  /** A page or an attachment, by any name that it has had. */
  readonly page: string;
  readonly within: TimeWindow;
  readonly now: number;
  /** Null where the commits cannot be read. Only today's rules are known then. */
  readonly log: WikiLog | null;
  /** The page's names, if they are known already. */
  readonly names?: PageNames;
  /** The wiki as it is now. Its rules count only for a page that is in no commit. */
  readonly current: Snapshot;
  /** `isServing` says that its last build is still being served. */
  readonly trail?: { readonly read: TrailReader; readonly isServing: boolean };
};

/** Times are in milliseconds since 1970. */
export type Readers = {
  readonly page: string;
  /** All that it has had, oldest first. */
  readonly names: readonly string[];
  readonly timezone: string;
  readonly within: TimeWindow;
  readonly could: readonly PossibleReader[];
  /** Null without the audit trail. */
  readonly did: readonly ActualReader[] | null;
  /** Undefined without the audit trail. */
  readonly trailStart: number | undefined;
  /** What the answer may lack. */
  readonly caveats: readonly Caveat[];
};

/** A row of the matrix. One by HTTP Basic has only the times that the plain row lacks. */
export type PossibleReader = Pick<Audience, "id" | "kind" | "name" | "trusted"> & {
  readonly windows: readonly TimeWindow[];
};

/** Who could read a page in some span of time, and who did. */
export async function readersOf(query: ReadersQuery): Promise<Readers> {
  const { log, current, within, trail, now } = query;
  const { timezone } = current.wiki.settings;
  const names = query.names ?? (log ? PageNames.find(log, query.page) : undefined);
  const files = names?.files ?? [uncommittedFile(query)];
  const caveats = new Caveats();
  if (!log || !names) caveats.add(log ? "uncommitted" : "no-history");
  if (log?.isShallow) caveats.add("shallow-clone");

  const isAbout = (event: RecordedEvent): boolean =>
    names ? names.isAbout(event) : files.some((file) => pageNameOf(file) === event.page);
  const seen = trail && (await readTrail(trail.read, within, isAbout, caveats));
  const start = seen && startOfTrail(seen.builds[0], current.wiki.signIn.audit, now);
  if (start === undefined) caveats.add("no-trail");
  else if (start > Math.max(within.from, log?.steps[0]?.time ?? BEGINNING))
    caveats.add("short-trail", `it starts on ${formatWhen(toSecond(start), timezone)}`);

  function* states(): Generator<PageState> {
    if (!log || !names)
      return yield {
        window: within,
        snapshot: current,
        file: current.wiki.paths.inRepository(entryOf(files, files.length - 1)),
      };
    const until = Math.min(within.until, seen && !trail?.isServing ? seen.last + 1 : now);
    yield* statesOf(log, names, within, servedBuilds(seen?.builds ?? [], { from: within.from, until }), caveats);
  }
  const could = new Map<string, PossibleReader>();
  for (const state of states()) {
    const window = overlapOf(state.window, within);
    const guard = window && (await readGuardIn(state));
    if (!window || !guard) continue;
    if (seen && !state.snapshot.wiki.signIn.audit.reads) caveats.add("reads-off");
    for (const reader of possibleReaders(state.snapshot, guard, window)) {
      const earlier = could.get(reader.id)?.windows ?? [];
      could.set(reader.id, { ...reader, windows: joined([...earlier, ...reader.windows]) });
    }
  }
  if (seen && could.has("anonymous")) caveats.add("public-reads");

  return {
    page: pageNameOf(files.at(-1) ?? ""),
    names: files.map(pageNameOf),
    timezone,
    within,
    could: [...could.values()],
    did: seen?.readers ?? null,
    trailStart: start,
    caveats: caveats.all,
  };
}

function uncommittedFile({ current, page }: ReadersQuery): FilePath {
  const file = findPage(current.wiki, page)?.file ?? findFile(current.wiki, page);
  if (file === undefined) throw noMatchError(current.wiki, page);
  if (current.ruleErrors.length > 0) throw new WikiError(current.ruleErrors);
  return file;
}

/** Undefined if it did not exist, or was not published. */
async function readGuardIn({ snapshot, file: stored }: PageState): Promise<Guard | undefined> {
  const file = stored && snapshot.wiki.paths.inWiki(stored);
  const page = snapshot.pageAt(file);
  if (page) return snapshot.wiki.rules.guard(page.name, "read");
  return file !== null && snapshot.tree.has(file) ? (await snapshot.linked()).attachments.get(file) : undefined;
}

/** Groups are left out, since their members have rows. */
function possibleReaders({ wiki }: Snapshot, guard: Guard, within: TimeWindow): PossibleReader[] {
  const { directory } = wiki.rules;
  // A user who cannot sign in is an anonymous visitor, and is not named for what all of those may read.
  const asSignedIn = allOf([guard, anyoneOf(["signed-in"])]);
  const rows = audiencesOf([directory], [guard]).filter(({ kind }) => kind !== "group");
  return rows.flatMap(({ id, kind, name, trusted, person, facts }) => {
    const when = (held: typeof facts): TimeWindow[] =>
      new Timeline(directory, person, held).whenAdmitted(person.by === "nothing" ? guard : asSignedIn, within);
    const windows = trusted ? without(when(facts), when(facts.filter((fact) => fact !== "trusted"))) : when(facts);
    return windows.length > 0 ? { id, kind, name, trusted, windows } : [];
  });
}
