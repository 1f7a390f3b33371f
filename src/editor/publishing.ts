// What a person is told of a save that is not live yet.

import { type Html, html } from "../base/html.js";
import { TOP } from "../base/paths.js";
import { personIn } from "../format/commit-trailer.js";
import type { EditResponse } from "../format/editor-protocol.js";
import { splitRevision } from "../format/revision.js";
import type { EditContext } from "./edit-context.js";
import type { FormContext } from "./form-context.js";
import type { Commit } from "./store/store.js";

/** Far more than a workflow takes, with a wait for the run before it. */
const OVERDUE_MINUTES = 30;

/** A redirect would lead to the page as it was. `delay` is from `noticeOfDelay`. */
export function whilePublishing(context: FormContext, response: EditResponse, delay?: Html): EditResponse {
  const { say } = context;
  const notice = delay ?? html`<p class="notice" role="status">${say("publishing")}</p>`;
  if (response.kind === "page") return { ...response, status: 202, html: notice.text + response.html };
  if (response.kind !== "moved") return response;
  return context.page(
    say("saved"),
    html`${notice}<p><a class="button primary" href="${response.to}">${say("go_on")}</a></p>`,
    202,
  );
}

/**
 * Undefined unless an earlier save has waited too long for its deploy. Only the editor's commits are dated when they
 * reach the host. Other people's count only for a site admin, since they may be to hidden pages.
 */
export async function noticeOfDelay(context: EditContext): Promise<Html | undefined> {
  const { actor, isSiteAdmin, say } = context;
  const isOverdue = ({ message, time }: Commit): boolean => {
    const person = personIn(message);
    const counts = isSiteAdmin ? person !== undefined : actor.user !== null && person?.name === actor.user;
    return counts && Date.now() / 1000 - time > OVERDUE_MINUTES * 60;
  };
  // The save is made, and no failure here may hide that.
  const waiting = await undeployedCommits(context).catch(() => []);
  if (!waiting.some(isOverdue)) return undefined;
  const delayed = say("publishing_delayed", { minutes: String(OVERDUE_MINUTES) });
  return html`<p class="problem" role="status">${delayed} ${say(isSiteAdmin ? "publishing_look" : "publishing_tell")}</p>`;
}

/** The latest of them, in the wiki's own repository. */
async function undeployedCommits({ manifest, host, repository, commit }: EditContext): Promise<Commit[]> {
  const served = manifest.revision?.commit;
  if (host.publish || served === undefined || served === splitRevision(commit).outer) return [];
  const store = host.storeFor(TOP);
  const live = await repository.cached(
    "served commits",
    async () => new Set((await store.log(served, TOP, 0)).map(({ id }) => id)),
  );
  const latest = await store.log(commit, TOP, 0);
  const end = latest.findIndex(({ id }) => live.has(id));
  return end < 0 ? latest : latest.slice(0, end);
}
