import { existsSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { GATEFOLD, run } from "../support/cli.js";
import { EDITED_WIKI } from "../support/editor.js";
import { readFiles, writeFiles } from "../support/files.js";
import { inProcess } from "../support/in-process.js";
import { findProgram, needs } from "../support/needs.js";

const FILES = {
  ...EDITED_WIKI,
  "gatefold.yml": `${EDITED_WIKI["gatefold.yml"]}ignore: ["open/*.psd"]\n`,
  "Home.md": "[[Pay]] [m](open/Map.md)\n",
  "hr/_acl.yml": "read: [crew]\n",
  "hr/Pay.md": "![](Pay/chart.png)\n",
  "hr/Pay/chart.png": "chart",
  "hr/Leave.md": "Leave.\n",
  "open/Map.md": "![](img/map.png)\n",
  "open/img/map.png": "map",
  "open/raw.psd": "raw",
  "art/Logo.md": "Logo.\n",
  "art/new.psd": "new",
};
const mv = (cwd, ...args) => inProcess(["mv", ...args], { cwd });

test("a folder moves with its rules, no file is copied, and nothing is left behind", async () => {
  const cwd = writeFiles(FILES);
  const { ino } = statSync(join(cwd, "hr/Pay/chart.png"));
  const { status, stdout, stderr } = await mv(cwd, "hr/", "staff/people");
  assert.is(status, 0, stderr);
  assert.match(stdout, "hr becomes staff/people.");
  assert.match(stdout, "Nobody gains or loses");
  assert.equal([statSync(join(cwd, "staff/people/Pay/chart.png")).ino, existsSync(join(cwd, "hr"))], [ino, false]);
  assert.is(String(readFiles(cwd)["staff/people/_acl.yml"]), FILES["hr/_acl.yml"]);
  assert.not.match((await inProcess(["check"], { cwd })).stderr, "broken-link");
});

test("a dry run shows who would gain, and writes nothing", async () => {
  const cwd = writeFiles(FILES);
  const { stdout } = await mv(cwd, "hr/Pay.md", "Wages", "--dry-run");
  assert.match(stdout, /Wages.*Rewritten: 2 links in Home, Wages\..*Nothing was written/s);
  assert.match(stdout, "Everyone gains read on 1 page and 1 attachment");
  assert.equal(readFiles(cwd), readFiles(writeFiles(FILES)));
});

for (const [from, to, path] of [
  ["open/Map", "art", "art/Map.md"],
  ["./open/Map.md", "new/", "new/Map.md"],
  ["open\\Map", "ART/Plan.md", "art/Plan.md"],
  ["open/map", "open/MAP", "open/MAP.md"],
  ["open/Map", ".", "Map.md"],
  ["open/img", "pictures", "pictures/map.png"],
  ["open/img/map.png", "art/", "art/map.png"],
]) {
  test(`mv ${from} ${to} gives ${path}`, async () => {
    const cwd = writeFiles(FILES);
    const { status, stderr } = await mv(cwd, from, to);
    assert.equal([status, path in readFiles(cwd)], [0, true], stderr);
    assert.not.match((await inProcess(["check"], { cwd })).stderr, "broken-link");
  });
}

for (const [from, to, message] of [
  ["hr/Pya", "x", /no page or file matches "hr\/Pya"\n {2}fix: did you mean "hr\/Pay"/],
  ["hr/Pay", "hr/leave", /"hr\/leave" exists already/],
  ["hr", "hr/old", /below itself/],
  ["hr/Pay", "../Pay", /cannot be used as a name/],
  ["hr/Pay", "_theme", /cannot be used as a name/],
  ["/", "x", /top folder/],
  ["open/img/map.png", "map.md", /cannot be used as a name/],
  ["art/new.psd", "open/", /"art\/new.psd" would not be published as "open\/new.psd"/],
  ["art", "linked", /"art\/_acl.yml" is a symlink/],
]) {
  test(`mv ${from} ${to} is refused with its cause`, async () => {
    const cwd = writeFiles(FILES);
    symlinkSync("../hr/_acl.yml", join(cwd, "art/_acl.yml"));
    const before = readFiles(cwd);
    const { status, stderr } = await mv(cwd, from, to);
    assert.is(status, 1);
    assert.match(stderr, message);
    assert.equal(readFiles(cwd), before);
  });
}

test("a move that would break an assertion is refused", async () => {
  const cwd = writeFiles({ ...FILES, "_expect.yml": "- nobody outside crew reads hr/Pay\n" });
  assert.match((await mv(cwd, "hr/Pay", "Wages")).stderr, /_expect.yml:1: error.*No file was changed/s);
});

const script = findProgram("script");
for (const answer of ["y", "n"]) {
  needs(
    test,
    script,
    "script is not here",
  )(`at a terminal it asks before it widens access: ${answer}`, async () => {
    const cwd = writeFiles(FILES);
    const command = `${GATEFOLD.map((word) => `'${word}'`).join(" ")} mv hr/Pay Wages`;
    const { stdout } = await run([script, "-qec", command, "/dev/null"], { cwd, stdin: `${answer}\n` });
    assert.match(stdout, /Everyone.*gains.*This widens access/s);
    assert.is(existsSync(join(cwd, "Wages.md")), answer === "y");
  });
}

test.run();
