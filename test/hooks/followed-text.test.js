// Text that gains readers in another place, through the command, a real push and the browser's forms.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { installHook } from "../../dist/hooks/install.js";
import { run } from "../support/cli.js";
import { visitor } from "../support/editor.js";
import { page, usersFile } from "../support/files.js";
import { commit, GIT_ENV, git, repository } from "../support/git.js";
import { inProcess } from "../support/in-process.js";
import { remote } from "../support/remotes.js";
import { withServer } from "../support/server.js";
import { moving } from "../support/trees.js";

Object.assign(process.env, GIT_ENV);

const comment = (author, text) => page(`author: ${author}\ndate: 2026-01-01`, text);
const PLAN = "The harbour office closes in March, and its twelve people move to the new site.";
const WIKI = {
  "gatefold.yml":
    "admins: [root]\nacl: {read: everyone, write: signed-in}\nignore: [old/**, templates/**]\nediting: true\n",
  "_users.yml": `# Carol is on her last warning.\n${usersFile("root", "alice", "bob", "carol")}`,
  "_groups/hr.yml": "members: [alice]\n",
  "Home.md": "Welcome.\n",
  "P.md": page("acl: {read: [bob]}", "quince"),
  "Mine.md": page("owner: bob\nacl: {read: [bob]}", "[Pay](pay.txt)"),
  "pay.txt": "medlar\n",
  "loose.csv": "name,pay\ncarol,61000\n",
  "Draft.md": page("owner: carol\ndraft: true", "We are buying the rival firm."),
  "Own.md": page("owner: bob", "Mine. <!-- Say more about the boats here. -->"),
  "OwnDraft.md": page("owner: bob\ndraft: true", "A trip to the island is planned."),
  "Notes.md": page("owner: carol\nbonus: 5000 # ask Dora first", "Pay is fair. <!-- damson -->\n\n[//]: # (sloe)"),
  "Parked.md": "Open.\n\n<!--\n::: only hr\nrowan\n:::\n-->\n",
  "Split.md": "Open.\n\n::: only hr\nSalary 90k\n\nSee [it][deal].\n:::\n\n[deal]: https://example.com/deal\n",
  "Staff.md": page("description: Who does what in the office", "Open.\n\n::: only hr\nCarol is leaving\n\nMore.\n:::"),
  "hr/Tasks.md": "| Action | Owner | Due date | Status |\n| --- | --- | --- | --- |\n| Hire | Al | May | Open |\n",
  "Guess.md": page("acl: {read: [bob]}", "The code is 1234.\n\nThe code is 9999."),
  "Code.md": page("owner: carol", "Top.\n\n<!-- The code is 1234. -->"),
  "old/Plan.md": "greengage\n",
  "old/Keep.md": "Kept.\n",
  "templates/Meeting.md": "Write down who was there and what was decided.\n",
  ".trash/Gone.md": "The audit found two missing invoices.\n",
  "hr/_acl.yml": "read: [hr]\n",
  "hr/Plan.md": `# Plans for the coming year\n\n## Agenda\n\nDate: 2026-03-01\n\nThanks, all.\n\n${PLAN} Nobody knows.\n\n![](chart.png)\n`,
  "hr/List.md": "Steps:\n\n1. open\n2. time\n3. sale\n4. close\n5. one day\n6. a shop\n7. and then\n",
  "Links.md": "See the map.\n\n[map]: https://example.com/map\n",
  "hr/Stub.md": "Coming soon\n",
  "hr/JA.md": "よろしくお願いします。\n\n港の事務所は三月に閉鎖されて十二人が異動します。\n",
  "hr/chart.png": "\0chart",
  "club/_acl.yml": "read: [bob]\nadmin: [bob]\n",
  "club/Rules.md": "Members pay their dues in January.\n",
  "_comments/hr/Plan/1.md": comment("alice", "I will tell the union on Monday."),
  "../notes/Board.md": "The chair resigns at the next meeting.\n",
};
const inContent = (files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [join("content", path), text]));
const home = (text) => ({ "Home.md": `Welcome.\n\n${text}\n` });
const edited = (file, from, to) => ({ [file]: WIKI[file].replace(from, to) });

/** Each row: what happens, who does it, the change, and the file that the text comes from. */
const EXPOSING = [
  [
    "a restricted page becomes a linked file",
    "bob",
    // With its front matter, the file would not build.
    { "P.md": null, "P.txt": "quince\n", ...home("[P](P.txt)") },
    "P.md",
  ],
  ["a restricted file becomes a page", "bob", moving(WIKI, ["pay.txt", "Pay.md"]), "pay.txt"],
  ["a page leaves an ignored folder", "bob", moving(WIKI, ["old/Plan.md", "Plan.md"]), "old/Plan.md"],
  ["a commented-out section is uncovered", "bob", { "Parked.md": "Open.\n\nrowan\n" }, "Parked.md"],
  ["an owner's comment is uncovered", "bob", edited("Notes.md", "<!-- damson -->", "damson"), "Notes.md"],
  ["a `[//]:` comment is uncovered", "bob", edited("Notes.md", "[//]: # (sloe)", "sloe"), "Notes.md"],
  ["a YAML comment is copied", "bob", home("We must ask Dora first."), "Notes.md"],
  ["front matter is copied", "bob", home("Bonus: 5000"), "Notes.md"],
  ["a comment becomes code", "bob", edited("Notes.md", "<!-- damson -->", "`<!-- damson -->`"), "Notes.md"],
  ["a section's line is copied out", "alice", edited("Split.md", "Open.", "Open. Salary 90k"), "Split.md"],
  ["a short line comes back beside its section", "bob", edited("Staff.md", "Open.", "Carol is leaving"), "Staff.md"],
  ["a section's link is used outside it", "bob", edited("Split.md", "Open.", "[Open][deal]."), "Split.md"],
  [
    "a sentence is copied and wrapped",
    "alice",
    home(`> **${PLAN.toUpperCase().replace(", ", ",\r\n> ")}**`),
    "hr/Plan.md",
  ],
  ["a list is copied", "alice", home("- open\n- time\n- sale\n- close\n- one day\n- a shop\n- and then"), "hr/List.md"],
  ["Japanese is copied", "alice", home("港の事務所は三月に閉鎖されて十二人が異動します"), "hr/JA.md"],
  ["a draft is copied", "bob", { "News.md": "We are buying the rival firm.\n" }, "Draft.md"],
  ["an unlinked table is copied", "bob", home("| carol | 61000 |"), "loose.csv"],
  ["a picture is copied", "alice", { "c.png": WIKI["hr/chart.png"], ...home("![](c.png)") }, "hr/chart.png"],
  ["a dot folder is copied from", "bob", home(WIKI[".trash/Gone.md"]), ".trash/Gone.md"],
  ["a rule file is copied", "bob", { "u.txt": WIKI["_users.yml"], ...home("[u](u.txt)") }, "_users.yml"],
  ["a file moves into the wiki", "bob", moving(WIKI, ["../notes/Board.md", "Board.md"]), "notes/Board.md"],
  ["a file outside is copied from", "bob", home(WIKI["../notes/Board.md"]), "notes/Board.md"],
  ["someone's comment is copied", "bob", home("I will tell the union on Monday."), "_comments/hr/Plan/1.md"],
  ["a page is quoted in a comment", "alice", { "_comments/Home/2.md": comment("alice", PLAN) }, "hr/Plan.md"],
];

const ORDINARY = [
  ["new text", "bob", { "Trip.md": "The harbour is lovely in March, and people come by boat.\n" }],
  [
    "the same headings, date and greeting",
    "bob",
    home("# Plans for the coming year\n\n## Agenda\n\nDate: 2026-03-01\n\nThanks, all."),
  ],
  [
    "words of a hidden list, here and there",
    "bob",
    home("1. One day we open a shop, in time for the sale,\n2. and then close it."),
  ],
  ["a first use of a link's definition", "bob", edited("Links.md", "the map", "[the map][map]")],
  ["the same columns", "bob", home(WIKI["hr/Tasks.md"].replace("Hire | Al", "Sail | Bo"))],
  ["a page's description in a list", "bob", home("- [[Staff]]: Who does what in the office")],
  ["the same stub", "bob", { "Soon.md": "Coming soon\n" }],
  ["the same greeting in Japanese", "bob", home("よろしくお願いします。")],
  ["a page from a template", "bob", { "Monday.md": WIKI["templates/Meeting.md"] }],
  ["a copy of an open page with its comment", "alice", { "Hers.md": WIKI["Own.md"].replace("bob", "alice") }],
  ["a rename of a page with hidden parts", "bob", moving(WIKI, ["Notes.md", "Jottings.md"])],
  ["an edit beside hidden parts", "bob", edited("Notes.md", "fair", "good")],
  ["a comment that is answered and removed", "bob", edited("Notes.md", "<!-- damson -->", "It is paid monthly.")],
  ["an owner uncovering their comment", "bob", edited("Own.md", /<!--|-->/g, "")],
  ["an owner using their draft's text", "bob", home("A trip to the island is planned.")],
  ["an author repeating their comment", "alice", { "_comments/Home/2.md": WIKI["_comments/hr/Plan/1.md"] }],
  ["a copy among the same readers", "alice", { "hr/Copy.md": PLAN }],
  ["an open page put away", "bob", moving(WIKI, ["Home.md", "old/Home.md"])],
  ["a copy by the folder's admin", "bob", home(WIKI["club/Rules.md"])],
];

const { clone, address } = remote(inContent(WIKI));
const first = git(clone, ["rev-parse", "HEAD"]);
const cli = (...args) => inProcess(args, { cwd: clone });
function propose(change) {
  git(clone, ["reset", "-q", "--hard", first]);
  commit(clone, inContent(change));
}

for (const [name, who, change, source] of EXPOSING) {
  test(`${name}: it needs \`admin\`, and diff shows it`, async () => {
    propose(change);
    const { objections } = JSON.parse((await cli("guard", "--as", who, "--format", "json", first, "HEAD")).stdout);
    const found = objections.find(({ cause }) => cause.includes(`"${source}" to `));
    assert.is(found?.right, "admin", JSON.stringify(objections));
    const { widens, changes } = JSON.parse((await cli("diff", "--format", "json", first, "HEAD")).stdout);
    assert.ok(widens && changes.some(({ public: isPublic, items }) => isPublic && items[0].status === "kept"));
  });
}

for (const [name, who, change] of ORDINARY) {
  test(`${name} is accepted`, async () => {
    propose(change);
    const { status, stderr } = await cli("guard", "--as", who, first, "HEAD");
    assert.is(status, 0, stderr);
  });
}

test("text cannot be parked in one's own draft, to be published later", async () => {
  propose({ "Later.md": page("owner: alice\ndraft: true", PLAN) });
  assert.match((await cli("guard", "--as", "alice", first, "HEAD")).stderr, 'showing text from the page "hr/Plan.md"');
});

test("the hook refuses it in words that say where the text is from, and a site admin may push it", async () => {
  installHook(address, "ssh", {});
  propose(home(PLAN));
  const push = (who) => run(["git", "push", "-q", "origin", "main"], { cwd: clone, env: { GATEFOLD_USER: who } });
  assert.match(
    (await push("alice")).stderr,
    /Home.md:1: refused: showing text from the page "hr\/Plan.md" to .* needs `admin`, which alice does not have/,
  );
  assert.is((await push("root")).status, 0);
  assert.match(
    (await cli("diff", first, "HEAD")).stdout,
    "Everyone gains read on text from the page hr/Plan.md, now in Home",
  );
});

test("in the browser a reader may not paste it, and a guess at hidden text is saved like any other", async () => {
  const own = Object.fromEntries(Object.entries(WIKI).filter(([path]) => !path.startsWith("../")));
  await withServer(
    repository({ ...own, "_comments/hr/Plan/3.md": comment("root", "The lease ends on the last of May.") }),
    async (server) => {
      const [alice, bob] = [visitor(server, "alice"), visitor(server, "bob")];
      for (const text of [PLAN, "The lease ends on the last of May."]) {
        const pasted = await alice.edit("Home", text);
        assert.equal(
          [pasted.status, /^Showing text from .* is more than you are allowed/.test(pasted.problem)],
          [403, true],
          pasted.problem,
        );
      }
      for (const code of ["9999", "1234"])
        assert.is((await bob.edit("Code", `Top.\n\n<!-- The code is ${code}. -->\n`)).status, 403, code);
      const unhidden = await bob.edit("Split", (text) => text.replace("Open.", "[Open][deal]."));
      assert.not.match(unhidden.text + (await server.request("/Split")).text, /example.com\/deal|link in/);
      assert.is((await bob.edit("Notes", (text) => `${text}\ndamson sloe. Salary 90k. ${PLAN}\n`)).status, 303);
      assert.is((await bob.edit("Home", "[g](g.txt)", { "g.txt": "quince\n" })).status, 303);
      assert.match((await bob.edit("Home", "Hi.", { "h.txt": WIKI["P.md"] })).problem, "h.txt holds a rule");
      assert.is((await bob.edit("Home", "![](c.png)", { "c.png": WIKI["hr/chart.png"] })).status, 303);
    },
  );
});

function withSubmodule() {
  const inner = repository({ "_acl.yml": "read: [hr]\n", "Pay.md": "Bands.\n", "spare.txt": "Not linked.\n" });
  const outer = repository({
    "gatefold.yml": WIKI["gatefold.yml"].replace(/ignore.*\n/, ""),
    ...home(""),
    "_users.yml": WIKI["_users.yml"],
    "_groups/hr.yml": WIKI["_groups/hr.yml"],
  });
  git(outer, ["-c", "protocol.file.allow=always", "submodule", "add", "-q", inner, "hr"]);
  commit(outer, {});
  const diff = async (...args) =>
    JSON.parse((await inProcess(["diff", "--format", "json", ...args], { cwd: outer })).stdout);
  return { outer, diff };
}

test("diff sees through a submodule that moves, and says so when it cannot", async () => {
  const { outer, diff } = withSubmodule();
  assert.equal(await diff("HEAD"), { widens: false, changes: [], notes: [], moved: [] });
  commit(join(outer, "hr"), { "_acl.yml": "read: everyone\n" });
  const opened = async (...args) =>
    (await diff(...args)).changes.filter((each) => each.public).flatMap(({ items }) => items);
  const expected = [{ kind: "page", name: "hr/Pay", status: "kept" }];
  assert.equal(await opened("HEAD"), expected);
  commit(outer, {});
  assert.equal(await opened("HEAD~", "HEAD"), expected);

  git(outer, ["submodule", "deinit", "-q", "-f", "hr"]);
  const { widens, changes, notes } = await diff("HEAD~", "HEAD");
  assert.equal([widens, changes, notes.map(({ code }) => code)], [true, [], ["submodule-not-compared"]]);
});

test("guard sees a link that publishes a submodule's file", async () => {
  const { outer } = withSubmodule();
  commit(join(outer, "hr"), { "_acl.yml": "read: everyone\n" });
  commit(outer, {});
  commit(outer, home("[it](hr/spare.txt)"));
  assert.match(
    (await inProcess(["guard", "--as", "bob", "HEAD~", "HEAD"], { cwd: outer })).stderr,
    'publishing "hr/spare.txt"',
  );
});

test("diff says what a change of the theme means", async () => {
  propose({ "_theme/extra.js": "console.log(document.body.innerText);\n" });
  assert.match(
    (await cli("diff", first, "HEAD")).stdout,
    /The theme changes\. Its files are public, .*: _theme\/extra.js/,
  );
  assert.ok(JSON.parse((await cli("diff", "--format", "json", first, "HEAD")).stdout).widens);
});

test("share asks who makes the link when git's address is nobody's, even if there is only one admin", async () => {
  const cwd = repository({
    "gatefold.yml": "admins: [root]\nurl: https://wiki.example\n",
    "_users.yml": "root: {}\nbob: {emails: [bob@example.com]}\n",
    ...home(""),
  });
  const share = async (email) => {
    git(cwd, ["config", "user.email", email]);
    return inProcess(["share", "Home", "--format", "json"], { cwd });
  };
  const refused = await share("someone@example.com");
  assert.equal(
    [refused.status, refused.stderr.includes("--as NAME"), git(cwd, ["status", "--porcelain"])],
    [1, true, ""],
  );
  assert.is(JSON.parse((await share("bob@example.com")).stdout).by, "bob");
});

test.run();
