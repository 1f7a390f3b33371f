// Real pushes, to bare repositories and to gitolite. A script stands in for ssh, as sshd's forced command would.
import { execFileSync } from "node:child_process";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { personIn, withPerson } from "../../dist/format/commit-trailer.js";
import { installHook } from "../../dist/hooks/install.js";
import { pusherAt, userOf } from "../../dist/hooks/pusher.js";
import { Snapshot } from "../../dist/policy/snapshot.js";
import { run } from "../support/cli.js";
import { DIALECT_CHANGES } from "../support/dialect-changes.js";
import { page, temporaryFolder, writeFiles } from "../support/files.js";
import { commit, GIT_ENV, git, repository } from "../support/git.js";
import { inProcess } from "../support/in-process.js";
import { findProgram, needs } from "../support/needs.js";
import { treeOf } from "../support/trees.js";

Object.assign(process.env, GIT_ENV);

const WIKI = {
  "gatefold.yml": "admins: [root]\nacl: {read: everyone, write: staff}\n",
  "_users.yml": "root: {}\nana: {logins: {gitea: 7}}\nben: {}\nwiki-editor: {}\n",
  "_groups/staff.yml": 'members: [ana, ben]\nemails: ["*@staff.example"]\n',
  "Home.md": "Hello.\n",
  "hr/_acl.yml": "read: [ana]\nwrite: [ana]\n",
  "hr/Pay.md": "One.\n\nTwo.\n\nThree.\n",
};
const inContent = (files) => Object.fromEntries(Object.entries(files).map(([path, text]) => [`content/${path}`, text]));

/** A clone, and a bare repository with the hook. `reset` puts both back as they were. */
function server(files, options = {}, host = "ssh") {
  const [clone, bare] = [repository(files), temporaryFolder()];
  git(bare, ["clone", "-q", "--bare", clone, "."]);
  installHook(bare, host, options);
  const first = git(clone, ["rev-parse", "HEAD"]);
  return {
    clone,
    bare,
    first,
    push: (who, ...refs) =>
      run(["git", "push", "-q", bare, ...(refs.length > 0 ? refs : ["HEAD:main"])], {
        cwd: clone,
        env: { GATEFOLD_USER: who },
      }),
    reset() {
      git(bare, ["update-ref", "refs/heads/main", first]);
      git(clone, ["checkout", "-q", "-f", "-B", "main", first]);
    },
  };
}

const accepted = ({ status, stderr }) => assert.is(status, 0, stderr);
function refused({ status, stderr }, ...texts) {
  assert.is(status, 1, "the push was accepted");
  for (const text of [...texts, "hook declined"]) assert.match(stderr, text, `${text}\n${stderr}`);
}

const native = server({ ...inContent(WIKI), "README.md": "x" }, { editor: "wiki-editor" });
const edit = (files, options) => commit(native.clone, inContent(files), options);
test.before.each(() => native.reset());

test("the pusher counts, and never the commit's author", async () => {
  const id = edit({ "hr/Pay.md": "More.\n" }, { by: "ana" });
  refused(
    await native.push("ben"),
    "hr/Pay.md:1: refused: editing this page needs `write`",
    "hr/_acl.yml:2: write: ana",
  );
  refused(await native.push(""), "did not say who is pushing");
  assert.is(git(native.bare, ["rev-parse", "main"]), native.first);
  accepted(await native.push("ana"));
  assert.is(git(native.bare, ["rev-parse", "main"]), id);
});

test("a right granted in one commit cannot be used in the next of the same push", async () => {
  edit({ "hr/_acl.yml": "read: [ben]\nwrite: [ben]\nadmin: [ben]\n" });
  edit({ "hr/Pay.md": "Mine.\n" });
  refused(await native.push("ben"), "hr/_acl.yml:1: refused", "hr/Pay.md:1: refused");
});

test("a site admin's push must build too, templates included", async () => {
  edit({ "_theme/message.liquid": "{% nonsense %}" });
  refused(await native.push("root"), "_theme/message.liquid:1: refused: the wiki would not build");
});

test("symlinks, submodules, attributes, workflows and names that are not UTF-8 are for site admins", async () => {
  const { clone } = native;
  symlinkSync("hr/Pay.md", join(clone, "content/pay.txt"));
  for (const byte of [0xe8, 0xe9])
    writeFileSync(Buffer.concat([Buffer.from(`${clone}/content/a`), Buffer.from([byte])]), "x");
  writeFiles({ ".gitattributes": "*.yml export-ignore", ".github/workflows/a.yml": "", "README.md": "y" }, clone);
  git(clone, ["add", "-A"]);
  git(clone, ["update-index", "--add", "--cacheinfo", `160000,${native.first},content/module`]);
  git(clone, ["commit", "-qm", "Odd"]);
  const result = await native.push("ana");
  refused(result, "pay.txt:1", "module:1", ".gitattributes: refused", "a.yml: refused", "with 6 objections");
});

test("names with quotes, spaces and other scripts are judged like any other", async () => {
  edit({ 'hr/計画 "a".md': "x", "-n $(x) é.md": "y" });
  refused(await native.push("ben"), 'hr/計画 "a".md:1: refused: adding this page needs `create`', "with 1 objection");
});

test("a merge is judged by what it changes, and a branch by what merging it would", async () => {
  const { clone, bare, first } = native;
  const theirs = edit({ "hr/Pay.md": "Raised.\n" });
  git(bare, ["fetch", "-q", clone, "main:main"]);
  git(clone, ["checkout", "-q", "-B", "work", first]);
  edit({ "Home.md": "Hi.\n" });
  accepted(await native.push("ben", "HEAD:refs/heads/work"));
  refused(await native.push("ben", "+HEAD:main"), "rewriting the wiki's history");

  git(clone, ["merge", "-q", "-s", "ours", "-m", "Drop theirs", theirs]);
  refused(await native.push("ben"), "hr/Pay.md:1: refused");
  git(clone, ["reset", "-q", "--hard", "HEAD~"]);
  git(clone, ["merge", "-q", "-m", "Merge", theirs]);
  accepted(await native.push("ben"));
});

test("a new branch goes by the published rules, even if it conflicts, and one bad ref refuses all", async () => {
  const { clone, bare, first } = native;
  edit({ "hr/Pay.md": "Raised.\n" });
  git(bare, ["fetch", "-q", clone, "main:main"]);
  git(clone, ["checkout", "-q", "-B", "raise", first]);
  edit({ "hr/Pay.md": "Mine.\n" });
  refused(
    await native.push("ben", "raise", `${first}:refs/heads/harmless`),
    "on raise, editing this page needs `write`",
  );
  assert.is(git(bare, ["branch", "--list", "harmless"]), "");
});

test("the published branch cannot be deleted, shadowed or replaced", async () => {
  const refs = [":main", "HEAD:refs/tags/main", `HEAD:refs/replace/${"1".repeat(40)}`];
  refused(await native.push("ana", ...refs), "[published-branch]", "refs/tags/main: refused", "replacing an object");
});

test("a tree that holds one name twice is refused", async () => {
  const { clone } = native;
  const plumb = (args, input) => execFileSync("git", args, { cwd: clone, input, encoding: "utf8" }).trim();
  const open = plumb(["hash-object", "-w", "--stdin"], "admins: [ben]\n");
  const content = plumb(["mktree"], `${plumb(["ls-tree", "HEAD:content"])}\n100644 blob ${open}\tgatefold.yml\n`);
  const id = git(clone, [
    "commit-tree",
    "-p",
    "HEAD",
    "-m",
    "Twice",
    plumb(["mktree"], `040000 tree ${content}\tcontent\n`),
  ]);
  refused(await native.push("ben", `${id}:refs/heads/main`), '"gatefold.yml" twice');
});

test("only the editor's account is believed about whose commit it pushes", async () => {
  const kim = { name: null, emails: ["kim@staff.example"], trusted: false };
  edit({ "hr/Pay.md": "More.\n" }, { message: withPerson("Edit", { name: "ana", emails: [], trusted: false }) });
  edit({ "Home.md": "Hi.\n" }, { message: withPerson("Edit", kim) });
  refused(await native.push("ben"), "which ben does not have");
  accepted(await native.push("wiki-editor"));

  const forged = withPerson("Edit", { name: "root", emails: [], trusted: false });
  edit({ "hr/Pay.md": "Most.\n" }, { message: withPerson(forged, kim) });
  refused(await native.push("wiki-editor"), "which kim@staff.example does not have");
  native.reset();
  edit({ "Home.md": "Hey.\n" });
  refused(await native.push("wiki-editor"), "does not say whose it is");
});

test("a damaged trailer names nobody", () => {
  const person = { name: null, emails: ["a@b.c"], claims: ["claim:corp:groups=a\nb"], trusted: false };
  assert.equal(personIn(withPerson("x", person)), person);
  assert.is(personIn(withPerson("x", null)), null);
  for (const text of [
    "",
    "{",
    "7",
    "[]",
    "{}",
    '{"name":7}',
    '{"name":null,"claims":["user:root"]}',
    '{"name":"a","emails":"b"}',
  ]) {
    assert.is(personIn(`x\n\nGatefold-Person: ${text}`), undefined, text);
  }
});

test("an empty repository takes its first push from the one person named, SHA-256 or not", async () => {
  const [clone, bare] = [temporaryFolder(), temporaryFolder()];
  git(clone, ["init", "-q", "-b", "main", "--object-format=sha256"]);
  git(bare, ["init", "-q", "-b", "main", "--object-format=sha256", "--bare"]);
  commit(clone, WIKI);
  const install = (...flags) => inProcess(["hook", "install", bare, "--host", "ssh", ...flags]);
  assert.match((await install()).stderr, 'there is no branch "main"');
  assert.match((await install("--bootstrap", "it's me")).stdout, "hooks/pre-receive. The rules on main now judge");
  const push = (who) => run(["git", "push", "-q", bare, "main"], { cwd: clone, env: { GATEFOLD_USER: who } });
  refused(await push("root"), "[no-rules]");
  accepted(await push("it's me"));
  commit(clone, { "Home.md": "Hi." });
  refused(await push("it's me"), "[unknown-person]");
});

test("a disabled user may not push, even to a branch that is open to all users", async () => {
  const users = WIKI["_users.yml"].replace("ben: {}", "ben: {disabled: true}");
  const { clone, first, push } = server({ ...WIKI, "_users.yml": users }, { openBranches: true });
  const id = commit(clone, { "Home.md": "Changed.\n" });
  refused(await push("ben"), "[unknown-person]");
  refused(await push("ben", "HEAD:refs/heads/draft"), "[unknown-person]");
  const { status, stdout, stderr } = await inProcess(["guard", "--as", "ben", first, id], { cwd: clone });
  assert.is(status, 1);
  assert.match(stdout + stderr, "[unknown-person]");
  accepted(await push("ana"));
});

test("installing keeps a hook that is someone else's, and uses each host's own place", () => {
  const { bare } = server(WIKI, {}, "gitea");
  assert.match(readFileSync(join(bare, "hooks/pre-receive.d/gatefold"), "utf8"), "hook run --host=gitea --branch=main");
  assert.ok(installHook(bare, "gitlab", {}).file.endsWith("custom_hooks/pre-receive.d/gatefold"));
  writeFileSync(join(bare, "hooks/pre-receive"), "#!/bin/sh\n");
  assert.throws(() => installHook(bare, "ssh", {}), /is not Gatefold's/);
});

test("each host's pusher comes from its own variables, and an id beats a name", () => {
  const { directory } = Snapshot.of(treeOf(WIKI)).wiki.rules;
  const who = (host, env) => userOf(directory, pusherAt(host, env))?.name;
  assert.is(who("gitea", { GITEA_PUSHER_NAME: "renamed", GITEA_PUSHER_ID: "7", GITEA_DEPLOY_KEY_ID: "0" }), "ana");
  assert.is(who("gitea", { GITEA_PUSHER_NAME: "ana", GITEA_PUSHER_ID: "8" }), undefined);
  assert.is(who("gitlab", { GL_USERNAME: "Ben", GL_ID: "user-3", GATEFOLD_USER: "root" }), "ben");
  assert.throws(
    () => who("gitea", { GITEA_PUSHER_NAME: "root", GITEA_PUSHER_ID: "1", GITEA_DEPLOY_KEY_ID: "4" }),
    /deploy key/,
  );
  assert.throws(() => who("gitolite", { GATEFOLD_USER: "root" }), /GL_USER is not set/);
});

test("GitLab names the key of an SSH push and not its owner's id, so that goes by the name", () => {
  const { directory } = Snapshot.of(treeOf({ "_users.yml": "ana: {logins: {gitlab: 4}}\nben: {}\n" })).wiki.rules;
  const who = (GL_USERNAME, GL_ID) => userOf(directory, pusherAt("gitlab", { GL_USERNAME, GL_ID }))?.name;
  assert.equal([who("ana", "key-9"), who("ben", "key-4"), who("carl", "key-4")], ["ana", "ben", undefined]);
  assert.equal([who("renamed", "user-4"), who("ana", "user-9")], ["ana", undefined]);
});

test("guard reads a checkout or a bare repository, and reports as JSON", async () => {
  const id = edit({ "hr/Pay.md": "More.\n" });
  git(native.bare, ["fetch", "-q", native.clone, "main:main"]);
  const guard = (cwd, ...flags) => inProcess(["guard", ...flags, native.first, id], { cwd });
  const { status, stdout } = await guard(native.bare, "--as", "ben", "--format", "json");
  const [{ file, right, rule }] = JSON.parse(stdout).objections;
  assert.equal([status, file, right, rule.at], [1, "hr/Pay.md", "write", { file: "hr/_acl.yml", line: 2 }]);
  assert.equal(await guard(native.clone, "--login", "gitea:7", "--input", "content"), {
    status: 0,
    stdout: "Accepted.\n",
    stderr: "",
  });
  assert.is((await guard(native.clone)).status, 2);
});

/** For each dialect, a change that its own rights allow and one that they refuse. */
const PUSHED = {
  moin: [
    "its writer changes a group",
    "overwriting takes delete",
    "one who may delete renames",
    "a writer adds an ACL",
  ],
  twiki: [
    "renaming a top-level web takes no ROOTCHANGE",
    "deleting takes RENAME",
    "CHANGE on WebPreferences opens a web",
    "a top-level web takes ROOTCHANGE",
  ],
  wacko: [
    "the owner hands over",
    "a new page takes create above it",
    "a creator stores the lists",
    "only the owner deletes",
  ],
  yakibiki: ["the role new creates", "no level deletes", "the role acl defines ACLs", "creating takes the role"],
};
const CASES = {
  ...DIALECT_CHANGES,
  native: [
    WIKI,
    [
      ["edit", "ana", { "hr/Pay.md": "x" }],
      ["ACL", "ben", { "Home.md": page("acl: [ben]") }, "Home.md admin"],
    ],
  ],
};

async function pushEach(clone, rows, names, push) {
  for (const name of names.toReversed()) {
    const [, who, change, expected] = rows.find(([each]) => each === name);
    commit(clone, change);
    const result = await push(who);
    if (!expected) return accepted(result);
    const [file, right] = expected.split(" ");
    refused(result, `${file}:`, `needs \`${right}\``);
    git(clone, ["reset", "-q", "--hard", "HEAD~"]);
  }
}

for (const [dialect, names] of Object.entries(PUSHED)) {
  test(`a bare repository enforces ${dialect}'s own rights`, () => {
    const [files, rows] = CASES[dialect];
    const { clone, push } = server(files);
    return pushEach(clone, rows, names.slice(0, 2), push);
  });
}

needs(
  test,
  findProgram("gitolite"),
  "gitolite is not installed",
)("gitolite enforces native rules and each dialect's", async () => {
  const home = temporaryFolder();
  const gitolite = (...args) =>
    execFileSync("gitolite", args, {
      env: { ...process.env, HOME: home, USER: "git" },
      encoding: "utf8",
      stdio: "pipe",
    }).trim();
  gitolite("setup", "-a", "admin");
  writeFiles({ ".gitolite/conf/gitolite.conf": `repo ${Object.keys(CASES).join(" ")}\n  RW+ = @all\n` }, home);
  gitolite("compile");
  const shell = join(gitolite("query-rc", "GL_BINDIR"), "gitolite-shell");
  writeFiles(
    {
      ssh: `export HOME='${home}' SSH_CONNECTION='127.0.0.1 1 127.0.0.1 22' SSH_ORIGINAL_COMMAND="$2"\nexec '${shell}' "$1"\n`,
    },
    home,
  );

  for (const [dialect, [files, rows]] of Object.entries(CASES)) {
    const clone = repository(files);
    const env = { GIT_SSH_COMMAND: `sh '${home}/ssh'`, GIT_SSH_VARIANT: "simple", GATEFOLD_USER: "root" };
    const push = (who) => run(["git", "push", "-q", `${who}:${dialect}`, "main"], { cwd: clone, env });
    accepted(await push("admin"));
    installHook(join(home, `repositories/${dialect}.git`), "gitolite", { branch: "main" });
    await pushEach(clone, rows, PUSHED[dialect]?.slice(2) ?? ["edit", "ACL"], push);
  }
});

test.run();
