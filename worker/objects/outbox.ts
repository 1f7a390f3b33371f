import { foldName } from "../../src/base/names.js";
import { END } from "../../src/base/time-window.js";
import type { Delivery, Mail, MailSettings } from "../../src/format/mail.js";
import { subjectOfName } from "../../src/format/session-subjects.js";
import { seal, unseal } from "../auth/sealed.js";
import type { Env } from "../env.js";
import type { Site } from "../site.js";
import type { DailyQuota } from "./daily-quota.js";
import type { Suspensions } from "./suspensions.js";

/** Each kind has its own share of a day, so that a flood of one holds up no other. A message costs three rows written. */
const MAX_PER_DAY = { invitation: 2000, password: 500, request: 1000, notice: 1000 };
/** Cloudflare may count each connection among the 50 subrequests of one alarm. */
const BATCH = 20;
const FIRST_RETRY_MS = 2000;
/** A server that is down costs one try at a time, but each deferred message has tries of its own. */
const LONGEST_RETRY_MS = { failed: 10 * 60 * 1000, deferred: 6 * 60 * 60 * 1000 };
const PURPOSE = "outbox";

export type MailKind = keyof typeof MAX_PER_DAY;

type Waiting = { id: number; invitation: string | null; tries: number; due: number };

/** Mail that has not been sent yet. It is stored encrypted, since its links open accounts. */
export class Outbox {
  constructor(
    private readonly sql: SqlStorage,
    private readonly quota: DailyQuota,
    private readonly suspensions: Suspensions,
    private readonly env: Env,
  ) {
    sql.exec(
      "CREATE TABLE IF NOT EXISTS outbox (id INTEGER PRIMARY KEY, sealed TEXT, invitation TEXT, tries INTEGER, due INTEGER, until INTEGER)",
    );
  }

  hasRoomFor(kind: MailKind): boolean {
    return this.quota.used(`mail ${kind}`, Date.now()) < MAX_PER_DAY[kind];
  }

  /** Returns how many of them, from the first, the day's limit had room for. */
  async add(kind: MailKind, mails: readonly Mail[]): Promise<number> {
    for (const [index, mail] of mails.entries()) {
      if (!this.quota.take(`mail ${kind}`, MAX_PER_DAY[kind], Date.now())) {
        console.error(`mail was not sent: today's limit of ${MAX_PER_DAY[kind]} for "${kind}" is reached`);
        return index;
      }
      const row = [await seal(this.env, PURPOSE, mail), mail.invitation ?? null, mail.expires];
      this.sql.exec("INSERT INTO outbox VALUES (NULL, ?, ?, 0, 0, ?)", ...row);
    }
    return mails.length;
  }

  /** Sends some of what is due, and returns when to go on. */
  async deliver(site: Site, server: MailSettings): Promise<number> {
    const due = this.#waiting(site).filter((each) => each.due <= Date.now());
    for (const { id, tries } of due.slice(0, BATCH)) {
      const delivery = await this.#send(id, site, server);
      if (delivery.outcome !== "sent") {
        const sequel = delivery.outcome === "refused" ? "was given up" : "will be tried again";
        console.error(`mail through ${server.host}:${server.port} was not sent, and ${sequel}: ${delivery.reason}`);
      }
      if (delivery.outcome === "sent" || delivery.outcome === "refused") {
        this.sql.exec("DELETE FROM outbox WHERE id = ?", id);
        continue;
      }
      const retry = Date.now() + Math.min(FIRST_RETRY_MS * 2 ** tries, LONGEST_RETRY_MS[delivery.outcome]);
      // After a failure this message stays first in line, so its tries count the server's.
      const isFailure = delivery.outcome === "failed";
      this.sql.exec("UPDATE outbox SET tries = tries + 1, due = ? WHERE id = ?", isFailure ? 0 : retry, id);
      if (isFailure) return retry;
    }
    return this.#waiting(site).reduce((first, each) => Math.min(first, each.due), END);
  }

  forgetBefore(now: number): void {
    this.sql.exec("DELETE FROM outbox WHERE until <= ?", now);
  }

  /** What expires first comes first, so a forgotten password does not wait behind a list of invitations. */
  #waiting({ users }: Site): Waiting[] {
    const live = new Set(users.map(({ invite }) => invite?.hash));
    const query = "SELECT id, invitation, tries, due FROM outbox WHERE until > ? ORDER BY until, id";
    const rows = this.sql.exec<Waiting>(query, Date.now()).toArray();
    return rows.filter(({ invitation }) => invitation === null || live.has(invitation));
  }

  async #send(id: number, site: Site, server: MailSettings): Promise<Delivery> {
    const [row] = this.sql.exec<{ sealed: string }>("SELECT sealed FROM outbox WHERE id = ?", id);
    const mail = row && (await unseal<Mail>(this.env, PURPOSE, row.sealed));
    if (!mail) return { outcome: "refused", reason: "it has expired, or the signing key has changed" };
    if (mail.username && !site.user(mail.username)?.emails.includes(foldName(mail.to)))
      return { outcome: "refused", reason: `${mail.username} has since been disabled, or has another address` };
    if (mail.username && this.suspensions.covers([subjectOfName(mail.username)]))
      return { outcome: "refused", reason: `${mail.username} is locked out` };
    const { LOCAL_MAIL, MAIL_TOKEN, GATEFOLD_MAIL_SECRET } = this.env;
    try {
      if (!LOCAL_MAIL) return await (await import("gatefold:smtp")).sendMail(server, GATEFOLD_MAIL_SECRET, mail);
      const request = { method: "POST", headers: { Authorization: `Bearer ${MAIL_TOKEN}` } };
      const body = JSON.stringify({ server, mail });
      return await (await LOCAL_MAIL.fetch("http://mail.invalid/", { ...request, body })).json();
    } catch (error) {
      return { outcome: "failed", reason: String(error) };
    }
  }
}
