import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { checkEditor } from "../../dist/doctor/editor.js";
import { build } from "../../dist/publish/build.js";
import { SOURCE } from "../support/ci-hosts.js";
import { page, ROOT, readFiles, temporaryFolder, usersFile, writeFiles } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { GITEA, startGitea } from "../support/gitea.js";
import { startGithub } from "../support/github-repository.js";
import { inProcess } from "../support/in-process.js";
import { freePort, withLoopback } from "../support/loopback.js";
import { MAIL_PASSWORD, needsMailpit, startMailpit } from "../support/mailpit.js";
import { needs } from "../support/needs.js";
import { withServer } from "../support/server.js";
import { CLIENT_SECRET, startStandIns } from "../support/stand-ins.js";

/** Gives a line for each finding that is not `ok`. Each must have a fix, no secret may show, and no file may change. */
async function doctor(cwd, env = {}, ...flags) {
  const before = readFiles(cwd);
  const { status, stdout, stderr } = await inProcess(["doctor", "--format", "json", ...flags], { cwd, env });
  assert.equal(readFiles(cwd), before);
  for (const secret of Object.values(env)) assert.not.ok((stdout + stderr).includes(secret.trim()));
  const { findings } = JSON.parse(stdout);
  const faults = findings.filter(({ level }) => level !== "ok");
  assert.ok(faults.every(({ fix }) => fix));
  assert.is(status, faults.some(({ level }) => level === "problem") ? 1 : 0);
  return linesOf(faults);
}
const linesOf = (findings) =>
  findings
    .filter(({ level }) => level !== "ok")
    .map(({ topic, level, text, fix }) => `${topic}: ${level}: ${text}; ${fix}`)
    .join("\n");
const wiki = (settings, more) =>
  repository({ "gatefold.yml": settings, "Home.md": "Hello.", "_users.yml": usersFile("ana"), ...more });

test("a sound wiki has nothing to mend, and each fault of the folder is named", async () => {
  const cwd = wiki("title: Wiki\n");
  const { status, stdout } = await inProcess(["doctor"], { cwd });
  assert.is(status, 0);
  assert.match(
    stdout,
    /ok +Node .*ok +git .*ok +workerd .*all is committed.*free plan.*Found 0 problems and 0 warnings/s,
  );
  assert.match(await doctor(cwd, { GATEFOLD_SECRET: "tiny-key" }), /^build: problem: GATEFOLD_SECRET is shorter/);
  writeFiles({ "Pay.md": page("acl: [nobody-known]") }, cwd);
  assert.match(await doctor(cwd), /not committed.*\nbuild: problem: the wiki has 1 error/);
  assert.match(
    await doctor(writeFiles({ "gatefold.yml": "url: http://localhost:8000" })),
    /no git repository.*\nCloudflare: warning/,
  );
});

test("a wiki that nobody can enter is named, until someone is invited", async () => {
  const cwd = wiki("title: Wiki\n", { "_users.yml": "" });
  assert.match(await doctor(cwd), /^people: warning: .*nobody can sign in/);
  await inProcess(["user", "invite", "ana"], { cwd });
  assert.not.match(await doctor(cwd), "people");
});

test("a glob is named that only a mount keeps from stopping a deploy", async () => {
  const mount = repository({ "_acl.yml": "read: everyone", "Pay.md": "Pay." });
  const cwd = wiki(`mounts: {hr: {repo: "${mount}"}}\npaths:\n  "hr/P*": {deny: [ana]}\n  "Pay*": {deny: [ana]}\n`, {
    "_users.yml": usersFile("ana"),
  });
  const found = await doctor(cwd, { XDG_CACHE_HOME: temporaryFolder() });
  assert.match(found, /^mounts: warning: gatefold.yml:4: this glob matches only in a mount[^\n]*$/);
});

test("a command in a subfolder names the settings above it", async () => {
  const top = wiki("title: Wiki\n", { "hr/pay/Rates.md": "Rates." });
  const warning = /\.\.\/\.\.\/gatefold.yml is not read.*--input \.\.\/\.\./s;
  await withServer(join(top, "hr/pay"), ({ process }) => assert.match(process.stderr, "gatefold.yml is not read"));
  assert.match((await inProcess(["check"], { cwd: join(top, "hr/pay") })).stderr, warning);
  assert.not.match((await inProcess(["check"], { cwd: top })).stderr, "is not read");
});

test("each provider's metadata, keys, callback and secret are tried, at its own addresses only", async () => {
  const idp = await startStandIns();
  try {
    const cwd = wiki(`url: https://wiki.example.com
providers:
  corp: {type: oidc, issuer: "${idp.origin}/corp", client_id: wiki, allow: everyone}
  hub: {type: github, url: "${idp.origin}/github", client_id: wiki, allow: everyone}
  access: {type: cloudflare-access, issuer: "${idp.origin}/access", audience: tag, allow: everyone}
`);
    const env = { GATEFOLD_CORP_SECRET: CLIENT_SECRET, GATEFOLD_HUB_SECRET: CLIENT_SECRET };
    idp.callbacks = ["https://wiki.example.com/-/callback/corp"];
    assert.match(await doctor(cwd, env), /^provider hub: warning: [^\n]*https:\/\/wiki.example.com\/-\/callback\/hub$/);
    assert.match(
      await doctor(cwd, { GATEFOLD_CROP_SECRET: "its-value" }),
      /^secrets: warning: GATEFOLD_CORP_SECRET is not set.*GATEFOLD_CROP_SECRET, .* misspelling/,
    );

    idp.callbacks = [];
    idp.faults.set("/access/cdn-cgi/access/certs", [404]);
    const wrong = await doctor(cwd, { GATEFOLD_CORP_SECRET: "outdated", GATEFOLD_HUB_SECRET: `${CLIENT_SECRET}\n` });
    assert.match(wrong, /HUB_SECRET starts or ends.*corp: problem: it refuses this client or its callback/s);
    assert.match(wrong, /corp: problem: it refuses the client's id.*hub: problem: .*access: problem: .* answered 404/s);

    idp.metadata = { issuer: `${idp.origin}/other` };
    assert.match(await doctor(cwd, env), /corp: problem: its metadata names the issuer \S+other/);
    let calls = 0;
    await withLoopback(
      () => [200, String(++calls)],
      async (elsewhere) => {
        idp.metadata = { token_endpoint: `${elsewhere}/token` };
        assert.match(await doctor(cwd, env), /corp: problem: it points to .*other_hosts/);
        idp.metadata = { authorization_endpoint: `${elsewhere}/authorize` };
        assert.match(await doctor(cwd, env), /corp: warning: it does not show which callback/);
      },
    );
    assert.is(calls, 0);
  } finally {
    idp.stop();
  }
});

needsMailpit(test)("the mail server is signed in to, and sent nothing", async () => {
  const mailpit = await startMailpit({ tls: "starttls" });
  try {
    const cwd = wiki(
      `url: https://wiki.example.com\nmail: {smtp: "127.0.0.1:${mailpit.port}", user: wiki, from: wiki@example.com}\n`,
    );
    assert.is(await doctor(cwd, { GATEFOLD_MAIL_SECRET: MAIL_PASSWORD }), "");
    assert.match(await doctor(cwd, { GATEFOLD_MAIL_SECRET: "outdated" }), /^mail: problem: .*535/);
    const settings = readFileSync(join(cwd, "gatefold.yml"), "utf8");
    commit(cwd, { "gatefold.yml": settings.replace("127.0.0.1", "smtps://127.0.0.1") });
    assert.match(await doctor(cwd, { GATEFOLD_MAIL_SECRET: MAIL_PASSWORD }), "it does not start with TLS");
    assert.equal(await mailpit.unread(), []);
  } finally {
    await mailpit.stop();
  }
});

test("the editor's token is held against the branch's protection, and writes nothing", async () => {
  const cwd = wiki("", { "_users.yml": "editor: {logins: {github: 99}}\n" });
  const host = await startGithub(cwd, "the-token");
  try {
    commit(cwd, { "gatefold.yml": `editing: {host: github, repo: "${host.url}"}\n` });
    const checks = ["guard"];
    const cases = [
      [{ protection: { ruleset: { checks, bypass: "always" } } }, /^$/],
      [{ protection: { classic: { checks }, isAdmin: true } }, /^$/],
      [{ protection: { ruleset: { checks } } }, /problem: the ruleset "Wiki" refuses every save.*bypass list/],
      [{ protection: { classic: { checks } } }, /problem: the branch's protection rule requires a check/],
      [
        { protection: { classic: { checks, bindsAdmins: true }, isAdmin: true } },
        /problem: the branch's protection rule/,
      ],
      [{ protection: {}, isPublic: true }, /not a required check.*\n.*is public.*pull_request_target/],
      [{ canPush: false }, /problem: the token's account may not push/],
    ];
    const env = { GATEFOLD_EDITING_SECRET: "the-token" };
    // These need no build each.
    const [output, state] = [temporaryFolder(), temporaryFolder()];
    const { remote } = (await build({ input: cwd, output, state })).manifest.editing;
    const users = [{ name: "editor", logins: new Map([["github", "99"]]) }];
    for (const [setUp, expected] of cases) {
      Object.assign(host, setUp);
      assert.match(linesOf(await checkEditor(remote, "the-token", users)), expected);
    }
    host.canPush = true;
    commit(cwd, { "_users.yml": "editor: {}\n" });
    assert.match(await doctor(cwd, env), "add `editor: {logins: {github: 99}}`");
    assert.match(await doctor(cwd, { GATEFOLD_EDITING_SECRET: "expired" }), /answered 401.*outside collaborator/);
    assert.ok(host.calls.every((call) => call.startsWith("GET")));
  } finally {
    host.stop();
  }
});

needs(
  test,
  GITEA,
  "gitea is not on PATH",
)("Gitea says whether the token's account may push", async () => {
  const host = await startGitea();
  try {
    const cwd = wiki(`editing: {host: gitea, repo: "${host.url}"}\n`);
    await host.pushFirst(cwd);
    const env = { GATEFOLD_EDITING_SECRET: host.token };
    assert.is(await doctor(cwd, env), "");
    await host.protect();
    assert.match(await doctor(cwd, env), /^editor: problem: main is protected/);
  } finally {
    await host.stop();
  }
});

test("a workflow must be today's, pass on each secret, and have an admin to start it", async () => {
  const released = readFileSync(join(ROOT, "test/hooks/released-deploy.yml"));
  const settings = "admins: [root]\nediting: {repo: https://github.com/acme/wiki}\n";
  const old = wiki(settings, { "_users.yml": "root: {}\n", ".github/workflows/gatefold-deploy.yml": released });
  assert.match(
    await doctor(old),
    /runs expire.*does not pass on GATEFOLD_EDITING_SECRET.*problem: no site admin.*pull_request_target/s,
  );

  const cwd = wiki("admins: [root]\n", {
    "_users.yml": `${usersFile("ana")}root: {logins: {gitlab: 1}}\n`,
    ".gitlab-ci.yml": "{}",
  });
  await inProcess(["init", "--gitlab", SOURCE], { cwd });
  assert.match(await doctor(cwd), "problem: .gitlab-ci.yml does not include");
  commit(cwd, { ".gitlab-ci.yml": "include: [{local: .gitlab/gatefold-ci.yml}]" });
  assert.match(
    await doctor(cwd),
    /^workflow: warning: the project's settings cannot be seen.*GATEFOLD_GITLAB_TOKEN.*$/,
  );
  commit(cwd, { "_users.yml": `${usersFile("ana")}root: {logins: {gitlab: root}}\n` });
  assert.match(await doctor(cwd), "problem: the login of root at gitlab is not a number");
  commit(cwd, { "gatefold.yml": "admins: [root]\nediting: true\n" });
  assert.match(await doctor(cwd), "editor: warning: `editing` names no `repo`");
  commit(cwd, { ".github/workflows/gatefold-deploy.yml": released });
  assert.match(await doctor(cwd), /no site admin has an id at github.*the login of root at gitlab/s);
});

test("GitLab's deploy keys are named without a CI file too", async () => {
  const cwd = wiki("title: Wiki\n");
  git(cwd, ["remote", "add", "origin", "git@gitlab.example:acme/wiki.git"]);
  assert.match(await doctor(cwd), /^workflow: warning: GitLab's deploy keys/);
});

test("--url finds what a proxy breaks, and runs the proof", async () => {
  const files = { "_users.yml": usersFile("ana"), "Pay.md": page("acl: [ana]") };
  const cwd = wiki("acl: {read: everyone}\n", files);
  await withServer(cwd, async ({ url }) => {
    assert.is(await doctor(cwd, {}, "--url", url), "");
    // This proxy sends no forwarded headers.
    const proxy = (alter) => async (request) => {
      const { method, headers } = request;
      const answer = await fetch(new URL(request.url, url), { method, headers: alter(headers), redirect: "manual" });
      return request.url === "/Pay" ? [200, "From a cache."] : [answer.status];
    };
    const through = (alter) => withLoopback(proxy(alter), (origin) => doctor(cwd, {}, "--url", origin));
    assert.match(
      await through(({ origin = "" }) => ({ origin })),
      /problem: it takes its own forms for another site's.*--trust-proxy/,
    );
    assert.match(await through(() => ({})), /set no cookie.*\n.*problem: RESTRICTED CONTENT IS PUBLIC/);
  });
});

test("--url follows plain HTTP to the same host's HTTPS", async () => {
  const secure = `https://127.0.0.1:${await freePort()}`;
  const redirect = ({ url }) => [301, "", { location: secure + url }];
  assert.match(
    await withLoopback(redirect, (origin) => doctor(wiki("title: Wiki\n"), {}, "--url", origin)),
    `problem: ${secure}/-/health did not answer`,
  );
});

test("--url finds a route that misses the wiki's own address with a query", async () => {
  const cwd = wiki("url: https://example.com/wiki\nacl: {read: everyone}\n");
  await withServer(cwd, async ({ url }) => {
    const routes = async (request) => {
      if (!/^\/wiki(\/|$)/.test(request.url)) return [404];
      return [(await fetch(new URL(request.url, url), { redirect: "manual" })).status];
    };
    assert.match(
      await withLoopback(routes, (origin) => doctor(cwd, {}, "--url", origin)),
      /with a query.*redirect rule/,
    );
    assert.not.match(await doctor(cwd, {}, "--url", url), "with a query");
  });
});

test.run();
