// The comparisons on which the other tests here rest.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "../support/files.js";
import { losses } from "./support/compare.js";
import { changesBetween, isListed } from "./support/readers.js";
import { RELEASES } from "./support/releases.js";

test("the first release is pinned", () => assert.ok(RELEASES.includes("a69e550")));

const REPORT = { ok: true, id: "<any string>", rows: [{ name: "a" }, { name: "b" }] };
const today = { ...REPORT, id: "x" };
const REPORTS = [
  ["may gain keys and items", { ...today, more: 1, rows: [{ name: "a", more: 1 }, {}, { name: "b" }] }, []],
  ["may not lose a key", { ...today, ok: undefined }, [".ok was true, and is gone"]],
  ["may not change a value", { ...today, ok: "true" }, ['.ok was true, and is "true"']],
  ["may not change the type of a random value", { ...today, id: 7 }, ['.id was "<any string>", and is 7']],
  ["may not lose an item", { ...today, rows: [{ name: "b" }] }, ['.rows[0].name was "a", and is "b"']],
];
for (const [name, report, expected] of REPORTS)
  test(`a report ${name}`, () => assert.equal(losses(REPORT, report), expected));

const BEFORE = { "/A": ["bob", "root"], "/A#open": ["bob", "root"], "/A#closed": ["root"] };
const BUILDS = [
  ["a new anchor is no change", { "/A#new": ["root"] }, []],
  ["a newly published file is gained", { "/b.png": ["root"] }, ["root gains /b.png"]],
  ["a section's anchor is gained", { "/A#closed": ["bob", "root"] }, ["bob gains /A#closed"]],
  ["an anchor is lost", { "/A#closed": [] }, ["root loses /A#closed"]],
  ["a page is lost with its anchors", { "/A": ["root"], "/A#open": ["root"] }, ["bob loses /A"]],
];
for (const [name, changed, expected] of BUILDS) {
  test(name, () => {
    const [before, after] = [BEFORE, { ...BEFORE, ...changed }].map((each) => new Map(Object.entries(each)));
    assert.equal(changesBetween(before, after), expected);
  });
}

const NOTES = readFileSync(join(ROOT, "docs/upgrading.md"), "utf8");
const CHANGE = "0000000 demo: bob gains /A";
const ITEMS = [
  ["the change", `- \`${CHANGE}\`: A reason.`, true],
  ["a pattern for it", "- `0000000 demo: * gains /A*`: A reason.", true],
  ["no reason", `- \`${CHANGE}\`:`, false],
  ["the opposite change", "- `0000000 demo: bob loses /A`: A reason.", false],
  ["a part of the change", "- `0000000 demo: bob gains /`: A reason.", false],
  ["the change under another heading", `## Other\n\n- \`${CHANGE}\`: A reason.`, false],
];
for (const [name, item, expected] of ITEMS) {
  test(`an item with ${name} ${expected ? "lists" : "does not list"} it`, () => {
    const notes = NOTES.replace(/^## Changes in readers and addresses\n/m, `$&\n${item}\n`);
    assert.is(isListed(notes, CHANGE), expected);
  });
}

test.run();
