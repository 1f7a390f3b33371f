import { test } from "uvu";
import * as assert from "uvu/assert";
import { crewOnly, page } from "../support/files.js";
import { build, VAULT } from "../support/pages.js";

const TEXT = crewOnly("# Café 計画\n\n::: only ben\nquince\n:::\n\n> [!only ana]\n> Hers\n\n%% a %%\n```\ncode\n```");
const utf16 = (text) => Buffer.from(text, "utf16le");
const SAVED = {
  "a BOM and CRLF": `\ufeff${TEXT.replaceAll("\n", "\r\n")}`,
  "CR alone": TEXT.replaceAll("\n", "\r"),
  "UTF-16": utf16(`\ufeff${TEXT}`),
  "UTF-16 with no BOM": utf16(TEXT),
  "big-endian UTF-16": utf16(`\ufeff${TEXT}`).swap16(),
  "no last line break": TEXT.trimEnd(),
  "a blank first line": `\n${TEXT}`,
};
for (const [name, bytes] of Object.entries(SAVED)) {
  test(`a page saved with ${name} is the same page`, async () => {
    const [clean, saved] = [await build({ "Home.md": TEXT }), await build({ "Home.md": bytes })];
    assert.equal([saved.reads("Home", "ana"), saved.reads("Home", "ben")], [true, false]);
    assert.is(saved.html("Home", "ana"), clean.html("Home", "ana"));
    assert.match(saved.html("Home", "ana"), /^<h1 id="café-計画">.*Hers/s);
  });
}

test("an older encoding is named, with its line", async () => {
  assert.equal((await build({ "Home.md": Buffer.from("Menu\nCafé", "latin1") })).errors, ["Home.md:2 encoding"]);
});

test("titles come from the file's name or the front matter, and dates and numbers stay as typed", async () => {
  const files = {
    "Rain-plan.md": "# Other",
    "A.md": page("title: 2024-03-01"),
    "B.md": page("title: 1.10"),
    "Empty.md": "",
  };
  const wiki = await build(files);
  assert.equal(
    ["Rain-plan", "A", "B", "Empty"].map((name) => wiki.page(name).title),
    ["Rain plan", "2024-03-01", "1.10", "Empty"],
  );
  assert.is(wiki.html("Empty"), "");
  assert.is((await build({ ...VAULT, ...files })).page("Rain-plan").title, "Rain-plan");
});

const FRONT_MATTER = [
  ...[
    "draft: false",
    "publish: true",
    "published: 2024-03-01",
    "published:",
    "layout: post\nweight: 3",
    '{"title": "JSON"}',
    "",
  ].map((yaml) => [yaml, "open"]),
  ...['draft: "true"', "draft: yes", 'publish: "false"', '{"acl": ["crew"]}'].map((yaml) => [yaml, "hidden"]),
  ...[
    "draft: maybe",
    "password: x",
    "unlisted: true",
    "dg-publish: false",
    "groups: [crew]",
    "rbac: x",
    "name: {{date}} notes",
  ].map((yaml) => [yaml, "error"]),
];
for (const [yaml, expected] of FRONT_MATTER) {
  test(`front matter ${JSON.stringify(yaml)} is ${expected}`, async () => {
    const wiki = await build({ "Home.md": page(yaml) });
    assert.is(wiki.errors.length > 0 ? "error" : wiki.reads("Home") ? "open" : "hidden", expected);
  });
}

test("`draft: false` never widens access", async () => {
  assert.not.ok(
    (await build({ "a/_acl.yml": "read: [crew]", "a/B.md": page("draft: false\npublish: true") })).reads("a/B"),
  );
});

test("a template that is not YAML is left out with a warning, unless a folder needs its rules", async () => {
  const template = { ...VAULT, "Templates/Day.md": page("acl: [crew]\nmade: {{date}}\nname: {{date}} notes") };
  const wiki = await build(template);
  assert.equal([wiki.warnings, wiki.page("Templates/Day")], [["Templates/Day.md:1 template"], undefined]);
  assert.match((await build({ ...template, "Templates/day/Pay.md": "quince" })).errors.join(), "Templates/Day.md:");
});

test("a decomposed accent in a name is under the same glob as a composed one", async () => {
  const wiki = await build({
    "gatefold.yml": 'acl: public\npaths: {"Café-*": [crew]}',
    "Cafe\u0301-pay.md": "",
    "Café-menu.md": "",
  });
  assert.equal([wiki.reads("Café-pay"), wiki.reads("Café-menu"), wiki.reads("Café-pay", "ana")], [false, false, true]);
});

test("pages in other formats are named in a warning", async () => {
  const names = ["asciidoc", "creole", "mediawiki", "org", "pod", "rdoc", "rst", "textile"].map((type) => `A.${type}`);
  const { warnings } = await build({ "Home.md": "", ...Object.fromEntries(names.map((name) => [name, "x"])) });
  assert.equal(
    warnings,
    names.map((name) => `${name}:1 other-format`),
  );
});

test.run();
