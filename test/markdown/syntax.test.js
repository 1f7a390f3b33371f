import { test } from "uvu";
import * as assert from "uvu/assert";
import { crewOnly, page } from "../support/files.js";
import { build, htmlOf, VAULT } from "../support/pages.js";

const PICTURE = { "a.png": "x" };

function table(title, files, rows) {
  for (const [text, expected] of rows) {
    test(`${title}: ${JSON.stringify(text)}`, async () => {
      const html = await htmlOf(text, files);
      assert.match(html, expected, html);
      // Raw HTML anywhere sends the whole passage through the sanitiser, which must change nothing of ours.
      const tidy = (each) => each.replace(/ open=""/g, " open").replace(/\s/g, "");
      assert.is(tidy(await htmlOf(`<hr>\n\n${text}`, files)), tidy(`<hr>${html}`));
    });
  }
}

table("GitHub", PICTURE, [
  ["## What's `new` in *2.0*?", '<h2 id="whats-new-in-20">'],
  ["# Café 計画\n# Café 計画", '<h1 id="café-計画-1">'],
  ["# :rocket: Launch", '<h1 id="rocket-launch">🚀 Launch</h1>'],
  ["<h2>Raw one</h2>", '<h2 id="raw-one">'],
  ["- [x] done\n- [ ] open", '<li class="task"><input type="checkbox" disabled checked aria-label="Done"> done'],
  ["| a | |\n|:-:|-|\n| 1 | 2 |", '<table tabindex="0">\n<thead>\n<tr>\n<th align="center">a</th>\n<td></td>'],
  ["~~old~~ :) :+1:", "<del>old</del> :) 👍"],
  ["# Go :tada:\n`:tada:` *:tada:*", '<h1 id="go-tada">Go 🎉</h1>\n<p><code>:tada:</code> <em>🎉</em>'],
  ["www.example.com and setup.py", '<a href="http://www.example.com">www.example.com</a> and setup.py'],
  ["A[^n]\n\n[^n]: Note", /<a href="#fn1" id="fnref1">.*<li id="fn1"[^>]*><p>Note/s],
  ...["NOTE", "TIP", "IMPORTANT", "WARNING", "CAUTION"].map((kind) => [
    `> [!${kind}]\n> Mind`,
    `<div class="callout callout-${kind.toLowerCase()}">`,
  ]),
  ["  >[!IMPORTANT]\n  >Mind", '<p class="callout-title">Important</p>\n<p>Mind</p>'],
  ["> [!odd]\n> Mind", "<blockquote>\n<p>[!odd]"],
  ["```js\nlet a = '<';\n```", '<span class="hljs-keyword">let</span>'],
  ["```no-such\n<b>\n```", '<code class="language-no-such">&lt;b&gt;'],
  ["```mermaid\ngraph TD; A-->B\n```", '<pre class="mermaid" tabindex="0">graph TD; A--&gt;B'],
  ["$x^2$ and $`y`$", /<msup>.*<mi>y<\/mi>/],
  ["$$\nx\n$$\n\n```math\ny\n```", /display="block".*display="block"/s],
  ["$a and $b, $5 or $6, $HOME/$USER", "<p>$a and $b, $5 or $6, $HOME/$USER</p>"],
  ["$\\nosuch$", "<code>$\\nosuch$</code>"],
  ["{{ site.title }} {% raw %}", "<p>{{ site.title }} {% raw %}</p>"],
  ["<details><summary>More</summary>\n\n*In*\n\n</details>", "<summary>More</summary>\n<p><em>In</em></p>\n</details>"],
  ["==a== #b ^[c] d ^e\nf", "<p>==a== #b ^[c] d ^e\nf</p>"],
  ["[[a.png|alt=A map|width=50px]]", '<img src="/a.png" width="50" alt="A map">'],
  ['<img src="a.png">', '<img src="/a.png" alt="">'],
  ["[![](a.png)](a.png)", 'alt="a.png"'],
  ['<a href="a.png"><img src="a.png"></a>', 'alt="a.png"'],
]);

table("Obsidian", { ...VAULT, ...PICTURE, "a.mp4": "x" }, [
  ["a\nb ==lit==", "<p>a<br>\nb <mark>lit</mark></p>"],
  ["A^[aside]", /footnote-ref.*<p>aside/s],
  [
    "> [!Danger] Hot *oil*\n> Mind",
    '<div class="callout callout-caution">\n<p class="callout-title">Hot <em>oil</em></p>',
  ],
  ["> [!faq]- Why?\n> So.", '<details class="callout callout-warning">\n<summary class="callout-title">Why?</summary>'],
  [
    "> [!tip]+\n> > [!odd]\n> > In",
    /<details class="callout callout-tip" open="">.*<div class="callout callout-note">.*Odd/s,
  ],
  ["![[a.png|100]] ![[a.png|100x145]]", /width="100" alt.*width="100" height="145"/],
  ["![A map|100](a.png)", '<img src="/a.png" alt="A map" width="100">'],
  ["![A|100x30](a.png)", /width="100" height="30"/],
  ["![[a.mp4]]", '<video src="/a.mp4" controls=""></video>'],
  ["Text ^my-id", '<span id="^my-id"></span><p>Text</p>'],
  ["- a\n- b\n\n^list", /^<span id="\^list"><\/span><ul>.*<\/ul>$/s],
  ["#Places/Types #0🌲", /href="\/-\/tags\/places\/types">#Places\/Types<.*>#0🌲</],
  ["#2024 a#b `#c`", "<p>#2024 a#b <code>#c</code></p>"],
  ["[[Home#Top]]", ">Home &gt; Top</a>"],
]);

const COMMENTS = [
  "a <!-- quince --> b",
  "<!--\nquince\n\n![](quince.png)\n-->",
  "<div><!-- quince --></div>",
  "<!-- never closed\n\nquince",
  "a %%quince%% b",
  "%%\nquince\n\n![[quince.png]]\n%%",
  "%% never closed\n\nquince",
  "# Title %%quince%%",
  "a ` b\n\n%%quince%% `",
  "| a | b | c |\n|-|-|-|\n| ` | %%quince%% | ` |",
  "A[^1]\n\n[^1]: Note\n\n    %%quince%% <!-- quince -->",
  "%%\n```\n%%\nshown %%quince\n```\n%% shown %%quince%%",
  "`a %%quince%%\n::: only crew\nb`\n:::",
  "::: only ben %% quince %%\na %%quince%%\n::: <!-- quince -->",
  "%%\n::: only ben\nquince\n:::\n%%",
  "<!--\n::: only nobody-at-all\nquince\n:::\n-->",
  "%%\n> [!only ben]\n> quince\n%%\nShown",
  "[//]: # (quince)\n[comment]: <> (quince)",
  "> a\n>\n> [//]: # (quince)",
  "[//]: # (quince\n[quince] quince)",
  "[//]: #\n(quince)",
  "Text.\n[//]: # (quince)\nMore.",
  "| a |\n|---|\n| b |\n[comment]: <> (quince)",
  "<div>\n[//]: # (quince)\n</div>",
  "[//]: (quince)",
  '[todo]: # (quince)\n[_]: <> "quince"',
  "See [comment].\n\n[comment]: #todo (quince)",
  "$$\nx\n$$\n[//]: # (quince)",
  "[comment]: <> (quince)\n[//]: # (quince)\n\nLeave a [comment] or [a link][//].",
  "- [//]: # (quince)\n- a\n  1. b\n\n     [//]: # (quince)",
];
for (const text of COMMENTS) {
  test(`a comment is on no route: ${JSON.stringify(text)}`, async () => {
    const wiki = await build({ ...VAULT, "Home.md": text, "Reader.md": "![[Home]]", "quince.png": "x" });
    assert.equal(wiki.errors, []);
    assert.not.match(wiki.html() + wiki.markdown() + wiki.html("Reader") + wiki.files(), /quince|<!--|%%/);
  });
}

test("in code, a comment's marks are text", async () => {
  const text = "`%%a%%` ``<!-- ` -->``\n\n```\n%% b %% <!-- c -->\n```\n\n    %%d\n";
  assert.is((await build({ ...VAULT, "Home.md": text })).markdown(), text);
});

test("a comment still keeps two lists apart, and 100%% is text on GitHub", async () => {
  assert.is((await htmlOf("- a\n\n<!-- x -->\n\n- b")).match(/<ul>/g).length, 2);
  assert.is(await htmlOf("100%% or 5%%"), "<p>100%% or 5%%</p>");
});

test("a definition as a comment takes nothing else with it", async () => {
  assert.is(await htmlOf("[a][comment]\n\n[comment]: #notes"), await htmlOf("[a](#notes)"));
  assert.is((await build({ "Home.md": "1. [//]: # (x)\n   A\n2. B\n" })).markdown(), "1.\n   A\n2. B\n");
  assert.match(await htmlOf("A\n[//]: # (sad :-( )\nB\nC (c)"), /B\s+C \(c\)/);
});

for (const text of [
  "[//]: # (todo\n::: onyl crew\nBob (CEO)\nquince\n:::",
  "A\n[//]: # (::: only crew)\nquince",
  "[//]: # (HR) > [!only crew]\n> quince",
]) {
  test(`a definition as a comment hides no mistyped section: ${JSON.stringify(text)}`, async () => {
    assert.match((await build({ "Home.md": text })).errors.join(), "bad-section");
  });
}

test("a section's readers see whom it is for, and a nested one only narrows", async () => {
  const text = "Open\n::: only crew\nOuter\n\n> [!only ben, ana] Inner\n:::";
  assert.is(await htmlOf(text), "<p>Open</p>");
  assert.match(await htmlOf(text, {}, "ana"), /Only for crew<.*Outer.*Only for ben, ana<.*Inner/s);
  const wiki = await build({
    "Home.md": page("owner: ben", "::: only owner\nMine\n:::"),
    "Shut.md": crewOnly("::: only ben\n![](a.png)\n:::"),
    ...PICTURE,
  });
  assert.equal([/Mine/.test(wiki.html()), wiki.html("Home", "ana"), wiki.files()], [true, "", []]);
});

test("a section in a list item stays in it, and headings and footnotes of sections keep clear of the page's", async () => {
  assert.match(
    await htmlOf("- a\n  ::: only ben\n  b\n  :::\n- c"),
    /<li>a<div class="only">.*<\/div>\n<\/li>\n<li>c/s,
  );
  const html = await htmlOf("::: only ben\n# A\nx[^1]\n\n[^1]: In\n:::\n# A\ny[^1]\n\n[^1]: Out");
  const ids = html.match(/ id="[^"]*"/g);
  assert.equal([ids.length, new Set(ids).size], [6, 6]);
});

test("a section or an excerpt may use the page's footnotes, but one that only a section uses must stand in it", async () => {
  const text = "::: only ben\nIn[^1]\n:::\n\n[^1]: Note\n\n    More";
  assert.is((await htmlOf(`Out[^1]\n${text}`)).match(/<p>More/g).length, 2);
  assert.equal((await build({ "Home.md": text })).errors, ["Home.md:5 bad-section"]);
  assert.match(await htmlOf("![[A#One]]", { "A.md": "# One\nx[^1]\n# Two\n\n[^1]: Note" }), "<p>Note");
});

test("an inner list item is included as a list", async () => {
  assert.match(await htmlOf("![[A#^b]]", { ...VAULT, "A.md": "- a\n\t- b ^b\n- c" }), /<ul>\n<li>.*b<\/li>\n<\/ul>/);
});

test("table rows in a section are shown under the table's header", async () => {
  const html = await htmlOf("| Name | Pay |\n|---|--:|\n| a | 1 |\n::: only ben\n| b | 2 |\n:::\n| c | 3 |");
  assert.match(html, /<td>c<.*class="only".*<th>Name<.*<td align="right">2</s);
});

test("a page, a heading and a block can be included, for those who may read both pages", async () => {
  const files = {
    ...VAULT,
    ...PICTURE,
    "Vault.md": crewOnly("Top ^top\n\n# One\nFirst ![[a.png]]\n## Sub\nDeep\n# Two\nSecond"),
  };
  const shown = async (text) => (await htmlOf(text, files, "ana")).match(/Top|First|Deep|Second/g).join();
  assert.is(await shown("![[Vault]]"), "Top,First,Deep,Second");
  assert.is(await shown("![[Vault#One]]"), "First,Deep");
  assert.is(await shown("![[Vault#^top]]"), "Top");
  const wiki = await build({ ...files, "Home.md": "![[Vault]]" });
  assert.is(wiki.html(), '<p><a href="/Vault" class="missing">Vault</a></p>\n');
  assert.equal([wiki.markdown(), wiki.files(), wiki.files("ana")], ["![[Vault]]\n", [], ["a.png"]]);
});

test("an included page's links start from its own place", async () => {
  const html = await htmlOf("![[a/Part]]", { "a/Part.md": "# H\n[x](Next) [y](#h)", "a/Next.md": "", "Next.md": "" });
  assert.match(html, '<a href="/a/Next">x</a> <a href="/a/Part#h">y</a>');
});

test("a page may include one of its own headings, and an include that goes round is a link", async () => {
  assert.is((await htmlOf("![[#A]]\n\n# A\nText")).match(/Text/g).length, 2);
  const own = await build({ "A.md": "![[A]]", "C.md": "# H\n![[#H]]" });
  assert.equal(own.warnings, ["A.md:1 include-cycle", "C.md:2 include-cycle"]);
  assert.is(own.html("A"), '<p><a href="/A">A</a></p>\n');
});

test("where a cycle is cut does not depend on a hidden page", async () => {
  const ring = { "B.md": "b\n\n![[C]]", "C.md": "c\n\n![[D]]", "D.md": "d\n\n![[B]]" };
  const [bare, full] = [await build(ring), await build({ ...ring, "A.md": "---\nacl: [crew]\n---\n![[C]]" })];
  assert.is(full.everything(), bare.everything());
  assert.equal(bare.html("C").match(/(?<=<p>)\w/g), ["c", "d", "b"]);
});

test("pages that all include each other stop the build at a limit", async () => {
  const names = [..."ABCDEFGHI"];
  const text = names.map((name) => `![[${name}]]`).join("\n");
  const { errors } = await build(Object.fromEntries(names.map((name) => [`${name}.md`, text])));
  assert.match(errors.join(), "include-limit");
});

test("a heading is found under the headings that are named before it", async () => {
  const manual = { "Manual.md": "## Tents\n### Care\ndry\n## Boats\n### Hull\n#### Care\ntar" };
  const html = await htmlOf("[[Manual#Boats#Care]]\n\n![[Manual#Boats#Care]]", manual);
  assert.match(html, /href="\/Manual#care-1".*href="\/Manual#care-1".*tar/s);
  assert.not.match(html, "dry");
});

test("a picture whose address is a page is an include", async () => {
  const files = { "a/My Note.md": "## H\nText", "Pay.md": "---\nacl: [crew]\n---\nquince" };
  assert.is(await htmlOf("![](a/My%20Note.md#h)", files), await htmlOf("![[My Note#H]]", files));
  assert.is(await htmlOf("![](Pay.md)", files), await htmlOf("![](Pay.md)"));
});

test.run();
