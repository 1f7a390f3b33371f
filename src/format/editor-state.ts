// The editor has the repository, and the worker has the state. These are the questions that the editor may put to the
// worker before it answers, and the tasks that it may leave for it.

import type { PageName } from "../base/paths.js";
import type { WaitingRequest } from "./access-requests.js";
import type { AuditEventName, TrailPage, TrailSearch } from "./audit-events.js";
import type { Mail } from "./mail.js";

/** Each question, with what the worker answers. Both are sent as JSON. */
export type StateQuestions = {
  /** The requests for access that the served build lets the visitor answer, oldest first. */
  waitingRequests(about: null): readonly WaitingRequest[];
  /** By user, the time of their last event of these kinds that the audit trail still holds. */
  lastEvents(kinds: readonly AuditEventName[]): readonly (readonly [user: string, time: number])[];
  /** The stamps under which people have set a password of their own. */
  ownPasswords(about: null): readonly string[];
  /** The subjects of those who are suspended. */
  suspended(about: null): readonly string[];
  trail(search: TrailSearch): TrailPage;
};

export type QuestionName = keyof StateQuestions;
export type About<Name extends QuestionName> = Parameters<StateQuestions[Name]>[0];
export type AnswerTo<Name extends QuestionName> = ReturnType<StateQuestions[Name]>;

export type Question<Name extends QuestionName = QuestionName> = { readonly name: Name; readonly about: About<Name> };

/** The answers so far, by `keyOfQuestion`. */
export type Answers = Readonly<Record<string, unknown>>;

export function keyOfQuestion({ name, about }: Question): string {
  return JSON.stringify([name, about]);
}

type Account = { readonly user: string; readonly subjects: readonly string[] };

/** Each task, with what the worker needs for it. */
export type WorkerTasks = {
  /** Takes a request off the list. `granted` is the page or folder that was shared, and null for a dismissal. */
  closeRequest: { readonly id: string; readonly granted: PageName | null };
  /** Ends a user's sessions and connections. */
  signOut: Account;
  /** Keeps out a user whom a commit has disabled, until a build of that commit does. */
  suspend: Account;
  /** Suspends a user when the commit that would disable them cannot be made. */
  lockOut: Account;
  /** Lifts a user's suspension. What they held from before it stays ended. */
  letIn: Account;
  /** Sends messages from `invitationMail`, and reports those that the day's limit has no room for. */
  mailInvitations: { readonly mails: readonly Mail[] };
};

export type TaskName = keyof WorkerTasks;

export type Task<Name extends TaskName = TaskName> = {
  [Each in Name]: { readonly name: Each } & WorkerTasks[Each];
}[Name];
