import { type Route, routeUrl } from "../format/routes.js";
import type { Settings } from "../model/settings.js";

export const DEFAULT_PORT = 8787;

/** Where `serve` listens by default. Links start with it in a wiki that has no `url`. */
export const LOCAL_ORIGIN = `http://127.0.0.1:${DEFAULT_PORT}`;

/** The full address of a route. */
export function publicUrlOf({ origin, basePath }: Settings, route: Route, rest?: string): string {
  return (origin ?? LOCAL_ORIGIN) + routeUrl(basePath, route, rest);
}
