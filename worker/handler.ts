import type { RouteGroup, RouteIn } from "../src/format/routes.js";
import type { VisitorContext } from "./context.js";
import type { RequestPath } from "./request-path.js";

export type Handler = (context: VisitorContext, path: RequestPath) => Response | Promise<Response>;

/** `GET` answers HEAD too. The gate has checked the origin of a POST. */
export type Methods = { readonly GET: Handler; readonly POST?: Handler };

/** A handler for each route of one group in src/format/routes.ts, so that the compiler names any that is left out. */
export type Routes<Group extends RouteGroup> = Readonly<Record<RouteIn<Group>, Methods>>;
