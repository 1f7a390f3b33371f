// Every address that the worker answers itself. The worker's handlers, the names that a build refuses and the first
// addresses of an export all follow from this table.

import type { PathKey } from "../base/paths.js";
import { pagePath, tagKey, urlOf } from "../base/url.js";
import type { PageAction } from "./actions.js";
import type { SiteAction } from "./site-actions.js";

type RouteEntry =
  | {
      /** Only reads the build, so an export has it too. */
      readonly group: "reading";
      /** When an export asks for it though no page links to it. A feed holds whole addresses, and so needs `url`. */
      readonly seed?: "always" | "with-url";
    }
  | {
      /**
       * `live` needs a running server. `account` and `editor` are also given the users and the Durable Objects.
       * `theme` is answered before anyone is identified, and `local` only under `serve` and `dev`, before the gate.
       * `consent` and `assistant` exist only with `mcp: true`. The first is like `account`; the second ignores cookies.
       */
      readonly group: "live" | "account" | "consent" | "assistant" | "editor" | "theme" | "local";
    };

/** By folded path. `-/x/*` stands for all that lies below `-/x/`. */
const ROUTES = {
  "-/pages": { group: "reading", seed: "always" },
  "-/pages/*": { group: "reading" },
  "-/backlinks/*": { group: "reading" },
  "-/recent": { group: "reading", seed: "always" },
  "-/tags": { group: "reading", seed: "always" },
  "-/tags/*": { group: "reading" },
  "-/search": { group: "reading", seed: "always" },
  "robots.txt": { group: "reading", seed: "always" },
  "llms.txt": { group: "reading", seed: "always" },
  "sitemap.xml": { group: "reading", seed: "with-url" },
  "feed.xml": { group: "reading", seed: "with-url" },

  "-/access/*": { group: "live" },
  "-/links": { group: "live" },
  "-/health": { group: "live" },

  "-/login": { group: "account" },
  "-/login/*": { group: "account" },
  "-/callback/*": { group: "account" },
  "-/share/*": { group: "account" },
  "-/logout": { group: "account" },
  "-/account": { group: "account" },
  "-/password": { group: "account" },
  "-/forgot": { group: "account" },
  "-/audit": { group: "account" },
  "-/signout-user": { group: "account" },

  "-/authorize": { group: "consent" },
  "-/mcp": { group: "assistant" },
  "-/oauth/*": { group: "assistant" },

  "-/edit/*": { group: "editor" },
  "-/new": { group: "editor" },
  "-/new/*": { group: "editor" },
  "-/history/*": { group: "editor" },
  "-/comment/*": { group: "editor" },
  "-/files/*": { group: "editor" },
  "-/rename/*": { group: "editor" },
  "-/delete/*": { group: "editor" },
  "-/rules": { group: "editor" },
  "-/rules/*": { group: "editor" },
  "-/undo": { group: "editor" },
  "-/deleted": { group: "editor" },
  "-/people": { group: "editor" },
  "-/requests": { group: "editor" },
  "-/review": { group: "editor" },

  "-/theme/*": { group: "theme" },

  "-/webhook": { group: "local" },
  "-/status": { group: "local" },
  "-/dev/toolbar.js": { group: "local" },
  "-/dev/status": { group: "local" },
  "-/dev/as": { group: "local" },
} as const satisfies Record<string, RouteEntry> & Record<`-/${PageAction}/*` | `-/${SiteAction}`, RouteEntry>;

export type Route = keyof typeof ROUTES;

export type RouteGroup = RouteEntry["group"];

export type RouteIn<Group extends RouteGroup> = {
  [Each in Route]: (typeof ROUTES)[Each]["group"] extends Group ? Each : never;
}[Route];

/** A link to a route. `rest`, such as a page's name, takes the place of its `*`. */
export function routeUrl(basePath: string, route: Route, rest = ""): string {
  return urlOf(basePath, route.endsWith("*") ? route.slice(0, -1) + pagePath(rest) : route);
}

/** Where OAuth's clients look for metadata, by RFC 9728 and RFC 8414. Under a sub-path, both lie outside it. */
export function wellKnownPaths(basePath: string): { readonly resource: string; readonly issuer: string } {
  return {
    resource: `/.well-known/oauth-protected-resource${routeUrl(basePath, "-/mcp")}`,
    issuer: `/.well-known/oauth-authorization-server${basePath}`,
  };
}

/** Unlike a page's name, a tag keeps its spaces. */
export function tagUrl(basePath: string, tag: string): string {
  return routeUrl(basePath, "-/tags") + urlOf("", tagKey(tag));
}

/** Whether a folded path is a route that has no `*`. */
export function isRoute(key: PathKey | undefined, route: Route): boolean {
  return key === route;
}

/** `/-` and all below it, which is reserved whether or not a route lies there. */
export function isUnderOwnPrefix(path: string): boolean {
  return path === "-" || path.startsWith("-/");
}

/** A file at the top that the worker makes for each visitor, such as `sitemap.xml`. */
export function isGeneratedFile(key: PathKey): boolean {
  return Object.hasOwn(ROUTES, key) && !isUnderOwnPrefix(key);
}

/** The routes from which an export starts to follow links. */
export function exportSeeds({ hasUrl }: { readonly hasUrl: boolean }): string[] {
  return Object.entries<RouteEntry>(ROUTES)
    .filter(([, entry]) => "seed" in entry && (entry.seed === "always" || hasUrl))
    .map(([route]) => route);
}
