// Other tools' boxes and tabs, nested with sections and comments.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { seeded } from "../support/pages.js";
import { buildFor, outlineOf } from "../support/tool-pages.js";

const indent = (text, by = "    ") => text.replace(/^(?=.)/gm, by);
const only = (text) => `::: only crew\n${text}\n:::`;
const SECRET = only("quince");
const SHOWN = "<div.only><p>quince</p></div>";

/** A text, and what ana gets of it. */
const PLACES = [
  [
    "none",
    only("::: tip\na\n:::\nquince"),
    "<div.only><div.tip><p.callout-title>Tip</p><p>a</p></div><p>quince</p></div>",
  ],
  ["none", only("- ::: tip\n  a\n  :::\n\nquince"), "</ul><p>quince</p></div>"],
  ["none", `::: tip\n${SECRET}\n:::\nb`, `Tip</p>${SHOWN}</div><p>b</p>`],
  ["none", `::: tip\n${indent(SECRET)}\n:::\nb`, `Tip</p>${SHOWN}</div><p>b</p>`],
  ["none", `::: tip\n- a\n\n${SECRET}\n:::`, `</ul>${SHOWN}</div>`],
  ["none", `::: tip\na\n:::\n${SECRET}`, `<p>a</p></div>${SHOWN}`],
  ["none", `??? note\n\n${indent(`- a\n\n${SECRET}\n\nb`)}`, `</ul>${SHOWN}<p>b</p></details>`],
  ["none", `??? note\n    a\n\n${SECRET}`, `</details>${SHOWN}`],
  ["none", `!!! note\n${indent("a\n\n> [!only crew]\n> quince")}`, `<p>a</p>${SHOWN}</div>`],
  ["none", `=== "A"\n\n${indent(SECRET)}\n\n=== "B"\n    b`, `[*A|B]<div.tab>${SHOWN}</div>`],
  [
    "none",
    `=== "A"\n    a\n\n${only('=== "quince"\n    c')}\n\n=== "B"\n    b`,
    "<p>b</p></div></div><div.only><div.tab-set>[*quince]",
  ],
  [
    "none",
    `::: code-group\n~~~text [A]\n~~~\n${only("~~~text [quince]\n~~~")}\n:::`,
    "</pre></div></div><div.only><figure",
  ],
  [
    "gitbook",
    `{% tabs %}\n{% tab title="A" %}\na\n\n${SECRET}\n{% endtab %}\n{% endtabs %}`,
    `<p>a</p>${SHOWN}</div></div>`,
  ],
  [
    "gitbook",
    `{% tabs %}\n${only('{% tab title="quince" %}\n{% endtab %}')}\n{% tab title="A" %}\n{% endtab %}\n{% endtabs %}`,
    /\[\*quince\].*\[\*A\]/,
  ],
  [
    "docusaurus",
    `<Tabs>\n  <TabItem value="A">\n\n${indent(`a\n\n${SECRET}`)}\n  </TabItem>\n</Tabs>`,
    `<p>a</p>${SHOWN}</div></div>`,
  ],
  ["vitepress", `:::tabs\n== A\n${SECRET}\n== B\nb\n:::`, `[*A|B]<div.tab>${SHOWN}</div>`],
  ["vitepress", only(":::tabs\n== A\na\n:::\nquince"), "</div></div><p>quince</p></div>"],
  ["vitepress", `:::tabs\n== A\na\n${only("== quince\nb")}\n:::`, /<div.only>.*quince/],
  ["mkdocs", `Term\n\n:   a\n\n${indent(SECRET)}`, `${SHOWN}</dd>`],
];
for (const [tool, text, expected] of PLACES) {
  test(`${tool}: a section holds, and stands in its place: ${JSON.stringify(text)}`, async () => {
    const wiki = await buildFor(tool, text);
    assert.equal(wiki.errors, []);
    assert.not.match(wiki.everything("ben"), "quince");
    assert.match(outlineOf(wiki.html("Home", "ana")), expected, outlineOf(wiki.html("Home", "ana")));
  });
}

test("a comment in an indented body is a comment, and in a fence there it is code", async () => {
  const bodies = [
    ["none", (text) => `!!! note\n\n${indent(`a\n\n${text}`)}`],
    ["none", (text) => `=== "A"\n\n${indent(`??? tip\n\n${indent(text)}`)}`],
    ["none", (text) => `- a\n\n${indent(`!!! note\n\n${indent(text)}`)}`],
    ["hugo", (text) => `{{% tab "A" %}}\n\n${indent(text)}\n{{% /tab %}}`],
    ["docusaurus", (text) => `<details>\n\n${indent(text)}\n</details>`],
  ];
  for (const [tool, around] of bodies) {
    for (const comment of ["<!-- quince -->", "%% quince %%", "[//]: # (quince)"]) {
      const wiki = await buildFor(tool, around(comment));
      assert.equal(wiki.errors, [], around(comment));
      assert.not.match(wiki.everything(), "quince", around(comment));
    }
    assert.match((await buildFor(tool, around("~~~\n<!-- quince -->\n~~~"))).html(), "quince");
  }
});

test("a line that only continued a paragraph, while marks were text, does not become code that shows its comment", async () => {
  const above = [
    "::: tip",
    "!!! note",
    "!!! note\n    # A",
    "::: tip\na\n:::",
    "{% a %}",
    "a\n    ::: tip",
    "a\n    > ::: b",
    "<Tabs>",
    "{: .a }",
  ];
  for (const text of above) {
    const wiki = await buildFor("none", `${text}\n            <!-- quince -->`);
    assert.not.match(wiki.everything(), "quince", text);
  }
});

/** For each tool, ways to put a text in a box or a tab. */
const WRAPPERS = {
  none: [
    (text) => `!!! note\n\n${indent(text)}`,
    (text) => `=== "T"\n\n${indent(text)}`,
    (text) => `::: tip\n${text}\n:::`,
    (text) => `- item\n\n${indent(text, "  ")}`,
  ],
  gitbook: [
    (text) => `{% hint %}\n${text}\n{% endhint %}`,
    (text) => `{% tabs %}\n{% tab title="T" %}\n${text}\n{% endtab %}\n{% endtabs %}`,
  ],
  hugo: [(text) => `{{% hint %}}\n${text}\n{{% /hint %}}`, (text) => `{{< tab "T" >}}\n${indent(text)}\n{{< /tab >}}`],
  docusaurus: [(text) => `:::note\n${text}\n:::`, (text) => `<TabItem value="T">\n\n${indent(text)}\n\n</TabItem>`],
};
const LEAVES = ["Words", "## Costs", "## Fees {#costs}", "~~~\ncode\n~~~", "<!-- aside -->", "[[_TOC_]]", "> quote"];

/** Each line of a hidden section ends with this, so that the twin is the same text without those lines. */
const HIDDEN = "\u0001";

function textsOf(wrappers) {
  const { run } = fc.letrec((tie) => ({
    run: fc.array(tie("block"), { minLength: 1, maxLength: 3 }).map((blocks) => blocks.join("\n\n")),
    block: fc.oneof(
      { maxDepth: 3, depthIdentifier: "block" },
      fc.constantFrom(...LEAVES),
      fc.tuple(fc.constantFrom(...wrappers), tie("run")).map(([wrap, text]) => wrap(`Start\n\n${text}`)),
      tie("run").map((text) => only(`${text}\n\nquince`).replace(/$/gm, HIDDEN)),
    ),
  }));
  return run.filter((text) => text.includes(HIDDEN));
}

for (const [tool, wrappers] of Object.entries(WRAPPERS)) {
  test(`${tool}: however boxes, tabs and sections nest, ben gets what he would with the sections' lines deleted`, () =>
    fc.assert(
      fc.asyncProperty(textsOf(wrappers), async (text) => {
        const full = await buildFor(tool, text.replaceAll(HIDDEN, ""));
        const bare = await buildFor(
          tool,
          text
            .split("\n")
            .filter((line) => !line.includes(HIDDEN))
            .join("\n"),
        );
        assert.equal(full.errors, []);
        assert.is(full.everything("ben"), bare.everything("ben"));
        assert.is(full.html("Home", "ana").split("quince").length, text.split("quince").length);
        assert.not.match(full.everything("ana"), "aside");
      }),
      seeded(40),
    ));
}

test.run();
