import { setTimeout as sleep } from "node:timers/promises";
import { WEBHOOK_SECRET_NAME } from "../../format/webhook.js";
import type { Server } from "../server.js";
import type { Follower, Round } from "./follower.js";

const WEBHOOK_POLL_MS = 200;

/** Prints a round, and returns what admins are to be told: "" if the site is up to date. */
export type Reporter = (round: Round) => string;

/** Keeps a running server at its remote's tip. */
export class Following {
  readonly #stopping = new AbortController();
  #running: Promise<unknown> = Promise.resolve();
  /** A round that has not begun will take in every push so far. */
  #next: Promise<boolean> | undefined;
  #problems: string;
  #server: Server | undefined;

  constructor(
    readonly follower: Follower,
    private readonly report: Reporter,
    first: Round,
  ) {
    this.#problems = report(first);
  }

  async start(server: Server, everyMs: number): Promise<void> {
    this.#server = server;
    await this.#tellAdmins();
    void this.#repeat(everyMs, () => this.catchUp());
    if (!process.env[WEBHOOK_SECRET_NAME]) return;
    void this.#repeat(WEBHOOK_POLL_MS, async () => {
      const answer = await server.ask("pushed").catch(() => null);
      if (await answer?.json()) await this.catchUp();
    });
  }

  /** Says whether the remote's tip is now live. */
  catchUp(): Promise<boolean> {
    this.#next ??= this.#running.then(async () => {
      this.#next = undefined;
      if (this.#stopping.signal.aborted) return false;
      this.#problems = this.report(await this.follower.catchUp());
      await this.#server?.refresh();
      return (await this.#tellAdmins()) === "";
    });
    this.#running = this.#next;
    return this.#next;
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#running;
  }

  /** After every round, since a workerd that was started again has forgotten. The server logs one that is down. */
  async #tellAdmins(): Promise<string> {
    const problems = this.#problems || (this.#server?.fault ?? "");
    await this.#server?.ask("behind", problems).catch(() => {});
    return problems;
  }

  async #repeat(everyMs: number, work: () => Promise<unknown>): Promise<void> {
    const { signal } = this.#stopping;
    while (await sleep(everyMs, true, { signal }).catch(() => false)) await work();
  }
}
