import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { probesOf } from "../../dist/deploy/probes.js";
import { prove } from "../../dist/deploy/prove.js";
import { gatefold } from "../support/cli.js";
import { CREW_WIKI, crewOnly, page, temporaryFolder, writeFiles } from "../support/files.js";
import { inProcess } from "../support/in-process.js";
import { withLoopback } from "../support/loopback.js";
import { serve, withServer } from "../support/server.js";

const WIKI = {
  ...CREW_WIKI,
  "Home.md": "[a](app/manifest.json)",
  "app/manifest.json": "{}",
  "Pay é?.md": crewOnly("![](door.png)"),
  "door.png": "bytes",
  "hr.md": crewOnly("Hidden, though its folder's index is not."),
  "hr/Home.md": page("acl: public"),
};
const PAY = "/Pay-%C3%A9%3F";

const verify = (url, output) => inProcess(["deploy", "--verify", url, "--output", output]);
const manifestIn = (output) => JSON.parse(readFileSync(join(output, "manifest.json"), "utf8"));

let server;
test.before(async () => {
  server = await serve(WIKI);
});
test.after(() => server.stop());

/** Stands in front of the real server, and answers by itself wherever `fault` returns something. */
function withFault(fault, work) {
  const answer = async (request) => {
    const form = request.method === "POST" ? { username: "nobody-at-all", password: "wrong" } : undefined;
    const own = fault(request.url);
    if (own) return own;
    const build = { "gatefold-build": request.headers["gatefold-build"] };
    const { status, text, headers } = await server.request(request.url, { form, headers: build });
    return [status, text, headers];
  };
  return withLoopback(answer, work);
}

test("the real worker passes", async () => {
  assert.equal(await gatefold(["deploy", "--verify", server.url, "--output", server.output]), {
    status: 0,
    stdout: `Checking ${server.url} signed out:
  this build is the one that answers
  restricted pages and attachments refuse (3)
  asset keys and manifest.json are not served
  a wrong password is checked and refused
`,
    stderr: "",
  });
});

test("so does one under a sub-path that explains its refusals and publishes a manifest.json of its own", () => {
  const settings = "url: https://example.com/wiki\nrefuse: explain\nacl: {read: everyone}\n";
  const files = { ...WIKI, "gatefold.yml": settings, "Home.md": "[a](manifest.json)", "manifest.json": "{}" };
  return withServer(files, async ({ url, output }) => {
    const { status, stderr } = await verify(url, output);
    assert.is(status, 0, stderr);
  });
});

const at = (path, answer) => (url) => url === path && answer;
const faults = [
  ["a leaked page", at(PAY, [200]), /RESTRICTED CONTENT IS PUBLIC.*Pay-%C3%A9%3F answered 200/],
  ["a leaked attachment", at("/door.png", [206]), /IS PUBLIC.*door.png answered 206/],
  ["a served manifest", at("/manifest.json", [200]), /IS PUBLIC.*manifest.json answered 200/],
  ["assets served by key", (url) => /^\/[0-9a-f]{32}$/.test(url) && [200], /IS PUBLIC.*[0-9a-f]{32} answered 200/],
  ["a redirect to who knows what", at(PAY, [307, "", { location: "/copy" }]), /not every URL.*answered 307/],
  ["a fault in place of a refusal", at(PAY, [503]), /not every URL.*answered 503/],
  ["some other site that refuses everything", () => [404], /nothing is proved.*health answered 404/],
  ["a Durable Object that does not answer", at("/-/login", [503]), /signing in is broken.*answered 503/],
  ["a wrong password that is let in", at("/-/login", [303]), /signing in is broken.*answered 303/],
];
for (const [name, fault, message] of faults) {
  test(`it fails on ${name}`, async () => {
    const { status, stderr } = await withFault(fault, (origin) => verify(origin, server.output));
    assert.is(status, 1);
    assert.match(stderr, message);
  });
}

test("it waits for an old version to go", async () => {
  let asked = 0;
  const stale = (url) => url === PAY && asked++ === 0 && [200];
  await withFault(stale, (origin) => prove(origin, manifestIn(server.output), 30_000));
  assert.is(asked, 2);
});

test("a page that is about to be public may answer, as the server's clock may be ahead, and no other may", async () => {
  const cwd = writeFiles({ ...WIKI, "News.md": page("publish_at: 2999-01-01") });
  await inProcess(["build"], { cwd });
  const built = readFileSync(join(cwd, ".gatefold", "manifest.json"), "utf8");
  const proveWith = (path, lead) => {
    const manifest = JSON.parse(built.replaceAll(Date.parse("2999-01-01"), Date.now() + lead));
    return withFault(at(path, [200]), (origin) => prove(origin, manifest, 0, { anyBuild: true })).then(
      () => "proved",
      ({ message }) => message,
    );
  };
  assert.is(await proveWith("/News", 9000), "proved");
  assert.match(await proveWith("/News", 3_600_000), /IS PUBLIC.*News answered 200/);
  assert.match(await proveWith("/door.png", 9000), /IS PUBLIC.*door.png answered 200/);
});

test("a site that is down, and a missing build, are told plainly", async () => {
  const closed = await withLoopback(
    () => [200],
    (origin) => origin,
  );
  assert.match((await verify(closed, server.output)).stderr, /nothing is proved.*ECONNREFUSED/);
  assert.match((await verify(closed, temporaryFolder())).stderr, "there is no build in");
});

test("a large wiki is sampled so that every rule is tried", async () => {
  const many = Object.fromEntries(Array.from({ length: 300 }, (_, number) => [`a/${number}.md`, crewOnly("Text.")]));
  const cwd = writeFiles({ ...WIKI, ...many, "z.md": page("acl: [ben]") });
  await inProcess(["build"], { cwd });
  const { restricted, restrictedTotal } = probesOf(manifestIn(join(cwd, ".gatefold")));
  assert.equal([restricted.length, restrictedTotal], [200, 304]);
  assert.ok(restricted.includes("z") && restricted.includes("door.png"));
});

test("a sign-in is tried where passwords come from invitations alone, unless they are off", async () => {
  const invited = `ana: {invite: {expires: "2020-01-01T00:00:00Z", hash: "${"a".repeat(64)}"}}\n`;
  for (const [passwords, line] of [
    [true, "a wrong password is checked and refused"],
    [false, "no sign-in was tried"],
  ]) {
    const provider = "{type: cloudflare-access, issuer: 'http://127.0.0.1:1', audience: tag, allow: everyone}";
    const settings = `sign_in: {passwords: ${passwords}}\nproviders: {access: ${provider}}\n`;
    await withServer(
      { "Home.md": "Hello.", "_users.yml": invited, "gatefold.yml": settings },
      async ({ url, output }) => assert.match((await verify(url, output)).stdout, line),
    );
  }
});

test.run();
