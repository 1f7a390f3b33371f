// Each change on a tree in memory, as the browser editor would run it. Nothing here touches a disk.
import { createHash } from "node:crypto";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Report } from "../../dist/base/diagnostic.js";
import { setAcl } from "../../dist/changes/acl/set.js";
import { errorsAfter } from "../../dist/changes/checks.js";
import { createLink, createToken } from "../../dist/changes/shares/create.js";
import { revokeShares } from "../../dist/changes/shares/revoke.js";
import { addUser } from "../../dist/changes/users/add.js";
import { disableUser } from "../../dist/changes/users/disable.js";
import { inviteAll, inviteUser } from "../../dist/changes/users/invite.js";
import { setPassword } from "../../dist/changes/users/password.js";
import { removeUser } from "../../dist/changes/users/remove.js";
import { overlaySource } from "../../dist/model/overlay.js";
import { fileOf, treeSource } from "../../dist/model/tree.js";
import { parseYamlDocument } from "../../dist/model/yaml-document.js";
import { YamlEditor } from "../../dist/model/yaml-editor.js";
import { findWikiFiles } from "../../dist/wiki/wiki-files.js";

const passwordHash = `$2b$10$${"a".repeat(53)}`;
const expires = Date.UTC(2030, 0);
const maker = { email: "Ana@example.com" };
const TICKET = 'expires: "2030-01-01T00:00:00Z", hash: HASH';

const ANA = `ana: {emails: [ana@example.com], password: "${passwordHash}"}\n`;
const SHARE = `s1: {page: Plan, by: ben, expires: 2030-01-01, hash: ${"f".repeat(64)}}\n`;
const WIKI = {
  "gatefold.yml": "acl: {read: [crew]}\n",
  "_users.yml": `${ANA}ben: {}\n`,
  "_groups/crew.yml": "members: [ana, ben]\n",
  "_shares.yml": SHARE,
  "Plan.md": "Plan.\n",
  "hr/_acl.yml": "read: [ana]\n",
  "hr/Pay.md": "Pay.\n",
};

const symlinkTo = (target) => ({ ...fileOf(Buffer.from(target)), kind: "symlink" });

function sourceWith(files = {}) {
  const entries = Object.entries({ ...WIKI, ...files });
  return treeSource(new Map(entries.map(([path, file]) => [path, file.kind ? file : fileOf(Buffer.from(file))])));
}

const textOf = (file) => Buffer.from(file.read()).toString();
const withoutRandom = (text) => text.replace(/(?!f{64})[\da-f]{64}/g, "HASH").replace(/^([st])[\da-f]{6}:/m, "$1ID:");
const textsOf = (files) =>
  Object.fromEntries([...files].map(([path, file]) => [path, file && withoutRandom(textOf(file))]));

// Each row: the change, its request, and the files that it returns.
const changes = [
  [
    addUser,
    { name: "cy", groups: ["crew"] },
    { "_users.yml": `${ANA}ben: {}\ncy: {}\n`, "_groups/crew.yml": "members: [ana, ben, cy]\n" },
  ],
  [setPassword, { name: "Ben", passwordHash }, { "_users.yml": `${ANA}ben: {password: "${passwordHash}"}\n` }],
  [inviteUser, { name: "cy", expires }, { "_users.yml": `${ANA}ben: {}\ncy: {invite: {${TICKET}}}\n` }],
  [inviteAll, { expires }, { "_users.yml": `${ANA}ben: {invite: {${TICKET}}}\n` }],
  [disableUser, { nameOrEmail: "ben" }, { "_users.yml": `${ANA}ben: {disabled: true}\n`, "_shares.yml": "" }],
  [removeUser, { name: "ben" }, { "_users.yml": ANA, "_groups/crew.yml": "members: [ana]\n", "_shares.yml": "" }],
  [
    createLink,
    { target: "plan", expires, maker },
    { "_shares.yml": `${SHARE}sID: {page: Plan, by: ana, ${TICKET}}\n` },
  ],
  [createToken, { user: "ben", expires, maker }, { "_shares.yml": `${SHARE}tID: {user: ben, by: ana, ${TICKET}}\n` }],
  [revokeShares, { ids: ["S1"] }, { "_shares.yml": "" }],
  [setAcl, { targets: ["Plan"], to: "public" }, { "Plan.md": "---\nacl: public\n---\nPlan.\n" }],
  [setAcl, { targets: ["hr"], folder: true, right: "read", unset: true }, { "hr/_acl.yml": null }],
];
for (const [change, request, expected] of changes) {
  test(`${change.name} returns ${Object.keys(expected).join(" and ")}, and the wiki still builds`, async () => {
    const source = sourceWith();
    const { files } = await change(source, request);
    assert.equal(textsOf(files), expected);
    assert.equal(errorsAfter(findWikiFiles(source, new Report()), files), []);
  });
}

test("a token is stored as its SHA-256, and never as itself", async () => {
  const { files, secret } = await createToken(sourceWith(), { user: "ben", expires, maker });
  const stored = textOf(files.get("_shares.yml"));
  assert.match(secret, /^gatefold_[\da-f]{40}$/);
  assert.match(stored, createHash("sha256").update(secret).digest("hex"));
  assert.not.match(stored, secret);
});

test("a link that would break an assertion on an attachment is refused", async () => {
  const source = sourceWith({
    "_expect.yml": "- nobody outside ana reads hr/*.png",
    "hr/Pay.md": "![](chart.png)",
    "hr/chart.png": "x",
  });
  const outcome = await createLink(source, { target: "hr/Pay", expires, maker }).catch((error) => error.message);
  assert.match(String(outcome), "it would break the assertion at _expect.yml:1");
});

test("an ACL with a typo gives its problems and no files", async () => {
  const { files, problems } = await setAcl(sourceWith(), { targets: ["Plan"], right: "read", to: "anna" });
  assert.equal([files.size, problems.map(({ code }) => code)], [0, ["unknown-principal"]]);
});

test("a rule file that is a symlink is changed at its target, and read again through the link", () => {
  const source = sourceWith({ "_users.yml": symlinkTo(".private/people"), ".private/people": WIKI["_users.yml"] });
  const { files } = addUser(source, { name: "cy" });
  assert.equal([...files.keys()], [".private/people"]);
  assert.match(Buffer.from(overlaySource(source, files).read("_users.yml")).toString(), "cy: {}");
});

test("shares that cannot be edited do not keep a user from being disabled", () => {
  const other = `s2: {page: *p, expires: 2030-01-01, hash: ${"e".repeat(64)}}\n`;
  const source = sourceWith({ "_shares.yml": SHARE.replace("Plan", "&p Plan") + other });
  for (const made of [disableUser(source, { nameOrEmail: "ben" }), removeUser(source, { name: "ben" })]) {
    assert.match(textOf(made.files.get("_users.yml")), "ben: {disabled: true}");
    assert.match(made.sharesError.message, "_shares.yml cannot be changed");
  }
});

test("a group with an alias inside its own anchor does not keep a user from being disabled", () => {
  const { files } = removeUser(sourceWith({ "_groups/loop.yml": "members: [ben]\nx: &x [*x]\n" }), { name: "ben" });
  assert.match(textOf(files.get("_users.yml")), "ben: {disabled: true}");
});

test("a long file is parsed once, though shorter ones are read in between", () => {
  const users = Array.from({ length: 3000 }, (_, number) => `user${number}: {name: User ${number}}\n`).join("");
  const document = parseYamlDocument(users);
  parseYamlDocument(users.slice(0, users.length / 3));
  assert.is(new YamlEditor(users, "_users.yml").keys([]).length, 3000);
  assert.is(parseYamlDocument(users), document);
});

test.run();
