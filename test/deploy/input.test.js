// What `deploy` refuses to take for the wiki, and warns of, before it uploads anything.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { hashSync } from "bcryptjs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { formerWorkers } from "../../dist/deploy/former-workers.js";
import { recordDeploy } from "../../dist/deploy/last-deploy.js";
import { LiveWiki } from "../../dist/deploy/live-wiki.js";
import { isUnpushed } from "../../dist/deploy/outdated.js";
import { builtRevision } from "../../dist/publish/built-revision.js";
import { page, temporaryFolder, writeFiles } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { inProcess } from "../support/in-process.js";

/** It has an error, so a deploy that is not refused ends with its build, and wrangler never runs. */
const WIKI = { "gatefold.yml": "title: Wiki\n", "hr/Pay.md": page("acl: [nobody-known]") };
const BUILT = "Nothing was published";
/** This one builds, and is then refused for its password, so wrangler never runs either. */
const STOPS_AFTER_BUILD = { "Home.md": "Hello.", "_users.yml": `eve: {password: "${hashSync("gatefold-demo", 4)}"}\n` };
const BY_HAND = { GITHUB_ACTIONS: undefined, GITLAB_CI: undefined };
const deploy = async (cwd, ...flags) => (await inProcess(["deploy", ...flags], { cwd, env: BY_HAND })).stderr;

function cloneOf(origin) {
  const clone = temporaryFolder();
  git(clone, ["clone", "-q", origin, "."]);
  return clone;
}

test("a subfolder is deployed as a wiki only if --input names it", async () => {
  const cwd = join(repository(WIKI), "hr");
  assert.match(await deploy(cwd, "--yes"), /^error: .*gatefold.yml is not read.*\n {2}fix: .*--input \.\./);
  assert.not.ok(existsSync(join(cwd, ".gatefold")));
  assert.match(await deploy(cwd, "--input", "."), BUILT);
});

test("a clone that lacks a commit of its remote is refused, and nothing else holds a deploy back", async () => {
  const origin = repository(WIKI);
  const clone = cloneOf(origin);
  const behind = /^error: origin has commits that this clone lacks.*\n {2}fix: run `git pull`/;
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
  const cwd = cloneOf(repository(STOPS_AFTER_BUILD));
  const warns = () => isUnpushed(cwd, builtRevision(cwd, { pages: [] }));
  assert.is(warns(), false);
  writeFiles({ "Mine.md": "Not committed yet." }, cwd);
  assert.match(await deploy(cwd, "--dry-run"), "warning: this has changes that are not pushed");
  commit(cwd, {});
  assert.is(warns(), true);
  git(cwd, ["push", "-q", "origin", "HEAD:other"]);
  assert.is(warns(), false);
});

test("where a workflow deploys this wiki, a deploy by hand must be of what its branch holds", async () => {
  const workflow = (wiki, first = "accept") => ({
    ".gitlab-ci.yml": `  WIKI: "${wiki}"\n  BRANCH: "main"\n  - gatefold ${first}\n  - gatefold deploy\n`,
  });
  const origin = repository({ ...STOPS_AFTER_BUILD, ...workflow(".") });
  git(origin, ["branch", "merged"]);
  commit(origin, { "Later.md": "" });
  const cwd = cloneOf(origin);
  git(cwd, ["checkout", "-q", "merged"]);
  assert.match(await deploy(cwd), /^error: origin has commits that this clone lacks.*\n.*`git pull` first, on main/);

  git(cwd, ["checkout", "-q", "main"]);
  commit(cwd, { "Mine.md": "" });
  git(cwd, ["push", "-q", "origin", "HEAD:mine/main"]);
  assert.match(
    await deploy(cwd),
    "error: this has changes that are not pushed to main. The next run of .gitlab-ci.yml",
  );
  assert.match((await inProcess(["deploy"], { cwd, env: { GITLAB_CI: "true" } })).stderr, "the demo's password");
  writeFiles(workflow("other"), cwd);
  assert.match(await deploy(cwd), "the demo's password");
  writeFiles(workflow(".", "guard"), cwd);
  assert.match(await deploy(cwd), /warning: this has changes that are not pushed.*the demo's password/s, "as released");
});

test("the first deploy under a new name says that the old worker keeps its rules", async () => {
  const at = (name) => ({ "gatefold.yml": `url: https://${name}.acme.workers.dev\n` });
  const [input, state] = [repository(at("old")), temporaryFolder()];
  const live = { old: git(input, ["rev-parse", "HEAD"]), others: "a".repeat(40) };
  for (const files of [at("others"), { "gatefold.yml": "url: http://typo\n" }, at("new")]) commit(input, files);
  const host = { liveCommit: async (worker) => live[worker] };
  const former = (worker, name) => formerWorkers(new LiveWiki({ input, state }, worker, host), name);
  assert.equal([await former("new"), await former("new", "new")], [["old"], []]);
  live.new = git(input, ["rev-parse", "HEAD"]);
  assert.equal(await former("new"), []);
  recordDeploy(state, "by-hand", new Map());
  assert.equal([await former("next", "next"), await former("by-hand")], [["by-hand"], []]);
});

test.run();
