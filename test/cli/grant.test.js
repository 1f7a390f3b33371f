import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadWiki } from "../../dist/index.js";
import { change } from "../support/changes.js";
import { page, writeFiles } from "../support/files.js";
import { inProcess } from "../support/in-process.js";

const USERS = "ana: {}\nben: {}\ncarl: {emails: [carl@example.com]}\ndi: {}\n";
const SETTINGS = "acl: {read: [staff], write: [staff]}\nacls: {secret: {read: [hr], write: [ana]}}\n";
const WIKI = {
  "gatefold.yml": SETTINGS,
  "_users.yml": USERS,
  "_groups/hr.yml": "[ana]",
  "_groups/staff.yml": "[hr, ben]",
  "hr/_acl.yml": "read: [hr] # c\n",
  "hr/Pay.md": "Text.\n",
};
const UNTIL = ["--until", "2099-01-31"];
const TIMED = "{name: carl, until: 2099-01-31}";
const engine = (dialect, more = "") => ({ "gatefold.yml": `dialect: ${dialect}\n${more}`, "_users.yml": USERS });
const own = (before, after, ...args) => [
  { ...WIKI, "P.md": page(before) },
  ["P", "carl", ...args],
  after && { "P.md": page(after) },
];

// Each row: the wiki, the command, and the files that change.
const EDITS = [
  [WIKI, ["hr/Pay", "carl@example.com"], { "hr/Pay.md": page("acl:\n  read: [inherit, carl]") }],
  [WIKI, ["hr", "carl", ...UNTIL], { "hr/_acl.yml": `read: [hr, ${TIMED}] # c\n` }],
  [WIKI, ["hr/Pay", "ana"], undefined],
  [
    { ...WIKI, "P.md": "\ufeff---\r\nacl:\r\n- hr # c\r\n---\r\nText" },
    ["P", "carl", "--right", "write"],
    { "P.md": "\ufeff---\r\nacl:\r\n  read:\r\n  - hr # c\r\n  - carl\r\n  write: [inherit, carl]\r\n---\r\nText" },
  ],
  [
    { ...WIKI, "gatefold.yml": `${SETTINGS}paths: {"hr/**": [hr]}` },
    ["hr/", "carl"],
    { "gatefold.yml": `${SETTINGS}paths: {"hr/**": [hr, carl]}` },
  ],
  own("acl: internal", "acl: {read: [signed-in], write: [inherit, carl]}", "--right", "write"),
  own("acl: secret", "acl: {read: [hr, carl], write: [ana]}"),
  own("owner: ben\nacl: draft", "owner: ben\nacl: {read: [owner, carl], write: [owner]}"),
  own("acl: {read: nobody}", "acl: {read: [carl]}"),
  own(
    "acl: {read: [signed-in], write: [di]}",
    "acl: {read: [signed-in], write: [di], comment: [di, carl]}",
    "--right",
    "comment",
  ),
  own("acl: [carl]", undefined, ...UNTIL),
  own("acl: [{name: carl, until: 2098-01-01}, hr]", `acl: [${TIMED}, hr]`, ...UNTIL),
  own("publish_at: 2098-01-01\nacl: [carl]", undefined, ...UNTIL),
  [
    { ...engine("moin"), "P.md": "#acl ben: ana:read,write All:\nText" },
    ["P", "carl", "--right", "write"],
    { "P.md": "#acl ben: +carl:write +carl:read ana:read,write All:\nText" },
  ],
  [
    { ...engine("moin", "moin: {acl_rights_default: 'ana:read'}"), "P.md": "Text.\n" },
    ["P", "carl"],
    { "P.md": page('acl: "+carl:read Default"') },
  ],
  [
    { ...engine("moin", "moin: {acl_hierarchic: true}"), "A.md": "#acl ana:read\n", "A/P.md": "Text.\n" },
    ["A/P", "carl"],
    { "A/P.md": page('acl: "+carl:read ana:read"') },
  ],
  [
    { ...engine("twiki"), "W/_acl.yml": "ALLOWWEBVIEW: ana, ben\nDENYWEBVIEW: ben", "W/P.md": "Text.\n" },
    ["W/P", "carl"],
    { "W/P.md": page('acl:\n  DENYTOPICVIEW: ben\n  ALLOWTOPICVIEW: "ana, ben, carl"') },
  ],
  [
    { ...engine("twiki"), "W/WebPreferences.md": "   * Set ALLOWWEBVIEW =  ana,ben\n" },
    ["W", "carl"],
    { "W/WebPreferences.md": "   * Set ALLOWWEBVIEW =  ana,ben, carl\n" },
  ],
  [{ ...engine("twiki"), "W/P.md": "Text.\n" }, ["W/P", "carl"], undefined],
  [
    { ...engine("wacko"), "A.md": page("acl: {read: ana}"), "A/P.md": "Text.\n" },
    ["A/P", "carl"],
    { "A/P.md": page('acl:\n  read: "ana\\ncarl"') },
  ],
];
for (const [index, [files, args, expected = {}]] of EDITS.entries()) {
  test(`${index}: grant ${args.join(" ")} changes ${JSON.stringify(expected)}, and nobody else's rights`, async () => {
    const { status, stderr, changed, cwd } = await change(files, ["grant", ...args]);
    assert.is(status, 0, stderr);
    assert.equal(changed, expected);
    const [before, after] = [await loadWiki(writeFiles(files)), await loadWiki(cwd)];
    for (const name of Object.keys(files).flatMap((file) => /^(.*)\.md$/.exec(file)?.[1] ?? [])) {
      for (const who of [null, { name: "ana" }, { name: "ben" }, { name: "di" }]) {
        assert.equal(after.rights(name, who), before.rights(name, who));
      }
    }
  });
}

for (const [files, args, message] of [
  [
    { ...WIKI, "hr/_acl.yml": "read: [hr]\ndeny: [carl]" },
    ["hr/Pay", "carl"],
    "because of hr/_acl.yml:2  deny read: carl",
  ],
  [{ ...WIKI, "P.md": page("draft: true") }, ["P", "carl"], "which is a draft"],
  [{ ...WIKI, "_expect.yml": "- nobody outside hr reads hr/**" }, ["hr/Pay", "carl"], "No file was changed."],
  [
    { ...WIKI, "Home.md": page("acl: public", "![](art/a.png)"), "art/a.png": "", "art/P.md": "" },
    ["art", "carl"],
    'would lose read on "art/a.png"',
  ],
  [{ ...engine("wacko"), "A.md": page("draft: true"), "A/P.md": "" }, ["A/P", "carl"], "would gain read"],
  [{ ...engine("wacko"), "P.md": page('acl: {read: "ana\\n!carl"}') }, ["P", "carl"], "read: !carl"],
  [{ ...engine("moin"), "P.md": "#acl carl: Known:read" }, ["P", "carl"], "still could not read"],
  [{ ...engine("moin"), "P.md": "#acl ana:read" }, ["P", "carl", ...UNTIL], "`gatefold group add --until`"],
  [
    { ...engine("yakibiki", "yakibiki: {acls: {Team: {policy: positive, entries: []}}}"), "P.md": page("acl: Team") },
    ["P", "carl"],
    "under `yakibiki.acls`",
  ],
  [WIKI, ["hr/Pya", "carl"], 'did you mean "hr/Pay"?'],
  [WIKI, ["hr/Pay", "who@example.com"], "no user has the address"],
]) {
  test(`grant ${args.join(" ")} is refused: ${message}`, async () => {
    const { status, stderr, changed } = await change(files, ["grant", ...args]);
    assert.equal([status, changed], [1, {}]);
    assert.match(stderr, message);
  });
}

test("it names the files that the new reader will not get, with a command that gives them", async () => {
  const text = "![](<the plan.png>) ![](Pay/own.png)\n\n::: only hr\n[x](bands.csv)\n:::\n";
  const files = { ...WIKI, "hr/Pay.md": text, "hr/the plan.png": "1", "hr/Pay/own.png": "2", "hr/bands.csv": "3" };
  const { stdout, cwd } = await change(files, ["grant", "hr/Pay", "carl", ...UNTIL]);
  assert.equal(stdout.match(/gatefold grant .*/g), ["gatefold grant 'hr/the plan.png' carl --until 2099-01-31"]);
  await inProcess(["grant", "hr/the plan.png", "carl", ...UNTIL], { cwd });
  const matrix = await inProcess(["matrix", "--by", "user", "--user", "carl", "--attachments"], { cwd });
  assert.equal(matrix.stdout.match(/hr\/.*/g), ["hr/Pay", "hr/Pay/own.png", "hr/the plan.png"]);
});

test("it names a folder's pages that stay closed, and a dry run writes nothing", async () => {
  const { stdout, changed } = await change({ ...WIKI, "hr/Cuts.md": page("acl: [ana]") }, [
    "grant",
    "hr",
    "carl",
    "--dry-run",
  ]);
  assert.match(stdout, /carl gains read on the page hr\/Pay.*Other rules keep carl out of hr\/Cuts\./s);
  assert.equal(changed, {});
});

test("it says so when an end has no effect", async () => {
  assert.match((await change(WIKI, ["grant", "hr/Pay", "ana", ...UNTIL])).stdout, "ana has it for longer already");
});

test.run();
