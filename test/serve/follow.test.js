import { createHmac } from "node:crypto";
import { renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { hostedMount } from "../../dist/editor/store/hosted-mounts.js";
import { PushingStore } from "../../dist/serve/editor/pushing-store.js";
import { RemoteCopy } from "../../dist/system/git/remote-copy.js";
import { eventually, GATEFOLD, gatefold } from "../support/cli.js";
import { visitor } from "../support/editor.js";
import { page, temporaryFolder, usersFile } from "../support/files.js";
import { GIT_ENV, git } from "../support/git.js";
import { everythingIn, remote } from "../support/remotes.js";
import { listen } from "../support/server.js";

const HOOK_SECRET = "a secret for the webhook";
const hr = remote({ "_acl.yml": "read: [ana]\nwrite: [ana]\n", "Pay.md": "quince" });
const wiki = remote(
  {
    "content/gatefold.yml": `admins: [root]\nediting: true\nacl: {read: everyone, write: signed-in}\nmounts: {hr: {repo: "${hr.address}"}}\n`,
    "content/_users.yml": usersFile("root", "ana"),
    "content/Home.md": "one\n\ntwo\n\nthree\n",
  },
  { date: "2026-02-03T12:00:00Z" },
);
const cwd = temporaryFolder();
const follow = (...more) =>
  listen([...GATEFOLD, "serve", "--port", "0", "--follow", wiki.address, ...more], {
    cwd,
    env: { ...GIT_ENV, GATEFOLD_WEBHOOK_SECRET: HOOK_SECRET },
  });

let server;
test.before(async () => {
  server = await follow("--poll", "60");
});
test.after(() => server.stop());

const signed = (secret, body = "{}") => ({
  "X-Hub-Signature-256": `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`,
});
const ring = async (headers = signed(HOOK_SECRET)) =>
  (await fetch(`${server.origin}/-/webhook`, { method: "POST", headers, body: "{}" })).status;
const shows = (path, text, as) =>
  eventually(async () => (await server.request(path, { as })).text.includes(text), `${path} to show ${text}`, 30);

/** Opens a page's editor as ana. The result saves it. */
async function openEditor(name, action = "edit") {
  const form = await visitor(server, "ana").open(`/-/${action}/${name}`);
  return (text) => form.send({ text });
}

test("only a signed webhook is heard, and it publishes a push to either repository", async () => {
  assert.match((await server.request("/Home")).text, "2026-02-03");
  const wrong = [
    {},
    signed("another"),
    signed(HOOK_SECRET, "[]"),
    { "X-Gitlab-Token": "another" },
    { "X-Hub-Signature-256": "sha256=zz" },
  ];
  for (const headers of wrong) assert.is(await ring(headers), 403);
  wiki.push({ "content/News.md": "fresh" });
  assert.is(await ring(), 202);
  await shows("/News", "fresh");
  hr.push({ "Pay.md": "medlar" });
  assert.is(await ring({ "X-Gitlab-Token": HOOK_SECRET }), 202);
  await shows("/hr/Pay", "medlar", "ana");
});

test("an edit is merged with a push that came first, and is on the remote when it is confirmed", async () => {
  const save = await openEditor("Home");
  wiki.push({ "content/Home.md": "ONE\n\ntwo\n\nthree\n" });
  assert.is((await save("one\n\ntwo\n\nTHREE\n")).status, 303);
  assert.is(git(wiki.address, ["show", "main:content/Home.md"]), "ONE\n\ntwo\n\nTHREE");
  assert.match((await server.request("/Home")).text, /ONE[\s\S]*THREE/);
});

test("a mount's edits and comments go to its own repository, and its history is its readers' alone", async () => {
  assert.is((await (await openEditor("hr/Pay"))("damson")).status, 303);
  assert.is((await (await openEditor("hr/Pay", "comment"))("sloe")).status, 303);
  assert.match(git(hr.address, ["ls-tree", "-r", "--name-only", "main"]), /^_comments\/Pay\/[^/]+\.md$/m);
  assert.match((await server.request("/hr/Pay", { as: "ana" })).text, /damson[\s\S]*sloe/);
  assert.not.match(everythingIn(wiki.address), /damson|sloe|Pay/);
  const revisions = (await server.request("/-/history/hr/Pay", { as: "ana" })).text.match(/\?revision=[^"]+/g);
  assert.is(revisions.length, 3);
  assert.match((await server.request(`/-/history/hr/Pay${revisions[2]}`, { as: "ana" })).text, "quince");
  assert.is(await server.status(`/-/history/hr/Pay${revisions[2]}`), 404);
});

test("an edit that the remote refuses, or cannot take, goes back to its author, who can save it later", async () => {
  const save = await openEditor("News");
  const hook = join(wiki.address, "hooks/pre-receive");
  writeFileSync(hook, "#!/bin/sh\nexit 1\n", { mode: 0o755 });
  const refused = await save("greengage");
  rmSync(hook);
  renameSync(wiki.address, `${wiki.address}.away`);
  const unheard = await save("greengage");
  await ring();
  await shows("/-/status", "cannot be fetched", "root");
  renameSync(`${wiki.address}.away`, wiki.address);
  for (const { status, text } of [refused, unheard])
    assert.equal([status, /greengage\s*<\/textarea>/.test(text)], [503, true]);
  assert.is((await save("greengage")).status, 303);
  assert.is(await server.status("/-/status", { as: "root" }), 200);
});

test("a push that does not build leaves the last good site, also after a restart, and only admins see why", async () => {
  wiki.push({ "content/News.md": page("alc: [ana]", "bullace") });
  await server.stop();
  server = await follow("--poll", "1");
  for (const as of [undefined, "ana"]) {
    assert.match((await server.request("/News", { as })).text, "greengage");
    assert.not.match((await server.request("/News", { as })).text, /bullace|News\.md:2/);
    assert.is(await server.status("/-/status", { as }), 404);
  }
  assert.match((await server.request("/News", { as: "root" })).text, "News.md:2: error");
  assert.equal([await server.status("/-/status", { as: "root" }), await server.status("/-/health")], [503, 200]);
  wiki.push({ "content/News.md": "mended" });
  await shows("/-/status", "up to date", "root");
  assert.match((await server.request("/News")).text, "mended");
});

test("a mount that does not build is closed, later pushes go live, and admins are told until it is mended", async () => {
  hr.push({ "Bad.md": page("alc: [ana]") });
  await shows("/-/status", "served to nobody", "root");
  wiki.push({ "content/News.md": "sorb" });
  await shows("/News", "sorb");
  assert.equal(
    [await server.status("/hr/Pay", { as: "ana" }), await server.status("/-/status", { as: "root" })],
    [404, 503],
  );
  hr.push({ "Bad.md": null });
  await shows("/-/status", "up to date", "root");
  assert.is(await server.status("/hr/Pay", { as: "ana" }), 200);
});

test("a commit never brings back what was just removed from the branch", async () => {
  const { address, push } = remote({ "Home.md": "a" });
  const leaked = push({ "Leak.md": "b" });
  const store = new PushingStore(new RemoteCopy({ repo: address, branch: "main" }), () => "");
  assert.is(await store.head(), leaked);
  git(address, ["update-ref", "refs/heads/main", "main~"]);
  const writes = [{ kind: "put", path: "New.md", bytes: Buffer.from("c") }];
  assert.is(
    await store.commit({ parent: leaked, writes, author: { name: "ana", email: "a@example.com" }, message: "Add" }),
    null,
  );
  assert.is(git(address, ["ls-tree", "--name-only", "main"]), "Home.md");
});

test("a mount is reached through the API of the wiki's own git host, or not at all", () => {
  const own = { host: "github", api: "https://api.github.com/repos/acme/wiki", branch: "main", prefix: "content/" };
  const apiOf = (repo) => hostedMount(own, { repo, branch: null })?.api;
  for (const repo of [
    "git@github.com:acme/hr.git",
    "https://github.com/acme/hr",
    "ssh://git@github.com:22/acme/hr.git",
  ]) {
    assert.is(apiOf(repo), "https://api.github.com/repos/acme/hr", repo);
  }
  for (const repo of ["git@example.com:acme/hr.git", "/srv/github.com/acme/hr", "https://github.com/../.."])
    assert.is(apiOf(repo), undefined, repo);
});

test("a remote that is no address, or cannot be fetched, is a clear error", async () => {
  const errorOf = async (address) => (await gatefold(["serve", "--port", "0", "--follow", address])).stderr;
  assert.match(await errorOf("ext::true"), /^error: this is not the address of a git repository/);
  assert.match(await errorOf(join(cwd, "absent.git")), /^error: .*absent.git cannot be fetched/);
});

test.run();
