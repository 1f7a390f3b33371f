// What other tools keep from their readers within a page is a comment.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { stripComments } from "../../dist/markdown/comments.js";
import { linesOf } from "../../dist/markdown/lines.js";
import { build } from "../support/pages.js";
import { MACROS, siteFor } from "../support/tool-sites.js";
import { diagnose } from "../support/wiki.js";

const FENCE = "```";
const fenced = (text) => `${FENCE}\n${text}\n${FENCE}`;
const CONDITION = "hidden-condition";
const PROGRAM = "hidden-program";
const OPEN = "open-comment";
const ofPage = ({ warnings }) => warnings.filter((each) => each.startsWith("docs/Home.md"));
const site = (tool, body, more) => build(siteFor(tool, { "docs/Home.md": body, ...more }));

/** Each is the text, the same text as if the hidden part had never been written, and the warning if there is one. */
const HIDDEN = {
  jekyll: [
    ["a {% comment %}quince{% endcomment %}b", "a b"],
    ["{%- comment -%}\nquince\n\n```\n{%- endcomment -%}\nb", "b"],
    ["{% comment %}{% comment %}x{% endcomment %}quince{% if %}{% endcomment %}b", "b"],
    ["{% comment %}{% raw %}{% endcomment %}{% endraw %}quince{% endcomment %}b", "b"],
    ["<!-- {% comment %} --> quince {% endcomment %}\nb", "<!-- -->\nb"],
    ["{% # quince %}b", "b"],
    ['{% assign pay = "quince" %}b', "b"],
    ["{% liquid\n  # quince\n%}\nb", "b"],
    ["{% if false %}quince{% endif %}b", "b"],
    ["{% if false %}quince{% elsif true %}b{% else %}quince{% endif %}", "b"],
    ["{% unless true %}quince{% else %}b{% endunless %}", "b"],
    ["{% if site.staff %}{% if a %}x{% endif %}quince{% else %}quince{% endif %}b", "b", CONDITION],
    ["{% if false %}x{% elsif site.crew %}quince{% else %}quince{% endif %}b", "b", CONDITION],
    ["{% unless page.public %}quince{% endunless %}b", "b", CONDITION],
    ['{% case site.env %}{% when "staff" %}quince{% endcase %}b', "b", CONDITION],
    ["{% capture note %}quince{% endcapture %}b", "b", PROGRAM],
    ["{% for each in site.data.none %}quince{% endfor %}b", "b", PROGRAM],
    [fenced("a\n{% comment %}\nquince\n{% endcomment %}"), fenced("a")],
    ["`a{% if x %}quince{% endif %}`", "`a`", CONDITION],
    ["{% comment %}\n::: only everyone\nquince\n:::\n{% endcomment %}\nb", "b"],
    ["b\n{% comment %}\nquince\n\nquince", "b", OPEN],
    ["b\n{% if x %}quince{% endunless %}\n\nquince", "b", OPEN],
    ["b\n{% comment %}quince{% endcoment %}\n\nquince", "b", OPEN],
    ["{::comment}\nquince\n{:/comment}\nb", "b"],
    ["a {::comment}quince{:/}b", "a b"],
    ["b\n{::comment}\nquince", "b", OPEN],
  ],
  mkdocs: [
    ["a {# quince #}b", "a b"],
    ["{#quince#}b", "b"],
    ["{#-\nquince\n\nquince\n-#}\nb", "b"],
    ["{% if config.extra.staff %}quince{% elif x %}quince{% endif %}b", "b", CONDITION],
    ['{% set pay = "quince" %}b', "b"],
    ["{% set pay %}quince{% endset %}b", "b", PROGRAM],
    ["{% macro pay() %}quince{% endmacro %}b", "b", PROGRAM],
    ["!!! note\n\n    a {# quince #}b", "!!! note\n\n    a b"],
    ["b\n{# quince\n\nquince", "b", OPEN],
  ],
  docusaurus: [
    ["a {/* quince */}b", "a b"],
    ["{/*\nquince }\n\n```\n*/}\nb", "b"],
    ["{ /* x */ /* quince */ }b", "b"],
    ["{// quince\n}\nb", "b"],
    ["{false && <p>don't {x} quince</p>}b", "b", CONDITION],
    ['{isStaff({a: 1}) ? "} quince" : (\n\n<p>quince</p>\n)}\nb', "b", CONDITION],
    ["{pay.map((each) => <li>quince</li>)}b", "b", PROGRAM],
    ["<Tabs\nsrc={`\nquince\n\n<View>\\`}quince</View>\n`}/>\n\nb", "<Tabs\n/>\n\nb", PROGRAM],
    ['export const notes = [\n\n  "quince",\n];\n\nb', "b"],
    ['import A from "a"; // quince\n\nb', 'import A from "a"; \n\nb'],
    ["<div>\n\n    {/* quince */}\n    b\n\n</div>", "<div>\n\n    b\n\n</div>"],
    ["```mdx-code-block\n{/* quince */}\nb\n```", "```mdx-code-block\nb\n```"],
    ["b\n{/* quince\n\nquince", "b", OPEN],
    ["b\n{staff && <p>quince</p>\n\nquince", "b", OPEN],
  ],
  vitepress: [
    ['<div v-if="a > b">\n<div>x</div>\n\n`</div>` <!-- </div> --> quince\n\n</div>\n\nb', "b", CONDITION],
    ['a <span v-show="staff">quince</span>b', "a b", CONDITION],
    ['<template v-if="a">quince</template><Pay v-else-if="b" x="quince" /><p v-else>quince</p>\n\nb', "b", CONDITION],
    ['<li v-for="each in none">quince</li>\n\nb', "b", PROGRAM],
    ["<script setup>\n\nconst pay = `quince`\n</script>\n\nb", "b"],
    ["<style>\n/* quince */\n</style>\n\nb", "b"],
    ["{{ staff ? 'quince' : '' }}b", "b", CONDITION],
    ['b\n\n<div v-if="staff">\n\nquince', "b", OPEN],
    ["b\n\n<script>\n\nquince", "b", OPEN],
  ],
  gitbook: [
    ["{% if visitor.claims.crew %}\n```\n{% endif %}\n```\nquince\n{% endif %}\nb", "b", CONDITION],
    [
      '<table><thead><tr><th>a</th><th data-hidden data-type="x">quince</th><th>c</th></tr></thead><tbody><tr><td>b</td><td><p>quince</p></td><td>d</td></tr></tbody></table>',
      "<table><thead><tr><th>a</th><th>c</th></tr></thead><tbody><tr><td>b</td><td>d</td></tr></tbody></table>",
    ],
    ["b\n{% if visitor.claims.staff %}\nquince", "b", OPEN],
  ],
  hugo: [
    ["a {{/* quince */}}b", "a b"],
    ["{{< comment >}}\nquince\n{{< /comment >}}\nb", "b"],
    ["{{% hide %}}{{% hide %}}x{{% /hide %}}quince{{% /hide %}}b", "b"],
    ['{{< comment "quince" />}}b', "b"],
    [fenced("a{{<comment>}}quince{{</comment>}}"), fenced("a")],
    ['{{% conditional-text include-if="staff" %}}quince{{% /conditional-text %}}b', "b", CONDITION],
    ["{{< pay.inline >}}{{ if false }}quince{{ end }}{{< /pay.inline >}}b", "b", PROGRAM],
    ["<div>\nquince\n</div>\n\nb", "b", "omitted-html"],
    ['a <img alt="quince" src="a.png"><b>b</b>', "a b", "omitted-html"],
    ["b\n{{< comment >}}\nquince", "b", OPEN],
  ],
};

for (const [tool, cases] of Object.entries(HIDDEN)) {
  for (const [text, twin, warning] of cases) {
    test(`${tool} hides ${JSON.stringify(text)}`, async () => {
      const [full, bare] = [await site(tool, text), await site(tool, twin)];
      assert.equal([full.errors, bare.errors], [[], []]);
      assert.is(full.everything("root"), bare.everything("root"));
      assert.equal([...new Set(ofPage(full).map((each) => each.split(" ")[1]))], warning ? [warning] : []);
    });
  }
}

test("with the plugin macros, MkDocs runs Jinja in code too", async () => {
  const text = fenced('a{# quince #}{% if x %}quince{% endif %}{{ "quince" if x }}');
  assert.not.match((await site("mkdocs", text, MACROS)).everything(), "quince");
  assert.match((await site("mkdocs", text)).html(), "quince");
});

const FORMATS = [
  ["md", "Tea.mdx", "", true],
  ["detect", "Tea.md", "", true],
  ["detect", "Tea.mdx", "", false],
  ["detect", "Tea.md", "mdx: {format: mdx}", false],
  ["mdx", "Tea.md", "", false],
];

for (const [format, name, keys, isText] of FORMATS) {
  test(`with the format ${format}, braces are ${isText ? "text" : "code"} in ${name} ${keys}`, async () => {
    const wiki = await site("docusaurus", "Text.", {
      "docusaurus.config.js": `export default {markdown: {format: "${format}"}};`,
      [`docs/${name}`]: `---\n${keys}\n---\n{apple || pear} {/* quince */}`,
    });
    assert.equal(wiki.errors, []);
    assert.is(wiki.html("Tea").includes("{apple || pear}"), isText);
    assert.not.match(wiki.everything(), "quince");
  });
}

const TEMPLATES = [
  ["{{ if .Inner }}{{ end }}", []],
  ["{{/* {{ .Inner }} */}}", []],
  ["{{- $_ := .Inner -}}", []],
  ["<!-- {{ .Inner }} -->", []],
  ["{{ if hugo.IsServer }}<div>{{ .Inner | markdownify }}</div>{{ end }}", [`docs/Home.md:1 ${CONDITION}`]],
  ['{{ $text := .Inner }}{{ if ne (getenv "SITE") "public" }}{{ $text }}{{ end }}', [`docs/Home.md:1 ${CONDITION}`]],
  ['{{ if .Get "wide" }}{{ .Inner }}{{ end }}', null],
  ["{{ with .Inner }}{{ . | markdownify }}{{ end }}", null],
  ["{{ $text := .InnerDeindent }}{{ $text }}", null],
];

for (const [template, warnings] of TEMPLATES) {
  test(`Hugo ${warnings ? "hides" : "shows"} the body of a shortcode that is ${template}`, async () => {
    const wiki = await site("hugo", "{{< aside >}}\nquince\n{{< /aside >}}", {
      "layouts/shortcodes/aside.html": template,
    });
    assert.is(wiki.everything().includes("quince"), !warnings);
    if (warnings) assert.equal(ofPage(wiki), warnings);
  });
}

const SHOWN = [
  ["jekyll", fenced("{% raw %}{% if a %}apple{% endif %}{% endraw %}")],
  ["jekyll", '`{{ "{% if" }} a %}` apple'],
  ["jekyll", "`{::comment}` apple"],
  ["mkdocs", "## Tea {#brew}\n\napple"],
  ["mkdocs", fenced(`echo \${#list[@]} apple`), MACROS],
  ["docusaurus", "## Tea {/* #brew */}\n\napple"],
  ["docusaurus", `\`{/*\` \\{a && b} /users/{id?} $x_{a||b}$\n\n${fenced("{a && <p>apple</p>}")}`],
  ["docusaurus", "export the apple"],
  ["vitepress", `\`<script>\` <!-- <script> -->\n\n${fenced('<p v-if="a">apple</p>')}`],
  ["gitbook", fenced("{% if a %}apple{% endif %}")],
  ["hugo", `${fenced("{{/* a */}} <b>")}\n\n[a](<https://a.example/b c>) <https://a.example> apple`],
  ["hugo", fenced("{{</* comment */>}}apple{{</* /comment */>}}")],
  ["hugo", "<div>apple</div>", { "hugo.toml": 'contentDir = "docs"\nmarkup.goldmark.renderer.unsafe = true\n' }],
];

for (const [tool, text, more] of SHOWN) {
  test(`${tool} shows ${JSON.stringify(text)}`, async () => {
    const wiki = await site(tool, text, more);
    assert.equal([wiki.errors, wiki.warnings?.filter((each) => /hidden|comment|omitted-html/.test(each))], [[], []]);
    assert.match(wiki.html(), "apple");
  });
}

const REFUSED = [
  ["jekyll", "{% coment %}quince{% endcomment %}", "unread-comment"],
  ["jekyll", "{ % if a %}quince{% endif %}", "unread-comment"],
  ["jekyll", "::: only crew\n{% comment %}\n:::\nquince\n{% endcomment %}", "bad-section"],
  ["jekyll", "{/* quince */}", "unread-comment"],
  ["gitbook", "{% fi visitor.claims.a %}quince{% endif %}", "unread-comment"],
  ["gitbook", "{% comment %}quince{% endcomment %}", "stray-block"],
  ["docusaurus", "/* quince */}", "unread-comment"],
  ["docusaurus", "{# quince #}", "unread-comment"],
  ["hugo", "{{< coment >}}quince{{< /comment >}}", "unread-comment"],
];

for (const [tool, text, code] of REFUSED) {
  test(`${tool} stops at ${JSON.stringify(text)}`, async () => {
    assert.match((await site(tool, text)).errors.join(), code);
  });
}

test("a condition's warning suggests a section, and an error in another wiki names `written_for`", async () => {
  const [condition] = await diagnose(siteFor("jekyll", { "docs/Home.md": "a\n\n{% if site.staff %}b{% endif %}" }));
  assert.equal(
    [condition.file, condition.line, condition.cause],
    [
      "docs/Home.md",
      3,
      'Gatefold cannot tell whether "{% if site.staff %}" holds, so it publishes none of its branches',
    ],
  );
  assert.match(condition.fix, "::: only");
  assert.match((await diagnose({ "Home.md": "{/* a */}" }))[0].fix, "`written_for: docusaurus`");
});

test("many marks that are never closed do not tangle a page", () => {
  const marks = [
    "{% if a ",
    "{% raw %}",
    "{# ",
    "{::comment ",
    "{a ",
    "{{< a ",
    "{{/*",
    '<a b="',
    "<p v-if>",
    "export const a\n",
    "{{ '",
  ];
  const markup = { runsJinja: true, omitsHtml: true };
  for (const generator of Object.keys(HIDDEN)) {
    for (const mark of marks) {
      assert.not(stripComments(linesOf(mark.repeat(2000), 1), { links: "github", generator, markup }).tangled);
    }
  }
});

test.run();
