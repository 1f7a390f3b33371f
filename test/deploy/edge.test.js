// The deployed bundle and its proof behind Cloudflare's network: plain HTTP, Access, and a version that spreads slowly.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { prove } from "../../dist/deploy/prove.js";
import { startEdge } from "../support/cloudflare/edge.js";
import { asDeployed } from "../support/cloudflare/worker.js";
import { CREW_WIKI, crewOnly, passwordOf } from "../support/files.js";
import { trailOf } from "../support/live.js";
import { withLoopback } from "../support/loopback.js";
import { basic, observed } from "../support/server.js";

const ORIGIN = "https://wiki.example.test";
const WIKI = { ...CREW_WIKI, "gatefold.yml": "acl: public\nadmins: [root]\n", "Home.md": "Hello." };
const TOKEN = { id: "an-id.access", secret: "a-secret" };

let [older, newer, edge, route] = [];
test.before(async () => {
  [older, newer] = await Promise.all(
    ["quince", "medlar"].map((text) => asDeployed({ ...WIKI, "Pay.md": crewOnly(text) })),
  );
  edge = await startEdge((url) => route(url));
  globalThis.fetch = edge.fetch;
});
test.before.each(() => {
  route = () => newer;
  Object.assign(edge, { access: null, requests: [] });
  useToken({ id: "", secret: "" });
});
test.after(() => Promise.all([older.stop(), newer.stop(), edge.stop()]));

function useToken({ id, secret }) {
  Object.assign(process.env, { CLOUDFLARE_ACCESS_CLIENT_ID: id, CLOUDFLARE_ACCESS_CLIENT_SECRET: secret });
}

const proof = (retryForMs = 0, options = {}) =>
  prove(ORIGIN, newer.manifest, retryForMs, options).then(
    (lines) => lines.join("\n"),
    ({ message }) => `failed: ${message}`,
  );

test("plain HTTP is redirected before anyone is identified", async () => {
  const body = new URLSearchParams({ username: "ana", password: passwordOf("ana") });
  for (const [path, init] of [
    ["/Pay?a=%C3%A9", { headers: { authorization: basic("ana") } }],
    ["/-/login", { method: "POST", body }],
    ["//elsewhere.test/", {}],
  ]) {
    const { status, headers } = await fetch(`http://wiki.example.test:8080${path}`, { ...init, redirect: "manual" });
    assert.equal(
      [status, headers.get("location"), headers.get("set-cookie"), headers.get("cache-control")],
      [301, ORIGIN + path, null, "private, no-store"],
    );
  }
  assert.not.match(JSON.stringify(await trailOf(newer)), '"ana"');
});

test("the proof fails where plain HTTP is answered, and passes where it is redirected or closed", async () => {
  assert.match(await proof(), "plain HTTP is redirected to HTTPS");
  route = ({ protocol }) => protocol === "https:" && newer;
  assert.match(await proof(), "plain HTTP is not served");
  await withLoopback(
    () => [200],
    async (origin) => {
      route = ({ protocol }) => (protocol === "https:" ? newer : { origin });
      assert.match(await proof(), "failed: restricted URLs refuse, but passwords could be sent in clear");
    },
  );
});

test("the proof fails against the build before, though that refuses the same addresses", async () => {
  route = () => older;
  assert.match(await proof(), `failed: nothing is proved, because another build than this one answers`);
  assert.match(await proof(0, { anyBuild: true }), /^restricted pages and attachments refuse/);
  route = ({ pathname }) => (pathname === "/Pay" ? older : newer);
  assert.match(await proof(), `another build than this one answers at ${ORIGIN}/Pay`);
});

test("and against a worker that is too old to say which build it has", () =>
  withLoopback(
    ({ url }) => [url === "/-/health" ? 200 : 404],
    async (origin) => {
      route = () => ({ origin });
      assert.match(await proof(), "another build than this one answers");
    },
  ));

test("to a visitor who does not hold its digest, two builds that differ in hidden text answer alike", async () => {
  for (const headers of [{}, { "gatefold-build": "a guess" }, { "gatefold-build": "" }]) {
    for (const path of ["/-/health", "/", "/Pay"]) {
      // The prover's answer must not be cached for the next visitor.
      await newer.request(path, { headers: { "gatefold-build": newer.manifest.digest } });
      assert.equal(observed(await newer.request(path, { headers })), observed(await older.request(path, { headers })));
    }
  }
});

test("behind Access, the proof says what it cannot show, and does not fail", async () => {
  edge.access = TOKEN;
  assert.match(await proof(), /^Cloudflare Access stops.*\nNOT PROVED: .* Set CLOUDFLARE_ACCESS_CLIENT_ID and/);
});

test("with a service token it goes through Access, and sends the token over HTTPS only", async () => {
  edge.access = TOKEN;
  useToken(TOKEN);
  assert.match(await proof(), /^this build is the one that answers\n.*refuse \(1\).*a wrong password is checked/s);
  for (const { url, headers } of edge.requests)
    assert.is("cf-access-client-secret" in headers, url.protocol === "https:");
  useToken({ ...TOKEN, secret: "expired" });
  assert.match(await proof(), /failed: .*Access did not take the service token.*answered 403\n.*Service Auth/);
});

test.run();
