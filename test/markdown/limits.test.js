import { test } from "uvu";
import * as assert from "uvu/assert";
import { build, VAULT } from "../support/pages.js";
import { buildFor } from "../support/tool-pages.js";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const chain = (length, text) =>
  Object.fromEntries(times(length + 1, (n) => [`P${n}.md`, n < length ? text(`P${n + 1}`) : "end"]));
const codesOf = async (files) =>
  [...new Set((await build(files)).errors.map((error) => error.split(" ").at(-1)))].join();
const nestedSections = (depth) => `${"::: only ben\n".repeat(depth)}x\n${":::\n".repeat(depth)}`;

/** What is just within a limit, what is just past it, and the error. */
const LIMITS = {
  "a page's size": ["x".repeat(4 << 20), "x".repeat((4 << 20) + 1), "too-large"],
  "nested quotes": [`${">".repeat(97)} x`, `${">".repeat(98)} x`, "too-deep"],
  "nested lists": [`${"- ".repeat(48)}x`, `${"- ".repeat(49)}x`, "too-deep"],
  "nested boxes": [97, 98]
    .map((depth) => times(depth + 1, (n) => `${"\t".repeat(n)}${n < depth ? "!!! note" : "x"}\n`).join(""))
    .concat("too-deep"),
  "nested boxes with closers": [97, 100].map((depth) => `${"::: note\n".repeat(depth)}x`).concat("too-deep"),
  "nested HTML": ["<div>".repeat(199), "<div>".repeat(201), "too-deep"],
  "nested sections": [nestedSections(10), nestedSections(11), "bad-section"],
  "sections on a page": [nestedSections(1).repeat(1000), nestedSections(1).repeat(1001), "bad-section"],
  "comments that hold half a fence": ["%%\n```\n%%\n".repeat(20), "%%\n```\n%%\n".repeat(60), "bad-section"],
  "a long address used again and again": [10, 200]
    .map((count) => `${"[a] ".repeat(count)}\n\n[a]: https://a.example/${"x".repeat(100_000)}`)
    .concat("too-deep"),
  "a tag that is opened again and again": [10, 200]
    .map((count) => `<p><b title="${"x".repeat(100_000)}">${"<p>x".repeat(count)}`)
    .concat("too-deep"),
};
for (const [name, [within, past, code]] of Object.entries(LIMITS)) {
  test(`${name}: the limit is refused with a message`, async () => {
    assert.is(await codesOf({ ...VAULT, "Home.md": within }), "");
    assert.is(await codesOf({ ...VAULT, "Home.md": past }), code);
  });
}

test("includes nest ten deep, and cannot multiply without end", async () => {
  assert.is(await codesOf(chain(10, (next) => `![[${next}]]`)), "");
  assert.is(await codesOf(chain(11, (next) => `![[${next}]]`)), "include-limit");
  assert.is(await codesOf(chain(9, (next) => `![[${next}]]\n`.repeat(100))), "include-limit");
});

const SIZE = 100_000;
const fill = (unit) => unit.repeat(SIZE / unit.length);
const WORST_CASES = [
  ...[
    "[",
    "[[",
    "![[a",
    "[a](",
    "[^",
    "^[",
    "*a ",
    "$a ",
    "$$\n",
    "`a``",
    "\\```",
    "==a ",
    "#a",
    ":a",
    "www.",
    "a@",
    "a://",
    "&",
  ].map(fill),
  ...[
    "<",
    "<a ",
    "<!--",
    "x <!-- ",
    "%%a%% ",
    "<a href=x>a</a>",
    "<script>",
    "<p>",
    "|a",
    "[!only ",
    "::: a ",
    "::",
    ":::\n",
    "::: olny\n",
  ].map(fill),
  ...["# a\n", "[[a]] ", "[x](#a) ", "- [ ] a\n", "a ^b\n\n", "> [!tip]\n\n", "a[^1]\n", "![[#b]]\n"].map(fill),
  `> [!only${fill(" ")}`,
  `::: only a${fill("%%a")}x`,
  `${fill(" ")}x <!-- --> ${fill(" ")}`,
  `${fill("> ")}!`,
  `%%\n[!only${fill("\n ")}x%% y`,
  `    x${fill("\n    ")}\n::: crew`,
  times(SIZE / 30, (n) => `# h${n}\n![[#g${n}]][x](#g${n})\n`).join(""),
  `${times(Math.sqrt(SIZE), (n) => `a${"`".repeat(n + 1)}`).join("")}%%`,
  `\`\`\`js\n${fill("`${/\n")}`,
];

/** Marks that are never finished, or never closed. */
const WORST_CASES_OF_TOOLS = {
  mkdocs: ['=== "a"\n', "!!! a\n", "{: .a}\n", "[a](b){: .c}", "++a+", "<div markdown>\n", "a\n: b\n", "::: a.b\n"],
  docusaurus: [
    "<A {",
    "<A b='\n",
    "<a b={{\n",
    "<A>a",
    "<Tabs></Tabs>\n",
    "import a\n",
    "export const a = {\n\n",
    "{'",
  ],
  gitbook: ["{% a ", "{% a\n", "{% endtab %}\n", "a{% tab %}", "`a``{% a %}"],
  hugo: ["{{< a ", "{{< a >}}\n", "{{< highlight >}}\n", "{.a ", "# a {#b}\n[[_TOC_]]\n"],
};

test("no worst case takes long", async () => {
  const ofTools = Object.entries(WORST_CASES_OF_TOOLS).flatMap(([tool, units]) =>
    units.map((unit) => [fill(unit), tool]),
  );
  const ranges = [`--8<-- "docs/Home.md:${fill("1:1,")}"${fill("\n")}`, "mkdocs"];
  const spaces = fill(" ").repeat(2);
  const withSettings = [
    ["{{< a >}}", "hugo", { "layouts/shortcodes/a.html": `{{${spaces}.Inner` }],
    ["{{ site.a }}", "jekyll", { "_config.yml": `source: docs\na: x${spaces}x\n` }],
  ];
  for (const [text, tool, files] of [...WORST_CASES.map((each) => [each]), ...ofTools, ranges, ...withSettings]) {
    const before = process.cpuUsage();
    await (tool ? buildFor(tool, text, { files }) : build({ ...VAULT, "Home.md": text }));
    const seconds = process.cpuUsage(before).user / 1e6;
    // Each takes a few tenths of a second at most. Other processes do not add to processor time.
    assert.ok(seconds < 5, `${JSON.stringify(text.slice(0, 20))} took ${seconds} s of processor time`);
  }
});

test.run();
