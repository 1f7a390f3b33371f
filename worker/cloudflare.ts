// The worker's entry on Cloudflare. A build copies its bundle to the output folder, beside manifest.json.
import { isLoopbackHost } from "../src/base/url.js";
import { withBuildMatch } from "./build-match.js";
import type { Env } from "./env.js";
import { gate, refuseOnFault } from "./gate.js";
import { COMMON_HEADERS } from "./respond.js";
import { currentSite } from "./unfiltered/current-site.js";
import { warmUpPagesCalled } from "./visible/pages-called.js";
import { warmUpSearch } from "./warm-up.js";

export { Accounts } from "./objects/accounts.js";
export { Editor } from "./objects/editor.js";

// Start-up has a second of CPU, where a request may have only 10 ms.
if (currentSite().manifest.auth.mcp) await import("gatefold:mcp");
await warmUpSearch(currentSite());
if (currentSite().manifest.editing?.remote) warmUpPagesCalled(currentSite());

export default {
  fetch(request, env) {
    return refuseOnFault(async () => {
      const url = new URL(request.url);
      // Cloudflare passes plain HTTP on, unless the zone says otherwise. Loopback is `wrangler dev`.
      if (url.protocol === "http:" && !isLoopbackHost(url.hostname)) return redirectToHttps(url);
      const client = { address: request.headers.get("CF-Connecting-IP") ?? "unknown", origin: url.origin };
      const context = { request, url, env, site: currentSite(), client };
      return withBuildMatch(context, gate(context));
    });
  },
} satisfies ExportedHandler<Env>;

/** Not 308, after which a script that posts its password in clear would seem to work. */
function redirectToHttps({ hostname, pathname, search }: URL): Response {
  const headers = { ...COMMON_HEADERS, Location: `https://${hostname}${pathname}${search}` };
  return new Response(null, { status: 301, headers });
}
