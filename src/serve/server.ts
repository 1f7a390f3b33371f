import { copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { tryLock } from "../build/lock.js";
import type { Manifest } from "../build/manifest.js";
import { packageFile } from "../build/package-files.js";
import { claimStateFolder, signingKey } from "../build/state.js";
import { Refusal } from "../wiki/diagnostic.js";
import { systemReason } from "../wiki/source.js";
import { Snapshot } from "./snapshot.js";
import { hostAndPort, startWorkerd, type Workerd } from "./workerd.js";
import { type WorkerOptions, workerdConfig } from "./workerd-config.js";

export type ServerOptions = WorkerOptions & {
  readonly output: string;
  readonly state: string;
  readonly host: string;
  readonly port: number;
  readonly log: (line: string) => void;
};

const POLL_MS = 50;
const RETRY_MS = 1000;

/** Serves an output folder on workerd, takes up each later build, and starts workerd again if it dies. */
export class Server {
  readonly #runFolder: string;
  readonly #snapshot: Snapshot;
  #manifest: Manifest;
  #stamp: string;
  #port: number;
  #workerd: Workerd | null = null;
  #stopping = false;
  #lastFault = "";
  /** Switches and restarts happen one at a time, in order. */
  #queue: Promise<void> = Promise.resolve();

  static async start(options: ServerOptions): Promise<Server> {
    claimStateFolder(options.state);
    const lock = tryLock(join(options.state, ".lock"));
    if (typeof lock === "number") {
      throw new Refusal(
        `process ${lock} is already serving from ${options.state}`,
        "stop it, or choose another --state",
      );
    }
    const server = new Server(options, lock);
    try {
      await server.#launch();
    } catch (error) {
      await server.stop();
      throw error;
    }
    void server.#watch();
    return server;
  }

  private constructor(
    private readonly options: ServerOptions,
    private readonly releaseLock: () => void,
  ) {
    this.#port = options.port;
    this.#runFolder = resolve(options.state, "run");
    rmSync(this.#runFolder, { recursive: true, force: true });
    this.#snapshot = new Snapshot(options.output, this.#runFolder);
    this.#stamp = this.#snapshot.stamp();
    this.#manifest = this.#take();
  }

  get url(): string {
    const host = ["0.0.0.0", "::"].includes(this.options.host) ? "localhost" : this.options.host;
    return `http://${hostAndPort(host, this.#port)}${this.#manifest.site.basePath}/`;
  }

  /** Takes up the output folder's build now, if it is a new one. */
  refresh(): Promise<void> {
    this.#queue = this.#queue.then(() => this.#catchUp()).catch((error: unknown) => this.#fault(error));
    return this.#queue;
  }

  /** For `dev`: shows a rebuild's errors in the browser, or with "" reloads it. */
  async announce(problems: string): Promise<void> {
    await this.refresh();
    await this.#workerd?.tell("problems", problems).catch((error: unknown) => this.#fault(error));
  }

  async stop(): Promise<void> {
    this.#stopping = true;
    await this.#queue;
    await this.#workerd?.stop();
    rmSync(this.#runFolder, { recursive: true, force: true });
    this.releaseLock();
  }

  async #watch(): Promise<void> {
    while (!this.#stopping) {
      await sleep(this.#lastFault === "" ? POLL_MS : RETRY_MS);
      await this.refresh();
    }
  }

  async #catchUp(): Promise<void> {
    if (this.#stopping) return;
    if (!this.#workerd) {
      await this.#launch();
      this.options.log("workerd stopped, and was started again.");
    }
    const stamp = this.#snapshot.stamp();
    if (stamp !== this.#stamp) {
      const manifest = this.#take();
      await this.#workerd?.tell("manifest", JSON.stringify(manifest));
      this.#manifest = manifest;
      this.#stamp = stamp;
      this.#snapshot.nowServing(manifest);
      if (!this.options.dev) this.options.log(`Now serving a new build, of ${manifest.pages.length} pages.`);
    }
    this.#snapshot.prune();
    this.#lastFault = "";
  }

  #take(): Manifest {
    const manifest = this.#snapshot.take();
    // `dev` is reached over plain http, whatever the wiki's real address is.
    return this.options.dev ? { ...manifest, site: { ...manifest.site, origin: null } } : manifest;
  }

  async #launch(): Promise<void> {
    const { state, host, log } = this.options;
    const runFolder = this.#runFolder;
    const objectsFolder = resolve(state, "objects");
    mkdirSync(objectsFolder, { recursive: true });
    copyFileSync(packageFile("dist/worker/local.js"), join(runFolder, "worker.js"));
    writeFileSync(join(runFolder, "manifest.json"), JSON.stringify(this.#manifest));
    writeFileSync(join(runFolder, "config.capnp"), workerdConfig(this.options));
    const workerd = await startWorkerd({
      runFolder,
      objectsFolder,
      host,
      port: this.#port,
      secret: signingKey(state),
      log,
    });
    this.#workerd = workerd;
    this.#port = workerd.port;
    void workerd.exited.then(() => {
      this.#workerd = null;
    });
  }

  #fault(error: unknown): void {
    const reason = systemReason(error);
    const what = this.#workerd ? "The new build cannot be served, so the last good one stays" : "workerd is down";
    if (reason !== this.#lastFault) this.options.log(`${what}: ${reason}`);
    this.#lastFault = reason;
  }
}
