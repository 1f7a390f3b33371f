// The proof's requests, as a signed-out visitor makes them.

import { setTimeout as sleep } from "node:timers/promises";
import { isLoopbackHost } from "../base/url.js";
import { BUILD_HEADER, type BuildMatch } from "../format/proof-protocol.js";

const CONCURRENCY = 8;
const TIMEOUT_MS = 15_000;
const RETRY_MS = 2000;
const FAILURES_SHOWN = 10;

/** The variables that hold a service token for Cloudflare Access. Wrangler reads the same two. */
export const SERVICE_TOKEN_NAMES = ["CLOUDFLARE_ACCESS_CLIENT_ID", "CLOUDFLARE_ACCESS_CLIENT_SECRET"] as const;

export type ProbeResult = {
  readonly url: string;
  /** 0 if nothing answered, and `summary` then gives the reason. */
  readonly status: number;
  readonly summary: string;
  readonly headers: Headers;
  /** Where a redirect leads. */
  readonly location: URL | null;
  /** Null if something in front of the wiki answered, or a Gatefold that is too old to say. */
  readonly build: BuildMatch | null;
};

type ProbeInit = { readonly method?: string; readonly body?: URLSearchParams; readonly origin?: string };

/** To the wiki, whoever holds a service token is still signed out. */
function serviceTokenHeaders(): Record<string, string> | undefined {
  const [id, secret] = SERVICE_TOKEN_NAMES.map((name) => process.env[name]?.trim());
  return id && secret ? { "CF-Access-Client-Id": id, "CF-Access-Client-Secret": secret } : undefined;
}

export function isAccessSignIn({ location }: ProbeResult): boolean {
  return location?.pathname.startsWith("/cdn-cgi/access/login") === true;
}

export class Prober {
  readonly #token = serviceTokenHeaders();
  readonly hasServiceToken = this.#token !== undefined;

  /** Each request asks whether the build with this digest answered it. */
  constructor(private readonly digest: string) {}

  async probe(url: string, { origin, ...init }: ProbeInit = {}): Promise<ProbeResult> {
    try {
      const isPrivate = url.startsWith("https:") || isLoopbackHost(new URL(url).hostname);
      const response = await fetch(url, {
        ...init,
        headers: { [BUILD_HEADER]: this.digest, ...(origin && { Origin: origin }), ...(isPrivate && this.#token) },
        redirect: "manual",
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      await response.body?.cancel();
      const { status, headers } = response;
      const target = status >= 300 && status < 400 ? headers.get("Location") : null;
      const location = target !== null && URL.canParse(target, url) ? new URL(target, url) : null;
      const build = (["same", "other"] as const).find((match) => match === headers.get(BUILD_HEADER)) ?? null;
      return { url, status, summary: `answered ${status}`, headers, location, build };
    } catch (error) {
      const cause = error instanceof Error && error.cause instanceof Error ? error.cause : error;
      const summary = `did not answer (${cause instanceof Error ? cause.message : String(cause)})`;
      return { url, status: 0, summary, headers: new Headers(), location: null, build: null };
    }
  }

  /** The last answer from each URL. Those that do not pass are asked again, for `retryForMs`. */
  async settle(
    urls: readonly string[],
    passes: (answer: ProbeResult) => boolean,
    retryForMs: number,
  ): Promise<ProbeResult[]> {
    const deadline = Date.now() + retryForMs;
    const answers = new Map<string, ProbeResult>();
    for (let pending = urls; ; await sleep(RETRY_MS)) {
      for (let from = 0; from < pending.length; from += CONCURRENCY) {
        const batch = await Promise.all(pending.slice(from, from + CONCURRENCY).map((url) => this.probe(url)));
        for (const answer of batch) answers.set(answer.url, answer);
      }
      pending = [...answers.values()].filter((answer) => !passes(answer)).map(({ url }) => url);
      if (pending.length === 0 || Date.now() >= deadline) return [...answers.values()];
    }
  }
}

export function describeAnswers(answers: readonly ProbeResult[]): string {
  const shown = answers.slice(0, FAILURES_SHOWN).map(({ url, summary }) => `${url} ${summary}`);
  return shown.join("; ") + (answers.length > shown.length ? `; and ${answers.length - shown.length} more` : "");
}
