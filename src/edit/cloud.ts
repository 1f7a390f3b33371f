// The editor as it runs in a Durable Object. Only the bundle for wikis that name a `repo` holds it.
import { EDITING_SECRET_NAME } from "../build/editing-manifest.js";
import type { Manifest } from "../build/manifest.js";
import { Desk } from "./desk.js";
import { MOST_CLOUD_TEXT, type OpenDesk } from "./protocol.js";
import { GiteaStore } from "./store/gitea.js";
import { GithubStore } from "./store/github.js";
import { Calls, HostApi } from "./store/host-api.js";
import { unpack } from "./store/packs.js";
import { type Store, StoreFailure } from "./store/store.js";

export const openDesk: OpenDesk = (manifest, token, readSpan) => {
  const calls = new Calls();
  const store = storeOf(manifest, token, calls);
  const unread = [...(manifest.editing?.packs ?? [])];
  return new Desk({
    manifest: () => manifest,
    storeFor() {
      if (!store) throw new StoreFailure("store_refused", `${EDITING_SECRET_NAME} is not set`);
      return store;
    },
    async *stock() {
      for (let span = unread[0]; span; span = unread[0]) {
        calls.spend();
        yield* unpack(await readSpan(span));
        unread.shift();
      }
    },
    begin: () => calls.renew(),
    mostText: MOST_CLOUD_TEXT,
    revisionsPerPage: 10,
    log: console.error,
  });
};

function storeOf({ editing }: Manifest, token: string | undefined, calls: Calls): Store | undefined {
  const remote = editing?.remote;
  if (!remote || !token) return undefined;
  const api = new HostApi(remote.api, token, calls);
  return remote.host === "github" ? new GithubStore(api, remote) : new GiteaStore(api, remote);
}
