import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadWiki, WikiError } from "../../dist/index.js";
import { crewOnly, page, usersFile, writeFiles } from "../support/files.js";
import { holders, loadCrewWiki } from "../support/wiki.js";

const site = (text) => ({ "gatefold.yml": text });
const open = (text) => site(`acl: {read: everyone}\n${text}`);
const utf16 = (text) => Buffer.from(text, "utf16le");

// Each row: a name, files, and who of anonymous (-), ana and ben then holds a right (read unless named) on a/b/P.
const cases = [
  ["with no rule, readers sign in", site(""), "ana ben"],
  ["with no rule, nobody writes a page that has no owner", site(""), "", "write"],
  ["with no rule, the owner writes", { "a/b/P.md": page("owner: Ben") }, "ben", "write"],
  ["with no rule, not even the owner is admin", { "a/b/P.md": page("owner: ben") }, "", "admin"],
  ["a list is the readers", { "a/b/P.md": page("acl: [crew]") }, "ana"],
  ["principals may be one string", { "a/b/P.md": page("acl: {read: 'ANA, Ben'}") }, "ana ben"],
  ["an empty list is nobody", { "a/b/P.md": page("acl: []") }, ""],
  ["anonymous is not everyone", { "a/b/P.md": page("acl: [anonymous]") }, "-"],
  ["internal", { "a/b/P.md": page("acl: internal") }, "ana ben"],
  ["a named ACL", { ...open("acls: {Board: [ben]}"), "a/b/P.md": page("acl: board") }, "ben"],
  ["a folder's rule reaches down", { "a/_acl.yml": "read: [crew]" }, "ana"],
  ["the nearer folder wins", { "a/_acl.yml": "read: [crew]", "a/b/_acl.yml": "read: [ben]" }, "ben"],
  ["each right has its own nearest rule", { "a/_acl.yml": "read: [crew]", "a/b/_acl.yml": "write: [ben]" }, "ana"],
  ["a page may be wider than its folder", { "a/_acl.yml": "[crew]", "a/b/P.md": page("acl: public") }, "- ana ben"],
  ["a parent page rules its folder", { "a/b.md": crewOnly() }, "ana"],
  ["_acl.yml beats the parent page", { "a/b.md": crewOnly(), "a/b/_acl.yml": "read: [ben]" }, "ben"],
  ["the parent page beats the folder above", { "a/b.md": crewOnly(), "a/_acl.yml": "read: [ben]" }, "ana"],
  ["a glob beats its folder's _acl.yml", { ...open("paths: {'a/b/*': [crew]}"), "a/b/_acl.yml": "[ben]" }, "ana"],
  ["but not a nearer folder's", { ...open("paths: {'a/**': [crew]}"), "a/b/_acl.yml": "[ben]" }, "ben"],
  ["the last glob wins", open("paths: {'a/**': [crew], 'a/*/P': [ben]}"), "ben"],
  ["a glob with no slash matches at any depth, in any case", open("paths: {'p*': [crew]}"), "ana"],
  ["a glob may name the file", open("paths: {'a/b/P.md': [crew]}"), "ana"],
  ["a glob that names a folder covers what is in it", open("paths: {a: [crew]}"), "ana"],
  ["a/* stops at the folder's own pages", { ...open("paths: {'a/*': [crew]}"), "a/Q.md": "" }, "- ana ben"],
  ["Home and index pages are not parents", { "Home.md": crewOnly(), "a/b/index.md": crewOnly() }, "- ana ben"],
  ["a folder is one folder in any letter case", { "A/_acl.yml": "read: [crew]" }, "ana"],
  ["inherit splices", { "a/_acl.yml": "[crew]", "a/b/P.md": page("acl: [inherit, ben]") }, "ana ben"],
  ["inherit ends at the default", { ...site("acl: [inherit]"), "a/_acl.yml": "[inherit]" }, "ana ben"],
  ["a deny beats a nearer allow", { "a/_acl.yml": "deny: {read: [ben]}", "a/b/P.md": page("acl: [ben, ana]") }, "ana"],
  ["denies add up", { "a/_acl.yml": "deny: {read: ben}", "a/b/_acl.yml": "deny: {read: crew}" }, "-"],
  ["admins pass every deny", { ...site("admins: [crew]"), "a/_acl.yml": "deny: {read: everyone}" }, "ana"],
  ["admins hold admin", site("admins: ben"), "ben", "admin"],
  ["owner is never inherited", { "a/b.md": page("owner: ben\nacl: [owner]") }, ""],
  ["an inherited `owner` is the page's own", { "a/_acl.yml": "[owner]", "a/b/P.md": page("owner: ana") }, "ana"],
  ["write sets comment", { "a/_acl.yml": "write: [crew]" }, "ana", "comment"],
  ["unless comment is beside it", { "a/_acl.yml": "{write: [crew], comment: [ben]}" }, "ben", "comment"],
  ["a nearer write beats comment", { "a/_acl.yml": "comment: [ben]", "a/b/_acl.yml": "write: crew" }, "ana", "comment"],
  [
    "write's denies bind",
    { "a/_acl.yml": "deny: {write: ben}", "a/b/_acl.yml": "history: signed-in" },
    "ana",
    "history",
  ],
  ["write does not set admin", { "a/_acl.yml": "write: [crew]" }, "", "admin"],
  ["write is reported without read", { "a/_acl.yml": "{read: nobody, write: ben}" }, "ben", "write"],
  ...[
    "draft: true",
    "private: true",
    "publish: false",
    "published: false",
    'draft: "true"',
    "Draft: yes",
    "publish: no",
  ].map((flag) => [`C13: ${flag} beats the acl`, { "a/b/P.md": page(`owner: ben\nacl: public\n${flag}`) }, "ben"]),
  ...["draft: false", "publish: true", "published: 2024-03-01", "published:"].map((flag) => [
    `C13: ${flag} changes nothing`,
    { "a/_acl.yml": "[crew]", "a/b/P.md": page(flag) },
    "ana",
  ]),
  [
    "groups nest, in cycles too",
    { "_groups/crew.yml": "members: [x]", "_groups/x.yml": "members: [crew, ben]", "a/_acl.yml": "[crew]" },
    "ben",
  ],
  ["except", { "_groups/x.yml": "{members: signed-in, except: crew}", "a/_acl.yml": "[x]" }, "ben"],
  [
    "an except of an except",
    {
      "_groups/x.yml": "{members: signed-in, except: crew}",
      "_groups/y.yml": "{members: everyone, except: x}",
      "a/_acl.yml": "[y]",
    },
    "- ana",
  ],
  [
    "a group by email domain",
    {
      "_users.yml": "ana: {emails: [a@notexample.com]}\nben: {emails: [B@Example.com]}",
      "_groups/x.yml": "emails: ['*@example.com']",
      "a/_acl.yml": "[x]",
    },
    "ben",
  ],
  [
    "a disabled user may be named, but gets nothing",
    { "_users.yml": "ana: {}\nben: {disabled: true}", "a/_acl.yml": "[ana, ben]" },
    "ana",
  ],
  ["C14: a BOM and CRLF", { "a/b/P.md": `\ufeff${crewOnly().replaceAll("\n", "\r\n")}` }, "ana"],
  ["old Mac line ends", { "a/b/P.md": crewOnly().replaceAll("\n", "\r") }, "ana"],
  ["UTF-16", { "a/b/P.md": utf16(`\ufeff${crewOnly()}`) }, "ana"],
  ["big-endian UTF-16 with no BOM", { "a/_acl.yml": utf16("read: [crew]").swap16() }, "ana"],
  ["blank lines above the fence, and blanks after it", { "a/b/P.md": "\n \n--- \nACL: {Read: crew}\n---  \n" }, "ana"],
  ["JSON between the fences", { "a/b/P.md": page('{"acl": ["crew"]}') }, "ana"],
  ["_ACL.yaml", { "a/_ACL.yaml": "read: [crew]" }, "ana"],
  ["ignore cannot drop a folder's rule", { ...open("ignore: ['*.yml']"), "a/_acl.yml": "[crew]" }, "ana"],
];

for (const [name, files, expected, right] of cases) {
  test(name, async () => {
    assert.is(holders(await loadCrewWiki({ "a/b/P.md": "Text.", ...files }), "a/b/P", right), expected);
  });
}

test("C18: names and globs are compared in NFC, with a space as a hyphen", async () => {
  const wiki = await loadCrewWiki({
    ...open("paths: {'Café-*': [crew]}"),
    "Cafe\u0301 pay.md": "",
    "Café-menu.md": "",
  });
  assert.equal([holders(wiki, "Café pay"), holders(wiki, "Cafe\u0301-menu")], ["ana", "ana"]);
});

test("brackets in a glob are plain text", async () => {
  const wiki = await loadCrewWiki({ ...open("paths: {'Pay (*)': [crew]}"), "Pay (2026).md": "", "Pay day.md": "" });
  assert.equal([holders(wiki, "Pay (2026)"), holders(wiki, "Pay day")], ["ana", "- ana ben"]);
});

test("trusted means HTTP Basic", async () => {
  const wiki = await loadCrewWiki({ "P.md": page("acl: [trusted]") });
  assert.equal([wiki.rights("P", { name: "bot" }), wiki.rights("P", { name: "bot", trusted: true })], [[], ["read"]]);
});

test("calling yourself by a group's name gives nothing", async () => {
  assert.equal((await loadCrewWiki({ "P.md": crewOnly() })).rights("P", { name: "crew" }), []);
});

test("a page that does not exist yet has its place's rules", async () => {
  const wiki = await loadCrewWiki({ "a/_acl.yml": "{read: crew, create: [owner, ana]}" });
  assert.equal(wiki.rights("a/New", { name: "ana" }), ["read", "create"]);
});

test("names that look like numbers or object members stay names", async () => {
  const wiki = await loadWiki(
    writeFiles({ "_users.yml": usersFile("007", "7", "__proto__"), "P.md": page("acl: [007, __proto__]") }),
  );
  assert.equal(
    ["007", "7", "__proto__", "constructor"].map((name) => wiki.rights("P", { name }).length),
    [1, 0, 1, 0],
  );
});

test("loadWiki rejects with the diagnostics", async () => {
  const error = await loadCrewWiki({ "P.md": page("acl: [crow]") }).catch((thrown) => thrown);
  assert.instance(error, WikiError);
  assert.equal(
    error.diagnostics.filter(({ severity }) => severity === "error"),
    [
      {
        file: "P.md",
        line: 2,
        severity: "error",
        code: "unknown-principal",
        cause: 'no user or group is called "crow"',
        fix: 'did you mean "crew"? If not, add it to _users.yml or _groups/',
      },
    ],
  );
});

test.run();
