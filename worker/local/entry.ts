// The worker's entry under `serve` and `dev`: the same gate, with a manifest that can be replaced while it runs.
import manifest from "gatefold:manifest";
import type { Manifest } from "../../src/build/manifest.js";
import { tagOf } from "../auth/keys.js";
import type { Env } from "../env.js";
import { gate, refuseOnFault } from "../gate.js";
import { Site } from "../site.js";
import { clientOf } from "./client.js";
import { devGate, setProblems } from "./dev.js";

export { Accounts } from "../auth/accounts.js";

interface LocalEnv extends Env {
  readonly CONTROL_TOKEN: string;
  readonly OPTIONS: { readonly trustProxy: boolean; readonly dev: boolean };
}

let site = new Site(manifest);

export default {
  fetch(request, env) {
    return refuseOnFault(() => {
      const url = new URL(request.url);
      const arrival = { request, url, env, site, client: clientOf(request, url, env.OPTIONS.trustProxy) };
      return env.OPTIONS.dev ? devGate(arrival) : gate(arrival);
    });
  },
} satisfies ExportedHandler<LocalEnv>;

/** Listens on a loopback port of its own, for the process that started workerd. */
export const control = {
  async fetch(request, env) {
    // Comparing keyed hashes gives nothing away through timing.
    const given = await tagOf(env, request.headers.get("Authorization") ?? "");
    if (given !== (await tagOf(env, `Bearer ${env.CONTROL_TOKEN}`))) return new Response(null, { status: 403 });
    if (request.url.endsWith("/problems")) setProblems(await request.text());
    else site = new Site(await request.json<Manifest>());
    return new Response(null, { status: 204 });
  },
} satisfies ExportedHandler<LocalEnv>;
