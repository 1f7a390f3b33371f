import { test } from "uvu";
import * as assert from "uvu/assert";
import { wildcardMatcher } from "../../dist/generators/common/wildcards.js";
import { page } from "../support/files.js";
import { HIDING_SITES } from "../support/hiding-sites.js";
import { readSite, testSites, textFiles } from "../support/other-sites.js";

const config = (text) => ({ "hugo.toml": text });
const content = (paths) => textFiles(...paths.split(/\s+/).map((path) => `content/${path}`));
const pages = (keys) => Object.fromEntries(Object.entries(keys).map(([path, text]) => [`content/${path}`, page(text)]));

test("hugo: publishes what Hugo does of a site that hides in every way", () => {
  const { files, served } = HIDING_SITES.hugo;
  const { published, addresses, diagnostics } = readSite("hugo", files);
  assert.equal(published.map((name) => addresses[name]).sort(), served);
  assert.equal(
    diagnostics.filter((line) => line.includes("error")),
    [],
  );
});

testSites(
  "hugo",
  { ...config(""), ...content("a.md") },
  {
    "only `contentDir` holds pages; static files and pictures in `assets` lie at the top": [
      {
        ...config('contentDir = "text"\nstaticDir = ["static", "files"]'),
        ...textFiles(
          "text/b.md",
          "static/c.md",
          "static/d.pdf",
          "files/e.pdf",
          "assets/f.png",
          "assets/g.json",
          "archetypes/h.md",
        ),
      },
      { published: ["b"], attachments: ["d.pdf", "e.pdf", "f.png"] },
    ],
    "hugo.toml comes before config.toml, and a file in `config` holds the key of its name": [
      {
        "config.toml": 'ignoreFiles = ["a.md"]',
        "config/_default/deep/frontmatter.yaml": "expiryDate: [until]",
        "config/_default/cascade.json": '{"cascade": [{"_target": {"path": "/c"}, "draft": true}]}',
        "config/production/module.toml": '[[mounts]]\nsource = "content"\ntarget = "content"\nexcludeFiles = "d.md"',
        ...pages({ "b.md": "until: 2020-01-01" }),
        ...content("c.md d.md"),
      },
      { published: ["a"] },
    ],
    "settings that do not parse": [config('title = "a"\ntitle = "b"'), { diagnostics: ["hugo.toml:2 error bad-toml"] }],
    "`buildFuture` and `buildExpired`": [
      {
        ...config("buildFuture = true\nbuildExpired = true"),
        ...pages({ "b.md": "date: 2999-01-01", "c.md": "expiryDate: 2020-01-01" }),
      },
      { published: ["a", "b", "c"] },
    ],
    "under `buildDrafts`, Gatefold's own flag still holds": [
      { ...config("buildDrafts = true"), ...pages({ "b.md": "draft: true" }) },
      { published: ["a"], diagnostics: ["hugo.toml:1 warning drafts-kept"] },
    ],
    "`own_keys` undoes that flag only under `buildDrafts`": [
      pages({ "b.md": "draft: true" }),
      { published: ["a"] },
      "own_keys: [draft]",
    ],
    "`_build`, `render: false`, and a misspelt `never`": [
      pages({ "b.md": "_build: {render: never}", "c.md": "Build: {Render: false}", "d.md": "build: {render: nevr}" }),
      { published: ["a"] },
    ],
    "a date that cannot be read, and Go's date for none": [
      pages({ "b.md": "publishDate: soon", "c.md": "expiryDate: 0001-01-01T00:00:00Z" }),
      { diagnostics: ["content/b.md:2 error bad-date"] },
    ],
    "an expiry date from git": [
      config('[frontmatter]\nexpiryDate = [":git"]'),
      { diagnostics: ["hugo.toml:2 error computed-setting"] },
    ],
    "a bundle's files go with its draft flag and `publishResources`, but not with `headless`": [
      {
        ...pages({
          "b/index.md": "draft: true",
          "c/_index.md": "cascade: {build: {publishResources: false}}",
          "c/d/index.md": "title: D",
          "e/index.md": "headless: true",
        }),
        ...content("b/1.png b/deep/2.png c/3.png c/d/4.png e/5.png"),
      },
      { published: ["a", "c/_index", "c/d/index"], attachments: ["e/5.png"] },
    ],
    "an index.md at the top makes resources of all the rest": [
      content("index.md b/_index.md"),
      { published: ["index"] },
    ],
    "a folder's index takes the place of the page beside it": [content("a/_index.md"), { published: ["a/_index"] }],
    "pages in other formats are no attachments, but their bundles and cascades count": [
      {
        ...pages({ "b/_index.html": "cascade: {draft: true}" }),
        ...content("b/c.md d/index.adoc d/e.md f.mdx _content.gotmpl"),
      },
      { published: ["a"], attachments: [], diagnostics: ["content/b/_index.html:1 warning not-markdown"] },
    ],
    "dates from a cascade, where the nearest wins": [
      {
        ...config("[cascade]\npublishDate = 2999-01-01\n[cascade.target]\npath = '/b/**'"),
        ...pages({ "b/c/_index.md": "cascade: {publishDate: 2020-01-01}" }),
        ...content("b/d.md b/c/e.md"),
      },
      { published: ["a", "b/c/_index", "b/c/e"] },
    ],
    "an index file that Hugo ignores makes no bundle and undoes no cascade": [
      {
        ...config('ignoreFiles = ["c/_index", "e/index"]'),
        ...pages({ "b/_index.md": "cascade: {draft: true}", "b/c/_index.md": "cascade: {draft: false}" }),
        ...content("b/c/d.md e/index.md e/f.md"),
      },
      { published: ["a", "e/f"] },
    ],
    "a cascade cannot hand down an `acl`": [
      config('[cascade.params]\nacl = "signed-in"'),
      { diagnostics: ["hugo.toml:2 error near-miss-key"] },
    ],
    "a cascade that hides, in a page that is no _index.md": [
      {
        ...pages({ "b.md": "cascade: {headless: true}", "2020-01-01-c.md": "cascade: {type: docs}" }),
        ...content("b/d.md"),
      },
      { diagnostics: ["content/b.md:2 error near-miss-key"] },
    ],
    "`ignoreFiles` as one text, from the site's top, or from the top of someone's disk": [
      {
        "hugo.toml": `ignoreFiles = ['^content/b\\.md', '^/home/me/site/content/c\\.md$', '\\.png$']`,
        ...content("b.md c.md d.png"),
        ...textFiles("static/e.png"),
      },
      { published: ["a"], attachments: ["e.png"] },
    ],
    "an expression that JavaScript would read otherwise": [
      config("ignoreFiles = '[[:digit:]]'"),
      { diagnostics: ["hugo.toml:1 error bad-regex"] },
    ],
    "a static mount's filter, and a mount that is not here": [
      {
        ...config(`[[module.mounts]]\nsource = "files"\ntarget = "static/f"\nfiles = ["! **.csv"]
[[module.mounts]]\nsource = "content"\ntarget = "content"
[[module.mounts]]\nsource = "../other"\ntarget = "content/other"`),
        ...textFiles("files/b.pdf", "files/deep/c.csv", "static/d.pdf"),
      },
      { published: ["a"], attachments: ["f/b.pdf"], diagnostics: ["hugo.toml:9 warning outside-pages"] },
    ],
    "a folder for each language": [
      {
        ...config(`defaultContentLanguage = "de"\ndefaultContentLanguageInSubdir = true\nuglyURLs = true
[languages]\nde.contentDir = "content/de"\nen.contentDir = "content/en"\nfr = { contentDir = "content/fr", disabled = true }`),
        ...content("de/b.md en/b.md fr/b.md"),
      },
      { addresses: { b: "/de/b.html", "en/b": "/en/b.html" } },
    ],
    "`disableKinds`": [
      {
        ...config('disableKinds = ["Section", "term"]'),
        ...content("_index.md b/_index.md b/c.md tags/_index.md tags/tea/_index.md"),
      },
      { published: ["_index", "a", "b/c", "tags/_index"] },
    ],
    "`renderSegments`": [
      {
        ...config(`renderSegments = ["open"]
[segments.open]
includes = [{ path = "{/a,/b/**}" }]
excludes = [{ path = "/b/c" }, { output = "! html" }]`),
        ...content("b/c.md b/d.md e.md"),
      },
      { published: ["a", "b/d"] },
    ],
    "a language's file in `config` says where its pages lie, and a folder of no language is not published": [
      {
        "config/_default/languages.en.toml": 'contentDir = "content/en"',
        "config/_default/config.de.toml": 'contentDir = "content/de"',
        ...content("en/b.md de/b.md fa/b.md"),
      },
      { addresses: { b: "/b/", "de/b": "/de/b/" } },
    ],
    "a theme and assets in node_modules stop no build, and are not published": [
      {
        ...config(`theme = "docsy"\nthemesDir = "node_modules"
module.mounts = [{ source = "node_modules/icons", target = "assets/icons" }]`),
        ...textFiles("node_modules/docsy/static/b.png", "node_modules/icons/c.png"),
      },
      { published: ["a"], attachments: [] },
    ],
    "pages and mounts for other roles, versions and languages": [
      {
        ...config(`disableLanguages = ["fr"]
roles = { guest = {}, member = {} }
versions = { "v1.0.0" = {}, "v2.0.0" = {} }
module.mounts = [
  { source = "content", target = "content" },
  { source = "more", target = "content/more", sites.matrix.roles = ["member"] },
]`),
        ...pages({
          "b.md": "sites: {matrix: {roles: [member]}}",
          "c.md": "sites: {matrix: {roles: ['! guest', '**']}}",
          "d.md": "sites: {matrix: {versions: [v1.*]}}",
          "e.md": "sites: {matrix: {versions: [v2.*], roles: ['**']}}",
          "f.md": "sites: {matrix: {languages: [fr]}}",
        }),
        ...content("g._role_member_.md"),
        ...textFiles("more/h.md"),
      },
      { published: ["a", "e"] },
    ],
    "unknown themes and modules get one warning": [
      config('theme = ["hugo-book", "quince"]\n[[module.imports]]\npath = "example.org/medlar"'),
      { diagnostics: ["hugo.toml:1 warning program-not-run"] },
    ],
    permalinks: [
      {
        ...config(`[permalinks]\nb = "/:06/:monthname/:sections[1:]/:slugorcontentbasename"\nsection.b = "/all-b"`),
        ...pages({ "b/_index.md": "title: B", "b/c/_index.md": "url: /sea", "b/c/d/e.md": "date: 2020-03-04" }),
      },
      { addresses: { a: "/a/", "b/_index": "/all-b/", "b/c/_index": "/sea/", "b/c/d/e": "/20/march/c/e/" } },
    ],
    "Book's menu is one section, and links to other sites": [
      {
        ...config('theme = "book"\n[[menu.after]]\nname = "Forum"\nurl = "https://example.org/"'),
        ...content("docs/b.md"),
      },
      { menu: ["content/docs/*", "Forum: https://example.org/"] },
    ],
  },
);

test("hugo: order, labels, aliases, and what is only out of the menu or search", () => {
  const { facts, published } = readSite("hugo", {
    ...config(""),
    ...pages({
      "x/a.md": "title: Ant\nlinkTitle: A\nweight: 2\naliases: [/old, older.html]",
      "b.md": "title: Bee\ndate: 1970-01-02 1:00:00 +0100\nbookHidden: true",
      "c.md": "build: {list: never}",
      "d.md": "params: {toc_hide: true, exclude_search: true}",
    }),
  });
  assert.equal(published, ["b", "c", "d", "x/a"]);
  const { label, order, addresses } = facts["x/a"];
  assert.equal([label, order[0], addresses], ["A", 2, ["/x/a/", "/old/", "/x/older.html"]]);
  assert.equal(facts.b.order, [Number.MAX_SAFE_INTEGER, -86_400_000]);
  assert.equal(
    [facts.b, facts.c, facts.d].map(({ leftOutOf }) => leftOutOf.join()),
    ["menu", "menu,lists,search", "menu,search"],
  );
});

test("hugo: without its settings, nothing is published", () => {
  assert.equal(readSite("hugo", content("a.md")).diagnostics, ["hugo.toml:1 error missing-settings"]);
});

test("wildcards, which never backtrack", () => {
  const cases = [
    ["hugo", "/a/*", "/A/b", true],
    ["hugo", "/a/*", "/a/b/c", false],
    ["hugo", "/a**.md", "/a/b/c.md", true],
    ["hugo", "{/a,/b/{c,d?}}", "/b/de", true],
    ["hugo", "/[!a-c]\\*", "/d*", true],
    ["fnmatch", "a*[0-9].md", "a/b1.md", true],
    ["fnmatch", "{a,b}", "a", false],
    ["fnmatch", "A*", "a", false],
    ["hugo", `${"*a".repeat(100)}b`, "a".repeat(200), false],
  ];
  for (const [style, pattern, text, matches] of cases)
    assert.is(wildcardMatcher(pattern, style)(text), matches, pattern);
});

test.run();
