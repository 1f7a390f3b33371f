import { DurableObject } from "cloudflare:workers";
import type { AuthRequest } from "@cloudflare/workers-oauth-provider";
import type { AuditEvent, AuditEventName, AuditFilter, TrailPage, TrailSearch } from "../../src/format/audit-events.js";
import type { Mail } from "../../src/format/mail.js";
import { sha256 } from "../auth/keys.js";
import type { SignedInUser } from "../auth/signed-in-user.js";
import type { Env } from "../env.js";
import type { OAuthAddresses } from "../mcp/addresses.js";
import { currentSite, isServing } from "../unfiltered/current-site.js";
import { Alarm } from "./alarm.js";
import { AuditIntake, type AuditReceipt, type AuditSubmission } from "./audit-intake.js";
import { AuditTrail } from "./audit-trail.js";
import {
  type Admission,
  type Connection,
  ConnectionStore,
  connectionIdIn,
  type LiveUsers,
  type StoredConnection,
} from "./connection-store.js";
import { DailyQuota } from "./daily-quota.js";
import { EndingNotices } from "./ending-notices.js";
import { LastEvents } from "./last-events.js";
import { OAuthRecords } from "./oauth-records.js";
import type { ConsentRequest, OAuthAnswer, OAuthRequest, OAuthServer } from "./oauth-server.js";
import { type MailKind, Outbox } from "./outbox.js";
import { PasswordForms } from "./password-forms.js";
import { type PasswordCheck, type PasswordResult, PasswordStore } from "./password-store.js";
import { RequestRouting } from "./request-routing.js";
import { type NewRequest, type RequestReceipt, RequestStore } from "./request-store.js";
import { mailReset } from "./reset-mailing.js";
import { type Reset, ResetStore } from "./reset-store.js";
import { type SessionIdentity, type SessionStatus, SessionStore } from "./session-store.js";
import { Suspensions } from "./suspensions.js";
import { type TableDump, Tables } from "./tables.js";
import { Throttle } from "./throttle.js";
import { type RegisteredTicket, TicketRegister } from "./ticket-register.js";

const HOUR_MS = 60 * 60 * 1000;

type LiveBuild = {
  readonly event: AuditEvent & { readonly build: string };
  readonly keepSeconds: number;
  /** The subjects of its disabled users. */
  readonly disabled: readonly string[];
  /** A worker of an older version sends neither of these. */
  readonly tickets?: readonly RegisteredTicket[];
  readonly users?: LiveUsers;
};

/**
 * The wiki's only state outside git. Stored data is tied to this class's name, so the name must never change. During
 * a deploy, a worker may call the object of another version, so its methods' names and arguments must stay too.
 */
export class Accounts extends DurableObject<Env> {
  readonly #sql = this.ctx.storage.sql;
  readonly #tables = new Tables(this.#sql);
  readonly #quota = new DailyQuota(this.#sql);
  readonly #throttle = new Throttle(this.#sql, this.#quota);
  readonly #passwords = new PasswordStore(this.#sql, this.#throttle);
  readonly #passwordForms = new PasswordForms();
  readonly #suspensions = new Suspensions(this.#tables);
  readonly #sessions = new SessionStore(this.#sql, this.#suspensions);
  readonly #oauthRecords = new OAuthRecords(this.#sql);
  readonly #connections = new ConnectionStore(this.#sql, this.#sessions, this.#oauthRecords);
  readonly #trail = new AuditTrail(this.#sql);
  readonly #lastEvents = new LastEvents(this.#sql);
  readonly #tickets = new TicketRegister(this.#sql);
  readonly #intake = new AuditIntake(this.#trail, this.#quota);
  readonly #outbox = new Outbox(this.#sql, this.#quota, this.env);
  readonly #resets = new ResetStore(this.#sql, this.#passwords);
  readonly #requests = new RequestStore(this.#sql, this.#quota);
  readonly #routing = new RequestRouting(this.#requests, this.#outbox, this.#quota, this.env);
  readonly #notices = new EndingNotices(this.#sql, this.#outbox);
  readonly #alarm = new Alarm(this.ctx.storage, this.#routing, this.#notices, this.#outbox);

  async checkPassword(check: PasswordCheck): Promise<PasswordResult> {
    const result = await this.#passwords.check(check);
    return result === true ? !this.#suspensions.covers([check.stamp]) : result;
  }

  ownPasswordStamps(): string[] {
    return this.#passwords.stamps();
  }

  hasOwnPassword(stamp: string): boolean {
    return this.#passwords.storedHash(stamp) !== undefined;
  }

  /**
   * Also ends the user's sessions, and returns when it did. False if `onlyFirst` and they have set one before. `form`
   * is a keyed hash of the form that asks for it.
   */
  setPassword(
    stamp: string,
    password: string,
    onlyFirst: boolean,
    subjects: readonly string[],
    form: string = crypto.randomUUID(),
  ): Promise<number | false | "busy"> {
    return this.#changePassword(stamp, password, subjects, form, () => !onlyFirst || !this.hasOwnPassword(stamp));
  }

  /** As `setPassword`, by the link with this hash. False if that no longer works. */
  resetPassword(
    stamp: string,
    password: string,
    hash: string,
    subjects: readonly string[],
    form: string = crypto.randomUUID(),
  ): Promise<number | false | "busy"> {
    return this.#changePassword(stamp, password, subjects, form, () => this.findReset(hash)?.isOpen === true);
  }

  /** Counts a "Forgot password" form. 0 if it may be acted on. */
  secondsBeforeReset(network: string): number {
    return this.#resets.secondsToWait(network, Date.now());
  }

  async mailReset(typed: string): Promise<void> {
    const stores = { resets: this.#resets, passwords: this.#passwords, outbox: this.#outbox };
    if (await mailReset(currentSite(), typed, stores)) await this.#alarm.wake();
  }

  findReset(hash: string): (Reset & { readonly isOpen: boolean }) | null {
    const reset = this.#resets.find(hash, Date.now());
    return reset && { ...reset, isOpen: reset.isOpen && !this.#suspensions.covers([reset.stamp]) };
  }

  /** When this form set a password, if it has just done so. */
  async passwordSetBy(form: string): Promise<number | null> {
    const change = await this.#passwordForms.find(form);
    return typeof change === "number" ? change : null;
  }

  beginSession(session: SessionIdentity, profile: string, until: number): boolean {
    return this.#sessions.begin(session, profile, until);
  }

  /** A session's status. */
  standing(session: SessionIdentity): SessionStatus {
    return this.#sessions.status(session);
  }

  signOut(session: string, until: number): void {
    this.#sessions.end(session, until);
  }

  /** An admin's `event` is recorded whatever the day's limits. */
  signOutEverywhere(subjects: readonly string[], event?: AuditEvent): void {
    this.#sessions.endAll(subjects, Date.now());
    if (event) this.#trail.add(event, Date.now());
  }

  /** Does nothing more than sign them out if the live build disables them already. */
  suspend(subjects: readonly string[], stamp: string): void {
    const disabled: string[] = JSON.parse(String(this.#tables.getMeta("disabled") ?? "[]"));
    if (!subjects.some((subject) => disabled.includes(subject))) this.#suspensions.add(subjects, stamp);
    this.#sessions.endAll(subjects, Date.now());
  }

  liftSuspension(subjects: readonly string[]): void {
    this.#suspensions.lift(subjects);
  }

  /** `hash` is that of a person's own token. */
  addConnection(connection: Connection, hash: string | null): Admission {
    return this.#connections.add(connection, hash, Date.now());
  }

  connectionsOf(owner: string): StoredConnection[] {
    return this.#connections.ownedBy(owner, Date.now());
  }

  removeConnection(id: string): void {
    this.#connections.remove(id);
  }

  /** The connection that a bearer token opens. `addresses` is null where OAuth cannot be used. */
  async connectionWithToken(addresses: OAuthAddresses | null, token: string): Promise<StoredConnection | null> {
    const connection = this.#connections.find(connectionIdIn(token) ?? "", Date.now());
    if (!connection || !(await this.#opens(connection, addresses, token))) return null;
    this.#connections.markUsed(connection, Date.now());
    return connection;
  }

  async answerOAuth(addresses: OAuthAddresses, request: OAuthRequest): Promise<OAuthAnswer> {
    return (await this.#oauth(addresses)).answer(request);
  }

  async readConsentRequest(addresses: OAuthAddresses, query: string): Promise<ConsentRequest> {
    return (await this.#oauth(addresses)).readConsentRequest(query);
  }

  /** For an assistant whose connection has been added. */
  async issueCode(addresses: OAuthAddresses, asked: AuthRequest, connection: Connection): Promise<string> {
    return (await this.#oauth(addresses)).issueCode(asked, connection);
  }

  /** `ticket` is the hash of a secret that the build does not know. */
  record(submission: AuditSubmission, ticket?: string): AuditReceipt {
    this.#sweepHourly();
    const event = { ...submission.event, ...(ticket && this.#tickets.factsOf(ticket)) };
    return this.#intake.submit({ ...submission, event }, Date.now());
  }

  /** Each instance of the worker calls this when it starts to serve a build, and after each of its moments. Only a change is written. */
  async nowLive({ event, keepSeconds, disabled, tickets = [], users }: LiveBuild): Promise<void> {
    if (this.#tables.getMeta("live") !== `build ${event.build}`) {
      if (users) this.#connections.keepOnly(users);
      this.#tables.setMeta("live", `build ${event.build}`);
      this.#tables.setMeta("keep", keepSeconds);
      this.#trail.add(event, Date.now());
      this.#tickets.add(tickets);
    }
    const stored = String(this.#tables.getMeta("disabled") ?? "[]");
    if (stored !== JSON.stringify(disabled)) {
      // So that enabling someone again does not bring their old cookies back.
      const before = new Set<string>(JSON.parse(stored));
      this.#sessions.endAll(
        disabled.filter((subject) => !before.has(subject)),
        Date.now(),
      );
      this.#suspensions.lift(disabled);
      this.#tables.setMeta("disabled", JSON.stringify(disabled));
    }
    await this.#alarm.wakeFor(currentSite());
  }

  /** Returns how many of them, from the first, will be sent. */
  async post(kind: MailKind, mails: readonly Mail[]): Promise<number> {
    const accepted = await this.#outbox.add(kind, mails);
    await this.#alarm.wake();
    return accepted;
  }

  async addRequest(request: NewRequest): Promise<RequestReceipt> {
    const receipt = this.#requests.add(request, Date.now());
    if (receipt === "added") await this.#alarm.wake();
    return receipt;
  }

  /** As JSON: the `WaitingRequest`s that this person may answer. */
  waitingRequests(person: SignedInUser): string {
    return JSON.stringify(this.#routing.waitingFor(currentSite(), person));
  }

  countWaitingRequests(person: SignedInUser): number {
    return this.#routing.waitingFor(currentSite(), person).length;
  }

  /** It wakes the alarm, since under `serve` the build that grants it is live already. */
  async closeRequest(id: string, shared: string | null): Promise<void> {
    this.#requests.close(id, shared);
    await this.#alarm.wake();
  }

  readTrail(filter: AuditFilter, after: number): TrailPage {
    if (after === 0) this.#sweep();
    return this.#trail.read(filter, after);
  }

  searchTrail(search: TrailSearch): TrailPage {
    this.#sweepHourly();
    return this.#trail.search(search);
  }

  /** As JSON: each user, with the time of their last event of these kinds. */
  lastEvents(kinds: readonly AuditEventName[]): string {
    return JSON.stringify(this.#lastEvents.of(kinds));
  }

  dump(after: number): string {
    this.#intake.saveTallies(Date.now());
    return JSON.stringify(this.#tables.dump(after));
  }

  load(dump: TableDump): void {
    this.#tables.load(dump);
  }

  /** Does what is due, and applies the trail's retention even on a site that nobody visits. */
  override async alarm(): Promise<void> {
    this.#sweepHourly();
    if (isServing()) await this.#alarm.run(currentSite());
  }

  #changePassword(
    stamp: string,
    password: string,
    subjects: readonly string[],
    form: string,
    isAllowed: () => boolean,
  ): Promise<number | false | "busy"> {
    return this.#passwordForms.once(form, async () => {
      const outcome = await this.#passwords.set(stamp, password, isAllowed);
      if (outcome !== true) return outcome;
      const now = Date.now();
      this.#sessions.endAll(subjects, now);
      return now;
    });
  }

  async #opens({ kind, hash }: StoredConnection, addresses: OAuthAddresses | null, token: string): Promise<boolean> {
    if (kind === "token") return hash === (await sha256(token));
    return kind === "assistant" && addresses !== null && (await this.#oauth(addresses)).accepts(token);
  }

  async #oauth(addresses: OAuthAddresses): Promise<OAuthServer> {
    const { OAuthServer } = await import("gatefold:mcp");
    return new OAuthServer(this.env, addresses, { connections: this.#connections, records: this.#oauthRecords });
  }

  #sweepHourly(): void {
    if (Date.now() - Number(this.#tables.getMeta("swept") ?? 0) >= HOUR_MS) this.#sweep();
  }

  #sweep(): void {
    const now = Date.now();
    const keep = this.#tables.getMeta("keep");
    this.#intake.saveTallies(now);
    if (keep !== undefined) {
      for (const table of [this.#trail, this.#lastEvents, this.#tickets]) table.forgetBefore(now - Number(keep) * 1000);
    }
    for (const table of [this.#throttle, this.#sessions, this.#connections, this.#oauthRecords])
      table.forgetBefore(now);
    for (const table of [this.#outbox, this.#resets, this.#requests, this.#notices]) table.forgetBefore(now);
    this.#tables.setMeta("swept", now);
  }
}
