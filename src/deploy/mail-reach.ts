import { isLoopbackHost } from "../base/url.js";
import type { MailSettings } from "../format/mail.js";

const RELAY_PORT = 25;

/** Why a worker could not reach this mail server, by developers.cloudflare.com/workers/runtime-apis/tcp-sockets. */
export function whyCloudflareCannotReach({ host, port }: MailSettings): string | null {
  if (isLoopbackHost(host.includes(":") ? `[${host}]` : host))
    return `${host} is not this machine there; name a public mail server`;
  return port === RELAY_PORT ? `it blocks port ${RELAY_PORT}; use 587 or 465` : null;
}
