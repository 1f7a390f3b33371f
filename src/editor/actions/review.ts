import { CommandError, WikiError } from "../../base/diagnostic.js";
import { html } from "../../base/html.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import { accessView } from "../audit/access-view.js";
import { readersView } from "../audit/readers-view.js";
import { renamedTrail, trailView } from "../audit/trail-view.js";
import type { EditContext } from "../edit-context.js";
import { HttpError, PageNotFound } from "../errors.js";
import { choiceOf, viewTabsHtml } from "../html/lists.js";
import { refusalHtml } from "../html/parts.js";
import type { Action } from "./action.js";

const TABS = { access: "review_access", readers: "review_readers", trail: "review_trail" } as const;
const VIEWS = { access: accessView, readers: readersView, trail: trailView };

/** The commands `review`, `readers` and `audit`, for site admins. With `format=csv`, each view is a file. */
export const review: Action = {
  async show(context, failed) {
    const { say, query, isSiteAdmin } = context;
    if (!isSiteAdmin) throw new PageNotFound();
    if (failed) throw failed;
    if (query.get("view") === "renamed") return renamedTrail(context);
    const tab = choiceOf(context, "view", ["access", "readers", "trail"]);
    const view = VIEWS[tab];
    const top = html`${viewTabsHtml(context, TABS, tab)}${view.filtersHtml(context)}`;
    try {
      if (query.get("format") === "csv") return csvFile(tab, await view.csv(context));
      return context.page(say("review"), html`${top}${await view.resultsHtml(context)}`);
    } catch (error) {
      const refused = refusalOf(error);
      return context.page(say("review"), html`${top}${refusalHtml(context, refused)}`, refused.status);
    }
  },

  async submit(context: EditContext) {
    throw new HttpError(405, context.say("bad_method"));
  },
};

/** Without the byte order mark, Excel misreads every name that is not ASCII. */
function csvFile(name: string, csv: string): EditResponse {
  const headers = {
    "Content-Type": "text/csv; charset=utf-8",
    "Content-Disposition": `attachment; filename="${name}.csv"`,
  };
  return { kind: "file", text: `\ufeff${csv}`, headers };
}

function refusalOf(error: unknown): HttpError {
  if (error instanceof HttpError) return error;
  if (error instanceof CommandError) return new HttpError(422, [{ cause: error.reason, fix: error.fix }]);
  if (error instanceof WikiError)
    return new HttpError(
      409,
      error.diagnostics.map(({ file, cause, fix }) => ({ cause: `${file}: ${cause}`, fix })),
    );
  throw error;
}
