import { execFileSync } from "node:child_process";
import { hashSync } from "bcryptjs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { deployAndKeep } from "../support/cloudflare/worker.js";
import { CREW_WIKI, crewOnly, page, passwordOf, usersFile } from "../support/files.js";
import { findProgram, needs } from "../support/needs.js";
import { basic, observed, serve } from "../support/server.js";

const longest = "é".repeat(36);
const wiki = {
  ...CREW_WIKI,
  "_users.yml": `${usersFile("ana", "ben", "zoë", "cy", "di", "ed")}long: {password: "${hashSync(longest, 4)}"}\nbare: {}\n${usersFile("off").replace("}", ", disabled: true}")}`,
  "Vault.md": crewOnly("quince"),
  "Inside.md": page("acl: internal"),
  "Api.md": page("acl: [trusted]"),
};

/** `direct` is `serve` with no proxy before it, for what that does in Cloudflare's place. */
let server, direct;
test.before(async () => {
  [server, direct] = await Promise.all([deployAndKeep(wiki), serve(wiki)]);
});
test.after(() => Promise.all([server.stop(), direct.stop()]));

const from = (address, more = {}) => ({ "cf-connecting-ip": address, ...more });
const login = (username, password, { next, ...options } = {}) =>
  server.request("/-/login", { form: { username, password, ...(next && { next }) }, ...options });

test("the form signs in, whatever the name's letter case, with a guarded cookie", async () => {
  const { status, headers } = await login(" ANA ", passwordOf("ana"), { next: "/Vault" });
  assert.equal([status, headers.location], [303, "/Vault"]);
  assert.match(headers["set-cookie"][0], /^gatefold-session=[\w.-]+; Path=\/; Max-Age=604800; HttpOnly; SameSite=Lax$/);
  assert.is(await server.status("/Vault", { cookie: `a=b; ${headers["set-cookie"][0].split(";")[0]}` }), 200);
});

test("only HTTP Basic is trusted", async () => {
  assert.is(await server.status("/Api", { as: "zoë" }), 200);
  assert.is(await server.status("/Api", { cookie: await server.signIn("zoë") }), 404);
});

test("wrong Basic credentials are a 401 on every route", async () => {
  for (const authorization of [basic("ana", "x"), basic("nobody-here"), "Basic !!!", "Basic"]) {
    const { status, headers } = await server.request("/-/pages", { headers: { authorization } });
    assert.equal([status, headers["www-authenticate"]], [401, 'Basic realm="wiki", charset="UTF-8"']);
  }
});

test("an unknown name, a disabled user and one with no password answer as a wrong password does", async () => {
  const attempt = (name, password) =>
    server.request("/", { headers: from("192.0.2.1", { authorization: basic(name, password) }) });
  const wrong = observed(await attempt("ben", "x"));
  assert.equal(observed(await attempt("off", passwordOf("off"))), wrong);
  // These are checked against some real user's hash, so try every real password.
  for (const user of ["ana", "ben", "zoë", "cy", "di", "ed"]) {
    for (const name of ["ghost", "bare"]) assert.equal(observed(await attempt(name, passwordOf(user))), wrong);
  }
});

test("a password is not cut at 72 bytes, and its accents may be decomposed", async () => {
  assert.is((await login("long", longest.normalize("NFD"))).status, 303);
  assert.is((await login("long", `${longest}x`)).status, 401);
});

test("a failed form keeps the name and `next`, as text", async () => {
  const { status, text, headers } = await login('"><b>', "x", { next: "/Vault" });
  assert.equal([status, headers["set-cookie"]], [401, undefined]);
  assert.match(text, 'value="&quot;&gt;&lt;b&gt;"');
  assert.match(text, 'name="next" value="/Vault"');
});

const nexts = [
  ["/計画/Übersicht", "/%E8%A8%88%E7%94%BB/%C3%9Cbersicht"],
  ["/-/search?q=a%26b", "/-/search?q=a%26b"],
  ["/yard/Plan#costs", "/yard/Plan#costs"],
  ["/a\r\nSet-Cookie: x=y", "/aSet-Cookie:%20x=y"],
  ...[
    "//other.example",
    "/\\other.example",
    "/\t/other.example",
    "/.//other.example",
    "https://other.example",
    "javascript:x",
    "/-/logout",
  ].map((next) => [next, "/"]),
];
for (const [next, location] of nexts) {
  test(`C19, C20: next=${JSON.stringify(next)} leads to ${location}`, async () => {
    assert.is((await login("ana", passwordOf("ana"), { next })).headers.location, location);
  });
}

test("a form from another site is refused", async () => {
  const cookie = await server.signIn("ana");
  for (const origin of ["https://other.example", "null"]) {
    assert.is((await login("ana", passwordOf("ana"), { headers: { origin } })).status, 403);
    assert.is(await server.status("/-/logout", { form: {}, cookie, headers: { origin } }), 403);
  }
  assert.is(
    await server.status("/-/logout", { method: "POST", cookie, headers: { "sec-fetch-site": "cross-site" } }),
    403,
  );
  assert.is(await server.status("/-/logout", { cookie }), 200);
  assert.is(await server.status("/Vault", { cookie }), 200);
});

test("what is not a form is refused", async () => {
  assert.is(
    await server.status("/-/login", { form: { a: "b" }, headers: { "content-type": "application/json" } }),
    400,
  );
  assert.is((await login("ana", "x".repeat(40_000))).status, 400);
});

test("a changed, unsigned or misused cookie is nobody's", async () => {
  const [session, device] = (await login("ben", passwordOf("ben"))).headers["set-cookie"].map(
    (cookie) => /=([^;]*)/.exec(cookie)[1],
  );
  const [header, payload, signature] = session.split(".");
  const encode = (value) => Buffer.from(JSON.stringify(value)).toString("base64url");
  const claims = JSON.parse(Buffer.from(payload, "base64url"));
  const status = (token) => server.status("/Inside", { cookie: `gatefold-session=${token}` });
  assert.is(await status(session), 200);
  for (const token of [
    `${header}.${encode({ ...claims, exp: claims.exp + 1 })}.${signature}`,
    `${encode({ alg: "none" })}.${payload}.`,
    device,
    "%",
  ]) {
    assert.is(await status(token), 404);
  }
});

test("signing out revokes that cookie, and no other", async () => {
  const [cookie, other] = [await server.signIn("ana"), await server.signIn("ana")];
  assert.is(await server.status("/Vault", { cookie }), 200);
  assert.match(
    (await server.request("/-/logout", { form: {}, cookie })).headers["set-cookie"][0],
    /^gatefold-session=; .*Max-Age=0/,
  );
  assert.equal(
    [await server.status("/Vault", { cookie }), await server.status("/Vault", { cookie: other })],
    [404, 200],
  );
});

test("a burst of guesses is throttled, for real and unknown names alike, and locks nobody else out", async () => {
  for (const name of ["cy", "phantom"]) {
    const burst = await Promise.all(
      Array.from({ length: 25 }, (_, n) => login(name, `guess ${n}`, { headers: from(`2001:db8:0:1::${n}`) })),
    );
    assert.equal(
      [401, 429].map((code) => burst.filter(({ status }) => status === code).length),
      [10, 15],
    );
  }
  const blocked = await login("cy", passwordOf("cy"), {
    headers: from("2001:db8:0:1::ffff", { "x-forwarded-for": "198.51.100.9" }),
  });
  assert.equal([blocked.status, Number(blocked.headers["retry-after"]) > 800], [429, true]);
  assert.is((await login("cy", passwordOf("cy"), { headers: from("192.0.2.2") })).status, 303);
});

test("a stranger at the same address locks out neither a known browser nor a session", async () => {
  const headers = from("192.0.2.3");
  const [session, device] = (await login("di", passwordOf("di"), { headers })).headers["set-cookie"].map(
    (cookie) => cookie.split(";")[0],
  );
  for (let n = 0; n < 50; n++) await login(n < 10 ? "di" : `name${n}`, "guess", { headers });
  assert.is((await login("fresh", "guess", { headers })).status, 429);
  assert.is((await login("di", passwordOf("di"), { headers })).status, 429);
  assert.is((await login("di", passwordOf("di"), { headers, cookie: device })).status, 303);
  assert.is(await server.status("/Inside", { headers, cookie: session }), 200);
});

test("guesses from many addresses get two each, and the user still gets in", async () => {
  for (let n = 0; n < 50; n++) await login("ed", "guess", { headers: from(`203.0.113.${n}`) });
  const statuses = [];
  for (let n = 0; n < 3; n++) statuses.push((await login("ed", "guess", { headers: from("203.0.113.200") })).status);
  assert.equal(statuses, [401, 401, 429]);
  assert.is((await login("ed", passwordOf("ed"), { headers: from("203.0.113.201") })).status, 303);
});

test("a verified Basic credential is remembered, but cannot be guessed against", async () => {
  const headers = from("192.0.2.4");
  assert.is(await server.status("/Inside", { as: "ben", headers }), 200);
  // With the address throttled, only the memory can let ben in.
  for (let n = 0; n < 50; n++) await login(`other${n}`, "guess", { headers });
  assert.is(await server.status("/Inside", { as: "ben", headers }), 200);
  assert.is(await server.status("/Inside", { headers: { ...headers, authorization: basic("ben", "guess") } }), 429);
  assert.is(await server.status("/Inside", { as: "ben", headers }), 429);
});

needs(
  test,
  findProgram("htpasswd"),
  "htpasswd is not on PATH",
)("a hash from htpasswd works", async () => {
  const hash = execFileSync("htpasswd", ["-nbB", "ana", "pässword"]).toString().trim().slice("ana:".length);
  assert.match(hash, /^\$2y\$/);
  await server.publish({ ...wiki, "_users.yml": `ana: {password: "${hash}"}` });
  assert.is(await server.status("/Vault", { cookie: await server.signIn("ana", "pässword") }), 200);
});

test("where a dialect tells Ana from ana, a disabled Ana is not taken for ana", async () => {
  await server.publish({
    "gatefold.yml": 'dialect: moin\nmoin: {acl_rights_default: "Known:read"}\n',
    "_users.yml": `Ana: {disabled: true}\n${usersFile("ana")}`,
    "Home.md": "Hello.\n",
  });
  const statusAs = (name) => server.status("/", { headers: { authorization: basic(name, passwordOf("ana")) } });
  assert.equal([await statusAs("ana"), await statusAs("ANA"), await statusAs("Ana")], [200, 200, 401]);
});

// This counts failures from the first, so it needs an address that has had none.
test("an address signs its user in, shares their count of guesses, and a new password starts that afresh", async () => {
  const users = (password) => `ana: {emails: [ana@example.com], password: "${hashSync(password, 4)}"}\n`;
  const status = async (username, password) =>
    (await server.request("/-/login", { form: { username, password }, headers: from("192.0.2.5") })).status;
  await server.publish({ "_users.yml": users("first"), "Home.md": "Hello." });
  assert.is(await server.status("/Home", { cookie: await server.signIn("Ana@Example.com", "first") }), 200);
  assert.is(await server.status("/Home", { headers: { authorization: basic("ana@example.com", "first") } }), 200);
  for (let guess = 0; guess < 10; guess++) await status(guess % 2 ? "ana" : "ana@example.com", `guess ${guess}`);
  assert.equal([await status("ana", "first"), await status("ana@example.com", "first")], [429, 429]);
  await server.publish({ "_users.yml": users("second"), "Home.md": "Hello." });
  assert.equal([await status("ana", "first"), await status("ana", "second")], [401, 303]);
});

test("under serve, the next build ends a removed user's access, and a changed password's", async () => {
  const { signIn, status, publish } = direct;
  const names = ["ana", "ben", "cy"];
  const cookies = await Promise.all(names.map((name) => signIn(name)));
  const statuses = () =>
    Promise.all([
      ...cookies.map((cookie) => status("/Inside", { cookie })),
      ...names.map((as) => status("/Inside", { as })),
    ]);
  assert.equal(await statuses(), [200, 200, 200, 200, 200, 200]);
  await publish({ ...wiki, "_users.yml": `ana: {password: "${hashSync("new", 4)}"}\n${usersFile("cy")}` });
  assert.equal(await statuses(), [404, 404, 200, 401, 401, 200]);
});

test("under serve, forwarded addresses count only with --trust-proxy", async () => {
  const guess = (n) =>
    direct.status("/", {
      headers: from(`192.0.2.${n}`, { authorization: basic("di", "x"), "x-forwarded-for": `192.0.2.${n}` }),
    });
  await direct.publish(wiki);
  for (let n = 0; n < 10; n++) assert.is(await guess(n), 401);
  assert.is(await guess(10), 429);
});

test("under serve, a form that is refused unread, or as too long, is taken in full, so that its sender gets the refusal", async () => {
  const body = `a=${"a".repeat(200_000)}`;
  for (const [path, status] of [
    ["/-/health", 405],
    ["/-/login", 400],
  ]) {
    const response = await fetch(direct.origin + path, { method: "POST", body: new URLSearchParams(body) });
    await response.arrayBuffer();
    assert.equal([response.status, response.headers.get("connection")], [status, null]);
  }
});

test.run();
