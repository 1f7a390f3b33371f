// Dates in the rules, as `check`, the reports, the library and the guard see them.
import { createHash } from "node:crypto";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { VisitorSearch } from "../../dist/acl/visitor-search.js";
import { loadWiki } from "../../dist/index.js";
import { compare } from "../../dist/policy/diff/compare.js";
import { asText } from "../../dist/policy/diff/formats.js";
import { listedUser } from "../../dist/policy/review/actor.js";
import { reviewChange } from "../../dist/policy/review/review-change.js";
import { Snapshot } from "../../dist/policy/snapshot.js";
import { page, writeFiles } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { inProcess } from "../support/in-process.js";
import { treeOf } from "../support/trees.js";
import { brief, diagnose, loadCrewWiki } from "../support/wiki.js";

const SETTINGS = "timezone: Europe/Berlin\nadmins: [root]\nacl: {read: signed-in, write: signed-in}\n";
const CARL = "{name: carl, until: 2097-01-31}";
const WIKI = {
  "gatefold.yml": SETTINGS,
  "_users.yml": "ana: {}\nben: {}\ncarl: {logins: {github: '3'}}\nroot: {}\n",
  "_groups/crew.yml": `members: [ana, ${CARL}]\nowners: [ana, carl]\n`,
  "crew/_acl.yml": "read: [crew]\nadmin: [crew]\n",
  "crew/Plan.md": "Text.",
  "News.md": page("owner: ben\npublish_at: 2097-06-01T09:00\nunpublish_at: 2097-09-01"),
};
const share = (expires) =>
  `old: {page: crew/Plan, expires: ${expires}, hash: ${createHash("sha256").update("x").digest("hex")}}`;
const run = (files, ...args) => inProcess([...args, "--input", writeFiles({ ...WIKI, ...files })]);
const snapshotOf = (files) => Snapshot.of(treeOf({ ...WIKI, ...files }));

const MISTAKES = [
  ...["publish-at", "publishAt", "publsh_at", "unpublish at"].map((key) => [
    { "P.md": page(`${key}: 2097-06-01`) },
    "P.md:2 error",
    "publish_at",
  ]),
  [{ "P.md": page("meta:\n  publish_at: 2097-06-01") }, "P.md:3 error", "publish_at"],
  [
    { "_users.yml": `${WIKI["_users.yml"]}dan: {untill: 2097-01-31}` },
    "_users.yml:5 error unknown-key",
    'did you mean "until"?',
  ],
  [{ "_users.yml": `${WIKI["_users.yml"]}dan:\n  until:\n` }, "_users.yml:6 error no-value", '"until" has no value'],
  [{ "_users.yml": `${WIKI["_users.yml"]}dan: {until: [2097-01-31]}` }, "_users.yml:5 error wrong-type", "one date"],
  [{ "P.md": page("acl: [{name: ana, until: 01/02/2097}]") }, "P.md:2 error bad-date", "in two ways"],
  [{ "P.md": page('acl: [{name: ana, until: ""}]') }, "P.md:2 error bad-date", "is not a date"],
  [
    { "P.md": page("acl: [{name: ana, from: 2097-02-01, until: 2097-01-31}]") },
    "P.md:2 error bad-window",
    'not later than "from"',
  ],
  [{ "P.md": page("acl: [{name: ana, to: 2097-01-31}]") }, "P.md:2 error unknown-key", '"to"'],
  [{ "P.md": page("acl: [ana, until: 2097-01-31]") }, "P.md:2 error wrong-type", "has no `name`"],
  [{ "P.md": page("acl: {read: [ana], until: 2097-01-31}") }, "P.md:2 error unknown-right", '"until"'],
  [
    { "P.md": page("acl: [{name: inherit, until: 2097-01-31}]") },
    "P.md:2 error misplaced-principal",
    "cannot have dates",
  ],
  [{ "P.md": page("publish_at:") }, "P.md:2 error no-value", "own_keys"],
  [{ "P.md": page("publish_at: 2097-03-31T02:30") }, "P.md:2 error bad-date", "the clocks skip it"],
  [{ "P.md": page("publish_at: 2097-06-01\nunpublish_at: 2097-06-01") }, "P.md:3 error bad-window", "not later"],
  [{ "gatefold.yml": SETTINGS.replace("Europe/Berlin", "CEST") }, "gatefold.yml:1 error bad-timezone", '"CEST"'],
  [
    { "gatefold.yml": SETTINGS.replace("root", "{name: root, until: 2097-01-31}") },
    "gatefold.yml:2 error wrong-type",
    "admins",
  ],
  [
    { "_expect.yml": "- carl reads crew/Plan" },
    "_expect.yml:1 error unmet-expectation",
    'carl may not read "crew/Plan" from 2097-02-01',
  ],
  [
    { "_expect.yml": "- nobody outside ben reads News" },
    "_expect.yml:1 error unmet-expectation",
    "from 2097-06-01T09:00",
  ],
];

for (const [files, expected, words] of MISTAKES) {
  test(`${expected}: ${Object.values(files)[0].replace(WIKI["_users.yml"], "").replaceAll("\n", " ")}`, async () => {
    const [first] = await diagnose({ ...WIKI, ...files });
    assert.match(brief(first ?? {}), expected);
    assert.match(`${first.cause} ${first.fix}`, words);
  });
}

test("an assertion says nothing of the past, and a link that has expired breaks none", async () => {
  const files = {
    "P.md": page("acl: [ana, {name: ben, until: 2001-01-31}]"),
    "_expect.yml": "- nobody outside ana reads P\n- nobody outside crew reads crew/**",
    "_shares.yml": share("2001-01-01"),
  };
  assert.equal(
    (await diagnose({ ...WIKI, ...files })).filter(({ severity }) => severity === "error"),
    [],
  );
});

test("check names what has ended, admins who all will, and an owner whom only a schedule lets in", async () => {
  const { stdout } = await run(
    {
      "_users.yml": "ana: {until: 2001-01-31}\nben: {}\ncarl: {}\nroot: {until: 2097-01-31}\n",
      "_groups/crew.yml": "members:\n  - carl\n  - {name: ben, until: 2001-01-31}\n",
      "P.md": page("acl: {deny: {name: ben, until: 2001-01-31T12:00}}"),
      "crew/Soon.md": page("owner: ben\npublish_at: 2097-06-01"),
      "_shares.yml": share("2001-01-01"),
    },
    ...["check", "--format", "json"],
  );
  assert.equal(
    JSON.parse(stdout).diagnostics.map(({ file, line, cause }) => `${file}:${line} ${cause}`),
    [
      'P.md:2 the entry for "ben" has ended: it lasted until 2001-01-31T12:00',
      '_groups/crew.yml:3 the entry for "ben" has ended: it lasted until 2001-01-31',
      '_shares.yml:1 the share "old" has ended: it lasted until 2001-01-01T00:00:00Z',
      '_users.yml:1 the account of "ana" has ended: it lasted until 2001-01-31',
      "crew/Soon.md:2 while a schedule makes this page a draft, its owner ben may read it, whom its rules leave out",
      "gatefold.yml:2 the access of every site admin has an end",
    ],
  );
});

test("the library answers for a Date, and an admin or owner outside their dates is anonymous", async () => {
  const wiki = await loadCrewWiki({
    ...WIKI,
    "_users.yml": "ana: {}\nben: {until: 2097-01-31}\ncarl: {}\nroot: {from: 2097-02-01}",
  });
  const readers = (name, time) =>
    ["ana", "ben", "carl", "root"]
      .filter((user) => wiki.rights(name, { name: user }, time && new Date(time)).includes("read"))
      .join();
  assert.equal(
    [readers("News"), readers("News", "2097-06-01T06:59:59Z"), readers("News", "2097-06-01T07:00Z")],
    ["ben", "root", "ana,carl,root"],
  );
  assert.equal(
    [readers("crew/Plan", "2097-01-31T22:59:59Z"), readers("crew/Plan", "2097-01-31T23:00Z")],
    ["ana,carl", "ana,root"],
  );
  assert.throws(() => wiki.rights("News", null, new Date("soon")), /valid Date/);
});

test("a wiki keeps a publish_at of its own by listing it under own_keys", async () => {
  const wiki = await loadCrewWiki({
    "gatefold.yml": "acl: public\nown_keys: [publish_at]",
    "P.md": page("publish_at: the fair"),
  });
  assert.equal(wiki.rights("P", null), ["read"]);
});

test("another tool's date of expiry stops no build on its day, and expiryDate then hides the page", async () => {
  const files = {
    "gatefold.yml": "acl: {read: everyone}",
    "A.md": page("expiryDate: 2100-01-01"),
    "B.md": page("expires: 2100-01-01"),
  };
  const { now } = Date;
  Date.now = () => Date.parse("2100-01-02");
  try {
    const wiki = await loadWiki(writeFiles(files));
    const reads = (name, day) => wiki.rights(name, null, new Date(day)).includes("read");
    assert.equal([reads("A", "2099-12-31"), reads("A", "2100-01-01"), reads("B", "2100-01-01")], [true, false, true]);
    const { status, stderr } = await inProcess(["check", "--input", writeFiles(files)]);
    assert.is(status, 0, stderr);
    assert.match(stderr, "is read as `unpublish_at`");
  } finally {
    Date.now = now;
  }
});

test("of expiryDate and unpublish_at, the earlier hides the page", async () => {
  const both = (expiry, own) => page(`expiryDate: ${expiry}\nunpublish_at: ${own}`);
  const pages = { "A.md": both("2100-01-01", "2200-01-01"), "B.md": both("2200-01-01", "2100-01-01") };
  const wiki = await loadWiki(writeFiles({ "gatefold.yml": "acl: {read: everyone}", ...pages }));
  const reads = (day) => ["A", "B"].map((name) => wiki.rights(name, null, new Date(day)).includes("read"));
  assert.equal([...reads("2099-12-31"), ...reads("2100-01-01")], [true, true, false, false]);
  const { stderr } = await inProcess(["check", "--input", writeFiles({ "A.md": both("2100-01-01", "2200-13-01") })]);
  assert.match(stderr, "[bad-date]");
});

test("explain and matrix take --time, and count no link that has expired", async () => {
  const explained = async (...args) => (await run({ "_shares.yml": share("2001-01-01") }, "explain", ...args)).stdout;
  assert.match(
    await explained("News", "--as", "ana"),
    /^denied.*\nThis changes with time: allowed from 2097-06-01T09:00 until 2097-08-31\.\n.*by publish_at: 2097-06-01T09:00/s,
  );
  assert.match(await explained("News", "--as", "ana", "--time", "1 June 2097 9:00"), /^allowed/);
  assert.match(await explained("crew/Plan", "--share", "old"), /^denied: .*old expired at 2001-01-01T00:00:00Z/);
  assert.match(await explained("crew/Plan", "--share", "old", "--time", "2000-12-31"), /^allowed/);
  const matrix = async (...args) =>
    (await run({ "_shares.yml": share("2001-01-01") }, "matrix", "--page", "crew/Plan", "--right", "read", ...args))
      .stdout;
  assert.is(await matrix(), "crew/Plan\n  read: ana, carl, root, group crew\n");
  assert.is(await matrix("--time", "2097-02-01"), "crew/Plan\n  read: ana, root, group crew\n");
  assert.match(await matrix("--time", "2000-01-01"), "share link old");
  const { status, stderr } = await run({}, "matrix", "--time", "01/02/2097");
  assert.equal([status, stderr.includes("in two ways")], [1, true]);
});

test("diff says when each gain starts and ends, and leaves out the past", async () => {
  const textOf = async (before, after) => asText(await compare(snapshotOf(before), snapshotOf(after)));
  const longer = await textOf({}, { "_groups/crew.yml": WIKI["_groups/crew.yml"].replace("01-31", "03-31") });
  assert.match(longer, "carl gains every right on the page crew/Plan, from 2097-02-01 until 2097-03-31\n");
  assert.match(longer, /Joins crew: carl \(until 2097-03-31\)$/);
  const earlier = await textOf({}, { "News.md": WIKI["News.md"].replace("06-01", "05-01") });
  assert.match(earlier, /Everyone signed in gains .* on the page News, from 2097-05-01T09:00 until 2097-06-01T09:00\n/);
  const forCrew = await textOf({ "P.md": page("acl: [root]") }, { "P.md": page("acl: [crew]") });
  assert.equal(forCrew.match(/\+ .*/g).length, 1, forCrew);
  assert.match(
    await textOf({}, { "_users.yml": WIKI["_users.yml"].replace("ana: {}", "ana: {until: 2097-01-31}") }),
    "ana can now sign in until 2097-01-31",
  );
  assert.is(
    await textOf({ "P.md": page("acl: [ana]") }, { "P.md": page("acl: [ana, {name: ben, until: 2001-01-31}]") }),
    "Nobody gains or loses access.",
  );
});

const crew = (members, owners = "ana, carl") => ({
  "_groups/crew.yml": `members: [${members}]\nowners: [${owners}]\n`,
});
const news = (from, to) => ({ "News.md": WIKI["News.md"].replace(from, to) });
const LATER = CARL.replace("01-31", "03-31");
const OWN = "lengthening one's own";
const CHANGES = [
  ["a group's owner lengthens another's membership", "ana", crew(`ana, ${LATER}`), null],
  ["a group's owner lengthens their own", "carl", crew(`ana, ${LATER}`), OWN],
  ["a group's owner takes their own date off", "carl", crew("ana, carl"), OWN],
  ["a group's owner adds everyone", "carl", crew(`ana, ${CARL}, signed-in`), OWN],
  ["a group's owner shortens their own", "carl", crew("ana, {name: carl, until: 2097-01-01}"), null],
  ["a site admin lengthens anyone's", "root", crew(`ana, ${LATER}`), null],
  ["an admin for a time names themselves on a page", "carl", { "crew/Plan.md": page("acl: [inherit, carl]") }, OWN],
  [
    "an admin for a time names themselves on the folder",
    "carl",
    { "crew/_acl.yml": "read: [crew, carl]\nadmin: [crew]" },
    OWN,
  ],
  [
    "an admin for a time takes a page as their draft",
    "carl",
    { "crew/Plan.md": page("owner: carl\nunpublish_at: 2097-02-01") },
    OWN,
  ],
  ["an admin for a time lets another in for good", "carl", { "crew/Plan.md": page("acl: [inherit, ben]") }, null],
  ["an admin schedules a page", "ana", { "crew/Plan.md": page("unpublish_at: 2097-02-01") }, null],
  ["a writer schedules another's page", "ben", { "Open.md": page("owner: ana\nunpublish_at: 2097-02-01") }, "schedule"],
  ["an owner puts a publication off", "ben", news("06-01", "07-01"), null],
  ["an owner schedules a new page", "ben", { "New.md": WIKI["News.md"] }, null],
  ["an owner brings a publication forward", "ben", news("06-01", "05-01"), "from 2097-05-01T09:00, gains `read`"],
  ["an owner lengthens a publication", "ben", news("09-01", "10-01"), "gains `read`"],
  ["an owner swaps the schedule for a flag", "ben", { "News.md": page("owner: ben\ndraft: true") }, "gains `read`"],
  ["an owner widens the rules for later", "ben", news("owner: ben", "owner: ben\nacl: public"), "gains `read`"],
];

for (const [what, person, files, refusal] of CHANGES) {
  test(`the guard ${refusal ? "refuses" : "accepts"} it when ${what}`, async () => {
    const base = { ...WIKI, "Open.md": page("owner: ana") };
    const violations = await reviewChange(treeOf(base), treeOf({ ...base, ...files }), listedUser(person));
    if (refusal) assert.match(violations[0]?.cause ?? "accepted", refusal);
    else assert.equal(violations, []);
  });
}

const rota = (names) => ({
  "Rota.md": page("acl: {read: [ana, ben, carl], admin: [carl]}", `Open.\n\n::: only ${names}\nWho works when.\n:::\n`),
});
const SHOWN = { ...WIKI, ...rota("crew"), "crew/Plan.md": "![](/map.png)", "map.png": "A map.", "Open.md": "Text." };

for (const [what, files, isRefused] of [
  ["names themselves in a section", rota("crew, carl"), true],
  ["takes a section's fence away", { "Rota.md": rota("crew")["Rota.md"].replace(/^:::.*\n/gm, "") }, true],
  ["links to a file from a page that they keep", { "Open.md": "Text. ![](/map.png)" }, true],
  ["names another in a section", rota("crew, ben"), false],
  ["links to a file from a page that they lose with it", { "crew/More.md": "![](/map.png)" }, false],
]) {
  test(`the guard ${isRefused ? "refuses" : "accepts"} it when a reader for a time ${what}`, async () => {
    const violations = await reviewChange(treeOf(SHOWN), treeOf({ ...SHOWN, ...files }), listedUser("carl"));
    if (isRefused) assert.match(violations[0]?.cause ?? "accepted", OWN);
    else assert.equal(violations, []);
  });
}

test("an admin of a page may keep it published for longer, though they are among its readers", async () => {
  const until = (day) => treeOf({ ...SHOWN, "crew/Plan.md": page(`unpublish_at: ${day}`, "![](/map.png)") });
  assert.equal(await reviewChange(until("2097-01-01"), until("2097-02-01"), listedUser("ana")), []);
});

test("the guard takes rights at its own clock or the host's time of the push, never at a commit's date", async () => {
  const folder = repository({ ...WIKI, ...crew("ana, {name: carl, until: 2001-01-31}") });
  const base = git(folder, ["rev-parse", "HEAD"]);
  const head = commit(folder, { "crew/Plan.md": "Changed." }, { by: "carl", date: "2001-01-15T12:00:00Z" });
  const guard = async (...args) =>
    (await inProcess(["guard", "--input", ".", ...args, base, head], { cwd: folder })).status;
  const pushedAt = (...times) =>
    guard("--pushes", `${writeFiles({ log: times.map((time) => `${base} ${head} github:3 ${time}\n`).join("") })}/log`);
  assert.equal([await guard("--as", "carl"), await pushedAt(""), await pushedAt("2001-01-31T23:00:00Z")], [1, 1, 1]);
  assert.equal([await pushedAt("2001-01-31T22:59:59Z"), await pushedAt("", "2001-01-31T22:59:59Z")], [0, 0]);
});

test("the search tries a thousand people with a date each no more often than ten", () => {
  const trialsAmong = (count) => {
    const names = Array.from({ length: count }, (_, index) => `u${index}`);
    const { directory } = snapshotOf({
      "_users.yml":
        WIKI["_users.yml"] + names.map((name, index) => `${name}: {from: ${2100 + index}-01-01}\n`).join(""),
      ...crew(names.map((name, index) => `{name: ${name}, until: ${2200 + index}-01-01}`).join(", ")),
    }).wiki.rules;
    let trials = 0;
    const rule = {
      who: "group:crew",
      get allow() {
        return ++trials < 0;
      },
    };
    new VisitorSearch([directory]).find([{ kind: "rules", rules: [rule] }]);
    return trials;
  };
  assert.ok(trialsAmong(10) > 0);
  assert.is(trialsAmong(1000), trialsAmong(10));
});

test.run();
