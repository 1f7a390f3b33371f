// The main module in place of Gatefold's worker, which it runs within the free plan's count of subrequests, after
// developers.cloudflare.com/workers/platform/limits. Calls to Durable Objects have a higher limit, and are not counted.
//
// `Stand-In-Faults: {"METHOD": [ERROR, ...]}` makes a request's first calls of that method of an object throw.
// /cdn-cgi/usage says what the request before it used. /cdn-cgi/state gives the tables of `Accounts`, or takes rows for them.
import { DurableObject } from "cloudflare:workers";
import { AsyncLocalStorage } from "node:async_hooks";
import * as worker from "./worker.js";

export * from "./worker.js";

const MAX_SUBREQUESTS = 50;

const current = new AsyncLocalStorage();
let lastUsage;

const newUsage = () => ({ subrequests: 0, reads: 0, bytesRead: 0, calls: [] });

const counted =
  (fetch) =>
  async (...args) => {
    const usage = current.getStore();
    if (usage && ++usage.subrequests > MAX_SUBREQUESTS) throw new Error("Too many subrequests.");
    return fetch(...args);
  };
globalThis.fetch = counted(fetch);

// workerd has no limit on CPU time. What passes through the script is counted in its place.
for (const [{ prototype }, name] of [
  [ReadableStreamDefaultReader, "read"],
  [ReadableStreamBYOBReader, "read"],
  [ReadableStreamBYOBReader, "readAtLeast"],
]) {
  const read = prototype[name];
  prototype[name] = async function (...args) {
    const [usage, result] = [current.getStore() ?? newUsage(), await read.apply(this, args)];
    usage.reads++;
    usage.bytesRead += result.value?.byteLength ?? 0;
    return result;
  };
}

const withCountedAssets = (env) => ({ ...env, ASSETS: { fetch: counted((...args) => env.ASSETS.fetch(...args)) } });

/** A stub that has thrown stays broken, after developers.cloudflare.com/durable-objects/best-practices/error-handling. */
function withFaults(namespace, faults) {
  const get = (id) => {
    let broken;
    const call = async (name, args) => {
      current.getStore().calls.push(name);
      broken ??= faults[name]?.shift();
      if (broken) throw Object.assign(new Error("Durable Object reset because its code was updated."), broken);
      return namespace.get(id)[name](...args);
    };
    return new Proxy(
      {},
      {
        get:
          (_, name) =>
          (...args) =>
            call(name, args),
      },
    );
  };
  return { get, idFromName: (name) => namespace.idFromName(name) };
}

async function serveState(request, { ACCOUNTS }) {
  const accounts = ACCOUNTS.get(ACCOUNTS.idFromName("accounts"));
  return new Response(await (request.method === "POST" ? accounts.load(await request.json()) : accounts.dump(0)));
}

export default {
  async fetch(request, bindings, context) {
    if (request.url.endsWith("/cdn-cgi/usage")) return Response.json(lastUsage);
    if (request.url.endsWith("/cdn-cgi/state")) return serveState(request, bindings);
    const env = withCountedAssets(bindings);
    const faults = JSON.parse(request.headers.get("Stand-In-Faults"));
    if (faults) for (const name of ["ACCOUNTS", "EDITOR"]) env[name] = withFaults(env[name], faults);
    lastUsage = newUsage();
    const response = await current.run(lastUsage, () => worker.default.fetch(request, env, context));
    // On Cloudflare, the servers in front take a body that the worker leaves unread. `serve` must do that itself.
    if (!env.LOCAL_EDITOR && request.body && !request.bodyUsed) await request.arrayBuffer();
    return response;
  },
};

/** Under `serve` there is no such class. */
export class Editor extends (worker.Editor ?? DurableObject) {
  constructor(state, env) {
    super(state, withCountedAssets(env));
  }

  fetch(request) {
    return current.run(newUsage(), () => super.fetch(request));
  }
}
