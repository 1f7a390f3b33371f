// The worker's side of src/format/editor-state.ts. The editor has checked that the visitor may ask or do each of these.

import { type Fill, html } from "../../src/base/html.js";
import type { About, AnswerTo, Question, QuestionName, Task, TaskName } from "../../src/format/editor-state.js";
import { clearBasicCache } from "../auth/basic.js";
import { clearStatusCache, revokeAll } from "../auth/session-status.js";
import type { VisitorContext } from "../context.js";
import { accountsOf } from "../objects/accounts-stub.js";
import { forgetWaitingCounts } from "../requests/waiting-count.js";

const ANSWERS: {
  readonly [Name in QuestionName]: (context: VisitorContext, about: About<Name>) => Promise<AnswerTo<Name>>;
} = {
  waitingRequests: async ({ env, viewer: { user } }) =>
    user ? JSON.parse(await accountsOf(env).waitingRequests(user)) : [],
  lastEvents: async ({ env }, kinds) => JSON.parse(await accountsOf(env).lastEvents(kinds)),
  ownPasswords: ({ env }) => accountsOf(env).ownPasswordStamps(),
  suspended: ({ env }) => accountsOf(env).suspendedSubjects(),
  trail: ({ env }, search) => accountsOf(env).searchTrail(search),
};

/** Each gives what to tell the visitor, if anything. A commit may have been made, so none may throw for an expected fault. */
const TASKS: { readonly [Name in TaskName]: (context: VisitorContext, task: Task<Name>) => Promise<Fill> } = {
  async closeRequest({ env }, { id, granted }) {
    await accountsOf(env).closeRequest(id, granted);
    forgetWaitingCounts();
    return null;
  },
  async signOut({ env, viewer }, { user, subjects }) {
    await revokeAll(env, subjects, { event: "sign-out-everywhere", user, by: viewer.user?.id });
    return null;
  },
  async suspend({ env }, { subjects }) {
    await accountsOf(env).suspend(subjects);
    return forgetWhoIsIn();
  },
  async lockOut({ env, viewer }, { user, subjects }) {
    const by = viewer.user?.id;
    await accountsOf(env).lockOut(subjects, { event: "sign-out-everywhere", reason: "locked-out", user, by });
    return forgetWhoIsIn();
  },
  async letIn({ env, viewer }, { user, subjects }) {
    await revokeAll(env, subjects, { event: "sign-out-everywhere", reason: "let-in", user, by: viewer.user?.id });
    await accountsOf(env).liftSuspension(subjects);
    return forgetWhoIsIn();
  },
  async mailInvitations({ env, site }, { mails }) {
    const unsent = mails.slice(await accountsOf(env).post("invitation", mails)).map(({ to }) => to);
    const message = site.say("mail_over_limit", { addresses: unsent.join(", ") });
    return unsent.length > 0 && html`<p class="problem" role="alert">${message}</p>`;
  },
};

function forgetWhoIsIn(): null {
  clearStatusCache();
  clearBasicCache();
  return null;
}

export function answer<Name extends QuestionName>(
  context: VisitorContext,
  { name, about }: Question<Name>,
): Promise<AnswerTo<Name>> {
  return ANSWERS[name](context, about);
}

export function perform<Name extends TaskName>(context: VisitorContext, task: Task<Name>): Promise<Fill> {
  return TASKS[task.name](context, task);
}
