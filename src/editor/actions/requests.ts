import type { WaitingRequest } from "../../format/access-requests.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { type Answerable, answerableRequests } from "../requests/answerable.js";
import { approve } from "../requests/approve.js";
import { requestsHtml } from "../requests/requests-html.js";
import type { Action } from "./action.js";

/** Requests for access, for those who may grant it. The worker takes the requests themselves. */
export const requests: Action = {
  async show(context, refused) {
    return context.page(
      context.say("requests_title"),
      requestsHtml(context, answerableRequests(context), refused),
      refused?.status,
    );
  },

  async submit(context) {
    const [answered, choice] = [requireRequest(context), context.form.get("do")];
    if (choice === "approve") return approve(context, answered);
    if (choice === "dismiss") return dismiss(context, answered);
    throw new HttpError(400, context.say("bad_form"));
  },
};

/** One that is not theirs to answer is refused like one that someone else has answered. */
function requireRequest(context: EditContext): Answerable {
  const found = answerableRequests(context).find(({ id }) => id === context.query.get("request"));
  if (!found) throw new HttpError(409, context.say("request_gone"));
  return found;
}

function dismiss(context: EditContext, { id, asker }: WaitingRequest): EditResponse {
  const outcome = { text: context.say("done_dismiss", { name: asker.label }) };
  return {
    kind: "moved",
    to: context.actionUrl("requests"),
    outcome,
    tasks: [{ name: "closeRequest", id, granted: null }],
  };
}
