// GitHub's HTML, the files that it names, players, and the warnings about what is left out.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { check } from "../../dist/publish/build.js";
import { gatefold } from "../support/cli.js";
import { withDeployed } from "../support/cloudflare/worker.js";
import { CREW_WIKI, crewOnly, readFiles, temporaryFolder, writeFiles } from "../support/files.js";
import { build, htmlOf, VAULT } from "../support/pages.js";

const FILES = { "a.png": "x", "b c.png": "x", "a.mp4": "x", "a.pdf": "x", "a.vtt": "x" };
const EMBEDS = { "gatefold.yml": "acl: {read: everyone}\nembeds: [www.youtube.com, player.vimeo.com, maps.example]\n" };

const SHOWN = [
  [
    '<picture><source media="(prefers-color-scheme: dark)" srcset="a.png 1x,b%20c.png 2x"><img src="a.png"></picture>',
    '<picture><source media="(prefers-color-scheme: dark)" srcset="/a.png 1x, /b%20c.png 2x"><img src="/a.png" alt=""></picture>',
  ],
  ['<img srcset="a.png, https://c.example/a,b.png 2x">', 'srcset="/a.png, https://c.example/a,b.png 2x"'],
  ['<img srcset="javascript:go() 1x, a.png 2x">', '<img srcset="/a.png 2x"'],
  [
    '<video src="a.mp4" poster="a.png" />\n\nAfter',
    /<video src="\/a.mp4" poster="\/a.png" controls=""><\/video>.*After/s,
  ],
  ['<video poster="javascript:go()"></video><q cite="data:text/html,x">a</q>', '<video controls=""></video><q>a</q>'],
  ['<table frame="box"><tr><td nowrap role="cell">a</td></tr></table>', '<td nowrap="" role="cell">'],
  ['<input type="checkbox" checked> <input type="text">', '<input type="checkbox" checked="" disabled=""> <'],
  ["![](a.mp4) ![Plan](a.pdf#page=2)", '<video src="/a.mp4" controls=""></video> <a href="/a.pdf#page=2">Plan</a>'],
  ['![](a.png =300x) ![A](a.png =30x20 "T")', /alt="" width="300">.*alt="A" title="T" width="30" height="20">/],
  ...["obsidian://open?vault=a", "zotero://select/items/1", "slack://channel?id=1", "sms:123"].map((url) => [
    `[x](${url})`,
    `<a href="${url}">`,
  ]),
  ...["javascript://%0ago()", "VBScript://x", "blob://x", "file:///etc", "view-source://x", "ms-msdt://x"].map(
    (url) => [`<a href="${url}">x</a> [[x|${url}]]`, "<p><a>x</a> <a>x</a></p>"],
  ),
  ["![](https://youtu.be/abc?t=1m30s)", '<iframe class="player" src="https://www.youtube.com/embed/abc?start=90"'],
  ["![Talk|400](https://www.youtube.com/watch?x=1&v=abc)", 'embed/abc" title="Talk" width="400"'],
  ["![](https://vimeo.com/12/ab)", 'src="https://player.vimeo.com/video/12?h=ab"'],
  ["![](https://www.loom.com/share/a1)", '<a href="https://www.loom.com/share/a1">https://www.loom.com/share/a1</a>'],
  ["[![](https://youtu.be/abc)](a.pdf)", '<a href="/a.pdf"><img'],
  [
    '<iframe src="//maps.example/m?q=1" srcdoc="x" onload="go()" />',
    /<iframe class="player" src="https:\/\/maps.example\/m\?q=1" title="maps.example" loading/,
  ],
  ...["https://maps.example.other.example/", "https://maps.example@other.example/", "https://maps.example:8/"].map(
    (url) => [`<iframe src="${url}" title="Map"></iframe>`, `<a href="${url}">Map</a>`],
  ),
  ['<iframe src="javascript:go()" title="Map"></iframe>', "<a>Map</a>"],
];
for (const [text, expected] of SHOWN) {
  test(`it is shown: ${JSON.stringify(text)}`, async () => {
    const html = await htmlOf(text, { ...FILES, ...EMBEDS });
    assert.match(html, expected, html);
  });
}

const NEWLY_READ = [
  ['<picture><source srcset="b%20c.png 2x"></picture>', "b c.png"],
  ['<video poster="a.png"></video>', "a.png"],
  ['<video><track src="a.vtt"></video>', "a.vtt"],
  ['<img longdesc="a.pdf">', "a.pdf"],
  ['<blockquote cite="a.pdf">x</blockquote>', "a.pdf"],
  ['<iframe src="a.pdf"></iframe>', "a.pdf"],
  ['<object data="a.pdf"></object>', "a.pdf"],
  ["![](a.png =300x)", "a.png"],
  ["!!! note\n\n    ![](a.png)", "a.png"],
  ["<div>\n::: tip\n![](a.png)\n:::\n</div>", "a.png"],
  ['=== "A"\n    a\n\n    <a href="a.pdf">b</a>', "a.pdf"],
  ["| a | b |\n|-|-|\n| [[Home|Home]] | [x](a.pdf) |", "a.pdf"],
];
const newlyPublished = async (files) =>
  (await check(writeFiles({ ...CREW_WIKI, ...FILES, ...files }))).warnings.filter(
    ({ code }) => code === "newly-published",
  );

for (const [text, file] of NEWLY_READ) {
  test(`its file is guarded, and check names it: ${JSON.stringify(text)}`, async () => {
    const Home = `Open\n\n::: only crew\n${text}\n:::\n`;
    const wiki = await build({ ...FILES, "Home.md": Home });
    assert.equal([wiki.files("ana"), wiki.files("ben")], [[file], []]);
    const [warning, ...others] = await newlyPublished({ "Home.md": Home });
    assert.match(warning.cause, `"${file}"`);
    assert.equal(others, []);
  });
}

test("check names a file only if a new form gives it a new reader", async () => {
  const [poster, picture] = ['<video poster="a.png"></video>', "![](a.png)"];
  assert.is((await newlyPublished({ "Home.md": poster, "Crew.md": crewOnly(picture) })).length, 1);
  assert.equal(await newlyPublished({ "Home.md": picture, "Crew.md": crewOnly(poster) }), []);
  assert.equal(await newlyPublished({ "Home.md": `---\nattachments: [a.png]\n---\n${poster}` }), []);
});

test("a restricted file in a srcset is written like a missing one", async () => {
  const Home = '<img srcset="HR/PAY.png 2x">';
  const hidden = { "hr/_acl.yml": "read: [crew]", "hr/Pay.md": "x" };
  assert.is(await htmlOf(Home, { ...hidden, "hr/pay.png": "x" }), await htmlOf(Home, hidden));
});

const DROPPING = `Text
and <b style="color: red">bold</b>, List<String>

<div class="callout">
<p class="mine" style="x" onclick="a()" onblur="b()">
<script>go()</script>
</div>

[x](nosuch:thing)

::: only crew
<b style="x">Again</b>

<iframe src="https://maps.example/"></iframe>
:::
`;

test("each kind of thing that is left out gets one warning, at its first line, from the cache too", async () => {
  const input = writeFiles({ ...CREW_WIKI, "Home.md": DROPPING });
  const args = ["build", "--input", input, "--output", temporaryFolder(), "--state", temporaryFolder()];
  for (const _ of ["rendered", "cached"]) {
    const { stderr } = await gatefold(args);
    assert.equal(stderr.match(/Home\.md:.*/g), [
      'Home.md:2: warning: the attribute "style" is left out [dropped-html]',
      'Home.md:2: warning: the tag "<string>" is left out [dropped-html]',
      'Home.md:5: warning: the attribute "class" is left out [dropped-html]',
      'Home.md:5: warning: the attribute "on…" is left out [dropped-html]',
      'Home.md:6: warning: the element "script" is left out, with its content [dropped-html]',
      'Home.md:9: warning: an address that starts with "nosuch:" is left out [dropped-address]',
      'Home.md:14: warning: this is shown as a link, since `embeds` does not list "maps.example" [unlisted-embed]',
    ]);
  }
});

test("the HTML that Markdown itself makes gets no warning, and a flood gets twenty", async () => {
  const Home = "<hr>\n\n| a |\n|:-:|\n| b[^1] |\n\n- [x] #tag $x$ ==y== ^id\n\n> [!tip]+ T\n> ![[a.base]]\n\n[^1]: c";
  assert.equal((await build({ ...VAULT, "Home.md": Home })).warnings, []);
  const flood = Array.from({ length: 100 }, (_, number) => `<b a${number}="x">b</b>`).join("\n");
  assert.is((await build({ "Home.md": flood })).warnings.length, 20);
});

test("the policy lets pages frame the listed hosts and no other, in an export too", async () => {
  const policy = "frame-src https://www.youtube.com https://player.vimeo.com https://maps.example";
  const input = writeFiles({ ...CREW_WIKI, ...EMBEDS, "Home.md": "![](https://youtu.be/abc)" });
  await withDeployed(input, async (server) => {
    const policyNow = async () => (await server.request("/Home")).headers["content-security-policy"];
    assert.ok((await policyNow()).endsWith(`; ${policy}`));
    const output = join(temporaryFolder(), "site");
    assert.is((await gatefold(["export", "--input", input, "--output", output, "--as", "anonymous"])).status, 0);
    assert.match(
      String(readFiles(output)["index.html"]),
      `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    );
    await server.redeploy(CREW_WIKI);
    assert.not.match(await policyNow(), "frame-src");
  });
});

test.run();
