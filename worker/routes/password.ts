import { html } from "../../src/base/html.js";
import type { UserEntry } from "../../src/format/manifest.js";
import { problemWithPassword } from "../../src/format/password-rules.js";
import { routeUrl } from "../../src/format/routes.js";
import { subjectsOf } from "../../src/format/session-subjects.js";
import { record, recordOnce } from "../audit/record.js";
import { clearBasicCache } from "../auth/basic.js";
import { withCookies } from "../auth/cookie.js";
import { keyedHash, sha256 } from "../auth/keys.js";
import { checkPassword, describeRefusal } from "../auth/password.js";
import { peopleOf } from "../auth/people.js";
import { hasJustSetPassword, sessionInCookie, startSession } from "../auth/session.js";
import { clearStatusCache } from "../auth/session-status.js";
import { endTokensOf } from "../auth/shared-tokens.js";
import { invitesOf, isCurrent } from "../auth/tickets.js";
import { isBrowser, type VisitorContext, withViewer } from "../context.js";
import { withOutcome } from "../edit/outcome.js";
import { readForm } from "../form.js";
import { accountsOf } from "../objects/accounts-stub.js";
import { signInUrl } from "../request-path.js";
import { type ExtraHeaders, redirect, sendMessage, sendView } from "../respond.js";
import { FORM_CHALLENGE } from "./refusal.js";

/** Whose password the page is about, and whether a link says so or their own session does. `reset` is a link's hash. */
type PasswordTarget = { readonly user: UserEntry; readonly view: "invite" | "password"; readonly reset?: string };

/** Someone who has only a provider's account gets no password, which would outlive that account. */
export function userWithPassword({ site, viewer: { user: person } }: VisitorContext): UserEntry | undefined {
  const user = person?.name && person.way !== "token" ? site.user(person.name) : undefined;
  return user?.hash || user?.invite ? user : undefined;
}

/** Opening a link does not use it up, since mail scanners open every link. */
export async function showPassword(context: VisitorContext): Promise<Response> {
  const target = await targetOf(context);
  return target instanceof Response ? target : sendForm(context, target, 200, "");
}

export async function submitPassword(context: VisitorContext): Promise<Response> {
  const { site, env } = context;
  const form = await readForm(context.request);
  if (!form) return sendMessage(context, 400, "bad_form");
  const sender = await senderOf(context);
  const digest = sender && (await keyedHash(env, "password form", sender.user.stamp, context.url.search, `${form}`));
  // The first of two clicks uses the invitation up, or ends the session, before the browser has its answer.
  const firstChange = digest && (await accountsOf(env).passwordSetBy(digest));
  if (sender && firstChange) return signInAfterChange(context, sender, firstChange);
  const target = await targetOf(context);
  if (target instanceof Response) return target;
  const { user, view, reset } = target;

  const password = form.get("password")?.normalize("NFC") ?? "";
  const isMistyped = (form.get("again")?.normalize("NFC") ?? password) !== password;
  const problem = problemWithPassword(password) ?? (isMistyped ? "mistyped" : null);
  if (problem) return sendForm(context, target, 400, site.say(`password_${problem === "empty" ? "short" : problem}`));
  if (view === "password") {
    const attempt = {
      way: "password",
      username: user.name,
      password: form.get("current") ?? "",
      device: null,
    } as const;
    const outcome = await checkPassword(context, attempt);
    if (outcome.kind !== "right") {
      const [status, message, extra] = describeRefusal(site, outcome, FORM_CHALLENGE);
      return sendForm(context, target, status, outcome.kind === "wrong" ? site.say("password_wrong") : message, extra);
    }
  }

  const changed = await (reset
    ? accountsOf(env).resetPassword(user.stamp, password, reset, subjectsOf(user), digest)
    : accountsOf(env).setPassword(user.stamp, password, view === "invite", subjectsOf(user), digest));
  if (changed === "busy") return sendForm(context, target, ...describeRefusal(site, { kind: "busy" }, {}));
  if (changed === false) return reset ? refuseReset(context) : refuseInvite(context);
  if (reset) await endTokensOf(context, user);
  clearBasicCache();
  clearStatusCache();
  const person = peopleOf(site).listed(user, "password");
  record(context, person, {
    event: "password-set",
    reason: reset ? "reset" : view === "invite" ? "invitation" : "change",
  });
  return signInAfterChange(context, target, changed);
}

/** The session dates from the change, so whatever has ended the user's sessions since then ends it too. */
async function signInAfterChange(
  context: VisitorContext,
  { user, view }: PasswordTarget,
  changed: number,
): Promise<Response> {
  const { site } = context;
  const cookies = await startSession(context, user, null, { at: changed + 1, newPassword: true });
  const next = view === "invite" ? `${site.basePath}/` : `${routeUrl(site.basePath, "-/password")}?changed`;
  const signedIn = withViewer(context, site.viewer(peopleOf(site).listed(user, "password")));
  const outcome = view === "invite" ? { text: site.say("done_invite") } : undefined;
  return withOutcome(signedIn, withCookies(redirect(context, next, 303), cookies), outcome);
}

/** Whom the link or the cookie names, even if it no longer holds. For a program, a link works just once. */
async function senderOf(context: VisitorContext): Promise<PasswordTarget | undefined> {
  const { url, site } = context;
  if (url.searchParams.has("reset")) return isBrowser(context) ? (await resetIn(context))?.target : undefined;
  const secret = url.searchParams.get("invite");
  if (secret !== null) {
    const invite = isBrowser(context) && (await invitesOf(site).find(secret));
    return invite ? { user: invite.user, view: "invite" } : undefined;
  }
  const session = await sessionInCookie(context);
  const user = userWithPassword(context) ?? (session && !session.provided ? site.user(session.sub) : undefined);
  return user && { user, view: "password" };
}

async function targetOf(context: VisitorContext): Promise<PasswordTarget | Response> {
  const { url, site, env, viewer } = context;
  if (url.searchParams.has("reset")) {
    const reset = await resetIn(context);
    if (reset?.isOpen) return reset.target;
    const failure = { user: reset?.target.user.name, way: "reset", reason: reset ? "ended" : "unknown-link" };
    recordOnce(context, null, { event: "sign-in-failed", ...failure });
    return refuseReset(context);
  }
  const secret = url.searchParams.get("invite");
  if (secret === null) {
    if (!viewer.user) return redirect(context, signInUrl(context), 303);
    const user = userWithPassword(context);
    if (!user) return sendMessage(context, 403, "no_password");
    const isChanged =
      context.request.method !== "POST" && url.searchParams.has("changed") && (await hasJustSetPassword(context));
    return isChanged ? sendMessage(context, 200, "password_changed") : { user, view: "password" };
  }
  const invite = await invitesOf(site).find(secret);
  if (invite && isCurrent(invite) && !(await accountsOf(env).hasOwnPassword(invite.user.stamp))) {
    return { user: invite.user, view: "invite" };
  }
  const reason = !invite ? "unknown-invitation" : isCurrent(invite) ? "used" : "expired";
  const whose = invite ? { user: invite.user.name } : { ticket: await sha256(secret) };
  recordOnce(context, null, { event: "sign-in-failed", ...whose, way: "invitation", reason });
  return refuseInvite(context);
}

/** A link from "Forgot password" holds only while the user is enabled, and has the entry and the address that it was made for. */
async function resetIn({
  url,
  site,
  env,
}: VisitorContext): Promise<{ target: PasswordTarget; isOpen: boolean } | null> {
  const hash = await sha256(url.searchParams.get("reset") ?? "");
  const reset = site.manifest.mail?.resets ? await accountsOf(env).findReset(hash) : null;
  const user = reset && site.user(reset.user);
  if (!reset || user?.stamp !== reset.stamp || !user.emails.includes(reset.address)) return null;
  return { target: { user, view: "invite", reset: hash }, isOpen: reset.isOpen };
}

/** People keep the invitation as their way to the wiki, so it leads on to signing in. */
function refuseInvite(context: VisitorContext): Promise<Response> {
  const { say, basePath } = context.site;
  const content = html`<a class="button primary" href="${routeUrl(basePath, "-/login")}">${say("sign_in")}</a>`;
  return sendView(context, "message", { title: say("bad_invite_title"), message: say("bad_invite"), content }, 404);
}

function refuseReset(context: VisitorContext): Promise<Response> {
  const { say, basePath, manifest } = context.site;
  const again = html`<a class="button primary" href="${routeUrl(basePath, "-/forgot")}">${say("forgot_again")}</a>`;
  const slots = {
    title: say("bad_reset_title"),
    message: say("bad_reset"),
    content: manifest.mail?.resets ? again : "",
  };
  return sendView(context, "message", slots, 404);
}

function sendForm(
  context: VisitorContext,
  { user, view }: PasswordTarget,
  status: number,
  message: string,
  extra: ExtraHeaders = {},
): Promise<Response> {
  return sendView(context, view, { username: user.name, message }, status, {
    "Cache-Control": "private, no-store",
    ...extra,
  });
}
