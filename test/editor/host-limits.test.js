// The editor as it runs on Cloudflare, against what git hosts limit and refuse.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { openEditor } from "../../dist/editor/cloud.js";
import { CallBudget } from "../../dist/editor/store/call-budget.js";
import { GitHostApi } from "../../dist/editor/store/git-host-api.js";
import { GiteaStore } from "../../dist/editor/store/gitea.js";
import { HostQuota } from "../../dist/editor/store/host-quota.js";
import { build } from "../../dist/publish/build.js";
import { temporaryFolder } from "../support/files.js";
import { commit, git } from "../support/git.js";
import { startGithub } from "../support/github-repository.js";
import { withLoopback } from "../support/loopback.js";

const TOKEN = "a token";
const hosts = [];
test.after(() => {
  for (const host of hosts) host.stop();
});

/** A built wiki at the stand-in, and a way to ask its editor. `who` is null for a stranger. */
async function deployed({ initFlags = [], beforeBuild } = {}) {
  const [input, output] = [temporaryFolder(), temporaryFolder()];
  git(input, ["init", "-q", "-b", "main", ...initFlags]);
  const host = await startGithub(input, TOKEN);
  hosts.push(host);
  commit(input, {
    "gatefold.yml": `acl: {read: everyone, history: everyone, write: [ana]}\nediting: {host: github, repo: "${host.url}"}\n`,
    "_users.yml": "ana: {}\n",
    "Home.md": "Hello.\n",
  });
  for (let count = 0; count < 8; count++) commit(input, { "Log.md": `Entry ${count}.\n` });
  beforeBuild?.(input);
  const { manifest } = await build({ input, output, state: temporaryFolder() });
  const readSpan = async ([asset, offset, length]) =>
    readFileSync(join(output, "assets", manifest.assets[asset])).subarray(offset, offset + length);
  const editor = openEditor(manifest, TOKEN, readSpan, () => {});
  const ask = async (who, action, name, form) => {
    const caller = who && { id: who, name: who, displayName: who, email: null, emails: [], claims: [], trusted: false };
    const formType = form ? "application/x-www-form-urlencoded" : null;
    const request = {
      action,
      name,
      query: "",
      caller,
      actor: who ? `person ${who}` : "192.0.2.1",
      formType,
      answers: {},
    };
    for (let round = 0; ; round++) {
      const reply = await editor.answer(
        Buffer.from(`${JSON.stringify({ ...request, round })}\n${new URLSearchParams(form)}`),
      );
      if (reply.kind !== "again") return reply;
    }
  };
  const save = (text) => ask("ana", "edit", "Home", { text, base: git(input, ["show", "main:Home.md"]).concat("\n") });
  return { input, host, ask, save };
}

test("a required check refuses a save, unless the editor's account may bypass it", async () => {
  const { host, save } = await deployed();
  const checks = ["guard"];
  const cases = [
    [{ classic: { checks } }, false],
    [{ classic: { checks }, isAdmin: true }, true],
    [{ ruleset: { checks }, isAdmin: true }, false],
    [{ ruleset: { checks, bypass: "pull_requests_only" } }, false],
    [{ ruleset: { checks, bypass: "always" } }, true],
  ];
  for (const [index, [protection, isSaved]] of cases.entries()) {
    host.protection = protection;
    const { committed, html } = await save(`Text ${index}.`);
    assert.is(Boolean(committed), isSaved, html);
    if (!isSaved) assert.match(html, new RegExp(`repository refused.*Text ${index}`, "s"));
  }
});

test("a stranger who reads history leaves calls for those who edit, and is told that the repository is busy", async () => {
  const { host, ask, save } = await deployed();
  host.limits.callsAnHour = 20;
  const read = await ask(null, "history", "Log");
  assert.equal([read.status, /busy. Try again in about 6[01] min/.test(read.html)], [503, true]);
  assert.is(host.limits.used, 6);
  assert.is((await ask("ana", "history", "Log")).status, 503);
  assert.ok((await save("Still saved.")).committed);
});

test("a form costs none of the quota while the branch stands still, and a save three writes", async () => {
  const { input, host, ask, save } = await deployed();
  await ask("ana", "edit", "Home");
  const { used } = host.limits;
  for (const name of ["Home", "Log", "Home"]) assert.is((await ask("ana", "edit", name)).status, 200);
  assert.is(host.limits.used, used);
  commit(input, { "Log.md": "Pushed meanwhile.\n" });
  assert.match((await ask("ana", "edit", "Log")).html, "Pushed meanwhile.");
  await save("Café ☕");
  assert.is(git(input, ["show", "main:Home.md"]), "Café ☕");
  assert.is(host.calls.filter((call) => !call.startsWith("GET")).length, 3);
});

for (const limit of ["callsAnHour", "writesAMinute"]) {
  test(`past ${limit}, the text is kept and the host is left alone`, async () => {
    const { host, save } = await deployed();
    host.limits[limit] = 0;
    assert.match((await save("An hour's work")).html, /busy.*An hour/s);
    const { length } = host.calls;
    assert.match((await save("An hour's work")).html, /busy.*An hour/s);
    assert.is(host.calls.length, length);
  });
}

test("all strangers together get a part of the writes", () => {
  const quota = new HostQuota();
  quota.note(new Headers({ "x-ratelimit-limit": 5000, "x-ratelimit-remaining": 5000, "x-ratelimit-reset": 0 }));
  const write = (actor) => {
    quota.begin({ actor, action: "edit", formType: "text/plain" });
    quota.spend(true);
  };
  for (let count = 0; count < 30; count++) write(`192.0.2.${count}`);
  assert.throws(() => write("192.0.2.99"));
  write("person ana");
});

const CHECKOUTS = {
  "with CRLF on disk": {
    beforeBuild(input) {
      git(input, ["config", "core.autocrlf", "true"]);
      rmSync(join(input, "Home.md"));
      git(input, ["checkout", "Home.md"]);
      assert.is(readFileSync(join(input, "Home.md"), "utf8"), "Hello.\r\n");
    },
  },
  "of a SHA-256 repository": { initFlags: ["--object-format=sha256"] },
};
for (const [name, options] of Object.entries(CHECKOUTS)) {
  test(`a build from a checkout ${name} holds the text that the editor needs`, async () => {
    const { host, ask } = await deployed(options);
    assert.match((await ask("ana", "edit", "Home")).html, "Hello.");
    assert.equal(
      host.calls.filter((call) => call.includes("blobs")),
      [],
    );
  });
}

for (const [version, hasRename] of [
  ["1.24.6", false],
  ["13.0.1+gitea-1.22.0", false],
  ["1.25.0", true],
]) {
  test(`Gitea ${version} moves a file`, async () => {
    let sent;
    const replies = {
      "/api/v1/version": { version },
      "/api/v1/repos/acme/wiki/branches/main": { commit: { id: "parent" } },
      "/api/v1/repos/acme/wiki/git/blobs/old": { content: btoa("Text"), size: 4 },
      "/api/v1/repos/acme/wiki/contents": { commit: { sha: "new" } },
    };
    const gitea = async (request) => {
      if (request.method === "POST") [sent] = JSON.parse(Buffer.concat(await request.toArray())).files;
      return sent?.operation === "rename" && !hasRename ? [500] : [200, JSON.stringify(replies[request.url])];
    };
    await withLoopback(gitea, async (origin) => {
      const api = new GitHostApi(`${origin}/api/v1/repos/acme/wiki`, TOKEN, new CallBudget(), new HostQuota());
      const writes = [{ kind: "move", from: "A.md", path: "B.md", oldId: "old" }];
      assert.is(await new GiteaStore(api, { branch: "main", prefix: "" }).commit({ parent: "parent", writes }), "new");
    });
    assert.equal([sent.from_path, sent.path, sent.content], ["A.md", "B.md", hasRename ? undefined : btoa("Text")]);
  });
}

test.run();
