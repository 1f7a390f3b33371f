import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { hashSync } from "bcryptjs";
import { build as bundle } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { subjectsOf } from "../../dist/format/session-subjects.js";
import { fillInLogin, needsChromium, withTab } from "../support/browser.js";
import { eventually } from "../support/cli.js";
import { deployAndKeep } from "../support/cloudflare/worker.js";
import { CREW_WIKI, crewOnly, passwordOf, ROOT, readFiles, usersFile } from "../support/files.js";
import { onSite, onWiki, WITH_ROOT_TOKEN } from "../support/live.js";
import { basic } from "../support/server.js";
import { cookieOf } from "../support/stand-ins.js";

const OWN = "a password of one's own, é";
const EXPIRED = `late: {invite: {expires: 2001-01-01, hash: 089001a35679a33ef3db0ca350db9b9a2f0136e0e327577b04b3b98127470961}}\n`;
const SLOW_HASH = hashSync("x", 10);
const WIKI = {
  ...CREW_WIKI,
  ...WITH_ROOT_TOKEN,
  "gatefold.yml": "admins: [root]\n",
  "_users.yml": `${usersFile("ana", "ben", "cy", "di", "ed", "flo", "root")}${EXPIRED}slow: {password: "${SLOW_HASH}"}\nsloth: {password: "${SLOW_HASH}"}\n`,
  "Home.md": "Inside.",
  "Vault.md": crewOnly("quince"),
};

let server, invitations;
const invite = async (...args) =>
  (await onWiki(server, ["user", "invite", ...args])).stdout.trim().replace("http://127.0.0.1:8787", "");
test.before(async () => {
  server = await deployAndKeep(WIKI);
  invitations = await Promise.all([invite("zoë", "--group", "crew"), invite("yan"), invite("xia")]);
  await server.redeploy();
});
test.after(() => server.stop());

const inside = (options) => server.status("/Home", options);
const byBasic = (name, password) => inside({ headers: { authorization: basic(name, password) } });

test("an invitation sets a password once, however many race for it", async () => {
  const [path] = invitations;
  assert.equal([await server.status(path), await server.status(path), await byBasic("zoë", OWN)], [200, 200, 401]);
  for (const form of [
    { password: "short" },
    { password: "é".repeat(37) },
    { password: "gatefold-demo" },
    { password: OWN, again: "other" },
  ]) {
    assert.is(await server.status(path, { form }), 400);
  }
  const answers = await Promise.all(
    [1, 2, 3].map(() => server.request(path, { form: { password: OWN.normalize("NFD") } })),
  );
  assert.equal(answers.map(({ status }) => status).sort(), [303, 404, 404]);
  assert.is(
    await server.status("/Vault", {
      cookie: cookieOf(
        answers.find(({ status }) => status === 303),
        "session",
      ),
    }),
    200,
  );
  assert.equal([await server.status(path), await byBasic("zoë", OWN)], [404, 200]);
  for (const bytes of Object.values({
    ...readFiles(server.input),
    ...readFiles(server.state),
    ...readFiles(server.storage),
  }))
    assert.not.ok(bytes.includes(OWN));
});

test("an expired or made-up invitation sets nothing", async () => {
  for (const secret of ["late", "other", ""])
    assert.is(await server.status(`/-/password?invite=${secret}`, { form: { password: OWN } }), 404);
  assert.is(await byBasic("late", OWN), 401);
});

test("changing a password takes the present one, and ends it and the other sessions", async () => {
  const [cookie, other] = [await server.signIn("ana"), await server.signIn("ana")];
  assert.equal([await inside({ cookie: other }), await byBasic("ana")], [200, 200]);
  assert.is(await server.status("/-/password", { cookie, form: { current: "guess", password: OWN } }), 401);
  const changed = await server.request("/-/password", { cookie, form: { current: passwordOf("ana"), password: OWN } });
  const sessions = await Promise.all(
    [cookieOf(changed, "session"), cookie, other].map((each) => inside({ cookie: each })),
  );
  assert.equal([sessions, await byBasic("ana"), await byBasic("ana", OWN)], [[200, 404, 404], 401, 200]);
});

test("a password form that is sent twice acts once, and a link cannot say that a password has changed", async () => {
  const cookie = await server.signIn("flo");
  assert.not.match((await server.request("/-/password?changed", { cookie })).text, "Password changed");
  const forms = [
    ["/-/password", { cookie, form: { current: passwordOf("flo"), password: OWN } }, "/-/password?changed"],
    [invitations[2], { form: { password: OWN }, headers: { accept: "text/html" } }, "/"],
  ];
  for (const [path, options, next] of forms) {
    const together = await Promise.all([server.request(path, options), server.request(path, options)]);
    for (const answer of [...together, await server.request(path, options)]) {
      assert.equal([answer.status, answer.headers.location], [303, next]);
      const { text } = await server.request(next, { cookie: cookieOf(answer, "session") });
      assert.match(text, /Password changed|Inside\./);
    }
    const other = await server.request(path, { ...options, form: { ...options.form, password: `${OWN}!` } });
    assert.is.not(other.headers.location, next);
  }
});

needsChromium(test)("in Chromium, someone follows an invitation, changes their password and signs in with it", () =>
  withTab(async (tab) => {
    const save = async (password) => {
      await tab.getByLabel("New password").fill(password);
      await tab.getByLabel("Type it again").fill(password);
      await tab.getByRole("button", { name: "Save password" }).click();
    };
    await tab.goto(server.origin + invitations[1]);
    await save("the first of two");
    await tab.getByRole("link", { name: "yan" }).click();
    await tab.getByRole("link", { name: "Change password" }).click();
    await tab.getByLabel("Current password").fill("the first of two");
    await save(OWN);
    await tab.getByRole("heading", { name: "Password changed" }).waitFor();
    await tab.getByRole("button", { name: "Sign out" }).click();
    await fillInLogin(tab, "yan", OWN);
    assert.match(await tab.locator("main").innerText(), "Inside.");
    assert.equal(tab.problems, []);
  }),
);

test("signing out everywhere ends all of one user's sessions, and only an admin does it to another", async () => {
  const cookies = await Promise.all(["ben", "ben", "cy", "di"].map((name) => server.signIn(name)));
  const statuses = () => Promise.all(cookies.map((cookie) => inside({ cookie })));
  assert.is(
    await server.status("/-/signout-user", { cookie: cookies[0], form: { user: "di", subject: "user di" } }),
    404,
  );
  assert.equal(await statuses(), [200, 200, 200, 200]);
  await server.request("/-/logout", { cookie: cookies[0], form: { everywhere: "true" } });
  await onSite(server, ["user", "signout", "CY"]);
  assert.equal(await statuses(), [404, 404, 404, 200]);
  assert.is(await inside({ cookie: await server.signIn("cy") }), 200);
});

test("a sign-in that was under way when its user was signed out everywhere is ended too", async () => {
  await inside({ as: "root" });
  const signIns = ["slow", "sloth"].map(async (name) => ({ name, cookie: await server.signIn(name, "x") }));
  const first = await Promise.race(signIns);
  const user = first.name === "slow" ? "sloth" : "slow";
  const [subject] = subjectsOf({ name: user, emails: [], logins: [] });
  assert.is(await server.status("/-/signout-user", { as: "root", form: { user, subject } }), 204);
  const second = (await Promise.all(signIns)).find(({ name }) => name === user);
  assert.equal([await inside(first), await inside(second)], [200, 404]);
});

test("someone who once knew a password gains few guesses by collecting known browsers", async () => {
  const headers = { "cf-connecting-ip": "192.0.2.99" };
  const tryWith = (password, cookie) =>
    server.request("/-/login", { form: { username: "ed", password }, cookie, headers });
  let guesses = 0;
  const browsers = [];
  while (browsers.length < 6) browsers.push(cookieOf(await tryWith(passwordOf("ed")), "device"));
  for (const cookie of browsers) while ((await tryWith(`guess ${guesses}`, cookie)).status === 401) guesses++;
  assert.is(guesses, 40);
  assert.is(await inside({ cookie: await server.signIn("ed") }), 200);
});

test("a cache does not keep the header that its key was cut from", async () => {
  const { Lru } = await importFromWorker("lru.ts");
  setFlagsFromString("--expose-gc");
  const heap = () => {
    runInNewContext("gc")();
    return process.memoryUsage().heapUsed;
  };
  const [cache, before] = [new Lru(1000), heap()];
  for (let n = 0; n < 1000; n++) cache.set(Buffer.alloc(50_000, `${n} `).toString().slice(0, 20), n);
  assert.ok(heap() - before < 10_000_000);
  assert.is(cache.get("7 ".repeat(10)), 7);
});

test("a new invitation ends a forgotten password, and disabling ends a password of one's own", async () => {
  const cookie = await server.signIn("zoë", OWN);
  const [again, unused] = await Promise.all([invite("ana"), invite("di")]);
  await Promise.all(["zoë", "di"].map((name) => onWiki(server, ["user", "disable", name])));
  await server.redeploy();
  assert.equal([await byBasic("ana", OWN), await byBasic("ana"), await server.status(again)], [401, 401, 200]);
  assert.equal([await byBasic("zoë", OWN), await inside({ cookie }), await server.status(unused)], [401, 404, 404]);
});

test("guesses from before an invitation was used do not count against the password that it sets", async () => {
  const link = new URL((await onWiki(server, ["user", "invite", "newcomer"])).stdout);
  await server.redeploy();
  const status = (password) => server.status("/-/login", { form: { username: "newcomer", password } });
  for (let guess = 0; guess < 10; guess++) await status(`guess ${guess}`);
  assert.is(await status("one more"), 429);
  await server.request(link.pathname + link.search, { form: { password: "a password of their own" } });
  assert.is(await status("a password of their own"), 303);
});

test("a shorter lifetime applies to the sessions that are already about", async () => {
  const cookie = await server.signIn("ben");
  await server.redeploy({ "gatefold.yml": "sign_in: {session: 1s}" });
  await eventually(async () => (await inside({ cookie })) === 404);
  await server.redeploy({ "gatefold.yml": WIKI["gatefold.yml"] });
});

test("a flood of wrong passwords is turned away past a short queue, while readers read", async () => {
  const cookie = await server.signIn("root");
  const statuses = [];
  for (let n = 0; n < 250; n++) {
    const guess = {
      form: { username: "slow", password: `guess ${n}` },
      headers: { "cf-connecting-ip": `198.51.100.${n}` },
    };
    server.status("/-/login", guess).then(
      (status) => statuses.push(status),
      () => {},
    );
  }
  await eventually(() => statuses.includes(503) && statuses.includes(401));
  assert.is(await inside({ cookie }), 200);
});

async function importFromWorker(file) {
  const { outputFiles } = await bundle({ entryPoints: [join(ROOT, "worker", file)], format: "esm", write: false });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}

async function queueOnPaper() {
  const { FairQueue } = await importFromWorker("objects/fair-queue.ts");
  const paper = { time: 0, worked: 0, order: [] };
  const queue = new FairQueue({
    now: () => paper.time,
    async sleep(ms) {
      paper.time += ms;
    },
  });
  paper.check = (lane, { favoured = false, takes = 70 } = {}) =>
    queue.run(lane, favoured, async (charge) => {
      charge(70);
      paper.time += takes;
      paper.worked += takes;
      paper.order.push(lane);
    });
  return paper;
}

for (const takes of [70, 500]) {
  test(`checks of ${takes} ms take at most a quarter of the time`, async () => {
    const paper = await queueOnPaper();
    const answers = await Promise.all(Array.from({ length: 200 }, (_, n) => paper.check(`address ${n}`, { takes })));
    assert.equal([paper.order.length, answers.filter((answer) => answer === "busy").length], [65, 135]);
    assert.is((paper.worked - takes) * 4, paper.time - takes);
  });
}

test("addresses take turns, and a known browser goes first even when the queue is full", async () => {
  const paper = await queueOnPaper();
  const flood = (lane) => Array.from({ length: 40 }, () => paper.check(lane));
  await Promise.all([
    ...flood("a"),
    paper.check("b"),
    ...flood("c"),
    paper.check("late"),
    paper.check("known", { favoured: true }),
  ]);
  assert.equal(paper.order.slice(0, 6), ["a", "known", "a", "b", "c", "a"]);
  assert.not.ok(paper.order.includes("late"));
});

test.run();
