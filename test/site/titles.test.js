import { test } from "uvu";
import * as assert from "uvu/assert";
import { page } from "../support/files.js";
import { build } from "../support/pages.js";

const settings = (more) => ({ "gatefold.yml": `acl: public\n${more}\n` });
const headings = (html) => Array.from(html.matchAll(/<h1[^>]*>(.*?)<\/h1>/gs), ([, text]) => text);

for (const [titles, name, text, title, left = []] of [
  ["file", "Page", page("title: Hi", "# Hi\n\nText."), "Hi"],
  ["file", "Set-up", "# Set up\n", "Set up"],
  ["file", "Page", "# Other\n", "Page", ["Other"]],
  ["file", "boats/index", "# Boat hire\n", "Boat hire"],
  ["file", "boats/README", "Text.\n", "boats"],
  ["file", "README", "# README\n", "Home", ["README"]],
  ["heading", "Page", "\r\n# Tea\r\n\r\n# Coffee\r\n", "Tea", ["Coffee"]],
  ["heading", "Page", "Tea & *milk*\n===\n", "Tea & milk"],
  ["heading", "Page", '# Use `gdb` \\(3.x\\) <a id="use"></a> #\n', "Use gdb (3.x)"],
  ["heading", "Page", '<p align="center"><a name="top"></a></p>\n<h1 align="center">\nTea\n</h1>\n', "Tea"],
  ["heading", "Page", "# [Tea][t][^1]\n\nText.\n\n[t]: https://example.com\n[^1]: Note.\n", "Tea"],
  ["heading", "Page", "Text.\n\n# Late\n", "Page", ["Late"]],
  ["heading", "Page", page("title: Late", "Text.\n\n# Late\n"), "Late"],
  ["heading\nwritten_for: gitbook", "Page", "Text.\n\n# Late\n", "Late"],
  ["heading", "Page", '<h1><img src="https://example.com/a.png"> <a href="https://example.com">Star</a></h1>', "Page"],
  ["heading", "Page", "> # Quoted\n", "Page", ["Quoted"]],
  ["heading", "Page", "```\n# Code\n```\n", "Page"],
  ["heading", "Page", "<!--\n# Quince\n-->\n# Tea\n", "Tea"],
  ["heading", "Page", "# Tea <!-- quince -->\n", "Tea"],
  ["heading", "Page", "::: only crew\n# Quince\n:::\n# Tea\n", "Tea"],
  ["heading", "Page", "::: only ben\n# Quince\n:::\nText.\n", "Page", ["Quince"]],
  ["heading", "Page", page("title: Hi", "# Hello\n"), "Hi"],
]) {
  test(`with titles: ${titles}, ${name} holding ${JSON.stringify(text)} is called ${title}`, async () => {
    const wiki = await build({ ...settings(`titles: ${titles}`), [`${name}.md`]: text });
    assert.is(wiki.page(name).title, title);
    assert.equal(headings(wiki.html(name)), left);
  });
}

test("the heading that became a title leaves its anchors and pictures in the page", async () => {
  const wiki = await build({
    ...settings("titles: heading"),
    "Tea.md": '# ![](cup.png) Green tea <a id="brew"></a>\n',
    "cup.png": "png",
    "Home.md": "[a](Tea#brew) [b](Tea#-green-tea-)",
  });
  assert.equal(wiki.warnings, []);
  assert.match(wiki.html("Tea"), /id="-green-tea-".*src="\/cup.png".*id="brew"/);
});

test("an order or nav that cannot be read stays among the author's properties", async () => {
  const wiki = await build({
    ...settings("properties: true"),
    "A.md": page("order: 2\nnav: false"),
    "B.md": page("order: Coleoptera\nnav: [top]"),
  });
  assert.equal([wiki.warnings, wiki.properties("A")], [[], ""]);
  assert.match(wiki.properties("B"), /Coleoptera.*top/);
});

test.run();
