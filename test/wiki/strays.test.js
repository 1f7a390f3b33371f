import { test } from "uvu";
import * as assert from "uvu/assert";
import { page } from "../support/files.js";
import { ADVICE, DOUBTS, HARMLESS, HR_WIKI, MISTAKES } from "../support/mistakes.js";
import { diagnoseBuild } from "../support/real-build.js";
import { brief, diagnose } from "../support/wiki.js";

const nameOf = (files) => JSON.stringify(files["P.md"] ?? files).slice(0, 130);
const severities = (found) => [...new Set(found.map(({ severity }) => severity))].join();

/** A tag that is left out gets this warning, whether or not it looks like a restriction. */
const withoutDroppedHtml = (found) => found.filter(({ code }) => code !== "dropped-html");

function withStrict(files, strict = "true") {
  const all = { ...HR_WIKI, ...files };
  const settings = all["gatefold.yml"];
  return settings === null ? all : { ...all, "gatefold.yml": `${settings}strict: ${strict}\n` };
}

for (const [kind, cases] of Object.entries(MISTAKES)) {
  for (const files of cases) {
    test(`${kind} stops the build: ${nameOf(files)}`, async () => {
      assert.match(severities(await diagnoseBuild({ ...HR_WIKI, ...files })), "error");
      assert.match(severities(await diagnose(withStrict(files))), "error");
    });
  }
}

for (const files of DOUBTS) {
  test(`a doubt is a warning that suggests strict, and an error under it: ${nameOf(files)}`, async () => {
    const found = await diagnoseBuild({ ...HR_WIKI, ...files });
    assert.is(severities(found), "warning");
    assert.match(found[0].fix, "With `strict`");
    assert.is(severities(await diagnose(withStrict(files))), "error");
  });
}

for (const files of ADVICE) {
  test(`this is always a warning: ${nameOf(files)}`, async () => {
    assert.is(severities(await diagnoseBuild({ ...HR_WIKI, ...files })), "warning");
    assert.is(severities(await diagnose(withStrict(files))), "warning");
  });
}

for (const files of HARMLESS) {
  test(`no false alarm: ${nameOf(files)}`, async () => {
    assert.equal(withoutDroppedHtml(await diagnose({ ...HR_WIKI, ...files })), []);
  });
}

const MESSAGES = [
  [
    page("acl: [HR team]"),
    'P.md:2 no user or group is called "HR team"',
    'did you mean "hr"? If not, add it to _users.yml or _groups/',
  ],
  [
    page("acl: [ana until 2999-01-31]"),
    'P.md:2 no user or group is called "ana until 2999-01-31"',
    "in an ACL or a group, give dates like `{name: ana, until: 2999-01-31}`",
  ],
  [
    page("publish_at: 01.02.2999"),
    'P.md:2 "01.02.2999", under "publish_at", can be read in two ways',
    "write 2999-01-02 (2 January) or 2999-02-01 (1 February)",
  ],
  ...["", "\n:::"].map((closer) => [
    `::: only hr Pay is 90k :::${closer}\n`,
    "P.md:1 a section cannot stand on one line",
    "put its text, and then its closing `:::`, on lines of their own",
  ]),
  [
    page("acl:\n  acl: [hr]"),
    'P.md:3 an ACL holds rights, and not another "acl"',
    "remove this key, and move what is under it to its place, as in `read: [a-group]`",
  ],
  [
    page("visible_to: [hrr]"),
    'P.md:2 "visible_to" looks like a restriction, but has no effect',
    "write `acl: {read: [hr]}`. If the key is your own, add it to `own_keys` in gatefold.yml",
  ],
  [
    page("title: Pay\npublishDate: 2999-01-01"),
    'P.md:3 "publishDate: 2999-01-01" looks like a restriction, but has no effect',
    "write the date under `publish_at`. If the key is your own, add it to `own_keys` in gatefold.yml",
  ],
  [
    page("description: >\n  Pay.\n  acl: [hr]"),
    'P.md:4 "acl" has no effect here, since it is part of the text of "description"',
    "start it at the left margin",
  ],
  [
    "---\nacl: [hr]\n--\nText.\n\n---\nMore.\n",
    "P.md:3 this line does not close the front matter",
    "write `---` alone, at the left margin",
  ],
];
for (const [text, cause, fix] of MESSAGES) {
  test(`the message says: ${cause}`, async () => {
    const found = await diagnose({ ...HR_WIKI, "P.md": text });
    assert.equal(
      found.map((each) => [`${each.file}:${each.line} ${each.cause}`, each.fix]),
      [[cause, fix]],
    );
  });
}

test("an emptied gatefold.yml gets a warning", async () => {
  for (const text of ["", "# acl: [crew]\n"]) {
    assert.equal((await diagnoseBuild({ "gatefold.yml": text })).map(brief), ["gatefold.yml:1 warning empty-settings"]);
  }
});

const UNLISTED = {
  "P.md": page(
    "title: Pay\nReviewer: ana",
    "::: quiz\na\n:::\n\n<Badge>b</Badge> <name> {{< youtube c >}}\n\n> [!NOTE]\n> d",
  ),
  "Draft.md": page("draft: true\nmood: calm"),
  "_config.yml": "theme: minimal\n",
};

test("under strict, a class for one programming language is no restriction, unless it names people or secrecy", async () => {
  const errorsFor = async (name, files) => {
    const found = await diagnoseBuild(withStrict({ ...files, "P.md": `<div class="${name}">\n\nText.\n\n</div>\n` }));
    return withoutDroppedHtml(found).map(brief);
  };
  assert.equal(await errorsFor("typescript-only"), []);
  for (const [name, files] of [
    ["typescript-internal-only"],
    ["gold-only"],
    ["swift-only", { "_groups/swift.yml": "members: []" }],
  ])
    assert.equal(await errorsFor(name, files), ["P.md:1 error stray-block"], name);
});

test("strict refuses each key, block and rule file that it was not told of, in drafts too", async () => {
  const withoutStrict = await diagnoseBuild({ ...HR_WIKI, ...UNLISTED });
  assert.equal(withoutDroppedHtml(withoutStrict).map(brief), ["P.md:5 warning unknown-construct"]);
  assert.equal((await diagnoseBuild(withStrict(UNLISTED))).map(brief), [
    "Draft.md:3 error unlisted-key",
    "P.md:3 error unlisted-key",
    "P.md:5 error unlisted-block",
    "P.md:9 error unlisted-block",
    "P.md:9 error unlisted-block",
    "_config.yml:1 error unlisted-file",
  ]);
  const lists = "{keys: [reviewer, mood], blocks: [quiz, badge, youtube]}\nignore: [/_config.yml]";
  assert.equal(withoutDroppedHtml(await diagnoseBuild(withStrict(UNLISTED, lists))), []);
  assert.equal(await diagnoseBuild(withStrict(UNLISTED, "false")), withoutStrict);
});

test("to list a name does not turn off the checks of its value, but own_keys does", async () => {
  const files = { "P.md": page("status: draft\nvisible_to: hr", "::: private\na\n:::") };
  const listed = await diagnose(withStrict(files, "{keys: [status, visible_to], blocks: [private]}"));
  assert.equal(listed.map(brief), ["P.md:2 error stray-key", "P.md:3 error stray-key", "P.md:5 error bad-section"]);
  const own = withStrict({ "P.md": page("status: draft\nvisible_to: hr") }, "true\nown_keys: [status, visible_to]");
  assert.equal(await diagnose(own), []);
});

test("to list a key settles the doubt about a group that it names", async () => {
  assert.equal(await diagnose(withStrict({ "P.md": page("budget: hr") }, "{keys: [budget]}")), []);
});

test("strict takes neither a comment nor a line of text at the top for front matter", async () => {
  for (const text of ["<!--\n  source: a script\n-->\n", "logo: https://example.com/a.svg\n", "note: this is old\n"]) {
    assert.equal(await diagnose(withStrict({ "P.md": text })), [], text);
  }
});

test("a mistyped strict is an error", async () => {
  for (const strict of ["ture", "", "{key: [a]}", "[a]"]) {
    assert.is(severities(await diagnose(withStrict({}, strict))), "error", strict);
  }
});

test("a note that the build leaves out is not checked, until it is published", async () => {
  const vault = { "gatefold.yml": "publish: chosen\nacl: {read: nobody}\nstrict: true\n" };
  const note = (rule) => ({ ...HR_WIKI, ...vault, "P.md": page(`${rule}\nmood: calm`, "<div hidden>a</div>") });
  assert.equal(await diagnoseBuild(note("title: P")), []);
  assert.equal((await diagnoseBuild(note("acl: public"))).map(brief), [
    "P.md:3 error unlisted-key",
    "P.md:5 error stray-block",
  ]);
});

test("a block becomes an error when a group gets its name, though the page is cached", async () => {
  const files = { ...HR_WIKI, "P.md": "<legal>quince</legal>\n" };
  assert.equal((await diagnoseBuild(files)).map(brief), ["P.md:1 warning dropped-html"]);
  const found = await diagnoseBuild({ ...files, "_groups/legal.yml": "members: [ana]\n" });
  assert.equal(found.map(brief), ["P.md:1 error stray-block"]);
});

test.run();
