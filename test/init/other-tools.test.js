import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadWiki } from "../../dist/index.js";
import { folderSource } from "../../dist/system/folder-source.js";
import { findSites } from "../../dist/wiki/written-for/find-sites.js";
import { page, readFiles, writeFiles } from "../support/files.js";
import { inProcess } from "../support/in-process.js";
import { textFiles } from "../support/other-sites.js";

const init = (cwd, ...args) => inProcess(["init", ...args], { cwd });
const settingsOf = (folder) => readFileSync(join(folder, "gatefold.yml"), "utf8");

const marks = {
  "mkdocs:": ["mkdocs.yml"],
  "mkdocs:site": ["site/.config/mkdocs.yml"],
  "docusaurus:website gitbook:": [".gitbook.yaml", "website/docusaurus.config.ts"],
  "vitepress:packages/docs": ["packages/docs/.vitepress/config/index.ts", "node_modules/x/mkdocs.yml"],
  "mdbook:book jekyll: mkdocs:examples/a": ["_config.yml", "book/book.toml", "examples/a/mkdocs.yml"],
  "hugo:": ["config.toml", "content/a.md", "themes/x/exampleSite/hugo.toml"],
  "hugo:docs": ["hugo.toml", "theme.toml", "docs/hugo.yaml"],
  "azure-devops:docs": ["docs/.order", "docs/a/.order"],
  "": ["SUMMARY.md", "config.toml", "Home.md", "sample/mkdocs.yml"],
};
for (const [expected, paths] of Object.entries(marks)) {
  test(`${paths.join(", ")} mark ${expected || "no site"}`, () => {
    const folder = writeFiles(Object.fromEntries(paths.map((path) => [path, ""])));
    assert.is(
      findSites(folderSource(folder))
        .map((site) => `${site.generator}:${site.folder}`)
        .join(" "),
      expected,
    );
  });
}

const BOOK = {
  "README.md": "About the code.\n",
  "help/.gitbook.yaml": "",
  "help/SUMMARY.md": "* [A](a.md)\n* [B](b.md)\n",
  "help/a.md": "# A\n\n{% quiz %}\nOne\n{% endquiz %}\n\n{% poll %}\n",
  "help/b.md": page("if: visitor.claims.staff"),
  "help/notes.md": "Not listed.\n",
};

test("init names the symlinks that it leaves out", async () => {
  const folder = writeFiles({ "mkdocs.yml": "", "docs/a.md": "![](logo.png)", "logo.png": "picture" });
  symlinkSync("../logo.png", join(folder, "docs/logo.png"));
  assert.match((await init(folder)).stdout, "Gatefold leaves out 1 symlink: docs/logo.png.");
});

test("init writes down the tool, changes no file, and says what it found", async () => {
  const folder = writeFiles(BOOK);
  const { status, stdout, stderr } = await init(folder);
  assert.is(status, 0, stderr);
  assert.match(settingsOf(folder), "written_for: gitbook\nsite: help\ntitles: heading\nlayout: docs\n");
  for (const [path, text] of Object.entries(BOOK)) assert.is(String(readFiles(folder)[path]), text);
  assert.equal((await loadWiki(folder)).pages, ["a", "b"]);
  for (const line of [
    "Found a site written for GitBook. 1 page will be published, from help/.",
    "  help/notes.md: SUMMARY.md does not list it\n",
    "  help/b.md: `if` makes it a draft\n",
    "cannot render 2 constructs on 1 page",
    "Those rules did not come along",
  ]) {
    assert.match(stdout, line);
  }
});

test("init names Jekyll's pages in HTML, and counts what only Jekyll could work out", async () => {
  const body = "{% for a in site.b %}c{% endfor %} {{ site.data.d }}";
  const files = { "_config.yml": "", "a.md": body, ...textFiles("index.html", "404.html", "_layouts/a.html") };
  const { stdout } = await init(writeFiles(files));
  assert.match(stdout, "and so none of index.html.\nGatefold cannot render 2 constructs on 1 page.");
});

test("a page that does not build is left out under its name in the wiki", async () => {
  const folder = writeFiles({
    "site/_config.yml": "title: Tea\ntimezone: Asia/Tokyo",
    "site/a.md": "A",
    "site/b.md": "---\nx: [\n---\n",
  });
  assert.is((await init(folder)).status, 0);
  assert.match(settingsOf(folder), /^title: Tea\n.*timezone: "?Asia\/Tokyo"?\n.*ignore:\n {2}- "\/b.md"/s);
});

test("flags choose another site, or none, and check then says what is read as a plain wiki", async () => {
  const files = { ...BOOK, "blog/_config.yml": "", ...textFiles("blog/a.md") };
  assert.match((await init(writeFiles(files))).stdout, "run `gatefold init --written-for gitbook --site help`");
  const [chosen, plain] = [writeFiles(files), writeFiles({ "_config.yml": "", "a.md": "A" })];
  await init(chosen, "--site", "help/");
  assert.match(settingsOf(chosen), "written_for: gitbook\nsite: help\n");
  await init(plain, "--written-for", "none");
  assert.match(
    (await inProcess(["check"], { cwd: plain })).stderr,
    /holds a site for Jekyll.*\n.*add `written_for: jekyll`/,
  );
  assert.match((await init(writeFiles(files), "--site", "nowhere")).stderr, 'has no folder called "nowhere"');
});

test("in the pages' folder of a site, init says where it should have been run", async () => {
  const folder = writeFiles({ ".git/HEAD": "", "docusaurus.config.js": "", "docs/a.md": "A" });
  assert.match((await init(join(folder, "docs"))).stdout, "run `gatefold init` in the repository's top folder");
});

test.run();
