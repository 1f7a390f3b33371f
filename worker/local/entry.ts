// The worker's entry under `serve` and `dev`: the same gate, with a manifest that can be replaced while it runs.

import { withBuildMatch } from "../build-match.js";
import type { Env } from "../env.js";
import { gate, refuseOnFault } from "../gate.js";
import { currentSite } from "../unfiltered/current-site.js";
import { LocalClient } from "./client.js";
import { devGate } from "./dev.js";
import { drain } from "./drain.js";
import { followingGate, isFollowing } from "./follow.js";

export { Accounts } from "../objects/accounts.js";
export { control } from "./control.js";

interface LocalEnv extends Env {
  readonly GATEFOLD_WEBHOOK_SECRET?: string;
  readonly OPTIONS: { readonly trustProxy: boolean; readonly dev: boolean };
}

export default {
  fetch(request, env) {
    const answer = refuseOnFault(() => {
      const url = new URL(request.url);
      const context = {
        request,
        url,
        env,
        site: currentSite(),
        client: new LocalClient(request, url, env.OPTIONS.trustProxy, env.OPTIONS.dev),
      };
      if (isFollowing()) return withBuildMatch(context, followingGate(context, env.GATEFOLD_WEBHOOK_SECRET));
      return withBuildMatch(context, env.OPTIONS.dev ? devGate(context) : gate(context));
    });
    return request.body ? answer.finally(() => drain(request)) : answer;
  },
} satisfies ExportedHandler<LocalEnv>;
