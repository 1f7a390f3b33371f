import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderSource } from "../../dist/system/folder-source.js";
import { CREW_WIKI, page, writeFiles } from "../support/files.js";
import { diagnoseBuild } from "../support/real-build.js";
import { brief, checkWithoutLayouts, diagnose, holders, loadCrewWiki } from "../support/wiki.js";

// Rules that are valid, and that protect less than their author would think.

const PAGES = { "hr/Pay.md": "Pay.", "finance/Plan.md": "Plan.", "Salaries.md": "Salaries." };
const settings = (text) => ({ ...PAGES, "gatefold.yml": `acl: {read: everyone}\n${text}\n` });
const forCrew = (glob) => settings(`paths: {"${glob}": [crew]}`);
const IDLE = "gatefold.yml:2 error idle-glob";

const REPORTED = [
  ["a misspelt choice in a glob", forCrew("{hr,finanse}/**"), IDLE],
  ["a misspelt choice under ignore", settings('ignore: ["{hr,finanse}/**"]'), IDLE],
  [
    "a misspelt choice in an assertion",
    { ...forCrew("hr/**"), "_expect.yml": '- "only crew reads {hr,finanse}/**"' },
    "_expect.yml:1 error idle-glob",
  ],
  ["choices that all match", settings('ignore: ["{hr,finance}/**"]')],
  ["a folder's glob for a page", forCrew("Salaries/**"), IDLE],
  [
    "a subfolder that one star leaves open",
    { ...forCrew("hr/*"), "hr/2026/Bonus.md": "Bonus." },
    "gatefold.yml:2 warning shallow-glob",
  ],
  ["a subfolder with a rule of its own", { ...forCrew("hr/*"), "hr/a/B.md": "B.", "hr/a/_acl.yml": "read: everyone" }],
  [
    "a page at an address of Gatefold's own",
    { "robots.txt.md": "About robots." },
    "robots.txt.md:1 error reserved-name",
  ],
  ["a file at one", { "sitemap.xml": "<urlset/>" }, "sitemap.xml:1 warning reserved-name"],
  ["a linked file at one", { "feed.xml": "<rss/>", "Home.md": "[Feed](feed.xml)" }, "feed.xml:1 warning reserved-name"],
  ["the same names in a folder", { "seo/llms.txt": "x", "seo/robots.txt.md": "[x](llms.txt)" }],
];

for (const [name, files, ...expected] of REPORTED) {
  test(`${name} is ${expected.length > 0 ? "reported" : "fine"}`, async () => {
    assert.equal((await diagnoseBuild(files)).map(brief), expected);
  });
}

for (const [text, line, cause] of [
  ["```yaml\nread: [crew]\n```\n", 1, "this is a Markdown code fence"],
  ["write: [crew]\nread:\u00a0[crew]\nadmin: [ana]\n", 2, "this line holds a no-break space"],
]) {
  test(`pasted YAML is told that ${cause}`, async () => {
    const found = await diagnose({ ...PAGES, "hr/_acl.yml": text });
    assert.equal(
      found.map((each) => [each.line, each.cause]),
      [[line, `the YAML does not parse: ${cause}`]],
    );
  });
}

test("a space after a comma in a glob's braces is not part of the name", async () => {
  const wiki = await loadCrewWiki(forCrew("{hr, finance}/**"));
  assert.equal([holders(wiki, "hr/Pay"), holders(wiki, "finance/Plan")], ["ana", "ana"]);
});

test("a draft keeps its own admin list, for the pages below it too", async () => {
  const wiki = await loadCrewWiki({
    "hr/_acl.yml": "admin: [ben]",
    "hr/Plan.md": page("owner: ben\ndraft: true\nacl: {admin: [ana]}"),
    "hr/Plan/Notes.md": page("acl: internal"),
  });
  assert.equal([holders(wiki, "hr/Plan", "admin"), holders(wiki, "hr/Plan/Notes", "admin")], ["ana", "ana"]);
});

test("the file behind a symlinked rule file is no attachment", async () => {
  const { "_users.yml": users, ...rest } = CREW_WIKI;
  const folder = writeFiles({ ...rest, "data/people.yml": users, "Home.md": "[People](data/people.yml)" });
  symlinkSync("data/people.yml", join(folder, "_users.yml"));
  const { warnings } = await checkWithoutLayouts(folderSource(folder));
  assert.ok(warnings.map(brief).includes("Home.md:1 warning broken-link"));
});

test.run();
