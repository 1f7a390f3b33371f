// Mounts at a git host, which is played here by servers on loopback.
import { chmodSync, existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { openEditor } from "../../dist/editor/cloud.js";
import { writeWorkflows } from "../../dist/hooks/workflows.js";
import { GATEFOLD, run } from "../support/cli.js";
import { page, temporaryFolder, writeFiles } from "../support/files.js";
import { commit, GIT_ENV, git, repository } from "../support/git.js";
import { startGithub } from "../support/github-repository.js";
import { withLoopback } from "../support/loopback.js";
import { basic } from "../support/server.js";

const TOKEN = "a-token-for-the-test";
const HR = { "_acl.yml": "read: [hr]\nwrite: [hr]\n", "Loquat.md": "quince [[Medlar]]\n" };
const outerFiles = (origin, more = "") => ({
  "gatefold.yml": `admins: [root]\nmounts: {hr: {repo: "${origin}/acme/hr.git"}}\n${more}`,
  "_users.yml": "root: {}\nana: {}\nben: {}\n",
  "_groups/hr.yml": "members: [ana]\n",
  "Home.md": "Hello.\n",
});

/** Git's plain HTTP protocol, which is just files. */
function fileOf(checkout, { url }) {
  git(checkout, ["update-server-info"]);
  const file = join(checkout, ".git", new URL(url, "http://127.0.0.1").pathname.replace("/acme/hr.git", ""));
  return existsSync(file) ? [200, readFileSync(file)] : [404];
}

test("the workflows' logs and comments hold nothing of a mount, nor its token, though the deploy reads it", async () => {
  const hr = repository(HR);
  const host = (request) =>
    request.headers.authorization === basic("x-access-token", TOKEN)
      ? fileOf(hr, request)
      : [401, "", { "WWW-Authenticate": "Basic" }];
  await withLoopback(host, async (origin) => {
    const cwd = repository(outerFiles(origin));
    writeWorkflows(cwd, {
      host: "github",
      source: { url: "https://git.example/gatefold.git", commit: "a".repeat(40) },
    });
    const LAST = commit(cwd, {});
    const PROPOSED = commit(cwd, { "_groups/hr.yml": "members: [ana, ben]\n" });
    git(cwd, ["remote", "add", "origin", cwd]);
    const bin = writeFiles({
      gatefold: `#!/bin/sh\n[ "$1" = deploy ] && set -- "$@" --dry-run --since "$LAST"\nexec "${GATEFOLD.join('" "')}" "$@"\n`,
      gh: '#!/bin/sh\ncase "$*" in *--method*) cat "$RUNNER_TEMP/diff.md" ;; esac\n',
    });
    for (const name of ["gatefold", "gh"]) chmodSync(join(bin, name), 0o755);
    const temp = temporaryFolder();
    const step = async (file, job, name, given) => {
      const { env, jobs } = parse(readFileSync(join(cwd, `.github/workflows/gatefold-${file}.yml`), "utf8"));
      const runner = { RUNNER_TEMP: temp, GITHUB_SERVER_URL: origin, PATH: bin + delimiter + process.env.PATH };
      const quiet = { WRANGLER_SEND_ERROR_REPORTS: "false", XDG_CONFIG_HOME: temp, no_proxy: "127.0.0.1" };
      const script = jobs[job].steps.find((each) => each.name === name).run;
      const { status, stdout, stderr } = await run(["bash", "-e", "-c", script], {
        cwd,
        env: { ...env, ...GIT_ENV, ...runner, ...quiet, ...given },
      });
      assert.not.match(stdout + stderr, new RegExp(`Loquat|quince|Medlar|hr/|${TOKEN}`));
      return { status, stdout };
    };
    const deploy = () => step("deploy", "deploy", "Deploy", { MOUNT_TOKEN: TOKEN, LAST });
    const first = await deploy();
    assert.equal([first.status, first.stdout.includes("ben")], [0, true]);
    assert.match(readFileSync(join(temp, "site/manifest.json"), "utf8"), "hr/Loquat");
    commit(hr, { "Loquat.md": page("acl: [quince]") });
    const failed = await deploy();
    assert.equal([failed.status, failed.stdout.includes("::error::A mount does not build")], [1, true]);
    assert.not.match(readFileSync(join(temp, "site/manifest.json"), "utf8"), "hr/Loquat");

    commit(hr, HR);
    const expired = await step("deploy", "deploy", "Deploy", { MOUNT_TOKEN: "expired", LAST });
    assert.equal([expired.status, expired.stdout.includes("only the rest of the wiki was published")], [1, true]);

    // Even on a runner that has kept a copy of the mount.
    assert.is((await step("check", "check", "Check")).status, 0);
    git(cwd, ["checkout", "-q", LAST]);
    assert.match((await step("guard", "access-diff", "Comment", { PROPOSED })).stdout, /ben[\s\S]*Not compared/);
  });
});

test("on Cloudflare, an edit goes through the API to the repository that holds the page", async () => {
  const [hr, wiki] = [repository(HR), repository({})];
  const apis = { hr: await startGithub(hr, TOKEN), wiki: await startGithub(wiki, TOKEN) };
  const host = async (request) => {
    const [, name, rest] = /^\/api\/v3\/repos\/acme\/(\w+)(.*)/.exec(request.url) ?? [];
    if (!name) return fileOf(hr, request);
    const { method, headers } = request;
    const body = method === "GET" ? undefined : Buffer.concat(await request.toArray());
    const url = new URL(`/api/v3/repos/acme/wiki${rest}`, apis[name].url);
    const answer = await fetch(url, { method, body, headers: { authorization: headers.authorization } });
    return [answer.status, await answer.text()];
  };
  await withLoopback(host, async (origin) => {
    commit(wiki, outerFiles(origin, `acl: {write: signed-in}\nediting: {host: github, repo: "${origin}/acme/wiki"}\n`));
    const output = temporaryFolder();
    // In a process of its own, since it waits for git, and git for the server in this one.
    const built = await run([...GATEFOLD, "build", "--input", wiki, "--output", output], {
      env: { no_proxy: "127.0.0.1" },
    });
    assert.is(built.status, 0, built.stderr);
    const manifest = JSON.parse(readFileSync(join(output, "manifest.json"), "utf8"));
    const readSpan = async ([asset, offset, length]) =>
      readFileSync(join(output, "assets", manifest.assets[asset])).subarray(offset, offset + length);
    const editor = openEditor(manifest, TOKEN, readSpan);
    const ask = (who, action, name, form) => {
      const caller = { id: who, name: who, displayName: who, email: null, emails: [], claims: [], trusted: false };
      const formType = form ? "application/x-www-form-urlencoded" : null;
      const question = { action, name, query: "", caller, actor: who, formType, isCutShort: false, round: 0 };
      return editor.answer(Buffer.from(`${JSON.stringify(question)}\n${new URLSearchParams(form)}`));
    };
    const edit = async (who, name, text) => {
      const form = JSON.stringify(await ask(who, "edit", name));
      const hidden = Array.from(
        form.matchAll(/type=\\"hidden\\" name=\\"(\w+)\\" value=\\"([^\\]*)/g),
        ([, key, value]) => [key, value],
      );
      return (await ask(who, "edit", name, { ...Object.fromEntries(hidden), text })).committed?.page;
    };
    assert.equal([await edit("ana", "hr/Loquat", "damson"), await edit("ben", "Home", "sloe")], ["hr/Loquat", "Home"]);
    assert.is((await ask("ben", "edit", "hr/Loquat")).kind, "missing");
    assert.equal([git(hr, ["show", "main:Loquat.md"]), git(wiki, ["show", "main:Home.md"])], ["damson", "sloe"]);
    assert.not.match(git(wiki, ["log", "-p"]), /damson|Loquat/);
    assert.is(JSON.stringify(await ask("ana", "history", "hr/Loquat")).match(/\?revision=/g).length, 2);
  }).finally(() => {
    for (const api of Object.values(apis)) api.stop();
  });
});

test.run();
