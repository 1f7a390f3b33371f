// The worker's entry on Cloudflare. A build copies its bundle to the output folder, beside manifest.json.
import manifest from "gatefold:manifest";
import type { Env } from "./env.js";
import { gate, refuseOnFault } from "./gate.js";
import { currentSite } from "./unfiltered/current-site.js";

export { Accounts } from "./objects/accounts.js";
export { Editor } from "./objects/editor.js";

// Start-up has a second of CPU, where a request may have only 10 ms.
if (manifest.auth.mcp) await import("gatefold:mcp");

export default {
  fetch(request, env) {
    return refuseOnFault(() => {
      const url = new URL(request.url);
      const client = { address: request.headers.get("CF-Connecting-IP") ?? "unknown", origin: url.origin };
      return gate({ request, url, env, site: currentSite(), client });
    });
  },
} satisfies ExportedHandler<Env>;
