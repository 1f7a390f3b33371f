import { decodeJwt, jwtVerify } from "jose";
import * as oauth from "oauth4webapi";
import { required } from "../../../src/base/invariant.js";
import type { ProviderEntry } from "../../../src/format/auth-manifest.js";
import { SignInFailure } from "./failure.js";
import { authorizationUrl, type CodeFlow, redeemCode, type StartOptions, tokenFailure } from "./flow.js";
import { claimOf, describeIdentity } from "./oidc-identity.js";
import { claimNames, fieldOf, type Profile } from "./profile.js";
import { keySetAt, providerFetch, readJson } from "./provider-fetch.js";

type OpenIdProvider = Extract<ProviderEntry, { scopes: unknown }>;

/** Never `none`, and never an HMAC, whose key a forger could take from the public key set. */
const ALGORITHMS = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA"];

export async function startOpenId(
  provider: OpenIdProvider,
  flow: CodeFlow,
  { choosesAccount }: StartOptions,
): Promise<string> {
  const server = await discover(provider);
  const { authorization_endpoint: endpoint = "" } = server;
  if (!URL.canParse(endpoint) || !["https:", new URL(provider.issuer).protocol].includes(new URL(endpoint).protocol)) {
    throw new SignInFailure("unavailable", "its metadata names no https authorization endpoint");
  }
  return authorizationUrl(endpoint, flow, {
    client_id: provider.clientId,
    scope: provider.scopes.join(" "),
    nonce: flow.nonce,
    ...(choosesAccount && { prompt: promptToChoose(provider, server) }),
  });
}

/** Every provider must know `login`. Some refuse `select_account`, and others ignore it. */
function promptToChoose({ type }: OpenIdProvider, server: oauth.AuthorizationServer): string {
  const hasChooser = type !== "oidc" || [server.prompt_values_supported].flat().includes("select_account");
  return hasChooser ? "select_account" : "login";
}

/** `isKnown` says whether an id alone tells who someone is to the rules. */
export async function finishOpenId(
  provider: OpenIdProvider,
  secret: string,
  flow: CodeFlow,
  returned: URLSearchParams,
  isKnown: (subject: string) => boolean,
): Promise<Profile> {
  const server = await discover(provider);
  const client = { client_id: provider.clientId };
  const response = await withClientSecret(server, secret, (auth) =>
    redeemCode(server, client, { returned, flow, auth }, optionsOf(provider)),
  );
  const body = await bodyOf(response);
  if (response.status !== 200 || body === null)
    throw tokenFailure(fieldOf(body, "error") ?? `nonsense_${response.status}`);

  const idToken = String(fieldOf(body, "id_token"));
  const issuer = issuerOf(provider, server, idToken);
  const checks = { expectedNonce: flow.nonce, requireIdToken: true };
  const tokens = await oauth.processAuthorizationCodeResponse({ ...server, issuer }, client, response, checks);
  // oauth4webapi has checked every claim, but not the signature. The token came straight from the provider, so no
  // visitor can make us fetch the keys again and again, and they need no cooldown.
  const keys = keySetAt(provider, server.jwks_uri ?? "", 0);
  const { payload } = await jwtVerify(idToken, keys, {
    algorithms: ALGORITHMS,
    issuer,
    audience: provider.clientId,
    clockTolerance: 30,
  });

  const subject = required(payload.sub, "the ID token's subject");
  const isInToken = (name: string): boolean => claimOf(payload, name) !== undefined;
  const hasGroups = claimNames(provider).every(isInToken);
  // Entra's UserInfo lies on another host, and holds nothing that its token does not.
  const asksUserInfo =
    !(hasGroups && isInToken("email") && isInToken("email_verified")) &&
    server.userinfo_endpoint &&
    provider.type !== "entra";
  const answer =
    asksUserInfo &&
    (await requestUserInfo(provider, server, tokens.access_token).catch((error: unknown) => {
      // For anyone else, what is missing could lift a `deny` or an `except`.
      if (!hasGroups || !isKnown(subject)) throw error;
    }));
  const userInfo = answer ? await oauth.processUserInfoResponse(server, client, subject, answer) : {};

  // A visitor can edit the scopes in the address, and so hide what marks them as disabled or denied.
  const isMissing = (name: string): boolean => (claimOf(payload, name) ?? claimOf(userInfo, name)) === undefined;
  const withheld = withheldScopes(provider, server, tokens.scope).find((scope) =>
    (scope === "email" ? ["email"] : claimNames(provider)).some(isMissing),
  );
  if (withheld) throw new SignInFailure("declined", `the scope ${withheld} was not granted`);
  return describeIdentity(provider, payload, userInfo);
}

async function requestUserInfo(
  provider: OpenIdProvider,
  server: oauth.AuthorizationServer,
  token: string,
): Promise<Response> {
  const response = await oauth.userInfoRequest(server, { client_id: provider.clientId }, token, optionsOf(provider));
  if (response.status !== 200) throw new SignInFailure("unavailable", `its UserInfo answered ${response.status}`);
  return response;
}

/**
 * Many providers fail to undo the form encoding that Basic calls for, so the body comes first where it is offered. But
 * the metadata does not say which way this client is registered for, and the default is Basic. A code is not used up
 * by a request whose client is refused.
 */
async function withClientSecret(
  { token_endpoint_auth_methods_supported: methods }: oauth.AuthorizationServer,
  secret: string,
  send: (auth: oauth.ClientAuth) => Promise<Response>,
): Promise<Response> {
  if (methods?.includes("client_secret_post")) {
    const response = await send(oauth.ClientSecretPost(secret));
    const isRefused = response.status === 401 || fieldOf(await bodyOf(response), "error") === "invalid_client";
    if (!isRefused || !methods.includes("client_secret_basic")) return response;
  }
  return send(oauth.ClientSecretBasic(secret));
}

/** Null if it is not JSON. The response can still be read. */
function bodyOf(response: Response): Promise<unknown> {
  return response
    .clone()
    .json()
    .catch(() => null);
}

/** The scopes that the provider knows and did not grant. None if it does not say what it granted. */
function withheldScopes({ scopes }: OpenIdProvider, server: oauth.AuthorizationServer, granted?: string): string[] {
  if (!granted) return [];
  // Google and Entra may answer with a URL that ends in the scope's name.
  const names = granted.split(/[\s,]+/).flatMap((scope) => [scope, scope.replace(/^https:.*[/.]/, "")]);
  const carriesClaims = (scope: string): boolean => scope !== "openid" && scope !== "offline_access";
  const isKnown = (scope: string): boolean => server.scopes_supported?.includes(scope) ?? true;
  return scopes.filter((scope) => carriesClaims(scope) && isKnown(scope) && !names.includes(scope));
}

/** Asked afresh each time, so that a provider that is down gets our page and not the browser's error. */
async function discover(provider: OpenIdProvider): Promise<oauth.AuthorizationServer> {
  const issuer = new URL(provider.issuer);
  const metadata = await readJson(await oauth.discoveryRequest(issuer, optionsOf(provider)), "its metadata");
  return oauth.processDiscoveryResponse(issuer, Response.json(metadata)).catch(() => {
    const named = JSON.stringify(fieldOf(metadata, "issuer"));
    throw new SignInFailure(
      "unavailable",
      `its metadata names the issuer ${named}, and the settings ${provider.issuer}`,
    );
  });
}

/** Google writes its issuer with or without the scheme. */
function issuerOf({ type }: OpenIdProvider, { issuer }: oauth.AuthorizationServer, idToken: string): string {
  const bare = issuer.replace(/^https?:\/\//, "");
  return type === "google" && decodeJwt(idToken).iss === bare ? bare : issuer;
}

/** The build allows an http issuer on loopback only. */
function optionsOf(provider: OpenIdProvider) {
  return {
    [oauth.customFetch]: providerFetch(provider),
    [oauth.allowInsecureRequests]: provider.issuer.startsWith("http:"),
  };
}
