import { html } from "../../src/base/html.js";
import { oneLine } from "../../src/base/one-line.js";
import { foldPath, normalisePath } from "../../src/base/paths.js";
import { urlOf } from "../../src/base/url.js";
import { REQUEST_DAYS } from "../../src/format/access-requests.js";
import { routeUrl } from "../../src/format/routes.js";
import type { StringKey } from "../../src/format/strings.js";
import { sha256 } from "../auth/keys.js";
import { isInPerson } from "../auth/signed-in-user.js";
import type { VisitorContext } from "../context.js";
import { readForm } from "../form.js";
import { accountsOf } from "../objects/accounts-stub.js";
import { redirect, sendMessage, sendView } from "../respond.js";
import { FORM_CHALLENGE, sendWithRequestForm } from "../routes/refusal.js";
import { MAX_ADDRESS_LENGTH, MAX_REASON_LENGTH, requestFormHtml } from "./form.js";
import { targetOf } from "./targets.js";
import { forgetWaitingCounts } from "./waiting-count.js";

const ID_LENGTH = 20;

/** Stores a request. It looks at nothing but what the asker may read, and leaves the rest to the state, for after the answer. */
export async function askForAccess(context: VisitorContext): Promise<Response> {
  const { site, env, viewer, editor, request } = context;
  const { say, basePath } = site;
  const person = viewer.user;
  if (!editor.saves) return sendMessage(context, 404, "editing_off");
  if (person && !isInPerson(person)) return sendMessage(context, 403, "cannot_connect");
  const form = await readForm(request);
  const address = normalisePath(oneLine(form?.get("page") ?? "").replace(/^\/+/, ""));
  if (!form || !address || address.length > MAX_ADDRESS_LENGTH) return sendMessage(context, 400, "bad_form");
  const reason = (form.get("reason") ?? "")
    .split(/\r\n?|\n/)
    .map(oneLine)
    .filter(Boolean)
    .join("\n");
  const refuse = (status: number, key: StringKey, content = html``): Promise<Response> => {
    const slots = { title: say("request_not_sent"), message: say(key, { count: String(MAX_REASON_LENGTH) }), content };
    const extra = status === 401 ? FORM_CHALLENGE : {};
    return sendWithRequestForm(context, slots, requestFormHtml(context, address, reason), status, extra);
  };

  if (!person) {
    const signIn = html`<a class="button" href="${routeUrl(basePath, "-/login")}" target="_blank">${say("sign_in_beside")}</a>`;
    return refuse(401, "request_signed_out", signIn);
  }
  if (targetOf(context, address)) return redirect(context, urlOf(basePath, address), 303);
  if (reason.length > MAX_REASON_LENGTH) return refuse(400, "request_too_long");
  const id = (await sha256(JSON.stringify([person.id, foldPath(address)]))).slice(0, ID_LENGTH);
  const receipt = await accountsOf(env).addRequest({ id, person, address, reason });
  if (receipt === "request_too_many" || receipt === "request_site_full") return refuse(429, receipt);
  if (receipt === "added") forgetWaitingCounts();
  const sentences = [
    say(receipt === "added" ? "request_sent" : receipt),
    say(site.sender && person.email ? "request_mail_follows" : "request_try_later", { email: person.email ?? "" }),
    say("request_lapses", { days: String(REQUEST_DAYS) }),
  ];
  return sendView(context, "message", { title: say("request_sent_title"), message: sentences.join(" ") });
}
