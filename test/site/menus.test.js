import { parse } from "parse5";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { exportWiki } from "../../dist/publish/export/export.js";
import { deployAndKeep } from "../support/cloudflare/worker.js";
import { CREW_WIKI, page, writeFiles } from "../support/files.js";
import { repository } from "../support/git.js";
import { attributeOf, elementsOf } from "../support/pages.js";

const CLOSED = "acl: [crew]";
const ANIMALS = {
  ...CREW_WIKI,
  "a.md": page("title: Katze\ntags: [tier]"),
  "b.md": page("title: Hund\ntags: [tier]"),
  "c.md": page("title: Äffchen\ntags: [tier]"),
  "d.md": page("title: Zebra\norder: 2\ntags: [tier]"),
  "e.md": page("title: Maus\nnav: false"),
  "fische/index.md": page(`order: 1\n${CLOSED}`, "# Wasser"),
  "fische/hai.md": page("title: Hai\norder: 10"),
  "fische/wal.md": page("title: Wal\norder: 9.5"),
  "leer/x.md": page("title: Yak\nnav: false"),
};
const GITBOOK = {
  ...CREW_WIKI,
  "gatefold.yml": "acl: public\nwritten_for: gitbook\n",
  ".gitbook.yaml": "redirects:\n  was/here: tea.md\n  was/pay: pay.md\n  milk: tea.md\n",
  "SUMMARY.md": `* [Start](README.md)\n* [<b>\\<i>Tea](tea.md)\n* [Bad](javascript:alert(1))\n\n## Money\n
* [Pay](pay.md)\n  * [Milk](milk.md)\n\n## Merger\n\n* [Plan](plan.md)\n* [Data room](https://example.com/room)\n
## Elsewhere\n\n* [Chat](https://example.com/chat)\n`,
  "README.md": "# Welcome",
  "tea.md": "# All about tea",
  "milk.md": page("noIndex: true", "Pasteurised."),
  "pay.md": page(CLOSED),
  "plan.md": page(CLOSED),
};
const DOCUSAURUS = {
  ...CREW_WIKI,
  "gatefold.yml": "acl: public\nwritten_for: docusaurus\n",
  "docusaurus.config.js": `export default { title: "Tea Co", baseUrl: "/base/", plugins: [["client-redirects", { redirects: [
    { from: "/was", to: "/docs/brew#hot" }, { from: "/shop", to: "https://example.com/shop" },
    { from: "/ping", to: "/pong" }, { from: "/pong", to: "/ping" }] }]] };`,
  "docs/a-pay.md": page(`slug: /brew\n${CLOSED}`),
  "docs/intro.md": page("slug: /\nsidebar_position: 9", "# Welcome"),
  "docs/tea.md": page("slug: /brew\nsidebar_label: Tea\nsidebar_position: 1\ntags: [drink]", "# All about tea"),
  "docs/cups/cups.md": "# Crockery",
  "docs/cups/mug.md": page("title: Mug", "# Beakers"),
  "docs/quiet/note.md": page("unlisted: true\ntags: [drink]", "# Quince\n\n[tea](../tea.md)"),
};

let server;
test.before(async () => {
  server = await deployAndKeep(CREW_WIKI);
});
test.after(() => server.stop());

const textOf = (node) => node.value ?? (node.childNodes ?? []).map(textOf).join("");
const children = (node, tag) => node.childNodes.filter(({ tagName }) => tagName === tag);
const classed = (node, name) => elementsOf(node).find((each) => attributeOf(each, "class")?.split(" ").includes(name));
const open = async (path, as = "ben") => parse((await server.request(path, { as })).text);
const linksIn = (node) =>
  elementsOf(node ?? {})
    .filter(({ tagName }) => tagName === "a")
    .map(textOf);
const listed = async (path, as) => linksIn(classed(await open(path, as), "listing"));
const found = async (query) => linksIn(classed(await open(`/-/search?q=${query}`), "results"));
const neighbours = async (path, as) => linksIn(classed(await open(path, as), "neighbours"));

/** The sidebar in one line. `*` marks the current page, `[]` a list that is shown, and `()` one that is folded. */
async function menu(path, as) {
  const rowsOf = (list) => children(list, "li").map(rowOf).join(", ");
  const rowOf = (row) => {
    const [details] = children(row, "details");
    const [label] = row.childNodes[0] === details ? details.childNodes : row.childNodes;
    const [list] = children(details ?? row, "ul");
    const isFolded = details && attributeOf(details, "open") === undefined;
    const below = list ? (isFolded ? ` (${rowsOf(list)})` : ` [${rowsOf(list)}]`) : "";
    return `${attributeOf(label, "aria-current") ? "*" : ""}${textOf(label)}${below}`;
  };
  return rowsOf(elementsOf(classed(await open(path, as), "sidebar")).find(({ tagName }) => tagName === "ul"));
}

async function assertRedirects(cases) {
  for (const [path, expected, as = "ben"] of cases) {
    const { status, headers } = await server.request(path, { as });
    assert.is(headers.location ?? status, expected, `${path} as ${as}`);
  }
}

test("lists go by order and then by title, and a folder by its index page for those who may read that", async () => {
  await server.publish({ ...ANIMALS, "gatefold.yml": "acl: public\nlanguage: de\n" });
  assert.is(await menu("/fische/hai"), "Zebra, Äffchen, fische [Wal, *Hai], Hund, Katze");
  assert.is(await menu("/fische/index", "ana"), "*Wasser [Wal, Hai], Zebra, Äffchen, Hund, Katze");
  assert.equal(await listed("/-/pages"), ["Zebra", "Äffchen", "Wal", "Hai", "Hund", "Katze", "Yak", "Maus"]);
  assert.equal(await listed("/-/pages/fische", "ana"), ["Wasser", "Wal", "Hai"]);
  assert.equal(await listed("/-/tags/tier"), ["Zebra", "Äffchen", "Hund", "Katze"]);
  assert.equal(await neighbours("/b"), []);
});

test("a page with no links lists the pages below it that the visitor may read, and a longer menu is folded", async () => {
  const many = Object.fromEntries(Array.from({ length: 41 }, (_, at) => [`zoo/${at}.md`, "Text."]));
  await server.publish({
    ...CREW_WIKI,
    ...many,
    "gatefold.yml": "acl: public\nlayout: docs\n",
    "index.md": "",
    "a/index.md": "::: only crew\n[[Open]]\n:::\n",
    "a/Open.md": "Text.",
    "a/Shut.md": page(CLOSED),
    "b/index.md": "[[Other]]",
    "b/Other.md": "Text.",
  });
  const below = async (path, as) => linksIn(classed(await open(path, as), "children"));
  assert.equal([await below("/a/index"), await below("/a/index", "ana")], [["Open"], ["Open", "Shut"]]);
  assert.equal([await below("/b/index"), await below("/a/Open")], [[], []]);
  assert.equal(await below("/"), ["a", "b", "zoo"]);
  assert.match(await menu("/a/Open"), "a [*Open], b (Other), zoo (0, 1, ");
});

test("layout: docs folds the folders, and leads to the previous and next page, in the site's alphabet", async () => {
  await server.publish({ ...ANIMALS, "gatefold.yml": "acl: public\nlanguage: sv\nlayout: docs\n" });
  assert.is(await menu("/b"), "Zebra, fische [Wal, Hai], *Hund, Katze, Äffchen");
  assert.is(await menu("/fische/wal"), "Zebra, fische [*Wal, Hai], Hund, Katze, Äffchen");
  assert.equal(await neighbours("/fische/wal"), ["Previous Zebra", "Next Hai"]);
  assert.equal(await neighbours("/fische/wal", "ana"), ["Previous Wasser", "Next Hai"]);
  assert.equal(await neighbours("/e"), []);
  assert.is(await menu("/"), await menu("/d"));
});

test("a wiki's own templates from before there was a layout get the menu and the title", async () => {
  const template = '<h1>{{ page.title }}</h1><div class="sidebar">{{ slot.sidebar }}</div>{{ slot.content }}';
  await server.publish({ ...GITBOOK, "_theme/page.liquid": template });
  assert.match(await menu("/tea"), "Start, *<i>Tea");
  assert.is((await server.request("/tea")).text.split("<h1").length, 2);
});

test("a written menu loses what the visitor may not read", async () => {
  await server.publish(GITBOOK);
  assert.is(await menu("/milk"), "Start, <i>Tea, Money [*Milk], Elsewhere [Chat]");
  assert.is(
    await menu("/tea", "ana"),
    "Start, *<i>Tea, Money [Pay [Milk]], Merger [Plan, Data room], Elsewhere [Chat]",
  );
  assert.equal(await neighbours("/milk"), ["Previous <i>Tea"]);
  assert.equal(await neighbours("/milk", "ana"), ["Previous Pay", "Next Plan"]);
  assert.is(textOf(classed(await open("/milk"), "crumbs")), "HomeMoney");
  await assertRedirects([
    ["/was/here", "/tea"],
    ["/was/pay", 404],
    ["/was/pay", "/pay", "ana"],
    ["/milk", 200],
  ]);
});

test("a menu's links to other sites are not for those who may read only a part of the site", async () => {
  await server.publish({
    ...GITBOOK,
    "gatefold.yml": `${CLOSED}\nwritten_for: gitbook\n`,
    "tea.md": page("acl: public"),
  });
  assert.is(await menu("/tea"), "*<i>Tea");
});

test("a page that its tool keeps out of search is still listed", async () => {
  await server.publish(GITBOOK);
  assert.equal([(await found("welcome")).length, await found("pasteurised")], [1, []]);
  for (const path of ["/-/pages", "/sitemap.xml"]) assert.match((await server.request(path)).text, "/milk", path);
});

test("in Just the Docs, a hidden parent takes its children out of the menu", async () => {
  await server.publish({
    ...CREW_WIKI,
    "gatefold.yml": "acl: public\nwritten_for: jekyll\n",
    "_config.yml": "theme: just-the-docs\n",
    "index.md": page("title: Start\nnav_order: 1"),
    "money.md": page(`title: Money\n${CLOSED}`),
    "coins.md": page("title: Coins\nparent: Money"),
  });
  assert.equal([await menu("/", "ana"), await menu("/")], ["*Start, Money [Coins]", "*Start"]);
});

test("a tool's addresses redirect, and its unlisted page is in no list", async () => {
  await server.publish(repository(DOCUSAURUS));
  assert.is(await menu("/"), "Tea, *Welcome, Crockery [Mug]");
  assert.match((await server.request("/tea")).text, /<title>All about tea · Tea Co<.*<h1[^>]*>All about tea</s);
  assert.match((await server.request("/cups/mug")).text, /<title>Mug .*<h1[^>]*>Beakers</s);
  assert.match((await found("beakers")).join(), "Mug");
  await assertRedirects([
    ...["/docs/brew", "/docs/brew/", "/base/docs/brew", "/base/docs/brew/index.html", "/docs/brew.html"].map((path) => [
      path,
      "/tea",
    ]),
    ["/docs/brew", "/a-pay", "ana"],
    ["/docs/cups/", "/cups/cups"],
    ["/base/", "/"],
    ["/base/was?a=b", "/tea?a=b#hot"],
    ["/shop", "https://example.com/shop"],
    ["/ping", 404],
    ["/quiet/note", 200],
    ["/quiet", 404],
  ]);
  for (const path of [
    "/-/pages",
    "/-/recent",
    "/-/tags/drink",
    "/-/backlinks/tea",
    "/sitemap.xml",
    "/feed.xml",
    "/llms.txt",
    "/-/search?q=quince",
  ]) {
    const { status, text } = await server.request(path);
    assert.is(status, 200, path);
    assert.not.match(text, "quiet/note", path);
  }
});

for (const [tool, files, home, redirects] of [
  [
    "hugo",
    {
      "hugo.toml": 'baseURL = "https://example.com/"',
      "content/_index.md": page("title: Start"),
      "content/Boats/_index.md": page("title: Boats"),
      "content/Boats/hire/index.md": page("title: Hire\nslug: rent\naliases: [/old/hire/]", "![](oar.png)"),
      "content/Boats/hire/oar.png": "png",
    },
    "Start",
    [
      ["/boats/", "/Boats/_index"],
      ["/boats/rent/", "/Boats/hire/index"],
      ["/old/hire/index.html", "/Boats/hire/index"],
      ["/boats/rent/oar.png", "/Boats/hire/oar.png"],
    ],
  ],
  [
    "mdbook",
    {
      "book.toml": '[output.html.redirect]\n"/was.html" = "tea.html"',
      "src/SUMMARY.md": "- [Tea](tea.md)\n- [About](README.md)",
      "src/tea.md": "",
      "src/README.md": "",
    },
    "Tea",
    [["/was.html", "/tea"]],
  ],
  [
    "azure-devops\nsite: docs",
    {
      "docs/.order": "Gone\nZoo\nHome",
      "docs/Home.md": "",
      "docs/Zoo.md": "![](/docs/.attachments/a.png) [x](/Zoo/Sea%2Dlions)",
      "docs/Zoo/Sea%2Dlions.md": "",
      "docs/.attachments/a.png": "png",
    },
    "Zoo",
    [
      ["/Zoo/Sea%2Dlions", "/Zoo/Sea%252Dlions"],
      ["/docs/.attachments/a.png", "/.attachments/a.png"],
    ],
  ],
]) {
  test(`the home page and old addresses carry over from ${tool.split("\n")[0]}`, async () => {
    await server.publish({ ...CREW_WIKI, "gatefold.yml": `acl: public\nwritten_for: ${tool}\n`, ...files });
    const front = await open("/");
    assert.is(textOf(classed(front, "title")).trim(), home);
    assert.is(classed(front, "missing"), undefined);
    await assertRedirects(redirects);
  });
}

test("an export holds the redirects of the pages that it holds", async () => {
  const { files } = await exportWiki(writeFiles(DOCUSAURUS), "anonymous");
  const targetOf = (name) => /url=([^"]*)/.exec(files.get(`${name}/index.html`))?.[1];
  assert.equal(["docs/brew", "base/docs/brew", "was", "cups", "tea"].map(targetOf), [
    "/tea",
    "/tea",
    "/tea#hot",
    "/cups/cups",
    undefined,
  ]);
  assert.match(files.get("index.html"), "Welcome");
  assert.not.match([...files].filter(([name]) => name.startsWith("-/search/documents")).join(), "quiet/note");
});

test("a long menu holds only the levels that lead to the page, and a part of each", async () => {
  const rows = Array.from({ length: 420 }, (_, n) => [`${n < 400 ? "rows" : "seats"}/${n + 1}.md`, ""]);
  await server.publish({ ...CREW_WIKI, "gatefold.yml": "acl: public\nlayout: docs\n", ...Object.fromEntries(rows) });
  assert.match(await menu("/rows/150"), /^rows \[More, 101, .* \*150, .* 200, More\], seats$/);
  assert.equal(await neighbours("/rows/400"), ["Previous 399", "Next 401"]);
});

test.run();
