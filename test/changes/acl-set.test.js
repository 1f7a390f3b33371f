import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { setAcl } from "../../dist/changes/acl/set.js";
import { loadWiki } from "../../dist/index.js";
import { changeFolder } from "../../dist/system/change-folder.js";
import { folderSource } from "../../dist/system/folder-source.js";
import { page, readFiles, writeFiles } from "../support/files.js";
import { inProcess } from "../support/in-process.js";

const USERS = "Ann: {}\nBob: {}\nCy: {}";
const SETTINGS = {
  native: "acls: {team: [Ann]}",
  yakibiki: "yakibiki: {acls: {A: {policy: positive, entries: []}, B: {policy: positive, entries: []}}}",
};
const folderWith = (dialect, files) =>
  writeFiles({ "gatefold.yml": `dialect: ${dialect}\n${SETTINGS[dialect] ?? ""}`, "_users.yml": USERS, ...files });

async function set(folder, targets, edit) {
  const { problems } = await changeFolder(folder, (source) => setAcl(source, { ...edit, targets }));
  if (problems.length > 0) throw new Error(problems.map(({ code }) => code).join());
  return readFiles(folder);
}

const read = (more) => ({ right: "read", ...more });
const line = (text) => `   * Set ${text}\n`;

// What P.md holds before and after.
const edits = {
  native: [
    ["no front matter", "Text.\n", read({ to: "Ann, Bob" }), page("acl:\n  read: [Ann, Bob]")],
    ["empty front matter", "---\n---\nText.\n", { to: "team" }, page("acl: team")],
    [
      "other keys",
      page("title:   'A'  # why"),
      read({ add: "Bob" }),
      page("title:   'A'  # why\nacl:\n  read: [inherit, Bob]"),
    ],
    ["keys in another case", page("ACL: {Read: [Ann]}"), read({ to: "Bob" }), page("ACL: {Read: [Bob]}")],
    [
      "a list with comments",
      page("acl:\n  read:\n    - Ann # boss\n    - Bob"),
      read({ add: "Cy", remove: "bob" }),
      page("acl:\n  read:\n    - Ann # boss\n    - Cy"),
    ],
    [
      "dashes level with their key",
      page("acl:\n  read:\n  - Ann\n  write: Ann"),
      read({ to: "Bob" }),
      page("acl:\n  read: [Bob]\n  write: Ann"),
    ],
    ["a list of readers", page("acl: [Ann]"), read({ add: "Bob" }), page("acl: [Ann, Bob]")],
    [
      "a list that gains a right",
      page("acl: [Ann]"),
      { right: "write", to: "Bob" },
      page("acl: {read: [Ann], write: [Bob]}"),
    ],
    ["a built-in ACL", page("acl: public"), read({ from: "everyone", to: "Ann" }), page("acl: {read: [Ann]}")],
    ["a first deny", "Text.\n", read({ deny: true, add: "Cy" }), page("acl:\n  deny: {read: [Cy]}")],
    [
      "a bare deny",
      page("acl: {deny: [Cy]}"),
      { right: "write", deny: true, to: "Bob" },
      page("acl: {deny: {read: [Cy], write: [Bob]}}"),
    ],
    ["the last name", page("acl: {read: Ann}"), read({ remove: "Ann" }), page("acl: {read: []}")],
    ["unsetting the only rule", page("acl:\n  read: [Ann]"), read({ unset: true }), "Text.\n"],
    ["unsetting above a rule line", page("acl: team", "---\nText."), { unset: true }, "---\n---\n---\nText.\n"],
    ["JSON", page('{"title": "A"}'), { to: "team" }, page('{"title": "A", acl: team}')],
    ["a value that is there already", page("acl: {read: 'Bob, Ann'}"), read({ to: "ann,bob" })],
    ["another value than --from", page("acl: {read: [Ann, Bob]}"), read({ from: "Ann", to: "Cy" })],
  ],
  moin: [
    [
      "two #acl lines",
      "#acl Ann:read\n#format wiki\n#acl All:\nText.",
      { to: "Bob:read" },
      "#acl Bob:read\n#format wiki\nText.",
    ],
    [
      "front matter",
      page('acl: "Ann:read"'),
      { from: "Ann:read", to: "+Bob:read Default" },
      page('acl: "+Bob:read Default"'),
    ],
    ["no ACL", "Text.\n", { to: "All:" }, page('acl: "All:"')],
    ["unsetting", "#acl Ann:read\nText.", { unset: true }, "Text."],
  ],
  twiki: [
    [
      "a continued line",
      `${line("ALLOWTOPICVIEW=Main.Ann,")}      Bob\nText.`,
      read({ remove: "Ann" }),
      `${line("ALLOWTOPICVIEW= Bob")}Text.`,
    ],
    [
      "a new line beside another",
      `<!--\n${line("ALLOWTOPICVIEW = Ann")}-->`,
      { right: "write", to: "Bob" },
      `<!--\n${line("ALLOWTOPICVIEW = Ann")}${line("ALLOWTOPICCHANGE = Bob")}-->`,
    ],
    [
      "the last of a deny",
      `${line("DENYTOPICVIEW = Bob")}${line("DENYTOPICVIEW = Ann")}Text.`,
      read({ deny: true, remove: "Ann" }),
      "Text.",
    ],
    ["no settings", "Text.\n", read({ to: "Ann Bob" }), page('acl:\n  ALLOWTOPICVIEW: "Ann, Bob"')],
    ["adding where there is no list", "Text.\n", read({ add: "Ann" })],
    ["emptying a deny, which would admit all", line("DENYTOPICVIEW = Ann"), read({ deny: true, to: "" }), ""],
  ],
  wacko: [
    [
      "a block",
      page("acl:\n  write: |\n    *\n    !Bob\n  read: Ann"),
      { right: "write", from: "!bob,*", to: "$" },
      page('acl:\n  write: "$"\n  read: Ann'),
    ],
    ["the default in force", "Text.\n", read({ from: "*", to: "$" }), page('acl:\n  read: "$"')],
    ["adding to the default", "Text.\n", read({ add: "!Bob" }), page('acl:\n  read: "*\\n!Bob"')],
    ["another value", page("acl: {write: Ann}"), { right: "write", from: "*", to: "$" }],
  ],
  yakibiki: [["a name", page("acl: A # old"), { from: "a", to: "B" }, page("acl: B # old")]],
};

const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "a BOM and CRLF": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
};

for (const [dialect, cases] of Object.entries(edits)) {
  for (const [name, before, edit, after = before] of cases) {
    test(`${dialect}: ${name}`, async () => {
      for (const [encoding, encode] of Object.entries(ENCODINGS)) {
        const files = await set(folderWith(dialect, { "P.md": encode(before) }), ["P"], edit);
        assert.is(files["P.md"].toString("latin1"), encode(after).toString("latin1"), encoding);
      }
    });
  }
}

const refusals = [
  ["native", page("acl: team"), read({ add: "Bob" }), 'uses the named ACL "team"'],
  ["native", "", read({ to: "Anne" }), "unknown-principal"],
  ["native", "", { add: "Ann" }, "name it with --right"],
  [
    "native",
    page("acl: {read: &r [Ann], write: *r}"),
    read({ add: "Bob" }),
    "cannot be changed without changing something else",
  ],
  ["moin", "", read({ to: "Ann" }), "one string in MoinMoin"],
  ["moin", "#acl Ann:read\n", { to: "Ann:read\nText" }, "a line break"],
  ["twiki", line("ALLOWTOPICVIEW = Ann"), read({ remove: "Ann" }), "would restrict nothing"],
  ["wacko", "", { right: "delete", to: "Ann" }, "keeps a list for each of"],
];

for (const [dialect, text, edit, message] of refusals) {
  test(`${dialect}: refused with "${message}"`, async () => {
    const outcome = await set(folderWith(dialect, { "P.md": text }), ["P"], edit).catch((error) => error.message);
    assert.match(String(outcome), message);
  });
}

test("lenient lets old typos be, and not a new one", async () => {
  const folder = folderWith("moin", {
    "gatefold.yml": "dialect: moin\nlenient: true",
    "Old.md": "#acl Eve:read",
    "P.md": "",
  });
  assert.is(await set(folder, ["P"], { to: "Anne:read" }).catch((error) => error.message), "unknown-principal");
  assert.match((await set(folder, ["P"], { to: "Ann:read" }))["P.md"].toString(), "Ann:read");
});

test("a broken assertion can be mended one page at a time", async () => {
  const folder = folderWith("native", { "_expect.yml": "- only Ann reads **", "P.md": "", "Q.md": "" });
  for (const name of ["P", "Q"]) await set(folder, [name], { to: "team" });
  assert.equal((await loadWiki(folder)).warnings, []);
});

test("a name means one page, and a folder all below it", async () => {
  const changed = async (target) => {
    const files = await set(
      folderWith("native", { "P.md": "", "a/P.md": "", "a/b/Q.md": "", "c/a/R.md": "" }),
      [target],
      { to: "team" },
    );
    return Object.keys(files).filter((path) => files[path].includes("acl: team"));
  };
  assert.equal([await changed("P"), await changed("a")], [["P.md"], ["a/P.md", "a/b/Q.md"]]);
});

test("--folder makes a folder's rule file, and removes it with its last rule", async () => {
  const folder = folderWith("native", { "A b/P.md": "" });
  assert.is(
    (await set(folder, ["a-b/"], read({ folder: true, to: "Ann" })))["A b/_acl.yml"].toString(),
    "read: [Ann]\n",
  );
  assert.is((await set(folder, ["A b"], read({ folder: true, unset: true })))["A b/_acl.yml"], undefined);
});

test("wacko: a page that inherits from a chosen page is left to follow it", async () => {
  const folder = folderWith("wacko", { "P.md": page('acl: {write: "*"}'), "P/Child.md": "" });
  assert.is((await set(folder, ["**"], { right: "write", from: "*", to: "$" }))["P/Child.md"].length, 0);
  assert.not((await loadWiki(folder)).rights("P/Child", null).includes("write"));
});

test("if one file cannot be written, the others are put back", async () => {
  const folder = folderWith("native", { "A.md": "a", "B.md": "b" });
  const change = await setAcl(folderSource(folder), { targets: ["**"], to: "team" });
  rmSync(join(folder, "B.md"));
  mkdirSync(join(folder, "B.md"));
  assert.is(await changeFolder(folder, () => change).catch((error) => error.code), "EISDIR");
  assert.is(readFiles(folder)["A.md"].toString(), "a");
});

test("any run of edits keeps the rest of the file, and leaves the list that was asked for", async () => {
  const starts = [
    "",
    "acl: internal\n",
    "acl:\n- Ann\n",
    "acl: {write: Bob, deny: [Cy]}\n",
    "acl:\n  read:\n    - Ann\n  deny:\n    write: [Bob]\n",
  ];
  const edit = fc.record({
    right: fc.constantFrom("read", "write", "admin"),
    deny: fc.boolean(),
    to: fc.subarray(["Ann", "Bob", "Cy"]).map(String),
    unset: fc.constantFrom(false, false, true),
  });
  const property = fc.asyncProperty(
    fc.constantFrom(...starts),
    fc.array(edit, { minLength: 1, maxLength: 4 }),
    async (start, run) => {
      const [head, tail] = ["---\ntitle:  'A'   # first\n", "---\nText.  \n"];
      const folder = folderWith("native", { "P.md": head + start + tail });
      for (const step of run) {
        const text = (await set(folder, ["P"], step))["P.md"].toString();
        assert.ok(text.startsWith(head) && text.endsWith(tail), text);
        assert.equal((await setAcl(folderSource(folder), { ...step, targets: ["P"] })).changes, []);
      }
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 80 });
});

test("a rule that would publish a page with a fault is refused, and other rules are not", async () => {
  const files = {
    "gatefold.yml": "publish: chosen\nacl: {read: nobody}",
    "Deep.md": `${">".repeat(98)} x`,
    "P.md": "Text.",
  };
  const folder = folderWith("native", files);
  const publish = (name) => set(folder, [name], read({ to: "everyone" }));
  assert.is(await publish("Deep").catch(({ message }) => message), "too-deep");
  assert.is(await set(folder, ["P"], read({ to: "Anna" })).catch(({ message }) => message), "unknown-principal");
  const after = await publish("P");
  assert.is(after["Deep.md"].toString(), files["Deep.md"]);
  assert.match(after["P.md"].toString(), "everyone");
});

test("the command writes nothing on a dry run or a refusal", async () => {
  const cwd = folderWith("native", { "P.md": "", "Q.md": "" });
  const before = readFiles(cwd);
  const acl = (...args) => inProcess(["acl", "set", "**", ...args], { cwd });
  const [dry, typo, idle] = await Promise.all([
    acl("--to", "team", "--dry-run", "--format", "json"),
    acl("--to", "taem"),
    acl(),
  ]);
  assert.equal(JSON.parse(dry.stdout).changes[0], { file: "P.md", before: null, after: ["team"] });
  assert.equal([dry.status, typo.status, idle.status], [0, 1, 2]);
  assert.equal(readFiles(cwd), before);
});

test.run();
