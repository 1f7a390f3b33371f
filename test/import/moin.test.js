import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { hashSync } from "bcryptjs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { loadWiki } from "../../dist/index.js";
import { writeFiles } from "../support/files.js";
import { git } from "../support/git.js";
import { imported, moinFiles, moinUserId, OPEN_MOIN } from "../support/old-wikis.js";

const quickly = (files) => imported("moin", files, { history: false });
const config = (...lines) =>
  `class Config(multiconfig.DefaultConfig):\n${lines.map((line) => `    ${line}\n`).join("")}`;
const OPEN = "acl_rights_default = u'All:read'";

const PLAIN_SETTINGS = {
  "strings in pieces": [config('acl_rights_default = (u"Ana:read "  # staff', '    ur"""Ben:read""")'), "Ana Ben"],
  "the last value, and no comment": [config(OPEN, "acl_rights_default = 'Ana:read'", `# ${OPEN}`), "Ana"],
  "a base class": [
    `class Base(DefaultConfig):\n  acl_rights_before = 'Ben:'\nclass Config(Base):\n  ${OPEN}\n`,
    "- Ana",
  ],
  "a farm": ["from farmconfig import FarmConfig\nclass Config(FarmConfig):\n\tsitename = 'A'\n", "Ben"],
  "other code": [
    `import os\n${config(OPEN, "data_dir = os.path.join(a, 'b')", "from MoinMoin.security.antispam import SecurityPolicy")}`,
    "- Ana Ben",
  ],
  "UTF-16 with CRLF": [
    Buffer.from(`\ufeff${config("acl_rights_default = 'Ana:read'").replaceAll("\n", "\r\n")}`, "utf16le"),
    "Ana",
  ],
};
for (const [name, [text, readers]] of Object.entries(PLAIN_SETTINGS)) {
  test(`settings are read: ${name}`, async () => {
    const farm = "class FarmConfig(DefaultConfig):\n    acl_rights_default = u'Ben:read'\n";
    const result = await quickly({ ...moinFiles({ Page: "Text." }), "wikiconfig.py": text, "farmconfig.py": farm });
    assert.equal([result.holders("Page"), result.about("closed")], [readers, []]);
  });
}

const DOUBTFUL_SETTINGS = {
  missing: [null, "wikiconfig.py: It was not found"],
  computed: [config(OPEN, "acl_rights_before = u'%s:' % banned"), "wikiconfig.py:3: acl_rights_before is computed"],
  "added to": [config(OPEN, "acl_rights_default += more"), "acl_rights_default is computed"],
  conditional: [config("if public:", `    ${OPEN}`), "acl_rights_default is computed"],
  "set later": [`${config(OPEN)}Config.acl_hierarchic = True\n`, "acl_hierarchic is computed"],
  "a policy of its own": [config(OPEN, "from ours import SecurityPolicy"), "SecurityPolicy may change"],
  "groups from elsewhere": [config(OPEN, "def groups(self, request):", "    return Ldap()"), "groups may change"],
  "an unknown base": [`class Config(Ours):\n    ${OPEN}\n`, "inherits settings from Ours"],
  "not Python": [config(OPEN, "a = 'open"), "no plain `class Config`"],
};
for (const [name, [text, reason]] of Object.entries(DOUBTFUL_SETTINGS)) {
  test(`only admins get in where the settings are: ${name}`, async () => {
    const result = await quickly({ ...moinFiles({ Page: "Text.", Open: "#acl All:read\n" }), "wikiconfig.py": text });
    assert.equal([result.holders("Page"), result.holders("Open")], ["", ""]);
    assert.match(result.about("closed").join(), reason);
    writeFiles({ "gatefold.yml": `${result.read("gatefold.yml")}admins: [Ana]\n` }, result.output);
    assert.ok((await loadWiki(result.output)).rights("Page", { name: "Ana" }).includes("read"));
  });
}

test("an ACL counts where the engine reads one, and nowhere else", async () => {
  const result = await quickly(
    moinFiles({
      AfterComment: "## note\r\n#ACL Ana:read\r\nText.",
      TwoLines: "#acl -Ben:read stray\n#acl Known:read\n",
      TooLate: "\n#acl Ana:read\n",
      Creole: "#format creole\n#acl Ben:read\n# item",
      Departed: "#acl Cleo:read Ana:read\n",
    }),
  );
  const pages = ["AfterComment", "TwoLines", "TooLate", "Creole", "Departed"];
  assert.equal(
    pages.map((page) => result.holders(page)),
    ["Ana", "Ana", "- Ana Ben", "Ben", "Ana"],
  );
  assert.match(result.about("access").join(), 'TooLate.md: MoinMoin did not read "#acl Ana:read" as an ACL');
  assert.match(result.read("gatefold.yml"), "lenient: true");
  assert.match(result.read(".import-report.md"), 'Departed.md:2: warning: no user or group is called "Cleo"');
});

test("a group keeps its members and their remarks", async () => {
  const result = await quickly(
    moinFiles({
      Ana: "",
      CrewGroup: "Crew:\n * [[Ana|the cox]] (since May)\n  * Ben\n{{{\n * Ben\n}}}",
      Log: "#acl CrewGroup:read",
    }),
  );
  assert.is(result.holders("Log"), "Ana");
  assert.match(result.read("CrewGroup.md"), "Crew:\n\n * [[Ana]]\n   - the cox (since May)\n   - Ben\n");
});

test("a deleted page's ACL goes on guarding the pages below it", async () => {
  const files = moinFiles({ Pay: ["#acl Ana:read\nquince", null], "Pay/Bands": "Text." });
  const result = await quickly({ ...files, "wikiconfig.py": config(OPEN, "acl_hierarchic = True") });
  assert.is(result.holders("Pay/Bands"), "Ana");
  assert.not.match(result.read("Pay.md"), "quince");
});

test("names that clash are moved apart, with the pages below them", async () => {
  const files = moinFiles({
    "Pay day": "#acl Ana:read",
    "Pay day/May": "",
    "pay-day": "[[pay-day/May|May]]",
    "pay-day/May": "",
  });
  const result = await quickly({ ...files, "wikiconfig.py": config(OPEN, "acl_hierarchic = 1") });
  assert.equal([result.holders("Pay day/May"), result.holders("pay-day-2/May")], ["Ana", "- Ana Ben"]);
  assert.is(result.read("pay-day-2.md"), "---\ntitle: pay-day\n---\n\n[May](pay-day-2/May)\n");
  const groups = await quickly(
    moinFiles({ CrewGroup: " * Ana", crewGroup: " * Ben", Log: "#acl crewGroup: All:read" }),
  );
  assert.is(groups.holders("Log"), "");
});

const GB2312_FRONT_PAGE = Buffer.from([0xd6, 0xf7, 0xd2, 0xb3]);
for (const [language, settings, front, footer, tag] of [
  ["de", "page_category_regex = ur'(?P<all>Kategorie(?P<key>\\S+))'", "StartSeite", "KategorieBoote", "Boote"],
  ["zh-tw", "page_category_regex = ur'(?P<all>(?P<key>\\S+)類)'", "首頁", "[[船隻類]]", "船隻"],
  [
    "zh",
    Buffer.concat([Buffer.from("page_front_page = u'"), GB2312_FRONT_PAGE, Buffer.from("'")]),
    "主页",
    "CategoryX",
    "X",
  ],
]) {
  test(`a wiki in ${language} keeps its front page and categories`, async () => {
    const config = [`# -*- coding: gb2312 -*-\n${OPEN_MOIN}    language_default = '${language}'\n    `, settings, "\n"];
    const { read } = await quickly({
      ...moinFiles({ FrontPage: "Stock text", [front]: `Text\n----\n${footer}` }),
      "wikiconfig.py": Buffer.concat(config.map((part) => Buffer.from(part))),
    });
    assert.match(read(`${front}.md`), `tags:\n  - ${tag}\nredirect_from:\n  - Home\n`);
    assert.match(read("gatefold.yml"), `language: ${language}\n`);
  });
}

test("redirects, categories and includes that go round", async () => {
  const { read } = await quickly(
    moinFiles({
      Old: "#redirect New",
      New: "<<Include(Part)>>\n----\nCategoryBoats",
      Part: "<<Include(New)>>",
      Loop: "#redirect Loop",
    }),
  );
  assert.is(read("Old.md"), "---\nredirect: /New\n---\n\nThis page has moved to [[New]].\n");
  assert.is(read("New.md"), "---\ntags:\n  - Boats\n---\n\n![[Part]]\n\n***\n\nCategoryBoats\n");
  assert.is(read("Part.md"), "`<<Include(New)>>` [[New]]\n");
  assert.not.match(read("Loop.md"), "redirect:");
});

test("a damaged page is closed and reported, and the rest arrive", async () => {
  const source = writeFiles({
    ...moinFiles({
      Sound: "Text.",
      Lost: ["one", "two"],
      Zeroed: "\0\0\0\0All:read",
      Deep: `#acl Ana:read\n${Array.from({ length: 99 }, (_, n) => `${" ".repeat(n + 1)}* a\n`).join("")}`,
    }),
    "pages/Lost/current": "",
    "pages/Linked/current": "00000001",
    "pages/Linked/revisions/.keep": "",
  });
  symlinkSync(join(writeFiles({ other: "quince" }), "other"), join(source, "pages/Linked/revisions/00000001"));
  const result = await quickly(source);
  assert.equal(
    ["Sound", "Lost", "Zeroed", "Linked", "Deep"].map((page) => result.holders(page)),
    ["- Ana Ben", "", "", "", "Ana"],
  );
  assert.equal(
    result.about("damaged").map((note) => note.split(":")[0]),
    ["Deep.md", "Linked.md", "Lost.md", "Zeroed.md"],
  );
  assert.match(result.read("Lost.md"), "two");
  assert.not.match(result.read("Linked.md"), "quince");
});

test("users keep their names and emails, and a bcrypt password", async () => {
  const hash = hashSync("oars", 4);
  const result = await quickly({
    ...moinFiles({ Page: "" }, []),
    "user/1.1": `name=Ana\naliasname=Ana Ng\nemail=Ana@example.com\nenc_password={PASSLIB}${hash}\n`,
    "user/1.2": "name=Ben Ó\nemail=ana@example.com\nenc_password={SHA}abc\n",
    "user/1.3": "name=Cleo\ndisabled=1\n",
    "user/1.4": "name=CrewGroup\n",
    "user/1.1.trail": "FrontPage\n",
  });
  assert.equal(parse(result.read("_users.yml")), {
    Ana: { name: "Ana Ng", emails: ["ana@example.com"], password: hash },
    "Ben Ó": {},
    Cleo: { disabled: true },
  });
  assert.equal([result.toInvite, result.about("users").length], [["Ben Ó"], 2]);
});

test("history has authors and dates, and each revision its own rules", async () => {
  const entry = (day, revision, action, page, user, extra = "", comment = "") =>
    `${[Date.UTC(2009, 0, day) * 1000, `0000000${revision}`, action, page, "192.0.2.1", "pc", user, extra, comment].join("\t")}\n`;
  const { output, read, has } = await imported("moin", {
    ...moinFiles({ Log: ["#acl Ana:read\nquince", "Open day."], Gone: ["#acl Ben:read\nOnce.", null] }),
    [`user/${moinUserId(0)}`]: "name=Ana\nemail=ana@example.com\n",
    "pages/Log/edit-log":
      entry(1, 1, "SAVENEW", "Log", moinUserId(0)) +
      entry(3, 9, "ATTNEW", "Log", moinUserId(1), "a%20b.txt") +
      entry(4, 2, "SAVE/RENAME", "Log", "", "Diary", "Open it"),
    "pages/Log/attachments/a b.txt": "a\r\n",
    "edit-log": entry(2, 1, "SAVENEW", "Gone", moinUserId(1)) + entry(5, 2, "SAVE", "Gone", moinUserId(1)),
  });
  assert.equal(git(output, ["log", "--reverse", "--format=%as %an <%ae> %s", "HEAD~"]).split("\n"), [
    "2009-01-01 Gatefold import <import@gatefold.invalid> Add the settings and users of the old wiki",
    "2009-01-01 Ana <ana@example.com> Create Log",
    "2009-01-02 Ben <> Create Gone",
    "2009-01-03 Ben <> Attach a b.txt to Log",
    "2009-01-04 anonymous <> Open it",
    "2009-01-05 Ben <> Delete Gone",
  ]);
  assert.equal(
    [git(output, ["status", "--porcelain"]), git(output, ["fsck", "--strict"]), has("Gone.md")],
    ["", "", false],
  );
  assert.match(read("Log.md"), "redirect_from:\n  - Diary");
  git(output, ["checkout", "-q", "HEAD~4"]);
  const then = await loadWiki(output);
  assert.equal(
    ["Log", "Gone"].map((page) => then.rights(page, { name: "Ben" }).includes("read")),
    [false, true],
  );
});

test.run();
