import { test } from "uvu";
import * as assert from "uvu/assert";
import { deletePage } from "../../dist/changes/pages/delete.js";
import { Snapshot } from "../../dist/policy/snapshot.js";
import { treeOf } from "../support/trees.js";

const COMMENT = "---\nauthor: ana\ndate: 2025-03-01T09:30:00Z\n---\nHello.\n";
const snapshot = Snapshot.of(
  treeOf({
    "gatefold.yml": "acl: {read: everyone}\n",
    "Home.md": "![](Plan/shared.png)\n",
    "Plan.md": "![](Plan/own.png)\r\n",
    "Plan/own.png": "1",
    "Plan/shared.png": "2",
    "Plan/Step.md": "One.\n",
    "Planet.md": "Mars.\n",
    "_comments/Plan/1.md": COMMENT,
    "_comments/Plan/Step/2.md": COMMENT,
  }),
);
const plan = snapshot.pageAt("Plan.md");

for (const [withAttachments, deleted] of [
  [false, ["Plan.md", "_comments/Plan/1.md"]],
  [true, ["Plan.md", "_comments/Plan/1.md", "Plan/own.png"]],
]) {
  test(`deleting a page deletes ${deleted.join(", ")}`, async () => {
    const { files } = await deletePage(snapshot, plan, { withAttachments });
    assert.equal(
      [...files],
      deleted.map((path) => [path, null]),
    );
  });
}

test.run();
