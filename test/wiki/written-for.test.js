// Where the files of a site for another tool lie in the wiki, and what stops its build.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Report } from "../../dist/base/diagnostic.js";
import { loadWiki } from "../../dist/index.js";
import { treeSource } from "../../dist/model/tree.js";
import { Snapshot } from "../../dist/policy/snapshot.js";
import { warnOfNewlyPublished } from "../../dist/site/newly-published.js";
import { CREW_WIKI, crewOnly, page, writeFiles } from "../support/files.js";
import { treeOf } from "../support/trees.js";
import { brief, checkWithoutLayouts, diagnoseFolder, holders } from "../support/wiki.js";
import { MDBOOK, MKDOCS, ownFiles } from "../support/written-for.js";

const DOCUSAURUS = {
  ...ownFiles("docusaurus", "site: website\n"),
  "website/docusaurus.config.js": "export default {};\n",
  "website/docs/intro.mdx": "![](/img/a.png) ![](img/b.png) [menu](guide/_category_.json)\n",
  "website/docs/_part.mdx": "medlar\n",
  "website/docs/guide/_category_.json": '{"label": "Guide"}',
  "website/docs/guide/one.md": "One.\n",
  "website/docs/img/b.png": "b",
  "website/static/img/a.png": "a",
  "website/static/notes.md": "medlar\n",
  "README.md": "medlar\n",
};
const JEKYLL = { ...ownFiles("jekyll"), "_config.yml": "exclude: [notes]\n", "index.md": page("title: Home") };
const HUGO = { ...ownFiles("hugo"), "hugo.toml": 'title = "Boats"\n', "content/_index.md": page("title: Home") };

const site = (files) => checkWithoutLayouts(treeSource(treeOf(files)));
const faults = async (files) => (await diagnoseFolder(writeFiles(files))).filter(({ code }) => code !== "broken-link");
const settings = (files, more) => ({ ...files, "gatefold.yml": files["gatefold.yml"] + more });

test("names start at the pages' folder, static folders hold attachments, and the rest lies outside", async () => {
  const { wiki, attachments } = await site(DOCUSAURUS);
  assert.equal(
    wiki.pages.map(({ name }) => name),
    ["guide/one", "intro"],
  );
  assert.equal([...attachments.keys()].sort(), ["img/a.png", "img/b.png"]);
});

test("no two files have one path in the wiki, and each path leads back to its file", () => {
  const clashing = {
    ...DOCUSAURUS,
    "website/static/img/b.png": "another b",
    "website/static/guide": "a file where the pages have a folder",
    "website/static/intro.mdx/x.png": "a folder where they have a file",
    "website/docs/_users.yml": "x: {}",
    "website/docs/_comments/intro/1.md": "x",
    "website/docusaurus.config.js": "export default {staticDirectories: ['static', 'static', 'docs/img', 'docs']};",
  };
  for (const files of [clashing, DOCUSAURUS, MKDOCS, JEKYLL]) {
    const { stored, tree, outside, wiki } = Snapshot.of(treeOf(files));
    assert.is(tree.size + outside.size, stored.size);
    for (const path of stored.keys()) assert.is(wiki.paths.inRepository(wiki.paths.inWiki(path)), path);
    for (const path of Object.values(wiki.listing).flat()) assert.is(wiki.source.read(path), tree.get(path).read());
  }
});

const STOPS = [
  [
    "a rule beside the tool's settings",
    { ...MKDOCS, "_acl.yml": "read: [crew]" },
    "_acl.yml:1 error misplaced-file",
    '"docs/_acl.yml"',
  ],
  [
    "users among the pages",
    { ...MKDOCS, "docs/_users.yml": "cy: {}" },
    "docs/_users.yml:1 error misplaced-file",
    "beside gatefold.yml",
  ],
  [
    "groups among the pages",
    { ...MKDOCS, "docs/_groups/hr.yml": "members: []" },
    "docs/_groups:1 error misplaced-file",
  ],
  [
    "settings in the site's folder",
    { ...DOCUSAURUS, "website/gatefold.yml": "acl: [crew]" },
    "website/gatefold.yml:1 error misplaced-file",
  ],
  [
    "a misspelt file at the top",
    { ...MKDOCS, "_user.yml": "cy: {}" },
    "_user.yml:1 error misplaced-file",
    '"_users.yml"',
  ],
  [
    "a rule in a static folder",
    { ...DOCUSAURUS, "website/static/img/_acl.yml": "read: [crew]" },
    "website/static/img/_acl.yml:1 error misplaced-file",
    '"website/docs/img/_acl.yml"',
  ],
  [
    "a glob from the repository's top",
    settings(MKDOCS, 'paths: {"docs/crew/**": [crew]}'),
    "gatefold.yml:4 error idle-glob",
    'is "crew/pay.md"',
  ],
  [
    "an unknown name, by its real file",
    { ...MKDOCS, "docs/crew/_acl.yml": "read: [crwe]" },
    "docs/crew/_acl.yml:1 error unknown-principal",
  ],
  [
    "a misnamed rule that the tool passes over",
    { ...MKDOCS, "docs/.acl.yml": "read: [crew]" },
    "docs/.acl.yml:1 error near-miss-file",
    '"docs/_acl.yml"',
  ],
  ["the same under Jekyll", { ...JEKYLL, "_access.yml": "read: [crew]" }, "_access.yml:1 error near-miss-file"],
  [
    "an excluded parent page with rules",
    { ...MDBOOK, "src/hire.md": crewOnly("x") },
    "src/hire.md:1 error unread-parent",
  ],
  [
    "two pages that want one place",
    {
      ...JEKYLL,
      "_config.yml": "collections: {guide: {output: true}}",
      "guide/a.md": crewOnly("x"),
      "_guide/a.md": "y",
    },
    "_guide/a.md:1 error misplaced-file",
  ],
  [
    "an older version of a restricted page",
    {
      ...DOCUSAURUS,
      "website/versions.json": '["1"]',
      "website/docs/pay.md": crewOnly("x"),
      "website/versioned_docs/version-1/pay.md": "x",
    },
    "website/versioned_docs/version-1/pay.md:1 error stray-copy",
  ],
  ["`site` alone", { ...CREW_WIKI, "gatefold.yml": "site: docs" }, "gatefold.yml:1 error bad-site", "written_for"],
  ["a `site` that is missing", settings(MKDOCS, "site: web"), "gatefold.yml:4 error bad-site"],
  ["a `site` above the top", settings(MKDOCS, "site: ../web"), "gatefold.yml:4 error bad-site"],
  ["a missing folder of pages", { ...MKDOCS, "mkdocs.yml": "docs_dir: pages" }, "gatefold.yml:1 error bad-site"],
  ["a dialect", { ...MKDOCS, "gatefold.yml": "written_for: mkdocs\ndialect: moin" }, "gatefold.yml:2 error bad-site"],
  ["mounts", settings(MKDOCS, "mounts: {hr: {repo: ../hr}}"), "gatefold.yml:4 error bad-site"],
  [
    "git's folder as static files",
    { ...DOCUSAURUS, "website/docusaurus.config.js": "export default {staticDirectories: ['../.git']};" },
    "gatefold.yml:4 error bad-site",
  ],
  [
    "comments as a collection",
    { ...JEKYLL, "_config.yml": "collections: {comments: {output: true}}" },
    "gatefold.yml:1 error bad-site",
  ],
  ["`_drafts/`, which MkDocs publishes", { ...MKDOCS, "docs/_drafts/a.md": "x" }, "docs/_drafts:1 error stray-name"],
  [
    "Hugo's date under MkDocs",
    { ...MKDOCS, "docs/a.md": page("publishDate: 2999-01-01") },
    "docs/a.md:2 error stray-key",
  ],
  [
    "a label under a key that the tool knows",
    { ...MKDOCS, "docs/a.md": page("status: confidential") },
    "docs/a.md:2 error stray-key",
  ],
  [
    "a rule in a cascade",
    { ...HUGO, "content/a/_index.md": page("cascade:\n  acl: [crew]") },
    "content/a/_index.md:3 error near-miss-key",
  ],
];
for (const [name, files, expected, fix = ""] of STOPS) {
  test(`${name} stops the build`, async () => {
    const found = await faults(files);
    const match = found.find((each) => brief(each) === expected);
    assert.ok(match, JSON.stringify(found, null, 1));
    assert.match(match.fix, fix);
  });
}

const SILENT = [
  [
    "Jekyll's drafts and exclusions",
    { ...JEKYLL, "_drafts/a.md": page("odd: 1"), "notes/b.md": "x", "_data/c.yml": "a: 1", "_config.dev.yml": "a: 1" },
  ],
  ["a Jekyll post of the future", { ...JEKYLL, "_posts/2020-01-01-a.md": page("date: 2999-01-01 10:00:00 +0100") }],
  [
    "Hugo's dates, cascade and build",
    {
      ...HUGO,
      "content/a.md": page("publishDate: 2999-01-01"),
      "content/b.md": page("expiryDate: 2020-01-01"),
      "content/c/_index.md": page("cascade:\n  draft: true"),
      "content/d.md": page("build: {render: never}"),
      "content/e/index.md": page("headless: true"),
      "content/f.md": page("bookHidden: true"),
    },
  ],
  [
    "GitBook's `hidden` and `if`",
    { ...ownFiles("gitbook"), "README.md": page("hidden: true"), "a.md": page("if: visitor.claims.staff") },
  ],
  ["MkDocs's keys", { ...MKDOCS, "docs/a.md": page("hide: [toc]\nsearch: {exclude: true}") }],
  ["an excluded parent page with no rules", { ...MDBOOK, "src/hire.md": "x" }],
  ["other programs' files at the top", { ...MKDOCS, "users.yml": "a: 1", ".htaccess": "x", "src/_acl.yml": "x" }],
];
for (const [name, files] of SILENT) {
  test(`${name} pass under \`strict\``, async () => {
    const found = await faults(settings(files, "strict: true"));
    assert.equal(
      found.filter(({ severity, code }) => severity === "error" || /stray|near/.test(code)),
      [],
    );
  });
}

test("a rule file may not be a symlink to a file outside the wiki, which any user can change", async () => {
  const folder = writeFiles({ ...MKDOCS, "rules.txt": "read: [crew]" });
  symlinkSync("../rules.txt", join(folder, "docs/_acl.yml"));
  assert.equal((await diagnoseFolder(folder)).map(brief), ["docs/_acl.yml:1 error symlink"]);
});

test("a page may be a symlink to Markdown outside the wiki", async () => {
  const { wiki } = await site({ ...MKDOCS, "docs/about.md": { symlink: "../README.md" } });
  assert.match(wiki.pages.find(({ name }) => name === "about").body, "own notes");
});

test("a folder's rule holds even if the tool passes over its name, and the folder has no page yet", async () => {
  const wiki = await loadWiki(writeFiles({ ...JEKYLL, "hr/_acl.yml": "read: [crew]" }));
  assert.is(holders(wiki, "hr/new"), "ana");
});

test("a tool's dates are a schedule, within the page's own, and old ones make no moment", async () => {
  const old = Array.from({ length: 40 }, (_, day) => [`content/old/${day}.md`, page(`date: ${1985 + day}-03-01`)]);
  const files = {
    ...HUGO,
    ...Object.fromEntries(old),
    "content/soon.md": page("date: 2990-01-01\npublish_at: 2980-01-01\nexpiryDate: 2995-01-01"),
    "content/gone.md": page("expiryDate: 2020-01-01"),
    "content/never.md": page("date: 2990-01-01\nexpiryDate: 2980-01-01"),
  };
  const wiki = await loadWiki(writeFiles(files));
  const reads = (name, year) => wiki.rights(name, null, new Date(`${year}-06-01`)).includes("read");
  assert.equal(
    [2985, 2992, 2996].map((year) => reads("soon", year)),
    [false, true, false],
  );
  assert.equal(
    ["old/3", "gone", "never"].map((name) => reads(name, 2991)),
    [true, false, false],
  );
  assert.equal(
    (await site(files)).wiki.pages.filter(({ schedule }) => schedule).map(({ name }) => name),
    ["soon"],
  );
});

test("in any wiki two dot folders hold attachments and no pages, `check` says so, and .mdx is an attachment", async () => {
  const links = [".attachments/a.png", "docs/.gitbook/assets/b.png", ".gitbook/c.png", ".other/d.png", "e.mdx"];
  const prepared = await site({
    ...CREW_WIKI,
    ...Object.fromEntries([...links, ".attachments/f.md", ".attachments/g.png"].map((path) => [path, path])),
    "Home.md": page("attachments: [.attachments/g.png]", links.map((path) => `[a](${path})`).join("\n")),
  });
  assert.equal(
    prepared.wiki.pages.map(({ name }) => name),
    ["Home"],
  );
  assert.equal([...prepared.attachments.keys()].sort(), [
    ".attachments/a.png",
    ".attachments/g.png",
    links[1],
    "e.mdx",
  ]);
  const report = new Report();
  warnOfNewlyPublished(prepared, report);
  assert.equal(report.diagnostics.map(brief), [
    "Home.md:4 warning newly-published",
    "Home.md:5 warning newly-published",
  ]);
});

test.run();
