// A change of a tool's settings or menu is judged by what it uncovers and hides.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { listedUser } from "../../dist/policy/review/actor.js";
import { reviewChange } from "../../dist/policy/review/review-change.js";
import { formatViolation } from "../../dist/policy/review/violation.js";
import { crewOnly, page } from "../support/files.js";
import { moving, treeOf } from "../support/trees.js";
import { MDBOOK, MKDOCS, ownFiles } from "../support/written-for.js";

const PAY = "Each of the crew is paid in quinces, at forty for a day on the water.\n";
const HUGO = {
  ...ownFiles("hugo"),
  "hugo.toml": 'title = "Boats"\n',
  "content/news/_index.md": page("title: News"),
  "content/news/fair.md": page("date: 2026-03-01"),
  "content/news/sale.md": page("date: 2999-01-01\nowner: ben"),
  "content/plans/_index.md": page("cascade: {draft: true}\ndraft: false"),
  "content/plans/jetty.md": "medlar\n",
};
const JEKYLL = {
  ...ownFiles("jekyll"),
  "_config.yml": "title: Boats\n",
  "index.md": "Hi.\n",
  "_drafts/a.md": "A medlar tree on every jetty.\n",
};
const VITEPRESS = {
  ...ownFiles("vitepress", "site: docs\n"),
  "docs/.vitepress/config.ts": "export default {srcExclude: ['plans.md']};\n",
  "docs/index.md": "Hi.\n",
  "docs/plans.md": "medlar\n",
};
const GITBOOK = {
  ...ownFiles("gitbook"),
  ".gitbook.yaml": "root: docs\n",
  "docs/README.md": "Hi.\n",
  "docs/SUMMARY.md": "* [Hi](README.md)\n",
};
const DOCUSAURUS = {
  ...ownFiles("docusaurus"),
  "docusaurus.config.js": "export default {};",
  "docs/a.mdx": page("acl: {write: [crew]}"),
  "docs/b.md": "![](/keys.png)",
  "private/keys.png": "medlar",
};
const including = (file, keys) => ({
  ...MKDOCS,
  "docs/about.md": page(keys, `--8<-- "${file}"`),
  "docs/crew/pay.md": PAY,
});
const inheriting = (file) => ({ ...MKDOCS, "mkdocs.yml": `INHERIT: ${file}\n${MKDOCS["mkdocs.yml"]}` });

const replacing = (files, path, old, text) => ({ [path]: files[path].replace(old, text) });
const listing = (line) => ({ "src/SUMMARY.md": `${MDBOOK["src/SUMMARY.md"]}${line}\n` });
const inDocs = Object.keys(MKDOCS).filter((path) => path.startsWith("docs/"));

/** Each names the least of ben, ana and root who may make it, and the file at which the one below is refused. */
const CASES = [
  ["renaming the site", MKDOCS, replacing(MKDOCS, "mkdocs.yml", "Boats", "Ships"), "ben"],
  ["editing a file outside the wiki", MKDOCS, { "README.md": "Other notes.\n", "src/main.py": "pass\n" }, "ben"],
  [
    "editing the file to which a page is a symlink",
    { ...MKDOCS, "docs/about.md": { symlink: "../README.md" } },
    { "README.md": "![[crew/pay]]" },
    "root",
    "docs/about.md",
  ],
  [
    "editing an outside file that an open page includes",
    including("README.md", "title: A"),
    { "README.md": "Other notes.\n" },
    "ben",
  ],
  [
    "the same for a page that only crew may edit",
    including("README.md", "acl: {write: [crew]}"),
    { "README.md": "Other notes.\n" },
    "ana",
    "README.md",
  ],
  [
    "the same for an excluded file that it includes",
    including("docs/plans.md", "acl: {write: [crew]}"),
    { "docs/plans.md": "Other plans.\n" },
    "ana",
    "docs/plans.md",
  ],
  [
    "adding a file for which its include was waiting",
    including("notes.txt", "acl: {write: [crew]}"),
    { "notes.txt": "Other notes.\n" },
    "ana",
    "notes.txt",
  ],
  [
    "editing what an open page includes from GitBook's dot folder",
    { ...GITBOOK, "docs/README.md": '{% include ".gitbook/includes/a.md" %}', "docs/.gitbook/includes/a.md": "One.\n" },
    { "docs/.gitbook/includes/a.md": "Two.\n" },
    "ben",
  ],
  [
    "taking an outside file for the menu",
    { ...GITBOOK, "docs/SUMMARY.md": null, "notes.md": "* [Medlar](https://example.com/medlar)\n" },
    { ".gitbook.yaml": "root: docs\nstructure: {summary: ../notes.md}\n" },
    "root",
    "notes.md",
  ],
  [
    "inheriting from a file that was there",
    { ...MKDOCS, "a.yml": "extra: {v: medlar}" },
    inheriting("a.yml"),
    "root",
    "a.yml",
  ],
  ...[
    { "sidebars.js": "export { default } from './staff/sidebars.js';" },
    { "docusaurus.config.js": "export default {presets: [['classic', {docs: {sidebarPath: 'staff/sidebars.js'}}]]};" },
  ].map((change) => [
    `showing other sidebars by ${Object.keys(change)}`,
    {
      ...DOCUSAURUS,
      "staff/sidebars.js": "export default {a: [{type: 'link', label: 'Medlar', href: 'https://a.example'}]};",
    },
    change,
    "root",
    "staff/sidebars.js",
  ]),
  ...[
    ["changing a value that a page shows", "Ships", "ben"],
    ["putting restricted text in it", PAY, "ana", "a.md"],
  ].map(([name, title, ...expected]) => [
    name,
    { ...JEKYLL, "a.md": "{{ site.title }}\n", "pay.md": page("acl: [crew]", PAY) },
    { "_config.yml": `title: ${title}\n` },
    ...expected,
  ]),
  ["adding sidebars", DOCUSAURUS, { "sidebars.js": "export default {a: ['b']};" }, "ben"],
  [
    "editing sidebars",
    { ...DOCUSAURUS, "sidebars.js": "export default {};" },
    { "sidebars.js": "export default {a: ['b']};" },
    "ben",
  ],
  [
    "making a protected page's include name another file",
    {
      ...JEKYLL,
      "_includes/a.md": "One.\n",
      "mine/a.md": "Two.\n",
      "b.md": page("acl: {write: [crew]}", "{% include a.md %}"),
    },
    { "_config.yml": "includes_dir: mine\n" },
    "ana",
    "b.md",
  ],
  ["inheriting from a new file", MKDOCS, { ...inheriting("a.yml"), "a.yml": "extra: {v: 1}" }, "ben"],
  [
    "making the settings a symlink",
    { ...MDBOOK, "other.toml": '[book]\ntitle = "medlar"' },
    { "book.toml": { symlink: "other.toml" } },
    "root",
    "book.toml",
  ],
  [
    "putting restricted text in an outside file that an open page includes",
    including("README.md", "title: A"),
    { "README.md": PAY },
    "ana",
    "docs/about.md",
  ],
  [
    "the same in an excluded file",
    including("docs/plans.md", "title: A"),
    { "docs/plans.md": PAY },
    "ana",
    "docs/about.md",
  ],
  [
    "adding settings that would be taken for the wiki's",
    MKDOCS,
    { "content/gatefold.yml": "admins: [ben]\n" },
    "root",
    "content/gatefold.yml",
  ],
  ["editing a workflow", MKDOCS, { ".github/workflows/ci.yml": "on: push\n" }, "root", ".github/workflows/ci.yml"],
  ["editing a restricted page", MKDOCS, { "docs/crew/pay.md": "More.\n" }, "ana", "docs/crew/pay.md"],
  ["editing an .mdx page", DOCUSAURUS, replacing(DOCUSAURUS, "docs/a.mdx", "Text", "More"), "ana", "docs/a.mdx"],
  ["removing an exclusion that uncovers nothing", MKDOCS, replacing(MKDOCS, "mkdocs.yml", "  old/\n", ""), "ben"],
  [
    "removing an exclusion that uncovers a page",
    MKDOCS,
    replacing(MKDOCS, "mkdocs.yml", "  plans.md\n", ""),
    "ana",
    "docs/plans.md",
  ],
  [
    "the same with an edit of the page",
    MKDOCS,
    {
      ...replacing(MKDOCS, "mkdocs.yml", "  plans.md\n", ""),
      ...replacing(MKDOCS, "docs/plans.md", "spring", "summer"),
    },
    "ana",
    "docs/plans.md",
  ],
  [
    "moving a page out of an exclusion",
    MKDOCS,
    moving(MKDOCS, ["docs/plans.md", "docs/ideas.md"]),
    "ana",
    "docs/ideas.md",
  ],
  ["copying an excluded page", MKDOCS, { "docs/ideas.md": MKDOCS["docs/plans.md"] }, "root", "docs/ideas.md"],
  ["excluding an open page", MKDOCS, replacing(MKDOCS, "mkdocs.yml", "old/", "index.md"), "ben"],
  ["excluding a restricted page", MKDOCS, replacing(MKDOCS, "mkdocs.yml", "old/", "crew/"), "ana", "docs/crew/pay.md"],
  [
    "excluding a folder's rule, which stays in force",
    MKDOCS,
    replacing(MKDOCS, "mkdocs.yml", "old/", "_acl.yml"),
    "ben",
  ],
  [
    "excluding a parent page that has rules",
    { ...MKDOCS, "docs/hr.md": page("acl: [ana, ben]"), "docs/hr/pay.md": "quince" },
    replacing(MKDOCS, "mkdocs.yml", "old/", "hr.md"),
    "nobody",
    "docs/hr.md",
  ],
  ["moving a file in from outside", MKDOCS, moving(MKDOCS, ["README.md", "docs/about.md"]), "root", "docs/about.md"],
  [
    "renaming the pages' folder",
    MKDOCS,
    {
      ...moving(MKDOCS, ...inDocs.map((path) => [path, path.replace("docs", "pages")])),
      "mkdocs.yml": `${MKDOCS["mkdocs.yml"]}docs_dir: pages\n`,
    },
    "ben",
  ],
  [
    "pointing `docs_dir` at other files",
    { ...MKDOCS, "templates/a.md": "medlar" },
    { "mkdocs.yml": "docs_dir: templates\n" },
    "root",
    "templates/a.md",
  ],
  [
    "pointing `docs_dir` below a rule",
    { ...MKDOCS, "docs/crew/old/a.md": "quince", "mkdocs.yml": "site_name: A" },
    { "mkdocs.yml": "docs_dir: docs/crew/old\n" },
    "nobody",
    "docs/crew/_acl.yml",
  ],
  [
    "adding a static folder",
    DOCUSAURUS,
    { "docusaurus.config.js": "export default {staticDirectories: ['private']};" },
    "root",
    "private/keys.png",
  ],
  [
    "editing the users, though the settings inherit them",
    inheriting("_users.yml"),
    { "_users.yml": `${MKDOCS["_users.yml"]}cy: {}\n` },
    "root",
    "_users.yml",
  ],
  [
    "editing a workflow that they inherit",
    { ...inheriting(".github/a.yml"), ".github/a.yml": "a: 1" },
    { ".github/a.yml": "a: 2" },
    "root",
    ".github/a.yml",
  ],
  [
    "changing `written_for`",
    JEKYLL,
    replacing(JEKYLL, "gatefold.yml", "written_for: jekyll", "written_for: jekyll\nsite: ."),
    "root",
    "gatefold.yml",
  ],
  ["adding a page with its line in the menu", MDBOOK, { ...listing("- [New](new.md)"), "src/new.md": "New.\n" }, "ben"],
  ["listing a file that was there", MDBOOK, listing("- [Plans](plans.md)"), "ana", "src/plans.md"],
  [
    "changing a label, with no right at the top",
    { ...MDBOOK, "src/_acl.yml": "write: [crew]" },
    replacing(MDBOOK, "src/SUMMARY.md", "Intro", "Start"),
    "ben",
  ],
  ["adding a post with a date", HUGO, { "content/news/new.md": page("date: 2998-01-01") }, "ben"],
  ["correcting a past date", HUGO, replacing(HUGO, "content/news/fair.md", "03-01", "02-01"), "ben"],
  ["putting a date off", HUGO, replacing(HUGO, "content/news/sale.md", "2999-01", "2999-06"), "ben"],
  [
    "bringing a date forward",
    HUGO,
    replacing(HUGO, "content/news/sale.md", "2999", "2020"),
    "root",
    "content/news/sale.md",
  ],
  ["adding a cascade of drafts", HUGO, { "content/news/_index.md": page("cascade: {draft: true}") }, "ben"],
  ["removing one", HUGO, { "content/plans/_index.md": page("draft: false") }, "root", "content/plans/jetty.md"],
  ["building dates to come", HUGO, { "hugo.toml": "buildFuture = true\n" }, "root", "content/news/sale.md"],
  ["changing settings that lie among the pages", JEKYLL, { "_config.yml": "title: Ships\n" }, "ben"],
  [
    "including Jekyll's drafts",
    JEKYLL,
    { "_config.yml": "include: [_drafts]\n", "_drafts/_acl.yml": "read: everyone" },
    "ana",
    "_drafts/a.md",
  ],
  [
    "changing settings in a dot folder",
    VITEPRESS,
    replacing(VITEPRESS, "docs/.vitepress/config.ts", "{", "{title: 'A', "),
    "ben",
  ],
  ["dropping `srcExclude`", VITEPRESS, { "docs/.vitepress/config.ts": "export default {};" }, "ana", "docs/plans.md"],
  ["changing settings in a dot file", GITBOOK, { ".gitbook.yaml": "root: ./docs/\n" }, "ben"],
  [
    "adding a picture to a dot folder",
    GITBOOK,
    { "docs/.gitbook/assets/a.png": "a", "docs/README.md": "![](.gitbook/assets/a.png)" },
    "ben",
  ],
  [
    "removing SUMMARY.md, so that all is published",
    { ...GITBOOK, "docs/a.md": "medlar" },
    { "docs/SUMMARY.md": null },
    "ana",
    "docs/a.md",
  ],
  [
    "listing a restricted file that was there",
    { ...MDBOOK, "src/crew/bonus.md": crewOnly("quince") },
    listing("- [Bonus](crew/bonus.md)"),
    "ana",
    "src/crew/bonus.md",
  ],
];

const PEOPLE = ["ben", "ana", "root", "nobody"];
for (const [name, files, change, least, file] of CASES) {
  test(`${name} is for ${least}`, async () => {
    const [base, head] = [treeOf(files), treeOf({ ...files, ...change })];
    const review = (who) => reviewChange(base, head, listedUser(who));
    if (least !== "nobody") assert.equal((await review(least)).map(formatViolation), []);
    const below = PEOPLE[PEOPLE.indexOf(least) - 1];
    const found = below ? await review(below) : [];
    if (below)
      assert.ok(
        found.some((each) => each.file === file),
        found.map(formatViolation).join("\n") || `${below} may`,
      );
  });
}

test.run();
