// A registered client is stored nowhere: its id is its record, signed. So strangers can register any number of them,
// and neither fill the state nor push out anyone else's.
import type { ClientInfo } from "@cloudflare/workers-oauth-provider";
import { plainName } from "../auth/plain-name.js";
import { sign, verify } from "../auth/signed.js";
import type { Env } from "../env.js";

/** It has to fit in a URL, and with the rest of that URL in a cookie. */
export const MAX_CLIENT_ID_LENGTH = 2000;

/** `secret` is a hash. */
type ClientClaims = { jti: string; name: string; uris: string[]; method: string; secret?: string };

export function clientIdFor(env: Env, issuer: string, client: ClientInfo): Promise<string> {
  const claims: ClientClaims = {
    jti: client.clientId,
    name: plainName(client.clientName),
    uris: client.redirectUris,
    method: client.tokenEndpointAuthMethod,
    secret: client.clientSecret,
  };
  return sign(env, { purpose: "client", audience: issuer }, claims);
}

export async function clientWithId(env: Env, issuer: string, clientId: string): Promise<ClientInfo | null> {
  const claims = await verify<ClientClaims>(env, { purpose: "client", audience: issuer }, clientId);
  return (
    claims && {
      clientId,
      clientName: claims.name,
      redirectUris: claims.uris,
      tokenEndpointAuthMethod: claims.method,
      clientSecret: claims.secret,
      grantTypes: ["authorization_code", "refresh_token"],
    }
  );
}
