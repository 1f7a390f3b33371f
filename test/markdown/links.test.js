import { parseFragment } from "parse5";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { gatefold } from "../support/cli.js";
import { crewOnly, page, readFiles, writeFiles } from "../support/files.js";
import { git } from "../support/git.js";
import { attributeOf, build, elementsOf, htmlOf, VAULT } from "../support/pages.js";

const OLD = "https://github.com/acme/app/wiki";
const filesCalled = (...names) =>
  Object.fromEntries(names.map((name) => [name, "# Costs & fees\n\n<a name=Rich></a>"]));

/** Where each link and picture leads; `?` marks a missing one. */
function addressesIn(html) {
  return elementsOf(parseFragment(html))
    .filter((element) => attributeOf(element, "href") ?? attributeOf(element, "src"))
    .map(
      (element) =>
        (attributeOf(element, "class") === "missing" ? "?" : "") +
        (attributeOf(element, "href") ?? attributeOf(element, "src")),
    )
    .join(" ");
}

function table(title, files, rows) {
  for (const [text, expected, from = "Start"] of rows) {
    test(`${title}: ${text} from ${from}`, async () => {
      const wiki = await build({ ...files, [`${from}.md`]: text });
      assert.equal(wiki.errors, []);
      assert.is(addressesIn(wiki.html(from)), expected);
      assert.equal(wiki.warnings, expected.startsWith("?") ? [`${from}.md:1 broken-link`] : []);
    });
  }
}

table(
  "GitHub",
  {
    "gatefold.yml": `acl: public\nold_urls: [${OLD}]`,
    ...filesCalled("trips/Packing-List.md", "Rain Plan.md", "home.md", "README.md", "debugging/README.md", "C--.md"),
    ...filesCalled("tsconfig.json.md", "'this'-(a;b&c).md", "計画.md", "Cafe\u0301.md", "Old.markdown", "LOUD.MD"),
    ...filesCalled("images/a.PNG", "images/b c.png"),
  },
  [
    ["[[packing list]] [[Packing-List]]", "/trips/Packing-List /trips/Packing-List"],
    ["[[Rain Plan]] [[rain-plan]] [[Home]]", "/Rain-Plan /Rain-Plan /home", "deep/er/Start"],
    ["[[README]]", "/README", "debugging/Start"],
    ["[x](README.md)", "/debugging/README", "debugging/Start"],
    ["[x](debugging) [x](debugging/)", "/debugging/README /debugging/README"],
    ["[[C++]]", "/C--"],
    ["[[tsconfig.json]] [x](tsconfig.json)", "/tsconfig.json /tsconfig.json"],
    ["[['this' (a;b&c)]]", "/'this'-(a%3Bb%26c)"],
    ["[[計画]] [[CAFÉ]] [x](Caf%C3%A9)", "/%E8%A8%88%E7%94%BB /Caf%C3%A9 /Caf%C3%A9"],
    ["[x](Old.markdown) [x](loud.md)", "/Old /LOUD"],
    ["[[the list|Packing List]] [[ the list | Packing List ]]", "/trips/Packing-List /trips/Packing-List"],
    ["[[text|https://example.com/a#b]]", "https://example.com/a#b"],
    ["`[[ -x file ]]`\n\n```sh\n[[ -x file ]]\n```", ""],
    ["[x](Rain-Plan) [x](./Rain%20Plan.md) [x](<Rain Plan>)", "/Rain-Plan /Rain-Plan /Rain-Plan", "trips/Start"],
    ["[x](wiki/Rain-Plan) [x](../wiki/Rain-Plan)", "/Rain-Plan /Rain-Plan"],
    ["[x]\n\n[x]: Packing-List", "/trips/Packing-List"],
    ["[x](Home#costs--fees) [[x|Home#Costs & fees]]", "/home#costs--fees /home#costs--fees"],
    ["[x](Home#Costs--Fees) [x](Home#Rich) [x](Home#user-content-rich)", "/home#costs--fees /home#Rich /home#Rich"],
    ["# A\n# A\n[x](#a-1) [x](#top) [x](#)", "#a-1 #top #"],
    [
      '![](images/a.png) <img src="images/b c.png"> [[images/a.PNG|alt=x]]',
      "/images/a.PNG /images/b%20c.png /images/a.PNG",
    ],
    [`[x](${OLD}/Rain-Plan#rich) [x](http://www.github.com/ACME/app/wiki) ${OLD}/Home`, "/Rain-Plan#Rich / /home"],
    [`[x](${OLD}/%27this%27-%28a;b&c%29) [x](/acme/app/wiki/Rain-Plan)`, "/'this'-(a%3Bb%26c) /Rain-Plan"],
    ["![](https://raw.githubusercontent.com/wiki/acme/app/images/a.PNG)", "/images/a.PNG"],
    [`[x](${OLD}/Home/_history) [x](${OLD}pedia)`, `${OLD}/Home/_history ${OLD}pedia`],
    ["[x](https://github.com/other/app/wiki/Home?a#b)", "https://github.com/other/app/wiki/Home?a#b"],
    ["[x](/-/search?q=a%26b) [x](/feed.xml)", "/-/search?q=a%26b /feed.xml"],
    ["[[No such page]]", "?/No-such-page"],
    ["[x](<src/a.ts - class B>)", "?/src/a.ts---class-B"],
    ["![](../../screenshots/a.PNG)", "?/a.PNG"],
    ["[x](elsewhere/a.PNG)", "?/elsewhere/a.PNG"],
    ["[x](_users.yml)", "?/_users.yml"],
  ],
);

table(
  "Obsidian",
  {
    ...VAULT,
    ...filesCalled("My Page.md", "Plan.md", "a/Plan.md", "a/Note.md", "b/c/Note.md", "img/map.png", "a.pdf", "a.mp3"),
    "Shed.md": page("aliases: [Hut, Plan]\npermalink: /old/barn/", "Tools ^tools"),
  },
  [
    ["[[My Page|text]] [[my page.md]] [x](My%20Page.md)", "/My-Page /My-Page /My-Page"],
    ["[[Plan]] [[a/Plan]] [[./Plan]]", "/Plan /a/Plan /a/Plan", "a/Start"],
    ["[[Note]] [[c/Note]]", "/b/c/Note /b/c/Note", "b/c/d/Start"],
    ["[[Note]]", "/a/Note"],
    ["[[Hut]] [[Plan]] [x](/old/barn)", "/Shed /Plan /Shed"],
    ["[[Plan#Costs & fees]] [[Plan#Outer#Costs & fees]]", "/Plan#costs--fees /Plan#costs--fees"],
    ["## My part\n[[#My part]]", "#my-part"],
    ["[[Shed#^tools]]", "/Shed#%5Etools"],
    ["![[map.png]] [[map.png]] ![[a.pdf#page=3]] ![[a.mp3]]", "/img/map.png /img/map.png /a.pdf#page=3 /a.mp3"],
    ["[[map]]", "?/map"],
  ],
);

table("under a path", { "gatefold.yml": "acl: public\nurl: https://example.com/w", ...filesCalled("Shed.md") }, [
  ["[[Shed]] [x](/Shed) [x](/w/Shed) [x](/)", "/w/Shed /w/Shed /w/Shed /w/"],
]);

test("a clone of a GitHub wiki makes links to its pages local, and its remote publishes no file", async () => {
  const text = `[x](${OLD}/Shed#rich) [x](${OLD}) [x](${OLD}/Gone) [x](${OLD}/pay.pdf) [x](https://github.com/a/b/wiki/Shed)`;
  const clone = (url) =>
    build({
      "Home.md": text,
      ...filesCalled("Shed.md", "pay.pdf"),
      ".git/config": `[core]\n\tbare = false\n[remote "origin"]\n\turl = ${url}\n[branch "master"]\n\tremote = origin\n`,
    });
  for (const url of [
    "https://github.com/Acme/app.wiki.git",
    "git@github.com:acme/app.wiki.git",
    "https://me:pw@github.com/acme/app.wiki",
  ]) {
    const wiki = await clone(url);
    assert.is(addressesIn(wiki.html()), "/Shed#Rich / ?/Gone ?/pay.pdf https://github.com/a/b/wiki/Shed");
    assert.equal(wiki.files(), []);
  }
  for (const url of ["https://github.com/acme/app.git", "https://notgithub.com/acme/app.wiki.git"]) {
    assert.match(addressesIn((await clone(url)).html()), `${OLD}/Shed#rich ${OLD} `);
  }
});

test("init writes a clone's old address into the settings, without the remote's password", async () => {
  const folder = writeFiles({ "Home.md": `[x](${OLD}/Home)` });
  git(folder, ["init"]);
  git(folder, ["remote", "add", "origin", "https://me:quince@github.com/acme/app.wiki.git"]);
  assert.is((await gatefold(["init", "--input", folder])).status, 0);
  const settings = String(readFiles(folder)["gatefold.yml"]);
  assert.match(settings, `\nold_urls: [${OLD}]\n`);
  assert.not.match(settings, "quince");
});

test("a link to a hidden page is a link to a missing one, or to the next that it may mean", async () => {
  const open = { "Home.md": "[[vault#Costs]] [[Note]] [[Safe]] ![[Vault]] ![[Vault#Costs]]", "z/Note.md": "Open" };
  const hidden = {
    "a/Vault.md": page("acl: [crew]\naliases: [Safe]\ntitle: Quince", "# Costs"),
    "Note.md": crewOnly("Shut"),
  };
  for (const style of [{}, VAULT]) {
    const [full, bare] = [await build({ ...style, ...open, ...hidden }), await build({ ...style, ...open })];
    assert.is(full.html(), bare.html());
    assert.match(addressesIn(full.html()), "?/vault#costs /z/Note ?/Safe");
    assert.match(addressesIn(full.html("Home", "ana")), "/a/Vault#costs /Note /a/Vault");
  }
});

test("broken links and anchors are warnings, with their lines", async () => {
  const lines = [
    "---",
    "title: x",
    "---",
    "<!-- a",
    "b -->",
    "Text",
    "[[Gone]]",
    "",
    "| a |",
    "|---|",
    "| [x](#no) |",
    "",
  ];
  const html = [
    "<div>",
    '<a href="x&amp;y">a</a>',
    '<img src="gone.png">',
    "</div>",
    "",
    "::: only crew",
    "[[Lost]]",
    ":::",
  ];
  const { warnings } = await build({ "Home.md": [...lines, ...html].join("\n") });
  assert.equal(
    warnings,
    ["7 broken-link", "11 broken-anchor", "14 broken-link", "15 broken-link", "19 broken-link"].map(
      (each) => `Home.md:${each}`,
    ),
  );
});

test("a bar in a table's link splits no cell, and the link counts as a backlink", async () => {
  const text = "| a | b |\n|---|---|\n| [[Shed\\|the shed]] | ![[map.png\\|80]] |";
  const wiki = await build({ ...VAULT, "Home.md": text, ...filesCalled("Shed.md", "map.png") });
  assert.match(
    wiki.html(),
    '<td><a href="/Shed">the shed</a></td>\n<td><img src="/map.png" width="80" alt="map.png"></td>',
  );
  assert.equal(wiki.backlinks("Shed"), ["Home"]);
});

test("a page named like a picture shows the picture, and two things that want one URL are an error", async () => {
  const named = { ...VAULT, "map.png.md": "![[map.png]]" };
  assert.is(addressesIn((await build({ ...named, "img/map.png": "x" })).html("map.png")), "/img/map.png");
  assert.equal((await build({ ...named, "map.png": "x" })).errors, ["map.png:1 url-clash"]);
  assert.equal((await build(filesCalled("A B.md", "A-B.md"))).errors, ["A-B.md:1 url-clash"]);
});

test("properties that are links are links, and cover and image publish pictures", async () => {
  const home = page('see: "[[Shed|the shed]]"\ncover: "[[a.jpg]]"\nimage: img/b.jpg');
  const wiki = await build({
    ...VAULT,
    "Home.md": home,
    ...filesCalled("Shed.md", "img/a.jpg", "img/b.jpg", "img/c.jpg"),
  });
  assert.match(wiki.properties(), '<a href="/Shed">the shed</a>');
  assert.equal(wiki.files(), ["img/a.jpg", "img/b.jpg"]);
});

test("bases and canvases are placeholders, and are never published", async () => {
  const files = { ...VAULT, "Books.base": "x", "Map.canvas": "{}" };
  const text = "![[Books.base#All]] ![[Map.canvas]] [[Map.canvas]]\n\n```base\nfilters: quince\n```";
  assert.is((await htmlOf(text, files)).match(/class="placeholder"/g).length, 3);
  assert.equal((await build({ ...files, "Home.md": text })).files(), []);
});

test.run();
