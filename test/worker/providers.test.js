import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { SignJWT, UnsecuredJWT } from "jose";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { startRelay } from "../../dist/serve/outbound.js";
import { gatefold } from "../support/cli.js";
import { deployAndKeep } from "../support/cloudflare/worker.js";
import { page, readFiles, temporaryFolder, usersFile, writeFiles } from "../support/files.js";
import { onSite, onWiki, republish, trailOf, WITH_ROOT_TOKEN } from "../support/live.js";
import { findProgram, needs } from "../support/needs.js";
import { client, serve } from "../support/server.js";
import { CLIENT_SECRET, newKey, signInThrough, signToken, startStandIns, visitProvider } from "../support/stand-ins.js";

const USERS = `${usersFile("root")}
alice: {name: Alice Ng, emails: [alice@example.com]}
bound: {emails: [bound@example.com], logins: {corp: b-1, github: 583231, entra: oid-1}}
gone: {emails: [gone@example.com], logins: {corp: g-1, github: 13}, disabled: true}
`;
const settings = (at) => `admins: [root]
providers:
  corp: {type: oidc, label: Acme, issuer: "${at}/corp", client_id: wiki, allow: ["*@example.com", "*@work.example", hr, _users.yml]}
  open: {type: oidc, issuer: "${at}/open", client_id: wiki, allow: everyone}
  slow: {type: oidc, issuer: "${at}/slow", client_id: wiki, allow: everyone}
  google: {type: google, issuer: "${at}/google", client_id: wiki, allow: ["*@example.com"]}
  entra: {type: entra, issuer: "${at}/entra", client_id: wiki, allow: [staff, hr, bound]}
  github: {type: github, url: "${at}/github", client_id: wiki, allow: [staff, hr, _users.yml]}
  access: {type: cloudflare-access, issuer: "${at}/access", audience: tag, allow: ["*@example.com"]}
`;
const HR = `except: [temp@example.com]
claims:
  corp: {groups: [people-ops], realm_access.roles: [hr]}
  entra: {groups: [id-hr]}
  github: {teams: [7/HR]}
  access: {groups: [people-ops]}
`;
const wiki = (at) => ({
  ...WITH_ROOT_TOKEN,
  "gatefold.yml": settings(at),
  "_users.yml": USERS,
  "_groups/staff.yml": 'emails: ["*@example.com"]\nclaims: {github: {orgs: [7]}}',
  "_groups/hr.yml": HR,
  "Inside.md": "For anyone who is signed in.",
  "Staff.md": page("acl: [staff]"),
  "Pay.md": page("acl: [hr]"),
  "Alice.md": page("acl: [alice]"),
  "Bound.md": page("acl: [bound]"),
});
const env = Object.fromEntries(
  ["CORP", "OPEN", "SLOW", "GOOGLE", "ENTRA", "GITHUB"].map((name) => [`GATEFOLD_${name}_SECRET`, CLIENT_SECRET]),
);

/** `served` is `serve`, for its relay to other hosts, its console, and its change of builds with no restart. */
let tlsIdp, idp, server, served, slowSignIn;
test.before(async () => {
  idp = await startStandIns();
  const certificates = temporaryFolder();
  if (openssl) tlsIdp = await Promise.all(["trusted", "untrusted"].map((name) => startWithTls(certificates, name)));
  const more =
    tlsIdp?.map(
      ({ origin }, at) => `  tls${at}: {type: oidc, issuer: "${origin}/tls", client_id: wiki, allow: everyone}\n`,
    ) ?? [];
  const tlsEnv = openssl && {
    GATEFOLD_TLS0_SECRET: "x",
    GATEFOLD_TLS1_SECRET: "x",
    NODE_EXTRA_CA_CERTS: join(certificates, "trusted.pem"),
  };
  [server, served] = await Promise.all([
    deployAndKeep(wiki(idp.origin), env),
    serve(
      { ...wiki(idp.origin), "gatefold.yml": settings(idp.origin) + more.join("") },
      { env: { ...env, ...tlsEnv } },
    ),
  ]);
  // It runs out its patience while the other tests run.
  idp.faults.set("/slow/.well-known/openid-configuration", "never");
  slowSignIn = signInThrough(server, "slow");
});
test.after(async () => {
  await Promise.all([server.stop(), served.stop()]);
  for (const each of [idp, ...(tlsIdp ?? [])]) each.stop();
});

const openssl = findProgram("openssl");
function startWithTls(cwd, name) {
  const request =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
  execFileSync(openssl, [...request.split(" "), "-keyout", `${name}.key`, "-out", `${name}.pem`], {
    cwd,
    stdio: "pipe",
  });
  const files = readFiles(cwd);
  return startStandIns({ key: files[`${name}.key`], cert: files[`${name}.pem`] });
}

async function readable(options) {
  const names = ["Inside", "Staff", "Pay", "Alice", "Bound"];
  const statuses = await Promise.all(names.map((name) => server.status(`/${name}`, options)));
  return names.filter((_, at) => statuses[at] === 200).join(" ");
}
const messageOf = ({ text }) => /role="alert">([^<]*)/.exec(text)?.[1].replaceAll("&#39;", "'");
const verified = (email, more) => ({ claims: { sub: `id of ${email}`, email, email_verified: true, ...more } });
const as = (provider, next, to) => {
  idp.next = next;
  return signInThrough(server, provider, to);
};

const acme = { id: 7, login: "Acme" };
const onGithub = (api, more) => ({
  api: { "/user": { id: 99, login: "alice", email: "alice@example.com" }, ...api },
  ...more,
});
const member = (organization, state = "active", role = "member") => ({
  "/user/memberships/orgs": [{ organization, state, role }],
});
const manyGroups = Array.from({ length: 900 }, (_, n) => `a long name for the group number ${n}`);
const manyTeams = manyGroups.slice(0, 250).map((_, n) => ({ slug: `team-${n}`, organization: acme }));
const entra = (more) => ({ claims: { sub: "differs by app", oid: "oid-2", ...more } });

const admitted = [
  [
    "someone who is in no group, and granted every scope",
    "corp",
    { ...verified("new@example.com"), scope: "profile https://www.googleapis.com/auth/userinfo.email openid" },
    "Inside Staff",
  ],
  ["a verified address, into a group by its domain", "corp", verified("new@example.com"), "Inside Staff"],
  ["a verified address, as its user", "corp", verified("ALICE@Example.com"), "Inside Staff Alice"],
  ["a stable id, as its user", "corp", { claims: { sub: "b-1" } }, "Inside Staff Bound"],
  [
    "a stable id, with nothing of another's address",
    "corp",
    verified("alice@example.com", { sub: "b-1" }),
    "Inside Staff Bound",
  ],
  ["a claim alone", "corp", { claims: { sub: "1", groups: ["x", "people-ops"] } }, "Inside Pay"],
  ["a nested claim", "corp", { claims: { sub: "1", realm_access: { roles: ["hr"] } } }, "Inside Pay"],
  ["900 groups", "corp", { claims: { sub: "1", groups: [...manyGroups, "people-ops"] } }, "Inside Pay"],
  [
    "what only UserInfo says",
    "corp",
    { claims: { sub: "1" }, userInfo: { email: "a@example.com", email_verified: true, groups: "people-ops" } },
    "Inside Staff Pay",
  ],
  ["`except`, over a claim", "corp", verified("temp@example.com", { groups: ["people-ops"] }), "Inside Staff"],
  [
    "someone who calls themselves alice, as a stranger",
    "open",
    { claims: { sub: "alice", name: "alice", preferred_username: "alice" } },
    "Inside",
  ],
  [
    "another provider's id and claim, as a stranger",
    "open",
    { claims: { sub: "b-1", groups: ["people-ops"] } },
    "Inside",
  ],
  ["an unverified address, as a stranger", "open", { claims: { sub: "1", email: "new@example.com" } }, "Inside"],
  ["Google's address with its `hd`", "google", verified("new@example.com", { hd: "example.com" }), "Inside Staff"],
  ["Entra's `oid`", "entra", entra({ oid: "oid-1" }), "Inside Staff Bound"],
  ["Entra's group, but not its address", "entra", entra({ groups: ["id-hr"], email: "new@example.com" }), "Inside Pay"],
  ["Entra's address with `xms_edov`", "entra", entra({ email: "new@example.com", xms_edov: true }), "Inside Staff"],
  ["Entra's `xms_edov` as a figure", "entra", entra({ email: "new@example.com", xms_edov: "1" }), "Inside Staff"],
  [
    "GitHub's member, though an organisation that no group names is left out",
    "github",
    onGithub(member(acme), { omittedOrgs: [70] }),
    "Inside Staff",
  ],
  ["GitHub's id", "github", onGithub({ "/user": { id: 583231, login: "x" } }), "Inside Staff Bound"],
  [
    "GitHub's verified address",
    "github",
    onGithub({ "/user/emails": [{ email: "alice@example.com", verified: true }] }),
    "Inside Staff Alice",
  ],
  ["GitHub's organisation, but not the login or profile address", "github", onGithub(member(acme)), "Inside Staff"],
  [
    "GitHub's team on the third page",
    "github",
    onGithub({ "/user/teams": [...manyTeams, { slug: "hr", organization: acme }] }),
    "Inside Pay",
  ],
  [
    "GitHub's team above a team above theirs",
    "github",
    onGithub({
      "/user/teams": [{ slug: "a", parent: { slug: "b" }, organization: acme }],
      "/orgs/Acme/teams/b": { parent: { slug: "hr" } },
      "/orgs/Acme/teams/hr": { parent: null },
    }),
    "Inside Pay",
  ],
];
for (const [name, provider, next, pages] of admitted) {
  test(`admits ${name}`, async () => {
    const response = await as(provider, next);
    assert.equal([response.status, response.headers.location], [303, "/Inside"], messageOf(response));
    assert.ok(response.cookie.length < 500);
    assert.is(await readable({ cookie: response.cookie }), pages);
  });
}

const INVALID = [403, /could not be verified/];
const NOT_ALLOWED = [403, /may not sign in/];
const UNVERIFIED = [403, /does not vouch/];
const good = (more) => verified("new@example.com", more);
const signed = (sign) => ({ ...good(), sign });
const WITHHELD = [403, /did not approve/];
const refused = [
  [
    "someone who kept their address back, and so may be a disabled user",
    "corp",
    { claims: { sub: "2", groups: ["people-ops"] }, scope: "openid profile" },
    WITHHELD,
  ],
  ["someone who kept back a scope that may hold their groups", "corp", { ...good(), scope: "openid email" }, WITHHELD],
  ["a wrong issuer", "corp", good({ iss: "https://other.example" }), INVALID],
  ["a wrong issuer in the callback", "corp", { ...good(), callback: { iss: "https://other.example" } }, INVALID],
  ["a wrong audience", "corp", good({ aud: "other" }), INVALID],
  ["a token for another party", "corp", good({ aud: ["wiki", "other"], azp: "other" }), INVALID],
  ["a wrong nonce", "corp", good({ nonce: "other" }), INVALID],
  ["no nonce", "corp", good({ nonce: undefined }), INVALID],
  ["a wrong state", "corp", { ...good(), callback: { state: "other" } }, [400, /has expired/]],
  ["an expired token", "corp", good({ exp: 1_000_000_000 }), INVALID],
  [
    "an unsigned token",
    "corp",
    signed((claims) => new UnsecuredJWT(claims).setIssuedAt().setExpirationTime("5m").encode()),
    INVALID,
  ],
  [
    "a token signed by another key",
    "corp",
    signed(async (claims, { kid }) => signToken(claims, { ...(await newKey()), kid })),
    INVALID,
  ],
  [
    "a token signed with the client secret",
    "corp",
    signed((claims) =>
      new SignJWT(claims)
        .setProtectedHeader({ alg: "HS256" })
        .setIssuedAt()
        .setExpirationTime("5m")
        .sign(Buffer.from(CLIENT_SECRET)),
    ),
    INVALID,
  ],
  ["UserInfo about someone else", "corp", { ...good(), userInfo: { sub: "other" } }, INVALID],
  ["a claim of an unknown shape", "corp", good({ groups: [{ name: "temps" }] }), INVALID],
  ["the provider's own refusal", "corp", { ...good(), callback: { error: "access_denied" } }, [403, /did not approve/]],
  ["an unverified address", "corp", good({ email_verified: false }), UNVERIFIED],
  ["an address that is not said to be verified", "corp", good({ email_verified: undefined }), UNVERIFIED],
  [
    "a verified flag for another address",
    "corp",
    { claims: { sub: "1", email: "new@example.com" }, userInfo: { email_verified: true } },
    UNVERIFIED,
  ],
  [
    "a user's unverified address, even where all may come",
    "open",
    { claims: { sub: "1", email: "alice@example.com" } },
    UNVERIFIED,
  ],
  [
    "an unverified address that would slip past `except`",
    "entra",
    entra({ groups: ["id-hr"], preferred_username: "temp@example.com" }),
    UNVERIFIED,
  ],
  ...[
    "a@example.com.evil.example",
    "a@evilexample.com",
    "a@sub.example.com",
    "a@exаmple.com",
    "a@wor\u212a.example",
    "a@evil.example@example.com",
    "*@example.com",
    "example.com",
  ].map((email) => [`the look-alike ${email}`, "corp", verified(email), NOT_ALLOWED]),
  ["a disabled user by address", "corp", verified("gone@example.com"), NOT_ALLOWED],
  ["a disabled user by id", "corp", good({ sub: "g-1" }), NOT_ALLOWED],
  ["a disabled user, where all may come", "open", verified("gone@example.com"), NOT_ALLOWED],
  ["a disabled user on GitHub", "github", onGithub({ "/user": { id: 13 }, ...member(acme) }), NOT_ALLOWED],
  [
    "a disabled user at Entra",
    "entra",
    entra({ groups: ["id-hr"], preferred_username: "gone@example.com" }),
    UNVERIFIED,
  ],
  ["a user's address under another id", "corp", verified("bound@example.com"), [403, /exactly one user/]],
  ["Google's address without `hd`", "google", good(), UNVERIFIED],
  ["Google's address with another `hd`", "google", good({ hd: "evil.example" }), UNVERIFIED],
  ["Entra's address alone", "entra", entra({ email: "new@example.com", email_verified: true }), UNVERIFIED],
  ["Entra's groups overage", "entra", entra({ oid: "oid-1", _claim_names: { groups: "src1" } }), [403, /more groups/]],
  ["Entra's `hasgroups`", "entra", entra({ oid: "oid-1", hasgroups: true }), [403, /more groups/]],
  [
    "GitHub's unverified address",
    "github",
    onGithub({ "/user/emails": [{ email: "new@example.com", verified: false }] }),
    UNVERIFIED,
  ],
  ["GitHub's invitation", "github", onGithub(member(acme, "pending")), [403, /approve this wiki's OAuth app/]],
  ["GitHub's billing manager", "github", onGithub(member(acme, "active", "billing_manager")), NOT_ALLOWED],
  ["an organisation named like another's id", "github", onGithub(member({ id: 8, login: "7" })), NOT_ALLOWED],
  [
    "another organisation's team",
    "github",
    onGithub({ "/user/teams": [{ slug: "hr", organization: { id: 8, login: "evil" } }] }),
    NOT_ALLOWED,
  ],
  [
    "a listed user whose organisation GitHub leaves out until they pass its SAML sign-on",
    "github",
    onGithub({ "/user": { id: 583231, login: "x" } }, { omittedOrgs: [70, 7] }),
    [403, /single sign-on/],
  ],
  [
    "a visitor who withheld read:org",
    "github",
    onGithub(member(acme), { scope: "user:email" }),
    [403, /did not approve/],
  ],
];
for (const [name, provider, next, [status, message]] of refused) {
  test(`refuses ${name}`, async () => {
    const response = await as(provider, next);
    assert.equal([response.status, response.cookie], [status, undefined]);
    assert.match(messageOf(response), message);
    assert.match(response.text, `/-/login/${provider}?next=%2FInside`);
  });
}

test("Google's issuer may lack its scheme, and nobody else's may", async () => {
  const bare = (name) => good({ hd: "example.com", iss: `${idp.origin.slice("http://".length)}/${name}` });
  assert.equal([(await as("google", bare("google"))).status, (await as("corp", bare("corp"))).status], [303, 403]);
});

test("a client signs in by the one method that it is registered for, though the provider lists both", async () => {
  const methods = ["client_secret_post", "client_secret_basic"];
  idp.metadata = { token_endpoint_auth_methods_supported: methods };
  for (idp.authMethod of methods)
    assert.is((await as("corp", verified("new@example.com"))).status, 303, idp.authMethod);
  idp.metadata = undefined;
});

test("a replayed token or callback, or one without its cookie, signs nobody in", async () => {
  let first;
  idp.next = signed(async (...token) => (first ??= await signToken(...token)));
  const { path, cookie, asked } = await visitProvider(server, "corp");
  assert.is(asked.searchParams.get("code_challenge_method"), "S256");
  assert.is(await server.status(path), 400);
  assert.is(await server.status(path.replace("corp", "open"), { cookie: cookie.replace("corp", "open") }), 400);
  assert.equal([await server.status(path, { cookie }), await server.status(path, { cookie })], [303, 400]);
  assert.is((await signInThrough(server, "corp")).status, 403);
});

test("a provider's new key is taken up at once", async () => {
  const old = idp.key;
  assert.is((await as("open", good())).status, 303);
  idp.key = await newKey();
  const statuses = [
    (await as("open", good())).status,
    (
      await as(
        "open",
        signed((claims) => signToken(claims, old)),
      )
    ).status,
  ];
  idp.key = old;
  assert.equal(statuses, [303, 403]);
});

for (const [next, location] of [
  ["/計画/Übersicht?q=a%26b#costs", "/%E8%A8%88%E7%94%BB/%C3%9Cbersicht?q=a%26b#costs"],
  ["//other.example", "/"],
  ["/-/login/corp", "/"],
]) {
  test(`C19, C20: through a provider, next=${next} leads to ${location}`, async () => {
    assert.is((await as("corp", good(), next)).headers.location, location);
  });
}

test("a provider that is down or talks nonsense gives a clear page, and sessions carry on", async () => {
  const { cookie } = await as("corp", good());
  const paths = [
    "/corp/.well-known/openid-configuration",
    "/corp/token",
    "/corp/userinfo",
    "/github/login/oauth/access_token",
    "/github/api/v3/user/teams",
  ];
  const moved = [302, "", { location: `${idp.origin}/elsewhere` }];
  for (const path of paths) {
    for (const fault of ["hang up", [500], [200, "<html>quince"], [200, "null"], [200, "{}"], moved]) {
      idp.faults.set(path, fault);
      const response = await (path.startsWith("/corp") ? as("corp", good()) : as("github", onGithub(member(acme))));
      idp.faults.delete(path);
      assert.is(response.cookie, undefined, `${path} ${fault}`);
      assert.match(messageOf(response), /^(Acme|GitHub) is not answering properly|could not be verified/);
      assert.is(await server.status("/Staff", { cookie }), 200);
    }
  }
  assert.not.ok(idp.calls.includes("/elsewhere"));
  assert.not.match(server.process.stdout + server.process.stderr, /quince|client's secret/);
});

test("a provider that never answers is given up on", async () => {
  const response = await slowSignIn;
  assert.equal([response.status, messageOf(response)], [502, "slow is not answering properly. Try again later."]);
});

test("nothing goes to an origin that the settings do not name, here or under serve", async () => {
  const other = await startStandIns();
  idp.metadata = { token_endpoint: `${other.origin}/open/token` };
  const answers = [await as("open", good()), await signInThrough(served, "open")];
  idp.metadata = undefined;
  const relay = await startRelay(() => [idp.origin], console.error);
  const through = (origin) => client(`http://127.0.0.1:${relay.port}`).status(`${origin}/open/keys`);
  const statuses = [...answers.map(({ status }) => status), await through(other.origin), await through(idp.origin)];
  relay.close();
  other.stop();
  assert.equal([statuses, other.calls], [[502, 502, 403, 200], []]);
});

needs(
  test,
  openssl,
  "openssl is not on PATH",
)("under serve, https reaches a provider whose certificate Node trusts, and no other", async () => {
  const issuer = `${tlsIdp[0].origin}/tls`;
  const metadata = gzipSync(JSON.stringify({ issuer, authorization_endpoint: `${issuer}/in` }));
  tlsIdp[0].faults.set("/tls/.well-known/openid-configuration", [200, metadata, { "content-encoding": "gzip" }]);
  assert.match((await served.request("/-/login/tls0")).headers.location, `${issuer}/in?`);
  assert.equal([await served.status("/-/login/tls1"), tlsIdp[1].calls], [502, []]);
});

let visitors = 0;
const assertion = async (more, key = idp.key) => {
  const claims = {
    iss: `${idp.origin}/access`,
    aud: ["tag"],
    sub: `visitor ${visitors++}`,
    email: "new@example.com",
    ...more,
  };
  return { headers: { "cf-access-jwt-assertion": await signToken(claims, key) } };
};

test("Access: a token signs in by its address and groups, with one round of calls", async () => {
  assert.is(await readable(await assertion({ email: "alice@example.com" })), "Inside Staff Alice");
  idp.groups = [{ id: "1", name: "people-ops" }];
  const options = await assertion();
  assert.is(await readable(options), "Inside Staff Pay");
  const calls = idp.calls.length;
  assert.equal([await readable(options), idp.calls.length], ["Inside Staff Pay", calls]);
  idp.faults.set("/access/cdn-cgi/access/get-identity", [500]);
  const statuses = [await server.status("/Inside", await assertion()), await server.status("/Inside", options)];
  idp.faults.clear();
  assert.equal(statuses, [502, 200]);
});

test("Access: groups count among a provider's custom claims too", async () => {
  idp.groups = undefined;
  for (idp.identity of [{ oidc_fields: { groups: ["people-ops"] } }, { saml_attributes: { groups: "people-ops" } }])
    assert.is(await readable(await assertion()), "Inside Staff Pay");
  idp.identity = undefined;
  assert.is(await readable(await assertion()), "Inside Staff");
});

test("Access: nothing else counts", async () => {
  const unsigned = new UnsecuredJWT({ iss: `${idp.origin}/access`, aud: "tag", sub: "1", email: "new@example.com" });
  const tries = [
    { headers: { "cf-access-authenticated-user-email": "alice@example.com" } },
    { headers: { "cf-access-jwt-assertion": unsigned.setIssuedAt().setExpirationTime("5m").encode() } },
    await assertion({}, { ...(await newKey()), kid: idp.key.kid }),
    ...(await Promise.all(
      [
        { aud: ["other"] },
        { iss: idp.origin },
        { exp: 1_000_000_000 },
        { exp: undefined },
        { sub: "" },
        { email: "gone@example.com" },
        { email: "a@other.example" },
      ].map((more) => assertion(more)),
    )),
  ];
  for (const options of tries) {
    assert.equal(
      [await server.status("/Inside", options), await server.status("/-/login/access", options)],
      [404, 403],
    );
  }
});

test("Access: signing out revokes the token, and goes on to Access", async () => {
  const options = await assertion();
  assert.is((await server.request("/-/logout", { form: {}, ...options })).headers.location, "/cdn-cgi/access/logout");
  assert.is(await readable(options), "");
});

test("someone with only a provider's account cannot give themselves a password", async () => {
  const { cookie } = await as("corp", verified("alice@example.com"));
  assert.is(await server.status("/-/password", { cookie, form: { password: "a long enough password" } }), 403);
});

test("the trail names who came in and who was turned away", async () => {
  const [{ user, way, provider }] = await trailOf(server, "user=alice&event=sign-in");
  assert.equal([user, way, provider], ["alice", "provider", "corp"]);
  assert.is((await trailOf(server, "user=gone"))[0].reason, "disabled");
});

test("an address that is not listed can be signed out everywhere, and disabled", async () => {
  const before = await as("corp", verified("leaver@example.com"));
  const [other, atAccess] = [await as("corp", good()), await assertion({ email: "leaver@example.com" })];
  await onSite(server, ["user", "signout", "Leaver@example.com"]);
  assert.equal(
    [
      await readable({ cookie: before.cookie }),
      await readable(atAccess),
      await server.status("/Staff", { cookie: other.cookie }),
    ],
    ["", "", 200],
  );

  const { cookie } = await as("corp", verified("leaver@example.com"));
  assert.is(await readable({ cookie }), "Inside Staff");
  await onWiki(server, ["user", "disable", "leaver@example.com"]);
  await server.redeploy();
  assert.equal([await readable({ cookie }), (await as("open", verified("leaver@example.com"))).status], ["", 403]);
  await server.redeploy({ "_users.yml": USERS });
  assert.is(await readable({ cookie }), "", "their old cookie came back");
});

test("the next build's groups apply to a session, and a claim that it was never asked for ends it", async () => {
  const { cookie } = await as("corp", good({ groups: ["people-ops", "temps"], department: "x" }));
  assert.is(await readable({ cookie }), "Inside Staff Pay");
  const hr = HR.replace("temp@example.com", "temps");
  await server.redeploy({ "_groups/hr.yml": hr, "_groups/temps.yml": "claims: {corp: {groups: [temps]}}" });
  assert.is(await readable({ cookie }), "Inside Staff");
  await server.redeploy({ "_groups/temps.yml": "claims: {corp: {department: [x]}}" });
  assert.is(await readable({ cookie }), "");
});

test("under serve, the next build's groups apply to a session with no restart", async () => {
  idp.next = good({ groups: ["people-ops"] });
  const { cookie } = await signInThrough(served, "corp");
  assert.is(await served.status("/Pay", { cookie }), 200);
  await republish(served, { "_groups/hr.yml": HR.replace("temp@example.com", "new@example.com") });
  assert.equal([await served.status("/Pay", { cookie }), await served.status("/Staff", { cookie })], [404, 200]);
});

test("serve prints the callback URLs, and does not start without each secret", async () => {
  assert.match(served.process.stdout, `The callback URL for corp is ${served.origin}/-/callback/corp\n`);
  const { GATEFOLD_CORP_SECRET: _, GATEFOLD_GITHUB_SECRET: __, ...rest } = env;
  const { status, stdout, stderr } = await gatefold(["serve", "--port", "0"], {
    cwd: writeFiles(wiki(idp.origin)),
    env: rest,
  });
  assert.is(status, 1);
  assert.match(stderr, "error: GATEFOLD_CORP_SECRET and GATEFOLD_GITHUB_SECRET are not set");
  assert.match(stdout, "/-/callback/github");
});

test.run();
