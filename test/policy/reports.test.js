import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Report } from "../../dist/base/diagnostic.js";
import { advise } from "../../dist/policy/advice.js";
import { explain } from "../../dist/policy/explain.js";
import { formatExplanation } from "../../dist/policy/explain-text.js";
import { asCsv, asJson, asText } from "../../dist/policy/matrix-formats.js";
import { queryMatrix } from "../../dist/policy/matrix-query.js";
import { linkWiki } from "../../dist/site/link-wiki.js";
import { openWiki } from "../../dist/system/open-wiki.js";
import { modelOf, readInMemory, shareEntry } from "../support/access.js";
import { page, writeFiles } from "../support/files.js";
import { commit, repository } from "../support/git.js";
import { inProcess } from "../support/in-process.js";
import { brief } from "../support/wiki.js";

const PROVIDER = "providers: {corp: {type: oidc, issuer: 'https://id.example.com', client_id: wiki, allow: everyone}}";
const WIKI = {
  "gatefold.yml": `admins: [root]\nacl: {read: staff, write: staff}\n${PROVIDER}`,
  "_users.yml": "root: {}\nalice: {emails: [alice@corp.example]}\nbob: {}\ncarol: {}\ngone: {disabled: true}",
  "_groups/hr.yml": "members: [alice]\nclaims: {corp: {groups: [people]}}",
  "_groups/staff.yml": "members: [hr, bob, carol, gone]\nemails: ['*@example.com']\nexcept: [carol]",
  "hr/_acl.yml": "read: [hr]\nwrite: [hr]",
  "hr/Pay.md": "[Figures](pay.csv)",
  "hr/pay.csv": "",
  "hr/spare.csv": "",
  "Home.md": page("acl: public", "::: only staff\nOuter.\n\n::: only everyone\nInner.\n:::\n:::"),
  "Rain Plan.md": page("acl: {read: [staff], deny: {read: [bob]}}"),
};
const SHARED = { "_shares.yml": shareEntry("audit", "page: hr/Pay") };

const told = async (name, flags, right = "read", files = {}) =>
  formatExplanation(await explain(modelOf({ ...WIKI, ...files }), name, right, flags));
const refusal = (promise) =>
  promise.then(
    () => "no refusal",
    ({ message }) => message,
  );

const explanations = [
  [
    "a deny, and what it overrules",
    "/rain-plan",
    { as: "BOB" },
    [
      "denied: bob may not read Rain Plan",
      "denied by    Rain Plan.md:2  deny read: bob",
      "overrules    Rain Plan.md:2  read: staff",
    ],
  ],
  ["an exception", "Rain Plan.md", { as: "carol" }, ["left out of  staff, by except: carol"]],
  ["a group", "hr/Pay", { as: "hr" }, ["allowed: a member of hr may read"]],
  [
    "a claim",
    "Rain Plan",
    { claim: ["claim:corp:groups=people"] },
    ["through      claim corp:groups=people → hr → staff"],
  ],
  ["an address", "Rain Plan", { as: "Eve@Example.com" }, ["through      *@example.com → staff"]],
  ["a user's address", "hr/Pay", { email: ["alice@corp.example"] }, ["allowed: alice at alice@corp.example may"]],
  ["a disabled user", "Rain Plan", { as: "gone" }, ["denied: gone (disabled, so anonymous) may not"]],
  [
    "sections",
    "Home",
    { as: "anonymous" },
    ["  line 4: hidden (only staff)\n    line 7: hidden (what is around it is hidden)"],
  ],
  [
    "an attachment",
    "hr/pay.csv",
    { as: "alice" },
    ["allowed: alice may read hr/pay.csv", "allowed by   hr/_acl.yml:1"],
  ],
  ["a file that nothing refers to", "hr/spare.csv", { as: "root" }, ["denied: root", "so it is not published"]],
  ["a new page", "hr/New", { as: "alice" }, ["allowed: alice may create hr/New"], "create"],
  ["uploading a file", "hr/pay.csv", { as: "bob" }, ["denied: bob", "not named by hr/_acl.yml:2  write: hr"], "upload"],
  [
    "a share link",
    "hr/pay.csv",
    { share: ["audit"] },
    ["allowed: an anonymous visitor with the share link audit", "_shares.yml:1"],
    "read",
    SHARED,
  ],
  [
    "a link that the visitor lacks",
    "hr/Pay",
    { as: "bob" },
    ["passed over  _shares.yml:1  the share link audit, until 2099"],
    "read",
    SHARED,
  ],
];

for (const [name, target, flags, expected, right, files] of explanations) {
  test(`explain: ${name}`, async () => {
    const text = await told(target, flags, right, files);
    for (const part of expected) assert.ok(text.includes(part), `${part}\nis not in\n${text}`);
  });
}

test("explain refuses a name that it does not know, and offers the nearest", async () => {
  assert.match(await refusal(told("Pay", { as: "bob" })), 'did you mean "hr/Pay"');
  assert.match(await refusal(told("Home", { as: "alcie" })), 'did you mean "alice"');
  assert.match(await refusal(told("Home", { share: ["audit"] })), "no share link in force");
  assert.match(await refusal(told("Home", { as: "anonymous", trusted: true })), "an anonymous visitor has no password");
});

const report = async (format, query, files = {}) =>
  [
    ...format({ ...(await queryMatrix(modelOf({ ...WIKI, ...files }), { by: "page", ...query })), revision: null }),
  ].join("");

test("the matrix has a row for each kind of visitor, and covers sections and attachments", async () => {
  const { audiences, targets } = JSON.parse(
    await report(asJson, { sections: true, attachments: true, right: "read" }, SHARED),
  );
  const readers = Object.fromEntries(
    targets.map(({ name, line, access }) => [`${name}${line ?? ""}`, Object.keys(access).join(" ")]),
  );
  const hr = "user:alice user:root group:hr claim:corp:groups=people share:audit";
  assert.equal([readers["hr/Pay"], readers["hr/pay.csv"], readers["hr/spare.csv"]], [hr, hr, undefined]);
  assert.is(
    readers.Home7,
    "user:alice user:bob user:root group:hr group:staff email:*@example.com claim:corp:groups=people",
  );
  assert.is(audiences.at(-1).expires, "2099-01-01T00:00:00Z");
});

test("the matrix gives no right without read, and a second row where HTTP Basic counts", async () => {
  const files = { "Bot.md": page("acl: {read: [trusted], write: [bob]}") };
  const text = await report(asText, { by: "user", user: ["bob"], page: ["Bot"], right: "write" }, files);
  assert.is(text, "bob\n  nothing\nbob (by HTTP Basic)\n  write:\n    Bot\n");
});

test("no cell of the CSV is a formula", async () => {
  const files = Object.fromEntries(["=1+1", "+1", "-1", "@a", " =1", 'a;=1,"b"'].map((name) => [`${name}.md`, ""]));
  const csv = await report(asCsv, { user: ["bob"], right: "read" }, files);
  const names = csv
    .split("\r\n")
    .slice(1, -1)
    .map((row) => row.slice("bob,user,no,,".length, -",page,,yes".length));
  assert.equal(names, ["' =1", "'+1", "'-1", "'=1+1", "'@a", "Home", `"a;'=1,""b"""`]);
});

test("--at takes a revision or a date, for a wiki in a folder of its repository", async () => {
  const inFolder = (files) => Object.fromEntries(Object.entries(files).map(([path, text]) => [`wiki/${path}`, text]));
  const folder = repository(inFolder(WIKI), { date: "2026-03-01T12:00:00Z" });
  const later = commit(folder, inFolder({ "hr/_acl.yml": "read: [hr, bob]" }), { date: "2026-03-05T12:00:00Z" });
  writeFiles(inFolder({ "hr/_acl.yml": "read: [" }), folder);
  const isLater = (at) => openWiki(`${folder}/wiki`, at).revision.commit === later;
  const moments = ["HEAD", "main~1", "2026-03-04", "2026-03-05", "2026-03-05T11:59", "2026-03-05 11:59-01:00"];
  assert.equal(moments.map(isLater), [true, false, false, true, false, true]);
  assert.throws(() => isLater("2026-02-28"), /no commit as old/);
  assert.throws(() => isLater("2026-02-31"), /no such date/);
  assert.throws(() => isLater("--all"), /knows no revision/);

  const args = ["matrix", "--input", "wiki", "--user", "bob", "--page", "hr", "--right", "read"];
  const { stdout } = await inProcess([...args, "--at", "2026-03-06"], { cwd: folder });
  assert.match(
    stdout,
    new RegExp(`^At ${later.slice(0, 12)}, committed 2026-03-05T12:00:00\\S+\n\nhr/Pay\n  read: bob\n$`),
  );
  const broken = await inProcess(args, { cwd: folder });
  assert.equal([broken.status, broken.stdout], [1, ""]);
});

test("the command line takes claims, answers in JSON, and needs a visitor", async () => {
  const cwd = writeFiles(WIKI);
  const { stdout } = await inProcess(["explain", "hr/Pay", "--claim", "Corp:groups=people", "--format", "json"], {
    cwd,
  });
  const { allowed, checks } = JSON.parse(stdout);
  assert.equal([allowed, checks[0].reasons[0].rule.at], [true, { file: "hr/_acl.yml", line: 1 }]);
  assert.is((await inProcess(["explain", "Home"], { cwd })).status, 2);
});

async function expecting(assertion, files = {}) {
  const { wiki, report } = readInMemory({ ...WIKI, ...files, "_expect.yml": `- ${assertion}` });
  await linkWiki(wiki, report);
  return report.diagnostics.filter(({ file }) => file === "_expect.yml");
}

const CONTRACTORS = { "_groups/temps.yml": "emails: ['*@temps.example']" };
const assertions = [
  ["nobody outside hr reads hr/**", null],
  ["Only hr and bob may read hr/", null],
  ["nobody admins **", null],
  ["hr comments on hr/Pay", null],
  ["anonymous reads Home", null, { "hr/Home.md": "" }],
  ["bob never reads Rain Plan", null],
  ["{pages: [hr/**], only: [hr], can: [alice], cannot: [bob]}", null],
  ["nobody outside alice reads hr/Pay", 'someone with the claim corp:groups=people may read "hr/Pay"'],
  ["only alice, bob, hr read Rain*", 'someone at *@example.com may read "Rain Plan"'],
  [
    "temps cannot read hr/Pay",
    'someone at *@temps.example, with the claim corp:groups=people may read "hr/Pay"',
    CONTRACTORS,
  ],
  ["staff reads Rain Plan", 'bob may not read "Rain Plan"'],
  ["staff writes Rain Plan", 'bob may not write "Rain Plan"'],
  ["root cannot delete Home", 'root may delete "Home"'],
  ["bob cannot read Bot", 'bob (by HTTP Basic) may read "Bot"', { "Bot.md": page("acl: [trusted]") }],
  ["nobody outside hr reads hr/**", 'an anonymous visitor with the share link audit may read "hr/Pay"', SHARED],
  ["nobody outside hr, share-links reads hr/**", null, SHARED],
  ["nobody outside hr reads *.csv", 'bob may read "open.csv"', { "Open.md": "[](open.csv)", "open.csv": "" }],
];

for (const [assertion, counterExample, files] of assertions) {
  test(`"${assertion}" ${counterExample ? "fails" : "holds"}`, async () => {
    const causes = (await expecting(assertion, files)).map(({ severity, cause }) => `${severity}: ${cause}`);
    assert.equal(causes, counterExample ? [`error: this does not hold: ${counterExample}`] : []);
  });
}

const typos = [
  ["nobody outside hr raeds hr/**", "error bad-expectation"],
  ["nobody cannot read Home", "error bad-expectation"],
  ["nobody outside rh reads hr/**", "error unknown-principal"],
  ["nobody outside hr reads rh/**", "error idle-glob"],
  ["bob does not read Home", "error unknown-principal"],
  ["{pages: Home, only: [hr], rigth: write}", "error unknown-key"],
  ["{pages: Home, cannot: []}", "error bad-expectation"],
  ["{only: [hr]}", "error bad-expectation"],
  ["[hr]", "error wrong-type"],
  ["only hr writes *.csv", "error idle-glob"],
  ["gone reads Rain Plan", "warning idle-expectation"],
];

for (const [assertion, expected] of typos) {
  test(`"${assertion}" does not pass in silence`, async () => {
    assert.equal((await expecting(assertion)).map(brief), [`_expect.yml:1 ${expected}`]);
  });
}

test("any run of words is one assertion or an error, and never nothing", () => {
  const words = fc.constantFrom(
    "nobody",
    "outside",
    "only",
    "bob",
    "hr,",
    "and",
    "can",
    "not",
    "cannot",
    "reads",
    "on",
    "Home",
    "**",
    "(",
    "😀",
    "",
  );
  const sentence = fc.tuple(
    fc.array(words, { maxLength: 3 }),
    fc.constantFrom("bob reads", "only hr write", ""),
    fc.array(words, { maxLength: 2 }),
  );
  let understood = 0;
  const property = fc.property(sentence, (parts) => {
    const { wiki, diagnostics } = readInMemory({ ...WIKI, "_expect.yml": JSON.stringify([parts.flat().join(" ")]) });
    if (diagnostics.some(({ severity, code }) => severity === "error" && code !== "unmet-expectation")) return;
    assert.is(wiki.expectations.length, 1);
    assert.ok(wiki.listing.page.some(wiki.expectations[0].covers));
    understood++;
  });
  fc.assert(property, { seed: 2, numRuns: 400 });
  assert.ok(understood > 0);
});

test("a broken assertion stops a build, and not the command that explains it", async () => {
  const cwd = writeFiles({ ...WIKI, "_expect.yml": "- anonymous reads hr/Pay" });
  const [built, explained] = await Promise.all([
    inProcess(["build"], { cwd }),
    inProcess(["explain", "hr/Pay", "--as", "anonymous"], { cwd }),
  ]);
  assert.equal([built.status, explained.status], [1, 0]);
  assert.match(built.stderr, 'an anonymous visitor may not read "hr/Pay"');
  assert.match(explained.stderr, "warning: this does not hold");
});

const inDialect = (dialect, files) => ({
  "gatefold.yml": `dialect: ${dialect}`,
  "_users.yml": "Ann: {}\nBob: {}",
  ...files,
});
const advice = [
  ["a sound wiki", WIKI, []],
  ["overlap in one list", { ...WIKI, "P.md": page("acl: [staff, hr, root]") }, []],
  [
    "an allow under a deny",
    { ...WIKI, "P.md": page("acl:\n  read: [bob, alice]\n  deny: [hr]") },
    ["P.md:3 dead-rule"],
  ],
  ["a deny of an admin", { ...WIKI, "P.md": page("acl: {deny: {write: [root]}}") }, ["P.md:2 dead-rule"]],
  [
    "a folder's rule that only its present pages deny",
    { ...WIKI, "a/_acl.yml": "[bob, hr]", "a/P.md": page("acl: {deny: [bob]}") },
    [],
  ],
  ["a section for non-readers", { ...WIKI, "hr/P.md": "::: only bob\nText.\n:::" }, ["hr/P.md:1 dead-rule"]],
  [
    "two pages closed by one rule",
    { ...WIKI, "a/_acl.yml": "read: [gone]", "a/P.md": "", "a/Q.md": "" },
    ["a/_acl.yml:1 admins-only"],
  ],
  ["a draft", { ...WIKI, "P.md": page("draft: true") }, []],
  [
    "empty groups",
    { ...WIKI, "_groups/a.yml": "members: [gone]", "_groups/b.yml": "members: [a, bob]\nexcept: [bob]" },
    ["_groups/a.yml:1 empty-group", "_groups/b.yml:1 empty-group"],
  ],
  ["an entry after All", inDialect("moin", { "P.md": "#acl All:read\n#acl Ann:read,write" }), ["P.md:2 dead-rule"]],
  ["an entry after +All", inDialect("moin", { "P.md": "#acl +All:read Ann:read,write" }), []],
  [
    "a topic for the super admins",
    inDialect("twiki", {
      "Main/TWikiAdminGroup.md": "   * Set GROUP = Ann",
      "P.md": "\n   * Set ALLOWTOPICVIEW = Ann",
    }),
    ["P.md:2 admins-only"],
  ],
  [
    "a name and its negation",
    inDialect("wacko", { "P.md": page("acl:\n  read: |\n    Ann\n    !Ann\n    *") }),
    ["P.md:4 dead-rule"],
  ],
];

for (const [name, files, expected] of advice) {
  test(`check's advice on ${name}`, () => {
    const found = new Report();
    advise(modelOf(files), found);
    assert.equal(
      found.diagnostics.map(({ file, line, code }) => `${file}:${line} ${code}`),
      expected,
    );
  });
}

test("check prints its advice, and still passes", async () => {
  const { status, stderr } = await inProcess(["check"], {
    cwd: writeFiles(inDialect("moin", { "P.md": "#acl All:read Ann:read,write" })),
  });
  assert.is(status, 0);
  assert.match(
    stderr,
    "P.md:1: warning: `Ann:read,write` can never match Ann, because `All:read` at P.md:1 decides first",
  );
});

test.run();
