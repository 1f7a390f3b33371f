import { test } from "uvu";
import * as assert from "uvu/assert";
import { listedUser } from "../../dist/policy/review/actor.js";
import { reviewChange } from "../../dist/policy/review/review-change.js";
import { formatViolation } from "../../dist/policy/review/violation.js";
import { DIALECT_CHANGES } from "../support/dialect-changes.js";
import { page } from "../support/files.js";
import { moving, treeOf } from "../support/trees.js";

// Changes that look harmless when they are pushed, and that a later push would turn into a right.

const section = (names) => `Open day.\n\n::: only ${names}\nThe bonus pool is nine.\n:::\n`;
const NATIVE = {
  "gatefold.yml": "admins: [root]\nacl: {read: everyone, write: [ana, ben]}\n",
  "_users.yml": "root: {}\nana: {}\nben: {}\n",
  "_groups/hr.yml": "members: [ana]\n",
  "_groups/club.yml": "members: [ana]\nowners: [ana]\n",
  "Home.md": page("acl: {write: [ana]}", "![](img/logo.png)"),
  "Trip.md": "![](photos/sea.png)\n",
  "Mine.md": page("owner: ben", "![](own/a.png)"),
  "News.md": section("hr"),
  "Both.md": section("hr, ben"),
  "hr/_acl.yml": "read: [hr]\n",
  "hr/Pay.md": "The bands.\n",
  "club/_acl.yml": "read: [club]\n",
  "img/logo.png": "logo",
  "photos/sea.png": "sea",
  "own/a.png": "a",
};
const [MOIN] = DIALECT_CHANGES.moin;
const [TWIKI] = DIALECT_CHANGES.twiki;
const DRAFT = page("owner: ben\ndraft: true");

/** Each row: what happens, the wiki, who does it, the change, and each violation as its file and right. */
const CHANGES = [
  ["a section goes to a group with the same members", NATIVE, "ana", { "News.md": section("club") }, "News.md admin"],
  ["a section names today's members instead", NATIVE, "ana", { "News.md": section("ana") }, "News.md admin"],
  ["a section's names change order", NATIVE, "ana", { "Both.md": section("Ben, hr") }],
  [
    "a page moves to a group with the same members",
    NATIVE,
    "ana",
    moving(NATIVE, ["hr/Pay.md", "club/Pay.md"]),
    "club/Pay.md admin",
  ],
  ["a group that an ACL waits for is made empty", MOIN, "Bob", { "LaterGroup.md": "Soon.\n" }, "LaterGroup.md admin"],
  ["a group that a group waits for is made empty", MOIN, "Bob", { "InnerGroup.md": "Soon.\n" }, "TeamGroup.md write"],
  ["a group that nothing names is made", MOIN, "Bob", { "ChessGroup.md": " * Bob\n" }],
  [
    "the super group is made empty",
    TWIKI,
    "Bob",
    { "Main/TWikiAdminGroup.md": "Soon.\n" },
    "Main/TWikiAdminGroup.md admin",
  ],
  ["a writer replaces another page's picture", NATIVE, "ben", { "img/logo.png": "x" }, "img/logo.png upload"],
  ["a new page would take that picture over", NATIVE, "ben", { "img.md": "Pictures.\n" }, "img.md admin"],
  ["a new draft would hide another page's picture", NATIVE, "ben", { "photos.md": DRAFT }, "photos.md admin"],
  ["a new page changes nothing for the pictures below it", NATIVE, "ben", { "photos.md": "Pictures.\n" }],
  ["a new draft hides its owner's own picture", NATIVE, "ben", { "own.md": DRAFT }],
  ...["package.json", "npm-shrinkwrap.json", "wrangler.toml", "eleventy.config.js", "docs/CODEOWNERS"].map((file) => [
    `a writer adds ${file} to a wiki at the top of its repository`,
    NATIVE,
    "ben",
    { [file]: "x" },
    `${file} admin`,
  ]),
  ["a writer attaches a sample package.json", NATIVE, "ben", { "Trip/package.json": "{}" }],
];

for (const [name, base, who, change, ...expected] of CHANGES) {
  test(`${name}: ${expected.length > 0 ? "refused" : "accepted"}`, async () => {
    const found = await reviewChange(treeOf(base), treeOf({ ...base, ...change }), listedUser(who));
    const brief = found.map(({ file, right, code }) => `${file} ${right ?? code}`);
    assert.equal(brief, expected, `${name}\n${found.map(formatViolation).join("\n")}`);
  });
}

test("a file that an editor writes by itself is refused with a fix that lasts", async () => {
  const head = treeOf({ ...NATIVE, ".obsidian/workspace.json": "{}" });
  const [{ fix }] = await reviewChange(treeOf(NATIVE), head, listedUser("ben"));
  assert.is(
    fix,
    "take it out of your commits, and ask a site admin to have git ignore .obsidian/workspace.json and stop tracking it",
  );
});

test("a fault in rendering a page counts once the page is published, as it does for the build", async () => {
  const published = (text) => page("acl: {read: everyone, write: [ana]}", text);
  const tooDeep = `${">".repeat(98)} x`;
  const base = {
    "gatefold.yml": "publish: chosen\nacl: {read: nobody}\n",
    "_users.yml": "ana: {}\n",
    "Home.md": published("Hello."),
    "Note.md": tooDeep,
  };
  const codesAfter = async (change) =>
    (await reviewChange(treeOf(base), treeOf({ ...base, ...change }), listedUser("ana"))).map(({ code }) => code);
  assert.equal(await codesAfter({ "Home.md": published("Hello again.") }), []);
  assert.equal(await codesAfter({ "Home.md": published(tooDeep) }), ["too-deep"]);
  assert.equal(await codesAfter({ "Note.md": published(tooDeep) }), ["too-deep"]);
});

test.run();
