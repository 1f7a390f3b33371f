import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { exportWiki } from "../../dist/publish/export/export.js";
import { fillInLogin, needsChromium, withTab } from "../support/browser.js";
import { deployAndKeep } from "../support/cloudflare/worker.js";
import { pdfOf } from "../support/documents.js";
import { CREW_WIKI, copyFolder, crewOnly, page, writeFiles } from "../support/files.js";
import { corpus, needsCorpus } from "../support/needs.js";

const WIKI = {
  ...CREW_WIKI,
  "gatefold.yml": `${CREW_WIKI["gatefold.yml"]}\nlinks: obsidian\n`,
  "Vault.md": crewOnly("The quince is kept here."),
  "News.md": "::: only crew\nA quince and a ladder.\n:::\nOpen day. Bring a basket.\n",
  "Embed.md": "![[Vault]]",
  "Pruning.md": "Cut in winter.",
  "Winter jobs.md": "Pruning, pruning and more pruning. Pruning again.",
  "Long.md": `${"Filler words go here. ".repeat(200)}The pruning saw hangs by the door. ${"More filler. ".repeat(200)}`,
  "Order.md": "A saw for pruning, and the `max_retry_count` <b>setting</b> &lt;script&gt;.",
  "Café.md": "Crème brûlée, STRASSE, Łódź and ΟΔΟΣ.",
  "計画.md": "東京都の来年度予算について。ガイドを参照。",
  "中文.md": "我们的维基支持中文搜索。",
  "Aliased.md": page("aliases: [Compost heap]\ntags: [soil]"),
  "Billing.md": "Send the invoice for the insurance.",
  "Owed.md": "Invoice, invoice and invoice.",
  "Code.md": "Call `fetchHarbourDepth()` or `parseXMLFile`.",
  "Vitamin C.md": "C, C and C. A net gain.",
  "Native.md": "It is written in C++17.",
  "Managed.md": "It is written in C#, for .NET and ASP.NET.",
  "Manual.md": `${"Filler.\n\n".repeat(300)}## Mooring & ropes\n\nUse the bollard.\n\n::: only crew\nA cleat.\n\n## Spare keys\n\nUnder the keel.\n:::\n\nHang a fender.`,
  "Backend.md": "The server.",
  "Checks.md": "## Backend tests\n\nRun them.",
  "Sign in.md": "Come.",
  "Sign out.md": "Go.",
  "Phone.md": page("mobile: true\nmaker: Acme"),
  "Far Field/deep/Pears.md": page("tags: [fruit/late]"),
  "Far Field/Tree.md": "A pear tree.\n\n::: only crew\n#rare\n:::",
  "Jam.md": "Pear jam. #fruit",
  "Shore.md": "[A file](tides.pdf)",
  "tides.pdf": pdfOf("Contents", "Flooded saltings"),
  "Office.md": "The Wi-Fi needs Node.js. Log in first.",
  "Graph.md": "My wife draws nodes, with logic.",
  "Loft.md": "::: only crew\nThe hi-fi.\n:::",
  "Flow.md": [
    "## Orders[^1]",
    "```mermaid\nsequenceDiagram\n  participant cu as Customer\n  cu->>Clerk: Send a <b>docket</b> & pay\n```",
    "Then wait.[^1]",
    "[^1]: A week.",
  ].join("\n\n"),
  "Shelf.md": "## Almanacs\n\n## Atlases\n\n![[Books.base]]",
  "Note.md": "Shown. <!-- medlar --> %%damson%%",
  ...Object.fromEntries(Array.from({ length: 23 }, (_, n) => [`rows/Row ${n + 1}.md`, "A turnip."])),
};
let server;
test.before(async () => {
  server = await deployAndKeep(WIKI);
});
test.after(() => server.stop());

async function find(q, { as, ...more } = {}) {
  const path = `/-/search?${new URLSearchParams({ q, ...more })}`;
  return JSON.parse((await server.request(path, { as, headers: { accept: "application/json" } })).text);
}
const titles = async (q, options) => (await find(q, options)).results.map(({ title }) => title);

const CASES = [
  ["C2: a hidden word is not found", "quince", [], "ben"],
  ["C2: nor is its start", "quin", [], "ben"],
  ["C2, C7: a reader finds it, on the page that holds it", "quin", ["Vault", "News"], "ana"],
  ["words may be in different passages of a page", "ladder basket", ["News"], "ana"],
  ["but not in one that is hidden", '"ladder" basket', [], "ben"],
  [
    "a title beats any count in the text, and a short text a long one",
    "pruning",
    ["Pruning", "Winter jobs", "Order", "Long"],
  ],
  ["pages that hold every word come first", "pruning winter", ["Winter jobs", "Pruning", "Order", "Long"]],
  ["a whole question", "Where's the saw that we use for my hedges?", ["Order", "Manual", "Long"]],
  ["a phrase must be there", '"pruning saw" winter', ["Long"]],
  ["another form of a word", "invoices", ["Owed", "Billing"]],
  ["but not in quotes", '"invoices"', []],
  ["a misspelling", "insurence", ["Billing"]],
  ["a typing error", "isnurance", ["Billing"]],
  ["in the first letter", "unsurance", ["Billing"]],
  ["two in a long word", "inssurence", ["Billing"]],
  ["a missing space", "openday", ["News"]],
  ["but only between words that stand together", "basketday", []],
  ["a missing hyphen, rather than a near word", "wifi", ["Office"]],
  ["a missing dot", "nodejs", ["Office"]],
  ["a phrase with a stop word, and the near words too", "login", ["Graph", "Office"]],
  ["no division leads to a hidden phrase", "hifi", [], "ben"],
  ["but a reader's does", "hifi", ["Loft"], "ana"],
  ["a hyphen too many", "in-voice", ["Owed", "Billing"]],
  ["no correction leads to a hidden word", "quinse", [], "ben"],
  ["but a reader's does", "quinse", ["Vault", "News"], "ana"],
  ["a part of a name in camelCase", "harbour", ["Code"]],
  ["one in capitals", "xml", ["Code"]],
  ["several parts", "harbourDepth", ["Code"]],
  ["words that a hyphen joins, if nothing holds them so", "bollard-cleat", ["Manual"]],
  ["a language with signs", "C++", ["Native"]],
  ["another", "c#", ["Managed"]],
  ["a third", ".net", ["Managed"]],
  ["a stop word tells titles apart", "sign out", ["Sign out", "Sign in"]],
  ["a key of front matter", "mobile", []],
  ["its flag", '"true"', []],
  ["its text", "acme", ["Phone"]],
  ["a folder, with those inside it", 'pear folder:"far field"', ["Pears", "Tree"]],
  ["either of two folders", "folder:far-field/deep folder:nowhere", ["Pears"]],
  ["a tag, with those under it", "tag:fruit pear", ["Pears", "Jam"]],
  ["both of two tags", "tag:fruit tag:#fruit/late", ["Pears"]],
  ["a tag in a hidden section", "tag:rare", [], "ben"],
  ["for its reader", "tag:rare", ["Tree"], "ana"],
  ["a Japanese question", "来年度の予算はどこですか", ["計画"]],
  ["a phrase keeps its order", '"pruning saw"', ["Long"]],
  ["curly quotes make a phrase too", "“saw for pruning”", ["Order"]],
  ["so do guillemets", "« saw for pruning »", ["Order"]],
  ["either way round", "»saw for pruning«", ["Order"]],
  ["but not one alone", "zzyzx » invoices", ["Owed", "Billing"]],
  ["a filter in the plural", "tags:fruit pear", ["Pears", "Jam"]],
  ["a diagram's syntax", "participant sequenceDiagram", []],
  ["the notice in place of a base", "obsidian", []],
  ["only the last word is a prefix by itself", "compo zzyzx", []],
  ["a star makes any word one", "compo* zzyzx", ["Aliased"]],
  ["a quoted word is not one", '"prun"', []],
  ["an identifier is a phrase", "max_retry_count", ["Order"]],
  ["accents and case are ignored", "creme BRULEE straße lodz οδοσ cafe", ["Café"]],
  ["decomposed accents too", "crème".normalize("NFD"), ["Café"]],
  ["Japanese inside a sentence", "来年度予算", ["計画"]],
  ["one character", "都", ["計画"]],
  ["half-width kana", "ｶﾞｲﾄﾞ", ["計画"]],
  ["a voicing mark is no accent", "カイト", []],
  ["words in another order", "予算年度", ["計画"]],
  ["but not in quotes", '"予算年度"', []],
  ["characters in another order", "算予", []],
  ["a Chinese question", "怎么搜索中文内容？", ["中文"]],
  ["Chinese", "中文搜索", ["中文"]],
  ["an alias", "compost", ["Aliased"]],
  ["a tag", "#soil", ["Aliased"]],
  ["an HTML comment", "medlar", []],
  ["an Obsidian comment", "damson", []],
  ["punctuation alone", '*"(', []],
  ["an attachment's text", "saltings", ["tides.pdf"]],
];
for (const [name, query, expected, as] of CASES) {
  test(`${name}: ${query}`, async () => assert.equal(await titles(query, { as }), expected));
}

test("an export's own script gives the same answers as the server", async () => {
  const { files } = await exportWiki(server.input, "ana");
  const folder = writeFiles({ "search.mjs": Buffer.from(files.get("-/search/search.js")) });
  const exported = await import(join(folder, "search.mjs"));
  const realFetch = globalThis.fetch;
  globalThis.fetch = async ({ pathname }) => new Response(files.get(`-/search${pathname.slice(folder.length)}`));
  try {
    for (const [, query] of CASES) assert.equal(await exported.find(query, 1), await find(query, { as: "ana" }), query);
  } finally {
    globalThis.fetch = realFetch;
  }
});

test("a snippet surrounds the match, marks it, and escapes the rest", async () => {
  const [{ snippetHtml }] = (await find('"pruning saw"')).results;
  assert.match(snippetHtml, /^… .{30,70}The <mark>pruning saw<\/mark> hangs by the door\. .* …$/);
  assert.match((await find("setting")).results[0].snippetHtml, "<mark>setting</mark> &lt;script&gt;");
  assert.match((await find("brulee")).results[0].snippetHtml, "<mark>brûlée</mark>");
  assert.match((await find("年度")).results[0].snippetHtml, "来<mark>年度</mark>予算");
});

test("a snippet has a diagram's words without its syntax, and no marks of footnotes", async () => {
  const [{ section, snippetHtml }] = (await find("docket")).results;
  assert.equal(
    [section.title, snippetHtml],
    ["Orders", "Customer Clerk Send a <mark>docket</mark> &amp; pay Then wait. A week."],
  );
});

test("a heading with no text under it is not its own snippet", async () => {
  const [{ section, snippetHtml }] = (await find("almanacs")).results;
  assert.equal([section.titleHtml, snippetHtml], ["<mark>Almanacs</mark>", ""]);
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
  assert.is((await find("turnip ".repeat(1000))).query.length, 1000);
});

test("words that nothing holds are left out or corrected, and the answer says so", async () => {
  const { leftOut, corrected, results } = await find("insurnace zzyzx invoices");
  assert.equal([leftOut, corrected], [["zzyzx"], [{ typed: "insurnace", word: "insurance" }]]);
  assert.equal(
    results.map(({ title, missing }) => [title, missing]),
    [
      ["Billing", []],
      ["Owed", ["insurance"]],
    ],
  );
  const { text } = await server.request("/-/search?q=insurnace+zzyzx+invoices");
  for (const said of [
    "Searched for “insurance” in place of “insurnace”.",
    "Searched without “zzyzx”.",
    "Does not have “insurance”",
  ]) {
    assert.match(text, said);
  }
  assert.equal((await find("brluee")).corrected, [{ typed: "brluee", word: "brûlée" }]);
});

test("a hit opens at its section, and its `url` stays the page's", async () => {
  const sectionOf = async (query, as) => (await find(query, { as })).results[0].section?.url;
  const [hit] = (await find("mooring ropes")).results;
  assert.equal(
    [hit.url, hit.section],
    [
      "/Manual",
      {
        title: "Mooring & ropes",
        titleHtml: "<mark>Mooring</mark> &amp; <mark>ropes</mark>",
        url: "/Manual#mooring--ropes",
      },
    ],
  );
  assert.match((await server.request("/-/search?q=bollard")).text, 'href="/Manual#mooring--ropes"');
  assert.is(await sectionOf("manual"), undefined, "a title opens at the top");
  assert.is(await sectionOf("cleat", "ana"), "/Manual#mooring--ropes", "a section, under the heading above it");
  assert.is(await sectionOf("keel", "ana"), "/Manual#spare-keys");
  assert.is(await sectionOf("fender", "ben"), "/Manual#mooring--ropes", "and never under a hidden heading");
});

test("every step of typing two words has results", async () => {
  for (let typed = "backend".length; typed <= "backend tests".length; typed++) {
    const { results, leftOut } = await find("backend tests".slice(0, typed));
    assert.equal(
      [
        results
          .slice(0, 2)
          .map(({ title }) => title)
          .sort(),
        leftOut,
      ],
      [["Backend", "Checks"], []],
    );
    if (typed > "backend ".length) assert.is(results[0].title, "Checks");
  }
});

test("filters work as parameters too, and the page offers them and keeps them", async () => {
  const { total, filters } = await find("tag:Fruit", { folder: "Far Field/" });
  assert.equal([total, filters], [1, { folders: ["far-field"], tags: ["fruit"] }]);
  const offered = (await server.request("/-/search?q=pear")).text;
  assert.match(offered, 'href="?q=pear&amp;folder=far-field"');
  assert.match(offered, 'href="?q=pear&amp;tag=fruit"');
  assert.not.match(offered, "tag=rare");
  const chosen = (await server.request("/-/search?q=turnip+folder:rows")).text;
  assert.match(chosen, 'href="?q=turnip&amp;folder=rows&amp;page=2"');
  assert.match(chosen, 'href="?q=turnip" aria-label="Remove the filter rows"');
});

needsChromium(test)("the box says when nothing matches and when the network is gone, and opens a section", () =>
  withTab(async (tab) => {
    await tab.goto(`${server.url}Manual`);
    const field = tab.locator(".search input");
    await field.fill("zzyzx");
    await tab.getByText("Nothing that you may read matches.").waitFor();
    await tab.context().setOffline(true);
    await field.fill("bollard");
    await tab.getByText("The search could not be reached.").waitFor();
    await tab.context().setOffline(false);
    await field.fill("bolard");
    await tab.getByText("Searched for “bollard”").waitFor();
    await tab.getByRole("option").click();
    await tab.locator(".suggestions").waitFor({ state: "hidden" });
    await tab.waitForFunction(
      () => Math.abs(document.getElementById("mooring--ropes").getBoundingClientRect().top) < innerHeight,
    );
    assert.equal(tab.problems, []);
  }),
);

needsChromium(test)("/ opens the search, the arrow keys choose, and Enter goes there", () =>
  withTab(async (tab) => {
    await tab.goto(`${server.url}-/login?next=/Pruning`);
    await fillInLogin(tab, "ana");
    await tab.keyboard.press("/");
    await tab.keyboard.insertText("quinc");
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
