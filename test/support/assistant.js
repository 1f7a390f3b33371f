// An assistant, as plain HTTP. Nothing listens at its redirect address, and no test goes there.
import { createHash, randomUUID } from "node:crypto";

export const CALLBACK = "http://127.0.0.1:9/callback";

const JSON_TYPE = { "content-type": "application/json" };
export const MCP_HEADERS = {
  ...JSON_TYPE,
  accept: "application/json, text/event-stream",
  "mcp-protocol-version": "2025-06-18",
};

/** Sends one message of protocol 2025-06-18. The answer's `message` is parsed from JSON or from an event stream. */
export async function rpc(server, token, method, params, headers = {}) {
  const response = await fetch(`${server.url}-/mcp`, {
    method: "POST",
    headers: {
      ...MCP_HEADERS,
      ...(token && { authorization: `Bearer ${token}` }),
      ...headers,
    },
    body: JSON.stringify({ jsonrpc: "2.0", id: 1, method, params }),
  });
  const text = await response.text();
  const { date: _, ...received } = Object.fromEntries(response.headers);
  return {
    status: response.status,
    headers: received,
    text,
    message: JSON.parse(/^data: (.+)$/m.exec(text)?.[1] ?? text),
  };
}

export const callTool = (server, token, name, input) => rpc(server, token, "tools/call", { name, arguments: input });

/** A tool's structured result, the text of its refusal, or the status of a request that did not reach it. */
export async function useTool(server, token, name, input) {
  const { status, message } = await callTool(server, token, name, input);
  return status === 200 ? (message.result.structuredContent ?? message.result.content[0].text) : status;
}

export const statusWith = async (server, token) => (await rpc(server, token, "tools/list")).status;

const pathOf = (server, route) => new URL(route, server.url).pathname;

/** Makes a token on the account page. `visitor` is as for `server.request`. */
export async function makeToken(server, visitor, name = "script") {
  const { text } = await server.request(pathOf(server, "-/account"), { ...visitor, form: { name } });
  return /gatefold_[\w.]+/.exec(text)?.[0];
}

export async function register(server, metadata = {}) {
  const client = { client_name: "Scribe", redirect_uris: [CALLBACK], token_endpoint_auth_method: "none", ...metadata };
  const response = await fetch(`${server.url}-/oauth/register`, {
    method: "POST",
    headers: JSON_TYPE,
    body: JSON.stringify(client),
  });
  return { status: response.status, ...(await response.json()) };
}

/** The path of a request for consent, and what redeems its code. A parameter that is null is left out. */
export function consentRequest(server, { client_id }, more = {}) {
  const code_verifier = randomUUID() + randomUUID();
  const common = { client_id, redirect_uri: CALLBACK, resource: `${server.url}-/mcp` };
  const code_challenge = createHash("sha256").update(code_verifier).digest("base64url");
  const query = {
    ...common,
    response_type: "code",
    state: "s",
    code_challenge,
    code_challenge_method: "S256",
    ...more,
  };
  return {
    path: `${pathOf(server, "-/authorize")}?${new URLSearchParams(Object.entries(query).filter(([, value]) => value !== null))}`,
    form: { ...common, grant_type: "authorization_code", code_verifier },
  };
}

/** The visitor consents. Returns the form that redeems the code. */
export async function consent(server, visitor, client) {
  const { path, form } = consentRequest(server, client ?? (await register(server)));
  const { headers } = await server.request(path, { ...visitor, form: { decision: "allow" } });
  return { ...form, code: new URL(headers.location).searchParams.get("code") };
}

export async function tokenRequest(server, form) {
  const response = await fetch(`${server.url}-/oauth/token`, { method: "POST", body: new URLSearchParams(form) });
  return { status: response.status, client_id: form.client_id, ...JSON.parse((await response.text()) || "{}") };
}

export const connect = async (server, visitor) => tokenRequest(server, await consent(server, visitor));

export const refresh = (server, { client_id, refresh_token }, more) =>
  tokenRequest(server, { grant_type: "refresh_token", client_id, refresh_token, ...more });
