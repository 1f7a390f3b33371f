// A Cloudflare account on loopback: the API takes what wrangler uploads, and the edge runs it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { temporaryFolder, writeFiles } from "../files.js";
import { withLoopback } from "../loopback.js";
import { API_TOKEN, Api } from "./api.js";
import { startEdge } from "./edge.js";
import { runWorker } from "./worker.js";

/** Whatever would send wrangler through a proxy, or to a real account. */
const INHERITED = Object.keys(process.env).filter((name) => /_proxy$|^(CLOUDFLARE|CF|WRANGLER)_/i.test(name));

/** `env` confines a command to the account. The next `lag` requests after a deploy still reach the version before. */
export async function withAccount(work) {
  const [api, home] = [new Api(), writeFiles({ strays: "" })];
  const account = { api, lag: 0, strays: () => readFileSync(join(home, "strays"), "utf8") };
  const running = new Map();
  const edge = await startEdge(({ host }) => {
    const worker = api.workerAt(host);
    if (!worker) return null;
    const before = running.get(worker) ?? { storage: temporaryFolder() };
    if (before.version !== worker.live && !(before.version && account.lag-- > 0))
      running.set(worker, { ...before, version: worker.live, started: replace(before, worker.live) });
    return running.get(worker).started;
  });
  const answer = async (request) => {
    const { url, method, headers } = request;
    // Where `wrangler login` trades its code for a token.
    if (url === "/oauth2/token") return [200, JSON.stringify({ access_token: API_TOKEN, expires_in: 3600 })];
    const body = method === "GET" ? null : Buffer.concat(await request.toArray());
    const response = await api.answer(new Request(`http://api.invalid${url}`, { method, headers, body }));
    return [response.status, await response.text()];
  };
  try {
    return await withLoopback(answer, (origin) => {
      const env = {
        ...Object.fromEntries(INHERITED.map((name) => [name, undefined])),
        NODE_OPTIONS: `--import=${new URL("confine.js", import.meta.url)}`,
        STAND_INS: JSON.stringify({ api: origin, edge: edge.origin, log: join(home, "strays") }),
        CLOUDFLARE_API_BASE_URL: origin,
        WRANGLER_AUTH_DOMAIN: new URL(origin).host,
        WRANGLER_AUTH_URL: `${origin}/oauth2/auth`,
        WRANGLER_TOKEN_URL: `${origin}/oauth2/token`,
        HOME: home,
        XDG_CONFIG_HOME: home,
        GATEFOLD_SECRET: undefined,
      };
      return work(Object.assign(account, { edge, env }));
    });
  } finally {
    edge.stop();
    await Promise.all(Array.from(running.values(), async ({ started }) => (await started).stop()));
  }
}

/** The Durable Objects' storage outlives a version. */
async function replace({ started, storage }, { metadata, script, secrets, assets }) {
  await (await started)?.stop();
  return runWorker({
    script,
    secrets,
    storage,
    assets: writeFiles(assets),
    date: metadata.compatibility_date,
    flags: metadata.compatibility_flags,
    objects: metadata.bindings.filter(({ type }) => type === "durable_object_namespace"),
  });
}
