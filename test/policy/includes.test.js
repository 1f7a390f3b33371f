// An include or a value can show what no page shows, so the guard judges each new one.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { listedUser } from "../../dist/policy/review/actor.js";
import { reviewChange } from "../../dist/policy/review/review-change.js";
import { CREW_WIKI, crewOnly, page } from "../support/files.js";
import { MACROS, siteFor } from "../support/tool-sites.js";
import { treeOf } from "../support/trees.js";

const SETTINGS = "admins: [root]\nacl: {read: everyone, write: signed-in}\n";
const snippet = (path) => `--8<-- "${path}"\n`;
const HOME = `${snippet("notes.txt:2:3")}\n${snippet("docs/_part.md")}\n::: only crew\n${snippet("crew.txt")}:::\n\n<!--\n${snippet("later.txt")}-->\n`;

const MKDOCS = siteFor(
  "mkdocs",
  {
    "docs/Home.md": HOME,
    "docs/Open.md": "[a](open.csv)\n",
    "docs/Pay.md": crewOnly("[a](pay.csv)"),
    "docs/_part.md": "Text.\n\n::: only crew\nThe bonus pool is nine.\n:::\n",
    "docs/_secret.md": "::: onyl quince\n",
    ...Object.fromEntries(["open", "pay", "unused"].map((name) => [`docs/${name}.csv`, name])),
    ...Object.fromEntries(["notes", "crew", "later"].map((name) => [`${name}.txt`, "1\n2\n3\n4\n"])),
  },
  SETTINGS,
);

const JEKYLL = siteFor(
  "jekyll",
  {
    "_config.yml": "source: docs\ntitle: Boats\nshown: 1\ncrew: 2\ntoken: quince\n",
    "docs/Home.md": "Text.\n",
    "docs/Open.md": "{{ site.shown }}\n\n::: only crew\n{{ site.crew }}\n:::\n",
  },
  SETTINGS,
);

const appending = (files) => ({
  "mkdocs.yml": `${MKDOCS["mkdocs.yml"]}markdown_extensions: [pymdownx.snippets: {auto_append: [${files}]}]\n`,
});
const APPENDING = { ...MKDOCS, ...appending("links.txt"), "links.txt": "[a]: https://a.example\n" };

async function review(base, change, name, isPush = true) {
  const [before, after] = [base, { ...base, ...change }].map((files) => treeOf({ ...CREW_WIKI, ...files }));
  return reviewChange(before, after, listedUser(name), isPush ? {} : { clone: null });
}

const adding = (text) => ({ "docs/Home.md": `${HOME}\n${text}` });
const editing = (from, to) => ({ "docs/Home.md": HOME.replace(from, to) });
const showing = (text) => ({ "docs/Home.md": text });

/** Whether ben may make the change by a push, and in the browser. */
const CHANGES = [
  ["an edit beside includes", MKDOCS, { "docs/Home.md": `New.\n\n${HOME}` }, true, true],
  ["a narrower range", MKDOCS, editing(":2:3", ":3:3"), true, true],
  ["a page that he reads", MKDOCS, adding(snippet("docs/Open.md")), true, true],
  ["a file that all fetch", MKDOCS, adding(snippet("docs/open.csv")), true, true],
  ["a file of his own", MKDOCS, { ...adding(snippet("docs/new.csv")), "docs/new.csv": "new" }, true, true],
  ["a hidden page", MKDOCS, adding(snippet("docs/Pay.md")), true, false],
  ["a missing page", MKDOCS, adding(snippet("docs/None.md")), true, false],
  ["a wider range", MKDOCS, editing(":2:3", ":1:3"), false, false],
  ["a whole file for a range", MKDOCS, editing(":2:3", ""), false, false],
  ["an excluded file", MKDOCS, adding(snippet("docs/_secret.md")), false, false],
  ["the tool's settings", MKDOCS, adding(`\`\`\`\n${snippet("mkdocs.yml")}\`\`\``), false, false],
  ["a file that only the checkout may hold", MKDOCS, adding(snippet("docs/.env")), false, false],
  ["a file that a hidden section includes", MKDOCS, adding(snippet("crew.txt")), false, false],
  ["a file that a comment includes", MKDOCS, adding(snippet("later.txt")), false, false],
  ["a file that another page includes", MKDOCS, { "docs/Open.md": snippet("notes.txt:2:3") }, false, false],
  ["a file that only a hidden page links to", MKDOCS, adding(snippet("docs/pay.csv")), false, false],
  ["a file that no page links to", MKDOCS, adding(snippet("docs/unused.csv")), false, false],
  [
    "a file by way of a partial",
    MKDOCS,
    { "docs/_part.md": MKDOCS["docs/_part.md"] + snippet("later.txt") },
    false,
    false,
  ],
  ["a new page, to which the settings append a file", APPENDING, { "docs/New.md": "[a]\n" }, true, true],
  ["the appended file as code", APPENDING, { "docs/New.md": "```\n" }, false, false],
  ["another file to append", APPENDING, appending("links.txt, later.txt"), false, false],
  ["the site's title", JEKYLL, showing("{{ site.title }}"), true, true],
  ["a key of the page", JEKYLL, showing(page("size: 3", "{{ page.size }}")), true, true],
  ["a setting that a page shows", JEKYLL, showing("{{ site.shown }}"), true, true],
  ["a setting that does not exist", JEKYLL, showing("{{ site.none }}"), true, false],
  ["a setting that a hidden section shows", JEKYLL, showing("{{ site.crew }}"), false, false],
  ["a setting that no page shows", JEKYLL, showing("`{{ site.token | upcase }}`"), false, false],
  ["a setting under `extra`", { ...MKDOCS, ...MACROS, "docs/_secret.md": null }, adding("{{ token }}"), false, false],
];

for (const [what, base, change, byPush, inBrowser] of CHANGES) {
  test(`a writer and ${what}`, async () => {
    for (const [isPush, isAllowed] of [
      [true, byPush],
      [false, inBrowser],
    ]) {
      const violations = await review(base, change, "ben", isPush);
      assert.equal([...new Set(violations.map(({ code }) => code))], isAllowed ? [] : ["needs-site-admin"]);
      assert.not.match(JSON.stringify(violations), "quince");
    }
  });
}

test("a site admin may include any file, and show any setting", async () => {
  assert.equal(await review(MKDOCS, adding(snippet("later.txt")), "root"), []);
  assert.equal(await review(JEKYLL, showing("{{ site.token }}"), "root"), []);
});

const SECRET = "The merger with Quince closes on the first of March";
const UNCOVERING = [
  [
    "docusaurus",
    { "docs/Home.md": `{isStaff && "${SECRET}"}\n` },
    { "docusaurus.config.js": 'export default {markdown: {format: "detect"}};' },
  ],
  ["jekyll", { "docs/Home.md": `{% comment %}\n${SECRET}\n{% endcomment %}\n` }, { "docs/Home.md": `${SECRET}\n` }],
  [
    "jekyll",
    { "docs/Home.md": `{% if false %}\n${SECRET}\n{% endif %}\n` },
    { "docs/Home.md": `{% if true %}\n${SECRET}\n{% endif %}\n` },
  ],
  [
    "hugo",
    { "docs/Home.md": `<div>\n${SECRET}\n</div>\n` },
    { "hugo.toml": 'contentDir = "docs"\nmarkup.goldmark.renderer.unsafe = true\n' },
  ],
  [
    "hugo",
    {
      "docs/Home.md": `{{< aside >}}\n${SECRET}\n{{< /aside >}}\n`,
      "layouts/shortcodes/aside.html": "{{ if .Inner }}{{ end }}",
    },
    { "layouts/shortcodes/aside.html": "{{ .Inner }}" },
  ],
  [
    "mkdocs",
    { "docs/Home.md": `\`\`\`\n{# ${SECRET} #}\n\`\`\`\n`, ...MACROS },
    { "mkdocs.yml": "site_name: Boats\n" },
  ],
];

for (const [tool, files, change] of UNCOVERING) {
  test(`a writer may not uncover what ${tool} hides by changing ${Object.keys(change)}`, async () => {
    const base = siteFor(tool, files, SETTINGS);
    assert.ok((await review(base, change, "ben")).length > 0);
    assert.equal(await review(base, change, "root"), []);
  });
}

test.run();
