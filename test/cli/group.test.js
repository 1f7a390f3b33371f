import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadWiki } from "../../dist/index.js";
import { atTerminal, change } from "../support/changes.js";
import { page, readFiles, writeFiles } from "../support/files.js";
import { findProgram, needs } from "../support/needs.js";

const HR = "_groups/hr.yml";
const USERS = "ana: {emails: [ana@example.com]}\nben: {}\ncarl: {}\ngone: {disabled: true}\n";
const WIKI = {
  "gatefold.yml": "timezone: Europe/Berlin\n",
  "_users.yml": USERS,
  [HR]: "members: [ana]\n",
  "Pay.md": page("acl: [hr]"),
};
const UNTIL = ["--until", "31 Jan 2099"];
const TIMED = "{name: carl, until: 2099-01-31}";

// Each row: the group's file, the command, and the file afterwards.
for (const [before, args, after] of [
  ["members: [ana] # c\n", ["add", "HR", "Carl", "ben"], "members: [ana, carl, ben] # c\n"],
  [
    "\ufeffmembers:\r\n  - ana # c\r\n",
    ["add", "hr", "carl", ...UNTIL],
    `\ufeffmembers:\r\n  - ana # c\r\n  - ${TIMED}\r\n`,
  ],
  ["- carl # c\n", ["add", "hr", "carl", ...UNTIL], `- ${TIMED} # c\n`],
  ["members: ana\n", ["add", "hr", "carl", ...UNTIL], `members: [ana, ${TIMED}]\n`],
  [
    "members:\n  - name: carl\n    from: 2020-01-01\n    until: 2021-01-01 # c\n",
    ["add", "hr", "carl", ...UNTIL],
    "members:\n  - name: carl\n    from: 2020-01-01\n    until: 2099-01-31 # c\n",
  ],
  [`members: [${TIMED}]\n`, ["add", "hr", "carl"], "members: [{name: carl}]\n"],
  [
    "# c\nowners: [ben]\n",
    ["add", "hr", "ana@example.com", "*@example.org"],
    '# c\nowners: [ben]\nmembers: [ana, "*@example.org"]\n',
  ],
  ["members: [ana]\n", ["add", "hr", "ana"], undefined],
  [`members: [ana, ${TIMED}, carl]\nowners: [carl]\n`, ["remove", "hr", "carl"], "members: [ana]\nowners: [carl]\n"],
  [
    "members:\n  - name: carl\n    until: 2099-01-31\n  # c\n  - ben\n",
    ["remove", "hr", "carl"],
    "members:\n  # c\n  - ben\n",
  ],
  ['members: [{name: "ben, carl", until: 2099-01-31}]\n', ["remove", "hr", "ben"], `members: [${TIMED}]\n`],
  ["members: [ana]\nemails: [ana@example.com]\n", ["remove", "hr", "ana"], "members: []\nemails: []\n"],
  ["members: [ana]\n", ["remove", "hr", "ben"], undefined],
]) {
  test(`group ${args.join(" ")}, in ${JSON.stringify(before)}`, async () => {
    const { status, stderr, changed } = await change({ ...WIKI, [HR]: before }, ["group", ...args]);
    assert.is(status, 0, stderr);
    assert.equal(changed, after ? { [HR]: after } : {});
  });
}

for (const [files, args, message] of [
  [{}, ["add", "hrr", "ben"], 'did you mean "hr"? If not, make it with --create'],
  [{}, ["add", "hr", "ben", "karl"], 'did you mean "carl"?'],
  [{}, ["add", "hr", "gone"], '"gone" is disabled'],
  [{}, ["add", "hr", "ben", "--until", "01/02/2099"], "can be read in two ways"],
  [{}, ["add", "hr", "ben", "--until", "2020-01-01"], "has passed"],
  [{}, ["add", "../x", "ben", "--create"], "cannot be that of a file"],
  [{}, ["add", "Ben", "ana", "--create"], "is a user's"],
  [{ [HR]: "except: [ben]" }, ["add", "hr", "ben"], "would still be left out"],
  [{ "_expect.yml": "- ben cannot read Pay" }, ["add", "hr", "ben"], "No file was changed."],
  [{ "_groups/all.yml": "[hr]" }, ["remove", "all", "ana"], 'only through "hr"'],
]) {
  test(`group ${args.join(" ")} is refused: ${message}`, async () => {
    const { status, stderr, changed } = await change({ ...WIKI, ...files }, ["group", ...args]);
    assert.equal([status, changed], [1, {}]);
    assert.match(stderr, message);
  });
}

test("it prints who gains, a dry run writes nothing, and the day ends in the wiki's zone", async () => {
  const dry = await change(WIKI, ["group", "add", "hr", "carl", ...UNTIL, "--dry-run"]);
  assert.equal(dry.changed, {});
  assert.match(dry.stdout, /carl gains read on the page Pay.*carl is in hr until 2099-01-31\.\nWould change/s);
  const wiki = await loadWiki((await change(WIKI, ["group", "add", "hr", "carl", ...UNTIL])).cwd);
  const reads = (time) => wiki.rights("Pay", { name: "carl" }, new Date(time)).includes("read");
  assert.equal([reads("2099-01-31T22:59:59Z"), reads("2099-01-31T23:00:00Z")], [true, false]);
});

test("someone who stays in through another group is named", async () => {
  const { stdout } = await change({ ...WIKI, "_groups/all.yml": "[hr, ana]" }, ["group", "remove", "all", "ana"]);
  assert.match(stdout, "ana is still in all, through hr.");
});

test("user remove and acl set find entries that have dates, and keep the others", async () => {
  const files = {
    ...WIKI,
    [HR]: `members: [ana, ${TIMED}]\n`,
    "Plan.md": page(`acl: [ana, ${TIMED.replace("carl", "ben")}]`),
  };
  assert.is((await change(files, ["user", "remove", "carl"])).changed[HR], "members: [ana]\n");
  const set = async (...args) =>
    (await change(files, ["acl", "set", "Plan", "--right", "read", ...args])).changed["Plan.md"];
  assert.is(await set("--to", "ana, {name: ben, untill: 2099-02-01}"), undefined);
  assert.is(await set("--remove", "ben"), page("acl: [ana]"));
  assert.is(await set("--add", TIMED), page(`acl: [ana, {name: ben, until: 2099-01-31}, ${TIMED}]`));
});

// Each row: the dialect, its group's file, that file with ana, and with carl in her place.
for (const [dialect, file, before, after] of [
  ["moin", "HrGroup.md", "Members:\r\n * [[ana]]\r\n\r\nText", `Members:\r\n * ${TIMED}\r\n\r\nText`],
  ["moin", "HrGroup.md", " * ana", ` * ${TIMED}\n`],
  ["twiki", "Main/HrGroup.md", "   * Set GROUP = Main.ana\nText\n", `   * Set GROUP = ${TIMED}\nText\n`],
  ["wacko", "_groups/HrGroup.yml", "[ana]", `[${TIMED}]`],
  ["yakibiki", "_groups/HrGroup.yml", "[ana]", `[${TIMED}]`],
]) {
  test(`${dialect}: members are added to and removed from ${JSON.stringify(before)}, and a group is made`, async () => {
    const base = { "gatefold.yml": `dialect: ${dialect}`, "_users.yml": USERS };
    const added = await change({ ...base, [file]: before }, ["group", "add", "HrGroup", "carl", ...UNTIL]);
    assert.match(added.stdout, "carl is in HrGroup until 2099-01-31.", added.stderr);
    assert.equal((await change({ ...base, ...added.changed }, ["group", "remove", "HrGroup", "ana"])).changed, {
      [file]: after,
    });
    for (const command of [["add", "--no-password"], ["invite"]]) {
      const hired = await change({ ...base, [file]: before }, ["user", ...command, "dora", "--group", "HrGroup"]);
      const listed = await change({ ...base, ...hired.changed }, ["group", "list", "--format", "json"]);
      assert.equal(JSON.parse(listed.stdout).groups[0]?.users, ["ana", "dora"], hired.stderr);
    }
    const made = await change(base, ["group", "add", "HrGroup", "ana", "ben", "--create"]);
    const { groups } = JSON.parse(
      (await change({ ...base, ...made.changed }, ["group", "list", "--format", "json"])).stdout,
    );
    assert.equal(
      groups.map(({ file, users }) => [file, users]),
      [[file, ["ana", "ben"]]],
    );
  });
}

test("a new group's page must have a group's name, and its members cannot edit it", async () => {
  const base = { "gatefold.yml": "dialect: twiki", "_users.yml": USERS };
  assert.match((await change(base, ["group", "add", "hr", "ana", "--create"])).stderr, "such as EditorsGroup");
  const { cwd } = await change(base, ["group", "add", "HrGroup", "ana", "--create"]);
  assert.equal((await loadWiki(cwd)).rights("Main/HrGroup", { name: "ben" }), []);
});

test("list shows each group's entries, and counts the users in it", async () => {
  const files = { ...WIKI, "_groups/all.yml": `members: [hr, ${TIMED}, gone]\nexcept: [ben]` };
  assert.is(
    (await change(files, ["group", "list"])).stdout,
    "GROUP  USERS  MEMBERS\nall    2      hr, carl (until 2099-01-31), gone; except: ben\nhr     1      ana\n",
  );
});

const onTerminal = needs(test, process.platform === "linux" && findProgram("script"), "util-linux's script is missing");

onTerminal("a terminal asks before access widens, and holds the command to what it showed", async () => {
  const cwd = writeFiles(WIKI);
  const members = () => readFiles(cwd)[HR].toString();
  assert.match(await atTerminal(cwd, "group add hr ben", "n"), /gains.*nothing was changed/s);
  const addPage = () => writeFiles({ "Bonus.md": page("acl: [hr]") }, cwd);
  assert.match(await atTerminal(cwd, "group add hr ben", "y", addPage), "the wiki has changed");
  assert.is(members(), WIKI[HR]);
  await atTerminal(cwd, "group add hr ben", "y");
  assert.not.match(await atTerminal(cwd, "group remove hr ana"), "[y/N]");
  assert.is(members(), "members: [ben]\n");
});

test("user add refuses a name that a group's page would read as other people's", async () => {
  const files = { "gatefold.yml": "dialect: twiki", "_users.yml": USERS, "Main/HrGroup.md": "   * Set GROUP = ana\n" };
  const { stderr, changed } = await change(files, ["user", "add", "--no-password", "ben carl", "--group", "HrGroup"]);
  assert.match(stderr, 'the page of "HrGroup" cannot list the name "ben carl"');
  assert.equal(changed, {});
});

test("--create makes a group that a rule names already", async () => {
  const files = { ...WIKI, "Deals.md": page("acl: [sales]") };
  const { changed, stdout } = await change(files, ["group", "add", "sales", "ben", "--create"]);
  assert.equal(changed, { "_groups/sales.yml": "members: [ben]\n" });
  assert.match(stdout, "gains read on the page Deals");
});

test.run();
