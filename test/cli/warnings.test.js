import { test } from "uvu";
import * as assert from "uvu/assert";
import { CREW_WIKI, writeFiles } from "../support/files.js";
import { inProcess } from "../support/in-process.js";

const linksTo = (count, prefix) => Array.from({ length: count }, (_, at) => `[[${prefix}${at}]]`).join("\n\n");
const check = (files, ...flags) => inProcess(["check", ...flags], { cwd: writeFiles({ ...CREW_WIKI, ...files }) });
const codesIn = (stderr) =>
  Array.from(stderr.matchAll(/^\S+: (?:warning|error): .*\[(.+)\]$/gm), ([, code]) => code).filter(
    (code) => code !== "weak-hash",
  );
const MANY = { "A.md": "[[A#nowhere]]", "B.md": linksTo(30, "b"), "C.md": linksTo(10, "c") };

test("many warnings are grouped by kind, the rarest last, and errors follow them", async () => {
  const { stdout, stderr } = await check(MANY);
  assert.equal(codesIn(stderr), ["broken-link", "broken-link", "broken-link", "broken-anchor"]);
  assert.match(stderr, "… and 37 more: 40 of [broken-link] in 2 files\n");
  assert.match(stdout, /0 errors, 4\d warnings/);
  assert.is(codesIn((await check({ ...MANY, "0.md": "::: only crow\nText\n:::" })).stderr).at(-1), "unknown-principal");
});

test("--all and JSON list each, and so does a check that finds few", async () => {
  assert.is(codesIn((await check(MANY, "--all")).stderr).length, 41);
  assert.is(
    JSON.parse((await check(MANY, "--format", "json")).stdout).diagnostics.filter(({ code }) => code === "broken-link")
      .length,
    40,
  );
  assert.is(codesIn((await check({ "B.md": linksTo(12, "b") })).stderr).length, 12);
});

test.run();
