import * as oauth from "oauth4webapi";
import { SignInFailure } from "./failure.js";

/** One sign-in by the code flow, from the redirect to the provider until the visitor is back. */
export type CodeFlow = {
  readonly state: string;
  readonly nonce: string;
  readonly verifier: string;
  readonly callback: string;
};

export type StartOptions = { readonly choosesAccount: boolean };

export function newFlow(callback: string): CodeFlow {
  return {
    state: oauth.generateRandomState(),
    nonce: oauth.generateRandomNonce(),
    verifier: oauth.generateRandomCodeVerifier(),
    callback,
  };
}

export async function authorizationUrl(
  endpoint: string,
  flow: CodeFlow,
  more: Readonly<Record<string, string>>,
): Promise<string> {
  const url = new URL(endpoint);
  const parameters = {
    response_type: "code",
    redirect_uri: flow.callback,
    state: flow.state,
    code_challenge: await oauth.calculatePKCECodeChallenge(flow.verifier),
    code_challenge_method: "S256",
    ...more,
  };
  for (const [name, value] of Object.entries(parameters)) url.searchParams.set(name, value);
  return url.href;
}

/** Checks the parameters that the visitor came back with, and sends the code to the provider. */
export function redeemCode(
  server: oauth.AuthorizationServer,
  client: oauth.Client,
  { returned, flow, auth }: { returned: URLSearchParams; flow: CodeFlow; auth: oauth.ClientAuth },
  options: oauth.TokenEndpointRequestOptions,
): Promise<Response> {
  const error = returned.get("error");
  if (error !== null) {
    const code = error.replace(/\W/g, "").slice(0, 40);
    throw new SignInFailure(
      /^(server_error|temporarily_unavailable)$/.test(code) ? "unavailable" : "declined",
      `it said ${code}`,
    );
  }
  const parameters = oauth.validateAuthResponse(server, client, returned, flow.state);
  return oauth.authorizationCodeGrantRequest(server, client, auth, parameters, flow.callback, flow.verifier, options);
}

/** What a token endpoint means by an `error`. Only a used or expired code is something that the visitor can mend. */
export function tokenFailure(error: unknown): SignInFailure {
  const code = String(error).replace(/\W/g, "").slice(0, 40);
  const isStale = code === "invalid_grant" || code === "bad_verification_code";
  return new SignInFailure(isStale ? "stale" : "unavailable", `its token endpoint said ${code}`);
}
