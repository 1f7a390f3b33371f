import type { Client } from "../visit.js";

/** Anyone can send forwarded headers, so they count only when a proxy is known to set them. */
export function clientOf(request: Request, url: URL, trustProxy: boolean): Client {
  // A proxy appends to what the client sent, so only the last value is its own.
  const forwarded = (name: string): string | undefined =>
    (trustProxy && request.headers.get(`X-Forwarded-${name}`)?.split(",").at(-1)?.trim()) || undefined;
  const address = forwarded("For") ?? String(request.cf?.clientIp ?? "unknown");
  const scheme = forwarded("Proto") === "https" ? "https:" : url.protocol;
  const origin = `${scheme}//${forwarded("Host") ?? url.host}`;
  return { address: withoutPort(address), origin: URL.canParse(origin) ? new URL(origin).origin : url.origin };
}

function withoutPort(address: string): string {
  return /^\[(.*)\]/.exec(address)?.[1] ?? address.replace(/^([\d.]+):\d+$/, "$1");
}
