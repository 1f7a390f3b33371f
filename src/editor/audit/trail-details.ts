// An event's fields as short sentences. The CSV has them as they are recorded.

import { type Html, html } from "../../base/html.js";
import type { RecordedEvent } from "../../format/audit-events.js";
import { shortId } from "../../format/revision.js";
import type { StringKey } from "../../format/strings.js";
import { displayNameOf } from "../access/words.js";
import type { EditContext } from "../edit-context.js";

/** What happened, and below it how, by whom and from where. */
export function detailsHtml(context: EditContext, event: RecordedEvent): Html {
  const { change, reason } = event;
  // A commit's message is in English in every wiki.
  const what = change
    ? html`<bdi lang="en">${change}</bdi>`
    : reason && html`<bdi>${reasonText(context, event.event, reason)}</bdi>`;
  return html`${what}${circumstancesOf(context, event).map((text) => html`<bdi class="muted detail">${text}</bdi>`)}`;
}

function reasonText(context: EditContext, event: RecordedEvent["event"], reason: string): string {
  return wordingIfAny(context, `review_${event === "edit" ? "edit" : "reason"}_${reason}`) ?? reason;
}

function circumstancesOf(context: EditContext, event: RecordedEvent): string[] {
  const { say, wiki } = context;
  const { way, provider, by, client, token, shares, count, address } = event;
  const version = event.event === "live" ? event.revision : event.commit;
  const label = wiki.signIn.providers.find(({ id }) => id === provider)?.label ?? provider;
  const wasMadeBy = event.event === "share" || event.event === "sign-in-failed";
  return [
    by && say(wasMadeBy ? "review_made_by" : "review_by", { name: displayNameOf(context, by) }),
    label ? say("review_through", { name: label }) : way && (wordingIfAny(context, `review_way_${way}`) ?? way),
    client && say("review_client", { name: client }),
    token && say("review_token", { id: token }),
    shares?.length && say("review_link", { id: shares.join(", ") }),
    count && say("review_at_least", { count: String(count) }),
    address && say("review_address", { address }),
    version && say("review_version", { id: shortId(version) }),
  ].flatMap((text) => text || []);
}

/** The trail may hold codes of another version. */
function wordingIfAny({ manifest, say }: EditContext, key: string): string | undefined {
  return Object.hasOwn(manifest.strings, key) ? say(key as StringKey) : undefined;
}
