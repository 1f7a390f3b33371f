// What a move rewrites and what it leaves, as a function of a wiki's files.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { listedUser } from "../../dist/policy/review/actor.js";
import { reviewChange } from "../../dist/policy/review/review-change.js";
import { Snapshot } from "../../dist/policy/snapshot.js";
import { TreeDiff } from "../../dist/policy/tree-diff.js";
import { EDITED_WIKI } from "../support/editor.js";
import { crewOnly, page } from "../support/files.js";
import { destinationsIn, moved, strayLinks } from "../support/moves.js";
import { treeOf } from "../support/trees.js";

const COMMENT = "---\nauthor: ana\ndate: 2025-03-01T09:30:00Z\n---\nHello.\n";
const TRIP = {
  "a/Trip.md": "# Costs\n",
  "a/Trip/Day 1.md": "Day.\n",
  "a/Trip/sea.png": "sea",
  "a/Other.md": "Other.\n",
};
const wikiOf = (files, settings = "") =>
  Snapshot.of(treeOf({ ...EDITED_WIKI, "gatefold.yml": EDITED_WIKI["gatefold.yml"] + settings, ...files }));
const OBSIDIAN = "links: obsidian\n";
const share = (target) => `one: {${target}, hash: ${"a".repeat(64)}, expires: 2099-01-01}\n`;

// Each is the text of a/Links before and after a/Trip becomes b/Long way.
for (const [before, after, settings] of [
  ["[x](Trip.md#costs 'T')", "[x](../b/Long%20way.md#costs 'T')"],
  ["[x](./Trip) [y](/a/Trip/) [z](Trip)", "[x](../b/Long-way) [y](/b/Long-way/) [z](Long-way)"],
  ["[x](<Trip/Day 1.md>) [y](Trip/Day%201.md)", "[x](<../b/Long way/Day 1.md>) [y](../b/Long%20way/Day%201.md)"],
  ["[x][t] [y][t]\n\n[t]:\n  Trip.md", "[x][t] [y][t]\n\n[t]:\n  ../b/Long%20way.md"],
  ["![](Trip/sea.png =30x) ![](Trip.md)", "![](../b/Long%20way/sea.png =30x) ![](../b/Long%20way.md)"],
  [
    "<a href='Trip.md'>x</a> <img src=Trip/sea.png srcset=\"Trip/sea.png 1x, Trip/sea.png 2x\">",
    "<a href='../b/Long%20way.md'>x</a> <img src=../b/Long%20way/sea.png srcset=\"../b/Long%20way/sea.png 1x, ../b/Long%20way/sea.png 2x\">",
  ],
  ["[[Trip]] [[Trip|Trip#costs]] [[Day 1]]", "[[Long way]] [[Trip|Long way#costs]] [[Day 1]]"],
  ["[[Trip#Costs|Trip]] ![[a/Trip]] ![[sea.png]]", "[[Long way#Costs|Trip]] ![[b/Long way]] ![[sea.png]]", OBSIDIAN],
  ["| a |\n| - |\n| [[Trip/Day 1\\|day]] |", "| a |\n| - |\n| [[b/Long way/Day 1\\|day]] |", OBSIDIAN],
  [
    '---\ncover: Trip/sea.png\nsee: ["[[Trip]]", Trip]\nhead:\n  - - x\n---',
    '---\ncover: ../b/Long%20way/sea.png\nsee: ["[[Long way]]", Trip]\nhead:\n  - - x\n---',
    OBSIDIAN,
  ],
  [
    "`[[Trip]]` [[Trip]] <!-- [[Trip]] -->\n\n    [x](Trip.md)",
    "`[[Trip]]` [[Long way]] <!-- [[Trip]] -->\n\n    [x](Trip.md)",
  ],
  ["\ufeffOne\r\n\r\n::: only crew\r\n[[Trip]]\r\n:::\r", "\ufeffOne\r\n\r\n::: only crew\r\n[[Long way]]\r\n:::\r"],
  ["[x](/wiki/a/Trip)", "[x](/wiki/b/Long-way)", "url: https://example.com/wiki\n"],
]) {
  test(`${JSON.stringify(before)} is rewritten, and would also work if it were not`, async () => {
    const base = wikiOf({ ...TRIP, "a/Links.md": `${before}\n` }, settings);
    const links = await destinationsIn(base);
    const move = await moved(base, "a/Trip", "b/Long way", { redirects: false });
    assert.is(Buffer.from(move.head.stored.get("a/Links.md").read()).toString(), `${after}\n`);
    assert.equal([move.stranded, await strayLinks(links, "a/Trip", "b/Long way", move)], [[], []]);
    const left = await moved(base, "a/Trip", "b/Long way", { writes: () => false });
    assert.equal([left.mended.size, await strayLinks(links, "a/Trip", "b/Long way", left)], [0, []]);
  });
}

test("a page moves with its folder and comments, keeps its old name, and its own links lead where they did", async () => {
  const base = wikiOf({
    ...TRIP,
    "a/Trip.md": "![](Trip/sea.png) [o](Other.md)\r\n",
    "a/Trip/Day 1.md": "![](sea.png) [t](../Trip.md)\n",
    "a/Triple.md": "No.\n",
    "_comments/a/Trip/1.md": COMMENT,
    "_comments/a/Trip/Day 1/2.md": COMMENT,
  });
  const links = await destinationsIn(base);
  const move = await moved(base, "a/Trip", "Idea");
  assert.equal(
    move.moves.map(({ to }) => to),
    ["Idea.md", "Idea/Day 1.md", "Idea/sea.png", "_comments/Idea/1.md", "_comments/Idea/Day 1/2.md"],
  );
  assert.is(move.text("Idea.md"), '---\r\naliases: ["a/Trip", Trip]\r\n---\r\n![](Idea/sea.png) [o](a/Other.md)\r\n');
  assert.is(move.text("Idea/Day 1.md"), "![](sea.png) [t](../Idea.md)\n");
  assert.match(move.text("_moved.yml"), /^#.*\n- \{from: "a\/Trip", to: Idea\}\n$/);
  assert.is(new TreeDiff(base, move.head).newPath("a/Trip.md"), "Idea.md", "though few of its words are left");

  const once = await moved(base, "a/Trip", "Idea", { writes: () => false });
  const twice = await moved(once.head, "Idea", "x/y/Plan", { writes: () => false });
  const moves = once.moves.map(({ from, to }) => ({ from, to: twice.moves.find((each) => each.from === to).to }));
  assert.equal(await strayLinks(links, "a/Trip", "x/y/Plan", { ...twice, moves }), []);
});

test("a link elsewhere is not captured by the new name, or else the mover is told", async () => {
  const base = wikiOf({ ...TRIP, "z/Notes.md": "Notes.\n", "Home.md": "[[Notes]]\n\n| a |\n| - |\n| [[Notes]] |\n" });
  const { text } = await moved(base, "a/Trip", "a/Notes");
  assert.is(text("Home.md"), "[[Notes|z/Notes]]\n\n| a |\n| - |\n| [[Notes\\|z/Notes]] |\n");
  const { stranded } = await moved(base, "a/Trip", "a/Notes", { writes: () => false });
  assert.equal(
    stranded.map(({ at }) => `${at.file}:${at.line}`),
    ["Home.md:1", "Home.md:5"],
  );
});

test("a new name is written only where every reader may read what it names", async () => {
  const links = "[[Trip]] ![](a/Trip/sea.png) [x][t]\n\n::: only crew\n[[Trip]] [y][t]\n:::\n\n[t]: a/Trip.md";
  const base = wikiOf({
    ...TRIP,
    "vault/_acl.yml": "read: [crew]\n",
    "vault/In.md": "In.\n",
    "Home.md": links,
    "Log.md": crewOnly("[[Trip]]"),
  });
  const move = await moved(base, "a/Trip", "vault/Quince");
  assert.is(move.text("Home.md"), links.replace("crew\n[[Trip]]", "crew\n[[Quince]]"));
  assert.is(move.text("Log.md"), crewOnly("[[Quince]]"));
  assert.equal([move.redirected.length, move.stranded], [4, []]);
  assert.equal(await strayLinks(await destinationsIn(base), "a/Trip", "vault/Quince", move), []);

  const shared = wikiOf({
    ...TRIP,
    "a/Trip.md": crewOnly("Trip."),
    "Log.md": crewOnly("[[Trip]]"),
    "_shares.yml": share("page: Log"),
  });
  assert.is(
    (await moved(shared, "a/Trip", "a/Quince")).text("Log.md"),
    crewOnly("[[Trip]]"),
    "a share link's holder reads it",
  );
});

test("globs, assertions, the logo and share links follow, and a glob that cannot is named", async () => {
  const rules =
    'paths:\n  a/Trip/**: {write: [crew]} # why\n  "/a/Trip.md": {write: [crew]}\n  a/*: {write: [crew]}\nignore: [a/Trip/*.psd]\nlogo: a/Trip/sea.png\n';
  const expect = "- anonymous reads a/Trip\n- {pages: [a/Trip/Day 1, Home], can: [ben]}\n";
  const base = wikiOf(
    { ...TRIP, "a/Trip/x.psd": "x", "_expect.yml": expect, "_shares.yml": share("page: a/Trip/Day 1") },
    rules,
  );
  const { text, lapsed, changesSite, head } = await moved(base, "a/Trip", "b/Way");
  assert.ok(text("gatefold.yml").endsWith(rules.replaceAll("a/Trip", "b/Way")));
  assert.is(text("_expect.yml"), expect.replaceAll("a/Trip", "b/Way"));
  assert.is(text("_shares.yml"), share("page: b/Way/Day 1"));
  assert.equal([changesSite, lapsed.map(({ glob }) => glob), head.ruleErrors], [true, ["a/*"], []]);
});

test("the guard lets a writer push a move with its share link, and no more than that", async () => {
  const base = wikiOf({
    ...TRIP,
    "a/Trip.md": "![](Trip/sea.png)\n",
    "News.md": page("acl: {upload: [crew]}", "![](a/Trip/sea.png)"),
    "Shut.md": page("acl: {write: [crew]}"),
    "_shares.yml": share("page: a/Trip"),
  });
  const { head } = await moved(base, "a/Trip", "Way");
  const codesWith = async (files) => {
    const violations = await reviewChange(base.stored, new Map([...head.stored, ...treeOf(files)]), listedUser("ben"));
    return violations.map(({ file, code }) => `${file} ${code}`);
  };
  assert.equal(await codesWith({}), []);
  for (const text of [
    share("page: a/Other"),
    share("page: Way, subtree: true"),
    share("page: Way").replace("2099", "2100"),
  ])
    assert.ok((await codesWith({ "_shares.yml": text })).includes("_shares.yml needs-site-admin"), text);
  const forged = "- {from: a/Trip, to: Way}\n- {from: Free, to: Shut}\n";
  assert.equal(await codesWith({ "_moved.yml": forged }), ["_moved.yml missing-right"]);
});

test("a move into a folder gives no old name to what lay there", async () => {
  const { head } = await moved(wikiOf({ ...TRIP, "b/Old.md": "Old.\n" }), "a/Trip", "b");
  const paths = ["b", "b/Day 1", "b/sea.png", "b/Old"].map((path) => head.wiki.moveLog.earlierPathsOf(path));
  assert.equal(paths, [["a/Trip"], ["a/Trip/Day 1"], ["a/Trip/sea.png"], []]);
});

test("a fault in _moved.yml is a warning, and a file in a folder speaks only of that folder", async () => {
  const base = wikiOf({
    ...TRIP,
    "_moved.yml": "a: b\n",
    "a/_moved.yml": "- {from: ../Home, to: Trip}\n- {from: Old, to: Trip}\n",
  });
  const found = (await base.diagnostics()).map(({ severity, file, code }) => `${severity} ${file} ${code}`);
  assert.equal(found.filter((each) => each.includes("_moved")).sort(), [
    "warning _moved.yml bad-move",
    "warning a/_moved.yml bad-move",
  ]);
  assert.equal(base.wiki.moveLog.earlierPathsOf("a/Trip"), ["a/Old"]);
});

// Each is a tool, its files, a move, and the files that then differ.
for (const [tool, files, from, to, expected] of [
  [
    "mkdocs",
    {
      "mkdocs.yml": "site_name: x\nnav:\n  - Trip: g/trip.md\n  - 'g/trip.md'\n  - index.md\n",
      "docs/g/trip.md": "T\n",
      "docs/index.md": '[t](g/trip/)\n\n{% include-markdown "g/trip.md" %}\n',
    },
    "g/trip",
    "way",
    {
      "mkdocs.yml": "site_name: x\nnav:\n  - Trip: way.md\n  - 'way.md'\n  - index.md\n",
      "docs/index.md": '[t](way/)\n\n{% include-markdown "way.md" %}\n',
    },
  ],
  [
    "docusaurus",
    {
      "docusaurus.config.js": 'export default {presets: [["classic", {docs: {sidebarPath: "./sidebars.js"}}]]};',
      "sidebars.js": 'export default {docs: [{type: "doc", id: "trip", label: "trip"}, "a"]};',
      "docs/trip.mdx": 'import P from "./_p.mdx";\n\n<P />\n',
      "docs/_p.mdx": "Part.\n",
      "docs/a.md": "[t](/docs/trip)\n",
    },
    "trip",
    "g/way",
    {
      "sidebars.js": 'export default {docs: [{type: "doc", id: "g/way", label: "trip"}, "a"]};',
      "docs/g/way.mdx": 'import P from "../_p.mdx";\n\n<P />\n',
      "docs/a.md": "[t](/docs/g/way)\n",
    },
  ],
  [
    "mdbook",
    {
      "book.toml": "",
      "src/SUMMARY.md": "- [T](trip.md)\n- [A](a.md)\n",
      "src/trip.md": "{{#include x.rs:1}}\n",
      "src/x.rs": "x\n",
      "src/a.md": "[t](trip.html)\n",
    },
    "trip",
    "g/way",
    {
      "src/SUMMARY.md": "- [T](g/way.md)\n- [A](a.md)\n",
      "src/g/way.md": "{{#include ../x.rs:1}}\n",
      "src/a.md": "[t](g/way.html)\n",
    },
  ],
  [
    "jekyll",
    { "_config.yml": "", "trip.md": page("title: T"), "a.md": page("title: A", "[t]({% link trip.md %})") },
    "trip",
    "a way",
    { "a.md": page("title: A", "[t]({% link a way.md %})") },
  ],
  [
    "hugo",
    { "hugo.toml": "", "content/trip.md": "T\n", "content/a.md": '[t]({{< relref "trip.md#x" >}})\n' },
    "trip",
    "g/way",
    { "content/a.md": '[t]({{< relref "g/way.md#x" >}})\n' },
  ],
  [
    "azure-devops",
    { ".order": "Trip\r\nA\r\n", "Trip.md": "T\n", "A.md": "[t](/Trip)\n" },
    "Trip",
    "Way",
    { ".order": "Way\r\nA\r\n", "A.md": "[t](/Way)\n" },
  ],
]) {
  test(`${tool}: menus, links and includes follow`, async () => {
    const base = Snapshot.of(treeOf({ "gatefold.yml": `acl: public\nwritten_for: ${tool}\n`, ...files }));
    const links = await destinationsIn(base);
    const { text, leftMenu } = await moved(base, from, to);
    assert.equal(
      [Object.fromEntries(Object.keys(expected).map((path) => [path, text(path)])), leftMenu],
      [expected, []],
    );
    assert.equal(await strayLinks(links, from, to, await moved(base, from, to, { writes: () => false })), []);
  });
}

test.run();
