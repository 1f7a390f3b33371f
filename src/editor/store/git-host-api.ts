import type { CallBudget } from "./call-budget.js";
import { StoreFailure } from "./store.js";

const TIMEOUT_MS = 20_000;

/** The git host answered with an error status. */
export class GitHostError extends StoreFailure {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(status === 429 || status > 500 ? "store_down" : "store_refused", message);
  }
}

/** Calls the REST API of one repository at a git host, with the editor's token. */
export class GitHostApi {
  constructor(
    private readonly root: string,
    private readonly token: string,
    readonly calls: CallBudget,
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
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch(fail);
    if (response.ok) return (await response.json().catch(fail)) as Reply;
    throw new GitHostError(
      response.status,
      `${what} answered ${response.status}: ${(await response.text()).slice(0, 300)}`,
    );
  }
}
