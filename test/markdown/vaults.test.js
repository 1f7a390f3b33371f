// Block ids, drawings, tasks and links in tables, as Obsidian and GitHub read them.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { check } from "../../dist/publish/build.js";
import { gatefold } from "../support/cli.js";
import { CREW_WIKI, crewOnly, writeFiles } from "../support/files.js";
import { build, htmlOf, VAULT } from "../support/pages.js";

const TABLE = "| a |\n|-|\n| quince |";
const BLOCKS = [
  ["![[a.png]]^id", "<img"],
  ["![](a.png)^id", "<img"],
  [`${TABLE}\n^id`, /<td>quince<\/td>\s*<\/tr>\s*<\/tbody>/],
  [`${TABLE} ^id`, "quince"],
  ["> quince\n>\n> b\n^id", "quince"],
  ["> [!tip] quince\n> b ^id", "quince"],
  ["- medlar\n- quince ^id\n  - inner", /quince.*inner/s],
  ["- medlar\n- quince\n  $$x$$\n  ^id", "quince"],
  ["$$\nx\n$$\n^id", "<math"],
  ["$$\nx\n\n$$ ^id", "<math"],
  ["```\nquince\n```\n^id", "quince"],
  ["## quince ^id", "quince</h2>"],
];
for (const [block, expected] of BLOCKS) {
  test(`a block id: ${JSON.stringify(block)}`, async () => {
    const files = { "Note.md": `medlar\n\n${block}\n\nmedlar`, "Home.md": "![[Note#^id]]", "a.png": "x" };
    const wiki = await build({ ...VAULT, ...files });
    assert.equal(wiki.warnings, []);
    assert.match(wiki.html(), expected, wiki.html());
    assert.not.match(wiki.html(), "medlar");
    assert.not.match(wiki.html("Note"), /(?<!")\^id/);
  });
}

test("a link names a heading as Obsidian spells it, with spaces for punctuation", async () => {
  assert.match(await htmlOf("## Upper/lower: two\n\n[[#Upper lower two]]", VAULT), 'href="#upperlower-two"');
});

test("a power is no block id", async () => {
  assert.is(await htmlOf("(a+b)^2\n\nx^2", VAULT), "<p>(a+b)^2</p>\n<p>x^2</p>");
});

test("any mark ticks a task in a vault, and none but x on GitHub", async () => {
  assert.is((await htmlOf("- [-] a\n- [🔥] b\n- [ ] c", VAULT)).match(/ checked/g).length, 2);
  assert.match(await htmlOf("- [-] a"), "[-] a");
});

const BARS = [
  [{}, "| a | b |\n|-|-|\n| [[text|Home]] end | c |", '<td><a href="/Home">text</a> end</td>\n<td>c</td>'],
  [{}, "| [[text|Home]] | b |\n|-|-|", '<th><a href="/Home">text</a></th>'],
  [VAULT, "a | b\n-|-\n[[Home|x]] | [[Home\\|y]]", '>x</a></td>\n<td><a href="/Home">y</a>'],
  [{}, "| a | b |\n|-|-|\n| [[ | ]] |", "<td>[[</td>\n<td>]]</td>"],
  [{}, "```\n[[a|b]] | c\n```", "[[a|b]] | c"],
];
for (const [style, text, expected] of BARS) {
  test(`a link's bar in a table: ${JSON.stringify(text)}`, async () =>
    assert.match(await htmlOf(text, style), expected));
}

const DRAWING = `---
excalidraw-plugin: parsed
---
==⚠  Switch to EXCALIDRAW VIEW in the MORE OPTIONS menu of this document. ⚠== You can decompress Drawing data

A note on the back.

# Excalidraw Data
## Text Elements
quince ^a1
%%
## Drawing
data
%%`;
const DOCK = { ...VAULT, "Home.md": "![[Dock.excalidraw|300]]", "art/Dock.excalidraw.md": DRAWING };

test("a drawing is its exported picture, on its own page and where it is embedded", async () => {
  const wiki = await build({ ...DOCK, "art/Dock.excalidraw.png": "x" });
  assert.is(wiki.html().trim(), '<p><img src="/art/Dock.excalidraw.png" alt="Dock" width="300"></p>');
  assert.match(wiki.html("art/Dock.excalidraw"), /^<p><img [^>]*><\/p>\s*<p>A note on the back.<\/p>\s*$/);
  assert.equal([wiki.warnings, wiki.files()], [[], ["art/Dock.excalidraw.png"]]);
});

test("a drawing is a placeholder if its picture is missing or hidden, and a hidden drawing keeps its picture", async () => {
  const rules = { "gatefold.yml": `${VAULT["gatefold.yml"]}paths: {"**/*.svg": {read: [crew]}}\n` };
  const missing = (await build(DOCK)).html();
  assert.match(missing, 'class="placeholder"');
  assert.is((await build({ ...DOCK, ...rules, "art/Dock.excalidraw.svg": "x" })).html(), missing);
  const hidden = await build({ ...DOCK, "art/Dock.excalidraw.md": crewOnly("x"), "art/Dock.excalidraw.svg": "x" });
  assert.equal([hidden.files("ben"), hidden.files("ana")], [[], ["art/Dock.excalidraw.svg"]]);
});

test("init proposes old_urls", async () => {
  const input = writeFiles({ "Home.md": "https://github.com/acme/app/wiki/Guide", "Guide.md": "Text" });
  assert.match((await gatefold(["init", "--input", input])).stderr, "old_urls: [https://github.com/acme/app/wiki]");
});

test("check proposes old_urls for the GitHub wiki whose pages are here, until it is set", async () => {
  const links = ["acme/app/wiki/Set-Up#a", "Acme/app/wiki", "other/lib/wiki/Home", "other/lib/wiki/Api"];
  const files = { "Home.md": links.map((link) => `https://github.com/${link}`).join("\n"), "dev/Set-up.md": "# A" };
  const proposals = async (more) => {
    const settings = { "gatefold.yml": CREW_WIKI["gatefold.yml"] + more };
    const { warnings } = await check(writeFiles({ ...CREW_WIKI, ...settings, ...files }));
    return warnings.filter(({ code }) => code === "old-address").map(({ fix }) => fix);
  };
  const setting = "old_urls: [https://github.com/acme/app/wiki]";
  assert.equal(await proposals(""), [`to keep them here, add \`${setting}\` to gatefold.yml`]);
  assert.equal(await proposals(setting), []);
});

test.run();
