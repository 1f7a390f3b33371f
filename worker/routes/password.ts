import type { UserEntry } from "../../src/format/manifest.js";
import { problemWithPassword } from "../../src/format/password-rules.js";
import { subjectsOf } from "../../src/format/session-subjects.js";
import { record, recordOnce } from "../audit/record.js";
import { forgetBasic } from "../auth/basic.js";
import { withCookies } from "../auth/cookie.js";
import { checkPassword, describeRefusal } from "../auth/password.js";
import { peopleOf } from "../auth/people.js";
import { startSession } from "../auth/session.js";
import { forgetStandings } from "../auth/session-status.js";
import { invitesOf, isCurrent } from "../auth/tickets.js";
import { signInUrl } from "../compose.js";
import type { Visit } from "../context.js";
import { readForm } from "../form.js";
import { accountsOf } from "../objects/accounts.js";
import { type Extra, redirect, sendMessage, sendView } from "../respond.js";
import { FORM_CHALLENGE } from "./refusal.js";

/** Whose password the page is about, and whether an invitation says so or their own session does. */
type Subject = { readonly user: UserEntry; readonly view: "invite" | "password" };

/** Someone who has only a provider's account gets no password, which would outlive that account. */
export function passwordHolder({ site, viewer: { user: person } }: Visit): UserEntry | undefined {
  const user = person?.name && person.way !== "token" ? site.user(person.name) : undefined;
  return user?.hash || user?.invite ? user : undefined;
}

/** Opening an invitation does not use it up, since mail scanners open every link. */
export async function showPassword(visit: Visit): Promise<Response> {
  const subject = await subjectOf(visit);
  return subject instanceof Response ? subject : sendForm(visit, subject, 200, "");
}

export async function submitPassword(visit: Visit): Promise<Response> {
  const { site, env } = visit;
  const form = await readForm(visit.request);
  if (!form) return sendMessage(visit, 400, "bad_form");
  const subject = await subjectOf(visit);
  if (subject instanceof Response) return subject;
  const { user, view } = subject;

  const password = form.get("password")?.normalize("NFC") ?? "";
  const isMistyped = (form.get("again")?.normalize("NFC") ?? password) !== password;
  const problem = problemWithPassword(password) ?? (isMistyped ? "mistyped" : null);
  if (problem) return sendForm(visit, subject, 400, site.say(`password_${problem === "empty" ? "short" : problem}`));
  if (view === "password") {
    const attempt = {
      way: "password",
      username: user.name,
      password: form.get("current") ?? "",
      device: null,
    } as const;
    const outcome = await checkPassword(visit, attempt);
    if (outcome.kind !== "right") {
      const [status, message, extra] = describeRefusal(site, outcome, FORM_CHALLENGE);
      return sendForm(visit, subject, status, outcome.kind === "wrong" ? site.say("password_wrong") : message, extra);
    }
  }

  const changed = await accountsOf(env).setPassword(user.stamp, password, view === "invite", subjectsOf(user));
  if (changed === "busy") return sendForm(visit, subject, ...describeRefusal(site, { kind: "busy" }, {}));
  if (changed === false) return sendMessage(visit, 404, "bad_invite");
  forgetBasic();
  forgetStandings();
  const person = peopleOf(site).listed(user, "password");
  record(visit, person, { event: "password-set", reason: view === "invite" ? "invitation" : "change" });
  const next = view === "invite" ? `${site.basePath}/` : `${site.basePath}/-/password?changed`;
  return withCookies(redirect(visit, next, 303), await startSession(visit, user, null, changed + 1));
}

async function subjectOf(visit: Visit): Promise<Subject | Response> {
  const { url, site, env, viewer } = visit;
  const secret = url.searchParams.get("invite");
  if (secret === null) {
    if (!viewer.user) return redirect(visit, signInUrl(visit), 303);
    const user = passwordHolder(visit);
    if (!user) return sendMessage(visit, 403, "no_password");
    return url.searchParams.has("changed") ? sendMessage(visit, 200, "password_changed") : { user, view: "password" };
  }
  const invite = await invitesOf(site).find(secret);
  if (invite && isCurrent(invite) && !(await accountsOf(env).hasOwnPassword(invite.user.stamp))) {
    return { user: invite.user, view: "invite" };
  }
  const reason = !invite ? "unknown-invitation" : isCurrent(invite) ? "used" : "expired";
  recordOnce(visit, null, { event: "sign-in-failed", user: invite?.user.name, way: "invitation", reason });
  return sendMessage(visit, 404, "bad_invite");
}

function sendForm(
  visit: Visit,
  { user, view }: Subject,
  status: number,
  message: string,
  extra: Extra = {},
): Promise<Response> {
  return sendView(visit, view, { username: user.name, message }, status, {
    "Cache-Control": "private, no-store",
    ...extra,
  });
}
