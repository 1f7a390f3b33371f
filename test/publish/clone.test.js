// A clone builds what the folder builds, or `check` says why not.
import { appendFileSync, chownSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { gatefold } from "../support/cli.js";
import { CREW_WIKI, crewOnly, temporaryFolder, writeFiles } from "../support/files.js";
import { commit, GIT_ENV, git, repository } from "../support/git.js";
import { inProcess } from "../support/in-process.js";
import { brief, diagnose } from "../support/wiki.js";

Object.assign(process.env, GIT_ENV);

const WIKI = { ...CREW_WIKI, "Home.md": "Hello.", "hr/_acl.yml": "read: [crew]\n", "hr/Pay.md": "90k" };
const POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${"4d".repeat(32)}\nsize 120\n`;

async function check(folder) {
  const { diagnostics } = JSON.parse((await inProcess(["check", "--input", folder, "--format", "json"])).stdout);
  return diagnostics.filter(({ code }) => code !== "weak-hash").map(brief);
}

function build(folder, run = inProcess, options = {}) {
  return run(["build", "--input", folder, "--output", join(temporaryFolder(), "out")], options);
}

function cloneOf(folder, ...flags) {
  const clone = temporaryFolder();
  git(clone, ["clone", "-q", ...flags, folder, "."]);
  return clone;
}

test("a vault whose .obsidian is ignored: check warns, the clone stops, and `links` mends both", async () => {
  const vault = { ".gitignore": ".obsidian/\n", ".obsidian/app.json": "{}", "Home.md": "90k%%up to 120k%%" };
  const folder = repository({ ...WIKI, ...vault });
  assert.equal(await check(folder), ["gatefold.yml:1 warning clone-differs"]);
  const { status, stderr } = await build(cloneOf(folder));
  assert.is(status, 1);
  assert.match(stderr, /^Home.md:1: error: Obsidian hides .*\n {2}fix: .*`links: obsidian`/);

  rmSync(join(folder, "gatefold.yml"));
  await inProcess(["init", "--input", folder]);
  assert.match(readFileSync(join(folder, "gatefold.yml"), "utf8"), /^links: obsidian$/m);
  commit(folder, {});
  const output = temporaryFolder();
  await inProcess(["export", "--input", cloneOf(folder), "--as", "ana", "--output", output]);
  assert.match(readFileSync(join(output, "Home/index.html"), "utf8"), "<p>90k</p>");
});

const [ERROR, WARNING] = [["Note.md:1 error vault-comment"], ["Note.md:1 warning vault-comment"]];
/** The text, what is said without `links`, and what is said if .gitignore names .obsidian. */
const MARKS = [
  ["90k%%up to 120k%%", ERROR, ERROR],
  ["90000%%up to 120000%%", ERROR, ERROR],
  ["Pay 90%% or more %%", ERROR, ERROR],
  ["Pay%%\n\nup to 120k\n\n%%", ERROR, ERROR],
  ["%%\nup to 120k", ERROR, ERROR],
  ["> [!only crew] 90k%%up to 120k%%", ERROR, ERROR],
  ["90k %% up to 120k", WARNING, ERROR],
  ["100%% or 5%%.", [], ERROR],
  ["`a%%b%%` and a\\%%b\n\n```mermaid\ngraph TD\n%% note\na%%b%%\n```", [], []],
  ['<div class="mermaid">\n%% note\ngraph TD\n</div>', [], []],
];
for (const [text, plain, inVaultsClone] of MARKS) {
  test(`without \`links\`: ${JSON.stringify(text)}`, async () => {
    const found = async (files) =>
      (await diagnose({ "Note.md": text, ...files })).filter(({ code }) => code !== "dropped-html").map(brief);
    assert.equal(await found({}), plain);
    assert.equal(await found({ ".gitignore": "/.obsidian\r\n" }), inVaultsClone);
    assert.equal(await found({ "gatefold.yml": "acl: {read: everyone}\nlinks: github" }), []);
  });
}

const untrack = (folder, path) => {
  git(folder, ["rm", "-q", "--cached", path]);
  git(folder, ["commit", "-q", "-m", "Untrack"]);
};
const changeUnder = (flag, content) => (folder) => {
  git(folder, ["update-index", flag, "hr/_acl.yml"]);
  writeFiles({ "hr/_acl.yml": content }, folder);
};
const ACL = "hr/_acl.yml:1";
/** What is done to a committed wiki, and what `check` then says. */
const FOLDERS = {
  "nothing, or ordinary work in progress": [
    (folder) => writeFiles({ "New.md": "a", "new/_acl.yml": null, "hr/_acl.yml": "read: [ana, crew]" }, folder),
  ],
  "an untracked rule file": [(folder) => untrack(folder, "hr/_acl.yml"), `${ACL} warning untracked`],
  "an untracked parent page": [(folder) => writeFiles({ "hr.md": "HR" }, folder), "hr.md:1 warning untracked"],
  "a rule file in .gitignore": [
    (folder) => {
      untrack(folder, "hr/_acl.yml");
      commit(folder, { ".gitignore": "_acl*\n" });
    },
    `${ACL} warning ignored-by-git`,
  ],
  "a rule file in .git/info/exclude": [
    (folder) => {
      untrack(folder, "hr/_acl.yml");
      writeFiles({ ".git/info/exclude": "*.yml\n" }, folder);
    },
    `${ACL} warning ignored-by-git`,
  ],
  "pages in the account's own excludes": [
    (folder) => {
      git(folder, ["config", "core.excludesFile", join(writeFiles({ ignore: "*Notes.md\n" }), "ignore")]);
      writeFiles({ ":Notes.md": "a", "hr/Notes.md": "b" }, folder);
    },
    ":Notes.md:1 warning ignored-by-git",
  ],
  "a change under skip-worktree": [changeUnder("--skip-worktree", "read: [ana]"), `${ACL} warning clone-differs`],
  "a change under assume-unchanged": [changeUnder("--assume-unchanged", "read: [ana]"), `${ACL} warning clone-differs`],
  "a deletion under assume-unchanged": [changeUnder("--assume-unchanged", null), `${ACL} error partial-checkout`],
  "the flag alone": [changeUnder("--assume-unchanged", WIKI["hr/_acl.yml"])],
  "a sparse checkout of pages without their rules": [
    (folder) => git(folder, ["sparse-checkout", "set", "--no-cone", "/*", "!_acl.yml"]),
    `${ACL} error partial-checkout`,
  ],
  "a sparse checkout without a whole folder": [
    (folder) => git(folder, ["sparse-checkout", "set", "_groups"]),
    "hr/Pay.md:1 warning partial-checkout",
  ],
  "export-ignore on a rule file and on a folder": [
    (folder) => commit(folder, { ".gitattributes": "_acl.yml export-ignore\n/_groups/ export-ignore\n" }),
    "_groups/crew.yml:1 warning clone-differs",
    `${ACL} warning clone-differs`,
  ],
  "a filter on a rule file, and Git LFS for a picture": [
    (folder) =>
      commit(folder, {
        ".gitattributes": "_acl.yml filter=git-crypt\n*.png filter=lfs\n",
        "A.md": "![](a.png)",
        "a.png": "a",
      }),
    `${ACL} warning clone-differs`,
  ],
  "a rule file that links to an ignored one, by its full path": [
    (folder) => {
      writeFiles({ "hr/_acl.yml": null, ".local": "read: [crew]", ".gitignore": ".local" }, folder);
      symlinkSync(join(folder, ".local"), join(folder, "hr/_acl.yml"));
      commit(folder, {});
    },
    ".local:1 warning ignored-by-git",
    `${ACL} warning clone-differs`,
  ],
  "two parent pages that one disk cannot tell apart": [
    (folder) => {
      commit(folder, { "hr.md": "Open", "HR.md": crewOnly("Closed") });
      git(folder, ["config", "core.ignoreCase", "true"]);
      rmSync(join(folder, "HR.md"));
    },
    "HR.md:1 error partial-checkout",
  ],
  "an untracked marker of an output folder": [
    (folder) => writeFiles({ "hr/.gatefold-generated": "" }, folder),
    "hr/.gatefold-generated:1 warning untracked",
  ],
  "a GitHub wiki whose address only the remote gives": [
    (folder) => {
      commit(folder, { "A.md": "[Home](https://github.com/acme/app/wiki/Home)" });
      git(folder, ["remote", "add", "origin", "https://github.com/acme/app.wiki.git"]);
    },
    "gatefold.yml:1 warning clone-differs",
  ],
  "a parent page that is a Git LFS pointer": [
    (folder) => commit(folder, { "hr.md": POINTER }),
    "hr.md:1 error stand-in",
  ],
  "a rule file that is one": [(folder) => commit(folder, { "hr/_acl.yml": POINTER }), `${ACL} error stand-in`],
  "a picture that is one": [
    (folder) => commit(folder, { "A.md": "![](a.png)", "a.png": POINTER }),
    "a.png:1 warning stand-in",
  ],
  "a parent page that git-crypt has locked": [
    (folder) => commit(folder, { "hr.md": "\0GITCRYPT\0abcdefghijkl" }),
    "hr.md:1 error stand-in",
  ],
};
for (const [name, [change, ...expected]] of Object.entries(FOLDERS)) {
  test(name, async () => {
    const folder = repository(WIKI);
    change(folder);
    assert.equal(await check(folder), expected);
    if (expected.some((line) => line.includes(" error "))) assert.is((await build(folder)).status, 1);
  });
}

test("a parent page that is a symlink is not read as a page where git checks it out as a file", async () => {
  const folder = repository({ ...WIKI, "People.md": crewOnly("People") });
  symlinkSync("People.md", join(folder, "hr.md"));
  commit(folder, {});
  assert.equal(await check(cloneOf(folder, "-c", "core.symlinks=false")), ["hr.md:1 error partial-checkout"]);
});

test("a submodule is compared with its own repository, and a clone says that it lacks it", async () => {
  const folder = repository(WIKI);
  const inner = repository({ "Plan.md": "a", ".gitignore": "_acl.yml" });
  git(folder, ["-c", "protocol.file.allow=always", "submodule", "add", "-q", inner, "plans"]);
  commit(folder, { "plans/_acl.yml": "read: [crew]" });
  assert.equal(await check(folder), ["plans/_acl.yml:1 warning ignored-by-git"]);
  assert.equal(await check(cloneOf(folder)), ["plans:1 warning partial-checkout"]);
});

test("a wiki in a subfolder is compared too, and one that is new or wholly ignored is not", async () => {
  const folder = repository({ ".gitignore": "/scratch\n" });
  for (const name of ["scratch", "content"]) {
    mkdirSync(join(folder, name));
    assert.equal(await check(writeFiles(WIKI, join(folder, name))), []);
  }
  appendFileSync(join(folder, ".gitignore"), "_acl.yml\n");
  assert.equal(await check(join(folder, "content")), [`${ACL} warning ignored-by-git`]);
});

test("a checkout that git refuses cannot hold the output, and gives no dates without a warning", async () => {
  const folder = repository(WIKI);
  // Only root can give a folder away, so git is otherwise told to act as if someone had.
  if (process.getuid() === 0) chownSync(folder, 65534, 65534);
  const env = process.getuid() === 0 ? {} : { GIT_TEST_ASSUME_DIFFERENT_OWNER: "1" };
  const inside = await gatefold(["build"], { cwd: folder, env });
  assert.equal([inside.status, existsSync(join(folder, ".gatefold"))], [1, false]);
  assert.match(inside.stderr, /^error: git will not say .*dubious ownership.*\n {2}fix: .*--add safe.directory /);
  const outside = await build(folder, gatefold, { env });
  assert.is(outside.status, 0);
  assert.match(outside.stderr, /dubious ownership.* \[no-history\]\n {2}fix: .*safe.directory/);
});

test("a log that fails is a warning, and a repository with no commit is none", async () => {
  const folder = repository(WIKI);
  const first = git(folder, ["rev-parse", "HEAD"]);
  commit(folder, { "Home.md": "Again." });
  rmSync(join(folder, ".git/objects", first.slice(0, 2), first.slice(2)));
  assert.equal(await check(folder), [".git:1 warning no-history"]);
  assert.match((await build(folder)).stderr, /\[no-history\]\n {2}fix: run `git fsck`/);
  assert.match((await build(folder, gatefold, { env: { PATH: "" } })).stderr, "(git is not installed)");

  const empty = writeFiles(WIKI);
  git(empty, ["init", "-q"]);
  assert.equal(await check(empty), []);
});

test.run();
