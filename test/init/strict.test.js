import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { GATEFOLD, run } from "../support/cli.js";
import { CREW_WIKI, copyFolder, page, writeFiles } from "../support/files.js";
import { inProcess } from "../support/in-process.js";
import { corpus, findProgram, needs, needsCorpus } from "../support/needs.js";
import { diagnoseFolder } from "../support/wiki.js";

const init = (cwd, ...args) => inProcess(["init", ...args], { cwd });
const settingsOf = (folder) => readFileSync(join(folder, "gatefold.yml"), "utf8");
const NOTES = {
  "A.md": page("status: done\nReviewer: ana\nhidden: false\nhide: [toc]", "::: quiz\nWhy?\n:::\n\n<Badge>new</Badge>"),
  "_labels.yml": "new: green\n",
};

test("--strict lists what the wiki uses, shows that list, and ends in a wiki that builds", async () => {
  const folder = writeFiles(NOTES);
  const { status, stdout, stderr } = await init(folder, "--strict");
  assert.equal({ status, stderr }, { status: 0, stderr: "" });
  assert.match(stdout, "  Keys: hide, Reviewer, status\n  Blocks: Badge, quiz\n  Files, to be ignored: _labels.yml\n");
  const { strict, ignore } = parse(settingsOf(folder));
  assert.equal(
    { strict, ignore },
    { strict: { keys: ["hide", "Reviewer", "status"], blocks: ["Badge", "quiz"] }, ignore: ["/_labels.yml"] },
  );
});

test("a lone _config.yml marks a Jekyll site, but not in a GitHub wiki, and both build", async () => {
  for (const [sidebar, tool, said] of [
    [null, "jekyll", "Found a site written for Jekyll. 1 page will be published."],
    ["[[A]]", undefined, "gatefold init --written-for jekyll"],
  ]) {
    const folder = writeFiles({ ...NOTES, "_config.yml": "theme: minimal\n", "_Sidebar.md": sidebar });
    const { status, stdout, stderr } = await init(folder, "--strict");
    assert.equal([status, stderr, parse(settingsOf(folder)).written_for], [0, "", tool]);
    assert.match(stdout, said);
  }
});

test("in a script, init only suggests it", async () => {
  const folder = writeFiles(NOTES);
  assert.match((await init(folder)).stdout, "run this again with --strict");
  assert.not.match((await init(folder, "--no-strict")).stdout, "strict");
  assert.not.match(settingsOf(folder), "strict");
});

test("in a wiki that exists it keeps every other byte, and a second run adds new names", async () => {
  const settings = "\ufeff# Ours\r\nacl: {read: everyone}   # all\r\nignore:\r\n  - /Old.md\r\n";
  const folder = writeFiles({ ...CREW_WIKI, ...NOTES, "Old.md": page("gone: yes"), "gatefold.yml": settings });
  assert.is((await init(folder, "--strict")).status, 0);
  assert.ok(settingsOf(folder).startsWith(settings));
  assert.not.match(settingsOf(folder), /[^\r]\n/);
  writeFiles({ "B.md": page("mood: calm") }, folder);
  assert.match((await init(folder, "--strict")).stdout, "  Keys: mood\n");
  assert.equal(parse(settingsOf(folder)).strict.keys, ["hide", "Reviewer", "status", "mood"]);
});

test("it names what looks like a restriction, and never lists it", async () => {
  const folder = writeFiles({
    ...CREW_WIKI,
    "A.md": page("visible_to: crew\nwer: crew\nmood: calm", "<private>a</private>"),
    "B.md": page("acl: [crew]\nrestricted: crew"),
    "hr/_rules.yml": "read: [crew]\n",
  });
  const { status, stderr } = await init(folder, "--strict");
  assert.is(status, 1);
  assert.match(stderr, "_rules.yml:1: error");
  writeFiles({ "hr/_rules.yml": null }, folder);
  const second = await init(folder, "--strict");
  assert.equal(second.stderr.match(/^\S+:\d+: error/gm), [
    "A.md:2: error",
    "A.md:3: error",
    "A.md:6: error",
    "B.md:3: error",
  ]);
  assert.equal(parse(settingsOf(folder)), { acl: { read: "everyone" }, strict: { keys: ["mood"], blocks: [] } });
});

const script = findProgram("script");
for (const [answer, isOn] of [
  ["\n", true],
  ["n\n", false],
]) {
  needs(
    test,
    script,
    "script is not here",
  )(`at a terminal it asks, and ${JSON.stringify(answer)} is ${isOn ? "yes" : "no"}`, async () => {
    const folder = writeFiles(NOTES);
    const { stdout } = await run(
      [script, "-qec", `${GATEFOLD.map((word) => `'${word}'`).join(" ")} init`, "/dev/null"],
      { cwd: folder, stdin: answer },
    );
    assert.match(stdout, /Keys: hide, Reviewer, status.*Turn `strict` on\? \[Y\/n\]/s);
    assert.is(settingsOf(folder).includes("strict:"), isOn);
  });
}

const SITES = ["typescript-wiki", "oppia-wiki", "obsidian-vault"];
for (const name of SITES) {
  needsCorpus(test, name)(`${name} builds after init --strict, as a public wiki, with no page left out`, async () => {
    const folder = copyFolder(corpus(name));
    const { status, stderr } = await init(folder, "--strict", "--preset", "cms");
    assert.is(status, 0, stderr);
    assert.match(stderr, /^(.*\[old-address\]\n {2}fix: .*\n)?$/);
    assert.equal(
      (await diagnoseFolder(folder)).filter(({ code }) => /^stray|^short-rule|^merge/.test(code)),
      [],
    );
  });
}

test.run();
