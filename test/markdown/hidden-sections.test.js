// What is hidden has no effect, and a typo never publishes: both, for random pages.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { build, seeded, VAULT } from "../support/pages.js";

/** Each is whole by itself, but refers to things that others define, or pairs with a mark that others hold. */
const BLOCKS = [
  ...["", "", "", "Plain words", "# Title", "## Costs", "Setext\n===", "***", "*open", "shut*", "a `tick", "b` tock"],
  ...["- one\n- two", "- three", "  more", "1. first", "- [x] done", "- a\n  - b", "> quoted", "> [!NOTE]\n> Mind"],
  ...["| a | b |\n|---|--:|\n| 1 | 2 |", "| 3 | 4 |", "```js\nlet a;\n\n\nlet b;\n```", "    code", "$$\nx\n$$"],
  ...["See[^1]", "And[^2]", "[^1]: Note one", "[^2]: Note two", "^[inline]", "[ref]", "[ref]: Shed", "Para ^block"],
  ...["[[Shed]]", "[[Home#Costs]]", "[up](#costs)", "![](door.png)", "![[Shed]]", "#tag", "==lit=="],
  ...["<details>\n<summary>More</summary>\n", "</details>\n", "<b>bold", "</b>", "<table><tr><td>\n", "</table>\n"],
  ...["<h2>Costs</h2>\n", "x <textarea>", "x </textarea>", "<!gatefold-postponed:0>\n", "x <!\ufdd00>"],
  ...["<!-- note -->", "a <!-- b --> c", "%% aside %%", "a %% b", "x <!-- y", "z -->", "<!--\nlong\n-->"],
];
const blocks = (maxLength) => fc.array(fc.constantFrom(...BLOCKS), { maxLength });
const indent = (prefix, text) => text.replace(/^/gm, prefix);

const sectionFor = (names, word) =>
  fc
    .record({ inside: blocks(4), prefix: fc.constantFrom("", "", "", "  ", "> "), isCallout: fc.boolean() })
    .map(({ inside, prefix, isCallout }) => {
      const text = [`${word}\n`, ...inside, `\n![](${word}.png) [[Gate]]`].join("\n");
      // A quote takes in the lines next to it, so a callout needs blank lines, and they are not its own.
      const lines = isCallout ? `> [!only ${names}]\n${indent("> ", text)}` : `::: only ${names}\n${text}\n:::`;
      const around = isCallout ? [""] : [];
      return [...around, { text: indent(prefix, lines), names }, ...around];
    });
const hidden = sectionFor("crew", "quince");
const nested = fc.tuple(blocks(2), hidden, blocks(2)).map((parts) => ["::: only ben, ana", ...parts.flat(), "", ":::"]);
const run = fc.array(fc.oneof(blocks(3), blocks(3), sectionFor("ben", "medlar"), nested), { maxLength: 3 });
const pages = fc
  .tuple(run, hidden, run, fc.option(hidden), blocks(2))
  .map((parts) => parts.flat(3).filter((part) => part !== null));

function wikiOf(parts, isVault) {
  return build({
    ...(isVault && VAULT),
    "Home.md": `---\ntitle: Home\n---\n${parts.map((part) => `${part.text ?? part}\n`).join("")}`,
    "Reader.md": "![[Home]]\n\n![[Home#Costs]]\n\n![[Home#^block]] [[Home#costs]] [x](Home#COSTS)",
    "Shed.md": "Tools[^1]\n\n[^1]: Sharp",
    ...Object.fromEntries(["Gate.md", "door.png", "quince.png", "medlar.png"].map((file) => [file, "x"])),
  });
}

const seenByBen = (wiki) => ({
  html: wiki.html("Home"),
  markdown: wiki.markdown("Home"),
  included: wiki.html("Reader"),
  files: wiki.files(),
  backlinks: ["Shed", "Gate"].map((name) => wiki.backlinks(name)),
});

test("a page with sections that ben may not read is, for him, the page with their lines deleted", async () => {
  const counts = { tried: 0, compared: 0, shownToAna: 0 };
  await fc.assert(
    fc.asyncProperty(pages, fc.boolean(), async (parts, isVault) => {
      counts.tried++;
      const full = await wikiOf(parts, isVault);
      if (full.errors.length > 0) return;
      const bare = await wikiOf(
        parts.filter(({ names }) => names !== "crew"),
        isVault,
      );
      // Without a section between them, raw HTML can swallow the next one, and that is refused.
      if (bare.errors.length > 0) return assert.not.match(JSON.stringify(seenByBen(full)), "quince");
      assert.equal(seenByBen(full), seenByBen(bare));
      counts.compared++;
      if (full.html("Home", "ana").includes("quince") && full.html("Reader", "ana").includes("quince"))
        counts.shownToAna++;
    }),
    seeded(400),
  );
  assert.ok(counts.compared > counts.tried / 2, JSON.stringify(counts));
  assert.ok(counts.shownToAna > counts.compared * 0.8, JSON.stringify(counts));
});

const KEYS = [..."x:;[]!> \n\t-*#.,|(`1O", "\u200b", "\u00a0", "：", "о"];

/** Every text that one slip of a key makes of `text`, between two positions. */
function slipsOf(text, from, to) {
  const slips = new Set();
  for (let at = from; at < to; at++) {
    const [before, here, after] = [text.slice(0, at), text[at], text.slice(at + 1)];
    slips.add(before + after).add(before + after.slice(0, 1) + here + after.slice(1));
    for (const key of KEYS) slips.add(before + key + here + after).add(before + key + after);
  }
  return [...slips];
}

async function publishedOf(texts, files = {}) {
  const published = [];
  for (const text of texts) {
    const wiki = await build({ ...files, "Home.md": text });
    if (wiki.errors.length === 0 && /quince/.test(wiki.html() + wiki.markdown())) published.push(text);
  }
  return published;
}

test("no slip of one key in a section's marks publishes its text", async () => {
  const colons = "Open.\n\n::: only crew\nquince\n:::\n";
  const callout = "Open.\n\n> [!only crew]\n> quince\n";
  const slips = [...slipsOf(colons, 6, 21), ...slipsOf(colons, 27, 32), ...slipsOf(callout, 6, 23)];
  assert.ok(slips.length > 1000);
  assert.equal(await publishedOf(slips), []);
});

test("nor does a slip in the opener together with a forgotten closer", async () => {
  assert.equal(await publishedOf(slipsOf("Open.\n\n::: only crew\nquince\n", 7, 20)), []);
});

test("nor do other words, marks and places for a section", async () => {
  const colons = [
    "for crew",
    "solo crew",
    "only-for crew",
    "{.only crew}",
    '"only" crew',
    "restricted",
    "only",
    "crew only",
  ];
  const callouts = [
    "[!for crew]",
    "[!note|only crew]",
    "[only crew]",
    "![only crew]",
    "[!only] crew",
    "[!private]",
    "[[!only crew]]",
  ];
  const texts = [
    ...colons.map((words) => `::: ${words}\nquince\n:::`),
    ...callouts.map((words) => `> ${words}\n> quince`),
    "Open.\n\n    ::: only crew\n    quince\n    :::",
    "Open.\n\n\t> [!only crew]\n\t> quince",
    "- ::: only crew\n  quince\n  :::",
    `${"Long. ".repeat(1000)}::: only crew quince`,
    "| a |\n|---|\n| ::: only crew quince ::: |",
    "> Quote\n> [!only crew]\n> quince",
    "> [!only crew]\n\nquince",
    "> [!only crew]\n- quince",
    "<!-- ::: only crew -->\nquince\n<!-- ::: -->",
    "%% ::: only crew %%\nquince\n%% ::: %%",
    "%%\n::: only crew\n%%\nquince\n%%\n:::\n%%",
    "<!--\n> [!only crew]\n-->\n> quince",
    "> <!-- [!only crew] -->\n> quince",
    "a %% b\n\n> [!only crew]\n> c %% quince",
    "::: only crew\n%% a\n:::\nquince %%",
    "::: only crew\n<!--\n:::\n-->\nquince\n:::",
    "::: only crew\n::: tip\nx\n:::\nquince\n:::",
    "::: only crew\n:: tip\nx\n:::\nquince\n:::",
    "A[^1]\n\n[^1]: Note\n\n    ::: only crew\n    quince\n    :::",
  ];
  assert.equal(await publishedOf(texts, VAULT), []);
  assert.equal(await publishedOf(texts.filter((text) => !text.includes("%%"))), []);
});

test.run();
