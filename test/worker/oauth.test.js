import { setTimeout } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { DAY_MS } from "../../dist/base/time.js";
import {
  CALLBACK,
  connect,
  consent,
  consentRequest,
  makeToken,
  refresh,
  register,
  rpc,
  statusWith,
  tokenRequest,
  useTool,
} from "../support/assistant.js";
import { eventually, SECRET } from "../support/cli.js";
import { deployAndKeep } from "../support/cloudflare/worker.js";
import { crewOnly, page, passwordOf, readFiles, usersFile } from "../support/files.js";
import { onSite, onWiki, trailOf, WITH_ROOT_TOKEN } from "../support/live.js";
import { CLIENT_SECRET, cookieOf, signInThrough, signToken, startStandIns } from "../support/stand-ins.js";

const NAMES = ["root", "ana", "ben", "cy", "dee", "eve", "fay", "gus", "hal"];
const USERS = `${usersFile(...NAMES)}alice: {emails: [alice@example.com]}\n`;
const settings = (more = "mcp: true") => `admins: [root]
acl: {read: signed-in, write: signed-in}
providers:
  corp: {type: oidc, issuer: "${idp.origin}/corp", client_id: wiki, allow: ["*@example.com"]}
  access: {type: cloudflare-access, issuer: "${idp.origin}/access", audience: tag, allow: ["*@example.com"]}
${more}`;
const env = { GATEFOLD_CORP_SECRET: CLIENT_SECRET };
const ANA = { as: "ana" };

let idp, server;
test.before(async () => {
  idp = await startStandIns();
  const wiki = {
    ...WITH_ROOT_TOKEN,
    "gatefold.yml": settings(),
    "_users.yml": USERS,
    "_groups/crew.yml": "members: [ana]\nclaims: {corp: {groups: [deck]}, access: {groups: [deck]}}",
    "Home.md": "Welcome.",
    "Pay.md": crewOnly("quince"),
    "Trusted.md": page("acl: [trusted]"),
  };
  server = await deployAndKeep(wiki, env);
});
test.after(async () => {
  await server.stop();
  idp.stop();
});

const reads = async (token, id) => (await useTool(server, token, "fetch", { id })).text !== undefined;
const bearer = (token) => ({ headers: { authorization: `Bearer ${token}` } });
const idOf = (token) => /[\da-f]{16}/.exec(token)[0];

/** An assistant's and a person's own token, and a function that says what each now gets. */
async function bothKinds(visitor) {
  const [granted, own] = [await connect(server, visitor), await makeToken(server, visitor)];
  const statuses = () => Promise.all([granted.access_token, own].map((token) => statusWith(server, token)));
  assert.equal(await statuses(), [200, 200]);
  const assertEnded = async () => {
    assert.equal([...(await statuses()), (await refresh(server, granted)).error], [401, 401, "invalid_grant"]);
  };
  return { granted, own, statuses, assertEnded };
}

function throughProvider(email, more) {
  idp.next = { claims: { sub: email, email, email_verified: true, ...more } };
  return signInThrough(server, "corp").then(({ cookie }) => ({ cookie }));
}

async function throughAccess(email, more) {
  const token = await signToken({ iss: `${idp.origin}/access`, aud: ["tag"], sub: email, email, ...more }, idp.key);
  return { headers: { "cf-access-jwt-assertion": token } };
}

let repeated;

test("a refresh that is sent several times at once has one answer, unless the connection has ended", async () => {
  const first = await connect(server, ANA);
  const [one, ...others] = await Promise.all([1, 2, 3].map(() => refresh(server, first)));
  assert.equal([others, await statusWith(server, one.access_token)], [[one, one], 200]);
  repeated = { first, latest: one, at: Date.now() };

  const revoked = await connect(server, ANA);
  await refresh(server, revoked);
  await server.request("/-/account", { ...ANA, form: { revoke: idOf(revoked.access_token) } });
  assert.is((await refresh(server, revoked)).error, "invalid_grant");
});

test("a request without a token is led to the metadata, whatever else it carries", async () => {
  const cookie = await server.signIn("ana");
  const basic = `Basic ${btoa(`ana:${passwordOf("ana")}`)}`;
  for (const headers of [{}, { cookie }, { authorization: basic }, (await throughAccess("a@example.com")).headers]) {
    const answer = await rpc(server, null, "tools/list", {}, headers);
    const metadata = `${server.origin}/.well-known/oauth-protected-resource/-/mcp`;
    assert.equal(
      [answer.status, answer.headers["www-authenticate"]],
      [401, `Bearer realm="wiki", resource_metadata="${metadata}", scope="read"`],
    );
  }
  const issuer = JSON.parse((await server.request("/.well-known/oauth-authorization-server")).text);
  assert.equal([issuer.issuer, issuer.code_challenge_methods_supported], [server.origin, ["S256"]]);
  assert.is(await server.status("/.well-known/oauth-protected-resource"), 200);
});

test("the consent page names the client as text, shows the destination, and cannot be framed or posted to", async () => {
  const redirect_uri = "https://app.example/back";
  const client = await register(server, { client_name: "<b>Bold</b>\u202e", redirect_uris: [redirect_uri] });
  const { path } = consentRequest(server, client, { redirect_uri });
  const { text, headers } = await server.request(path, ANA);
  assert.match(text, /<bdi>&lt;b&gt;Bold&lt;\/b&gt;<\/bdi>.*>https:\/\/app\.example</);
  assert.equal([headers["x-frame-options"], headers["cache-control"]], ["DENY", "private, no-store"]);
  assert.match(headers["content-security-policy"], "frame-ancestors 'none'");
  const post = (decision, more) => server.request(path, { ...ANA, form: { decision }, ...more });
  for (const origin of ["https://app.example", "null"])
    assert.is((await post("allow", { headers: { origin } })).status, 403);
  const denied = Object.fromEntries(new URL((await post("deny")).headers.location).searchParams);
  assert.equal(denied, { error: "access_denied", state: "s", iss: server.origin });
});

test("clients connect as they register: with several addresses, on any port of loopback, or with no resource", async () => {
  const redirect_uris = ["editor://app/callback", "https://app.example/back", "http://127.0.0.1:33418/callback"];
  const client = await register(server, { redirect_uris });
  const { path, form } = consentRequest(server, client, { resource: null, scope: "read offline_access" });
  const { headers } = await server.request(path, { ...ANA, form: { decision: "allow" } });
  const { resource: _, ...rest } = form;
  const granted = await tokenRequest(server, { ...rest, code: new URL(headers.location).searchParams.get("code") });
  assert.equal([granted.scope, await statusWith(server, granted.access_token)], ["read", 200]);
  assert.is(await server.status(consentRequest(server, client, { redirect_uri: redirect_uris[0] }).path, ANA), 400);
});

test("a faulty request for consent gives no code, and sends nobody anywhere", async () => {
  const [client, withSecret] = [
    await register(server),
    await register(server, { token_endpoint_auth_method: "client_secret_post" }),
  ];
  const [head, claims, signature] = client.client_id.split(".");
  const forged = Buffer.from(
    Buffer.from(claims, "base64url").toString().replace(CALLBACK, "https://app.example/"),
  ).toString("base64url");
  const faults = [
    [client, { redirect_uri: "https://app.example/" }, "Invalid redirect URI"],
    [client, { redirect_uri: `${CALLBACK}/../other` }, "Invalid redirect URI"],
    [
      client,
      { client_id: [head, forged, signature].join("."), redirect_uri: "https://app.example/" },
      "Invalid client_id",
    ],
    [client, { resource: "https://other.example/-/mcp" }, "error=invalid_target"],
    [client, { code_challenge_method: "plain" }, "error=invalid_request"],
    [client, { response_type: "token" }, "error=unsupported_response_type"],
    [client, { code_challenge: null, code_challenge_method: null }, "error=invalid_request"],
    [withSecret, { code_challenge: null, code_challenge_method: null }, "error=invalid_request"],
  ];
  for (const [who, fault, shown] of faults) {
    for (const form of [undefined, { decision: "allow" }]) {
      const { status, text } = await server.request(consentRequest(server, who, fault).path, { ...ANA, form });
      assert.equal([status, text.includes(shown)], [400, true], JSON.stringify(fault));
    }
  }
});

test("a code is refused with a wrong verifier, audience, redirect, client or secret", async () => {
  const client = await register(server, { token_endpoint_auth_method: "client_secret_post" });
  const form = { ...(await consent(server, ANA, client)), client_secret: client.client_secret };
  const other = await register(server, { token_endpoint_auth_method: "client_secret_post" });
  const faults = [
    [{ code_verifier: "x".repeat(50) }, "invalid_grant"],
    [{ resource: "https://other.example/-/mcp" }, "invalid_target"],
    [{ redirect_uri: "https://app.example/" }, "invalid_grant"],
    [{ client_id: other.client_id, client_secret: other.client_secret }, "invalid_grant"],
    [{ client_secret: "wrong" }, "invalid_client"],
  ];
  for (const [fault, error] of faults) assert.is((await tokenRequest(server, { ...form, ...fault })).error, error);
  assert.is(await statusWith(server, form.code), 401);
  const granted = await tokenRequest(server, form);
  assert.equal([granted.scope, granted.expires_in, await reads(granted.access_token, "Pay")], ["read", 3600, true]);
  assert.is(await statusWith(server, granted.refresh_token), 401);
  for (const token of [granted.access_token, await makeToken(server, ANA)]) {
    assert.is(await statusWith(server, `${token.slice(0, -4)}zzzz`), 401);
  }
  // Without `url`, the same server under another name is another audience.
  const elsewhere = {
    form: {},
    headers: { ...bearer(granted.access_token).headers, host: "localhost", origin: "http://localhost" },
  };
  assert.is(await server.status("/-/mcp", elsewhere), 401);
});

test("a code works once, even in ten requests at a time, and a replay ends what it gave", async () => {
  const form = await consent(server, ANA);
  const answers = await Promise.all(Array.from({ length: 10 }, () => tokenRequest(server, form)));
  const granted = answers.filter(({ status }) => status === 200);
  assert.is(granted.length, 1);
  assert.is(await statusWith(server, granted[0].access_token), 401);
});

test("a refresh token works once, and any old one ends the connection", async () => {
  for (const rounds of [1, 2, 3]) {
    const first = await connect(server, ANA);
    let latest = first;
    for (let round = 0; round < rounds; round++) latest = await refresh(server, latest);
    // The id is in the audit trail, so it must not be enough to end a connection.
    await refresh(server, { ...first, refresh_token: `gatefold_${idOf(first.access_token)}:guess:guess` });
    assert.equal(
      [await statusWith(server, latest.access_token), await statusWith(server, first.access_token)],
      [200, rounds === 1 ? 200 : 401],
    );
    // The very same request would be taken for a repeat of the latest refresh.
    assert.is((await refresh(server, first, rounds === 1 && { scope: "read" })).error, "invalid_grant");
    assert.equal([await statusWith(server, latest.access_token), (await refresh(server, latest)).status], [401, 400]);
  }
});

test("an oddly spelt form does not get an old refresh token past that check", async () => {
  const first = await connect(server, ANA);
  await refresh(server, first);
  const form = new URLSearchParams({
    grant_type: "refresh_token",
    client_id: first.client_id,
    refresh_token: first.refresh_token,
  });
  const headers = { "content-type": "application/x-www-form-urlencoded" };
  const { status } = await fetch(`${server.url}-/oauth/token`, {
    method: "POST",
    headers,
    body: `?grant_type=x&${form}`,
  });
  assert.is(status, 400);
});

test("a token works only at /-/mcp, writes nothing, and is never trusted", async () => {
  const { granted, own } = await bothKinds({ as: "root" });
  for (const token of [granted.access_token, own]) {
    for (const path of ["/Home", "/-/search?q=a", "/-/account", "/-/audit"])
      assert.is(await server.status(path, bearer(token)), 401);
    for (const path of ["/-/edit/Home", "/-/account", "/-/logout", "/-/signout-user"]) {
      assert.is(await server.status(path, { ...bearer(token), form: { text: "Changed.", base: "Welcome." } }), 401);
    }
    assert.match(
      (await rpc(server, token, "tools/call", { name: "edit", arguments: {} })).message.error.message,
      "not found",
    );
  }
  const token = await makeToken(server, ANA);
  assert.equal([await server.status("/Trusted", ANA), await reads(token, "Trusted")], [200, false]);
});

test("the account page lists and ends one's own sessions, assistants and tokens, and nobody else's", async () => {
  const [cookie, other] = [await server.signIn("ben"), await server.signIn("ben")];
  const { granted, own, statuses, assertEnded } = await bothKinds({ cookie });
  const listed = async () =>
    [...(await server.request("/-/account", { cookie })).text.matchAll(/name="revoke" value="(\w+)"/g)].map(
      ([, id]) => id,
    );
  const [session, assistant, token] = await listed();
  assert.equal([assistant, token], [idOf(granted.access_token), idOf(own)]);
  for (const revoke of [session, assistant, token]) await server.request("/-/account", { ...ANA, form: { revoke } });
  assert.equal([await server.status("/Home", { cookie: other }), ...(await statuses())], [200, 200, 200]);
  for (const revoke of await listed()) await server.request("/-/account", { cookie, form: { revoke } });
  assert.equal([await listed(), await server.status("/Home", { cookie: other })], [[], 404]);
  await assertEnded();
  assert.is(await server.status("/-/account", { cookie, form: { days: "9999" } }), 400);
  assert.match((await server.request("/-/account", ANA)).text, "<bdi>crew</bdi>");
});

test("signing out everywhere, user signout and a new password end tokens; a plain sign-out does not", async () => {
  const password = "a long enough password";
  const endings = [
    (cookie) => server.request("/-/logout", { cookie, form: { everywhere: "true" } }),
    () => onSite(server, ["user", "signout", "cy"]),
    (cookie) => server.request("/-/password", { cookie, form: { current: passwordOf("cy"), password } }),
  ];
  for (const end of endings) {
    const cookie = await server.signIn("cy");
    const { statuses, assertEnded } = await bothKinds({ cookie });
    const unredeemed = await consent(server, { cookie });
    await server.request("/-/logout", { cookie, form: {} });
    assert.equal(await statuses(), [200, 200]);
    await end(await server.signIn("cy"));
    await assertEnded();
    assert.is((await tokenRequest(server, unredeemed)).error, "invalid_grant");
  }
});

test("a cookie that was signed out at another instance of the worker cannot be traded for a token", async () => {
  const cookie = await server.signIn("ana");
  assert.ok(await makeToken(server, { cookie }));
  const { jti } = JSON.parse(Buffer.from(cookie.split(".")[1], "base64url"));
  await server.plant({ sign_outs: [[jti, Date.now() + DAY_MS]] });
  assert.is(await server.status("/Pay", { cookie }), 200, "this instance has not heard of it yet");
  assert.is(await makeToken(server, { cookie }), undefined);
});

test("codes, access tokens, consents and people's own tokens each end at their time", async () => {
  const { granted, own, statuses, assertEnded } = await bothKinds(ANA);
  const unredeemed = await consent(server, ANA);
  const { connections, oauth } = await server.storedTables();
  const ending = (rows, start, length) => {
    const row = rows.find(([key]) => key.startsWith(start));
    assert.ok(Math.abs(row.at(-1) - Date.now() - length) < 60_000, start);
    return row.with(-1, Date.now());
  };
  await server.plant({ oauth: [ending(oauth, `token:gatefold_${idOf(granted.access_token)}`, 60 * 60_000)] });
  assert.equal(await statuses(), [401, 200]);
  await server.plant({
    connections: [
      ending(connections, idOf(unredeemed.code), 10 * 60_000),
      ending(connections, idOf(granted.access_token), 90 * DAY_MS),
      ending(connections, idOf(own), 30 * DAY_MS),
    ],
  });
  await assertEnded();
  assert.is((await tokenRequest(server, unredeemed)).error, "invalid_grant");
});

test("a request for consent survives a sign-in at a provider, however long it is", async () => {
  const client = await register(server);
  for (const state of ["short", "x".repeat(2500)]) {
    const first = await server.request(consentRequest(server, client, { state }).path);
    idp.next = { claims: { sub: "long", email: "long@example.com", email_verified: true } };
    const signedIn = await signInThrough(
      server,
      "corp",
      new URL(first.headers.location, server.url).searchParams.get("next"),
    );
    const cookie = [signedIn.cookie, cookieOf(first, "consent") ?? ""].join("; ");
    const path =
      (await server.request(signedIn.headers.location, { cookie })).headers.location ?? signedIn.headers.location;
    const { headers } = await server.request(path, { cookie, form: { decision: "allow" } });
    assert.is(new URL(headers.location).searchParams.get("state"), state);
  }
});

test("grants and revocations are in the audit trail", async () => {
  const [reused, returned, own] = [
    await connect(server, ANA),
    await connect(server, ANA),
    await makeToken(server, ANA, "Nightly"),
  ];
  await refresh(server, await refresh(server, reused));
  await refresh(server, reused);
  await tokenRequest(server, { client_id: returned.client_id, token: returned.refresh_token });
  assert.is(await statusWith(server, returned.access_token), 401);
  await server.request("/-/account", { ...ANA, form: { revoke: idOf(own) } });
  const ids = [reused.access_token, returned.access_token, own].map(idOf);
  const ours = (events) => events.filter(({ token }) => ids.includes(token));
  const events = await trailOf(server, "user=ana&event=token-granted,token-revoked", (all) => ours(all).length === 6);
  assert.equal(
    ours(events).map(({ event, client, reason }) => `${event} ${client} ${reason}`),
    [
      "token-granted Scribe consent",
      "token-granted Scribe consent",
      "token-granted Nightly made",
      "token-revoked Scribe reused",
      "token-revoked Scribe by-client",
      "token-revoked Nightly by-user",
    ],
  );
});

test("registering stores nothing and fetches nothing, and one person holds at most 50 tokens", async () => {
  const early = await register(server);
  const stored = async () => {
    const { connections, oauth } = await server.storedTables();
    return { connections, oauth };
  };
  const before = await stored();
  for (let count = 0; count < 60; count++) assert.is((await register(server)).status, 201);
  assert.equal(await stored(), before);
  assert.is((await tokenRequest(server, await consent(server, ANA, early))).status, 200);
  for (const redirect_uris of [
    ["javascript:alert(1)"],
    ["http://app.example/"],
    [`https://app.example/${"x".repeat(2000)}`],
    [],
  ]) {
    assert.is((await register(server, { redirect_uris })).status, 400);
  }
  assert.is((await register(server, { client_name: "x".repeat(40_000) })).status, 413);

  // The worker may reach the provider, so a call would show there.
  const [calls, address] = [idp.calls.length, `${idp.origin}/corp/keys`];
  const client = await register(server, { logo_uri: address, client_uri: address, jwks_uri: address });
  assert.is(await server.status(consentRequest(server, client).path, ANA), 200);
  assert.is(await server.status(consentRequest(server, { client_id: address }).path, ANA), 400);
  assert.match(await useTool(server, await makeToken(server, ANA), "fetch", { id: address }), "no such page");
  assert.is(idp.calls.length, calls);

  const cookie = await server.signIn("hal");
  const made = await Promise.all(Array.from({ length: 55 }, () => makeToken(server, { cookie })));
  assert.is(made.filter(Boolean).length, 50);
});

// The tests above take up the wait. None of them may deploy, since a restart alone forgets the latest refresh.
test("after ten seconds, a repeated refresh ends the connection too", async () => {
  const { first, latest, at } = repeated;
  await setTimeout(Math.max(0, at + 10_100 - Date.now()));
  assert.is(await statusWith(server, latest.access_token), 200);
  assert.equal(
    [(await refresh(server, first)).error, await statusWith(server, latest.access_token)],
    ["invalid_grant", 401],
  );
});

test("neither a share link nor a token from share --token can consent or make a token, though that token reads", async () => {
  const token = /gatefold_\S+/.exec((await onWiki(server, ["share", "--token", "ana", "--as", "root"])).stdout)[0];
  const link = /\/-\/share\/\S+/.exec((await onWiki(server, ["share", "Pay", "--as", "root"])).stdout)[0];
  await server.redeploy();
  const holder = { cookie: cookieOf(await server.request(link), "shares") };
  const { path } = consentRequest(server, await register(server));
  for (const [visitor, expected] of [
    [bearer(token), 403],
    [holder, 303],
  ]) {
    assert.is(await server.status("/Pay", visitor), 200);
    for (const target of [path, "/-/account"]) {
      const { status, headers } = await server.request(target, { ...visitor, form: { decision: "allow" } });
      assert.is(status, expected);
      assert.match(headers.location ?? "/-/login", /^\/-\/login/);
    }
  }
  assert.ok(await reads(token, "Pay"));
  assert.not(await reads(await makeToken(server, { ...holder, as: "ben" }), "Pay"));
});

test("tokens follow rights, and do not come back when a user is enabled, or added again with the same password", async () => {
  const held = [];
  for (const visitor of [{ as: "dee" }, { as: "eve" }, await throughProvider("alice@example.com")])
    held.push(await bothKinds(visitor));
  const token = await makeToken(server, { as: "fay" });
  assert.not(await reads(token, "Pay"));
  await onWiki(server, ["user", "disable", "dee"]);
  for (const name of ["eve", "alice"]) await onWiki(server, ["user", "remove", name]);
  await onWiki(server, ["group", "add", "crew", "fay"]);
  await server.redeploy();
  assert.ok(await reads(token, "Pay"));
  await server.redeploy({ "_users.yml": USERS });
  for (const { assertEnded } of held) await assertEnded();
});

test("dates take effect on a token with no build", async () => {
  const [stays, leaves] = [await makeToken(server, { as: "ben" }), await makeToken(server, { as: "gus" })];
  const until = new Date(Date.now() + 4000).toISOString().replace(/\.\d+/, "");
  await server.redeploy({
    "_users.yml": USERS.replace("gus: {", `gus: {until: "${until}", `),
    "Soon.md": page(`acl: [{name: ben, from: "${until}"}]`),
  });
  await eventually(() => reads(stays, "Soon"));
  assert.is(await statusWith(server, leaves), 401);
});

test("a token that rests on a provider has its claims, and ends with that session", async () => {
  idp.groups = ["deck"];
  for (const visitor of [
    await throughProvider("new@example.com", { groups: ["deck"] }),
    await throughAccess("new@example.com"),
  ]) {
    const { granted, own, assertEnded } = await bothKinds(visitor);
    assert.equal([await reads(granted.access_token, "Pay"), await reads(own, "Pay")], [true, true]);
    await server.request("/-/logout", { ...visitor, form: {} });
    await assertEnded();
  }
  const atAccess = await bothKinds(
    await throughAccess("brief@example.com", { exp: Math.floor(Date.now() / 1000) + 120 }),
  );
  assert.ok(atAccess.granted.expires_in <= 120);

  const { statuses, assertEnded } = await bothKinds(await throughProvider("brief@example.com"));
  await server.redeploy({ "gatefold.yml": settings("mcp: true\nsign_in: {provider_session: 1s}") });
  await eventually(async () => (await statuses()).every((status) => status === 401));
  await server.redeploy({ "gatefold.yml": settings() });
  await assertEnded();
});

test("tokens are stored only as hashes, and last while their signing key is accepted", async () => {
  const { granted, own, statuses } = await bothKinds(ANA);
  const stored = Buffer.concat(Object.values(readFiles(server.storage))).toString("latin1");
  assert.ok(stored.includes(idOf(own)));
  for (const token of [granted.access_token, granted.refresh_token, own]) assert.not(stored.includes(token.slice(-24)));

  const rotated = { GATEFOLD_SECRET: "another key, for a rotation" };
  await server.redeploy({}, { ...rotated, GATEFOLD_SECRET_OLD: SECRET });
  assert.equal(await statuses(), [200, 200]);
  await server.redeploy({}, rotated);
  assert.is(await statusWith(server, own), 401);
  await server.redeploy();
});

test("without mcp its routes are missing, and turning it off ends every token", async () => {
  const { assertEnded } = await bothKinds(ANA);
  await server.redeploy({ "gatefold.yml": settings("") });
  const paths = [
    "/-/mcp",
    "/-/authorize",
    "/-/oauth/token",
    "/-/oauth/register",
    "/.well-known/oauth-authorization-server",
    "/.well-known/oauth-protected-resource/-/mcp",
  ];
  for (const path of paths) {
    assert.equal([await server.status(path, ANA), await server.status(path, { ...ANA, form: {} })], [404, 405], path);
  }
  assert.is(await makeToken(server, ANA), undefined);
  assert.not.match((await server.request("/-/account", ANA)).text, "-/mcp");
  await server.redeploy({ "gatefold.yml": settings() });
  await assertEnded();
});

test.run();
