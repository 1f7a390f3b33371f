// The commands, on a site for another tool: they take names in the wiki, and name and write the repository's files.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { diffOfDeploy } from "../../dist/deploy/access-diff.js";
import { change } from "../support/changes.js";
import { page, readFiles, temporaryFolder, writeFiles } from "../support/files.js";
import { commit, GIT_ENV, git, repository } from "../support/git.js";
import { inProcess } from "../support/in-process.js";
import { MKDOCS, ownFiles } from "../support/written-for.js";

Object.assign(process.env, GIT_ENV);

const UNCOVER = { "mkdocs.yml": "site_name: Boats\n" };
async function printed(cwd, ...args) {
  const { stdout, stderr } = await inProcess(args, { cwd });
  return stdout + stderr;
}

test("the reports name pages as the wiki does, and rules by their real files", async () => {
  const cwd = repository({ ...MKDOCS, "docs/log.md": "::: only crew\nquince\n:::\n" });
  for (const typed of ["crew/pay", "docs/crew/pay.md"]) {
    assert.match(await printed(cwd, "explain", typed, "--as", "ben"), "docs/crew/_acl.yml:1");
  }
  assert.match(await printed(cwd, "explain", "log", "--as", "ana", "--format", "json"), '"docs/log.md"');
  for (const command of ["matrix", "review"]) {
    const text = await printed(cwd, command);
    assert.match(text, "crew/");
    assert.not.match(text, /docs\/|plans|README/);
  }
});

test("`grant`, `acl set` and `share` write the real files", async () => {
  const granted = await change(MKDOCS, ["grant", "crew/", "ben"]);
  assert.equal(granted.changed, { "docs/crew/_acl.yml": "read: [crew, ben]\nwrite: [crew]\n" });
  assert.match(granted.stdout, "Changed docs/crew/_acl.yml.");
  const set = await change(MKDOCS, ["acl", "set", "index", "--right", "read", "--to", "crew"]);
  assert.equal(Object.keys(set.changed), ["docs/index.md"]);
  assert.match(set.stdout, "docs/index.md: ");
  const made = await change(MKDOCS, ["acl", "set", "img", "--folder", "--right", "write", "--to", "crew"]);
  assert.equal(Object.keys(made.changed), ["docs/img/_acl.yml"]);
  assert.equal(Object.keys((await change(MKDOCS, ["share", "crew/pay"])).changed), ["_shares.yml"]);
});

test("`diff`, `guard` and `deploy` see a page that a change of the tool's settings uncovers", async () => {
  const cwd = repository(MKDOCS);
  const deploy = { input: cwd, state: temporaryFolder(), worker: "wiki" };
  (await diffOfDeploy(deploy)).record();
  assert.is((await diffOfDeploy(deploy)).isWider, false);
  writeFiles(UNCOVER, cwd);
  assert.is((await diffOfDeploy(deploy)).isWider, true);
  assert.match(await printed(cwd, "diff", "HEAD"), /gain.*plans/s);
  commit(cwd, {});
  const guard = (who) => inProcess(["guard", "--as", who, "HEAD~", "HEAD"], { cwd });
  const { status, stdout, stderr } = await guard("ben");
  assert.is(status, 1);
  assert.match(stdout + stderr, "docs/plans.md:1: refused: publishing this page, which was left out because");
  assert.is((await guard("ana")).status, 0);
});

test("`diff` reads settings in a dot folder on disk", async () => {
  const config = "docs/.vitepress/config.ts";
  const cwd = repository({
    ...ownFiles("vitepress", "site: docs\n"),
    [config]: "export default {srcExclude: ['a.md']};",
    "docs/a.md": "A.",
  });
  assert.match(await printed(cwd, "diff", "HEAD"), "Nobody gains");
  writeFiles({ [config]: "export default {};" }, cwd);
  assert.not.match(await printed(cwd, "diff", "HEAD"), /Nobody gains|error/);
});

test("`readers` follows a page from before `init`, and through a move of the pages' folder", async () => {
  const { "gatefold.yml": settings, ...rest } = MKDOCS;
  const cwd = repository(rest, { date: "2026-01-01T00:00:00Z" });
  commit(cwd, { "gatefold.yml": settings }, { date: "2026-02-01T00:00:00Z" });
  commit(cwd, UNCOVER, { date: "2026-03-01T00:00:00Z" });
  git(cwd, ["mv", "docs", "pages"]);
  commit(cwd, { "mkdocs.yml": "docs_dir: pages\n" }, { date: "2026-04-01T00:00:00Z" });
  const { page: name, could } = JSON.parse((await inProcess(["readers", "plans", "--format", "json"], { cwd })).stdout);
  assert.is(name, "plans");
  for (const id of ["anonymous", "user:ben"])
    assert.match(JSON.stringify(could.find((each) => each.id === id)), '"2026-03-01');
});

test("`check` tells what a clone would lack, by the real files", async () => {
  const cwd = repository({ ...MKDOCS, ".gitignore": "mkdocs.yml\n_acl.yml\n" });
  const text = await printed(cwd, "check");
  for (const file of ["mkdocs.yml", "docs/crew/_acl.yml"])
    assert.match(text, `${file}:1: warning: git ignores this file`);
});

test("`export` writes a dot folder's pictures, and takes them away again", async () => {
  const cwd = writeFiles({
    ...ownFiles("azure-devops"),
    "Home.md": "![](/.attachments/a.png)",
    ".attachments/a.png": "a",
  });
  const output = temporaryFolder();
  await printed(cwd, "export", "--as", "anonymous", "--output", output);
  assert.is(readFileSync(join(output, ".attachments/a.png"), "utf8"), "a");
  writeFiles({ "Home.md": page("acl: [crew]", "![](/.attachments/a.png)") }, cwd);
  await printed(cwd, "export", "--as", "anonymous", "--output", output);
  assert.not.ok(existsSync(join(output, ".attachments")));
});

test("`export` writes nothing that is restricted, excluded or outside", async () => {
  const output = temporaryFolder();
  await printed(writeFiles(MKDOCS), "export", "--as", "anonymous", "--output", output);
  const files = readFiles(output);
  assert.is(String(files["img/boat.png"]), "a boat");
  assert.not.match(Object.values(files).join(), /quince|medlar/);
});

test.run();
