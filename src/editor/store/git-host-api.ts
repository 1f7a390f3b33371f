import type { CallBudget } from "./call-budget.js";
import type { HostQuota } from "./host-quota.js";
import { StoreFailure } from "./store.js";

const TIMEOUT_MS = 20_000;

type Method = "GET" | "POST" | "PATCH";
type Answer = { readonly response: Response; readonly reply?: unknown };

/** The git host answered with an error status. */
export class GitHostError extends StoreFailure {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(status === 429 || status > 500 ? "store_down" : status === 401 ? "store_token" : "store_refused", message);
  }
}

/** Calls the REST API of one repository at a git host, with the editor's token. */
export class GitHostApi {
  /** The last reply to each path that is polled. */
  readonly #polled = new Map<string, { readonly etag: string; readonly reply: unknown }>();

  constructor(
    private readonly root: string,
    private readonly token: string,
    readonly calls: CallBudget,
    private readonly quota: HostQuota,
  ) {}

  async send<Reply>(method: Method, path: string, body?: object): Promise<Reply> {
    return (await this.#call(method, path, body)).reply as Reply;
  }

  /** A GET that is repeated often. GitHub does not count one to which it answers "not modified". */
  async poll<Reply>(path: string): Promise<Reply> {
    const known = this.#polled.get(path);
    const { response, reply } = await this.#call("GET", path, undefined, known?.etag);
    if (known && response.status === 304) return known.reply as Reply;
    const etag = response.headers.get("ETag");
    if (etag) this.#polled.set(path, { etag, reply });
    return reply as Reply;
  }

  async #call(method: Method, path: string, body?: object, etag?: string): Promise<Answer> {
    this.calls.spend();
    this.quota.spend(method !== "GET");
    const what = `${method} ${this.root}/${path}`;
    const fail = (error: unknown): never => {
      // The host may have done what it was asked, and only its answer be late.
      const key =
        method !== "GET" && error instanceof Error && error.name === "TimeoutError" ? "store_unanswered" : "store_down";
      throw new StoreFailure(key, `${what}: ${error instanceof Error ? error.message : error}`);
    };
    const response = await fetch(`${this.root}/${path}`, {
      method,
      headers: {
        Authorization: `Bearer ${this.token}`,
        Accept: "application/json",
        "Content-Type": "application/json",
        "User-Agent": "Gatefold",
        ...(etag && { "If-None-Match": etag }),
      },
      body: body && JSON.stringify(body),
      // The token must not follow a redirect to another server.
      redirect: "manual",
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch(fail);
    this.quota.note(response.headers);
    if (etag && response.status === 304) return { response };
    if (response.ok) return { response, reply: await response.json().catch(fail) };
    const message = (await response.text().catch(fail)).slice(0, 300);
    this.quota.noteRefusal(response, message);
    throw new GitHostError(response.status, `${what} answered ${response.status}: ${message}`);
  }
}
