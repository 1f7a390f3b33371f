// Mounts and submodules stop no deploy: either the guard refuses the push that would, or the deploy goes on without them.
import { renameSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { diffOfDeploy } from "../../dist/deploy/access-diff.js";
import { LiveWiki } from "../../dist/deploy/live-wiki.js";
import { build } from "../../dist/publish/build.js";
import { temporaryFolder, writeFiles } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { inProcess } from "../support/in-process.js";

const HR = { "_acl.yml": "read: [ana, ben]", "Salaries.md": "quince" };
const BAD_URL = { "gatefold.yml": "admins: [root]\nurl: http://wiki.example\n" };
const settings = (hr, glob) => ({
  "gatefold.yml": `admins: [root]\nstrict: true\nacl: {read: everyone, write: signed-in}
mounts: {hr: {repo: "${hr}"}}\npaths: {"${glob}": {deny: [ben]}}\n`,
});
const company = (hr, glob) =>
  repository({ ...settings(hr, glob), "_users.yml": "root: {}\nana: {}\nben: {}\n", "Home.md": "", "Pay.md": "" });

test("a glob that is known to be for a mount does not stop a deploy without it, and any other does", async () => {
  const hr = repository(HR);
  const input = company(hr, "Salar*");
  const [recorded, fresh] = [temporaryFolder(), temporaryFolder()];
  process.env.XDG_CACHE_HOME = temporaryFolder();
  const outcome = async (state, live) => {
    const wiki = new LiveWiki({ input, state }, "wiki", { liveCommit: async () => live });
    const globsForMounts = () => wiki.globsForMounts();
    return build({ input, state, output, mounts: { need: "tip" }, globsForMounts }).then(
      ({ leftOut }) => `without ${leftOut}`,
      ({ diagnostics }) => diagnostics.find(({ severity }) => severity === "error").code,
    );
  };
  const [output, first] = [temporaryFolder(), git(input, ["rev-parse", "HEAD"])];
  assert.is(await outcome(fresh), "without ");
  (await diffOfDeploy({ input, state: recorded, worker: "wiki" })).record();

  commit(hr, { "Salaries.md": null });
  assert.equal([await outcome(fresh, first), await outcome(fresh)], ["without hr", "idle-glob"]);
  renameSync(hr, `${hr}.gone`);
  const byEachEvidence = async () => [await outcome(recorded), await outcome(fresh, first)];
  assert.equal([await byEachEvidence(), await outcome(fresh)], [["without hr", "without hr"], "idle-glob"]);
  writeFiles({ "gatefold.yml": settings(hr, "Salar*")["gatefold.yml"].replace("{hr:", "{sales:") }, input);
  assert.equal(await byEachEvidence(), ["idle-glob", "idle-glob"], "the mount that it was for is gone");
  commit(input, settings(hr, "Pya*"));
  assert.equal(await byEachEvidence(), ["idle-glob", "idle-glob"]);
  const { stderr } = await inProcess(["deploy", "--dry-run", "--since", "HEAD"], { cwd: input });
  assert.match(stderr, /error: this glob matches nothing/, "a commit that was never deployed is no evidence");
  const matchedOutside = commit(input, settings(hr, "Pay*"));
  git(input, ["mv", "Pay.md", "Wages.md"]);
  assert.is(await outcome(fresh, matchedOutside), "idle-glob");
  renameSync(`${hr}.gone`, hr);
});

test("where a workflow deploys, the guard refuses what only the deploy would stop at", async () => {
  const unreachable = `${temporaryFolder()}/gone`;
  const cwd = company(unreachable, "Salar*");
  const base = commit(cwd, { ".gitlab-ci.yml": "gatefold deploy" });
  for (const [who, files, code] of [
    ["ana", { "Home.md": "An edit." }, undefined],
    ["root", settings(unreachable, "hr/Sal*"), undefined],
    ["root", settings(unreachable, "Pya*"), "idle-glob"],
    ["root", { "hr (conflicted copy)/Salaries.md": "quince" }, "stray-copy"],
    ["ana", { "hrr/Salaries.md": "quince" }, "short-rule"],
    ["root", BAD_URL, "bad-url"],
    ["root", { ...BAD_URL, ".gitlab-ci.yml": 'WIKI: "other"\ngatefold deploy' }, undefined],
  ]) {
    git(cwd, ["reset", "-q", "--hard", base]);
    const args = ["guard", "--as", who, "--format", "json", base, commit(cwd, files)];
    const { stdout } = await inProcess(args, { cwd, env: { XDG_CACHE_HOME: temporaryFolder() } });
    assert.is(JSON.parse(stdout).objections[0]?.code, code, stdout);
  }
  git(cwd, ["reset", "-q", "--hard", base]);
  commit(cwd, { "team/Plan.md": "" });
  git(cwd, ["update-index", "--add", "--cacheinfo", `160000,${"a".repeat(40)},team/_acl.yml`]);
  git(cwd, ["commit", "-q", "-m", "Add a submodule"]);
  assert.match((await inProcess(["guard", "--as", "root", base, "HEAD"], { cwd })).stderr, "[partial-checkout]");
});

test.run();
