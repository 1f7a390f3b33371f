import type { Principal } from "../../acl/membership.js";
import { UNLISTED } from "../../acl/user-directory.js";
import { entryOf } from "../../base/collections.js";
import { Report, WikiError } from "../../base/diagnostic.js";
import { type Html, html } from "../../base/html.js";
import { eventsIn } from "../../format/audit-events.js";
import type { User } from "../../model/people.js";
import { treeSource } from "../../model/tree.js";
import { SIGNS_OF_LIFE } from "../../policy/access-review/dormant.js";
import { tablesAsCsv } from "../../policy/access-review/formats.js";
import { readableBy } from "../../policy/access-review/reach.js";
import { reviewAccess, SOON_DAYS } from "../../policy/access-review/report.js";
import { columnsOf, type Row, type Table, TOPICS, tablesOf } from "../../policy/access-review/tables.js";
import { readUsers } from "../../wiki/users.js";
import { suggestionsFor } from "../access/people-search.js";
import type { EditContext } from "../edit-context.js";
import { choiceOf, filtersHtml, matcherOf, pagedTableHtml, sameUrl, searchable, tableHtml } from "../html/lists.js";
import { selectField, textField } from "../html/parts.js";
import { LOG_BATCH } from "../store/store.js";
import { reviewWordsIn } from "./access-words.js";
import { csvButton, type ReviewView } from "./view.js";

const CHOICES = ["all", ...TOPICS] as const;
/** How far back the users' file is followed, in batches of its log. */
const MAX_BATCHES = 20;
const MAX_SOUGHT = 20;

/** Who has access to what. With no filter it is as short as the command's, and each table links to the whole of itself. */
export const accessView: ReviewView = {
  filtersHtml(context) {
    const { say, query } = context;
    const topics = CHOICES.map((topic) => [topic, titleOf(context, topic)] as const);
    const fields = [
      textField("q", say("review_search"), query.get("q") ?? "", undefined, html` type="search"`),
      selectField("topic", say("review_topic"), choiceOf(context, "topic", CHOICES), topics),
    ];
    return filtersHtml(context, {}, fields, csvButton(context));
  },

  async resultsHtml(context) {
    const isOne = choiceOf(context, "topic", CHOICES) !== "all";
    const isSearch = Boolean(context.query.get("q"));
    const all = await filteredTables(context, "page", !isOne && !isSearch);
    // "None" under a title would read as a fact about the wiki.
    const tables = all.filter(({ rows }) => rows.length > 0 || !isSearch);
    if (tables.length === 0) return html`<p class="muted">${context.say("list_empty")}</p>`;
    return html`${tables.map((table) => html`<h2>${titleOf(context, table.topic)}</h2>${rowsHtml(context, table, isOne)}`)}`;
  },

  csv: async (context) => tablesAsCsv(await filteredTables(context, "csv", false)),
};

async function filteredTables(context: EditContext, use: "page" | "csv", isShort: boolean): Promise<Table[]> {
  const { wiki, request, snapshot } = context;
  if (snapshot.ruleErrors.length > 0) throw new WikiError(snapshot.ruleErrors);
  const lastSeen = new Map(context.ask("lastEvents", SIGNS_OF_LIFE));
  const [firstBuild] = eventsIn(
    context.ask("trail", { filter: { event: "live" }, order: "oldest-first", limit: 1 }).lines,
  );
  const review = await reviewAccess(wiki, request.time, {
    lastSeen,
    firstBuild,
    usersAt: (time) => usersAt(context, time),
  });
  const [topic, matches] = [choiceOf(context, "topic", CHOICES), matcherOf(context)];
  const sought = soughtVisitors(context);
  const readable = (sought.length > 0 ? tablesOf(readableBy(wiki, review, sought), isShort) : [])
    .filter((table) => table.topic === "folder" || table.topic === "exception")
    .flatMap((table) => table.rows.map(({ what }) => `${table.topic} ${what}`));
  const isReadable = new Set(readable);
  const translated = tablesOf(review, isShort, reviewWordsIn(context));
  return tablesOf(review, isShort).flatMap((table, index) => {
    if (topic !== "all" && table.topic !== topic) return [];
    // Both wordings are searched, so that the page and its CSV have the same rows.
    const found = table.rows
      .map((row, at) => ({ csv: row, page: entryOf(entryOf(translated, index).rows, at) }))
      .filter(
        ({ csv, page }) =>
          isReadable.has(`${table.topic} ${csv.what}`) ||
          matches(searchable([csv, page].flatMap((row) => Object.values(row)).join(" "))),
      );
    return { ...table, rows: found.map((row) => row[use]) };
  });
}

/** The users and groups that the search names. A row names a group, and not all who read through it. */
function soughtVisitors(context: EditContext): ReadonlySet<Principal>[] {
  const { query, wiki, request } = context;
  const { directory } = wiki.rules;
  const typed = query.get("q")?.trim();
  if (!typed) return [];
  return suggestionsFor(context, typed, MAX_SOUGHT).map(({ name }) =>
    directory.user(name)
      ? directory.principalsOf({ by: "name", name }, false, request.time)
      : directory.principalsWith(UNLISTED, [`group:${name}`], request.time),
  );
}

function titleOf({ say }: EditContext, topic: (typeof CHOICES)[number]): string {
  return say(`review_topic_${topic}`, { days: String(SOON_DAYS) });
}

function rowsHtml(context: EditContext, { topic, rows, room }: Table, isWhole: boolean): Html {
  const { say } = context;
  if (rows.length === 0) return html`<p class="muted">${say("account_none")}</p>`;
  const columns = columnsOf(rows, reviewWordsIn(context));
  const headers = columns.map((column) => say(`review_column_${column}`));
  const cellsOf = (row: Row): Html[] =>
    columns.map((column) => html`${row[column] && html`<bdi>${row[column]}</bdi>`}`);
  if (isWhole) return pagedTableHtml(context, headers, rows, cellsOf);
  // A search has its lists uncut already.
  if (context.query.get("q") && rows.length <= room) return tableHtml(headers, rows.map(cellsOf));
  const more = rows.length > room ? say("n_more", { count: String(rows.length - room) }) : say("review_in_full");
  return html`${tableHtml(headers, rows.slice(0, room).map(cellsOf))}
    <p class="hint"><a href="${sameUrl(context, { topic })}">${more}<span class="unseen">: ${titleOf(context, topic)}</span></a></p>`;
}

/** By the last commit that changed their file before then. */
async function usersAt(
  { wiki, host, repository, commit }: EditContext,
  time: number,
): Promise<readonly User[] | undefined> {
  const [file] = wiki.listing.users;
  for (let batch = 0; file !== undefined && batch < MAX_BATCHES; batch++) {
    const log = await repository.cached(`users log ${commit} ${batch}`, () =>
      host.storeFor(file).log(commit, file, batch),
    );
    const then = log.find((entry) => entry.time * 1000 <= time);
    if (then) {
      const tree = repository.treeOf(await repository.list(then.id));
      await repository.fetch(tree, [file]);
      return tree.has(file) ? readUsers(treeSource(tree), file, wiki.settings.timezone, new Report()) : [];
    }
    if (log.length < LOG_BATCH) break;
  }
  return undefined;
}
