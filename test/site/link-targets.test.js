// Links that are written as addresses, or as another tool reads them.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { page } from "../support/files.js";
import { build } from "../support/pages.js";

const WIKI = {
  "gatefold.yml": "acl: public",
  ...Object.fromEntries(["guide/one", "sub/two", "boats/index", "C"].map((name) => [`${name}.md`, "## Tips"])),
  "C# tips.md": "## Loops",
  "F#.md": "",
  "guide/real.html": "",
  "guide/real.md": "",
  "vault/Plan.md": page("acl: [crew]"),
};
const DOCUSAURUS = {
  "gatefold.yml": "acl: public\nwritten_for: docusaurus\nsite: web",
  "web/docusaurus.config.js": `export default { baseUrl: "/base/", plugins: [["@docusaurus/plugin-client-redirects",
    { redirects: [{ from: "/was", to: "/docs/brew" }] }]] };`,
  "web/docs/02-guide/01-tea.md": page("slug: /brew"),
  "web/docs/02-guide/milk.md": "",
  "web/docs/milk.md": "",
  "web/docs/cups/cups.md": "",
  "web/docs/pay.md": page("slug: /money\nacl: [crew]"),
  "web/static/img/a.png": "png",
};
const JEKYLL = {
  "gatefold.yml": "acl: public\nwritten_for: jekyll",
  "_config.yml": "permalink: pretty\ncollections: {guides: {output: true, permalink: '/:path/'}}",
  "_guides/tea/pot.png": "png",
  "a/b.md": page("title: B"),
  "b.md": page("title: Another B"),
  "a/cup.png": "png",
};

for (const [files, file, name, cases] of [
  [
    WIKI,
    "Home.md",
    "Home",
    [
      ["[x](guide/one.html#tips)", "/guide/one#tips"],
      ["[x](guide/one/index.html)", "/guide/one"],
      ["[x](guide/real.html)", "/guide/real.html"],
      ["[x](boats/)", "/boats/index"],
      ["[x](sub/)", "/sub"],
      ["[x](vault/)", "/vault missing"],
      ["[x](nowhere/)", "/nowhere missing"],
      ["[[C# tips]]", "/C%23-tips"],
      ["[[C# tips#Loops]]", "/C%23-tips#loops"],
      ["[[F#]]", "/F%23"],
      ["[[C#Tips]]", "/C#tips"],
    ],
  ],
  [
    DOCUSAURUS,
    "web/docs/02-guide/from.md",
    "02-guide/from",
    [
      ["[x](./01-tea.md)", "/02-guide/01-tea"],
      ["[x](../brew)", "/02-guide/01-tea"],
      ["[x](/docs/brew/)", "/02-guide/01-tea"],
      ["[x](/base/docs/brew)", "/02-guide/01-tea"],
      ["[x](/was)", "/02-guide/01-tea"],
      ["[x](milk)", "/02-guide/milk"],
      ["[x](/docs/milk)", "/milk"],
      ["[x](@site/docs/milk.md)", "/milk"],
      ["[x](../cups/)", "/cups/cups"],
      ["[x](/docs/money)", "/docs/money missing"],
      ...["/img", "/base/img", "@site/static/img", "pathname:///img", "../../static/img"].map((folder) => [
        `![](${folder}/a.png)`,
        "/img/a.png",
      ]),
    ],
  ],
  [
    { ...DOCUSAURUS, "web/versions.json": '["1"]', "web/versioned_docs/version-1/milk.md": "" },
    "web/versioned_docs/version-1/a/from.md",
    "version-1/a/from",
    [["[x](/milk.md)", "/version-1/milk"]],
  ],
  ...['isPreview ? "/" : "/base/"', 'process.env.BASE ?? "/base/"'].map((base) => [
    { ...DOCUSAURUS, "web/docusaurus.config.js": `export default { baseUrl: ${base} };` },
    "web/docs/from.md",
    "from",
    [["![](/base/img/a.png)", "/img/a.png"]],
  ]),
  [
    {
      "gatefold.yml": "acl: public\nwritten_for: mdbook",
      "book.toml": "",
      "src/SUMMARY.md": "- [From](from.md)\n- [Tea](tea/README.md)",
      "src/tea/README.md": "",
    },
    "src/from.md",
    "from",
    [["[x](tea/index.md)", "/tea/README"]],
  ],
  [
    JEKYLL,
    "a/from.md",
    "a/from",
    [
      ["[x](../b/)", "/a/b"],
      ["[x](../b.md)", "/b"],
      ["![](../cup.png)", "/a/cup.png"],
      ["![](/tea/pot.png)", "/guides/tea/pot.png"],
    ],
  ],
]) {
  test(`the links of ${file} lead where their author meant`, async () => {
    const wiki = await build({ ...files, [file]: page("title: From", cases.map(([link]) => link).join("\n\n")) });
    const found = wiki.html(name).matchAll(/ (?:href|src)="([^"]*)"( class="missing")?/g);
    assert.equal(
      Array.from(found, ([, url, missing], index) => [cases[index][0], missing ? `${url} missing` : url]),
      cases,
    );
  });
}

test.run();
