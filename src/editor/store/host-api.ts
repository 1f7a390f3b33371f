import { OutOfCalls, StoreFailure } from "./store.js";

/** Cloudflare's free plan allows a request 50 calls, to assets and to other servers. */
const MAX_CALLS = 45;
const PATIENCE_MS = 20_000;

/** Counts what one request has spent. */
export class Calls {
  #left = MAX_CALLS;

  renew(): void {
    this.#left = MAX_CALLS;
  }

  /** For steps that must not be left half done. */
  reserve(count: number): void {
    if (count > this.#left) throw new OutOfCalls();
  }

  spend(): void {
    this.reserve(1);
    this.#left--;
  }
}

/** The host answered, and said no. */
export class HostRefusal extends StoreFailure {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(status === 429 || status > 500 ? "store_down" : "store_refused", message);
  }
}

/** One repository's part of a host's REST API, as the editor's account. */
export class HostApi {
  constructor(
    private readonly root: string,
    private readonly token: string,
    readonly calls: Calls,
  ) {}

  async send<Reply>(method: "GET" | "POST" | "PATCH", path: string, body?: object): Promise<Reply> {
    this.calls.spend();
    const what = `${method} ${this.root}/${path}`;
    const fail = (error: unknown): never => {
      throw new StoreFailure("store_down", `${what}: ${error instanceof Error ? error.message : error}`);
    };
    const response = await fetch(`${this.root}/${path}`, {
      method,
      headers: {
        Authorization: `Bearer ${this.token}`,
        Accept: "application/json",
        "Content-Type": "application/json",
        "User-Agent": "Gatefold",
      },
      body: body && JSON.stringify(body),
      // The token must not follow a redirect to another server.
      redirect: "manual",
      signal: AbortSignal.timeout(PATIENCE_MS),
    }).catch(fail);
    if (response.ok) return (await response.json().catch(fail)) as Reply;
    throw new HostRefusal(
      response.status,
      `${what} answered ${response.status}: ${(await response.text()).slice(0, 300)}`,
    );
  }
}
