// Nobody is signed in. A made-up code shows whether a provider knows the client, since it checks that first.

import { randomUUID } from "node:crypto";
import * as oauth from "oauth4webapi";
import { CommandError } from "../base/diagnostic.js";
import { type ProviderEntry, secretNameOf } from "../format/auth-manifest.js";
import { routeUrl } from "../format/routes.js";
import { JsonApi, reach } from "../system/json-api.js";
import { type Finding, ok, problem, warning } from "./finding.js";

type OpenIdProvider = Extract<ProviderEntry, { scopes: unknown }>;
type GithubProvider = Extract<ProviderEntry, { type: "github" }>;

const ENDPOINTS = ["authorization_endpoint", "token_endpoint", "jwks_uri"] as const;
const CHECK_ISSUER = "check `issuer` in gatefold.yml, and that this machine can reach it";
/** For when the wiki's address is not known. */
const SOME_CALLBACK = "https://example.invalid/";

/** `base` is the wiki's address, if that is known. */
export async function checkProvider(provider: ProviderEntry, base: string | undefined): Promise<Finding[]> {
  if (provider.type === "cloudflare-access") return [await checkKeys(`${provider.issuer}/cdn-cgi/access/certs`)];
  const callback = base && routeUrl(base, "-/callback/*") + provider.id;
  const findings = await (provider.type === "github"
    ? checkGithub(provider, callback)
    : checkOpenId(provider, callback));
  const fix = "set `url` in gatefold.yml, or pass --url";
  return callback
    ? findings
    : [...findings, warning("the wiki's address is not known, so its callback was not checked", fix)];
}

async function checkKeys(url: string): Promise<Finding> {
  const { keys } = await new JsonApi(url, {}, CHECK_ISSUER).get<{ keys?: unknown }>("");
  return Array.isArray(keys) && keys.length > 0
    ? ok("it gives its signing keys")
    : problem(`${url} lists no key`, CHECK_ISSUER);
}

async function checkOpenId(provider: OpenIdProvider, callback: string | undefined): Promise<Finding[]> {
  const server = await discover(provider);
  const secret = process.env[secretNameOf(provider.id)];
  return [
    ok("its metadata fits the settings"),
    await checkKeys(String(server.jwks_uri)),
    ...(callback ? [await checkCallback(provider, server, callback)] : []),
    ...(secret ? [await checkSecret(provider, server, secret, callback ?? SOME_CALLBACK)] : []),
  ];
}

async function discover({ issuer, origins, type }: OpenIdProvider): Promise<oauth.AuthorizationServer> {
  const api = new JsonApi(issuer.replace(/\/$/, ""), {}, CHECK_ISSUER);
  const server = await api.get<oauth.AuthorizationServer>("/.well-known/openid-configuration");
  if (!URL.canParse(server.issuer) || new URL(server.issuer).href !== new URL(issuer).href)
    throw new CommandError(
      `its metadata names the issuer ${server.issuer}, and the settings ${issuer}`,
      "write the first as `issuer`",
    );
  const missing = ENDPOINTS.find((name) => !URL.canParse(String(server[name])));
  if (missing) throw new CommandError(`its metadata has no ${missing}`, CHECK_ISSUER);
  // The worker never asks Entra for UserInfo, and only browsers go to the authorization endpoint.
  const called = [server.token_endpoint, server.jwks_uri, type === "entra" ? undefined : server.userinfo_endpoint];
  const other = called.find((url) => url !== undefined && !isAmong(origins, url));
  if (other !== undefined)
    throw new CommandError(
      `it points to ${other}, which the wiki will not contact`,
      "if that is right, list its origin under `other_hosts`",
    );
  return server;
}

function isAmong(origins: readonly string[], url: string): boolean {
  return URL.canParse(url) && origins.includes(new URL(url).origin);
}

/** Asked not to prompt, a provider sends the browser straight back, but only to an address that is registered. */
async function checkCallback(
  { clientId, origins }: OpenIdProvider,
  server: oauth.AuthorizationServer,
  callback: string,
): Promise<Finding> {
  const url = new URL(String(server.authorization_endpoint));
  const unknown = unknownCallback(callback);
  if (!isAmong(origins, url.href)) return unknown;
  const parameters = {
    client_id: clientId,
    redirect_uri: callback,
    response_type: "code",
    scope: "openid",
    prompt: "none",
    state: randomUUID(),
    code_challenge: await oauth.calculatePKCECodeChallenge(oauth.generateRandomCodeVerifier()),
    code_challenge_method: "S256",
  };
  for (const [name, value] of Object.entries(parameters)) url.searchParams.set(name, value);
  const response = await reach(url.href, {}, CHECK_ISSUER);
  await response.body?.cancel();
  const location = response.headers.get("Location") ?? "";
  if (location.startsWith(`${callback}?`)) return ok(`it sends visitors back to ${callback}`);
  const isRefused = [400, 401].includes(response.status) || /\berror\b/.test(location);
  return isRefused ? refusedCallback(callback) : unknown;
}

async function checkSecret(
  provider: OpenIdProvider,
  server: oauth.AuthorizationServer,
  secret: string,
  callback: string,
): Promise<Finding> {
  const client = { client_id: provider.clientId };
  const errors: unknown[] = [];
  for (const authenticate of [oauth.ClientSecretBasic(secret), oauth.ClientSecretPost(secret)]) {
    const [body, headers] = [madeUpGrant(callback), new Headers()];
    await authenticate(server, client, body, headers);
    errors.push(await errorOf(String(server.token_endpoint), body, headers));
    if (errors.includes("invalid_grant")) return ok("it takes the client secret");
  }
  if (errors.includes("invalid_client")) return wrongSecret(provider);
  return warning("it did not say whether the client secret is right", "sign in once to see");
}

async function checkGithub(provider: GithubProvider, callback: string | undefined): Promise<Finding[]> {
  const secret = process.env[secretNameOf(provider.id)];
  if (!secret) return callback ? [unknownCallback(callback)] : [];
  const body = madeUpGrant(callback);
  body.set("client_id", provider.clientId);
  body.set("client_secret", secret);
  const error = await errorOf(`${provider.url}/login/oauth/access_token`, body, new Headers());
  if (error === "redirect_uri_mismatch" && callback) return [refusedCallback(callback)];
  if (error !== "bad_verification_code") return [wrongSecret(provider)];
  return [ok("it takes the client secret"), ...(callback ? [unknownCallback(callback)] : [])];
}

function madeUpGrant(callback: string | undefined): URLSearchParams {
  const grant = {
    grant_type: "authorization_code",
    code: randomUUID(),
    code_verifier: oauth.generateRandomCodeVerifier(),
  };
  return new URLSearchParams({ ...grant, ...(callback && { redirect_uri: callback }) });
}

async function errorOf(endpoint: string, body: URLSearchParams, headers: Headers): Promise<unknown> {
  headers.set("Accept", "application/json");
  const response = await reach(
    endpoint,
    { method: "POST", body, headers },
    "check the provider's address in gatefold.yml",
  );
  return Object(await response.json().catch(() => null)).error;
}

function unknownCallback(callback: string): Finding {
  return warning("it does not show which callback is registered", `see that it is ${callback}`);
}

function refusedCallback(callback: string): Finding {
  return problem(
    "it refuses this client or its callback",
    `check \`client_id\`, and register ${callback} at the provider`,
  );
}

function wrongSecret({ id }: ProviderEntry): Finding {
  return problem(
    "it refuses the client's id or secret",
    `check \`client_id\`, and put a current secret in ${secretNameOf(id)}`,
  );
}
