import type { RouteGroup, RouteIn } from "../src/format/routes.js";
import type { RouteContext, VisitorContext } from "./context.js";
import type { RequestPath } from "./request-path.js";

export type Handler<Context = RouteContext> = (context: Context, path: RequestPath) => Response | Promise<Response>;

/** `GET` answers HEAD too. The gate has checked the origin of a POST. */
export type Methods<Context> = { readonly GET: Handler<Context>; readonly POST?: Handler<Context> };

type ContextOf<Group extends RouteGroup> = Group extends "account" | "consent" | "editor"
  ? VisitorContext
  : RouteContext;

/** A handler for each route of one group in src/format/routes.ts, so that the compiler names any that is left out. */
export type Routes<Group extends RouteGroup> = Readonly<Record<RouteIn<Group>, Methods<ContextOf<Group>>>>;
