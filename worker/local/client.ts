import type { Client } from "../context.js";

/** Anyone can send forwarded headers, so they count only when a proxy is known to set them. */
export class LocalClient implements Client {
  readonly origin: string;

  constructor(
    private readonly request: Request,
    url: URL,
    private readonly trustProxy: boolean,
    readonly isPreview: boolean,
  ) {
    this.origin = url.origin;
    if (!trustProxy) return;
    const origin = `${this.#forwarded("Proto") === "https" ? "https:" : url.protocol}//${this.#forwarded("Host") ?? url.host}`;
    this.origin = URL.parse(origin)?.origin ?? url.origin;
  }

  /** Worked out when asked for: reading `cf` is slow, and a page view has no use for it. */
  get address(): string {
    return withoutPort(this.#forwarded("For") ?? String(this.request.cf?.clientIp ?? "unknown"));
  }

  /** A proxy appends to what the client sent, so only the last value is its own. */
  #forwarded(name: string): string | undefined {
    return (this.trustProxy && this.request.headers.get(`X-Forwarded-${name}`)?.split(",").at(-1)?.trim()) || undefined;
  }
}

function withoutPort(address: string): string {
  return /^\[(.*)\]/.exec(address)?.[1] ?? address.replace(/^([\d.]+):\d+$/, "$1");
}
