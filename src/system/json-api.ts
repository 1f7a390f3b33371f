import { CommandError } from "../base/diagnostic.js";

const TIMEOUT_MS = 20_000;
const PAGE_SIZE = 100;
const MAX_PAGES = 50;

/** A server gave an error status, or with a `status` of 0 no answer that could be read. */
export class ApiFailure extends CommandError {
  constructor(
    readonly status: number,
    cause: string,
    fix: string,
  ) {
    super(cause, fix);
  }
}

/** A REST API, for a command. It follows no redirect, so its credentials go to no other server. No error quotes a reply. */
export class JsonApi {
  /** `fix` is what to do when a call fails. */
  constructor(
    private readonly root: string,
    private readonly headers: Readonly<Record<string, string>>,
    private readonly fix: string,
  ) {}

  async get<Reply>(path: string): Promise<Reply> {
    return (await this.#call<Reply>(this.root + path)).reply;
  }

  async post(path: string, body: object): Promise<void> {
    await this.#call(this.root + path, { method: "POST", body: JSON.stringify(body) });
  }

  /** The items of a list, whose pages are fetched as they are needed. GitHub and GitLab both link each to the next. */
  async *list<Item>(path: string, query: Readonly<Record<string, string>>): AsyncIterable<Item> {
    let search = `?${new URLSearchParams({ ...query, per_page: String(PAGE_SIZE) })}`;
    for (let page = 0; page < MAX_PAGES; page++) {
      const { reply, headers } = await this.#call<Item[]>(this.root + path + search);
      yield* reply;
      const next = /<([^<>]+)>;\s*rel="next"/.exec(headers.get("Link") ?? "")?.[1];
      if (next === undefined) return;
      search = new URL(next, this.root).search;
    }
  }

  async #call<Reply>(url: string, init: RequestInit = {}): Promise<{ reply: Reply; headers: Headers }> {
    const failure = (status: number, what: string) => new ApiFailure(status, `${url.split("?")[0]} ${what}`, this.fix);
    const headers = {
      Accept: "application/json",
      "Content-Type": "application/json",
      "User-Agent": "Gatefold",
      ...this.headers,
    };
    const response = await reach(url, { ...init, headers }, this.fix);
    const reply: unknown = await response.json().catch(() => null);
    if (!response.ok) throw failure(response.status, `answered ${response.status}`);
    if (reply === null || typeof reply !== "object") throw failure(0, "did not answer with JSON");
    return { reply: reply as Reply, headers: response.headers };
  }
}

/** A `fetch` that follows no redirect and does not wait for ever. Throws an `ApiFailure` with `fix` if nothing answers. */
export async function reach(url: string, init: RequestInit, fix: string): Promise<Response> {
  try {
    return await fetch(url, { ...init, redirect: "manual", signal: AbortSignal.timeout(TIMEOUT_MS) });
  } catch (error) {
    throw new ApiFailure(0, `${url.split("?")[0]} did not answer (${whyUnanswered(error)})`, fix);
  }
}

/** Never the error's own message, which may quote a header. */
function whyUnanswered(error: unknown): string {
  if (error instanceof Error && error.cause instanceof Error) return error.cause.message || error.cause.name;
  return error instanceof Error && error.name === "TimeoutError" ? "it took too long" : "the request could not be sent";
}
