import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadWiki } from "../../dist/index.js";
import { GATEFOLD, run } from "../support/cli.js";
import { copyFolder, page, readFiles, temporaryFolder, usersFile, writeFiles } from "../support/files.js";
import { inProcess } from "../support/in-process.js";
import { corpus, needsCorpus } from "../support/needs.js";

const init = (cwd, ...args) => inProcess(["init", ...args], { cwd });

const ALL = "read write create upload comment delete rename revert history admin";
const WRITE = "read write create upload comment delete rename revert history";
const EDIT = "read write create upload comment history";

// For each preset: a page's front matter, and the rights there of "-" (anonymous), "user", or a member of a group.
const presets = {
  "": [
    ["title: Plain", { "-": "", user: "read", admins: ALL }],
    ["owner: user", { "-": "", user: WRITE }],
  ],
  community: [
    ["title: Plain", { "-": EDIT, user: WRITE, moderators: ALL, banned: "", admins: ALL }],
    ["acl: {read: everyone, write: everyone}", { banned: "" }],
  ],
  cms: [
    ["title: Plain", { "-": "read", user: "read", webmasters: ALL }],
    ["draft: true", { "-": "", user: "", webmasters: ALL }],
    ["acl: open", { "-": "read write comment history" }],
  ],
  intranet: [
    ["title: Plain", { "-": EDIT, user: ALL }],
    ["acl: {read: nobody, write: nobody, admin: nobody}", { "-": "", user: "", admins: ALL }],
  ],
  company: [
    ["title: Plain", { "-": "read", user: "read", editors: ALL, admins: ALL }],
    ["acl: {write: [user]}", { user: WRITE, editors: "read admin" }],
  ],
  team: [
    ["title: Plain", { "-": "", user: "", team: WRITE, admins: ALL }],
    ["acl: [inherit, user]", { "-": "", user: "read", team: WRITE }],
  ],
  vault: [
    ["title: Plain", { "-": "", user: "" }],
    ["acl: public", { "-": "read", user: "read" }],
    ["acl: [user]", { "-": "", user: "read" }],
  ],
};
for (const [preset, pages] of Object.entries(presets)) {
  test(`the ${preset || "default"} rules build cleanly and mean what they say`, async () => {
    const folder = temporaryFolder();
    const { status, stderr } = await init(folder, ...(preset ? ["--preset", preset] : []));
    assert.equal({ status, stderr }, { status: 0, stderr: "" });
    assert.equal((await loadWiki(folder)).warnings, []);

    const groups = Object.keys(readFiles(folder)).flatMap((path) => /^_groups\/(.*)\.yml$/.exec(path)?.[1] ?? []);
    writeFiles({ "_users.yml": usersFile("user", ...groups.map((group) => `in-${group}`)) }, folder);
    for (const group of groups) writeFiles({ [`_groups/${group}.yml`]: `members: [in-${group}]` }, folder);
    for (const [frontMatter, expected] of pages) {
      const wiki = await loadWiki(writeFiles({ "Page.md": page(frontMatter) }, folder));
      const visitor = (who) => (who === "-" ? null : { name: who === "user" ? who : `in-${who}` });
      const actual = Object.keys(expected).map((who) => [who, wiki.rights("Page", visitor(who)).join(" ")]);
      assert.equal(Object.fromEntries(actual), expected, frontMatter);
    }
  });
}

test("the first command that it prints works in a shell, whatever the folder is called", async () => {
  const [cwd, name] = [temporaryFolder(), "it's $HOME: #1"];
  const { stdout } = await init(cwd, "--input", name);
  const command = /^ {2}gatefold (user invite .*)$/m.exec(stdout)[1].replace("NAME", "ana");
  await run(["sh", "-c", `"$0" "$1" ${command}`, ...GATEFOLD], { cwd, stdin: "a long password" });
  assert.is((await loadWiki(join(cwd, name))).rights("Home", { name: "ana" }).join(" "), ALL);
  assert.match(readFiles(cwd)[`${name}/gatefold.yml`].toString(), `title: "${name}"`);
});

test("adopting a folder only adds what is missing, and a second run adds nothing", async () => {
  const folder = writeFiles({ "Notes.md": "Text.", "_users.yaml": usersFile("ana"), "_groups/Team.yaml": "[ana]" });
  const before = readFiles(folder);
  assert.is((await init(folder, "--preset", "team")).status, 0);
  const after = readFiles(folder);
  const { "gatefold.yml": settings, "_groups/admins.yml": admins, ...rest } = after;
  assert.ok(settings && admins);
  assert.equal(rest, before);

  assert.match((await init(folder)).stdout, "This is a wiki already.");
  const again = await init(folder, "--preset", "community");
  assert.is(again.status, 1);
  assert.match(again.stderr, "a preset never changes it");
  assert.equal(readFiles(folder), after);
});

for (const [name, files, layout] of [
  ["a new wiki", {}, "docs"],
  ["a vault", { ".obsidian/app.json": "{}", "_Sidebar.md": "Text." }, "docs"],
  ["a clone of a GitHub wiki", { ".git/config": '[remote "origin"]\nurl = https://github.com/a/b.wiki.git\n' }],
  ["a copy of a GitHub wiki", { "_Sidebar.md": "Text." }],
]) {
  test(`${name} gets the layout ${layout ?? "wiki"}`, async () => {
    const folder = writeFiles(files);
    await init(folder);
    assert.is(/^layout: (.*)/m.exec(readFiles(folder)["gatefold.yml"].toString())?.[1], layout);
  });
}

test("pages that would not build are left out and named, and the rest builds", async () => {
  const folder = writeFiles({ "Fine.md": "Text.", "a/Fine.md": page("password: x"), "[x] {1}*.md": page("a: [") });
  const { status, stderr } = await init(folder);
  assert.is(status, 0);
  assert.match(stderr, 'a/Fine.md:2: warning: "password" looks like a restriction');
  assert.match(stderr, "Left out 2 files");
  assert.equal((await loadWiki(folder)).pages, ["Fine"]);
});

for (const [name, files] of [
  ["a misnamed rule file", { "hr/acl.yml": "read: nobody" }],
  ["a broken parent page", { "hr.md": page("alc: draft") }],
]) {
  test(`${name} is not left out, since that would open its folder`, async () => {
    const folder = writeFiles({ "hr/Pay.md": "Text.", ...files });
    const { status, stderr } = await init(folder);
    assert.is(status, 1);
    assert.match(stderr, "Mend 1 error");
    assert.not.match(readFiles(folder)["gatefold.yml"].toString(), "ignore");
  });
}

test("an unknown preset is a wrong call, and a file is no folder", async () => {
  const folder = writeFiles({ file: "" });
  assert.is((await init(folder, "--preset", "constructor")).status, 2);
  assert.match((await init(folder, "--input", "file")).stderr, "error: file is not a folder");
  assert.equal(Object.keys(readFiles(folder)), ["file"]);
});

needsCorpus(test, "typescript-wiki")("a real wiki is adopted whole, and closed to strangers", async () => {
  const folder = copyFolder(corpus("typescript-wiki"));
  const { status, stderr } = await init(folder);
  assert.equal([status, stderr.match(/\[[a-z-]+\]$/gm)], [0, ["[old-address]"]]);
  const wiki = await loadWiki(folder);
  assert.equal([wiki.rights("Home", null), wiki.rights("Home", { name: "ana" })], [[], ["read"]]);
});

test.run();
