import { spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { copyAccessFiles, lastDeployed, recordDeploy } from "../../dist/deploy/last-deploy.js";
import { compare, widens } from "../../dist/policy/diff/compare.js";
import { asMarkdown, asText } from "../../dist/policy/diff/formats.js";
import { Snapshot } from "../../dist/policy/snapshot.js";
import { folderTree } from "../../dist/system/folder-tree.js";
import { eventually } from "../support/cli.js";
import { page, ROOT, temporaryFolder, writeFiles } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { inProcess } from "../support/in-process.js";
import { findProgram, needs } from "../support/needs.js";
import { moving, treeOf } from "../support/trees.js";

const WIKI = {
  "gatefold.yml": "admins: [root]\nacl: {read: staff, write: staff}\n",
  "_users.yml": "root: {}\nana: {}\nben: {}\ncy: {}\n",
  "_groups/staff.yml": "members: [hr, ben]\n",
  "_groups/hr.yml": "members: [ana]\n",
  "Home.md": page("acl: public", "Hello.\n\n::: only hr\nThe bonus pool.\n:::"),
  "hr/_acl.yml": "read: [hr]\nwrite: [hr]\n",
  "hr/Pay.md": "Pay. ![](bands.png)\n",
  "hr/bands.png": "bands",
};
const diffOf = (change, base = WIKI) => compare(Snapshot.of(treeOf(base)), Snapshot.of(treeOf({ ...base, ...change })));
const share = (id, what) => `${id}: {${what}, hash: "${id.repeat(64)}", expires: 2099-01-01T00:00:00Z}\n`;

/** Each row: the change, whether it widens access, and the whole report. */
const REPORTS = {
  "an edit": [{ "hr/Pay.md": "More pay. ![](bands.png)\n" }, false, "Nobody gains or loses access."],
  "a folder made public": [
    { "hr/_acl.yml": "read: everyone\nwrite: [hr]\n" },
    true,
    `
Becomes public
  ! Everyone gains read on 1 page and 1 attachment
      hr/Pay
      hr/bands.png
    rule: hr/_acl.yml:1: read: everyone`,
  ],
  "a new member": [
    { "_groups/hr.yml": "members: [ana, ben]\n" },
    true,
    `
Gains access
  + ben gains read and write on the page hr/Pay
    rule: hr/_acl.yml:1: read: hr
  + ben gains read on 1 section and 1 attachment
      the section at Home:6
      hr/bands.png

People and links
  * Joins hr: ben`,
  ],
  "a narrower default": [
    { "gatefold.yml": "admins: [root]\nacl: {read: staff, write: hr}\n" },
    false,
    `
Loses access
  - The group staff (ben, but not ana) loses write on the page Home
    rule: gatefold.yml:2: write: hr`,
  ],
  "a move out of a folder": [
    moving(WIKI, ["hr/Pay.md", "Pay.md"]),
    true,
    `
Gains access
  + The group staff (ben) gains read and write on the page Pay (was hr/Pay)
    rule: gatefold.yml:2: read: staff

Added, moved and removed
  * Moved: the page Pay (was hr/Pay)`,
  ],
  "a section's guard taken off": [
    { "Home.md": page("acl: public", "Hello.\n\nThe bonus pool.") },
    true,
    `
Becomes public
  ! Everyone gains read on text from the section at Home:6`,
  ],
  "a deny": [
    { "hr/_acl.yml": "read: signed-in\nwrite: [hr]\ndeny: {read: [ana]}" },
    true,
    `
Gains access
  + Everyone signed in but ana gains read on 1 page and 1 attachment
      hr/Pay
      hr/bands.png
    rule: hr/_acl.yml:1: read: signed-in

Loses access
  - ana loses read and write on the page hr/Pay
    rule: hr/_acl.yml:3: deny read: ana
  - ana loses read on the attachment hr/bands.png`,
  ],
  "new pages": [
    { "Press.md": page("acl: public"), "hr/New.md": "New." },
    false,
    `
Becomes public
  ! Everyone can read the new page Press
    rule: Press.md:2: public: everyone reads

Added, moved and removed
  * The group hr (ana) and root can read the new page hr/New
    rule: hr/_acl.yml:1: read: hr`,
  ],
  "a link and a token": [
    { "_shares.yml": share("a", "page: hr/Pay") + share("b", "user: ana") },
    true,
    `
Gains access
  + Whoever has the link a gains read on 1 page and 1 attachment, until 2098-12-31
      hr/Pay
      hr/bands.png
    rule: _shares.yml:1: the share link a, until 2099-01-01T00:00:00Z

People and links
  * A new share link a to the page hr/Pay, until 2099-01-01T00:00:00Z
  * A new token b that acts as ana, until 2099-01-01T00:00:00Z`,
  ],
  "a whole domain": [
    { "_groups/hr.yml": 'members: [ana]\nemails: ["*@example.com"]\n' },
    true,
    `
Gains access
  + Anyone at *@example.com gains read and write on the page hr/Pay
    rule: hr/_acl.yml:1: read: hr
  + Anyone at *@example.com gains read on 1 section and 1 attachment
      the section at Home:6
      hr/bands.png
  + Anyone at *@example.com gains write on the page Home
    rule: gatefold.yml:2: write: staff

People and links
  * Joins hr: *@example.com`,
  ],
};

for (const [name, [change, isWider, report]] of Object.entries(REPORTS)) {
  test(`the report of ${name}`, async () => {
    const diff = await diffOf(change);
    assert.fixture(asText(diff), report.trim());
    assert.is(widens(diff), isWider);
  });
}

const provider = (allow) =>
  `providers: {corp: {type: oidc, issuer: "https://id.example.com", client_id: a, allow: [${allow}]}}\n`;
const settings = (text) => ({ "gatefold.yml": WIKI["gatefold.yml"] + text });
const ana = (entry) => ({ "_users.yml": WIKI["_users.yml"].replace("ana: {}", `ana: {${entry}}`) });
const hash = (letter) => `password: "$2b$10$${letter.repeat(53)}"`;

/** Each row: the files before, the files after, whether that widens access, and a line of the report. */
const WAYS_IN = {
  "a new provider": [{}, settings(provider("ana")), true, "* May now sign in through corp: ana"],
  "a wider allow": [
    settings(provider("ana")),
    settings(provider("ana, '*@a.example'")),
    true,
    "* May now sign in through corp: *@a.example",
  ],
  "a new password": [ana(hash("a")), ana(hash("b")), true, "* New password or invitation: ana"],
  "a new address": [{}, ana("emails: [eve@a.example]"), true, "* Now counts as ana: eve@a.example"],
  "another login": [ana("logins: {github: 1}"), ana("logins: {github: 2}"), true, "* Now counts as ana: github:2"],
  "an address taken away": [ana("emails: [a@a.example]"), ana(""), false, "* No longer counts as ana: a@a.example"],
  "a user enabled again": [ana("disabled: true"), ana(""), true, "* Can now sign in: ana"],
  "an account that only pushes": [ana("disabled: true"), ana("logins: {github: 1}"), true, "* Can now push: ana"],
  "a new page, and a disabled user once": [
    ana("disabled: true, logins: {gitlab: 2}"),
    { "new/_acl.yml": "read: signed-in", "new/Page.md": "New." },
    false,
    "* Everyone signed in but ana can read the new page new/Page",
  ],
  "passwords turned on": [
    settings(`${provider("ana")}sign_in: {passwords: false}`),
    settings(provider("ana")),
    true,
    "* Passwords let people in again",
  ],
  "refusals that explain": [{}, settings("refuse: explain"), true, "* A refusal now shows that a hidden page exists"],
  "an assertion removed": [
    { "_expect.yml": "- only hr reads hr/**" },
    { "_expect.yml": null },
    false,
    "* No longer asserted: only hr reads hr/**",
  ],
  "a page no longer ignored": [
    { ...settings("ignore: [Old]"), "Old.md": "Old." },
    settings(""),
    true,
    "+ root gains admin on the page Old",
  ],
};

for (const [name, [before, after, isWider, line]] of Object.entries(WAYS_IN)) {
  test(`the report tells of ${name}`, async () => {
    const diff = await diffOf(after, { ...WIKI, ...before });
    assert.ok(asText(diff).split("\n").includes(`  ${line}`), asText(diff));
    assert.is(widens(diff), isWider);
  });
}

test("a change that breaks an assertion is still shown", async () => {
  const folder = repository({ ...WIKI, "_expect.yml": "- only hr reads hr/**" });
  writeFiles({ "hr/_acl.yml": "read: everyone" }, folder);
  const { status, stdout } = await inProcess(["diff", "HEAD"], { cwd: folder });
  assert.equal([status, stdout.split("\n")[0]], [0, "Becomes public"]);
});

test("a gain that takes two addresses at once has no row in the matrix, and is still told", async () => {
  const groups = { "_groups/a.yml": 'emails: ["*@a.example"]', "_groups/b.yml": 'emails: ["*@b.example"]' };
  const base = { ...WIKI, ...groups, "Plan.md": page("acl: [a]", "::: only nobody\nPlan.\n:::") };
  const text = asText(await diffOf({ "Plan.md": page("acl: [a]", "::: only b\nPlan.\n:::") }, base));
  assert.match(text, /someone at \*@a.example and \*@b.example gains read on the section at Plan:4/);
});

test("a thousand like changes take a few lines", async () => {
  const pages = Object.fromEntries(Array.from({ length: 1000 }, (_, at) => [`hr/staff/P${at}.md`, `Page ${at}.`]));
  const diff = await diffOf({ "hr/_acl.yml": "read: [hr, cy]\nwrite: [hr]\n" }, { ...WIKI, ...pages });
  assert.match(
    asText(diff),
    "cy gains read on 1001 pages and 1 attachment\n      1001 pages and 1 attachment in hr/\n",
  );
  assert.is(asText(diff, { all: true }).split("\n").length, 1005);
});

test("names stay text in Markdown and on a terminal", async () => {
  const base = { ...WIKI, "@all `x` <img>\u202e.md": "Text." };
  const diff = await diffOf({ "@all `x` <img>\u202e.md": page("acl: public") }, base);
  assert.match(asMarkdown(diff), "- Everyone gains read on the page ``@all `x` <img>\\u202e``");
  assert.not.match(asText(diff), "\u202e");
});

test("the command compares revisions, a merge, or the files on disk", async () => {
  const cwd = repository(Object.fromEntries(Object.entries(WIKI).map(([path, text]) => [`content/${path}`, text])));
  const diff = async (...args) => (await inProcess(["diff", ...args], { cwd })).stdout;
  git(cwd, ["branch", "behind"]);
  writeFiles({ "content/_groups/hr.yml": "members: [ana, cy]" }, cwd);
  assert.match(await diff("HEAD", "--format", "markdown"), "- Joins `hr`: `cy`");
  commit(cwd, {});
  const json = JSON.parse(await diff("behind", "main", "--format", "json"));
  assert.equal([json.widens, json.changes[0].audiences, json.changes[0].rights[0]], [true, ["user:cy"], "read"]);
  assert.is(await diff("main", "behind", "--merge"), "Nobody gains or loses access.\n");

  commit(cwd, { "content/hr/_acl.yml": "reed: [hr]" });
  const broken = await inProcess(["diff", "behind", "main"], { cwd });
  assert.equal([broken.status, broken.stdout], [1, ""]);
  assert.match(broken.stderr, 'There are errors in "main"');
});

test("the record of a deploy stays as it was when the files change", async () => {
  const [folder, state] = [writeFiles(WIKI), temporaryFolder()];
  const tree = copyAccessFiles(folderTree(folder));
  writeFiles({ "hr/_acl.yml": "read: everyone" }, folder);
  recordDeploy(state, "wiki", tree);
  assert.is(lastDeployed(state, "another"), undefined);
  const diff = await compare(Snapshot.of(lastDeployed(state, "wiki")), Snapshot.of(folderTree(folder)));
  assert.match(asText(diff), "Everyone gains read on 1 page and 1 attachment");
  writeFiles({ "deployed-wiki.gz": "damaged" }, state);
  assert.is(lastDeployed(state, "wiki"), undefined);
});

const onTerminal = needs(test, process.platform === "linux" && findProgram("script"), "util-linux's script is missing");

// The step is run by itself, so that a fault in it could not start an upload.
onTerminal("at a terminal, a deploy asks before it widens access, and only then", async () => {
  const [input, state] = [writeFiles(WIKI), temporaryFolder()];
  recordDeploy(state, "wiki", copyAccessFiles(folderTree(input)));
  const review = async (answer) => {
    const code = `import("${ROOT}dist/cli/commands/deploy/confirm.js").then((m) => m.confirmDeploy(${JSON.stringify({ input, state })}, "wiki", {})).then((record) => console.log("went on", record()), (error) => console.log(error.message))`;
    const env = { ...process.env, SHELL: "/bin/sh", NODE: process.execPath, CODE: code };
    const child = spawn("script", ["-qec", '"$NODE" -e "$CODE"', "/dev/null"], { env, timeout: 60_000 });
    const closed = once(child, "close");
    let screen = "";
    child.stdout.on("data", (text) => {
      screen += text;
    });
    if (answer) await eventually(() => screen.includes("[y/N]")).then(() => child.stdin.write(answer));
    await closed;
    return screen;
  };
  writeFiles({ "hr/_acl.yml": "read: everyone" }, input);
  assert.match(await review("\r"), /Since the last deploy.*Becomes public.*nothing was deployed/s);
  assert.match(await review("y\r"), "went on");
  assert.match(await review(), /Nobody gains or loses access.\s+went on/);
});

test.run();
