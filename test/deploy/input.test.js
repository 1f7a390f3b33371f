// What `deploy` refuses to take for the wiki, before it builds or asks Cloudflare anything.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { isUnpushed } from "../../dist/deploy/outdated.js";
import { builtRevision } from "../../dist/publish/built-revision.js";
import { gatefold } from "../support/cli.js";
import { withAccount } from "../support/cloudflare/account.js";
import { page, temporaryFolder, writeFiles } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { inProcess } from "../support/in-process.js";

/** It has an error, so a deploy that is not refused ends with its build, and wrangler never runs. */
const WIKI = { "gatefold.yml": "title: Wiki\n", "hr/Pay.md": page("acl: [nobody-known]") };
const BUILT = "Nothing was published";
const deploy = async (cwd, ...flags) => (await inProcess(["deploy", ...flags], { cwd })).stderr;

test("a subfolder is deployed as a wiki only if --input names it", async () => {
  const cwd = join(repository(WIKI), "hr");
  assert.match(await deploy(cwd, "--yes"), /^error: .*gatefold.yml is not read.*\n {2}fix: .*--input \.\./);
  assert.not.ok(existsSync(join(cwd, ".gatefold")));
  assert.match(await deploy(cwd, "--input", "."), BUILT);
});

test("a clone that lacks a commit of its remote is refused, and nothing else holds a deploy back", async () => {
  const [origin, clone] = [repository(WIKI), temporaryFolder()];
  const behind = /^error: origin has commits that this clone lacks.*\n {2}fix: run `git pull`/;
  git(clone, ["clone", "-q", origin, "."]);
  commit(clone, { "Mine.md": "Not pushed yet." });
  assert.match(await deploy(clone), BUILT);

  commit(origin, { "_users.yml": "ben: {disabled: true}\n" });
  assert.match(await deploy(clone), behind);
  git(clone, ["fetch", "-q"]);
  assert.match(await deploy(clone), behind);
  assert.match(await deploy(clone, "--yes"), /^warning: origin has commits.*Nothing was published/s);
  git(clone, ["checkout", "-q", "-b", "draft"]);
  assert.match(await deploy(clone), behind);
  git(clone, ["checkout", "-q", "--detach"]);
  assert.match(await deploy(clone), BUILT);

  git(clone, ["checkout", "-q", "main"]);
  git(clone, ["pull", "-q", "--rebase"]);
  assert.not.match(await deploy(clone), "origin");
  git(clone, ["remote", "set-url", "origin", join(origin, "gone")]);
  assert.match(await deploy(clone), /^warning: origin .* cannot be asked.*Nothing was published/s);
});

test("a deploy of what is not pushed says that the next one will undo it", async () => {
  const [origin, cwd] = [repository({ "Home.md": "Hello." }), temporaryFolder()];
  git(cwd, ["clone", "-q", origin, "."]);
  const warns = () => isUnpushed(cwd, builtRevision(cwd, { pages: [] }));
  assert.is(warns(), false);
  writeFiles({ "_users.yml": "ben: {disabled: true}\n" }, cwd);
  const { stderr } = await gatefold(["deploy", "--dry-run"], { cwd, env: { WRANGLER_SEND_METRICS: "false" } });
  assert.match(stderr, "warning: this has changes that are not pushed");
  commit(cwd, {});
  assert.is(warns(), true);
  git(cwd, ["push", "-q", "origin", "HEAD:other"]);
  assert.is(warns(), false);
});

test("where a workflow deploys, what is not pushed to its branch is refused", async () => {
  const workflow = { ".gitlab-ci.yml": '    BRANCH: "main"\n    - gatefold deploy\n' };
  const [origin, cwd] = [repository({ "Home.md": "Hello.", ...workflow }), temporaryFolder()];
  git(cwd, ["clone", "-q", origin, "."]);
  commit(cwd, { "_users.yml": "ben: {disabled: true}\n" });
  git(cwd, ["push", "-q", "origin", "HEAD:other"]);
  const refusal = await withAccount(({ env }) => gatefold(["deploy", "--since", "HEAD"], { cwd, env }));
  assert.match(refusal.stderr, "error: this has changes that are not pushed to main. The next run of .gitlab-ci.yml");
});

test.run();
