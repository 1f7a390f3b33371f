import { writeFileSync } from "node:fs";
import { hashSync } from "bcryptjs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { loadWiki } from "../../dist/index.js";
import { writeFiles } from "../support/files.js";
import { git } from "../support/git.js";
import { imported, PLAIN_TWIKI, rcsFile, twikiFiles } from "../support/old-wikis.js";

const quickly = (files) => imported("twiki", files, { history: false });
const set = (name, value) => `   * Set ${name} = ${value}\n`;
const hidden = (name, value) => `%META:PREFERENCE{name="${name}" title="${name}" type="Set" value="${value}"}%\n`;
const FOSWIKI = "$Foswiki::cfg{SuperAdminGroup} = 'AdminGroup';\n";

/** Each is a topic in a web that only Ben may read, and its readers under TWiki and under Foswiki. */
const RULES = {
  "in a comment": [`<!--\n${set("ALLOWTOPICVIEW", "Main.Ana")}-->`, "Ana"],
  "in verbatim text": [`<verbatim>\n${set("ALLOWTOPICVIEW", "Ana")}</verbatim>`, "Ana"],
  "over two lines": [`${set("ALLOWTOPICVIEW", "<nop>Ana,")}     Ben`, "Ana Ben"],
  "hidden, which beats the text": [hidden("ALLOWTOPICVIEW", "Ana") + set("ALLOWTOPICVIEW", "Ben"), "Ana"],
  "in a form": ['%META:FIELD{name="DENYTOPICVIEW" attributes="S" value="Ben"}%', ""],
  "by login name": [set("DENYTOPICVIEW", "bkay"), ""],
  "with a group that is hidden": [set("ALLOWTOPICVIEW", "CrewGroup"), "Ana"],
  "with the wrong indent": ["  * Set ALLOWTOPICVIEW = Ana", "Ben"],
  "an empty deny": [set("DENYTOPICVIEW", ""), "Ben"],
  "denying a variable": [set("DENYTOPICVIEW", "%BANNED%"), ""],
  "denying everyone": [set("DENYTOPICVIEW", "*") + set("ALLOWTOPICVIEW", "Ana"), ""],
  "allowing everyone": [set("ALLOWTOPICVIEW", "*"), "", "- Ana Ben"],
  "allowing Foswiki's guest": [set("ALLOWTOPICVIEW", "WikiGuest"), "-"],
  Local: ["   * Local ALLOWTOPICVIEW = Ana", "", "Ana"],
};
for (const [engine, settings] of Object.entries({ TWiki: PLAIN_TWIKI, Foswiki: FOSWIKI })) {
  const topics = Object.fromEntries(Object.values(RULES).map(([text], index) => [`Web/Topic${index}`, text]));
  const around = {
    "Web/WebPreferences": set("ALLOWWEBVIEW", "Ben"),
    "Main/CrewGroup": hidden("GROUP", "Ana"),
    "Main/TWikiUsers": "   * Ben - bkay - 01 Jan 2009\n",
  };
  const result = await quickly({ ...twikiFiles({ ...topics, ...around }), "lib/LocalSite.cfg": settings });
  for (const [index, [name, [, inTwiki, inFoswiki = inTwiki]]] of Object.entries(RULES).entries()) {
    test(`${engine}: a rule ${name}`, () =>
      assert.is(result.holders(`Web/Topic${index}`), engine === "TWiki" ? inTwiki : inFoswiki));
  }
}

const OPEN_TOPIC = {
  "Web/Open": set("ALLOWTOPICVIEW", "TWikiGuest, Ben"),
  "Main/TWikiAdminGroup": set("GROUP", "Ana"),
};
const DOUBTFUL_SETTINGS = {
  missing: [null, "It was not found"],
  computed: ["$TWiki::cfg{AuthScripts} = join(',', @scripts);", "LocalSite.cfg:1: AuthScripts is computed"],
  code: [`${PLAIN_TWIKI}do 'more.cfg';`, "LocalSite.cfg:3: This is code"],
  "for groups in LDAP": [
    "$TWiki::cfg{UserMappingManager} = 'TWiki::Users::LdapUserMapping';",
    "Groups come from outside",
  ],
};
for (const [name, [text, reason]] of Object.entries(DOUBTFUL_SETTINGS)) {
  test(`only admins get in where the settings are: ${name}`, async () => {
    const result = await quickly({ ...twikiFiles(OPEN_TOPIC), "lib/LocalSite.cfg": text });
    assert.is(result.holders("Web/Open"), "Ana");
    assert.match(result.about("closed").join(), reason);
    writeFiles({ "gatefold.yml": result.read("gatefold.yml").replace("admins_only: true\n", "") }, result.output);
    assert.ok((await loadWiki(result.output)).rights("Web/Open", null).includes("read"));
  });
}

test("guests stay out of what the engine made them sign in for", async () => {
  const topics = { ...OPEN_TOPIC, "Web/Plain": "", "Dock/Plain": "", "Dock/WebPreferences": set("DENYWEBVIEW", "Ben") };
  const login = "$TWiki::cfg{LoginManager} = 'TWiki::LoginManager::TemplateLogin';\n";
  const usual = await quickly({ ...twikiFiles(topics), "lib/LocalSite.cfg": login });
  assert.equal([usual.holders("Web/Plain"), usual.holders("Web/Plain", "write")], ["- Ana Ben", "Ana Ben"]);
  const closed = await quickly({
    ...twikiFiles(topics),
    "lib/LocalSite.cfg": `${login}$TWiki::cfg{'AuthScripts'} = "edit,view";`,
  });
  assert.equal(
    ["Web/Plain", "Web/Open", "Dock/Plain"].map((page) => closed.holders(page)),
    ["Ana Ben", "Ana Ben", "Ana"],
  );
});

test("the report says that no rule covers new pages in the top folder", async () => {
  const { about } = await quickly(twikiFiles({ "Web/WebPreferences": set("ALLOWWEBCHANGE", "Ana") }));
  assert.match(about("access").join(), "no rule limits who may add one to the top folder");
});

test("damaged preferences close their web, and a damaged group the wiki", async () => {
  const web = await quickly(twikiFiles({ "Web/WebPreferences": "\0\0\0", "Web/Sub/Topic": "", "Dock/Topic": "" }));
  assert.equal([web.holders("Web/Sub/Topic"), web.holders("Dock/Topic")], ["", "- Ana Ben"]);
  const group = await quickly(
    twikiFiles({ "Main/BannedGroup": "\0\0\0", "Web/Topic": set("DENYTOPICVIEW", "BannedGroup") }),
  );
  assert.is(group.holders("Web/Topic"), "");
});

test("users come from the password file, the list of users and their own topics", async () => {
  const hash = hashSync("oars", 4).replace("$2b$", "$2y$");
  const result = await quickly({
    ...twikiFiles({
      "Main/TWikiUsers":
        "   * A - <a name=A>- - -</a>\n   * AnaNg - ang - 01 Jan 2009\n   * BenKay - 02 Jan 2009\n   * TWikiGuest - guest - 01 Jan 2000\n",
      "Main/BenKay": '%META:FORM{name="TWiki.UserForm"}%\n%META:FIELD{name="Email" value="ben@example.com"}%',
    }),
    "data/.htpasswd": `ang:${hash}:ana@example.com;ng@example.com\r\nBenKay:rl2Xy9Qw1bC3k:\r\n`,
  });
  assert.equal(parse(result.read("_users.yml")), {
    AnaNg: { emails: ["ana@example.com", "ng@example.com"], password: hash },
    BenKay: { emails: ["ben@example.com"] },
  });
  assert.match(result.read(".import-report.md"), "- BenKay (ben@example.com)");
});

test("names and text in the site's character set", async () => {
  const source = writeFiles({
    ...twikiFiles({ "Web/A": "" }),
    "lib/LocalSite.cfg": "$TWiki::cfg{Site}{CharSet} = 'iso-8859-2';",
  });
  writeFileSync(Buffer.from(`${source}/data/Web/\xa3\xf3d\xbc.txt`, "latin1"), Buffer.from("\xbf\xf3\xb3w", "latin1"));
  assert.is((await quickly(source)).read("Web/Łódź.md"), "żółw\n");
});

test("history comes from RCS and Foswiki's plain files, and each revision has its own rules", async () => {
  const info = (author, day) => `%META:TOPICINFO{author="${author}" date="${Date.UTC(2005, 0, day) / 1000}"}%\n`;
  const last = `${info("Ben", 3)}Open day @ noon.\n`;
  const { output, about } = await imported("twiki", {
    ...twikiFiles({ "Web/Log": last, "Web/Plain": `${info("Ben", 6)}New.`, "Web/Torn": `${info("Ana", 7)}Whole.` }),
    "data/Web/Log.txt,v": rcsFile([
      { text: `quince\n${set("ALLOWTOPICVIEW", "Ana")}`, author: "Ana", date: "99.12.31.12.00.00", log: "First go" },
      { text: last },
    ]),
    "pub/Web/Log/a.bin": "two",
    "pub/Web/Log/a.bin,v": rcsFile([
      { text: "\xff\0one", author: "Ana", date: "2005.01.02.00.00.00" },
      { text: "two", author: "Ben", date: "2005.01.04.00.00.00" },
    ]),
    "data/Web/Plain,pfv/1": `${info("Ana", 5)}Old.`,
    "data/Web/Torn.txt,v": "head 1.2;\ndesc @cut",
  });
  assert.equal(git(output, ["log", "--reverse", "--format=%as %an %s", "--", "Web"]).split("\n"), [
    "1999-12-31 Ana First go",
    "2005-01-02 Ana Attach a.bin to Web/Log",
    "2005-01-03 Ben Edit Web/Log",
    "2005-01-04 Ben Attach a.bin to Web/Log",
    "2005-01-05 Ana Create Web/Plain",
    "2005-01-06 Ben Edit Web/Plain",
    "2005-01-07 Ana Create Web/Torn",
  ]);
  assert.equal(about("damaged"), ["data/Web/Torn.txt,v: This history was left out: it is cut short."]);
  assert.is(git(output, ["status", "--porcelain"]), "");
  git(output, ["checkout", "-q", "HEAD~7"]);
  const then = await loadWiki(output);
  assert.equal(
    ["Ana", "Ben"].map((name) => then.rights("Web/Log", { name }).includes("read")),
    [true, false],
  );
});

test.run();
