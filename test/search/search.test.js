import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { PassageTable, VisiblePassages } from "../../dist/search/passages.js";
import { search } from "../../dist/search/search.js";
import { Shard } from "../../dist/search/shard.js";
import { indexTexts } from "../../dist/search/small-index.js";
import { fillInLogin, needsChromium, withTab } from "../support/browser.js";
import { CREW_WIKI, copyFolder, crewOnly, page, writeFiles } from "../support/files.js";
import { corpus, needsCorpus } from "../support/needs.js";
import { serve } from "../support/server.js";

const WIKI = {
  ...CREW_WIKI,
  "Vault.md": crewOnly("The quince is kept here."),
  "News.md": "::: only crew\nA quince and a ladder.\n:::\nOpen day. Bring a basket.\n",
  "Embed.md": "![[Vault]]",
  "Pruning.md": "Cut in winter.",
  "Winter-jobs.md": "Pruning, pruning and more pruning. Pruning again.",
  "Long.md": `${"Filler words go here. ".repeat(200)}The pruning saw hangs by the door. ${"More filler. ".repeat(200)}`,
  "Order.md": "A saw for pruning, and the `max_retry_count` <b>setting</b> &lt;script&gt;.",
  "Café.md": "Crème brûlée, STRASSE, Łódź and ΟΔΟΣ.",
  "計画.md": "東京都の来年度予算について。ガイドを参照。",
  "中文.md": "我们的维基支持中文搜索。",
  "Aliased.md": page("aliases: [Compost heap]\ntags: [soil]"),
  "Note.md": "Shown. <!-- medlar --> %%damson%%",
  ...Object.fromEntries(Array.from({ length: 23 }, (_, n) => [`rows/Row ${n + 1}.md`, "A turnip."])),
};
let server;
test.before(async () => {
  server = await serve(WIKI);
});
test.after(() => server.stop());

async function find(q, { as, ...more } = {}) {
  const path = `/-/search?${new URLSearchParams({ q, ...more })}`;
  return JSON.parse((await server.request(path, { as, headers: { accept: "application/json" } })).text);
}
const titles = async (q, options) => (await find(q, options)).results.map(({ title }) => title);

for (const [name, query, expected, as] of [
  ["C2: a hidden word is not found", "quince", [], "ben"],
  ["C2: nor is its start", "quin", [], "ben"],
  ["C2, C7: a reader finds it, on the page that holds it", "quin", ["Vault", "News"], "ana"],
  ["words may be in different passages of a page", "ladder basket", ["News"], "ana"],
  ["but not in one that is hidden", "ladder basket", [], "ben"],
  [
    "a title beats any count in the text, and a short text a long one",
    "pruning",
    ["Pruning", "Winter jobs", "Order", "Long"],
  ],
  ["every word must be there", "pruning winter", ["Winter jobs", "Pruning"]],
  ["a phrase keeps its order", '"pruning saw"', ["Long"]],
  ["curly quotes make a phrase too", "“saw for pruning”", ["Order"]],
  ["only the last word is a prefix by itself", "prun saw", []],
  ["a star makes any word one", "prun* saw", ["Order", "Long"]],
  ["a quoted word is not one", '"prun"', []],
  ["an identifier is a phrase", "max_retry_count", ["Order"]],
  ["accents and case are ignored", "creme BRULEE straße lodz οδοσ cafe", ["Café"]],
  ["decomposed accents too", "crème".normalize("NFD"), ["Café"]],
  ["Japanese inside a sentence", "来年度予算", ["計画"]],
  ["one character", "都", ["計画"]],
  ["half-width kana", "ｶﾞｲﾄﾞ", ["計画"]],
  ["a voicing mark is no accent", "カイト", []],
  ["characters in another order", "予算年度", []],
  ["Chinese", "中文搜索", ["中文"]],
  ["an alias", "compost", ["Aliased"]],
  ["a tag", "#soil", ["Aliased"]],
  ["an HTML comment", "medlar", []],
  ["an Obsidian comment", "damson", []],
  ["punctuation alone", '*"(', []],
]) {
  test(`${name}: ${query}`, async () => assert.equal(await titles(query, { as }), expected));
}

test("a snippet surrounds the match, marks it, and escapes the rest", async () => {
  const [{ snippetHtml }] = (await find('"pruning saw"')).results;
  assert.match(snippetHtml, /^… .{30,70}The <mark>pruning saw<\/mark> hangs by the door\. .* …$/);
  assert.match((await find("setting")).results[0].snippetHtml, "<mark>setting</mark> &lt;script&gt;");
  assert.match((await find("brulee")).results[0].snippetHtml, "<mark>brûlée</mark>");
  assert.match((await find("年度")).results[0].snippetHtml, "来<mark>年度</mark>予算");
});

test("C3: a snippet is made of what the visitor may read", async () => {
  assert.is((await find("basket", { as: "ben" })).results[0].snippetHtml, "Open day. Bring a <mark>basket</mark>.");
  assert.match((await find("basket", { as: "ana" })).results[0].snippetHtml, "quince");
});

test("results come in pages of ten", async () => {
  const third = await find("turnip", { page: 3 });
  assert.equal(
    [third.total, third.pages, third.results.map(({ title }) => title)],
    [23, 3, ["Row 21", "Row 22", "Row 23"]],
  );
  assert.match((await server.request("/-/search?q=turnip")).text, 'rel="next" href="?q=turnip&amp;page=2"');
});

test("the query stays text, and one past the limits is cut", async () => {
  const { text } = await server.request(`/-/search?${new URLSearchParams({ q: '"><script>x' })}`);
  assert.match(text, 'value="&quot;&gt;&lt;script&gt;x"');
  assert.is((await find("turnip ".repeat(1000))).total, 23);
});

test("the index agrees with a plain scan, on random texts", () => {
  const word = fc.constantFrom("ab", "abc", "abcd", "b", "the", "then", "x1");
  const texts = fc.array(fc.array(word, { maxLength: 200 }), { minLength: 1, maxLength: 9 });
  const property = fc.asyncProperty(texts, fc.array(word, { minLength: 1, maxLength: 3 }), async (pages, phrase) => {
    const { passages, shards } = indexTexts(
      pages.map((words, page) => ({ page, guard: page % 3, isName: false, text: words.join(" ") })),
    );
    const store = {
      visible: new VisiblePassages(new PassageTable(passages), (guard) => guard !== 1),
      shardCount: shards.length,
      shard: async (number) => new Shard(shards[number]),
      page: async (number) => ({ title: String(number), url: "", folder: "", text: "" }),
    };
    const { results } = await search(store, `"${phrase.join(" ")}"`, 1);
    const holds = (words, page) => page % 3 !== 1 && ` ${words.join(" ")} `.includes(` ${phrase.join(" ")} `);
    assert.equal(
      results.map(({ title }) => Number(title)).sort(),
      [...pages.keys()].filter((page) => holds(pages[page], page)),
    );
  });
  return fc.assert(property, { seed: 5, numRuns: 300 });
});

test("the order in which a hidden page uses words does not move the results", async () => {
  const orderWith = async (hidden) => {
    const texts = [hidden, "plan plan plan plan planet", "plate of six or more words", "plank road mill"];
    const { passages, shards } = indexTexts(texts.map((text, page) => ({ page, guard: page, isName: true, text })));
    const store = {
      visible: new VisiblePassages(new PassageTable(passages), (guard) => guard !== 0),
      shardCount: shards.length,
      shard: async (number) => new Shard(shards[number]),
      page: async (number) => ({ title: String(number), url: "", folder: "", text: "" }),
    };
    return (await search(store, "pla", 1)).results.map(({ title }) => title);
  };
  assert.equal(await orderWith("plan planet"), await orderWith("planet plan"));
});

needsChromium(test)("/ opens the search, the arrow keys choose, and Enter goes there", () =>
  withTab(async (tab) => {
    await tab.goto(`${server.url}-/login?next=/Pruning`);
    await fillInLogin(tab, "ana");
    await tab.keyboard.press("/");
    await tab.keyboard.type("quinc");
    await tab.getByRole("option").nth(1).waitFor();
    for (const key of ["ArrowDown", "ArrowDown", "ArrowUp", "Enter"]) await tab.keyboard.press(key);
    await tab.waitForURL("**/Vault");
    assert.equal(tab.problems, []);
  }),
);

needsChromium(test)("search is a plain form without JavaScript", () =>
  withTab(
    async (tab) => {
      await tab.goto(server.url);
      await tab.getByRole("searchbox").fill("saw");
      await tab.keyboard.press("Enter");
      assert.is(await tab.getByRole("status").innerText(), "2 pages match.");
    },
    { javaScriptEnabled: false },
  ),
);

needsCorpus(test, "oppia-wiki")("on a real wiki, a page's title finds it first nine times in ten", async () => {
  await server.publish(writeFiles({ "gatefold.yml": "acl: public" }, copyFolder(corpus("oppia-wiki"))));
  const { pages } = JSON.parse(readFileSync(join(server.output, "manifest.json")));
  const wanted = pages.map(([name]) => name.replace(/.*\//, "").replaceAll("-", " "));
  const missed = [];
  for (const title of wanted) if ((await titles(title))[0] !== title) missed.push(title);
  assert.ok(wanted.length > 140 && missed.length <= wanted.length / 10, missed.join("\n"));
});

test.run();
