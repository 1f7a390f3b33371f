import { test } from "uvu";
import * as assert from "uvu/assert";
import { deletePage } from "../../dist/changes/pages/delete.js";
import { movePage, withMovedLinks, withOldNameAsAlias } from "../../dist/changes/pages/move.js";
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

test("a page moves with its folder and all their comments", () => {
  const { files, moves } = movePage(snapshot, plan, "old/Idea");
  assert.equal(Object.fromEntries(moves.map(({ from, to }) => [from, to])), {
    "Plan.md": "old/Idea.md",
    "Plan/own.png": "old/Idea/own.png",
    "Plan/shared.png": "old/Idea/shared.png",
    "Plan/Step.md": "old/Idea/Step.md",
    "_comments/Plan/1.md": "_comments/old/Idea/1.md",
    "_comments/Plan/Step/2.md": "_comments/old/Idea/Step/2.md",
  });
  assert.is(files.size, moves.length * 2);
  for (const { from, to } of moves) {
    assert.is(files.get(from), null);
    assert.is(files.get(to), snapshot.tree.get(from));
  }
});

test("a moved page can follow its attachments and keep its old name, with its own line ends", () => {
  const text = withOldNameAsAlias(
    plan,
    "Idea",
    withMovedLinks(snapshot, plan, "Idea", plan.body),
    snapshot.wiki.settings,
  );
  const { files } = movePage(snapshot, plan, "Idea", text);
  assert.is(files.get("Plan.md"), null);
  assert.is(
    new TextDecoder().decode(files.get("Idea.md").read()),
    "---\r\naliases: [Plan]\r\n---\r\n![](Idea/own.png)\r\n",
  );
});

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
