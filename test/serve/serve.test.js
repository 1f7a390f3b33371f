import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { eventually, gatefold } from "../support/cli.js";
import { CREW_WIKI, crewOnly, page, passwordOf, readFiles, temporaryFolder, writeFiles } from "../support/files.js";
import { serve, withServer } from "../support/server.js";

const wiki = { ...CREW_WIKI, "Home.md": "[[Vault]] ![](a.png)", "a.png": "png", "Vault.md": crewOnly("quince") };
const isDown = (server) =>
  server.status("/").then(
    () => false,
    () => true,
  );

/** For the tests that leave a server fit for the next one. */
let shared;
test.before(async () => {
  shared = await serve(wiki);
});
test.after(() => shared.stop());

test("a later build goes live without dropping a request", async () => {
  const { request, rebuild } = shared;
  let building = true;
  const seen = new Set();
  const load = async () => {
    for (let n = 0; building && n < 20_000; n++) {
      const { status, text } = await request("/Home");
      seen.add(`${status} ${/edition \d/.exec(text) ?? "first"}`);
    }
  };
  const loading = load();
  for (const n of [1, 2, 3]) await rebuild({ "Home.md": `edition ${n}` }, gatefold);
  building = false;
  await loading;
  assert.match((await request("/Home")).text, "edition 3");
  assert.equal(
    [...seen].filter((answer) => !answer.startsWith("200")),
    [],
  );
  assert.ok(seen.has("200 first") && seen.has("200 edition 2"));
});

test("a deleted or newly restricted page leaves no old copy", async () => {
  const { status, rebuild, output } = shared;
  await rebuild(wiki);
  assert.equal([await status("/Home"), await status("/a.png"), await status("/Vault", { as: "ana" })], [200, 200, 200]);
  await rebuild({ "Home.md": crewOnly("![](a.png)"), "Vault.md": null });
  assert.equal([await status("/Home"), await status("/a.png"), await status("/Vault", { as: "ana" })], [404, 404, 404]);
  assert.not(Buffer.concat(Object.values(readFiles(output))).includes("quince"));
});

test("a failed build, a damaged manifest and a deleted output folder leave the last good site serving", async () => {
  const { status, rebuild, output, process } = shared;
  await rebuild(wiki);
  const serving = async () => assert.equal([await status("/Vault"), await status("/Vault", { as: "ana" })], [404, 200]);
  assert.is((await rebuild({ "Vault.md": page("alc: [crew]") })).status, 1);
  await serving();
  truncateSync(join(output, "manifest.json"), 100);
  await eventually(() => process.stderr.includes("the last good one stays: manifest.json is damaged"));
  await serving();
  rmSync(output, { recursive: true });
  assert.is(await status("/a.png"), 200);
  await rebuild({ "Vault.md": "open" });
  assert.is(await status("/Vault"), 200);
});

test("a missing asset refuses the request", () =>
  withServer(wiki, async ({ request, state }) => {
    const assets = join(state, "run/assets");
    for (const key of readdirSync(assets)) rmSync(join(assets, key));
    const { status, text } = await request("/Vault", { as: "ana" });
    assert.equal([status, text], [503, "The wiki cannot answer just now. Its log says why.\n"]);
  }));

test("the key and sign-outs outlive a restart, and Ctrl-C exits cleanly", async () => {
  const options = { scratch: temporaryFolder(), env: { GATEFOLD_SECRET: "" } };
  const first = await serve(wiki, options);
  const [kept, ended] = [await first.signIn("ana"), await first.signIn("ana")];
  await first.request("/-/logout", { form: {}, cookie: ended });
  assert.is(await first.stop(), 0);
  assert.ok(await isDown(first));
  assert.is(statSync(join(first.state, "secret")).mode & 0o777, 0o600);
  assert.is(readFileSync(join(first.state, ".gitignore"), "utf8"), "*\n");
  await withServer(
    wiki,
    async ({ status }) =>
      assert.equal([await status("/Vault", { cookie: kept }), await status("/Vault", { cookie: ended })], [200, 404]),
    options,
  );
});

test("workerd is started again if it dies, and ends if serve is killed", async () => {
  const server = await serve(wiki);
  const childOf = (pid) => Number(execFileSync("pgrep", ["-P", String(pid)]));
  process.kill(childOf(childOf(server.process.child.pid)), "SIGKILL");
  await eventually(() => server.process.stderr.includes("was started again"));
  assert.is(await server.status("/-/health"), 200);
  await server.stop("SIGKILL");
  await eventually(() => isDown(server));
});

test("a port or a state folder in use is a clear error", async () => {
  const { input, url, state } = shared;
  const { port } = new URL(url);
  const busy = await gatefold(["serve", "--input", input, "--port", port]);
  assert.equal(
    [busy.status, busy.stderr.split("error: ")[1]],
    [1, `127.0.0.1:${port} is already in use\n  fix: choose another --port\n`],
  );
  assert.match(
    (await gatefold(["serve", "--input", input, "--port", "0", "--state", state])).stderr,
    "is already serving from",
  );
});

test("under a sub-path behind TLS, every route, link and cookie has the prefix", () =>
  withServer(
    writeFiles({ ...wiki, "gatefold.yml": "url: https://example.com/wiki/\nacl: public" }),
    async ({ request, status }) => {
      const form = { username: "ana", password: passwordOf("ana"), next: "/elsewhere" };
      const { headers } = await request("/wiki/-/login", { form, headers: { origin: "https://example.com" } });
      assert.equal([headers.location, headers["strict-transport-security"]], ["/wiki/", "max-age=31536000"]);
      assert.match(headers["set-cookie"][0], /^__Secure-gatefold-session=.*; Path=\/wiki; .*; Secure$/);
      const cookie = headers["set-cookie"][0].split(";")[0];
      const urls = [...(await request("/wiki/", { cookie })).text.matchAll(/(?:href|src)="(\/[^"]*)"/g)].map(
        ([, url]) => url,
      );
      assert.ok(urls.includes("/wiki/Vault") && urls.includes("/wiki/a.png"));
      for (const url of urls) assert.is(await status(url, { cookie }), 200, url);
      assert.is((await request("/wiki")).headers.location, "/wiki/");
      for (const path of ["/Vault", "/wikiVault", "/wiki/../Vault"]) assert.is(await status(path, { cookie }), 404);
      assert.is(await status("/wiki/Vault", { cookie: cookie.replace("__Secure-", "") }), 404);
    },
    { args: ["--trust-proxy"] },
  ));

test("a trusted proxy's scheme and host decide the cookie and the origin", () =>
  withServer(
    wiki,
    async ({ request }) => {
      const headers = {
        origin: "https://wiki.example",
        "x-forwarded-proto": "https",
        "x-forwarded-host": "wiki.example",
      };
      const response = await request("/-/login", { form: { username: "ana", password: passwordOf("ana") }, headers });
      assert.match(response.headers["set-cookie"][0], /^__Host-gatefold-session=.*; Path=\/; .*; Secure$/);
    },
    { args: ["--trust-proxy"] },
  ));

test("serve has none of dev's routes, and dev answers no other host", async () => {
  const form = { user: "ana" };
  assert.equal([await shared.status("/-/dev/status"), await shared.status("/-/dev/as", { form })], [404, 405]);
  await withServer(
    wiki,
    async ({ status }) => {
      assert.is(await status("/", { headers: { host: "other.example" } }), 403);
      assert.is(
        await status("/-/dev/as", { form: { user: "ana" }, headers: { origin: "https://other.example" } }),
        405,
      );
    },
    { command: "dev" },
  );
});

test("a cookie from dev is worthless at a server with the same key", () =>
  withServer(
    wiki,
    async (dev) => {
      const cookie = (await dev.request("/-/dev/as", { form: { user: "ana" } })).headers["set-cookie"][0].split(";")[0];
      assert.is(JSON.parse((await dev.request("/-/dev/status", { cookie })).text).user, "ana");
      const opens = (cookie) => shared.status("/-/password", { cookie });
      assert.equal([(await opens(await shared.signIn("ana"))) === 200, (await opens(cookie)) === 200], [true, false]);
    },
    { command: "dev" },
  ));

test.run();
