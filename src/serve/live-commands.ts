// What an admin can ask of a running site. `withLiveSite` gives the `send`.
import { foldName } from "../base/names.js";
import { type AuditFilter, eventsIn, type RecordedEvent } from "../format/audit-events.js";
import { subjectsOf } from "../format/session-subjects.js";
import type { User } from "../model/people.js";
import type { SendCommand } from "./control.js";

/** `who` is a user, or an email address that is no user's. */
export async function signOutEverywhere(send: SendCommand, who: User | string): Promise<void> {
  const isAddress = typeof who === "string";
  const form = new URLSearchParams({ user: isAddress ? who : who.name });
  const subjects = subjectsOf(isAddress ? { name: null, emails: [foldName(who)], logins: [] } : who);
  for (const subject of subjects) form.append("subject", subject);
  await send("signout-user", form);
}

/** The matching events as JSON lines, oldest first, a batch at a time. */
export async function* auditTrail(send: SendCommand, filter: AuditFilter): AsyncGenerator<string> {
  let query: string | undefined = new URLSearchParams(Object.entries(filter).filter(([, value]) => value)).toString();
  while (query !== undefined) {
    const response = await send(`audit?${query}`);
    yield await response.text();
    query = /^<\?(.*)>; rel="next"$/.exec(response.headers.get("Link") ?? "")?.[1];
  }
}

/** The same, parsed. */
export async function* auditEvents(send: SendCommand, filter: AuditFilter): AsyncGenerator<RecordedEvent> {
  for await (const batch of auditTrail(send, filter)) yield* eventsIn(batch);
}
