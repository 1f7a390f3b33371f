import { test } from "uvu";
import * as assert from "uvu/assert";
import { build } from "../../dist/publish/build.js";
import { deployAndKeep } from "../support/cloudflare/worker.js";
import { CREW_WIKI, crewOnly, temporaryFolder, writeFiles } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { inProcess } from "../support/in-process.js";
import { onWiki, parseLines, trailOf } from "../support/live.js";
import { observed } from "../support/server.js";

const DAY_MS = 24 * 60 * 60 * 1000;
const settings = (audit) => `admins: [root]\nacl: {read: everyone}\naudit: ${audit}\n`;
const WIKI = {
  ...CREW_WIKI,
  "gatefold.yml": settings("{}"),
  "Home.md": "Hello.",
  "hr/Pay.md": crewOnly("[bands](bands.csv)"),
  "hr/bands.csv": "1",
};

let server, first, token, ana;
test.before(async () => {
  const input = repository(WIKI);
  token = (await onWiki({ input }, ["share", "--token", "root", "--as", "root"])).stdout.trim();
  first = commit(input, {});
  server = await deployAndKeep(input);
  ana = await server.signIn("ana");
});
test.after(() => server.stop());

const audit = async (args) =>
  parseLines(
    (await onWiki(server, ["audit", "--url", server.url, ...args], { env: { GATEFOLD_TOKEN: token } })).stdout,
  );
const from = (address) => ({ headers: { "cf-connecting-ip": address } });
const summary = (events) =>
  events.map(({ event, user, page, reason }) => [event, user, page, reason].filter(Boolean).join(" "));

test("sign-ins, failures and refusals are recorded, with no password or cookie", async () => {
  await server.request("/hr/Pay", { cookie: ana });
  await server.request("/-/login", { form: { username: "ben", password: "quince" } });
  await server.request("/-/login", { form: { username: "medlar", password: "" } });
  const ben = await server.signIn("ben");
  for (const path of ["/hr/Missing", "/hr/pay", "/hr/Pay.md", "/hr/bands.csv"])
    await server.request(path, { cookie: ben, ...from("192.0.2.5") });
  await server.request("/-/logout", { form: {}, cookie: ben });
  await trailOf(server, "event=sign-out");
  const events = (await audit([])).filter(({ user }) => user !== "root");
  assert.equal(summary(events), [
    "live",
    "sign-in ana",
    "sign-in-failed ben wrong-password",
    "sign-in-failed unknown-user",
    "sign-in ben",
    "refused ben hr/Pay",
    "refused ben hr/bands.csv",
    "sign-out ben",
  ]);
  const { time, ...refusal } = events[5];
  assert.match(time, /^\d{4}-.*Z$/);
  assert.equal(refusal, {
    event: "refused",
    user: "ben",
    way: "password",
    page: "hr/Pay",
    address: "192.0.2.5",
    revision: first,
  });
  assert.not.match(JSON.stringify(events), /quince|medlar|'s password|eyJ/);
});

test("who read a page, and under which revision", async () => {
  const second = commit(server.input, { "gatefold.yml": settings("{reads: true, daily_limit: 500}") });
  await server.redeploy();
  for (const path of ["/", "/hr/Pay", "/hr/Pay", "/hr/bands.csv"]) {
    assert.not.match(JSON.stringify(await server.request(path, { cookie: ana })), second.slice(0, 12));
  }
  await trailOf(server, "page=hr/bands.csv&event=read");
  const reads = await audit(["--user", "ANA", "--event", "read", "--since", "1d"]);
  assert.equal([summary(reads), reads[0].revision], [["read ana hr/Pay", "read ana hr/bands.csv"], second]);
  assert.equal(summary(await audit(["--page", "/HR/pay.md"])), ["refused ben hr/Pay", "read ana hr/Pay"]);
  assert.is((await trailOf(server, "page=hr/")).length, 4);

  await server.redeploy({ "Home.md": "Not committed." });
  const live = (await trailOf(server, "event=live")).map(({ revision, uncommitted }) => [revision, uncommitted]);
  assert.equal(live, [
    [first, false],
    [second, false],
    [second, true],
  ]);
});

test("a wiki outside git has no revision, and a page that git ignores is uncommitted", async () => {
  const revisionOf = async (input) =>
    (await build({ input, output: temporaryFolder(), state: temporaryFolder() })).manifest.revision;
  assert.is(await revisionOf(writeFiles(WIKI)), null);
  const input = repository({ ...WIKI, ".gitignore": "Home.md" });
  assert.equal(await revisionOf(input), { commit: git(input, ["rev-parse", "HEAD"]), uncommitted: true });
});

test("only an admin reads the trail from outside", async () => {
  for (const cookie of [undefined, ana]) assert.is(await server.status("/-/audit", { cookie }), 404);
  const remote = (GATEFOLD_TOKEN, url = server.url) =>
    inProcess(["audit", "--url", url, "--event", "sign-out"], { env: { GATEFOLD_TOKEN } });
  assert.equal(summary(parseLines((await remote(token)).stdout)), ["sign-out ben"]);
  assert.match((await remote(`${token}0`)).stderr, "does not accept this token");
  assert.is(await server.status("/-/audit?usr=ana", { as: "root" }), 400);
});

test("an admin's token signs someone out from outside, and the trail says whose it was", async () => {
  const cookie = await server.signIn("ben");
  await onWiki(server, ["user", "signout", "ben", "--url", server.url], { env: { GATEFOLD_TOKEN: token } });
  const [{ user, by }] = await trailOf(server, "event=sign-out-everywhere");
  assert.equal([await server.status("/-/account", { cookie }), user, by], [302, "ben", "root"]);
});

test("a day is included by the route as by the command, and one that does not exist is refused", async () => {
  const [{ time }] = await trailOf(server, "event=live");
  assert.ok((await trailOf(server, `until=${time.slice(0, 10)}`)).some((event) => event.time === time));
  for (const query of ["until=2027-02-30", "since=2027-02-30T10:00:00Z", "since=1/2/2027"]) {
    assert.is(await server.status(`/-/audit?${query}`, { as: "root" }), 400, query);
  }
});

test("tries with a leaver's token, link and invitation are recorded as theirs", async () => {
  const secret = async (...args) => (await onWiki(server, args)).stdout.trim();
  const paths = [await secret("user", "invite", "leo"), await secret("share", "Home", "--as", "leo")];
  const headers = { authorization: `Bearer ${await secret("share", "--token", "leo", "--as", "root")}` };
  await server.redeploy();
  await onWiki(server, ["user", "disable", "leo"]);
  await server.redeploy();
  assert.is(await server.status("/Home", { headers }), 401);
  for (const path of paths) assert.is(await server.status(path.replace(/^http:..[^/]+/, ""), from("192.0.2.77")), 404);
  await trailOf(server, "user=leo", (events) => events.length === 3);
  assert.equal((await audit(["--user", "leo"])).map(({ way }) => way).sort(), ["invitation", "share", "token"]);
});

test("a flood fills only the strangers' part of the day, and changes no answer", async () => {
  const hidden = observed(await server.request("/hr/Pay", from("192.0.2.9")));
  for (let n = 0; n < 9; n++)
    await server.request("/-/login", { form: { username: "x", password: "y" }, ...from("192.0.2.1") });
  for (let n = 0; n < 200; n++)
    assert.equal(observed(await server.request("/hr/Pay", from(`198.51.100.${n}`))), hidden);
  await server.signIn("ana");
  await trailOf(server, "user=ana&event=sign-in", (events) => events.length === 2);
  const events = await trailOf(server);
  const isStrangers = ({ way, event, address }) => address && (!way || event === "sign-in-failed");
  assert.is(events.filter(isStrangers).length, 100);
  assert.equal(summary(events.filter(({ address }) => address === "192.0.2.1")), [
    ...Array(5).fill("sign-in-failed unknown-user"),
    "limit",
  ]);
  assert.equal(
    events.filter(({ event }) => event === "dropped").map(({ pool }) => pool),
    ["strangers"],
  );
});

const row = (daysAgo, event, n = 0) => [
  (Date.now() - daysAgo * DAY_MS) * 1000 + n * 1e6,
  event.event,
  JSON.stringify(event),
];

test("events past the retention go, but for the build that was live then; a long trail comes out whole", async () => {
  const many = Array.from({ length: 5200 }, (_, n) => row(50, { event: "read", user: "old", count: n }, n));
  const old = [
    row(120, { event: "live", build: "a" }),
    row(100, { event: "live", build: "b" }),
    row(91, { event: "sign-in" }),
  ];
  await server.plant({ trail: [...old, ...many] });
  const events = await audit(["--until", new Date(Date.now() - 2 * DAY_MS).toISOString().slice(0, 10)]);
  assert.equal(
    events.map(({ build, count }) => build ?? count),
    ["b", ...many.keys()],
  );
});

test.run();
