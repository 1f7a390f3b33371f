// Stand-ins for sign-in providers, written from their documentation, all on one loopback port.
import { createHash, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { exportJWK, generateKeyPair, SignJWT } from "jose";

export const CLIENT_SECRET = "the client's secret-_.";

export async function newKey() {
  const { privateKey, publicKey } = await generateKeyPair("RS256");
  const kid = randomUUID();
  return { privateKey, kid, jwk: { ...(await exportJWK(publicKey)), kid, alg: "RS256", use: "sig" } };
}

export function signToken(claims, { privateKey, kid }) {
  const now = Math.floor(Date.now() / 1000);
  return new SignJWT({ iat: now, exp: now + 600, ...claims })
    .setProtectedHeader({ alg: "RS256", kid })
    .sign(privateKey);
}

const json = (value, headers) => [200, JSON.stringify(value), { "content-type": "application/json", ...headers }];

/**
 * `/NAME` is an OpenID issuer, `/github` a GitHub Enterprise and `/access` a team at Cloudflare Access. `next` is who
 * will sign in, and `faults` replaces the answer at a path. A code can be redeemed twice, as at a careless provider.
 */
export async function startStandIns(tls) {
  const grants = new Map();
  const self = { key: await newKey(), next: {}, faults: new Map(), calls: [], groups: [] };

  const authorize = ({ searchParams: asked }) => {
    if (self.callbacks && !self.callbacks.includes(asked.get("redirect_uri"))) return [400, "Unknown redirect_uri"];
    const code = randomUUID();
    grants.set(code, { asked, ...self.next });
    const back = new URLSearchParams({ code, state: asked.get("state"), ...self.next.callback });
    return [302, "", { location: `${asked.get("redirect_uri")}?${back}` }];
  };
  const redeem = (form, secret) => {
    const grant = grants.get(form.get("code"));
    const challenge = createHash("sha256")
      .update(form.get("code_verifier") ?? "")
      .digest("base64url");
    const fits =
      grant?.asked.get("code_challenge") === challenge && grant.asked.get("redirect_uri") === form.get("redirect_uri");
    return fits && secret === CLIENT_SECRET ? grant : null;
  };

  const openId = async (issuer, path, { url, form, grant, request }) => {
    if (path === "/.well-known/openid-configuration") {
      const [authorization_endpoint, token_endpoint, jwks_uri, userinfo_endpoint] = [
        "authorize",
        "token",
        "keys",
        "userinfo",
      ].map((name) => `${issuer}/${name}`);
      return json({ issuer, authorization_endpoint, token_endpoint, jwks_uri, userinfo_endpoint, ...self.metadata });
    }
    if (path === "/authorize") return authorize(url);
    if (path === "/keys") return json({ keys: [self.key.jwk] });
    if (path === "/userinfo") return json({ sub: grant.claims.sub, ...grant.userInfo });
    // As at Authelia, a client may use only the method that it is registered for, whatever the metadata lists.
    const { authorization } = request.headers;
    if (Boolean(authorization) === (self.authMethod === "client_secret_post"))
      return [401, '{"error": "invalid_client"}', { "content-type": "application/json" }];
    const basic = authorization && atob(authorization.slice("Basic ".length)).split(":")[1].replaceAll("+", " ");
    const secret = basic ? decodeURIComponent(basic) : form.get("client_secret");
    if (secret !== CLIENT_SECRET) return [401, '{"error": "invalid_client"}', { "content-type": "application/json" }];
    const redeemed = redeem(form, secret);
    if (!redeemed) return [400, '{"error": "invalid_grant"}', { "content-type": "application/json" }];
    const { asked, claims, scope, sign = signToken } = redeemed;
    const id_token = await sign({ iss: issuer, aud: "wiki", nonce: asked.get("nonce"), ...claims }, self.key);
    return json({ access_token: form.get("code"), token_type: "Bearer", id_token, scope });
  };

  const github = (path, { url, form, grant, request }) => {
    if (path === "/login/oauth/authorize") return authorize(url);
    if (path === "/login/oauth/access_token") {
      const redeemed = redeem(form, form.get("client_secret"));
      const scope = redeemed?.scope ?? redeemed?.asked.get("scope").replace(" ", ",");
      const answer = redeemed
        ? { access_token: form.get("code"), token_type: "bearer", scope }
        : {
            error:
              form.get("client_secret") === CLIENT_SECRET ? "bad_verification_code" : "incorrect_client_credentials",
          };
      return request.headers.accept?.includes("json") ? json(answer) : [200, String(new URLSearchParams(answer))];
    }
    if (!grant || !request.headers["user-agent"]) return [403];
    const answer = grant.api[path.slice("/api/v3".length)] ?? [];
    if (!Array.isArray(answer)) return json(answer);
    const [size, page] = [
      Math.min(100, url.searchParams.get("per_page") ?? 30),
      Number(url.searchParams.get("page") ?? 1),
    ];
    const link = (number, rel) => `<${url.origin}${url.pathname}?per_page=${size}&page=${number}>; rel="${rel}"`;
    const links = [page > 1 && link(page - 1, "prev"), page * size < answer.length && link(page + 1, "next")];
    const omitted = grant.omittedOrgs && { "x-github-sso": `partial-results; organizations=${grant.omittedOrgs}` };
    return json(answer.slice((page - 1) * size, page * size), { link: links.filter(Boolean).join(", "), ...omitted });
  };

  const access = (path, { request }) => {
    if (path === "/cdn-cgi/access/certs") return json({ keys: [self.key.jwk] });
    return request.headers.cookie?.startsWith("CF_Authorization=")
      ? json({ email: "x@example.com", groups: self.groups, ...self.identity })
      : [400];
  };

  const server = (tls ? createTlsServer : createServer)(tls ?? {}, async (request, response) => {
    const url = new URL(request.url, self.origin);
    self.calls.push(url.pathname);
    const form = new URLSearchParams(Buffer.concat(await request.toArray()).toString());
    const call = { url, form, request, grant: grants.get(request.headers.authorization?.replace(/^Bearer /, "")) };
    const [, name, path] = /^\/(\w+)(.*)$/.exec(url.pathname);
    const serve = { github, access }[name] ?? ((...rest) => openId(`${self.origin}/${name}`, ...rest));
    const answer = self.faults.get(url.pathname) ?? (await serve(path, call));
    if (answer === "hang up") response.destroy();
    else if (answer !== "never") response.writeHead(answer[0], answer[2]).end(answer[1]);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  self.origin = `http${tls ? "s" : ""}://127.0.0.1:${server.address().port}`;
  self.stop = () => {
    server.close();
    server.closeAllConnections();
  };
  return self;
}

export const cookieOf = ({ headers }, name) =>
  headers["set-cookie"]
    ?.map((cookie) => cookie.split(";")[0])
    .find((cookie) => cookie.startsWith(`gatefold-${name}`) && !cookie.endsWith("="));

/** Goes to the provider as a browser would. Returns the path that it is sent back to, and the wiki's cookie. */
export async function visitProvider(server, provider, next = "/Inside") {
  const started = await server.request(`/-/login/${provider}?next=${encodeURIComponent(next)}`);
  if (started.status !== 302) return { refused: started };
  const back = new URL((await fetch(started.headers.location, { redirect: "manual" })).headers.get("location"));
  return {
    path: back.pathname + back.search,
    cookie: cookieOf(started, "flow"),
    asked: new URL(started.headers.location),
  };
}

/** The wiki's last answer, with the session's `cookie` if there is one. */
export async function signInThrough(server, provider, next) {
  const { refused, path, cookie } = await visitProvider(server, provider, next);
  const response = refused ?? (await server.request(path, { cookie }));
  return { ...response, cookie: cookieOf(response, "session") };
}
