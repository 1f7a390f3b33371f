import type { ProviderEntry } from "../../../src/format/auth-manifest.js";
import { SignInFailure } from "./failure.js";
import { providerFetch, readJson } from "./provider-fetch.js";

export type GithubProvider = Extract<ProviderEntry, { type: "github" }>;

/** Cloudflare's free plan allows a request 50 calls to other servers. */
const MAX_CALLS = 45;

/** GitHub's REST API, as one visitor. */
export class GithubApi {
  /** The ids of the organisations that GitHub left out of a list, since the visitor has not passed their SAML sign-on. */
  readonly omittedOrgs = new Set<string>();
  #calls = 0;

  constructor(
    private readonly provider: GithubProvider,
    private readonly token: string,
  ) {}

  async get(path: string): Promise<unknown> {
    return readJson(await this.#call(this.provider.api + path), path);
  }

  /** Every page of a list, or a failure: part of a list might lack the team that a `deny` names. */
  async list(path: string): Promise<unknown[]> {
    const items: unknown[] = [];
    for (let url: string | undefined = `${this.provider.api}${path}?per_page=100`; url; ) {
      const response = await this.#call(url);
      const page = await readJson(response, path);
      if (!Array.isArray(page)) throw new SignInFailure("unavailable", `${path} is not a list`);
      items.push(...page);
      for (const id of response.headers.get("X-GitHub-SSO")?.match(/\d+/g) ?? []) this.omittedOrgs.add(id);
      url = /<([^<>]+)>;\s*rel="next"/.exec(response.headers.get("Link") ?? "")?.[1];
    }
    return items;
  }

  #call(url: string): Promise<Response> {
    if (++this.#calls > MAX_CALLS)
      throw new SignInFailure("too-many-groups", `listing them takes over ${MAX_CALLS} calls`);
    const headers = {
      Authorization: `Bearer ${this.token}`,
      Accept: "application/vnd.github+json",
      "User-Agent": "Gatefold",
    };
    return providerFetch(this.provider)(url, { headers });
  }
}
