import { setTimeout as sleep } from "node:timers/promises";
import { WEBHOOK_SECRET_NAME } from "../../format/webhook.js";
import { CoalescedTask } from "../../system/coalesced-task.js";
import { PATIENCE } from "../../system/git/remote-copy.js";
import type { Server } from "../server.js";
import type { Follower, FollowResult } from "./follower.js";

const WEBHOOK_POLL_MS = 200;

/** Reports the result of one fetch and build, and returns what admins are to be told: "" if the site is up to date. */
export type FollowReporter = (result: FollowResult) => string;

/** Keeps a running server at its remote's tip. */
export class FollowLoop {
  readonly #stopping = new AbortController();
  readonly #updates = new CoalescedTask(() => this.#update());
  #problems: string;
  #server: Server | undefined;

  constructor(
    readonly follower: Follower,
    private readonly report: FollowReporter,
    first: FollowResult,
  ) {
    this.#problems = report(first);
  }

  async start(server: Server, everyMs: number): Promise<void> {
    this.#server = server;
    await this.#tellAdmins();
    // The first build did not wait for a slow remote.
    if (this.#problems !== "") void this.catchUp();
    void this.#repeat(everyMs, () => this.catchUp());
    if (!process.env[WEBHOOK_SECRET_NAME]) return;
    void this.#repeat(WEBHOOK_POLL_MS, async () => {
      const answer = await server.send("pushed").catch(() => null);
      if (await answer?.json()) await this.catchUp();
    });
  }

  /** Fetches and builds. Resolves to whether the remote's tip is now live. */
  catchUp(): Promise<boolean> {
    return this.#updates.run();
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#updates.idle();
  }

  async #update(): Promise<boolean> {
    const { signal } = this.#stopping;
    if (signal.aborted) return false;
    const result = await this.follower.catchUp(PATIENCE.normal, signal);
    if (signal.aborted) return false;
    this.#problems = this.report(result);
    await this.#server?.refresh();
    return (await this.#tellAdmins()) === "";
  }

  /** Sent after every update, since a restarted workerd has lost it. If workerd is down, the server logs that. */
  async #tellAdmins(): Promise<string> {
    const problems = this.#problems || (this.#server?.fault ?? "");
    await this.#server?.send("behind", problems).catch(() => {});
    return problems;
  }

  async #repeat(everyMs: number, work: () => Promise<unknown>): Promise<void> {
    const { signal } = this.#stopping;
    while (await sleep(everyMs, true, { signal }).catch(() => false)) await work();
  }
}
