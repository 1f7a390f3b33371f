import { createRemoteJWKSet, customFetch, type JWTVerifyGetKey } from "jose";
import { MEBIBYTE } from "../../../src/base/bytes.js";
import type { ProviderEntry } from "../../../src/format/auth-manifest.js";
import { Lru } from "../../lru.js";
import { SignInFailure } from "./failure.js";

const TIMEOUT_MS = 8000;
const MAX_BYTES = 4 * MEBIBYTE;

export type Fetch = (url: string, init?: RequestInit) => Promise<Response>;

/** A `fetch` that reaches only the provider's own origins, follows no redirect, and gives up on a slow or endless answer. */
export function providerFetch({ origins }: ProviderEntry): Fetch {
  return async (url, init) => {
    const { origin, pathname } = new URL(url);
    if (!origins.includes(origin)) {
      throw new SignInFailure("unavailable", `it points to ${origin}; if that is right, list it under other_hosts`);
    }
    try {
      const response = await fetch(url, { ...init, redirect: "manual", signal: AbortSignal.timeout(TIMEOUT_MS) });
      const body = await readAll(response);
      if (response.status >= 500 || response.status === 429) throw new Error(`it answered ${response.status}`);
      return new Response(body.size === 0 ? null : body, response);
    } catch (error) {
      throw new SignInFailure("unavailable", `${origin}${pathname}: ${error instanceof Error ? error.message : error}`);
    }
  };
}

async function readAll({ body }: Response): Promise<Blob> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    size += chunk.length;
    if (size > MAX_BYTES) throw new Error("its answer is too long");
    chunks.push(chunk);
  }
  return new Blob(chunks);
}

/** The body of a 200. The parser's own message is left out, since it would quote the body. */
export async function readJson(response: Response, what: string): Promise<unknown> {
  if (response.status !== 200) throw new SignInFailure("unavailable", `${what} answered ${response.status}`);
  return response.json().catch(() => Promise.reject(new SignInFailure("unavailable", `${what} is not JSON`)));
}

const keySets = new Lru<JWTVerifyGetKey>(100);

/** A provider's signing keys. They are fetched again for a key that is not among them, at most once a `cooldownDuration`. */
export function keySetAt(provider: ProviderEntry, url: string, cooldownDuration: number): JWTVerifyGetKey {
  const fetchKeys: Fetch = async (...call) =>
    Response.json(await readJson(await providerFetch(provider)(...call), "the key set"));
  const name = `${provider.stamp} ${url}`;
  return (
    keySets.get(name) ??
    keySets.set(name, createRemoteJWKSet(new URL(url), { cooldownDuration, [customFetch]: fetchKeys }))
  );
}
