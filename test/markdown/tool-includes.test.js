// What other tools put into a page: includes, constant values, and the addresses of link helpers.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { CREW_WIKI, crewOnly, page, writeFiles } from "../support/files.js";
import { build } from "../support/pages.js";
import { MACROS, siteFor } from "../support/tool-sites.js";
import { brief, diagnoseFolder } from "../support/wiki.js";

const FENCE = "```";
const fenced = (text, info = "") => `${FENCE}${info}\n${text}\n${FENCE}`;
const site = (tool, body, more) => build(siteFor(tool, { "docs/Home.md": body, ...more }));

const FILES = {
  "docs/_part.md": page("title: quince", "one <!-- quince -->\n\n*two*\n\n[//]: # (quince)"),
  "docs/_word.md": "word\n",
  "docs/_outer.md": "{{#include sub/_inner.md}}\n",
  "docs/sub/_inner.md": "{{#include ../_word.md}}\n",
  "docs/Tea.md": "Tea.\n\n## Brew\n\nbrew\n\n## Pour\n",
  "docs/a.png": "picture",
  "docs/sub/b.png": "picture",
  "docs/sub/c (1) d.png": "picture",
  "docs/sub/_links.md": "![](b.png) [tea](../Tea.md#brew) `[a](b.png)`\n",
  "lines.txt": "l1\nl2\nl3\nl4\n",
  "anchors.rs":
    "quince\n// ANCHOR: all\na\n// ANCHOR: in\nb\n// ANCHOR_END: in\n// ANCHOR_END: all\nquince\n// ANCHOR: open\n// ANCHOR_END: opne\nquince",
  "regions.js": "quince\n  // #region main\n  a\n  // #region\n    b\n  // #endregion\n  // #endregion\nquince",
  "parts.py": "quince\n# --8<-- [start:main]\na\n# --8<-- [end:main]\nquince",
  "docs/_includes/note.html": "<p>{{ include.text }}{% comment %}quince{% endcomment %}</p>\n",
  "docs/_named.mdx": "Hello, {props.name}.\n",
};
const PART = "one \n\n*two*";
const JEKYLL = { "_config.yml": "source: docs\ntitle: Boats\nbaseurl: /boats\nmodels: {chat: gpt}\n" };
const HUGO = { "hugo.toml": 'contentDir = "docs"\nparams.Version = "1.2"\n' };

/** Each is a text, and the plain Markdown that must give the same page. */
const SAME = {
  mkdocs: [
    ["{% include 'a.txt' %}", "a", { "mkdocs.yml": "plugins: [macros: {include_dir: parts}]", "parts/a.txt": "a\n" }],
    ['--8<-- "docs/_part.md"', PART],
    ['- a\n\n    --8<-- "docs/_part.md"\n- b', "- a\n\n    one \n\n    *two*\n- b"],
    ['!!! note\n    --8<-- "docs/_part.md"', "!!! note\n    one \n\n    *two*"],
    ['> --8<-- "docs/_part.md"', "> one \n>\n> *two*"],
    [fenced('--8<-- "lines.txt:2:3"'), fenced("l2\nl3")],
    [fenced('--8<-- "lines.txt::1,4"'), fenced("l1\nl4")],
    ["{* lines.txt ln[1,3:4] hl[1] *}", fenced("l1\nl3\nl4", "txt")],
    ["![](sub/c (1) d.png)", "![](<sub/c (1) d.png>)"],
    [fenced('--8<-- "parts.py:main"'), fenced("a")],
    [fenced("--8<--\nlines.txt:4\n; parts.py\ndocs/_word.md\n--8<--"), fenced("l4\nword")],
    [
      "[Tea][] and PyPI",
      "[Tea](https://tea.example) and PyPI\n\n*[PyPI]: Index",
      {
        "mkdocs.yml":
          "markdown_extensions: [pymdownx.snippets: {base_path: parts, auto_append: [a.txt, gone.txt, b.md]}]",
        "parts/a.txt": "[tea]: https://tea.example\n<!-- quince -->\n",
        "parts/b.md": "*[PyPI]: Index\n",
      },
    ],
    ["a {!docs/_word.md!} b", "a word b"],
    [fenced("{!lines.txt!lines=1 3-4}"), fenced("l1\nl3\nl4")],
    ['{% include-markdown "../lines.txt" start="l1" end="l4" %}', "l2\nl3"],
    ["{{ version }} `{{ config.extra.version }}` {{ config.site_name }}", "1.2 `1.2` Boats", MACROS],
    [page("size: 3", "{{ page.meta.size }} {{ size }}"), "3 3", MACROS],
  ],
  docusaurus: [
    ["[a](docs/Tea.md#brew) [b](/docs/Tea.md)", "[a](Tea.md#brew) [b](Tea.md)"],
    ['import Part from "./_part.md";\n\n<Part />\n<Part></Part>', `${PART}\n\n${PART}`],
    ["import Part from '@site/docs/_named.mdx'\n\n<Part name=\"Ana\" />", "Hello, Ana."],
    ['import Part from "./_word.md";\n\n::: only everyone\n<Part />\n:::', "::: only everyone\nword\n:::"],
    ['import Part from "./sub/_links.md";\n\n<Part />', "![](sub/b.png) [tea](Tea.md#brew) `[a](b.png)`"],
    [
      'import Text from "!!raw-loader!../lines.txt";\n\n<CodeBlock language="sh">{Text}</CodeBlock>',
      fenced("l1\nl2\nl3\nl4", "sh"),
    ],
  ],
  vitepress: [
    ["<!--@include: ./_part.md-->", PART],
    ["<!-- @include: @/_word.md -->", "word"],
    [fenced("<!--@include: ../lines.txt{3,}-->"), fenced("l3\nl4")],
    ["<!--@include: ./Tea.md#brew-->", "brew"],
    ["<<< @/../regions.js#main{2}", fenced("a\n  b", "js [regions.js]")],
    [
      "1. a\n\n   <<< ../lines.txt{sh} [Lines]",
      `1. a\n\n${fenced("l1\nl2\nl3\nl4", "sh [Lines]").replace(/^/gm, "   ")}`,
    ],
    [page("size: {big: 3}", "{{ $frontmatter.size.big }}"), "3"],
  ],
  gitbook: [
    [
      '{% include ".gitbook/includes/a.md" %}',
      "![](a.png)",
      { "docs/.gitbook/includes/a.md": page("title: a", "![](<../../a.png>)") },
    ],
    ['<code class="expression">space.vars.size</code>', "3", { "docs/.gitbook/vars.yaml": "size: 3\n" }],
  ],
  jekyll: [
    ['{% include note.html text="a \\"b\\"" %}', '<p>a "b"</p>'],
    ["{% include_relative _part.md %}", PART],
    [
      "{{ site.data.crew.cook.name }} {{ site.data.boats.a.size }}",
      "Ana 3",
      {
        "docs/_data/crew.yml": "cook: {name: Ana, pay: quince}",
        "docs/_data/boats/a.json": '{"size": 3}',
        "docs/_data/broken.yml": "[",
      },
    ],
    [page("title: Tea\nsize: 3", "a {{ page.title }} {{page.size}} {{ page.none | default: 'b' }}"), "a Tea 3 b"],
    [fenced("{{ site.models.chat | upcase }}"), fenced("GPT"), JEKYLL],
    ["[a]({% link Tea.md %}#brew) [b]({{ site.baseurl }}{% link Tea.md %})", "[a](Tea.md#brew) [b](Tea.md)", JEKYLL],
    ["[a]({{ site.url }}{{ site.baseurl }}/Tea) [b]({{site.baseurl}})", "[a](Tea.md) [b](/)", JEKYLL],
    [
      "![]({{ 'a.png' | relative_url }}) ![]({{ \"/a.png\" | prepend: site.baseurl }})",
      "![](a.png) ![](a.png)",
      JEKYLL,
    ],
    [
      "[a]({% post_url 2020-01-02-hi %})",
      "[a](_posts/2020-01-02-hi.md)",
      { "docs/_posts/2020-01-02-hi.md": page("title: Hi") },
    ],
  ],
  mdbook: [
    ["{{#include _part.md}}", PART],
    ["{{#title Tab}}\n| a |\n| - |\n| {{#include _outer.md}} |", "| a |\n| - |\n| word |"],
    [
      fenced("{{#include ../lines.txt:2}}\n{{#include ../lines.txt:4:}}\n{{#include ../lines.txt::1}}"),
      fenced("l2\nl4\nl1"),
    ],
    [fenced("{{#rustdoc_include ../anchors.rs:all}}"), fenced("a\nb")],
    ["{{#include ../rest.rs:rest}}", "a", { "rest.rs": "quince\n// ANCHOR: rest\na\n" }],
    ["{{#playground ../anchors.rs:in editable}}", fenced("b", "rs")],
    [fenced("{{#include _part.md}}", "text"), fenced(PART, "text")],
    ["{{#include Tea.md:3:5}}", "## Brew\n\nbrew"],
  ],
  hugo: [
    ['[a]({{< relref "/Tea.md#brew" >}}) [b]({{% ref path="Tea.md" %}})', "[a](Tea.md#brew) [b](Tea.md)"],
    [page("size: 3", '{{< param size >}} `{{% param "version" %}}`'), "3 `1.2`", HUGO],
  ],
};

for (const [tool, cases] of Object.entries(SAME)) {
  for (const [text, plain, more] of cases) {
    test(`${tool} reads ${JSON.stringify(text)}`, async () => {
      const [wiki, twin] = [
        await site(tool, text, { ...FILES, ...more }),
        await site(tool, plain, { ...FILES, ...more }),
      ];
      assert.equal([wiki.errors, wiki.warnings?.filter((each) => /^docs\/(Home|_\w+)\.md/.test(each))], [[], []]);
      assert.is(wiki.html().trim(), twin.html().trim());
      assert.equal(wiki.files(), twin.files());
      assert.not.match(wiki.everything("root"), /quince|[\ufdd0-\ufdd3]/);
    });
  }
}

const ESCAPED = [
  ["jekyll", (text) => `{% raw %}${text}{% endraw %}`, "{% comment %}{{ site.title }}{% link a.md %}"],
  ["mdbook", (text) => `\\${text}`, "{{#include a.md}}"],
  ["hugo", (text) => text.replace("{{%", "{{%/*").replace("%}}", "*/%}}"), "{{% hint warning %}}"],
];

for (const [tool, escaped, text] of ESCAPED) {
  test(`${tool} shows ${escaped(text)} as text and as code`, async () => {
    const wiki = await site(tool, `${escaped(text)}\n\n\`${escaped(text)}\`\n\n${fenced(escaped(text))}`);
    assert.equal([wiki.errors, wiki.warnings], [[], []]);
    assert.is(wiki.html().split(text).length, 4, wiki.html());
  });
}

test("in code, a site's own shortcode loses its marks unless it stands for a word, and `check` names it", async () => {
  const wiki = await site("hugo", fenced("{{<prompt>}}get {{< version >}}\nso: {{<output>}}done{{</output>}}"));
  assert.match(wiki.html(), ">get {{&lt; version &gt;}}\nso: done\n");
  assert.equal(
    wiki.warnings.map((each) => each.split(" ").slice(0, 2).join(" ")),
    ["docs/Home.md:2 unknown-value", "docs/Home.md:2 unknown-value", "docs/Home.md:3 unknown-value"],
  );
});

test("a `;` escapes a snippet, and VitePress's include is a comment to other tools", async () => {
  assert.match((await site("mkdocs", fenced(';--8<-- "lines.txt"'), FILES)).html(), ">--8&lt;-- &quot;lines.txt");
  assert.not.match((await site("mkdocs", "a <!--@include: _word.md-->", FILES)).everything(), "word");
});

const PAY =
  "---\nnote: quince\n---\napple <!-- quince -->\n\n::: only crew\nmedlar [a]\n:::\n\n[a]: https://medlar.example\n\n[//]: # (\nquince)\n";

for (const [form, wrap] of [
  ["text", (text) => text],
  ["code", fenced],
]) {
  for (const range of ["", ":1:20", ":2:7", ":7", ":10:13"]) {
    test(`a page comes only through its guards, as ${form} and by the range "${range}"`, async () => {
      for (const name of ["Pay.md", "_pay.md"]) {
        const wiki = await site("mdbook", wrap(`{{#include ${name}${range}}}`), { [`docs/${name}`]: PAY });
        assert.equal(wiki.errors, []);
        assert.not.match(wiki.everything("ben"), /quince|medlar/);
        assert.not.match(wiki.html("Home", "ana"), "quince");
        assert.is(wiki.html("Home", "ana").includes("medlar"), form === "text" && range !== ":10:13");
        assert.is(wiki.html().includes("apple"), !/^:(7|10)/.test(range));
      }
    });
  }

  const HIDDEN = {
    "a restricted page": ["Pay.md", { "docs/Pay.md": crewOnly("quince") }],
    "a draft": ["Pay.md:5", { "docs/Pay.md": page("owner: ana\ndraft: true", "quince") }],
    "a file in a restricted folder": [
      "hr/pay.csv",
      { "docs/hr/pay.csv": "quince", "docs/hr/_acl.yml": "read: [crew]" },
    ],
    "a partial in a restricted folder": [
      "hr/_pay.md",
      { "docs/hr/_pay.md": "quince", "docs/hr/A.md": "a", "docs/hr/_acl.yml": "read: [crew]" },
    ],
  };
  for (const [what, [path, files]] of Object.entries(HIDDEN)) {
    test(`${what} looks like a missing file, as ${form}`, async () => {
      const text = `a\n${wrap(`{{#include ${path}}}`)}\nb`;
      const summary = { "docs/SUMMARY.md": "- [a](Home.md)\n- [a](Pay.md)\n- [a](hr/A.md)\n" };
      const [full, bare] = [await site("mdbook", text, { ...files, ...summary }), await site("mdbook", text, summary)];
      assert.is(full.everything(), bare.everything());
      assert.match(full.html("Home", "ana"), "quince");
      assert.match(bare.warnings.join(), "broken-include");
    });
  }
}

test("an included file is not published whole, and one that has no such part gives nothing", async () => {
  const files = { "docs/code.rs": FILES["anchors.rs"] };
  const wiki = await site(
    "mdbook",
    ["in", "open", "none", "2:x"].map((part) => `{{#include code.rs:${part}}}`).join("\n\n"),
    files,
  );
  assert.not.match(wiki.everything(), "quince");
  assert.equal(
    wiki.warnings,
    [3, 5, 7].map((line) => `docs/Home.md:${line} broken-include`),
  );
});

test("an anchor does not run past a misspelt end", async () => {
  for (const end of ["ANCHOR END: a", "anchor_end: a", "ANCHOR_END a", "ANCOR_END: a", "END_ANCHOR: a", "ANCHOR: a"]) {
    const wiki = await site("mdbook", "{{#include ../a.rs:a}}", { "a.rs": `// ANCHOR: a\nb\n// ${end}\nquince` });
    assert.not.match(wiki.everything(), "quince", end);
  }
});

test("no rule file, state, output, symlink or file outside the repository is included", async () => {
  const never = {
    "docs/hr/_acl.yml": "read: [crew]",
    "docs/hr/A.md": "a",
    "_users.yml.bak": "quince",
    "other/gatefold.yml": "quince",
    "_comments/Home/20260101T000000Z-ana.md": "quince",
    ".git/config": "quince",
    "out/.gatefold-generated": "",
    "out/manifest.json": "quince",
    "notes/a.txt": "quince",
  };
  const paths = [
    ...["_users.yml", "gatefold.yml", "_groups/crew.yml", "docs/hr/_acl.yml", "_users.yml.bak", "other/gatefold.yml"],
    ...[
      "_comments/Home/20260101T000000Z-ana.md",
      ".git/config",
      "out/manifest.json",
      "link.txt",
      "linked/a.txt",
      "../beside.txt",
    ],
  ];
  const text = paths.map((path) => `--8<-- "${path}"\n`).join("");
  const outer = writeFiles({ "beside.txt": "quince" });
  const folder = writeFiles(
    { ...CREW_WIKI, ...siteFor("mkdocs", { "docs/Home.md": text, ...never }) },
    join(outer, "wiki"),
  );
  symlinkSync("notes/a.txt", join(folder, "link.txt"));
  symlinkSync("notes", join(folder, "linked"));
  const found = (await diagnoseFolder(folder)).filter(({ code }) => code === "broken-include");
  assert.equal(
    found.map(brief),
    paths.map((_, index) => `docs/Home.md:${index + 1} warning broken-include`),
  );
});

const STOPS = [
  [{ "docs/_a.md": crewOnly("quince") }, "docs/_a.md:2 restricted-partial"],
  [{ "docs/_a.md": page("acll: [crew]", "quince") }, "docs/_a.md:2 near-miss-key"],
  [{ "docs/_a.md": "::: only crew\nquince" }, "docs/_a.md:1 bad-section"],
  [{ "docs/_a.md": "::: only crow\nquince\n:::" }, "docs/Home.md:1 unknown-principal"],
  [
    { "docs/_a.md": "{{#include ../hr/a.md}}", "hr/a.md": "quince", "hr/_acl.yml": "read: [crew]" },
    "docs/_a.md:1 restricted-partial",
  ],
  [
    Object.fromEntries(
      [..."abcdefgh"].map((name, index) => [`docs/_${name}.md`, `{{#include _${"bcdefghi"[index]}.md}}\n`.repeat(9)]),
    ),
    "include-limit",
  ],
];

for (const [files, error] of STOPS) {
  test(`a partial stops the build with ${error}`, async () => {
    assert.match((await site("mdbook", "{{#include _a.md}}", files)).errors.join(), error);
  });
}

test("files and pages that include each other are a warning", async () => {
  const files = { "docs/_a.md": "a {{#include _a.md}}", "docs/B.md": "b\n\n{{#include Home.md}}" };
  const wiki = await site("mdbook", "{{#include _a.md}}\n\n{{#include B.md}}", files);
  assert.equal(wiki.html().match(/<p>\w/g), ["<p>a", "<p>b"]);
  assert.match(wiki.warnings.join(), /docs\/B.md:3 include-cycle.*docs\/_a.md:1 include-cycle/);
});

test("a page's title may come from a value, or from a file that it includes", async () => {
  assert.is((await site("jekyll", "# {{ site.title }} for hire")).page("Home").title, "Boats for hire");
  assert.is(
    (await site("mkdocs", '--8<-- "README.md"', { "README.md": "# Tents\n\nText" })).page("Home").title,
    "Tents",
  );
});

test("a partial's sections keep their readers and their place", async () => {
  const part = "a\n\n::: only crew\nb\n:::\n\nc";
  const [wiki, twin] = [
    await site("mdbook", "1. x\n\n   {{#include _a.md}}\n2. y", { "docs/_a.md": part }),
    await site("mdbook", `1. x\n\n${part.replace(/^(?=.)/gm, "   ")}\n2. y`),
  ];
  for (const name of ["ana", "ben"]) assert.is(wiki.html("Home", name), twin.html("Home", name));
});

test("a new line is a line break where the tool's settings say so", async () => {
  for (const [tool, file, text] of [
    ["mkdocs", "mkdocs.yml", "markdown_extensions: [nl2br]"],
    ["hugo", "hugo.toml", 'contentDir = "docs"\nmarkup.goldmark.renderer.hardWraps = true'],
  ]) {
    assert.match((await site(tool, "a\nb", { [file]: text })).html(), "a<br>");
    assert.not.match((await site(tool, "a\nb")).html(), "<br>");
  }
});

test("a mention shows its page's title to that page's readers, and to others what a missing page shows", async () => {
  const text = '[Pay.md](Pay.md "mention") [own words](Pay.md)';
  const pay = { "docs/Pay.md": page("acl: {read: [crew]}", "# Quince & *pears*") };
  const [wiki, twin] = [await site("gitbook", text, pay), await site("gitbook", text)];
  assert.match(wiki.html("Home", "ana"), '<a href="/Pay">Quince &amp; pears</a> <a href="/Pay">own words</a>');
  assert.is(wiki.html("Home", "ben"), twin.html("Home", "ben"));
  assert.match(twin.html("Home", "ben"), ">Pay.md</a>");
});

test("an author cannot write the mark of an include", async () => {
  const text = "::: only crew\n{{#include Tea.md}}\n:::\n\n```\n<!--\ufdd3abc-->\n```";
  assert.match((await site("mdbook", text, FILES)).html(), "&lt;!--\ufffdabc--&gt;");
});

test("no value opens or closes a section or comment, or shows a rule", async () => {
  const values =
    'acl: {read: everyone}\nowner: ana\nend: ":::"\nopen: "<!--"\nnote: "a <!-- quince -->"\nlines: "a\\n\\nb"';
  const body =
    "{{ page.acl }}{{ page.acl.read }}{{ page.owner }}\n\n{{ page.note }} {{ page.open }} {{ page.lines }}\n\n::: only crew\n{{ page.end }}\nmedlar\n:::";
  const wiki = await site("jekyll", page(values, body));
  assert.not.match(wiki.html() + wiki.markdown(), /quince|medlar|everyone|ana/);
  assert.match(wiki.html(), "a b");
  assert.equal(
    [...new Set(wiki.warnings)],
    [9, 11, 14].map((line) => `docs/Home.md:${line} unknown-value`),
  );
});

test.run();
