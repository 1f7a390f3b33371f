import { test } from "uvu";
import { page } from "../support/files.js";
import { testSites, textFiles } from "../support/other-sites.js";

const CONFIG = "docusaurus.config.js";
const withDocs = (options, more = "") => ({
  [CONFIG]: `export default {\npresets: [["classic", {docs: {${options}}}]], ${more}};`,
});
const VERSIONS = {
  "versions.json": '["2", "1"]',
  ...textFiles("versioned_docs/version-1/a.md", "versioned_docs/version-2/a.md", "versioned_docs/version-0/a.md"),
};
const computed = (line) => ({ diagnostics: [`${CONFIG}:${line} error computed-setting`] });

testSites(
  "docusaurus",
  { [CONFIG]: "export default {};", ...textFiles("README.md", "docs/a.md") },
  {
    "docs, the blog and single pages are published, and static files lie at the top": [
      textFiles(
        "docs/b.mdx",
        "blog/2020-03-04-tea/index.md",
        "src/pages/about.md",
        "static/img/a.png",
        "static/notes.md",
        "src/x.md",
      ),
      {
        published: ["a", "b", "blog/2020-03-04-tea/index", "pages/about"],
        addresses: {
          a: "/docs/a",
          b: "/docs/b",
          "blog/2020-03-04-tea/index": "/blog/2020/03/04/tea",
          "pages/about": "/about",
        },
        attachments: ["img/a.png"],
      },
    ],
    "a draft is hidden, and a post of a day to come is not": [
      { "docs/b.md": page("draft: true"), "blog/2999-01-01-x.md": "Text." },
      { published: ["a", "blog/2999-01-01-x"] },
    ],
    "names that start with an underscore are partials": [
      textFiles("docs/_b.mdx", "docs/_c/d.md", "blog/_e.md"),
      { published: ["a"] },
    ],
    "`exclude` replaces that rule": [
      {
        ...withDocs('exclude: ["plans/**", "**/*.wip.md"]'),
        ...textFiles("docs/_b.md", "docs/plans/x/c.md", "docs/d.wip.md"),
      },
      { published: ["_b", "a"] },
    ],
    "`include` and `path`": [
      {
        ...withDocs('path: "manual", include: ["{open,faq}/**/*.md", "!open/no.md"]'),
        ...textFiles("manual/open/b.md", "manual/open/no.md", "manual/c.md"),
      },
      { published: ["open/b"] },
    ],
    "`blog: false`": [
      { [CONFIG]: 'module.exports = {presets: [["classic", {blog: false}]]};', "blog/b.md": "Text." },
      { published: ["a"] },
    ],
    "the versions that versions.json lists": [
      VERSIONS,
      { addresses: { a: "/docs/next/a", "version-1/a": "/docs/1/a", "version-2/a": "/docs/a" } },
    ],
    "`onlyIncludeVersions`": [
      { ...VERSIONS, ...withDocs('onlyIncludeVersions: ["1"]') },
      { addresses: { "version-1/a": "/docs/a" } },
    ],
    "`includeCurrentVersion: false`": [
      { ...VERSIONS, ...withDocs("includeCurrentVersion: false") },
      { published: ["version-1/a", "version-2/a"] },
    ],
    "`disableVersioning`": [{ ...VERSIONS, ...withDocs("disableVersioning: true") }, { published: ["a"] }],
    "a page that is restricted stops the build while its older versions are open": [
      {
        ...VERSIONS,
        "docs/a.md": page("acl: {read: signed-in}"),
        "versioned_docs/version-2/a.md": page("acl: {read: signed-in}"),
      },
      { diagnostics: ["versioned_docs/version-1/a.md:1 error stray-copy"] },
    ],
    "a second set of docs, with its own exclusions": [
      {
        ...withDocs(
          "",
          'plugins: [["@docusaurus/plugin-content-docs", {id: "api", path: "api", routeBasePath: "ref", exclude: ["c.md"]}]]',
        ),
        ...textFiles("api/b.md", "api/c.md"),
      },
      { addresses: { a: "/docs/a", "api/b": "/ref/b" }, menu: ["docs/*", "Api", "  api/*", "Blog", "  blog/*"] },
    ],
    "constants, types and a function around the settings are followed": [
      {
        [CONFIG]: null,
        "docusaurus.config.ts": `import type {Config} from "@docusaurus/types";
        const hidden: string[] = ["b" + ".md"];
        export default async function make() {
          const docs = {exclude: [...hidden, \`c.md\`]} satisfies object;
          return {presets: [["classic", {docs}]]} as Config;
        }`,
        ...textFiles("docs/b.md", "docs/c.md"),
      },
      { published: ["a"] },
    ],
    "a computed exclusion is an error": [withDocs('exclude: process.env.CI ? ["a.md"] : []'), computed(2)],
    "so is a list that is added to": [
      { [CONFIG]: `const no = [];\nno.push("a.md");\n${withDocs("exclude: no")[CONFIG]}` },
      computed(4),
    ],
    "so is one that is set afterwards": [
      { [CONFIG]: 'const docs = {};\ndocs.exclude = ["a.md"];\nexport default {presets: [["classic", {docs}]]};' },
      computed(2),
    ],
    "so is one in a branch": [
      withDocs("...(process.env.CI && {includeCurrentVersion: false})"),
      { diagnostics: [`${CONFIG}:2 warning program-not-run`, ...computed(2).diagnostics] },
    ],
    "unknown plugins get one warning": [
      withDocs("", 'plugins: ["hide-things", "@docusaurus/plugin-pwa", other()]'),
      { diagnostics: [`${CONFIG}:2 warning program-not-run`] },
    ],
    "a program that does not parse": [
      { [CONFIG]: "export default {\n  a b\n}" },
      { diagnostics: [`${CONFIG}:1 warning program-not-run`, `${CONFIG}:2 error bad-program`] },
    ],
    "a program that names itself, or doubles without end, is refused quickly": [
      { [CONFIG]: "const a = [a, a];\nexport default {title: a};" },
      { diagnostics: [`${CONFIG}:1 error too-large`] },
    ],
    "addresses by slug, id, prefix and index": [
      {
        ...withDocs(
          'routeBasePath: "/"',
          'plugins: [["client-redirects", {redirects: [{from: ["/x", "/y"], to: "/a"}]}]]',
        ),
        "docs/b.md": page("slug: /"),
        "docs/01-tea/02-brew.md": page("id: steep"),
        "docs/01-tea/pour.md": page("slug: serve"),
        ...textFiles("docs/01-tea/README.md", "docs/cake/cake.md", "docs/2.1-notes.md"),
      },
      {
        addresses: {
          a: "/a",
          b: "/",
          "01-tea/02-brew": "/tea/steep",
          "01-tea/pour": "/tea/serve",
          "01-tea/README": "/tea",
          "cake/cake": "/cake",
          "2.1-notes": "/2.1-notes",
        },
        redirects: ["/x /a", "/y /a"],
      },
    ],
    "`sidebarPath` may say .js for a .ts file": [
      {
        [CONFIG]: 'export default {presets: [["classic", {blog: false, docs: {sidebarPath: "./menu.js"}}]]};',
        "menu.ts": 'export default {main: [{Basics: ["a"]}]};',
      },
      { menu: ["Basics", "  docs/a.md"] },
    ],
    "sidebars in every form": [
      {
        ...withDocs('sidebarPath: require.resolve("./sidebars")'),
        "docs/1-b.md": page("id: bee"),
        "sidebars.js": `module.exports = {main: ["a", {Basics: ["bee", "gone"]},
        {type: "category", label: "Tea", link: {type: "doc", id: "tea"}, items: [{type: "autogenerated", dirName: "tea"}]},
        {type: "link", label: "Shop", href: "https://example.com"}, {type: "html", value: "<hr>"}, ...more()]};`,
      },
      {
        menu: [
          "docs/a.md",
          "Basics",
          "  docs/1-b.md",
          "  docs/gone.md",
          "Tea: docs/tea.md",
          "  docs/tea/*",
          "Shop: https://example.com",
          "Blog",
          "  blog/*",
        ],
        diagnostics: ["sidebars.js:3 warning computed-menu"],
      },
    ],
  },
);

test.run();
