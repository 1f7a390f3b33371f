import { DurableObject } from "cloudflare:workers";
import type { AuthRequest } from "@cloudflare/workers-oauth-provider";
import type { AuditEvent, AuditEventName, AuditFilter, TrailPage, TrailSearch } from "../../src/format/audit-events.js";
import type { Mail } from "../../src/format/mail.js";
import { subjectOfName } from "../../src/format/session-subjects.js";
import { sha256 } from "../auth/keys.js";
import type { SignedInUser } from "../auth/signed-in-user.js";
import type { Env } from "../env.js";
import type { OAuthAddresses } from "../mcp/addresses.js";
import { currentSite, isServing } from "../unfiltered/current-site.js";
import type { AuditReceipt, AuditSubmission } from "./audit-intake.js";
import {
  type Admission,
  type Connection,
  connectionIdIn,
  type LiveUsers,
  type StoredConnection,
} from "./connection-store.js";
import type { ConsentRequest, OAuthAnswer, OAuthRequest, OAuthServer } from "./oauth-server.js";
import type { MailKind } from "./outbox.js";
import type { PasswordCheck, PasswordResult } from "./password-store.js";
import type { NewRequest, RequestReceipt } from "./request-store.js";
import { mailReset } from "./reset-mailing.js";
import type { Reset } from "./reset-store.js";
import type { SessionIdentity, SessionStatus } from "./session-store.js";
import { openStores } from "./stores.js";
import type { TableDump } from "./tables.js";
import type { RegisteredTicket } from "./ticket-register.js";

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
 * The wiki's only state outside git. Each method is a call that a worker can make, and passes it to the stores that do
 * the work. Stored data is tied to this class's name, so the name must never change. During a deploy, a worker may call
 * the object of another version, so its methods' names and arguments must stay too.
 */
export class Accounts extends DurableObject<Env> {
  readonly #stores = openStores(this.ctx.storage, this.env);

  /** `subjects` are those of the user whom it names. */
  async checkPassword(check: PasswordCheck, subjects: readonly string[] = []): Promise<PasswordResult> {
    const result = await this.#stores.passwords.check(check);
    return result === true ? !this.#stores.suspensions.covers(subjects) : result;
  }

  ownPasswordStamps(): string[] {
    return this.#stores.passwords.stamps();
  }

  hasOwnPassword(stamp: string): boolean {
    return this.#stores.passwords.storedHash(stamp) !== undefined;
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
    return this.#stores.resets.secondsToWait(network, Date.now());
  }

  async mailReset(typed: string): Promise<void> {
    if (await mailReset(currentSite(), typed, this.#stores)) await this.#stores.alarm.wake();
  }

  findReset(hash: string): (Reset & { readonly isOpen: boolean }) | null {
    const reset = this.#stores.resets.find(hash, Date.now());
    return reset && { ...reset, isOpen: reset.isOpen && !this.#stores.suspensions.covers([subjectOfName(reset.user)]) };
  }

  /** When this form set a password, if it has just done so. */
  async passwordSetBy(form: string): Promise<number | null> {
    const change = await this.#stores.passwordForms.find(form);
    return typeof change === "number" ? change : null;
  }

  beginSession(session: SessionIdentity, profile: string, until: number): boolean {
    return this.#stores.sessions.begin(session, profile, until);
  }

  /** A session's status. */
  standing(session: SessionIdentity): SessionStatus {
    return this.#stores.sessions.status(session);
  }

  signOut(session: string, until: number): void {
    this.#stores.sessions.end(session, until);
  }

  /** An admin's `event` is recorded whatever the day's limits. */
  signOutEverywhere(subjects: readonly string[], event?: AuditEvent): void {
    this.#stores.sessions.endAll(subjects, Date.now());
    if (event) this.#stores.trail.add(event, Date.now());
  }

  /** For someone whom a commit has disabled. If that commit is served already, it only signs them out. */
  suspend(subjects: readonly string[]): void {
    if (!this.#stores.suspensions.isDisabled(subjects)) this.#stores.suspensions.add(subjects);
    this.signOutEverywhere(subjects);
  }

  /** For someone whom no commit has disabled. */
  lockOut(subjects: readonly string[], event: AuditEvent): void {
    this.#stores.suspensions.add(subjects);
    this.signOutEverywhere(subjects, event);
  }

  suspendedSubjects(): string[] {
    return this.#stores.suspensions.subjects();
  }

  liftSuspension(subjects: readonly string[]): void {
    this.#stores.suspensions.lift(subjects);
  }

  /** `hash` is that of a person's own token. */
  addConnection(connection: Connection, hash: string | null): Admission {
    return this.#stores.connections.add(connection, hash, Date.now());
  }

  connectionsOf(owner: string): StoredConnection[] {
    return this.#stores.connections.ownedBy(owner, Date.now());
  }

  removeConnection(id: string): void {
    this.#stores.connections.remove(id);
  }

  /** The connection that a bearer token opens. `addresses` is null where OAuth cannot be used. */
  async connectionWithToken(addresses: OAuthAddresses | null, token: string): Promise<StoredConnection | null> {
    const connection = this.#stores.connections.find(connectionIdIn(token) ?? "", Date.now());
    if (!connection || !(await this.#opens(connection, addresses, token))) return null;
    this.#stores.connections.markUsed(connection, Date.now());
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
    this.#stores.sweeper.sweepHourly();
    const event = { ...submission.event, ...(ticket && this.#stores.tickets.factsOf(ticket)) };
    return this.#stores.intake.submit({ ...submission, event }, Date.now());
  }

  /** Each instance of the worker calls this when it starts to serve a build, and after each of its moments. Only a change is written. */
  async nowLive({ event, keepSeconds, disabled, tickets = [], users }: LiveBuild): Promise<void> {
    if (this.#stores.tables.getMeta("live") !== `build ${event.build}`) {
      if (users) this.#stores.connections.keepOnly(users);
      this.#stores.tables.setMeta("live", `build ${event.build}`);
      this.#stores.sweeper.keepTrailFor(keepSeconds);
      this.#stores.trail.add(event, Date.now());
      this.#stores.tickets.add(tickets);
    }
    // So that enabling someone again does not bring their old cookies back.
    this.#stores.sessions.endAll(this.#stores.suspensions.noteDisabled(disabled), Date.now());
    await this.#stores.alarm.wakeFor(currentSite());
  }

  /** Returns how many of them, from the first, will be sent. */
  async post(kind: MailKind, mails: readonly Mail[]): Promise<number> {
    const accepted = await this.#stores.outbox.add(kind, mails);
    await this.#stores.alarm.wake();
    return accepted;
  }

  async addRequest(request: NewRequest): Promise<RequestReceipt> {
    const receipt = this.#stores.requests.add(request, Date.now());
    if (receipt === "added") await this.#stores.alarm.wake();
    return receipt;
  }

  /** As JSON: the `WaitingRequest`s that this person may answer. */
  waitingRequests(person: SignedInUser): string {
    return JSON.stringify(this.#stores.routing.waitingFor(currentSite(), person));
  }

  countWaitingRequests(person: SignedInUser): number {
    return this.#stores.routing.waitingFor(currentSite(), person).length;
  }

  /** It wakes the alarm, since under `serve` the build that grants it is live already. */
  async closeRequest(id: string, shared: string | null): Promise<void> {
    this.#stores.requests.close(id, shared);
    await this.#stores.alarm.wake();
  }

  readTrail(filter: AuditFilter, after: number): TrailPage {
    if (after === 0) this.#stores.sweeper.sweep();
    return this.#stores.trail.read(filter, after);
  }

  searchTrail(search: TrailSearch): TrailPage {
    this.#stores.sweeper.sweepHourly();
    return this.#stores.trail.search(search);
  }

  /** As JSON: each user, with the time of their last event of these kinds. */
  lastEvents(kinds: readonly AuditEventName[]): string {
    return JSON.stringify(this.#stores.lastEvents.of(kinds));
  }

  dump(after: number): string {
    this.#stores.intake.saveTallies(Date.now());
    return JSON.stringify(this.#stores.tables.dump(after));
  }

  load(dump: TableDump): void {
    this.#stores.tables.load(dump);
  }

  /** Does what is due, and applies the trail's retention even on a site that nobody visits. */
  override async alarm(): Promise<void> {
    this.#stores.sweeper.sweepHourly();
    if (isServing()) await this.#stores.alarm.run(currentSite());
  }

  #changePassword(
    stamp: string,
    password: string,
    subjects: readonly string[],
    form: string,
    isAllowed: () => boolean,
  ): Promise<number | false | "busy"> {
    return this.#stores.passwordForms.once(form, async () => {
      const outcome = await this.#stores.passwords.set(stamp, password, isAllowed);
      if (outcome !== true) return outcome;
      const now = Date.now();
      this.#stores.sessions.endAll(subjects, now);
      return now;
    });
  }

  async #opens({ kind, hash }: StoredConnection, addresses: OAuthAddresses | null, token: string): Promise<boolean> {
    if (kind === "token") return hash === (await sha256(token));
    return kind === "assistant" && addresses !== null && (await this.#oauth(addresses)).accepts(token);
  }

  async #oauth(addresses: OAuthAddresses): Promise<OAuthServer> {
    const { OAuthServer } = await import("gatefold:mcp");
    return new OAuthServer(this.env, addresses, {
      connections: this.#stores.connections,
      records: this.#stores.oauthRecords,
    });
  }
}
