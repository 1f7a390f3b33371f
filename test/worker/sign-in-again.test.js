// What happens around a sign-in: after a failure, in a second tab, as someone else, and from a link that is spent.
import { createHash } from "node:crypto";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fillInLogin, needsChromium, violationsIn, withTab } from "../support/browser.js";
import { deployAndKeep } from "../support/cloudflare/worker.js";
import { page, passwordOf, usersFile } from "../support/files.js";
import { CLIENT_SECRET, cookieOf, signInThrough, startStandIns, visitProvider } from "../support/stand-ins.js";

const hashOf = (secret) => createHash("sha256").update(secret).digest("hex");
const verified = (email) => ({ claims: { sub: email, email, email_verified: true } });
const provider = (name, type = "oidc") =>
  `  ${name}: {type: ${type}, issuer: "${idp.origin}/${name}", client_id: wiki, allow: ["*@example.com", _users.yml]}\n`;
const HTML = { accept: "text/html" };

let idp, server;
test.before(async () => {
  idp = await startStandIns();
  const wiki = {
    "gatefold.yml": `admins: [root]\nproviders:\n${provider("corp")}${provider("teams")}${provider("google", "google")}`,
    "_users.yml": `${usersFile("ana", "ben", "cy", "root")}
bound: {emails: [bound@example.com], logins: {corp: b-1, teams: b-1}}
bare: {logins: {corp: b-2}}
newcomer: {invite: {expires: 2999-01-01, hash: ${hashOf("welcome")}}}`,
    "_groups/temps.yml": 'emails: ["*@temp.example"]\nclaims: {teams: {groups: [temps]}}',
    "_shares.yml": `old: {page: Plan, expires: 2001-01-01, hash: ${hashOf("old")}}
new: {page: Plan, expires: 2999-01-01, hash: ${hashOf("new")}}`,
    "Home.md": "Welcome home.",
    "Plan.md": page("acl: {read: signed-in, deny: [temps]}", "The plan."),
  };
  const env = Object.fromEntries(["CORP", "TEAMS", "GOOGLE"].map((name) => [`GATEFOLD_${name}_SECRET`, CLIENT_SECRET]));
  server = await deployAndKeep(wiki, env);
});
test.after(async () => {
  await server.stop();
  idp.stop();
});

needsChromium(test)("in Chromium: turned away, another account, a password after a failure, and two tabs", () =>
  withTab(async (tab) => {
    const viaCorp = (at) => at.getByRole("link", { name: "Sign in with corp" }).click();
    const text = (at) => at.locator("main").innerText();
    idp.next = verified("<b>me@private.example");
    await tab.goto(`${server.origin}/Plan`);
    await viaCorp(tab);
    assert.match(await tab.getByRole("alert").innerText(), "You used the account <b>me@private.example.");
    assert.equal(await violationsIn(tab), []);
    const [asked] = await Promise.all([
      tab.waitForRequest(/authorize/),
      tab.getByRole("link", { name: "Use another account" }).click(),
    ]);
    assert.is(new URL(asked.url()).searchParams.get("prompt"), "login");
    await fillInLogin(tab, "ana", "a wrong password");
    await fillInLogin(tab, "ana");
    assert.match(await text(tab), "The plan.");

    await tab.context().clearCookies();
    idp.next = verified("new@example.com");
    idp.faults.set("/corp/authorize", [200, "Who are you?"]);
    const tabs = [tab, await tab.context().newPage()];
    await Promise.all(tabs.map((each, at) => each.goto(`${server.origin}/-/login/corp?next=/${["Plan", "Home"][at]}`)));
    idp.faults.clear();
    for (const each of tabs) await each.reload();
    assert.match(await text(tabs[0]), "The plan.");
    assert.match(await text(tabs[1]), "Welcome home.");
    assert.not.match((await tab.context().cookies()).map(({ name }) => name).join(), "flow");
    assert.equal(tab.problems, []);
  }),
);

test("the password form works on the page of a provider that is down", async () => {
  const form = { username: "ana", password: passwordOf("ana"), next: "/Plan" };
  assert.is((await server.request("/-/login/corp?next=/Plan", { form })).headers.location, "/Plan");
});

test("many unfinished sign-ins do not pile up cookies, and the newest still finish", async () => {
  idp.next = verified("new@example.com");
  const jar = new Map();
  const cookie = () => Array.from(jar, (pair) => pair.join("=")).join("; ");
  const locations = [];
  for (let tab = 0; tab < 30; tab++) {
    const { headers } = await server.request("/-/login/corp?next=/Plan", { cookie: cookie() });
    for (const [, name, value] of headers["set-cookie"].map((each) => /(.*?)=(.*?);/.exec(each)))
      if (value) jar.set(name, value);
      else jar.delete(name);
    locations.push(headers.location);
  }
  assert.ok(cookie().length < 6000);
  const finish = async (location) => {
    const back = new URL((await fetch(location, { redirect: "manual" })).headers.get("location"));
    return server.request(back.pathname + back.search, { cookie: cookie() });
  };
  assert.is((await finish(locations.at(-6))).status, 303);
  const stale = await finish(locations[0]);
  assert.is(stale.status, 400);
  assert.match(stale.text, "/-/login/corp?next=%2FPlan");
});

test("someone who is signed in is asked by the provider which account to use", async () => {
  assert.not.match((await server.request("/-/login")).text, "choose");
  assert.match((await server.request("/-/login", { as: "ana" })).text, "/-/login/google?next=%2F&amp;choose");
  assert.match((await server.request("/-/login/google?choose")).headers.location, "prompt=select_account");
  assert.not.ok((await visitProvider(server, "google")).asked.searchParams.has("prompt"));
});

for (const [who, name, claims, status] of [
  ["a user who is listed by id", "corp", { sub: "b-1" }, 303],
  ["the same, with the claim that groups use in the token", "teams", { sub: "b-1", groups: [] }, 303],
  ["the same, without that claim", "teams", { sub: "b-1" }, 502],
  ["a user with no address, where rules name addresses", "corp", { sub: "b-2" }, 502],
  ["someone who is not listed", "corp", { sub: "x", email: "new@example.com" }, 502],
]) {
  test(`when UserInfo fails, ${who} gets ${status}`, async () => {
    idp.next = { claims };
    for (const fault of [[401], [500], "hang up"]) {
      idp.faults.set(`/${name}/userinfo`, fault);
      assert.is((await signInThrough(server, name)).status, status);
    }
    idp.faults.clear();
  });
}

const asBen = (cookie) =>
  server.request("/-/login", { cookie, form: { username: "ben", password: passwordOf("ben") } });

test("signing in as someone else ends the first session, by any way in", async () => {
  idp.next = verified("new@example.com");
  const throughProvider = async (session) => {
    const { path, cookie } = await visitProvider(server, "corp");
    return server.request(path, { cookie: `${session}; ${cookie}` });
  };
  const byInvitation = (cookie) =>
    server.request("/-/password?invite=welcome", { cookie, form: { password: "a password of their own" } });
  for (const signIn of [asBen, throughProvider, byInvitation]) {
    const first = await server.signIn("ana");
    const second = cookieOf(await signIn(first), "session");
    assert.equal(
      [await server.status("/Home", { cookie: first }), await server.status("/Home", { cookie: second })],
      [404, 200],
    );
  }
});

test("signing in again as oneself, or failing to, ends nothing", async () => {
  const cookie = await server.signIn("ben");
  await asBen(cookie);
  await server.request("/-/login", { cookie, form: { username: "ana", password: "wrong" } });
  assert.is(await server.status("/Home", { cookie }), 200);
});

test("signing in from a used invitation leads home", async () => {
  const { status, text } = await server.request("/-/password?invite=used");
  assert.is(status, 404);
  assert.not.match(text, "invite%3D");
  const form = { username: "ana", password: passwordOf("ana"), next: "/-/password?invite=used" };
  assert.is((await server.request("/-/login", { form })).headers.location, "/");
});

test("only a change of password says that it has changed", async () => {
  const says = async (cookie) =>
    (await server.request("/-/password?changed", { cookie })).text.includes("Password changed");
  const cookie = await server.signIn("cy");
  assert.is(await says(cookie), false);
  const form = { current: passwordOf("cy"), password: "another long password" };
  assert.is(await says(cookieOf(await server.request("/-/password?changed", { cookie, form }), "session")), true);
});

test("whoever holds a link that has ended is told so, alike for one that has expired or is revoked", async () => {
  const at = async (path, secrets) =>
    (await server.request(path, { cookie: `gatefold-shares=${secrets}`, headers: HTML })).text;
  assert.match(await at("/-/login", "old"), "has ended");
  assert.is(await at("/-/login", "old"), await at("/-/login", "revoked"));
  assert.match(await at("/Home", "new.old"), "has ended");
  assert.not.match((await at("/-/login", "new")) + (await at("/Home", "new")), "has ended");
  assert.match((await asBen("gatefold-shares=old")).headers["set-cookie"].join(), "gatefold-shares=;");
});

test.run();
