// What the engines' tables do not cover: the other actions, and each thing that is malformed.

import { test } from "uvu";
import * as assert from "uvu/assert";
import { admits } from "../../dist/acl/guard.js";
import { modelOf, readInMemory } from "../support/access.js";
import { page } from "../support/files.js";
import { principalsOf } from "../support/principals.js";
import { brief } from "../support/wiki.js";

const USERS = ["Ann", "Bob", "Cy", "Dee"];
const set = (line) => `   * Set ${line}\n`;

function wikiOf(dialect, files, more = "") {
  const { settings = "", ...rest } = files;
  const users = USERS.map((name) => `${name}: {}\n`).join("");
  return { "gatefold.yml": `dialect: ${dialect}\n${settings}\n${more}`, "_users.yml": users, ...rest };
}

/** Who passes a guard; "-" is the anonymous visitor. */
function passing({ rules }, guard) {
  const passes = (name) => admits(guard, principalsOf(rules, name));
  return [null, ...USERS].flatMap((name) => (passes(name) ? (name ?? "-") : [])).join(" ");
}

const ALL = "- Ann Bob Cy Dee";
const TEAM = `{policy: positive, entries: [{who: guest, level: read}, {who: "user:Bob", level: edit}, {who: "user:Cy", level: read}]}`;

// In each wiki, every one of the dialect's own rights has other holders, so no action can take the wrong one unseen.
const actions = {
  moin: [
    {
      settings: 'moin: {acl_rights_default: "Dee:write"}',
      "P.md": "#acl Ann:read,write,delete Bob:write,delete,admin Cy:read,delete,revert Dee:read,write",
      "Open.md": "#acl All:read,write,delete",
    },
    {
      "P create upload comment": "Ann Bob Dee",
      "P history": "Ann Cy Dee",
      "P rename": "Ann",
      "Open rename": "Ann Bob Cy Dee",
      "New create": "Dee",
      "P/New create": "Dee",
      "New admin": "",
    },
  ],
  twiki: [
    {
      settings: "twiki: {ALLOWROOTCHANGE: 'Ann, Bob', DENYROOTCHANGE: Bob}",
      "Main/TWikiAdminGroup.md": set("GROUP = Dee"),
      "W/WebPreferences.md": set("ALLOWWEBCHANGE = Cy"),
      "W/P.md": set("ALLOWTOPICVIEW = Ann, Bob") + set("ALLOWTOPICCHANGE = Ann") + set("ALLOWTOPICRENAME = Bob"),
    },
    {
      "W/P upload comment revert admin": "Ann Dee",
      "W/P delete": "Bob Dee",
      "W/P history": "Ann Bob Dee",
      "W/P create": "Cy Dee",
      "W/New create": "Cy Dee",
      "W/Sub/New create": "Cy Dee",
      "NewWeb/WebHome create": "Ann Dee",
      "Main/New create": ALL,
    },
  ],
  wacko: [
    {
      settings: "wacko: {default_create_acl: Bob}",
      "_groups/Admins.yml": "members: [Dee]",
      "P.md": page('owner: Ann\nacl: {read: "*", write: Bob, create: Cy}'),
      "P/Child.md": "",
    },
    {
      "P delete rename admin": "Ann Dee",
      "P/Child delete rename admin": "Dee",
      "P revert": "Ann Bob Dee",
      "P history": ALL,
      "P/Gap/New create": "Ann Cy Dee",
      "New create": "Bob Dee",
    },
  ],
  yakibiki: [
    {
      settings: `yakibiki: {acls: {Team: ${TEAM}}, roles: {Dee: [system], Cy: [new], Bob: [acl, group]}}`,
      "P.md": page("owner: Ann\nacl: Team"),
    },
    {
      "New create": "Cy Dee",
      "P create": "Cy Dee",
      "P upload": "Ann Bob Dee",
      "P comment": "Ann Bob Cy Dee",
      "P history": ALL,
      "P delete rename revert admin": "Ann Dee",
    },
  ],
};

for (const [dialect, [files, expected]] of Object.entries(actions)) {
  for (const [question, holders] of Object.entries(expected)) {
    const [name, ...rights] = question.split(" ");
    test(`${dialect}: ${rights.join(", ")} on ${name}`, () => {
      const wiki = modelOf(wikiOf(dialect, files));
      for (const right of rights) assert.is(passing(wiki, wiki.rules.guard(name, right)), holders, right);
    });
  }
}

const closed = {
  moin: { "P.md": page('acl: "Ann:read"') },
  twiki: { "P.md": page("acl: {ALLOWTOPICVIEW: Ann}") },
  wacko: { "P.md": page("acl: {read: Ann}") },
  yakibiki: {
    settings: 'yakibiki: {acls: {A: {policy: positive, entries: [{who: "user:Ann", level: read}]}}}',
    "P.md": page("acl: A"),
  },
};

for (const [dialect, files] of Object.entries(closed)) {
  test(`${dialect}: attachments follow their page, and admins, drafts and sections are native`, () => {
    const draft = page("owner: Bob\ndraft: true", "::: only Cy\nText.\n:::");
    const wiki = modelOf(wikiOf(dialect, { ...files, "P/deep/a.png": "", "D.md": draft }, "admins: [Dee]"));
    assert.is(passing(wiki, wiki.rules.filePlace("P/deep/a.png")), "Ann Dee");
    assert.is(passing(wiki, wiki.rules.guard("P", "admin")).includes("Dee"), true);
    assert.is(passing(wiki, wiki.rules.guard("D", "read")), "Bob Dee");
    assert.is(passing(wiki, [...wiki.passages.values()].flatMap(({ sections }) => sections)[0].guard), "Cy Dee");
  });
}

test("moin: with acl_enabled false, everyone holds all but admin, within the first step", () => {
  const settings = "moin: {acl_enabled: false, acl_rights_valid: [read, write, delete, admin]}";
  const wiki = modelOf(wikiOf("moin", { settings, "P.md": "" }));
  const holders = ["write", "delete", "revert", "admin"].map((right) => passing(wiki, wiki.rules.guard("P", right)));
  assert.equal(holders, [ALL, "Ann Bob Cy Dee", "", ""]);
});

const moin = (text) => ({ "P.md": text });
const wacko = (list) => ({ "P.md": page(`acl: {read: ${JSON.stringify(list)}}`) });
const yaki = (acl, front = "acl: A") => ({ settings: `yakibiki: {acls: {A: ${acl}}}`, "P.md": page(front) });
const entry = (who, level = "read") => `{policy: positive, entries: [{who: "${who}", level: ${level}}]}`;

// The files, where the error is, its code, and who reads P under `lenient`.
const malformed = {
  moin: [
    ["an unknown name", moin("#acl Eve,Ann:read"), "P.md:1 unknown-principal", "Ann"],
    ["a name in the wrong case", moin("#acl ann:read"), "P.md:1 unknown-principal", ""],
    ["the right rename", moin("#acl Ann:rename All:read"), "P.md:1 unknown-right", "- Bob Cy Dee"],
    ["the right Read", moin("#acl Ann:Read"), "P.md:1 unknown-right", ""],
    ["trailing text", moin("#acl Ann:read All: read"), "P.md:1 bad-entry", "Ann"],
    ["a lost colon", moin("#acl Ann Bob:read"), "P.md:1 unknown-principal", ""],
    ["a space after a comma", moin("#acl Ann, Bob:read"), "P.md:1 unknown-principal", "Ann"],
    ["a lone empty name", moin("#acl :read Ann:read"), "P.md:1 bad-entry", "Ann"],
    ["a stray comma", moin("#acl Ann,:read"), "P.md:1 bad-entry", "Ann"],
    ["an empty ACL", moin(page('acl: ""')), "P.md:2 empty-acl", ""],
    [
      "an empty ACL, hierarchic",
      { ...moin("#acl"), settings: "moin: {acl_hierarchic: true}" },
      "P.md:1 empty-acl",
      ALL,
    ],
    ["an #acl line further down", moin("Text.\n#acl Ann:read"), "P.md:2 misplaced-rule", ALL],
    [
      "an unindented bullet",
      { ...moin("#acl AGroup:read"), "AGroup.md": " * Ann\n* Bob" },
      "AGroup.md:2 misplaced-rule",
      "Ann",
    ],
    [
      "an unknown member",
      { ...moin("#acl AGroup:read"), "AGroup.md": " * Ann\n * Eve" },
      "AGroup.md:2 unknown-principal",
      "Ann",
    ],
  ],
  twiki: [
    ["another prefix", { "P.md": set("ALLOWTOPICVIEW = Other.Ann") }, "P.md:1 unknown-principal", ""],
    ["a group with no topic", { "P.md": set("ALLOWTOPICVIEW = NoGroup, Ann") }, "P.md:1 unknown-principal", "Ann"],
    [
      "an unknown name on a later line",
      { "P.md": `${set("DENYTOPICVIEW = Ann")}   Eve` },
      "P.md:2 unknown-principal",
      "- Bob Cy Dee",
    ],
    ["only a comma", { "P.md": set("ALLOWTOPICVIEW = ,") }, "P.md:1 bad-entry", ""],
    ["the wrong indent", { "P.md": "  * Set ALLOWTOPICVIEW = Ann" }, "P.md:1 misplaced-rule", ALL],
    ["a misspelt name", { "P.md": set("ALLOWTOPICVEIW = Ann") }, "P.md:1 unknown-setting", ALL],
    ["a web's setting in a topic", { "P.md": set("ALLOWWEBVIEW = Ann") }, "P.md:1 misplaced-rule", ALL],
    ["GROUP outside Main", { "P.md": set("GROUP = Ann") }, "P.md:1 misplaced-rule", ALL],
    ["a root setting in a topic", { "P.md": set("ALLOWROOTCHANGE = Ann") }, "P.md:1 misplaced-rule", ALL],
  ],
  wacko: [
    ["an unknown name", wacko("Eve\nann"), "P.md:2 unknown-principal", "Ann"],
    ["several names on a line", wacko("Ann Bob"), "P.md:2 unknown-principal", ""],
    ["a star in an item", wacko("Team*"), "P.md:2 bad-entry", ALL],
    ["a negated dollar in an item", wacko("*\nx!$"), "P.md:2 bad-entry", "-"],
    ["both * and !*", wacko("!*\n*"), "P.md:2 bad-entry", ""],
    ["both $ and !$", wacko("$\n!$"), "P.md:2 bad-entry", "Ann Bob Cy Dee"],
    ["an unknown owner", { "P.md": page('owner: Eve\nacl: {read: ""}') }, "P.md:2 unknown-principal", ""],
  ],
  yakibiki: [
    ["no acl", yaki(entry("guest"), "owner: Ann"), "P.md:1 missing-acl", "Ann"],
    ["an unknown acl", yaki(entry("guest"), "acl: B"), "P.md:2 unknown-acl", ""],
    ["an unknown user", yaki(entry("user:Eve")), "gatefold.yml:2 unknown-principal", ""],
    ["a user as a group", yaki(entry("group:Ann")), "gatefold.yml:2 unknown-principal", ""],
  ],
};

for (const [dialect, cases] of Object.entries(malformed)) {
  for (const [name, files, expected, readers] of cases) {
    test(`${dialect}: ${name} is an error, and under lenient has the engine's meaning`, () => {
      const strict = readInMemory(wikiOf(dialect, files));
      assert.equal(strict.diagnostics.map(brief), [expected.replace(" ", " error ")]);
      const { wiki, diagnostics } = readInMemory(wikiOf(dialect, files, "lenient: true"));
      assert.equal(diagnostics.map(brief), [expected.replace(" ", " warning ")]);
      assert.is(passing(wiki, wiki.rules.guard("P", "read")), readers);
    });
  }
}

const userCalled = (name) => ({ "_users.yml": `"${name}": {}` });
const inEveryDialect = (dialect) => [
  ["bad YAML", { "P.md": page("acl: [") }, "bad-yaml"],
  ["a key with no value", { "P.md": page("acl:") }, "no-value"],
  ["an unknown setting", { settings: `${dialect}: {colour: red}` }, "unknown-setting"],
  ...["acl", "acls", "paths"].map((key) => [`native ${key}`, { settings: `${key}: {read: [Ann]}` }, "foreign-rule"]),
  ["a user named like a native word", userCalled("everyone"), "bad-name"],
];

const alwaysErrors = {
  moin: [
    ["Default in the default", { settings: "moin: {acl_rights_default: Default}" }, "bad-entry"],
    ["two forms", moin(page('acl: "Ann:read"', "#acl Bob:read")), "two-forms"],
    ["an _acl.yml", { "a/_acl.yml": "read: [Ann]", "a/P.md": "" }, "foreign-rule"],
    ["a group file", { "_groups/G.yml": "members: [Ann]" }, "foreign-rule"],
    [
      "an ACL under acl_enabled: false",
      { ...moin("#acl Ann:read"), settings: "moin: {acl_enabled: false}" },
      "acl-disabled",
    ],
    ["a native ACL", moin(page("acl: {read: [Ann]}")), "wrong-type"],
    ["a TWiki line", moin(set("ALLOWTOPICVIEW = Ann")), "foreign-rule"],
    ["a bad regex", { settings: "moin: {page_group_regex: '('}" }, "bad-regex"],
    ...["All", "Default", "SomeGroup"].map((name) => [`a user called ${name}`, userCalled(name), "bad-name"]),
  ],
  twiki: [
    ["a topic in two forms", { "P.md": page("acl: {DENYTOPICVIEW: Ann}", set("ALLOWTOPICVIEW = Bob")) }, "two-forms"],
    [
      "a web in two forms",
      { "W/_acl.yml": "DENYWEBVIEW: Ann", "W/WebPreferences.md": set("ALLOWWEBVIEW = Bob") },
      "two-forms",
    ],
    ["a list with no value", { "P.md": page("acl:\n  DENYTOPICVIEW:") }, "no-value"],
    ["a topic's setting in _acl.yml", { "W/_acl.yml": "ALLOWTOPICVIEW: Ann", "W/P.md": "" }, "unknown-setting"],
    ["a group file", { "_groups/G.yml": "members: [Ann]" }, "foreign-rule"],
    ["an #acl line", { "P.md": "#acl Ann:read" }, "foreign-rule"],
    ...["guest", "TWikiGuest", "SomeGroup"].map((name) => [`a user called ${name}`, userCalled(name), "bad-name"]),
  ],
  wacko: [
    ["an unknown list", { "P.md": page("acl: {delete: Ann}") }, "unknown-right"],
    ["an unquoted !", { "P.md": page("acl:\n  read: !Ann") }, "bad-yaml"],
    ["an _acl.yml", { "a/_acl.yml": "read: [Ann]", "a/P.md": "" }, "foreign-rule"],
    ...["admins", "$"].map((name) => [`a user called ${name}`, userCalled(name), "bad-name"]),
  ],
  yakibiki: [
    ["an unknown policy", yaki("{policy: kind, entries: []}"), "unknown-value"],
    ["no policy", yaki("{entries: []}"), "no-value"],
    ["an unknown level", yaki(entry("guest", "write")), "unknown-value"],
    ["an unknown form of who", yaki(entry("Ann")), "unknown-value"],
    ["an unknown role", { settings: "yakibiki: {roles: {Ann: [boss]}}" }, "unknown-value"],
    ["an _acl.yml", { ...yaki(entry("guest")), "_acl.yml": "read: [Ann]" }, "foreign-rule"],
    ["a user called guest", userCalled("Guest"), "bad-name"],
  ],
};

for (const [dialect, cases] of Object.entries(alwaysErrors)) {
  for (const [name, files, code] of [...inEveryDialect(dialect), ...cases]) {
    test(`${dialect}: ${name} is an error even under lenient`, () => {
      const { diagnostics } = readInMemory(wikiOf(dialect, files, "lenient: true"));
      assert.equal([...new Set(diagnostics.flatMap((each) => (each.severity === "error" ? each.code : [])))], [code]);
    });
  }
}

test.run();
