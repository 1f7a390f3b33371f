import { type Html, html } from "../../base/html.js";
import { pageNameOf } from "../../base/paths.js";
import { BEGINNING, type TimeWindow } from "../../base/time-window.js";
import { eventsIn, type RecordedEvent, type TrailPage, type TrailSearch } from "../../format/audit-events.js";
import { asCsv } from "../../policy/readers/formats.js";
import { type PossibleReader, type Readers, readersOf } from "../../policy/readers/report.js";
import { displayNameOf, partiesHtml } from "../access/words.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { filtersHtml, matcherOf, momentWriter, pagedTableHtml, searchable } from "../html/lists.js";
import { sentence, textField } from "../html/parts.js";
import { askedPage } from "./asked-page.js";
import { askedUser } from "./asked-user.js";
import { boundsOf } from "./trail-view.js";
import { askedSpan, csvButton, type ReviewView, spanFields } from "./view.js";

/** Each of the worker's answers passes through it again in every later round. */
const MAX_EVENTS = 20_000;
const MAX_PIECES = 6;

/** Who could read a page in some span of time, and who did. The query's `page` is taken, so the page's name is in `name`. */
export const readersView: ReviewView = {
  filtersHtml(context) {
    const { say, query } = context;
    const fields = [
      textField("name", say("review_page"), query.get("name") ?? "", undefined, html` required`),
      textField("q", say("review_person"), query.get("q") ?? "", undefined, html` type="search"`),
      ...spanFields(context),
    ];
    return filtersHtml(context, { view: "readers" }, fields, csvButton(context));
  },

  async resultsHtml(context) {
    const { say, query } = context;
    if (!query.get("name")?.trim()) return html`<p class="muted">${say("review_readers_hint")}</p>`;
    const readers = await askedReaders(context);
    const earlier = readers.names.slice(0, -1).join(", ");
    return html`<h2><bdi>${readers.page}</bdi></h2>
      <p class="hint">${earlier && say("review_earlier", { names: earlier })} ${say("review_zone", { zone: readers.timezone })}</p>
      ${caveatsHtml(context, readers)}${tableOf(context, readers)}`;
  },

  csv: async (context) => asCsv(await askedReaders(context)),
};

/** That the trail has a start is worth a warning only to someone who asked about an earlier day. */
function caveatsHtml(context: EditContext, { caveats, trailStart, within }: Readers): Html[] {
  return caveats.map(({ code, text }) => {
    if (code !== "short-trail" || trailStart === undefined)
      return html`<p class="notice" lang="en">${sentence(text)}</p>`;
    const starts = context.say("review_trail_starts", { date: momentWriter(context)(trailStart) });
    return html`<p class="${within.from === BEGINNING ? "hint" : "notice"}">${starts}</p>`;
  });
}

async function askedReaders(context: EditContext): Promise<Readers> {
  const { query, request, snapshot } = context;
  const within = askedSpan(context);
  const builds = wholeTrail(context, { filter: { event: "live,limit,dropped" } });
  const { name, names, log } = await askedPage(context, query.get("name")?.trim() ?? "");
  const reads = wholeTrail(context, {
    filter: { event: "read", ...boundsOf(within) },
    pages: names?.files.map(pageNameOf) ?? [name],
  });
  const events = [...builds, ...reads].sort((a, b) => Date.parse(a.time) - Date.parse(b.time));
  const trail = {
    async *read() {
      yield* events;
    },
    isServing: true,
  };
  const readers = await readersOf({ page: name, names, within, now: request.time, log, current: snapshot, trail });
  const matches = matcherOf(context);
  const user = askedUser(context, query.get("q")?.trim() ?? "");
  const isAsked = (reader: Reader): boolean =>
    (reader.kind === "user" && reader.name === user?.name) || matches(searchable(displayNameOf(context, reader.name)));
  return { ...readers, could: readers.could.filter(isAsked), did: readers.did?.filter(isAsked) ?? null };
}

function wholeTrail(context: EditContext, search: Pick<TrailSearch, "filter" | "pages">): RecordedEvent[] {
  let [events, cursor]: [RecordedEvent[], number | undefined] = [[], undefined];
  for (let piece = 0; piece < MAX_PIECES && events.length < MAX_EVENTS; piece++) {
    const { lines, next }: TrailPage = context.ask("trail", {
      ...search,
      order: "oldest-first",
      cursor,
      limit: MAX_EVENTS,
    });
    events = events.concat(eventsIn(lines));
    if (next === null) return events;
    cursor = next;
  }
  throw new HttpError(413, context.say("review_too_many"));
}

/** A row for each who could or did. Those who did come first. */
function tableOf(context: EditContext, { could, did, within }: Readers): Html {
  const { say } = context;
  const momentText = momentWriter(context);
  const keyOf = ({ kind, name, trusted }: Reader): string => JSON.stringify([kind, name, Boolean(trusted)]);
  const [reads, windows] = [
    new Map(did?.map((each) => [keyOf(each), each])),
    new Map(could.map((each) => [keyOf(each), each.windows])),
  ];
  const rows: Reader[] = [...(did ?? []), ...could.filter((each) => !reads.has(keyOf(each)))];
  const spanText = ({ from, until }: TimeWindow): string => {
    const dates = {
      ...(from > within.from && { from: momentText(from) }),
      ...(until < within.until && { until: momentText(until) }),
    };
    if (dates.from) return say(dates.until ? "when_between" : "when_from", dates);
    return dates.until ? say("when_until", dates) : say("review_throughout");
  };
  const headers = [say("access_who"), say("review_could"), say("review_reads"), say("review_last_read")];
  return pagedTableHtml(context, headers, rows, (reader) => {
    const read = reads.get(keyOf(reader));
    return [
      labelHtml(context, reader),
      windows.get(keyOf(reader))?.map(spanText).join("; "),
      read?.reads,
      read && momentText(read.last),
    ];
  });
}

type Reader = Pick<PossibleReader, "kind" | "name"> & { readonly trusted?: boolean };

function labelHtml(context: EditContext, { kind, name, trusted = false }: Reader): Html {
  return partiesHtml(context, [{ kind, name, trusted }]);
}
