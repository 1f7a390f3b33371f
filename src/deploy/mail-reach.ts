import type { MailSettings } from "../format/mail.js";

const RELAY_PORT = 25;

/** Why a worker could not reach this mail server, by developers.cloudflare.com/workers/runtime-apis/tcp-sockets. */
export function whyCloudflareCannotReach({ host, port, tls }: MailSettings): string | null {
  if (tls === "if-offered") return `${host} is not this machine there; name a public mail server`;
  return port === RELAY_PORT ? `it blocks port ${RELAY_PORT}; use 587 or 465` : null;
}
