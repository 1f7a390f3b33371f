import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { merge } from "../../dist/editor/conflicts/merge.js";
import { redactedFor } from "../support/redaction.js";

const lines = (text) => (text === "" ? "" : `${text.replaceAll("/", "\n")}\n`);

// A slash ends a line. A list in place of the result is the two versions of each conflict.
for (const [name, base, mine, theirs, result] of [
  ["neighbouring lines", "a/b/c", "A/b/c", "a/B/c", "A/B/c"],
  ["a line added beside a changed one", "a/b", "a/new/b", "a/B", "a/new/B"],
  ["a line removed beside a changed one", "a/b/c", "a/c", "a/b/C", "a/C"],
  [
    "different words of a line",
    "We meet on Monday at ten.",
    "We meet on Friday at ten.",
    "We meet on Monday at nine.",
    "We meet on Friday at nine.",
  ],
  ["cells of a row", "|1|2|", "|3|2|", "|1|4|", "|3|4|"],
  ["Japanese", "月曜の十時です", "火曜の十時です", "月曜の九時です", "火曜の九時です"],
  ["the same change, and another", "a b c d e", "a B c d e", "a B c d E", "a B c d E"],
  ["the same word", "Pay 1,000 now", "Pay 2,000 now", "Pay 1,500 now", [["Pay 2,000 now", "Pay 1,500 now"]]],
  ["a word in a phrase that is rewritten", "a b c d", "w x y d", "a b new c d", [["w x y d", "a b new c d"]]],
  ["a line that is removed and changed", "a/b c/d", "a/d", "a/b C/d", [["", "b C"]]],
  ["two additions at one place", "a", "a/mine", "a/theirs", [["mine", "theirs"]]],
  ["only the line that both changed", "a 1/b 2/c 3", "A 1/b 5/c 3", "a 1/b 6/c 4", [["b 5", "b 6"]]],
  ["lines of one section", "::: only a/b/c/:::", "::: only a/B/c/:::", "::: only a/b/C/d/:::", "::: only a/B/C/d/:::"],
  ["lines of one callout", "> [!only a]/> b", "> [!only a] A/> b", "> [!only a]/> b/> c", "> [!only a] A/> b/> c"],
  ["a new section, and a line elsewhere", "a//b", "A//b", "a//::: only a/b/:::", "A//::: only a/b/:::"],
  ...[
    ["a section that was opened", "::: only a/b/c/:::", "::: only a/b/quince/c/:::", "b/c"],
    ["a section that was widened", "::: only a/b/c/:::", "::: only a/b/quince/c/:::", "::: only a, z/b/c/:::"],
    ["a section that was cut short", "::: only a/b/c/d/:::", "::: only a/b/c/quince/d/:::", "::: only a/b/:::/c/d"],
    ["the end of a callout that was opened", "> [!only a]/> b", "> [!only a]/> b/> quince", "b"],
    ["a line of a callout that was opened", "> [!only a]/> b c d", "> [!only a]/> b c quince", "b c d"],
    ["what became a callout", "b/c", "b//x/c", "> [!only a]/> b/> c"],
  ].flatMap(([where, base, one, other]) => [
    [`my words in ${where}`, base, one, other, [[one, other]]],
    [`their words in ${where}`, base, other, one, [[other, one]]],
  ]),
]) {
  test(`merging: ${name}`, () => {
    const { text, conflicts } = merge(lines(mine), lines(base), lines(theirs), () => "");
    if (typeof result === "string") assert.equal([text, conflicts], [lines(result), []]);
    else
      assert.equal(
        conflicts.map((each) => [each.mine, each.theirs]),
        result.map((versions) => versions.map(lines)),
      );
  });
}

test("whichever version is kept, no new word is lost but those of the other version", () => {
  const words = fc.array(fc.constantFrom("a", "b", "c", "d", "\n", "\n"), { minLength: 1, maxLength: 14 });
  const edits = fc.array(fc.tuple(fc.nat(14), fc.nat(2), fc.boolean()), { maxLength: 3 });
  const textOf = (items) => `${items.join(" ").replace(/ ?\n ?/g, "\n")}\n`;
  const edited = (items, changes, who) =>
    textOf(
      changes.reduce(
        (all, [at, removed, adds], index) => all.toSpliced(at, removed, ...(adds ? [who + index] : [])),
        items,
      ),
    );
  const property = (items, ofMine, ofTheirs) => {
    const texts = { mine: edited(items, ofMine, "mine"), theirs: edited(items, ofTheirs, "theirs") };
    for (const kept of ["mine", "theirs"]) {
      const { text } = merge(texts.mine, textOf(items), texts.theirs, () => kept);
      const own = new RegExp(`\\b${kept}\\d\\b`, "g");
      assert.equal(text.match(own), texts[kept].match(own));
    }
  };
  fc.assert(fc.property(words, edits, edits, property), { seed: 1, numRuns: 2000 });
});

test("to keep their version gives up nothing that was typed after the choice was offered", () => {
  const after = (typed) =>
    merge(
      lines(typed),
      lines("On Monday we sail"),
      lines("On Friday we sail"),
      () => "theirs",
      () => lines("On Sunday we sail"),
    );
  assert.is(after("On Sunday we sail").text, lines("On Friday we sail"));
  assert.is(after("On Sunday we row/Bring oars").text, lines("On Friday we row/Bring oars"));
  assert.not.ok(after("On Saturday we sail").isResolved);
});

// A bar is a blank line, and S a section that is hidden from the person who types.
const blocks = (text) => `${text.replaceAll("|", "\n\n").replace("S", "::: only crew\nquince\n:::")}\n`;
for (const [name, file, typed, result] of [
  ["moves down", "# A|a|S|# B|b|b2", "# B|b|b2|# A|a", "# B|b|b2|# A|a|S"],
  ["moves up", "# A|a|a2|# B|b|S", "# B|b|# A|a|a2", "# B|b|S|# A|a|a2"],
  ["has nothing else below it", "# A|S|# B|b", "# B|b|# A", "# B|b|# A|S"],
  ["moves, and its text is reworded", "# A|a|S|# B|b|b2", "# B|b|b2|# A|x", "# B|b|b2|# A|S|x"],
  ["moves, and is reworded", "# A|S|a|# B|b|b2|b3", "# B|b|b2|b3|# X|a", "# B|b|b2|b3|# X|S|a"],
  ["moves past one of the same words", "# A|## N|S|# B|## N", "# B|## N|# A|## N", "# B|## N|# A|## N|S"],
  ["stays, and its last paragraph moves", "# A|a|a2|S|# B|b", "# A|a|# B|b|a2", "# A|a|S|# B|b|a2"],
  ["is underlined", "A\n=|a|S|B\n=|b|b2", "B\n=|b|b2|A\n=|a", "B\n=|b|b2|A\n=|a|S"],
]) {
  test(`a hidden section stays under a heading that ${name}`, () => {
    assert.is(
      redactedFor("ben", blocks(file))
        .restore(blocks(typed))
        .text.replace(/\n{3,}/g, "\n\n")
        .trim(),
      blocks(result).trim(),
    );
  });
}

test("in whatever order the headings are put, each keeps its hidden sections", () => {
  const part = fc.array(fc.constantFrom("Same.", "Own", "- item", "hidden"), { maxLength: 4 });
  const property = (parts, order, gap) => {
    const textOf = (number, isWhole) =>
      [
        `## H${number}`,
        ...parts[number].flatMap((kind) =>
          kind !== "hidden"
            ? kind.replace("Own", `Own ${number}`)
            : isWhole
              ? `::: only crew\nquince ${number}\n:::`
              : [],
        ),
      ].join("\n\n");
    const redacted = redactedFor("ben", `${[0, 1, 2, 3].map((number) => textOf(number, true)).join("\n\n")}\n`);
    const { text } = redacted.restore(`${order.map((number) => textOf(number, false)).join(gap)}\n`);
    for (const [, number, below] of text.matchAll(/## H(\d)([^#]*)/g))
      assert.equal(below.match(/quince \d/g), textOf(Number(number), true).match(/quince \d/g));
  };
  const orders = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 });
  const gaps = fc.constantFrom("\n\n", "\n");
  fc.assert(fc.property(fc.tuple(part, part, part, part), orders, gaps, property), { seed: 1, numRuns: 150 });
});

test.run();
