import { type Html, html } from "../../base/html.js";
import type { TimeWindow } from "../../base/time-window.js";
import { ReversedSpan, spanOf } from "../../policy/readers/span.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { dateField } from "../html/lists.js";

/** One tab of /-/review. To refuse a filter, `resultsHtml` and `csv` throw a `CommandError` or an `HttpError`. */
export type ReviewView = {
  filtersHtml(context: EditContext): Html;
  resultsHtml(context: EditContext): Promise<Html>;
  csv(context: EditContext): Promise<string>;
};

/** Sends the filters as they are typed, whether or not they have been shown. */
export function csvButton({ say }: EditContext): Html {
  return html`<button class="button" name="format" value="csv">${say("list_csv")}</button>`;
}

export function spanFields({ say, query }: EditContext): Html[] {
  return (["since", "until"] as const).map((name) => dateField(name, say(`review_${name}`), query.get(name) ?? ""));
}

/** Days are those of the wiki's time zone. */
export function askedSpan({ query, wiki, request, say }: EditContext): TimeWindow {
  const [since, until] = ["since", "until"].map((name) => query.get(name)?.trim() || undefined);
  try {
    return spanOf({ since, until }, wiki.settings.timezone, request.time);
  } catch (error) {
    throw error instanceof ReversedSpan ? new HttpError(422, say("review_reversed")) : error;
  }
}
