// History reads only the files that govern a page. They must give it the readers that the whole tree gives.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { not } from "../../dist/acl/guard.js";
import { VisitorSearch } from "../../dist/acl/visitor-search.js";
import { Report } from "../../dist/base/diagnostic.js";
import { treeSource } from "../../dist/model/tree.js";
import { filesGoverning } from "../../dist/wiki/governing-files.js";
import { readWiki } from "../../dist/wiki/wiki.js";
import { TABLES } from "../support/conformance.js";
import { page } from "../support/files.js";
import { chooser, DIALECT_NAMES, randomWiki } from "../support/random-changes.js";
import { treeOf } from "../support/trees.js";

/** Null if the wiki has errors. As in history, a glob may match nothing. */
function read(tree) {
  const report = new Report();
  const wiki = readWiki(treeSource(tree), report);
  return report.diagnostics.some(({ severity, code }) => severity === "error" && code !== "idle-glob") ? null : wiki;
}

/** The guards of a page and of each of its sections. */
function guardsOf({ pages, rules, passages }, file) {
  const found = pages.find((each) => each.file === file);
  const within = ({ sections }) => sections.flatMap((section) => [section.guard, ...within(section)]);
  return [rules.guard(found.name, "read"), ...within(passages.get(found))];
}

/** Searches all possible visitors for one whom the two readings treat differently. Counts the files left out. */
function compareReadings(files, label) {
  const tree = treeOf(files);
  const whole = read(tree);
  let leftOut = 0;
  for (const { file } of whole?.pages ?? []) {
    const governing = filesGoverning(file, tree);
    const part = read(new Map([...tree].filter(([path]) => governing.has(path))));
    assert.ok(part, `${label}: the files that govern ${file} have errors`);
    const search = new VisitorSearch([whole.rules.directory, part.rules.directory]);
    const inPart = guardsOf(part, file);
    for (const [index, guard] of guardsOf(whole, file).entries()) {
      assert.is(search.findGain(guard, inPart[index])?.description, undefined, `${label}: someone gains ${file}`);
      assert.is(search.find([guard, not(inPart[index])])?.description, undefined, `${label}: someone loses ${file}`);
    }
    leftOut += tree.size - governing.size;
  }
  return leftOut;
}

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

for (const { dialect, cases } of TABLES) {
  test(`${dialect}: the governing files of each conformance case give the readers of the whole tree`, () => {
    assert.ok(sum(cases.map(({ name, files }) => compareReadings(files, name))) > 0, "no file was ever left out");
  });
}

for (const dialect of DIALECT_NAMES) {
  test(`${dialect}: the governing files of random wikis give the readers of the whole tree`, () => {
    const leftOut = Array.from({ length: 25 }, (_, seed) => {
      const { wiki, filesOf } = randomWiki(dialect, chooser(seed));
      return compareReadings(filesOf(wiki), `seed ${seed}`);
    });
    assert.ok(sum(leftOut) > 100, "too few files were left out");
  });
}

test("a rule file that is a symlink governs with its target, and a folder matches in any letter case", () => {
  const files = {
    "gatefold.yml": "acl: {read: signed-in}\n",
    "_users.yml": "ann: {}\nbob: {}\n",
    "Pay Scales/_acl.yml": { symlink: "../hr/_acl.yml" },
    "hr/_acl.yml": "read: ann\n",
    "hr/Leave.md": "Leave\n",
    "pay-scales/Bands.md": "Bands\n",
    "Plans.md": page("acl: {read: bob}", "Plans"),
    "Plans/Next.md": "Next\n",
  };
  assert.ok(compareReadings(files, "example") > 0);
});

test.run();
