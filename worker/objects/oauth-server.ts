import {
  AuthorizationError,
  type AuthRequest,
  authorizationErrorRedirect,
  type ClientInfo,
  OAuthAuthorizationServer,
} from "@cloudflare/workers-oauth-provider";
import { sha256 } from "../auth/keys.js";
import type { Env } from "../env.js";
import { Lru } from "../lru.js";
import { ASSISTANT_MS, type OAuthAddresses, SCOPE } from "../mcp/addresses.js";
import { type Connection, type ConnectionStore, connectionIdIn, tokenPrefix } from "./connection-store.js";
import { clientIdFor, clientWithId, MAX_CLIENT_ID_LENGTH } from "./oauth-clients.js";
import type { OAuthRecords, RecordExpiry } from "./oauth-records.js";

/** In seconds. The library allows no less than the shortest. */
const ACCESS_TOKEN_LIFE = { usual: 60 * 60, shortest: 60 };
const CLIENT_KEY = "client:";
/** For this long, the very same refresh gets the same answer. A client sends one for each call that it has under way. */
const REPEAT_MS = 10_000;

/** The field that holds the secret, by `grant_type`. A revocation has none. */
const PRESENTED_IN = new Map([
  ["authorization_code", "code"],
  ["refresh_token", "refresh_token"],
  [null, "token"],
]);

/** A request whose body has been read, so that a slow sender holds up nobody. */
export type OAuthRequest = {
  readonly endpoint: "metadata" | "register" | "token";
  readonly method: string;
  readonly headers: readonly [string, string][];
  readonly body: string;
};

/** `revoked` is a connection that this request has ended. */
export type OAuthAnswer = {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string;
  readonly revoked?: { readonly connection: Connection; readonly reason: "reused" | "by-client" };
};

/** What an assistant asks of a person. `refusalUrl` tells the assistant that it gets no code. */
export type ConsentRequest =
  | { readonly asked: AuthRequest; readonly clientName: string; readonly refusalUrl: string }
  | { readonly problem: string; readonly refusalUrl: string | undefined };

type Stores = { readonly connections: ConnectionStore; readonly records: OAuthRecords };

/** By connection. Only in memory, since an answer holds tokens. */
const latestRefreshes = new Lru<{ readonly request: string; readonly answer: OAuthAnswer; readonly until: number }>(
  1000,
);

/** The OAuth library, on this object's tables. It is never told to fetch a client's metadata, so it fetches nothing. */
export class OAuthServer {
  readonly #library: OAuthAuthorizationServer<object>;
  readonly #libraryEnv: object;
  #registered: ClientInfo | undefined;

  /** Make one for each request. */
  constructor(
    private readonly env: Env,
    private readonly addresses: OAuthAddresses,
    private readonly stores: Stores,
  ) {
    this.#library = new OAuthAuthorizationServer({
      issuer: addresses.issuer,
      resources: [addresses.resource],
      authorizeEndpoint: addresses.authorize,
      tokenEndpoint: addresses.token,
      clientRegistrationEndpoint: addresses.register,
      clientRegistrationTTL: undefined,
      scopesSupported: [SCOPE],
      refreshTokenTTL: ASSISTANT_MS / 1000,
      tokenExchangeCallback: ({ userId }) => ({ accessTokenTTL: this.#accessTokenLife(userId) }),
      // By default each refusal is logged, so a stranger could flood the log.
      onError: () => {},
    });
    this.#libraryEnv = { OAUTH_KV: this.#keyValueStore() };
  }

  answer(request: OAuthRequest): Promise<OAuthAnswer> {
    if (request.endpoint === "register") return this.#register(request);
    if (request.endpoint === "metadata") return this.#ask(request);
    // The library reads a grant, awaits its crypto and then writes, so two requests at once could both spend one code.
    return this.stores.records.exclusively(() => this.#exchange(request));
  }

  async readConsentRequest(query: string): Promise<ConsentRequest> {
    const api = this.#library.getOAuthApi(this.#libraryEnv);
    try {
      const asked = await api.parseAuthRequest(new Request(this.addresses.authorize + query));
      // The library lets a client that has a secret go without, and MCP does not.
      if (!asked.codeChallenge) {
        const problem = "code_challenge is required";
        return { problem, refusalUrl: authorizationErrorRedirect(asked, "invalid_request", problem) };
      }
      const clientName = (await api.lookupClient(asked.clientId))?.clientName ?? "";
      return { asked, clientName, refusalUrl: authorizationErrorRedirect(asked, "access_denied") };
    } catch (error) {
      if (error instanceof AuthorizationError) return { problem: error.description, refusalUrl: error.redirectTo };
      throw error;
    }
  }

  /** The client's address, with a code in it. Whichever scopes it asked for, it gets the only one. */
  async issueCode(asked: AuthRequest, { id }: Connection): Promise<string> {
    const grant = { request: asked, userId: tokenPrefix(id), scope: [SCOPE], metadata: {}, props: {} };
    return (await this.#library.getOAuthApi(this.#libraryEnv).completeAuthorization(grant)).redirectTo;
  }

  /** Whether it is an access token that was issued for this wiki's `/-/mcp`, and has not expired. */
  async accepts(token: string): Promise<boolean> {
    return (await this.#library.validateToken(this.addresses.resource, token, this.#libraryEnv)) !== null;
  }

  async #register(request: OAuthRequest): Promise<OAuthAnswer> {
    const answer = await this.#ask(request);
    if (!this.#registered) return answer;
    const clientId = await clientIdFor(this.env, this.addresses.issuer, this.#registered);
    if (clientId.length > MAX_CLIENT_ID_LENGTH) {
      const error = {
        error: "invalid_client_metadata",
        error_description: "The redirect URIs are too many or too long",
      };
      return { ...answer, status: 400, body: JSON.stringify(error) };
    }
    return { ...answer, body: JSON.stringify({ ...JSON.parse(answer.body), client_id: clientId }) };
  }

  /** The token endpoint, which also revokes. */
  async #exchange(sent: OAuthRequest): Promise<OAuthAnswer> {
    const { connections, records } = this.stores;
    const form = new URLSearchParams(sent.body);
    // The library gets the fields as they were read here, so that no odd spelling means one thing to it and another to us.
    const request = { ...sent, body: form.toString() };
    const field = PRESENTED_IN.get(form.get("grant_type") || null);
    const presented = (field && form.get(field)) ?? "";
    const id = connectionIdIn(presented);
    const connection = id && connections.find(id, Date.now());
    // A request that was under way when the connection ended may have written its grant back.
    if (id && !connection) connections.remove(id);
    if (!connection || !records.hasGrantOf(presented)) return this.#ask(request);
    if (field !== "refresh_token") return this.#spend(request, connection, presented, field);

    const [latest, spelt] = [latestRefreshes.get(connection.id), JSON.stringify(request)];
    if (latest?.request === spelt && latest.until > Date.now()) return latest.answer;
    // The library would take the last refresh token once more. OAuth 2.1 takes any old one as a sign of theft.
    if ((await sha256(presented)) !== connection.hash) connections.remove(connection.id);
    const answer = await this.#spend(request, connection, presented, field);
    if (answer.status === 200)
      latestRefreshes.set(connection.id, { request: spelt, answer, until: Date.now() + REPEAT_MS });
    return answer;
  }

  /** Asks the library, and keeps the connection in step with what became of its grant. */
  async #spend(
    request: OAuthRequest,
    connection: Connection,
    presented: string,
    field: string | undefined,
  ): Promise<OAuthAnswer> {
    const { connections, records } = this.stores;
    const answer = await this.#ask(request);
    if (!records.hasGrantOf(presented)) {
      connections.remove(connection.id);
      return { ...answer, revoked: { connection, reason: field === "token" ? "by-client" : "reused" } };
    }
    if (answer.status === 200 && field !== "token") {
      connections.setRefreshToken(connection, await sha256(JSON.parse(answer.body).refresh_token));
      records.dropOldTokens(tokenPrefix(connection.id));
    }
    return answer;
  }

  async #ask({ endpoint, method, headers, body }: OAuthRequest): Promise<OAuthAnswer> {
    const request = new Request(this.addresses[endpoint], { method, headers: [...headers], body: body || null });
    // The library passes its third argument on only to handlers, of which it has none here.
    const response = await this.#library.fetch(request, this.#libraryEnv, {} as ExecutionContext);
    return { status: response.status, headers: Object.fromEntries(response.headers), body: await response.text() };
  }

  #accessTokenLife(user: string): number {
    const expires = this.stores.connections.find(connectionIdIn(user) ?? "", Date.now())?.expires ?? 0;
    const left = Math.floor((expires - Date.now()) / 1000);
    return Math.max(ACCESS_TOKEN_LIFE.shortest, Math.min(ACCESS_TOKEN_LIFE.usual, left));
  }

  /** As much of a KV namespace as the library calls. */
  #keyValueStore(): object {
    const { records } = this.stores;
    return {
      get: async (key: string) =>
        key.startsWith(CLIENT_KEY)
          ? clientWithId(this.env, this.addresses.issuer, key.slice(CLIENT_KEY.length))
          : records.get(key),
      put: async (key: string, value: string, expiry: RecordExpiry) => {
        if (key.startsWith(CLIENT_KEY)) this.#registered = JSON.parse(value);
        else records.put(key, value, expiry);
      },
      delete: async (key: string) => records.delete(key),
      list: async ({ prefix }: { prefix: string }) => ({
        keys: records.keysFrom(prefix).map((name) => ({ name })),
        list_complete: true,
      }),
    };
  }
}
