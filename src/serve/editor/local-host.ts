import { setTimeout as sleep } from "node:timers/promises";
import type { FilePath } from "../../base/paths.js";
import type { EditorHost } from "../../editor/host.js";
import { JoinedStores } from "../../editor/store/joined-stores.js";
import type { Store } from "../../editor/store/store.js";
import type { Manifest } from "../../format/manifest.js";
import { splitRevision } from "../../format/revision.js";
import type { Overlay } from "../../model/overlay.js";
import type { WikiLog } from "../../model/wiki-log.js";
import { build } from "../../publish/build.js";
import { highlight } from "../../publish/highlight.js";
import { typeset } from "../../publish/maths/typeset.js";
import { uncommittedFiles } from "../../publish/uncommitted.js";
import { CoalescedTask } from "../../system/coalesced-task.js";
import { fetchAll, PATIENCE, RemoteCopy } from "../../system/git/remote-copy.js";
import { statePaths } from "../state-paths.js";
import { committedInput } from "./committed-input.js";
import type { HostingServer } from "./endpoint.js";
import type { GitStore } from "./git-store.js";
import { LocalStore } from "./local-store.js";
import { PushingStore } from "./pushing-store.js";
import { themeErrors } from "./theme-errors.js";

/** After this, whoever saved is told that the page is still being published. */
const PUBLISH_WAIT_MS = 20_000;
const POLL_MS = 50;

/** Hosts the editor under `serve` and `dev`: commits to the checkout or the followed remote, and rebuilds. */
export class LocalEditorHost implements EditorHost {
  readonly typesetters = { highlight, typeset };
  readonly themeErrors = themeErrors;
  readonly maxTextBytes = Number.POSITIVE_INFINITY;
  readonly revisionsPerPage = 30;
  readonly readsDuringSaves = true;
  readonly #store: GitStore;
  readonly #stores: JoinedStores;
  readonly #caches = {};
  readonly #stopping = new AbortController();
  readonly #rebuilds = new CoalescedTask(() => this.#rebuild());
  #lastLog: { readonly tip: string; readonly log: WikiLog } | undefined;

  constructor(private readonly host: HostingServer) {
    const { signal } = this.#stopping;
    const follower = host.following?.follower;
    this.#store = follower
      ? new PushingStore(follower.copy, () => follower.prefix, { signal })
      : new LocalStore(host.input);
    // In `dev` anyone can be any user, so it must not push to a shared repository.
    this.#stores = new JoinedStores(
      this.#store,
      () => this.manifest().mounts ?? [],
      (mount) => new PushingStore(new RemoteCopy(mount), () => "", { isReadOnly: host.dev, signal }),
    );
  }

  manifest(): Manifest {
    return this.host.manifest();
  }

  storeFor(path: FilePath): Store {
    return this.#stores.storeFor(path);
  }

  wikiLog(tip: string): WikiLog {
    if (this.#lastLog?.tip !== tip) this.#lastLog = { tip, log: this.#store.wikiLog(splitRevision(tip).outer) };
    return this.#lastLog.log;
  }

  uncommitted(): Overlay {
    return uncommittedFiles(this.manifest(), statePaths(this.host.state).assets);
  }

  publish(): Promise<boolean> {
    return Promise.race([this.#rebuilds.run(), sleep(PUBLISH_WAIT_MS, false, { ref: false })]);
  }

  /** Stops waiting for remotes, and resolves once no build is under way. */
  stop(): Promise<unknown> {
    this.#stopping.abort();
    return this.#rebuilds.idle();
  }

  log(line: string): void {
    this.host.log(line);
  }

  async #rebuild(): Promise<boolean> {
    try {
      if (this.host.following) return await this.host.following.catchUp();
      if (this.host.dev) return await this.#awaitWatcher();
      const { input, output, state } = this.host;
      await this.host.refresh();
      // The build's own fetches would block this process, and with it the editor.
      const fetches = await fetchAll(this.manifest().mounts ?? [], ({ isSilent }) => (isSilent ? 0 : PATIENCE.normal));
      await build({
        input,
        output,
        state,
        from: committedInput(input, this.uncommitted(), fetches),
        caches: this.#caches,
      });
      await this.host.refresh();
      return true;
    } catch (error) {
      this.log(`An edit is committed, but cannot be published:\n${error instanceof Error ? error.message : error}`);
      return false;
    }
  }

  /** `dev` rebuilds by itself when files change. */
  async #awaitWatcher(): Promise<boolean> {
    const head = await this.#store.head();
    for (let waited = 0; waited < PUBLISH_WAIT_MS; waited += POLL_MS) {
      if (this.manifest().revision?.commit === head) return true;
      await sleep(POLL_MS);
    }
    return false;
  }
}
