import { test } from "uvu";
import * as assert from "uvu/assert";
import { page } from "../support/files.js";
import { HIDING_SITES } from "../support/hiding-sites.js";
import { readSite, sameHomeWithout, testSites, textFiles } from "../support/other-sites.js";

const config = (text) => ({ "mkdocs.yml": `site_name: Handbook\n${text}` });
const docs = (paths) => textFiles(...paths.split(/\s+/).map((path) => `docs/${path}`));
const failsWith = (...diagnostics) => ({ diagnostics });

test("mkdocs: publishes what MkDocs does of a site that hides in every way", () => {
  const { files, served } = HIDING_SITES.mkdocs;
  const { published, addresses } = readSite("mkdocs", files);
  assert.equal(published.map((name) => addresses[name]).sort(), served);
});

test("mkdocs: the settings may lie in .config/, where `docs_dir` then starts", () => {
  const files = { ".config/mkdocs.yml": "docs_dir: ../docs\nexclude_docs: b.md\n", ...docs("a.md b.md") };
  assert.equal(readSite("mkdocs", files).published, ["a"]);
});

testSites(
  "mkdocs",
  { ...config(""), ...docs("a.md") },
  {
    "only `docs_dir` holds pages": [
      { ...config("docs_dir: ./text/"), ...textFiles("text/b.md", "README.md") },
      { published: ["b"] },
    ],
    "`exclude_docs` takes files too, and heeds letter case": [
      { ...config("exclude_docs: |\n  *.csv\n  /Plans/"), ...docs("pay.csv b.png Plans/c.md x/Plans/d.md") },
      { published: ["a", "x/Plans/d"], attachments: ["b.png"] },
    ],
    "a folder's `!` does not bring back what was left out by name": [
      { ...config("exclude_docs: |\n  *\n  !/a.md\n  !open/"), ...docs("b.md open/c.md") },
      { published: ["a"] },
    ],
    "a pattern still hides with a comment after it, or in a list": [
      { ...config("exclude_docs: |\n  b.md  # pay\ndraft_docs: [c.md]"), ...docs("b.md c.md") },
      { published: ["a"] },
    ],
    "`!` brings back MkDocs's own exclusions, and a README is a page once the index is left out": [
      { ...config("exclude_docs: |\n  !/templates/\n  index.md"), ...docs("templates/b.md index.md README.md") },
      { published: ["README", "a", "templates/b"] },
    ],
    "`INHERIT` goes through several files, and merge keys are followed": [
      {
        "mkdocs.yml": "INHERIT: shared/one.yml\nplugins: {exclude: {glob: c.md}}",
        "shared/one.yml": "INHERIT: two.yml\nplugins: {exclude: {regex: d}}",
        "shared/two.yml": "extra: &hide {exclude_docs: b.md}\n<<: *hide",
        ...docs("b.md c.md d.md"),
      },
      { published: ["a"] },
    ],
    "an inherited file that is missing": [
      config("INHERIT: base.yml"),
      failsWith("mkdocs.yml:2 error missing-settings"),
    ],
    "an inherited file outside": [config("INHERIT: ../base.yml"), failsWith("mkdocs.yml:2 error outside-repository")],
    "settings that inherit from themselves": [
      config("INHERIT: mkdocs.yml"),
      failsWith("mkdocs.yml:2 error bad-inherit"),
    ],
    "settings that do not parse": [config("exclude_docs: [b.md"), failsWith("mkdocs.yml:2 error bad-yaml")],
    "a computed value is an error wherever it could hide": [
      config(`docs_dir: !ENV [DOCS, docs]
exclude_docs: !ENV HIDDEN
draft_docs: !python/object/apply:os.getenv [DRAFTS]
plugins:
  - exclude: !ENV OPTIONS
  - blog: {draft_if_future_date: !ENV CI}
  - !ENV MORE`),
      failsWith(...[2, 3, 4, 6, 7, 8].map((line) => `mkdocs.yml:${line} error computed-setting`)),
    ],
    "a computed value is harmless elsewhere": [
      config("site_url: !ENV URL\nnav: !ENV NAV\nmarkdown_extensions: [{toc: {slugify: !!python/name:a.b }}]"),
      { published: ["a"], menu: ["docs/a.md"] },
    ],
    "a label from the environment is its fallback": [
      config('nav:\n  - !ENV [GUIDE, "Guide"]:\n      - !ENV [TEA, OTHER, Tea]: a.md'),
      { menu: ["Guide", "  Tea: docs/a.md"] },
    ],
    "the theme's pictures lie beside the pages, but not its code or what `exclude_docs` names": [
      {
        ...config("theme: {custom_dir: theme}\nexclude_docs: '*.csv'"),
        ...textFiles("theme/img/b.png", "theme/main.html", "theme/hook.py", "theme/c.md", "theme/pay.csv"),
      },
      { published: ["a"], attachments: ["img/b.png"] },
    ],
    "a theme among the pages stays there": [
      { ...config("theme: {custom_dir: docs/theme}"), ...docs("theme/b.png") },
      { attachments: ["theme/b.png"] },
    ],
    "a theme in a dot folder is not read": [
      { ...config("theme: {custom_dir: .theme}"), ...textFiles(".theme/b.png") },
      { attachments: [] },
    ],
    "the plugin `exclude`: a star crosses folders, and an expression matches from the start": [
      {
        ...config(
          `plugins:\n  - exclude:\n      glob: ["old*.md", "*/tmp/[a-c]?.md"]\n      regex: ['.*\\.hr\\.md\\Z', 'team/\\w+-pay']`,
        ),
        ...docs("old.md older/b.md x/old.md x/y/tmp/a1.md x/tmp/z1.md c.hr.md team/zoë-pay.md x/team/ann-pay.md"),
      },
      { published: ["a", "x/old", "x/team/ann-pay", "x/tmp/z1"] },
    ],
    "a plugin hides from within a group and if the environment may turn it on, but not if it is off": [
      {
        ...config(`plugins:
  - material/group: {enabled: !ENV CI, plugins: [{exclude: {glob: b.md}}]}
  - exclude: {enabled: false, glob: c.md}`),
        ...docs("b.md c.md"),
      },
      { published: ["a", "c"] },
    ],
    "an expression that cannot be read": [
      config("plugins:\n  - exclude:\n      regex:\n        - '(b'\n        - '(?x) b'"),
      failsWith("mkdocs.yml:5 error bad-regex", "mkdocs.yml:6 error bad-regex"),
    ],
    "an expression that would take for ever": [
      { ...config("plugins: [{exclude: {regex: '(a+)+b'}}]"), ...docs(`${"a".repeat(60)}.md`) },
      failsWith("mkdocs.yml:2 error bad-pattern"),
    ],
    "a language that is not built": [
      {
        ...config("plugins:\n  - i18n:\n      languages: [{locale: en}, {locale: fr, build: false}]"),
        ...docs("a.fr.md fr/b.md"),
      },
      { published: ["a"] },
    ],
    "`.meta.yml` cannot hold rules": [
      { "docs/.meta.yml": "tags: [a]\nacl: signed-in" },
      failsWith("docs/.meta.yml:2 error near-miss-key"),
    ],
    "a page's `password` or `level`, its own or its folder's": [
      {
        ...config("plugins: [meta, encryptcontent]"),
        "docs/b.md": page("password: quince"),
        "docs/c.md": "Level: board\n\nText.\n",
        "docs/d/.meta.yml": "level: board",
        "docs/d/e.md": "Text.\n",
      },
      {
        published: ["a"],
        ...failsWith(
          "docs/b.md:2 error page-password",
          "docs/c.md:1 error page-password",
          "docs/d/.meta.yml:1 error page-password",
        ),
      },
    ],
    "`global_password`": [
      config("plugins:\n  - encryptcontent:\n      global_password: !ENV PASSWORD"),
      failsWith("mkdocs.yml:4 error page-password"),
    ],
    "the level `_global`": [
      config("plugins:\n  - encryptcontent:\n      password_inventory: {_global: quince}"),
      failsWith("mkdocs.yml:4 error page-password"),
    ],
    "the level `_global` in a file": [
      { ...config("plugins: [{encryptcontent: {password_file: keys.yml}}]"), "keys.yml": "board: x\n_global: quince" },
      failsWith("keys.yml:2 error page-password"),
    ],
    "a file of passwords that is not committed": [
      config("plugins: [{encryptcontent: {password_file: keys.yml}}]"),
      failsWith("mkdocs.yml:2 error missing-settings"),
    ],
    "a plugin that is known to hide": [
      config("plugins: [file-filter]"),
      failsWith("mkdocs.yml:2 error hiding-program"),
    ],
    "unknown plugins and hooks get one warning": [
      config("plugins: [search, quince, medlar]\nhooks: [hide.py]"),
      { published: ["a"], diagnostics: ["mkdocs.yml:2 warning program-not-run"] },
    ],
    "without `nav`: the index, then files by name, then folders; `not_in_nav` stays readable": [
      { ...config("not_in_nav: c.md"), ...docs("index.md Z.md c.md b_and-c/d.md") },
      {
        published: ["Z", "a", "b_and-c/d", "c", "index"],
        menu: ["docs/index.md", "docs/Z.md", "docs/a.md", "B and c", "  docs/b_and-c/d.md"],
      },
    ],
    "`nav`, with an index page for its section": [
      {
        ...config(`theme: {features: [navigation.indexes]}
nav:
  - 'The&nbsp;<b>first</b>': a.md
  - Guide:
      - b/index.md
      - Deep: [b/c/index.md]
  - Forum: https://example.org/
  - Other: /other/`),
        ...docs("b/index.md b/c/index.md d.md"),
      },
      {
        published: ["a", "b/c/index", "b/index", "d"],
        menu: [
          "The first: docs/a.md",
          "Guide: docs/b/index.md",
          "  Deep: docs/b/c/index.md",
          "Forum: https://example.org/",
          "Other: /other",
        ],
      },
    ],
    "`.pages` of awesome-pages": [
      {
        ...config("plugins: [awesome-pages]"),
        "docs/.pages": "nav:\n  - Last: z.md\n  - ...\n  - Bees: b",
        "docs/b/.pages": "order: desc",
        "docs/c/.pages": "hide: true",
        "docs/d/.pages": "title: Deer\narrange: [2.md]",
        ...docs("z.md b/1.md b/2.md c/1.md d/1.md d/2.md"),
      },
      {
        published: ["a", "b/1", "b/2", "c/1", "d/1", "d/2", "z"],
        menu: [
          "Last: docs/z.md",
          "docs/a.md",
          "Deer",
          "  docs/d/2.md",
          "  docs/d/1.md",
          "Bees",
          "  docs/b/2.md",
          "  docs/b/1.md",
        ],
      },
    ],
    "`.nav.yml` of awesome-nav": [
      {
        ...config("plugins: [awesome-nav]"),
        "docs/.nav.yml": 'ignore: "*.old.md"\nnav:\n  - "*/"\n  - More: ["*.md"]',
        "docs/b/.nav.yml": "append_unmatched: true\nnav: [../b, z.md]",
        ...docs("c.old.md b/10.md b/9.md b/z.md b/d.old.md"),
      },
      { menu: ["B", "  docs/b/z.md", "  docs/b/9.md", "  docs/b/10.md", "More", "  docs/a.md"] },
    ],
    "`SUMMARY.md` of literate-nav is the menu, and hides nothing": [
      { ...config("plugins: [literate-nav]"), "docs/SUMMARY.md": "* [Ant](a.md)", ...docs("b.md") },
      { published: ["a", "b"], menu: ["Ant: docs/a.md"] },
    ],
    "addresses that end in .html, and redirects": [
      {
        ...config(
          "use_directory_urls: false\nplugins:\n  - redirects:\n      redirect_maps: {old.md: 'a.md#top', gone.md: 'https://example.org/'}",
        ),
        ...docs("b/README.md"),
      },
      {
        addresses: { a: "/a.html", "b/README": "/b/index.html" },
        redirects: ["/old.html /a.html#top", "/gone.html https://example.org/"],
      },
    ],
  },
);

test("mkdocs: a title is the label in `nav`, the key, the heading or the name", () => {
  const { facts } = readSite("mkdocs", {
    ...config("nav: [{Label: a.md}]"),
    "docs/a.md": page("title: Key", "# Heading"),
    "docs/b.md": page("title: Key\nsearch: {exclude: true}", "# Heading"),
    "docs/c.md": "# Heading\n",
    ...docs("green_tea-pot.md index.md"),
  });
  assert.equal(
    Object.values(facts).map(({ title }) => title),
    ["Label", "Key", "Heading", "Green tea pot", "Home"],
  );
  assert.equal([facts.a.leftOutOf, facts.b.leftOutOf], [[], ["search"]]);
});

test("mkdocs: a section whose index page is hidden looks like one that has none", async () => {
  const home = await sameHomeWithout(["docs/guide/index.md", "docs/blog/index.md"], {
    "gatefold.yml": "acl: {read: everyone}\nwritten_for: mkdocs\n",
    ...config("theme: {features: [navigation.indexes]}\nplugins: [blog]"),
    ...docs("index.md guide/a.md blog/posts/b.md"),
  });
  assert.match(home, /Blog.*Guide/s);
});

test.run();
