import { rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { CommandError } from "../base/diagnostic.js";
import type { ControlCommand } from "../format/control-protocol.js";
import type { Manifest } from "../format/manifest.js";
import { systemReason } from "../model/source.js";
import { writeAtomically } from "../system/atomic-write.js";
import { isBeingCheckedOut, refuseIfCommitted } from "../system/committed.js";
import { tryLock } from "../system/lock.js";
import { claimStateFolder } from "../system/state.js";
import { controlClient } from "./control.js";
import { startEditor } from "./editor/endpoint.js";
import type { Endpoint } from "./endpoint.js";
import type { FollowLoop } from "./follow/follow-loop.js";
import type { Log } from "./log.js";
import { outboundOrigins } from "./outbound.js";
import { describeUnset, devSecrets, serverSecrets, unsetSecrets } from "./secrets.js";
import { ServedBuild } from "./served-build.js";
import { statePaths } from "./state-paths.js";
import { hostAndPort, startWorkerd, type Workerd } from "./workerd.js";
import type { WorkerOptions } from "./workerd-config.js";

type ServerOptions = WorkerOptions & {
  readonly input: string;
  readonly following?: FollowLoop;
  readonly output: string;
  readonly state: string;
  readonly host: string;
  readonly port: number;
  readonly log: Log;
};

const POLL_MS = 50;
const RETRY_MS = 1000;

/** Serves an output folder on workerd, switches to each later build, and starts workerd again if it dies. */
export class Server {
  readonly #paths: ReturnType<typeof statePaths>;
  readonly #build: ServedBuild;
  #manifest: Manifest;
  #stamp: string;
  #port: number;
  #workerd: Workerd | null = null;
  #editor: Endpoint | undefined;
  #stopping = false;
  #lastFault = "";
  /** Switches and restarts happen one at a time, in order. */
  #queue: Promise<void> = Promise.resolve();

  static async start(options: ServerOptions): Promise<Server> {
    claimStateFolder(options.state);
    const lock = tryLock(statePaths(options.state).lock);
    if (typeof lock === "number") {
      throw new CommandError(
        `process ${lock} is already serving from ${options.state}`,
        `stop it, or choose another --state; if it is not Gatefold, delete ${statePaths(options.state).lock}`,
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
    this.#paths = statePaths(options.state);
    rmSync(this.#paths.run, { recursive: true, force: true });
    this.#build = new ServedBuild(options.output, this.#paths.assets);
    this.#stamp = this.#build.stamp();
    this.#manifest = this.#loadManifest();
  }

  get url(): string {
    const host = ["0.0.0.0", "::"].includes(this.options.host) ? "localhost" : this.options.host;
    return `http://${hostAndPort(host, this.#port)}${this.#manifest.site.basePath}/`;
  }

  /** Switches to the output folder's build now, if it is a new one. */
  refresh(): Promise<void> {
    this.#queue = this.#queue.then(() => this.#catchUp()).catch((error: unknown) => this.#logFault(error));
    return this.#queue;
  }

  /** For `dev`: shows a rebuild's errors in the browser, or with "" reloads it. */
  async reportRebuild(problems: string): Promise<void> {
    await this.refresh();
    await this.#sendIfUp("problems", problems).catch((error: unknown) => this.#logFault(error));
  }

  /** Why the output folder's build is not the one that is served, or "". */
  get fault(): string {
    return this.#lastFault;
  }

  async send(command: ControlCommand, body?: string): Promise<Response> {
    if (!this.#workerd) throw new Error("workerd is down");
    return controlClient(this.#workerd.control)(command, body);
  }

  async stop(): Promise<void> {
    this.#stopping = true;
    await this.#editor?.stop();
    await this.#queue;
    await this.#workerd?.stop();
    rmSync(this.#paths.run, { recursive: true, force: true });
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
    const stamp = this.#build.stamp();
    if (stamp !== this.#stamp) {
      const manifest = this.#loadManifest();
      // A manifest that came with a `git pull` must not be served. Checking after it was read leaves no gap:
      // by now the pull is either still under way, or git tracks the file.
      if (isBeingCheckedOut(this.options.output)) return;
      refuseIfCommitted(this.options.output);
      await this.#sendIfUp("manifest", JSON.stringify(manifest));
      this.#manifest = manifest;
      this.#stamp = stamp;
      this.#build.nowServing(manifest);
      if (!this.options.dev) this.options.log(`Now serving a new build, of ${manifest.pages.length} pages.`);
      const unset = this.options.dev ? [] : unsetSecrets(manifest);
      if (unset.length > 0)
        this.options.log(`${describeUnset(unset)}, so nobody can sign in there; set it and restart.`);
    }
    this.#build.prune();
    this.#lastFault = "";
  }

  #loadManifest(): Manifest {
    const manifest = this.#build.load();
    // `dev` is reached over plain http, whatever the wiki's real address is.
    return this.options.dev ? { ...manifest, site: { ...manifest.site, origin: null } } : manifest;
  }

  async #launch(): Promise<void> {
    const isFirst = this.#editor === undefined;
    this.#editor ??= await startEditor({
      ...this.options,
      manifest: () => this.#manifest,
      refresh: () => this.refresh(),
    });
    let hasStarted = false;
    const workerd = await startWorkerd({
      ...this.options,
      editor: this.#editor,
      port: this.#port,
      manifest: this.#manifest,
      secrets: (this.options.dev ? devSecrets : serverSecrets)(this.options.state),
      origins: () => outboundOrigins(this.#manifest),
      onStateFault: ({ message }) => hasStarted && this.options.log(`error: ${message}`),
    });
    this.#workerd = workerd;
    this.#port = workerd.port;
    void workerd.exited.then(() => {
      this.#workerd = null;
    });
    writeAtomically(this.#paths.control, JSON.stringify(workerd.control), 0o600);
    await this.#sendIfUp("started", "").catch(async (error: unknown) => {
      // After a restart it stays up, since most pages can be served without the state.
      if (isFirst) await workerd.stop();
      const fix = "use the Gatefold that wrote it, or restore a backup into a new --state";
      throw (
        workerd.stateFault() ?? new CommandError(`${this.options.state} cannot be used: ${systemReason(error)}`, fix)
      );
    });
    hasStarted = true;
  }

  async #sendIfUp(command: ControlCommand, body: string): Promise<void> {
    if (this.#workerd) await this.send(command, body);
  }

  #logFault(error: unknown): void {
    const reason = systemReason(error);
    const what = this.#workerd ? "The new build cannot be served, so the last good one stays" : "workerd is down";
    if (reason !== this.#lastFault) this.options.log(`${what}: ${reason}`);
    this.#lastFault = reason;
  }
}
