import type { Env } from "../env.js";
import { Alarm } from "./alarm.js";
import { AuditIntake } from "./audit-intake.js";
import { AuditTrail } from "./audit-trail.js";
import { ConnectionStore } from "./connection-store.js";
import { DailyQuota } from "./daily-quota.js";
import { EndingNotices } from "./ending-notices.js";
import { LastEvents } from "./last-events.js";
import { OAuthRecords } from "./oauth-records.js";
import { Outbox } from "./outbox.js";
import { PasswordForms } from "./password-forms.js";
import { PasswordStore } from "./password-store.js";
import { RequestRouting } from "./request-routing.js";
import { RequestStore } from "./request-store.js";
import { ResetStore } from "./reset-store.js";
import { SessionStore } from "./session-store.js";
import { Suspensions } from "./suspensions.js";
import { Sweeper } from "./sweeper.js";
import { Tables } from "./tables.js";
import { Throttle } from "./throttle.js";
import { TicketRegister } from "./ticket-register.js";

/** The parts of `Accounts`, and what each needs of the others. Each makes its own tables. */
export function openStores(storage: DurableObjectStorage, env: Env) {
  const { sql } = storage;
  const tables = new Tables(sql);
  const quota = new DailyQuota(sql);
  const throttle = new Throttle(sql, quota);
  const passwords = new PasswordStore(sql, throttle);
  const passwordForms = new PasswordForms();
  const suspensions = new Suspensions(tables);
  const sessions = new SessionStore(sql, suspensions);
  const oauthRecords = new OAuthRecords(sql);
  const connections = new ConnectionStore(sql, sessions, oauthRecords);
  const trail = new AuditTrail(sql);
  const lastEvents = new LastEvents(sql);
  const tickets = new TicketRegister(sql);
  const intake = new AuditIntake(trail, quota);
  const outbox = new Outbox(sql, quota, suspensions, env);
  const resets = new ResetStore(sql, passwords);
  const requests = new RequestStore(sql, quota);
  const routing = new RequestRouting(requests, outbox, quota, env);
  const notices = new EndingNotices(sql, outbox);
  const alarm = new Alarm(storage, routing, notices, outbox);
  const sweeper = new Sweeper(tables, intake, {
    audited: [trail, lastEvents, tickets],
    expiring: [throttle, sessions, connections, oauthRecords, outbox, resets, requests, notices],
  });
  return {
    tables,
    passwords,
    passwordForms,
    suspensions,
    sessions,
    oauthRecords,
    connections,
    trail,
    lastEvents,
    tickets,
    intake,
    outbox,
    resets,
    requests,
    routing,
    alarm,
    sweeper,
  };
}
