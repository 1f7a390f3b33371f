// The editor as it runs in a Durable Object. It is bundled only for a wiki whose settings name a `repo`.

import { apiRootOf, EDITING_SECRET_NAME, type HostedRepository } from "../format/editing-manifest.js";
import { MAX_CLOUD_TEXT, type OpenEditor } from "../format/editor-protocol.js";
import type { Manifest } from "../format/manifest.js";
import { readTextPack } from "../format/text-packs.js";
import { EditorService } from "./service.js";
import { CallBudget } from "./store/call-budget.js";
import { GitHostApi } from "./store/git-host-api.js";
import { GiteaStore } from "./store/gitea.js";
import { GithubStore } from "./store/github.js";
import { HostQuota } from "./store/host-quota.js";
import { hostedMount } from "./store/hosted-mounts.js";
import { JoinedStores } from "./store/joined-stores.js";
import { type Store, StoreFailure } from "./store/store.js";

export const openEditor: OpenEditor = (manifest, token, readSpan, log, note) => {
  const calls = new CallBudget();
  const quota = new HostQuota();
  const stores = storesOf(manifest, token, calls, quota);
  const remote = manifest.editing?.remote;
  const hostApi = remote && token ? new GitHostApi(apiRootOf(remote), token, calls, quota) : undefined;
  const unreadPacks = [...(manifest.editing?.packs ?? [])];
  return new EditorService({
    manifest: () => manifest,
    storeFor(path) {
      if (!stores) throw new StoreFailure("store_token", `${EDITING_SECRET_NAME} is not set`);
      return stores.storeFor(path);
    },
    accountId: hostApi && (async () => String((await hostApi.send<{ id: number }>("GET", "user")).id)),
    async *deployedBlobs() {
      for (let span = unreadPacks[0]; span; span = unreadPacks[0]) {
        calls.spend();
        yield* readTextPack(await readSpan(span));
        unreadPacks.shift();
      }
    },
    beginRequest(request) {
      calls.renew();
      quota.begin(request);
    },
    maxTextBytes: MAX_CLOUD_TEXT,
    revisionsPerPage: 10,
    log,
    note,
  });
};

function storesOf(
  { editing, mounts = [] }: Manifest,
  token: string | undefined,
  calls: CallBudget,
  quota: HostQuota,
): JoinedStores | undefined {
  const remote = editing?.remote;
  if (!remote || !token) return undefined;
  const open = (each: HostedRepository): Store => {
    const api = new GitHostApi(each.api, token, calls, quota);
    return each.host === "github" ? new GithubStore(api, each) : new GiteaStore(api, each);
  };
  return new JoinedStores(
    open(remote),
    () => mounts,
    (mount) => {
      const hosted = hostedMount(remote, mount);
      return hosted && open(hosted);
    },
  );
}
