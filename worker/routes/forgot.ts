import { waitUntil } from "cloudflare:workers";
import { networkOf } from "../auth/network.js";
import type { VisitorContext } from "../context.js";
import { readForm } from "../form.js";
import { accountsOf } from "../objects/accounts-stub.js";
import { type ExtraHeaders, sendMessage, sendView } from "../respond.js";
import { notFound } from "./refusal.js";

/** Under `serve` the state shares the worker's thread, so its work could otherwise delay the answer. */
const AFTER_ANSWER_MS = 100;

export function showForgot(context: VisitorContext): Promise<Response> {
  return isOffered(context) ? sendForm(context, 200, { username: "", message: "" }) : notFound(context);
}

/** It never learns whether the account exists, so neither its answer nor its time can tell. */
export async function submitForgot(context: VisitorContext): Promise<Response> {
  const { site, env, client, request } = context;
  if (!isOffered(context)) return notFound(context);
  const form = await readForm(request);
  if (!form) return sendMessage(context, 400, "bad_form");
  const username = form.get("email")?.trim() ?? "";
  if (username === "") return sendForm(context, 400, { username, message: site.say("forgot_empty") });

  const seconds = await accountsOf(env).secondsBeforeReset(networkOf(client.address));
  if (seconds > 0) {
    const message = site.say("forgot_throttled", { minutes: String(Math.ceil(seconds / 60)) });
    return sendForm(context, 429, { username, message }, { "Retry-After": String(seconds) });
  }
  const mailing = scheduler.wait(AFTER_ANSWER_MS).then(() => accountsOf(env).mailReset(username));
  waitUntil(mailing.catch((error: unknown) => console.error(`a link for a new password was not made: ${error}`)));
  return sendMessage(context, 200, "forgot_sent");
}

function isOffered({ site }: VisitorContext): boolean {
  return site.manifest.mail?.resets === true;
}

function sendForm(
  context: VisitorContext,
  status: number,
  slots: { readonly username: string; readonly message: string },
  extra: ExtraHeaders = {},
): Promise<Response> {
  return sendView(context, "forgot", slots, status, { "Cache-Control": "private, no-store", ...extra });
}
