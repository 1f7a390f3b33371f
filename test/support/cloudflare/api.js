// As much of Cloudflare's API as a deploy uses, after developers.cloudflare.com/workers/static-assets/direct-upload and
// the API's reference. It holds one account.
import { randomUUID } from "node:crypto";

export const ACCOUNT_ID = "0123456789abcdef0123456789abcdef";
export const API_TOKEN = "a-token-that-only-the-stand-in-takes";

const ZONE = "example.test";
const MAX_ASSET_BYTES = 25 * 1024 * 1024;
const FILES_IN_BUCKET = 3;

class ApiError extends Error {
  constructor(status, code, message) {
    super(message);
    Object.assign(this, { status, code });
  }
}

export class Api {
  /** Null until the account's owner has chosen one. */
  subdomain = null;
  /** By name. `live` is the version that is deployed. */
  workers = new Map();
  /** The hash of each file that was uploaded, in order. */
  uploaded = [];
  /** Calls that this stand-in does not know. */
  unknown = [];
  /** A new version is then taken, but does not go live. */
  refusesDeployments = false;
  #files = new Map();
  /** By their tokens: the manifests of uploads under way, and of finished ones. */
  #sessions = new Map();
  #completed = new Map();

  async answer(request) {
    const path = new URL(request.url).pathname.replace(`/accounts/${ACCOUNT_ID}/workers`, "");
    const [, name, rest = "", id] = /^\/(?:scripts|services)\/([^/]+)(.*?)([\da-f-]{36})?$/.exec(path) ?? [];
    const call = `${request.method} ${name ? `${path.split("/")[1]}/*${rest}` : path.slice(1)}`;
    const token = request.headers.get("Authorization")?.replace("Bearer ", "");
    try {
      if (!this.#calls[call]) this.unknown.push(call);
      const isAllowed = call === "POST assets/upload" ? this.#sessions.has(token) : token === API_TOKEN;
      if (!isAllowed || !this.#calls[call]) throw new ApiError(403, 10000, "Authentication error");
      return Response.json({
        success: true,
        errors: [],
        result: await this.#calls[call]({ name, id, request, token }),
      });
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      const { status, code, message } = error;
      return Response.json({ success: false, errors: [{ code, message }], result: null }, { status });
    }
  }

  #calls = {
    "GET user/tokens/verify": () => ({ status: "active" }),
    "GET memberships": () => [{ account: { id: ACCOUNT_ID, name: "Test" } }],
    "GET zones": ({ request }) => (new URL(request.url).searchParams.get("name") === ZONE ? [{ id: ZONE }] : []),
    [`GET zones/${ZONE}/workers/routes`]: () => [],
    "GET subdomain": () => {
      if (!this.subdomain) throw new ApiError(404, 10007, "workers.api.error.subdomain_not_found");
      return { subdomain: this.subdomain };
    },
    "GET scripts": () => Array.from(this.workers, ([id, { tag }]) => ({ id, migration_tag: tag })),
    "GET services/*": ({ name }) => ({
      default_environment: { script: { tag: this.#worker(name).live.id, last_deployed_from: "wrangler" } },
    }),
    "GET scripts/*/secrets": ({ name }) =>
      Object.keys(this.#worker(name).live.secrets).map((each) => ({ name: each, type: "secret_text" })),
    "GET scripts/*/settings": ({ name }) => ({
      bindings: this.#worker(name).live.metadata.bindings.map(({ text: _, ...binding }) => binding),
    }),
    "GET scripts/*/deployments": ({ name }) => ({
      deployments: [{ versions: [{ version_id: this.#worker(name).live.id, percentage: 100 }] }],
    }),
    "GET scripts/*/versions/": ({ name, id }) => {
      const { live, versions } = this.#worker(name);
      return { id, annotations: [live, ...versions].find((each) => each.id === id).metadata.annotations };
    },
    "POST scripts/*/assets-upload-session": async ({ request }) => {
      const { manifest } = await request.json();
      if (Object.values(manifest).some(({ size }) => size > MAX_ASSET_BYTES))
        throw new ApiError(400, 10304, "too large");
      const [missing, buckets] = [this.#missingFrom(manifest), []];
      while (missing.length > 0) buckets.push(missing.splice(0, FILES_IN_BUCKET));
      return { buckets, jwt: tokenFor(manifest, buckets.length > 0 ? this.#sessions : this.#completed) };
    },
    "POST assets/upload": async ({ request, token }) => {
      for (const [hash, file] of await request.formData()) {
        this.#files.set(hash, Buffer.from(await file.text(), "base64"));
        this.uploaded.push(hash);
      }
      const manifest = this.#sessions.get(token);
      return this.#missingFrom(manifest).length === 0 ? { jwt: tokenFor(manifest, this.#completed) } : {};
    },
    "PUT scripts/*": async ({ name, request }) => {
      if (!this.subdomain) throw new ApiError(403, 10063, "You need a workers.dev subdomain in order to proceed.");
      const worker = this.workers.get(name) ?? { versions: [], domains: [], enabled: false, previews_enabled: true };
      const version = await this.#readVersion(request, worker.live);
      const { migrations, observability } = version.metadata;
      if (migrations && migrations.old_tag !== worker.tag)
        throw new ApiError(412, 10079, "Migration tag precondition failed");
      this.workers.set(
        name,
        Object.assign(worker, { live: version, tag: migrations?.new_tag ?? worker.tag, observability }),
      );
      return { id: name, deployment_id: version.id.replaceAll("-", ""), startup_time_ms: 1 };
    },
    "POST scripts/*/versions": async ({ name, request }) => {
      const worker = this.#worker(name);
      worker.versions.push(await this.#readVersion(request, worker.live));
      return { id: worker.versions.at(-1).id, resources: { script: { etag: "" } }, startup_time_ms: 1 };
    },
    "POST scripts/*/deployments": async ({ name, request }) => {
      const [worker, { versions }] = [this.#worker(name), await request.json()];
      if (this.refusesDeployments) throw new ApiError(400, 10210, "The deployment could not be created");
      worker.live = worker.versions.find(({ id }) => id === versions[0].version_id);
      return { id: randomUUID() };
    },
    "PATCH scripts/*/script-settings": (call) => this.#update(call),
    "GET scripts/*/subdomain": ({ name }) => {
      const { enabled, previews_enabled } = this.#worker(name);
      return { enabled, previews_enabled };
    },
    "POST scripts/*/subdomain": (call) => this.#update(call),
    "PUT scripts/*/domains/records": async ({ name, request }) => {
      this.#worker(name).domains = (await request.json()).origins.map(({ hostname }) => hostname);
      return null;
    },
  };

  /** The worker that answers at a host name, if any does. */
  workerAt(host) {
    const answers = ([name, { enabled, domains }]) =>
      domains.includes(host) || (enabled && host === `${name}.${this.subdomain}.workers.dev`);
    return [...this.workers].find(answers)?.[1];
  }

  #worker(name) {
    if (!this.workers.has(name)) throw new ApiError(404, 10007, "This Worker does not exist on your account.");
    return this.workers.get(name);
  }

  async #update({ name, request }) {
    const settings = await request.json();
    Object.assign(this.#worker(name), settings);
    return settings;
  }

  #missingFrom(manifest) {
    return [...new Set(Object.values(manifest).map(({ hash }) => hash))].filter((hash) => !this.#files.has(hash));
  }

  async #readVersion(request, before) {
    const form = await request.formData();
    const metadata = JSON.parse(form.get("metadata"));
    const manifest = this.#completed.get(metadata.assets.jwt);
    if (!manifest) throw new ApiError(400, 10301, "The assets' upload is not complete");
    const secrets = metadata.keep_bindings?.includes("secret_text") ? { ...before?.secrets } : {};
    for (const { type, name, text = before?.secrets[name] } of metadata.bindings) {
      if (type !== "secret_text" && type !== "inherit") continue;
      if (text === undefined) throw new ApiError(400, 10057, `inherit binding '${name}' is invalid`);
      secrets[name] = text;
    }
    const assets = Object.entries(manifest).map(([path, { hash }]) => [path.slice(1), this.#files.get(hash)]);
    const script = await form.get(metadata.main_module).text();
    return { id: randomUUID(), metadata, script, secrets, assets: Object.fromEntries(assets) };
  }
}

function tokenFor(manifest, tokens) {
  const token = randomUUID();
  tokens.set(token, manifest);
  return token;
}
