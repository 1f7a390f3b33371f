import { CommandError, quote } from "../base/diagnostic.js";
import { type Route, routeUrl } from "../format/routes.js";
import { SETTINGS_FILE } from "../model/file-roles.js";
import type { Settings } from "../model/settings.js";

export const DEFAULT_PORT = 8787;

/** Where `serve` listens by default. Links start with it in a wiki that has no `url`. */
export const LOCAL_ORIGIN = `http://127.0.0.1:${DEFAULT_PORT}`;

/** The full address of a route. */
export function publicUrlOf({ origin, basePath, fields }: Settings, route: Route, rest?: string): string {
  if (origin === null && fields.url?.value.kind === "text") {
    throw new CommandError(
      `\`url\` in ${SETTINGS_FILE} is ${quote(fields.url.value.text)}, which is not a plain http or https address, so no link can be made`,
      "start it with https://, as in `url: https://example.com/wiki`, with no query or password",
    );
  }
  return (origin ?? LOCAL_ORIGIN) + routeUrl(basePath, route, rest);
}
