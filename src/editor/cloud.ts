// The editor as it runs in a Durable Object. Only the bundle for wikis that name a `repo` holds it.

import { EDITING_SECRET_NAME, type HostedRepository } from "../format/editing-manifest.js";
import { MAX_CLOUD_TEXT, type OpenEditor } from "../format/editor-protocol.js";
import type { Manifest } from "../format/manifest.js";
import { readTextPack } from "../format/text-packs.js";
import { EditorService } from "./service.js";
import { GiteaStore } from "./store/gitea.js";
import { GithubStore } from "./store/github.js";
import { Calls, HostApi } from "./store/host-api.js";
import { hostedBeside } from "./store/hosted-mounts.js";
import { JoinedStores } from "./store/joined-stores.js";
import { type Store, StoreFailure } from "./store/store.js";

export const openEditor: OpenEditor = (manifest, token, readSpan, log) => {
  const calls = new Calls();
  const stores = storesOf(manifest, token, calls);
  const unread = [...(manifest.editing?.packs ?? [])];
  return new EditorService({
    manifest: () => manifest,
    storeFor(path) {
      if (!stores) throw new StoreFailure("store_refused", `${EDITING_SECRET_NAME} is not set`);
      return stores.storeFor(path);
    },
    async *stock() {
      for (let span = unread[0]; span; span = unread[0]) {
        calls.spend();
        yield* readTextPack(await readSpan(span));
        unread.shift();
      }
    },
    begin: () => calls.renew(),
    mostText: MAX_CLOUD_TEXT,
    revisionsPerPage: 10,
    log,
  });
};

function storesOf(
  { editing, mounts = [] }: Manifest,
  token: string | undefined,
  calls: Calls,
): JoinedStores | undefined {
  const remote = editing?.remote;
  if (!remote || !token) return undefined;
  const open = (each: HostedRepository): Store => {
    const api = new HostApi(each.api, token, calls);
    return each.host === "github" ? new GithubStore(api, each) : new GiteaStore(api, each);
  };
  return new JoinedStores(
    open(remote),
    () => mounts,
    (mount) => {
      const beside = hostedBeside(remote, mount);
      return beside && open(beside);
    },
  );
}
