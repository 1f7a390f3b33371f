// How the syntax of other tools is rendered.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { rawSyntaxIn } from "../support/raw-syntax.js";
import { buildFor, outlineOf } from "../support/tool-pages.js";

const FENCE = "```";
const box = (kind, title, body) => `<div.${kind}>${title && `<p.callout-title>${title}</p>`}${body}</div>`;
const HOT = box("warning", "Hot", "<p>Body</p>");
const TWO_TABS = "<div.tab-set>[*Mac|Linux]<div.tab><p>a</p></div><div.tab><p>b</p></div></div>";
const FOLDED = "<details.note><summary.callout-title>More</summary><p>Body</p></details>";

const CASES = {
  none: [
    ['!!! warning "Hot"\n\n    Body\n\nAfter', `${HOT}<p>After</p>`],
    ['!!! warning inline end "Hot"\n\tBody\nAfter', `${HOT}<p>After</p>`],
    ['!!! danger ""\n    Body', box("caution", "", "<p>Body</p>")],
    ["!!! quiz\n    Body\n\n        code", box("note", "Quiz", "<p>Body</p><pre><code>code</code></pre>")],
    ['??? note "More"\n    Body', FOLDED],
    ["???+ tip\n    Body", "<details.tip open>"],
    ['1. Item\n\n    !!! warning "Hot"\n        Body\n\n2. Next', `<p>Item</p>${HOT}</li>`],
    [":::warning[Hot]\nBody\n:::", HOT],
    ["Text\n::: warning Hot\nBody\n:::\nAfter", `<p>Text</p>${HOT}<p>After</p>`],
    ["- :::warning Hot\n  Body\n  :::\n- Next", `<li>${box("warning", "Hot", "Body")}</li>`],
    ["::::tip[*A*]\n:::warning Hot\nBody\n:::\n::::", box("tip", "<em>A</em>", HOT)],
    ["::: details More\nBody\n:::", FOLDED],
    ["::: tip\n- a\n  :::\n\nAfter", "</ul></div><p>After</p>"],
    ["::: tip\n<div>a</div>\n:::\n*After*", "<div>a</div></div><p><em>After</em></p>"],
    [`::: tip\n${FENCE}\n:::\n${FENCE}\n:::`, "<code>:::</code></pre></div>"],
    ['=== "Mac"\n\n    a\n\n=== "Linux"\n\n    b', TWO_TABS],
    ['=== "A"\n    a\n===+ "`B`"\n    b\n===! "C"\n    c', /\[A\|\*B\].*\[\*C\]/],
    ['=== "A"\n    === "B"\n        b\n=== "C"\n    c', /\[\*A\|C\]<div.tab><div.tab-set>\[\*B\]/],
    [`::: code-group\n${FENCE}sh [npm]\na\n${FENCE}\n${FENCE}text\nb\n${FENCE}\n:::`, "[*npm|text]<div.tab><pre>"],
    ["::: mermaid\ngraph TD\n  A\n:::", "<pre.mermaid>graph TD  A</pre>"],
    ["## Costs {#fees}", '<h2 id="fees"><span id="costs"></span><span id="costs-fees"></span>Costs</h2>'],
    ["## Fees\n## Costs { #fees .wide }", /<h2 id="fees-1">Fees.*<h2 id="fees">/],
    ["## A {: #a }\n## B {#a}", /<h2 id="a">.*<h2 id="b">/],
    [
      "[[_TOC_]]\n## A\n### B",
      '<ul.contents><li.depth-0><a href="#a">A</a></li><li.depth-1><a href="#b">B</a></li></ul>',
    ],
    [`${FENCE}text{2}\na\nb\n${FENCE}`, "<code.language-text>a<span.marked-line></span>b</code>"],
    [`${FENCE}text title="__a__.js"\na\n${FENCE}`, "<figure.titled-code><figcaption>__a__.js</figcaption><pre>"],
    [`${FENCE}text,ignore\na\n${FENCE}`, "<code.language-text>"],
  ],
  mkdocs: [
    ['<div class="admonition warning wide" markdown>\n<p class="admonition-title">Hot</p>\n\nBody\n\n</div>', HOT],
    ["[a](https://a.example) :hot_pepper:{ .big title=b }", /^<p><a href="https:..a.example">a<\/a> 🌶️<\/p>$/],
    ["/// warning | Hot\nBody\n///", HOT],
    ["/// tab | Mac\na\n///\n\n/// tab | Linux\n    select: False\n\nb\n///", TWO_TABS],
    ['[Go](https://a.example){: target="_blank" onclick="x" .md-button }', '<a href="https://a.example">Go</a></p>'],
    ['![A](a.png){ width="80" style="x" }', '<img src="/a.png" alt="A" width="80">'],
    ["Text\n{: #here }", '<p id="here">Text</p>'],
    ["## Café & tea\n## Café & tea", /<span id="cafe-tea">.*<span id="cafe-tea_1">/],
    ["A TLA.\n\n*[TLA]: Three letters", '<abbr title="Three letters">TLA</abbr>'],
    ["Term\n\n:   Meaning\n\n    More", "<dl><dt>Term</dt><dd><p>Meaning</p><p>More</p></dd></dl>"],
    [
      ":material-check:{ .big } :simple-linux: ++ctrl+page-up++ i++ + j++",
      "✓  <kbd>Ctrl</kbd>+<kbd>Page Up</kbd> i++ + j++",
    ],
    [
      '![A](a.png "T u") [b](https://a.example/b c.pdf) [c](see below)',
      /<img src="\/a.png" alt="A" title="T u"> <a .*\[c\]\(see/,
    ],
    ["[`A`][b.A], [b.c][] and m[0][i.j], `#!js d`", "<p><code>A</code>, b.c and m[0][i.j], <code>d</code></p>"],
    ["a\n\n///Footnotes Go Here///", /^<p>a<\/p>$/],
    ["!!! Warning: Hot\n    Body", HOT],
    ["<!-- term -->\n\n:   Meaning\n\n    *More*", "<dd><p>Meaning</p><p><em>More</em></p></dd>"],
    ["<div markdown>\n- *a*\n</div>\n*b*", "<div><ul><li><em>a</em></li></ul></div><p><em>b</em></p>"],
    ["[TOC]\n\n#Tight\n\n##A", /<ul.contents>.*<h1 id="tight">/],
  ],
  docusaurus: [
    ['import Tabs from "@theme/Tabs";\nexport const a = {\n\n  b: 1,\n};\n\nText', /^<p>Text<\/p>$/],
    [
      '<Tabs>\n  <TabItem value="m" label="Mac">\n    a\n  </TabItem>\n  <TabItem value="Linux">b</TabItem>\n</Tabs>',
      TWO_TABS,
    ],
    [
      "<Tabs\n  values={[\n    {label: 'Mac', value: 'm'},\n    {value: 'l', label: 'Linux'},\n  ]}>\n" +
        '<TabItem value="m">\n\na\n\n</TabItem>\n<TabItem value="l">\nb\n        </TabItem>\n</Tabs>',
      TWO_TABS,
    ],
    [`${FENCE}mdx-code-block\n<Admonition type="warning" title="Hot">\n${FENCE}\nBody\n</Admonition>`, HOT],
    [
      "<details>\n  <summary>*More*</summary>\n\n    Body\n</details>",
      "<summary><em>More</em></summary><p>Body</p></details>",
    ],
    ['<img src={require("./a.png").default} width={80} alt={"A"} />', '<img src="/a.png" width="80" alt="A">'],
    ["<img\n  src={useBaseUrl('a.png')}\n  style={{width: 5}}\n/>", '<img src="/a.png" alt="">'],
    ['import logo from "./a.png";\n\n<img src={logo} />', '<img src="/a.png" alt="">'],
    [
      '<span className="x" />a{" "}<Link to="https://a.example">b</Link>',
      '<span></span>a <a href="https://a.example">b</a>',
    ],
    ["<div style={{ 'overflow-y': 'hidden' }}>a</div>", "<div>a</div>"],
    ["<head>\n<title>b</title>\n</head>\n\na", /^<p>a<\/p>$/],
    ['<CodeBlock title="a.js">\n{`*a*\n\nb`}\n</CodeBlock>', "a.js</figcaption><pre><code.language-text>*a*b</code>"],
    ["## Tea {/* #brew */}\n## Pot \\{#urn}", /<h2 id="brew">.*<h2 id="urn">/],
    [`${FENCE}text\n// highlight-next-line\na\nb\n${FENCE}`, "<code.language-text><span.marked-line></span>ab</code>"],
  ],
  vitepress: [
    [":::tabs key:os\n== Mac\na\n== Linux\nb\n:::\nAfter", `${TWO_TABS}<p>After</p>`],
    ["::::tabs\n=== A\n:::tabs\n== B\nb\n:::\n=== C\nc\n::::", /\[\*A\|C\]<div.tab><div.tab-set>\[\*B\]/],
    ["a\n== b", /^<p>a\s*== b<\/p>$/],
    ['## 2 Tea, hot <Badge text="new" />', '<span id="_2-tea-hot"></span>2 Tea, hot <span.inline-badge>new</span>'],
    ["<ClientOnly>\n*a*\n</ClientOnly>\n\n::: raw\nb\n:::", /^<p><em>a<\/em><\/p><p>b<\/p>$/],
    ["![A](a.png){data-zoomable}", '<img src="/a.png" alt="A"></p>'],
    [`<img :src="withBase('/a.png')">`, '<img src="/a.png"'],
    ["<template #a>\n\nb\n\n</template>", /^<p>b<\/p>$/],
    ["## Tea {#a–b}", /^<h2 id="a–b">.*Tea<\/h2>$/],
    ["[[toc]]\n## A", "<ul.contents>"],
    ["> [!DANGER]\n> Body", "<div.caution>"],
    [
      `${FENCE}text:line-numbers [a.js]\na // [!code ++]\n${FENCE}`,
      /a\.js<\/figcaption>.*marked-line><\/span>a<\/code>/,
    ],
  ],
  gitbook: [
    ['{% @github-files/github-code-block url="https://a.example/b" %}', '<a href="https://a.example/b">'],
    [
      '<table data-view="cards"><tr><th></th><th data-hidden data-card-target></th></tr><tr><td>a</td><td><a href="Home.md">Home.md</a></td></tr></table>',
      /<td>a<\/td><td><a href="[^"]*">Home<\/a>/,
    ],
    ["{% hint style='warning' %}\nBody\n{% endhint %}", box("warning", "", "<p>Body</p>")],
    ['{% tabs %}\n{% tab title="Mac" %}\na\n{% tab title="Linux" %}\nb\n{% endtab %}\n{% endtabs %}', TWO_TABS],
    ['{% hint style="info" %}\n| a |\n|---|\n| b |\n{% endhint %}', "</tbody></table></div>"],
    ["{% stepper %}\n{% step %}\na\n{% endstep %}\n{% endstepper %}", "<ol.steps><li><p>a</p></li></ol>"],
    [`{% code title="a.js" %}\n${FENCE}\na\n${FENCE}\n{% endcode %}`, "<figcaption>a.js</figcaption><pre>"],
    ['{% content-ref url="Home.md" %}\n[Home](Home.md)\n{% endcontent-ref %}', /^<p><a href="[^"]*">Home<\/a><\/p>$/],
    ['{% embed url="https://a.example/b" %}', '<a href="https://a.example/b">'],
    [
      '{% swagger method="get" path="/a" summary="Tea" %}\n{% swagger-parameter name="id" %}\nWhich\n{% endswagger-parameter %}\n{% endswagger %}',
      /^<p><code>get \/a<\/code> Tea<\/p><p><code>id<\/code> <\/p><p>Which<\/p>$/,
    ],
    ['a<i class="fa-gears">:gears:</i>', /^<p>a<\/p>$/],
    ['{% file src="a.png" %}', '<a href="/a.png">a.png</a>'],
    ['## Tea <a href="#brew" id="brew"></a>', '<h2 id="brew"><span id="tea"></span>'],
  ],
  jekyll: [
    ["A\nB\n: Meaning\n\nC\n: More", "<dl><dt>A</dt><dt>B</dt><dd>Meaning</dd><dt>C</dt><dd>More</dd></dl>"],
    [
      '<div markdown="1">\n<p>*a*</p>\n<span>\n*b*\n</span>\n</div>\n*c*',
      /<p>\*a\*<\/p>.*<em>b<\/em>.*<\/div><p><em>c/,
    ],
    ["| a | *b* |\n| c\\|d | e |\nAfter", /^<table[^>]*><tbody><tr><td>a<\/td><td><em>b.*<td>c\|d<.*<p>After/],
    ["{: .warning }\nBody", box("warning", "Warning", "<p>Body</p>")],
    ["Body\n{: .warning }\n\nAfter", `${box("warning", "Warning", "<p>Body</p>")}<p>After</p>`],
    ["{: .warning-title }\n> Hot\n>\n> Body", HOT],
    [
      "## Contents\n{: .no_toc }\n\n1. TOC\n{:toc}\n\n## A",
      '</h2><ul.contents><li.depth-0><a href="#a">A</a></li></ul>',
    ],
    ["{% highlight text %}\n*a*\n{% endhighlight %}", "<code.language-text>*a*</code>"],
  ],
  mdbook: [
    ['<div class="warning">\n\nBody\n\n</div>', box("warning", "", "<p>Body</p>")],
    [`${FENCE}rust,ignore\n# a\n#[b]\n${FENCE}`, /<code.language-rust>a#\[b\]/],
    [`${FENCE}admonish warning title="Hot"\nBody\n${FENCE}`, HOT],
    [
      '{{#tabs }}\n{{#tab name="Mac" }}\na\n{{#endtab }}\n{{#tab name="Linux" }}\nb\n{{#endtab }}\n{{#endtabs }}',
      TWO_TABS,
    ],
  ],
  hugo: [
    ["{{% hint warning %}}\nBody\n{{% /hint %}}", box("warning", "", "<p>Body</p>")],
    ['{{< alert title="Hot" color="warning" >}}Body{{< /alert >}}', HOT],
    ['{{% notice warning "Hot" %}}\nBody {{% /notice %}}\nAfter', `${HOT}<p>After</p>`],
    ['{{% details "More" %}}\nBody\n{{% /details %}}', FOLDED],
    [
      '{{< tabs "id" >}}\n{{< tab "Mac" >}} a {{< /tab >}}\n{{< tab "Linux" >}} b {{< /tab >}}\n{{< /tabs >}}',
      TWO_TABS,
    ],
    [
      '{{< tabpane >}}\n    {{% tab header="Mac" %}}\n        a\n    {{% /tab %}}\n\n    {{% tab header="Linux" %}}\n    b\n    {{% /tab %}}\n{{< /tabpane >}}',
      TWO_TABS,
    ],
    [
      '{{< figure\n  src="a.png"\n  caption="*Tea* <b>" >}}',
      '<figure><img src="/a.png" alt=""><figcaption><em>Tea</em> &lt;b&gt;</figcaption></figure>',
    ],
    ['{{< highlight text "hl_lines=1" >}}\na\n{{< /highlight >}}', "<code.language-text><span.marked-line></span>a"],
    [
      '{{< tabpane lang="text" >}}\n{{< tab "File:" disabled=true />}}\n{{< tab "A" >}}\n# a\n{{< /tab >}}\n{{< tab header="B" text=true >}}\n*b*\n{{< /tab >}}\n{{< /tabpane >}}',
      "[*A|B]<div.tab><pre><code.language-text># a</code></pre></div><div.tab><p><em>b</em></p></div></div>",
    ],
    ['{{< card link="https://a.example" title="Tea" subtitle="Hot" >}}', '<a href="https://a.example">Tea</a> Hot'],
    ["{{< columns >}}\na\n<--->\nb\n{{< /columns >}}", /^<p>a<\/p><p>b<\/p>$/],
    ['{{< img src="a.png" alt="A" >}}', '<img src="/a.png" alt="A">'],
    [
      '{{< filetree/folder name="a" >}}\n  {{< filetree/file name="b" >}}\n{{< /filetree/folder >}}',
      "<ul><li>a<ul><li>b</li></ul></li></ul>",
    ],
    ["{{< youtube abcdefghijk >}}", 'href="https://www.youtube.com/'],
    ["Text\n{.wide}", /^<p>Text<\/p>$/],
  ],
  "azure-devops": [
    ["a\nb", "<p>a<br>b</p>"],
    ["##Tea (hot)\n#123 is fixed", /<h2 id="tea-hot"><span id="tea-\(hot\)">.*<p>#123 is fixed/],
    ['::: video\n<iframe src="https://a.example/b"></iframe>\n:::', '<a href="https://a.example/b">'],
  ],
};

for (const [tool, rows] of Object.entries(CASES)) {
  for (const [text, expected] of rows) {
    test(`${tool}: ${JSON.stringify(text)}`, async () => {
      const wiki = await buildFor(tool, text, { settings: text.includes("quiz") ? "" : "strict: true" });
      assert.equal(wiki.errors, []);
      assert.not.match(wiki.warnings.join(), "unknown-construct");
      assert.match(outlineOf(wiki.html()), expected, outlineOf(wiki.html()));
      assert.equal(rawSyntaxIn(wiki.html()), []);
      // Raw HTML anywhere sends the whole passage through the sanitiser, which must change nothing of ours.
      const sanitised = await buildFor(tool, `${text}\n\n<hr>`);
      assert.is(outlineOf(sanitised.html()), `${outlineOf(wiki.html())}<hr>`);
    });
  }
}

test("a wiki for no other tool shows as text what has more than one meaning", async () => {
  const texts = [
    "!!! Look out",
    "{% hint %}",
    "{{< figure >}}",
    "a {: .b }",
    "[TOC]",
    "#Tight",
    "/// note",
    "import a from 'b'",
  ];
  for (const text of texts) {
    const shown = (await buildFor("none", text)).html().replaceAll("&lt;", "<").replaceAll("&gt;", ">");
    assert.is(shown, `<p>${text}</p>\n`);
  }
  assert.match((await buildFor("none", "## The set {a=1}")).html(), "The set {a=1}");
});

test("an unknown construct shows its content without its marks, and is named", async () => {
  const unknown = {
    none: "::: quiz\nBody\n:::",
    mkdocs: "/// quiz\nBody\n///",
    docusaurus: "<Quiz answers={[1, 2]}>\n  Body\n</Quiz>",
    vitepress: '<Quiz :n="1">Body</Quiz>',
    gitbook: "{% quiz %}\nBody\n{% endquiz %}",
    hugo: "{{< quiz >}}Body{{< /quiz >}}",
    mdbook: "{{#quiz ./internal/a.toml}}\nBody",
  };
  for (const [tool, text] of Object.entries(unknown)) {
    const wiki = await buildFor(tool, text);
    assert.is(wiki.html(), "<p>Body</p>\n");
    assert.match(wiki.warnings.join(), /^[\w/]*Home.md:4 unknown-construct$/);
    assert.match((await buildFor(tool, text, { settings: "strict: true" })).errors.join(), "unlisted-block");
    assert.equal((await buildFor(tool, text, { settings: "strict: {blocks: [quiz]}" })).errors, []);
  }
});

test("a tag of another tool than the site's is shown as typed, and is named", async () => {
  const wiki = await buildFor("vitepress", '{% hint style="info" %}\nBody\n{% endhint %}');
  assert.match(wiki.html(), "{% endhint %}");
  assert.match(wiki.warnings.join(), /^[\w/]*Home.md:4 unknown-construct$/);
});

test("in Hugo, an alert may be of any kind", async () => {
  assert.is(outlineOf((await buildFor("hugo", "> [!NB] Hot\n> Body")).html()), box("note", "Hot", "<p>Body</p>"));
});

test("a value that only the tool could work out shows nothing outside code, and is named", async () => {
  for (const [tool, typed] of [
    ["jekyll", '{{ "now" | date: "%Y" }}'],
    ["jekyll", "{{ site.data.year }}"],
    ["vitepress", "{{ year }}"],
    ["gitbook", '{% @shop/cart id="1" %}'],
  ]) {
    const wiki = await buildFor(tool, `In ${typed}.\n\n\`${typed}\``);
    assert.match(wiki.html(), "<p>In .</p>\n<p><code>{");
    assert.match(wiki.warnings.join(), "Home.md:4 unknown-value");
  }
  assert.match((await buildFor("vitepress", "::: v-pre\n{{ year }}\n:::")).html(), "{{ year }}");
});

test("a construct that looks like a restriction stops the build, indented or not", async () => {
  const restricting = [
    ["none", "!!! note\n\n    !!! private\n        quince"],
    ["none", '=== "A"\n\n    {% if user.staff %}quince{% endif %}'],
    ["none", '=== "Crew only"\n\n    quince'],
    ["docusaurus", "<details>\n\n    <Private>quince</Private>\n</details>"],
    ["docusaurus", "<div style={{color: 'red', display: 'none'}}>quince</div>"],
    ["gitbook", '{% tab title="Crew only" %}\nquince\n{% endtab %}'],
    ["hugo", "{{< private >}}quince{{< /private >}}"],
  ];
  for (const [tool, text] of restricting) {
    const wiki = await buildFor(tool, text);
    assert.ok(wiki.errors.length > 0 || !wiki.everything().includes("quince"), text);
  }
});

test("a link lands on a heading by its id, its old anchor and its tool's anchor", async () => {
  const wiki = await buildFor("mkdocs", "[a](#fees) [b](#costs-fees) [c](#a-b)\n\n## Costs {#fees}\n\n## A & B");
  assert.equal(wiki.warnings, []);
});

test("VitePress's home page shows the text of its front matter", async () => {
  const head = `layout: home
hero: {name: Tea, tagline: Served hot, image: /a.png, actions: [{text: Start, link: "https://a.example"}]}
features: [{icon: ☕, title: Strong, details: Very *strong*}]`;
  const wiki = await buildFor("vitepress", "Below\n\n::: only crew\nquince\n:::", { head });
  const shown = outlineOf(wiki.html("Home", "ana"));
  assert.match(shown, /<img src="\/a.png".*Served hot.*>Start<\/a>.*☕ Strong<\/h2><p>Very <em>.*Below<\/p><div.only>/);
});

test("the search for raw syntax finds each tool's marks in text, and none in code", () => {
  const marks = [
    "!!! note",
    ":::tip",
    '=== "A"',
    "{% hint %}",
    "{{&lt; a &gt;}}",
    "a {#b}",
    "{: .c }",
    "import a from 'b'",
    "##Tea",
  ];
  for (const mark of marks) {
    assert.ok(rawSyntaxIn(`<p>Text\n${mark}</p>`).length > 0, mark);
    assert.equal(rawSyntaxIn(`<p><code>${mark}</code></p>`), []);
  }
});

test.run();
