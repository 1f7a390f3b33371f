import { test } from "uvu";
import * as assert from "uvu/assert";
import { deployAndKeep } from "../support/cloudflare/worker.js";
import { CREW_WIKI, page, temporaryFolder } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";

const WIKI = {
  ...CREW_WIKI,
  "gatefold.yml": "title: Farm & Co\nacl: public\nurl: http://farm.example\nold_urls: [https://old.example/bin/view]\n",
  "Home.md": "![[Vault]]",
  "Vault.md": page("acl: [crew]\ntags: [merger, tools]\naliases: [Safe]", "A quince. [[Shed]] ![](door.png)"),
  "door.png": "png",
  "Shed.md": page(
    "tags: [tools, garden/soil]\naliases: [Hut]\nredirect_from: /old/shed.html",
    "Spades. <!-- medlar -->\n[//]: # (medlar)",
  ),
  "News.md": "::: only crew\nquince\n:::\nOpen day.\n",
  "merger/_acl.yml": "read: [crew]",
  "merger/deep/Plan.md": "Buy them.",
  "yard.md": page("title: Quince\nacl: [crew]"),
  "yard/Map.md": page("acl: public", "North."),
  "docs/README.md": "Start here.",
  "Main/WebHome.md": page("aliases: [Main]"),
  "docs/Step 10.md": "",
  "docs/step 2.md": "",
  "Moved.md": page("redirect: Moved again"),
  "Moved again.md": page("redirect: Shed"),
  "To the vault.md": page("redirect: Vault", "Gone."),
  "Ping.md": page("redirect: Pong"),
  "Pong.md": page("redirect: Ping"),
  ...Object.fromEntries(Array.from({ length: 130 }, (_, n) => [`rows/Row ${n + 1}.md`, "[[News]]"])),
};
const on = (day, by) => ({ by, date: `2026-03-0${day}T12:00:00Z` });
let server;
test.before(async () => {
  const folder = repository(WIKI, on(1, "root"));
  commit(folder, { "News.md": "::: only crew\nquince\n:::\nOpen day. Come early.\n" }, on(2, "Ben & Co"));
  commit(folder, { "News.md": "::: only crew\nquince jelly\n:::\nOpen day. Come early.\n" }, on(3, "ana"));
  commit(
    folder,
    { "Shed.md": WIKI["Shed.md"].replaceAll("medlar", "damson").replace("tags", "owner: ana\ntags") },
    on(4, "ana"),
  );
  server = await deployAndKeep(folder);
});
test.after(() => server.stop());

const text = async (path, as = "ben") => (await server.request(path, { as })).text;
const part = (html, start, end) => html.slice(html.indexOf(start), html.indexOf(end, html.indexOf(start)));
const links = (html) => Array.from(html.matchAll(/<a [^>]*>([^<]*)</g), ([, label]) => label);
const listed = async (path, as) => links(part(await text(path, as), "<article", "</article>"));

test("C3, C4: summaries, the feed and the Markdown hold no hidden section", async () => {
  assert.match(await text("/News"), '<meta name="description" content="Open day. Come early.">');
  assert.match(await text("/llms.txt"), "- [News](http://farm.example/News.md): Open day. Come early.\n");
  assert.match(await text("/feed.xml"), "<summary>Open day. Come early.</summary>");
  assert.is(await text("/News.md"), "Open day. Come early.\n");
  assert.match(await text("/News.md", "ana"), "::: only crew\nquince jelly\n:::\n");
});

test("Markdown comes without front matter or comments, and only to readers", async () => {
  const { headers, text } = await server.request("/Shed.md");
  assert.equal([headers["content-type"], text.trim()], ["text/markdown; charset=utf-8", "Spades."]);
  assert.is(await server.status("/Vault.md", { as: "ben" }), 404);
});

test("C5: tags count what the visitor may read", async () => {
  assert.match(await text("/-/tags"), '#tools</a> <span class="muted">1<');
  assert.equal(await listed("/-/tags"), ["#garden", "#garden/soil", "#tools"]);
  assert.equal(await listed("/-/tags/TOOLS", "ana"), ["Shed", "Vault"]);
  assert.equal(await listed("/-/tags/garden"), ["Shed"]);
  assert.equal(
    [await server.status("/-/tags/merger", { as: "ben" }), await server.status("/-/tags/merger", { as: "ana" })],
    [404, 200],
  );
});

test("C6: a folder with nothing readable in it does not exist", async () => {
  for (const path of ["/-/pages", "/-/pages?page=2", "/sitemap.xml", "/robots.txt", "/llms.txt", "/Shed"])
    assert.not.match(await text(path), /merger|deep/i);
  assert.equal(
    [await server.status("/merger", { as: "ben" }), await server.status("/merger/", { as: "ben" })],
    [404, 404],
  );
  assert.equal([await listed("/merger", "ana"), await listed("/merger/deep", "ana")], [["deep"], ["Plan"]]);
});

test("C7: an embed gives others neither the text nor the pictures", async () => {
  assert.match(await text("/", "ana"), "A quince.");
  assert.match(await text("/"), '<a href="/Vault" class="missing">Vault</a>');
  assert.is(await text("/Home.md"), "![[Vault]]\n");
  assert.is(await server.status("/door.png", { as: "ben" }), 404);
});

test("C8: a backlink is shown to those who may read it, and only to them", async () => {
  const backlinks = async (as) => links(part(await text("/Shed", as), 'class="backlinks"', "</nav>"));
  assert.equal([await backlinks("ana"), await backlinks("ben")], [["Moved again", "Vault"], ["Moved again"]]);
  assert.is(await server.status("/-/backlinks/Vault", { as: "ben" }), 404);
});

test("C10: a breadcrumb takes a title only from a page that the visitor may read", async () => {
  const crumbs = async (as) => links(part(await text("/yard/Map", as), 'class="crumbs"', "</nav>"));
  assert.equal(
    [await crumbs("ben"), await crumbs("ana")],
    [
      ["Home", "yard"],
      ["Home", "Quince"],
    ],
  );
  assert.equal(await listed("/yard"), ["Map"]);
});

test("lists are in natural order and paged, and a page holds only so much of the wiki", async () => {
  assert.equal(await listed("/-/pages/docs"), ["docs", "step 2", "Step 10"]);
  assert.equal((await listed("/rows")).slice(98), ["Row 99", "Row 100", "Next"]);
  assert.equal((await listed("/rows?page=2")).slice(-2), ["Row 130", "Previous"]);
  const tree = links(part(await text("/rows/Row-77"), 'class="tree"', "</nav>"));
  assert.equal(tree.slice(tree.indexOf("Row 30"), tree.indexOf("Shed")), ["Row 30", "Row 77", "More"]);
  assert.is(links(part(await text("/News"), 'class="backlinks"', "</nav>")).length, 13);
  assert.is((await listed("/-/backlinks/News?page=2")).length, 31);
});

for (const [path, location, as = "ben"] of [
  ["/hut", "/Shed"],
  ["/old/shed.html", "/Shed"],
  ["/Main", "/Main/WebHome"],
  ["/Map", "/yard/Map"],
  ["/docs", "/docs/README"],
  ["/Rows/", "/rows"],
  ["/shed.MD", "/Shed.md"],
  ["/bin/view/yard/Map", "/yard/Map"],
  ["/bin/view", "/"],
  ["/Moved", "/Shed"],
  ["/Safe", "/Vault", "ana"],
  ["/To-the-vault", "/Vault", "ana"],
  ["/Safe", 404],
  ["/Plan", 404],
  ["/bin/view/Vault", 404],
  ["/To-the-vault", 200],
  ["/Ping", 200],
  ["/Moved?redirect=no", 200],
]) {
  test(`${path} gives ${as} ${location}`, async () => {
    const { status, headers } = await server.request(path, { as });
    assert.is(headers.location ?? status, location);
  });
}

test("a date comes from the last commit that changed what the visitor may read", async () => {
  const edited = async (path, as) =>
    /Edited by <bdi>(.*?)<\/bdi> on <time datetime="(.{10})/.exec(await text(path, as)).slice(1);
  assert.equal(await edited("/News", "ben"), ["Ben &amp; Co", "2026-03-02"]);
  assert.equal(await edited("/News", "ana"), ["ana", "2026-03-03"]);
  assert.equal(await edited("/Shed", "ana"), ["root", "2026-03-01"]);
  assert.is((await listed("/-/recent"))[0], "News");
  assert.match(await text("/sitemap.xml"), "<loc>http://farm.example/News</loc><lastmod>2026-03-02T12:00:00Z<");
  assert.match(await text("/feed.xml"), /<title>Farm &amp; Co<.*<updated>2026-03-02T12:00:00Z</);
});

test("a restricted page is not indexed, and gives a link preview nothing", async () => {
  const html = await text("/Vault", "ana");
  assert.match(html, '<meta name="robots" content="noindex">');
  assert.not.match(html, /og:|name="description"/);
  assert.is((await server.request("/door.png", { as: "ana" })).headers["x-robots-tag"], "noindex");
  assert.not.match(await text("/Shed"), "noindex");
  assert.match(await text("/robots.txt"), "Disallow: /-/\nSitemap: http://farm.example/sitemap.xml");
});

test("a shallow clone dates only what it can see change", async () => {
  const clone = temporaryFolder();
  git(clone, ["clone", "-q", "--depth=3", `file://${server.input}`, "."]);
  await server.publish(clone);
  assert.equal([await listed("/-/recent"), await listed("/-/recent", "ana")], [[], ["News"]]);
});

test("a move is no edit, even twice over, with a redirect, or with a change to a section", async () => {
  const [text, section] = ["Ropes and knots.\n\n::: only crew\nOld\n:::\n", "::: only crew\nNew\n:::\n"];
  const folder = repository({ ...CREW_WIKI, "Ropes.md": "Draft", "Gone.md": "Other text" });
  const change = (by, removed, files) => {
    for (const file of removed) git(folder, ["rm", "-q", file]);
    commit(folder, files, { by });
  };
  change("writer", [], { "Ropes.md": text });
  change("mover", ["Ropes.md", "Gone.md"], { "boats/Lines.md": text, "Fresh.md": "New text" });
  change("second", ["boats/Lines.md"], { "Knots.md": page("redirect_from: [Ropes]", text.replace(/:::.*/s, section)) });
  await server.publish(folder);
  const editor = async (path, as) => /Edited by <bdi>(.*?)</.exec((await server.request(path, { as })).text)[1];
  assert.equal(
    [await editor("/Knots", "ben"), await editor("/Knots", "ana"), await editor("/Fresh", "ben")],
    ["writer", "second", "mover"],
  );
});

test("C9: without a right to Home, / lists what the visitor may read; a closed wiki asks robots to stay out", async () => {
  await server.publish({
    ...CREW_WIKI,
    "gatefold.yml": "acl: [crew]",
    "Home.md": "",
    "yard/_acl.yml": "read: [ben]",
    "yard/Map.md": "",
  });
  assert.equal(await listed("/"), ["Map"]);
  assert.is((await server.request("/robots.txt")).text, "User-agent: *\nDisallow: /\n");
});

test("a long sitemap and llms.txt come in parts", async () => {
  await server.publish({
    ...CREW_WIKI,
    ...Object.fromEntries(Array.from({ length: 2001 }, (_, n) => [`P${n}.md`, `Page ${n}.`])),
  });
  assert.match(await text("/sitemap.xml"), /<sitemapindex.*sitemap\.xml\?page=2</s);
  assert.match(await text("/sitemap.xml?page=2"), /<urlset[^>]*>\n<url><loc>[^<]*\/P2000<\/loc><\/url>\n<\/urlset>/);
  assert.match(await text("/llms.txt?page=2"), /P1000\.md\): Page 1000\.\n.*llms\.txt\?page=3\)\n$/s);
});

test.run();
