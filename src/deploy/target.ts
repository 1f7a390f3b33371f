import { CommandError, quote } from "../base/diagnostic.js";
import { wellKnownPaths } from "../format/routes.js";
import type { SiteAddress } from "../model/settings.js";
import type { Log } from "../serve/log.js";

/** Not made from the title or the address: a new name would leave the old worker serving the old rules. */
export const DEFAULT_NAME = "gatefold";

type CloudflareRoute = string | { readonly pattern: string; readonly custom_domain: true };

/** Where a wiki goes. With no routes, that is workers.dev. */
export type DeployTarget = { readonly name: string; readonly routes: readonly CloudflareRoute[] };

export type DeployOptions = {
  readonly output: string;
  readonly state: string;
  readonly target: DeployTarget;
  readonly dryRun: boolean;
  /** Go on without a password or a secret that would stop the deploy. */
  readonly keepGoing?: boolean;
  readonly log: Log;
};

/** The part of a manifest that says where it is served. */
type Served = { readonly site: SiteAddress; readonly auth: { readonly mcp: boolean } };

export function targetOf({ site: { origin, basePath }, auth }: Served, name: string | undefined): DeployTarget {
  if (origin === null) return { name: name ?? DEFAULT_NAME, routes: [] };
  const host = /^https:\/\/((?:[a-z\d-]+\.)+[a-z][a-z\d-]*)$/.exec(origin)?.[1];
  if (host === undefined || host.endsWith(".localhost")) {
    throw new CommandError(
      `Cloudflare cannot serve the wiki at ${quote(origin)}`,
      "set `url` in gatefold.yml to an https address with a domain name and no port, or remove it to use workers.dev",
    );
  }
  if (!host.endsWith(".workers.dev")) {
    // Not `/wiki*`, which would also take `/wikipedia` from the rest of the site.
    const routes: CloudflareRoute[] = basePath
      ? [basePath, `${basePath}/*`, ...(auth.mcp ? Object.values(wellKnownPaths(basePath)) : [])].map(
          (path) => host + path,
        )
      : [{ pattern: host, custom_domain: true }];
    return { name: name ?? DEFAULT_NAME, routes };
  }
  const label = /^([^.]+)\.[^.]+\.workers\.dev$/.exec(host)?.[1];
  if (label !== undefined && label === (name ?? label)) return { name: label, routes: [] };
  throw new CommandError(
    `the worker ${quote(name ?? DEFAULT_NAME)} would not be served at ${quote(origin)}`,
    "write `url` as https://NAME.ACCOUNT.workers.dev, and leave out --name, which a workflow takes from the variable GATEFOLD_WORKER",
  );
}
