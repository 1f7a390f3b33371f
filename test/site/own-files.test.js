// A file in a page's own folder follows that page, and `check` names each one that thereby has a new reader besides the owner.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { admits } from "../../dist/acl/guard.js";
import { actorOf, listedUser } from "../../dist/policy/review/actor.js";
import { Snapshot } from "../../dist/policy/snapshot.js";
import { check } from "../../dist/publish/build.js";
import { CREW_WIKI, page, writeFiles } from "../support/files.js";
import { treeOf } from "../support/trees.js";

const PICTURE = "![](Plan/a.png)";
const draft = page("owner: ben\ndraft: true", PICTURE);
const open = page("acl: {read: everyone}", PICTURE);
const listing = page("owner: ben\nacl: {read: everyone}\nattachments: [Plan/a.png]", PICTURE);
const CHOSEN = { "gatefold.yml": "publish: chosen\n" };
const site = (more) => ({ "gatefold.yml": `acl: {read: everyone}\n${more}\n` });

/** What the wiki holds, who may fetch Plan/a.png, and whether anyone but the page's owner did not in the first release. */
const CASES = [
  ["a draft", { "Plan.md": draft }, "ben", false],
  ["a page that waits for its date", { "Plan.md": page("owner: ben\npublish_at: 2999-01-01", PICTURE) }, "ben", false],
  [
    "`owner` in the page's ACL",
    { "Plan.md": page("owner: ben\nacl: {read: [crew, owner]}", PICTURE) },
    "ana ben",
    false,
  ],
  [
    "`owner` in the folder's ACL",
    { "Plan.md": page("owner: ben", PICTURE), "Plan/_acl.yml": "read: owner\n" },
    "ben",
    false,
  ],
  ["a chosen page", { ...CHOSEN, "Plan.md": open }, "- ana ben", true],
  ["one that also lists the file", { ...CHOSEN, "Plan.md": listing }, "- ana ben", false],
  ["one that only lists it", { ...CHOSEN, "Plan.md": listing.replace(PICTURE, "") }, "- ana ben", true],
  ["an open page", { "Plan.md": open }, "- ana ben", false],
  ["a draft that does not refer to it", { "Plan.md": draft.replace(PICTURE, ""), "Other.md": open }, "", false],
  ["a section", { "Plan.md": page("owner: ben", `::: only crew\n${PICTURE}\n:::`) }, "ana", false],
  ["an ACL on its folder", { "Plan.md": open, "Plan/_acl.yml": "read: crew\n" }, "ana", false],
  ["a glob on its folder", { "Plan.md": open, ...site('paths: {"Plan/**": {read: crew}}') }, "ana", false],
  ["a glob on its kind", { "Plan.md": PICTURE, ...site('paths: {"**/*.png": {read: crew}}') }, "ana", false],
  ["a deny on its kind", { "Plan.md": draft, ...site('paths: {"**/*.png": {deny: {read: [ben]}}}') }, "", false],
];

for (const [name, more, readers, isNew] of CASES) {
  test(name, async () => {
    const files = { ...CREW_WIKI, ...site(""), "Plan/a.png": "a picture", ...more };
    const snapshot = Snapshot.of(treeOf(files));
    const guard = (await snapshot.linked()).attachments.get("Plan/a.png");
    const passes = (user) =>
      guard && admits(guard, actorOf(snapshot.wiki.rules.directory, user === "-" ? null : listedUser(user)).principals);
    assert.is(["-", "ana", "ben"].filter(passes).join(" "), readers);
    const { warnings } = await check(writeFiles(files));
    assert.is(
      warnings.some(({ code }) => code === "newly-published"),
      isNew,
    );
  });
}

test.run();
