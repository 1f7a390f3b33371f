import { csvOf } from "../../base/csv.js";
import { type Fill, html } from "../../base/html.js";
import { filePath, pageNameOf } from "../../base/paths.js";
import { BEGINNING, END, type TimeWindow } from "../../base/time-window.js";
import {
  AUDIT_EVENTS,
  type AuditFilter,
  EVENTS_PER_PIECE,
  eventsIn,
  type RecordedEvent,
  type TrailSearch,
} from "../../format/audit-events.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import { roleOf } from "../../model/file-roles.js";
import type { PageNames } from "../../policy/readers/page-names.js";
import { findPage } from "../../wiki/select.js";
import { suggestionsFor } from "../access/people-search.js";
import { displayNameOf } from "../access/words.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { choiceOf, filtersHtml, momentWriter, sameUrl, tableHtml } from "../html/lists.js";
import { selectField, textField } from "../html/parts.js";
import { askedPage } from "./asked-page.js";
import { askedUser } from "./asked-user.js";
import { detailsHtml } from "./trail-details.js";
import { askedSpan, csvButton, type ReviewView, spanFields } from "./view.js";

const EVENTS_PER_PAGE = 100;
const NAMES_SUGGESTED = 5;
/** What the worker can pass on within the free plan's CPU time. */
const MAX_CSV_EVENTS = 10_000;
const KINDS = ["all", ...AUDIT_EVENTS] as const;
/** What someone can do without signing in. Any other event with no user is the wiki's own. */
const VISITS: readonly RecordedEvent["event"][] = ["sign-in-failed", "share", "refused", "read", "edit"];
const COLUMNS = [
  "time",
  "event",
  "user",
  "email",
  "way",
  "provider",
  "address",
  "page",
  "reason",
  "by",
  "token",
  "client",
  "shares",
  "commit",
  "revision",
  "uncommitted",
  "build",
  "pool",
  "count",
  "change",
] as const;

/** The audit trail, newest first. `before` continues it. */
export const trailView: ReviewView = {
  filtersHtml(context) {
    const { say, query } = context;
    const fields = [
      textField("user", say("review_person"), query.get("user") ?? ""),
      textField("name", say("review_page_or_folder"), query.get("name") ?? ""),
      selectField(
        "event",
        say("review_event"),
        choiceOf(context, "event", KINDS),
        KINDS.map((kind) => [kind, kindText(context, kind)]),
      ),
      ...spanFields(context),
    ];
    return filtersHtml(context, { view: "trail" }, fields, csvButton(context));
  },

  async resultsHtml(context) {
    const { say, query, wiki } = context;
    const cursor = Number(query.get("before")) || undefined;
    const { events, next } = await askedEvents(context, { order: "newest-first", cursor, limit: EVENTS_PER_PAGE });
    const momentText = momentWriter(context);
    const rows = events.map((event) => [
      html`<span class="moment">${momentText(Date.parse(event.time))}</span>`,
      eventText(context, event),
      whoHtml(context, event),
      event.page && !isAboutPeople(event) && html`<bdi>${event.page}</bdi>`,
      detailsHtml(context, event),
    ]);
    const headers = [
      say("review_time"),
      say("review_event"),
      say("access_who"),
      say("review_page"),
      say("review_column_detail"),
    ];
    const link = (before: string | undefined, label: string) =>
      html`<a class="button" href="${sameUrl(context, { before })}">${label}</a>`;
    return html`<p class="hint">${say("review_zone", { zone: wiki.settings.timezone })} ${!wiki.signIn.audit.reads && say("review_reads_off")}</p>
      ${rows.length > 0 ? tableHtml(headers, rows) : html`<p class="muted">${say(next === null ? "list_empty" : "review_none_so_far")} ${unknownPersonText(context)} ${unknownPageText(context)}</p>`}
      <div class="buttons">${cursor !== undefined && link(undefined, say("review_newest"))}${next !== null && link(String(next), say("older"))}</div>`;
  },

  async csv(context) {
    const { events, next } = await askedEvents(context, { order: "oldest-first", limit: MAX_CSV_EVENTS });
    if (next !== null) throw new HttpError(413, context.say("review_too_many"));
    return csvOf([COLUMNS, ...events.map((event) => COLUMNS.map((column) => String(event[column] ?? "")))]);
  },
};

/** For /-/audit, whose filters it takes: the trail's next piece, as JSON, if the page has had other names. */
export async function renamedTrail(context: EditContext): Promise<EditResponse> {
  const { page = "", after, user, event, since, until } = Object.fromEntries(context.query);
  const { name, names } = await askedPage(context, page);
  if (!names?.isRenamedTo(name)) return { kind: "missing" };
  const piece = { order: "oldest-first", cursor: Number(after), limit: EVENTS_PER_PIECE } as const;
  const { events, next } = eventsAbout(context, names, { ...piece, filter: { user, event, since, until } });
  const lines = events.map((each) => `${JSON.stringify(each)}\n`).join("");
  return { kind: "file", text: JSON.stringify({ lines, next }), headers: { "Content-Type": "application/json" } };
}

export function boundsOf({ from, until }: TimeWindow): Pick<AuditFilter, "since" | "until"> {
  const textOf = (moment: number) =>
    moment === BEGINNING || moment === END ? undefined : new Date(moment).toISOString();
  return { since: textOf(from), until: textOf(until) };
}

type Found = { readonly events: RecordedEvent[]; readonly next: number | null };

async function askedEvents(
  context: EditContext,
  piece: Pick<TrailSearch, "order" | "cursor" | "limit">,
): Promise<Found> {
  const [user, typed] = ["user", "name"].map((name) => context.query.get(name)?.trim() || undefined);
  const kind = choiceOf(context, "event", KINDS);
  const filter = { ...boundsOf(askedSpan(context)), event: kind === "all" ? undefined : kind };
  const search = { ...piece, filter, users: user === undefined ? undefined : recordedNamesOf(context, user) };
  const page = typed === undefined ? undefined : await askedPage(context, typed);
  if (page?.names && page.names.files.length > 1) return eventsAbout(context, page.names, search);
  const { lines, next } = context.ask("trail", { ...search, filter: { ...filter, page: page?.name } });
  return { events: eventsIn(lines), next };
}

/** The trail knows only names, and an earlier name may be another page's by now. */
function eventsAbout(context: EditContext, names: PageNames, search: TrailSearch): Found {
  const { lines, next } = context.ask("trail", { ...search, pages: names.files.map(pageNameOf) });
  return { events: eventsIn(lines).filter((event) => names.isAbout(event)), next };
}

/** Some events hold only a user name, and those from before a person was listed only their address. */
function recordedNamesOf(context: EditContext, typed: string): string[] {
  const user = askedUser(context, typed);
  if (!user) return [typed];
  return context.wiki.rules.directory.meansAddress(typed) ? [user.name, typed] : [user.name];
}

/** So that half a name does not read as someone who did nothing. It is no error: the trail also has people who are not listed. */
function unknownPersonText(context: EditContext): string {
  const { query, wiki, say } = context;
  const { directory } = wiki.rules;
  const name = query.get("user")?.trim();
  if (!name || askedUser(context, name)) return "";
  const near = suggestionsFor(context, name, NAMES_SUGGESTED).filter((each) => directory.user(each.name));
  const names = near.map((each) => each.name).join(", ");
  return [say("review_unknown_person", { name }), ...(names ? [say("share_did_you_mean", { names })] : [])].join(" ");
}

/** So that a title or half a name does not read as a page that nobody has opened. */
function unknownPageText({ query, wiki, say }: EditContext): string {
  const name = query.get("name")?.trim();
  return !name || name.endsWith("/") || findPage(wiki, name) ? "" : say("review_page_filter");
}

function whoHtml(context: EditContext, { event, user, email, shares }: RecordedEvent): Fill {
  const name = user ? displayNameOf(context, user) : email;
  if (name) return html`<bdi>${name}</bdi>`;
  const text = context.say(shares?.length ? "review_who_link" : "review_who_anonymous");
  return VISITS.includes(event) && html`<span class="muted">${text}</span>`;
}

/** Its `change` names them, which says more than the file that lists them. */
function isAboutPeople({ change, page }: RecordedEvent): boolean {
  return change !== undefined && page !== undefined && ["users", "group"].includes(roleOf(filePath(page)));
}

function kindText({ say }: EditContext, kind: (typeof KINDS)[number]): string {
  return say(kind === "sign-out-everywhere" ? "review_sessions_ended" : `review_event_${kind}`);
}

/** Locking someone out and letting them in both end their sessions, and are recorded as that. */
function eventText({ say }: EditContext, { event, reason }: RecordedEvent): string {
  return say(`review_event_${reason === "locked-out" || reason === "let-in" ? reason : event}`);
}
