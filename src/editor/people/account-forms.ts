// What a site admin does to one account.

import { type Html, html } from "../../base/html.js";
import { foldName } from "../../base/names.js";
import { pageName } from "../../base/paths.js";
import { USUAL_LIFETIME_MS } from "../../base/time.js";
import { refuseSplitAddress } from "../../changes/users/add.js";
import { setUserDetails } from "../../changes/users/details.js";
import { disableUser, enableUser, hasProviderIdentity } from "../../changes/users/disable.js";
import { setUserEnd } from "../../changes/users/end-date.js";
import { inviteUser } from "../../changes/users/invite.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import type { Task } from "../../format/editor-state.js";
import { subjectsOf } from "../../format/session-subjects.js";
import type { StringKey } from "../../format/strings.js";
import { overlaySource } from "../../model/overlay.js";
import type { User } from "../../model/people.js";
import type { Source } from "../../model/source.js";
import { confirmEffects } from "../access/confirm.js";
import { changesAccess } from "../access/preview.js";
import { refusingSafely } from "../access/refusals.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { httpErrorFor, isRestart } from "../failures.js";
import { hiddenFields, sameUrl, urlWith } from "../html/lists.js";
import { buttons, refusalHtml } from "../html/parts.js";
import { save } from "../save.js";
import { doubtfulAddressesHtml } from "./doubtful-addresses.js";
import { withInvitations } from "./invitations.js";
import { LastAdmin, requireAnAdminLeft, requireUser } from "./scope.js";
import { hasUnusedInvitation, unfinishedOf } from "./standing.js";

type AccountTask = "signOut" | "suspend" | "lockOut" | "letIn";

const SURE = "sure";

export async function disable(context: EditContext): Promise<EditResponse> {
  const { wiki, say } = context;
  const { user, name, about } = accountIn(context);
  if (user.name === context.actor.user) throw new HttpError(409, say("people_not_yourself"));
  if (user.disabled) return lockOutIfUnserved(context);
  if (!context.form.has(SURE)) {
    const isUnknown = wiki.signIn.providers.length > 0 && !hasProviderIdentity(user);
    const caution = isUnknown && html`<p class="notice">${say("people_unknown_to_providers")}</p>`;
    const ifEditor = mayBeEditorAccount(context, user) && html`<p class="problem">${say("people_may_be_editor")}</p>`;
    return question(
      context,
      say("people_disable_title", { name }),
      html`<p>${say("people_disable_hint")}</p>${caution}${ifEditor}`,
    );
  }
  try {
    const { files, sharesError } = await refusingSafely(context, async () =>
      disableUser(wiki.repository, { nameOrEmail: user.name }),
    );
    requireAnAdminLeft(context, files, `user:${user.name}`);
    if (sharesError) throw new HttpError(422, [{ cause: sharesError.reason, fix: sharesError.fix }]);
    const done = say("people_disabled", { name });
    const response = await save(context, { files, ...about, verb: "Disable", message: `Disable ${user.name}`, done });
    return withTask(response, "suspend", user);
  } catch (error) {
    if (isRestart(error) || error instanceof LastAdmin) throw error;
    return lockOut(context, httpErrorFor(context, context.host, error));
  }
}

/** A dismissal does not wait for whatever stops the commit, such as someone else's typo. */
function lockOut(context: EditContext, refused: HttpError): EditResponse {
  const { say } = context;
  const { user, name, about } = accountIn(context);
  const content = html`<div class="editor brief"><p role="status">${say("people_locked_hint")}</p>
    <p>${say("people_locked_why")}</p>${refusalHtml(context, refused)}
    <div class="buttons"><a class="button" href="${about.to}">${say("go_on")}</a></div></div>`;
  const page = context.page(say("people_locked_title", { name }), content, refused.status);
  return { ...page, tasks: [taskFor("lockOut", user)] };
}

/** For someone whose entry is disabled already, as by a push that does not build. */
function lockOutIfUnserved(context: EditContext): EditResponse {
  const { user, name, about } = accountIn(context);
  const tasks = unfinishedOf(context)(user) === "unserved" ? [taskFor("lockOut", user)] : [];
  return { kind: "moved", to: about.to, outcome: { text: context.say("people_disabled", { name }) }, tasks };
}

/** Only the git host's settings name that account. It has an id there, and no password or address. */
function mayBeEditorAccount({ manifest }: EditContext, { logins, passwordHash, invite, emails }: User): boolean {
  const host = manifest.editing?.remote?.host;
  return host !== undefined && logins.has(host) && passwordHash === null && !invite && emails.length === 0;
}

/** With the field `invite`, they also get a link at which to choose a password. */
export async function enable(context: EditContext): Promise<EditResponse> {
  const { wiki, say, form } = context;
  const { user, name, about } = accountIn(context);
  const { files } = await refusingSafely(context, async () => enableUser(wiki.repository, user));
  const invited =
    files.size > 0 && form.has("invite")
      ? await invite(context, overlaySource(wiki.repository, files), user)
      : undefined;
  const response = await save(context, {
    files: invited?.files ?? files,
    ...about,
    verb: "Enable",
    message: `Enable ${user.name}`,
    done: say("people_enabled", { name }),
    confirm: confirmEffects({ title: say("people_enable_title", { name }), askIf: changesAccess }),
  });
  return withInvitations(context, withTask(response, "letIn", user), invited ? [{ ...invited, isNew: true }] : []);
}

export async function resetPassword(context: EditContext): Promise<EditResponse> {
  const { wiki, say } = context;
  const { user, name, about } = accountIn(context);
  if (user.name === context.actor.user) throw new HttpError(409, say("people_not_yourself"));
  if (!context.form.has(SURE))
    return question(context, say("people_reset_title", { name }), html`<p>${say("people_reset_hint")}</p>`);
  const invited = await invite(context, wiki.repository, user);
  const response = await save(context, {
    files: invited.files,
    ...about,
    verb: "Reset",
    message: `Reset the password of ${user.name}`,
    done: say("people_reset_done", { name }),
  });
  return withInvitations(context, withTask(response, "signOut", user), [invited]);
}

export async function setEnd(context: EditContext): Promise<EditResponse> {
  const { wiki, say, form, actor } = context;
  const { user, name, about } = accountIn(context);
  const until = form.line("until") || undefined;
  const { files } = await refusingSafely(context, async () =>
    setUserEnd(wiki.repository, { name: user.name, until, now: actor.time }),
  );
  requireAnAdminLeft(context, files, `user:${user.name}`);
  return save(context, {
    files,
    ...about,
    verb: "End",
    message: until ? `End the account of ${user.name} after ${until}` : `Give the account of ${user.name} no end`,
    done: say(until ? "people_end_done" : "people_no_end_done", { name }),
    undoTo: about.to,
    confirm: confirmEffects({ title: say("people_end_title", { name }), askIf: changesAccess }),
  });
}

/** An unused invitation may lie in the mailbox of an address that was mistyped, so a new one takes its place. */
export async function changeDetails(context: EditContext): Promise<EditResponse> {
  const { wiki, say, form } = context;
  const { user, name, about } = accountIn(context);
  const details = {
    name: user.name,
    displayName: form.line("name") || user.name,
    emails: form
      .line("email")
      .split(/[\s,;]+/)
      .filter(Boolean),
  };
  const { files } = await refusingSafely(context, async () => {
    refuseSplitAddress(form.line("email"), details.emails);
    return setUserDetails(wiki.repository, details);
  });
  requireAnAdminLeft(context, files, `user:${user.name}`);
  const emails = details.emails.map(foldName);
  const losesAddress = user.emails.some((email) => !emails.includes(email));
  const invited =
    losesAddress && hasUnusedInvitation(context, user)
      ? await invite(context, overlaySource(wiki.repository, files), { ...user, ...details, emails })
      : undefined;
  const added = emails.filter((email) => !user.emails.includes(email));
  const more = doubtfulAddressesHtml(context, added);
  const response = await save(context, {
    files: invited?.files ?? files,
    ...about,
    verb: "Details",
    message: `Change the name or address of ${user.name}`,
    undoTo: invited ? undefined : about.to,
    confirm: confirmEffects({
      title: say("people_details_title", { name }),
      more,
      askIf: more ? undefined : changesAccess,
    }),
  });
  return withInvitations(context, response, invited ? [{ ...invited, isNew: true }] : []);
}

export async function signOut(context: EditContext): Promise<EditResponse> {
  return changeState(context, "signOut", "people_signed_out");
}

/** Takes back a lock-out. */
export async function letIn(context: EditContext): Promise<EditResponse> {
  return changeState(context, "letIn", "people_let_in_done");
}

/** It changes no file. */
function changeState(context: EditContext, task: AccountTask, done: StringKey): EditResponse {
  const { user, name, about } = accountIn(context);
  if (user.disabled) throw new HttpError(409, context.say("share_disabled", { name }));
  return { kind: "moved", to: about.to, outcome: { text: context.say(done, { name }) }, tasks: [taskFor(task, user)] };
}

/** Asks before a change whose effect needs no diff to explain it. With many users, working one out is slow. */
function question(context: EditContext, title: string, effect: Html): EditResponse {
  const confirm = html`<button class="button danger">${context.say("effects_confirm")}</button>`;
  const fields = hiddenFields({ do: context.form.get("do"), [SURE]: "yes" });
  return context.page(
    title,
    html`<form class="editor brief" method="post">${fields}${effect}${buttons(context, confirm, sameUrl(context))}</form>`,
  );
}

/** The user of the query, what to call them, and what each of their changes says of itself. */
function accountIn(context: EditContext) {
  const user = requireUser(context, context.query.get("user") ?? "");
  const about = { page: pageName(user.at.file), to: urlWith(context, { user: user.name }) };
  return { user, name: user.displayName, about };
}

async function invite(context: EditContext, source: Source, { name, displayName, emails: [email = ""] }: User) {
  const now = context.actor.time;
  const expires = now + USUAL_LIFETIME_MS;
  const invited = await refusingSafely(context, async () => inviteUser(source, { name, expires, now }));
  return { ...invited, displayName, email, expires };
}

function taskFor(name: AccountTask, user: User): Task {
  return { name, user: user.name, subjects: subjectsOf(user) };
}

function withTask(response: EditResponse, name: AccountTask, user: User): EditResponse {
  return response.committed ? { ...response, tasks: [taskFor(name, user)] } : response;
}
