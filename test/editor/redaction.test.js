// What an editor is shown of a file, and how the rest is put back.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { merge } from "../../dist/editor/conflicts/merge.js";
import { listedUser } from "../../dist/policy/review/actor.js";
import { reviewChange } from "../../dist/policy/review/review-change.js";
import { redactedFor, treeWithPage } from "../support/redaction.js";

const S = "::: only crew\nquince\n:::";
const RUNS = Number(process.env.REDACTION_RUNS ?? 300);

for (const [name, file, shown, typed, result] of [
  ["a paragraph above grows", `A\n\n${S}\n\nB\n`, "A\n\nB\n", "A\nA2\n\nB\n", `A\nA2\n\n${S}\n\nB\n`],
  ["a new heading does not take it", `A\n\n${S}\n\nB\n`, "A\n\nB\n", "A\n\n# N\n\nB\n", `A\n\n${S}\n\n# N\n\nB\n`],
  [
    "it follows a reworded paragraph",
    `a b c d\n\n${S}\n\nB\n`,
    "a b c d\n\nB\n",
    "N\n\na b c d e\n\nB\n",
    `N\n\na b c d e\n\n${S}\n\nB\n`,
  ],
  [
    "it stays above a section that is joined to its paragraph and holds a heading",
    `A\n\n${S}\n\n::: only ben\nB\n# H\n:::\n`,
    "A\n\n::: only ben\nB\n# H\n:::\n",
    "A\n::: only ben\nB\n# H\n:::\n",
    `A\n${S}\n::: only ben\nB\n# H\n:::\n`,
  ],
  ["at the end", `A\n\n${S}\n`, "A\n", "A\n\nB\n", `A\n\n${S}\n\nB\n`],
  ["at the top", `${S}\n\nA\n`, "A\n", "N\n\nA\n", `${S}\n\nN\n\nA\n`],
  ["all else is deleted", `A\n\n${S}\n\nB\n`, "A\n\nB\n", "", `${S}\n\n`],
  [
    "in a list",
    "- a\n  ::: only crew\n  - q\n  :::\n- b\n",
    "- a\n- b\n",
    "- a\n- c\n",
    "- a\n  ::: only crew\n  - q\n  :::\n- c\n",
  ],
  [
    "a callout swallows no new line",
    "A\n\n> [!only crew]\n> q\n",
    "A\n",
    "A\nB\n\nC\n",
    "A\nB\n\n> [!only crew]\n> q\n\nC\n",
  ],
  [
    "a quote is kept apart from a callout",
    "> [!only crew]\n> q\n\nA\n",
    "A\n",
    "> A\n",
    "> [!only crew]\n> q\n\n\n> A\n",
  ],
  [
    "a fence does not expose it",
    `A\n\n${S}\n\nB\n`,
    "A\n\nB\n",
    "```\nA\n\nB\n```\n",
    `\`\`\`\nA\n\nB\n\`\`\`\n\n${S}\n\n`,
  ],
  [
    "inside a section that is shown",
    `::: only ben\nA\n${S}\n:::\n`,
    "::: only ben\nA\n:::\n",
    "::: only ben\nA!\n:::\n",
    `::: only ben\nA!\n${S}\n:::\n`,
  ],
  [
    "a note follows its line",
    "a b <!-- q --> c d\nB\n",
    "a b c d\nB\n",
    "N\na b c d e\nB\n",
    "N\na b c d e <!-- q -->\nB\n",
  ],
  ["a note of several lines", "A %% q\nq %% B\n\nC\n", "A B\n\nC\n", "A B\n\nD\n", "A %% q\nq %% B\n\nD\n"],
  [
    "a definition as a note, in a callout that is shown",
    "> [!only ben]\n> [//]: # (q)\n> A\n",
    "> [!only ben]\n> A\n",
    "> [!only ben]\n> A\n> B\n",
    "> [!only ben]\n> [//]: # (q)\n> A\n> B\n",
  ],
  [
    "a definition as a note, in a list",
    "- a\n- [//]: # (q)\n- b\n",
    "- a\n-\n- b\n",
    "- a\n-\n- c\n",
    "- a\n- [//]: # (q)\n- c\n",
  ],
  ["a definition whose list is deleted", "- a\n\n    [//]: # (q)\n\nB\n", "- a\n\nB\n", "B\n", "[//]: # (q)\n\nB\n"],
  ["a note whose list is deleted", "- a\n\n    <!-- q -->\n\nB\n", "- a\n\nB\n", "B\n", "<!-- q -->\n\nB\n"],
  ["a definition whose heading becomes text", "# A\n[//]: # (q)\nB\n", "# A\nB\n", "A\nB\n", "A\n\n[//]: # (q)\n\nB\n"],
  ["a definition as a note, under text", "A\n[//]: # (q)\nB\n", "A\nB\n", "A\nC\n", "A\n[//]: # (q)\nC\n"],
  [
    "a definition as a note of two lines",
    "A\n\n[//]: # (q\nq)\n\nB\n",
    "A\n\nB\n",
    "A\n\nC\n",
    "A\n\n[//]: # (q\nq)\n\nC\n",
  ],
  [
    "a definition as a note, in a callout's title",
    "> [!only ben] [//]: # (q)\n> A\n",
    "> [!only ben]\n> A\n",
    "> [!only ben]\n> B\n",
    "> [!only ben] [//]: # (q)\n> B\n",
  ],
  [
    "a definition whose heading becomes text, in a callout",
    "> [!only ben]\n> # A\n> [//]: # (q)\n> B\n",
    "> [!only ben]\n> # A\n> B\n",
    "> [!only ben]\n> A\n> B\n",
    "> [!only ben]\n> A\n>\n> [//]: # (q)\n>\n> B\n",
  ],
  [
    "a note whose line is put into code, in a callout",
    "> [!only ben]\n> A\n> <!-- q -->\n> B\n> C\n",
    "> [!only ben]\n> A\n> B\n> C\n",
    "> [!only ben]\n> ```\n> A\n> B\n> ```\n> C\n",
    "> [!only ben]\n> ```\n> A\n> B\n> ```\n>\n> <!-- q -->\n>\n> C\n",
  ],
  [
    "a note whose list is deleted, in a section",
    "::: only ben\nA\n\n- a\n\n    <!-- q -->\n\nB\n:::\n",
    "::: only ben\nA\n\n- a\n\nB\n:::\n",
    "::: only ben\nA\n\nB\n:::\n",
    "::: only ben\nA\n\n<!-- q -->\n\nB\n:::\n",
  ],
  [
    "a note whose section is deleted",
    "A\n\n::: only ben\nB\n<!-- q -->\n:::\n",
    "A\n\n::: only ben\nB\n:::\n",
    "A\n",
    "A\n<!-- q -->\n",
  ],
  [
    "a note whose paragraph is deleted, after a section",
    "::: only ben\nA\n:::\n\nB <!-- q -->\n",
    "::: only ben\nA\n:::\n\nB\n",
    "::: only ben\nA\n:::\n",
    "::: only ben\nA\n::: <!-- q -->\n",
  ],
  [
    "a note whose section is respelt",
    "::: only ben,cy\nA <!-- q -->\n:::\n",
    "::: only ben,cy\nA\n:::\n",
    "::: only cy, ben\nA\n:::\n",
    "::: only cy, ben\nA <!-- q -->\n:::\n",
  ],
  [
    "a note whose next paragraph is deleted, at the end of a callout",
    "> [!only ben]\n> A\n>\n> <!-- q -->\n>\n> B\n\nC\n",
    "> [!only ben]\n> A\n>\n> B\n\nC\n",
    "> [!only ben]\n> A\n\nC\n",
    "> [!only ben]\n> A\n>\n> <!-- q -->\n>\n\nC\n",
  ],
  [
    "a definition whose paragraphs are joined, in a section",
    "::: only ben\nA\n\n[//]: # (q)\n\nB\n:::\n\nC\n",
    "::: only ben\nA\n\nB\n:::\n\nC\n",
    "::: only ben\nA B\n:::\n\nC\n",
    "::: only ben\nA B\n\n[//]: # (q)\n\n:::\n\nC\n",
  ],
  [
    "it does not split a callout above it that gains a paragraph",
    `> [!only ben]\n> A\n\n${S}\n`,
    "> [!only ben]\n> A\n",
    "> [!only ben]\n> A\n>\n> B\n",
    `> [!only ben]\n> A\n>\n> B\n\n${S}\n`,
  ],
  [
    "a note in a table's cell, in a callout",
    "> [!only ben]\n> | a |\n> | - |\n> | 1 <!-- q --> |\n> | 2 |\n\nC\n",
    "> [!only ben]\n> | a |\n> | - |\n> | 1 |\n> | 2 |\n\nC\n",
    "> [!only ben]\n> | a |\n> | - |\n> | 3 |\n> | 2 |\n\nC\n",
    "> [!only ben]\n> | a |\n> | - |\n> | 3 |\n> | 2 |\n>\n> <!-- q -->\n\nC\n",
  ],
  [
    "a note in a table's cell, above more of its callout",
    "> [!only ben]\n> | a |\n> | - |\n> | 1 <!-- q --> |\n>\n> B\n",
    "> [!only ben]\n> | a |\n> | - |\n> | 1 |\n>\n> B\n",
    "> [!only ben]\n> | a |\n> | - |\n> | 3 |\n>\n> B\n",
    "> [!only ben]\n> | a |\n> | - |\n> | 3 |\n>\n> <!-- q -->\n>\n> B\n",
  ],
  [
    "a note in a table's cell, in a callout that hidden text follows",
    "> [!only ben]\n> | a |\n> | - |\n> | 1 <!-- q --> |\n\n> [!only crew]\n> q\n",
    "> [!only ben]\n> | a |\n> | - |\n> | 1 |\n",
    "> [!only ben]\n> | a |\n> | - |\n> | 2 |\n",
    "> [!only ben]\n> | a |\n> | - |\n> | 2 |\n>\n> <!-- q -->\n\n> [!only crew]\n> q\n",
  ],
  [
    "it passes a callout that is joined to its paragraph, and leaves the note in it",
    `A\n\n${S}\n\n> [!only ben]\n> B\n>\n> <!-- q -->\n`,
    "A\n\n> [!only ben]\n> B\n",
    "A\n> [!only ben]\n> B\n",
    `A\n> [!only ben]\n> B\n>\n> <!-- q -->\n\n${S}\n\n`,
  ],
  [
    "it does not part a list item from its new quote",
    `1. a\n\n${S}\n`,
    "1. a\n",
    "1. a\n   > x\n2. b\n",
    `1. a\n   > x\n2. b\n\n${S}\n`,
  ],
  [
    "a callout of only a note, among paragraphs that change",
    "A\n\n> [!only ben]\n> <!-- q -->\n\nB\n",
    "A\n\n> [!only ben]\n\nB\n",
    "A\n\nX\n\nY\n\n> [!only ben]\n",
    "A\n\nX\n\nY\n\n> [!only ben]\n> <!-- q -->\n",
  ],
  ["a note that is never closed", "A\n\n<!-- q\nq\n", "A\n", "A\n\nB\n", "A\n\nB\n\n<!-- q\nq\n"],
  [
    "a note in code is text",
    "`<!-- a -->`\n\n\n\nB\n",
    "`<!-- a -->`\n\nB\n",
    "`<!-- a -->`\n\nB\nC\n",
    "`<!-- a -->`\n\n\n\nB\nC\n",
  ],
  [
    "rules",
    "---\n# q\nacl:\n  read: [ben]\ntitle: T\n---\nA\n",
    "---\ntitle: T\n---\nA\n",
    "A\n",
    "---\n# q\nacl:\n  read: [ben]\n---\nA\n",
  ],
  [
    "notes beside and among the fields that are shown",
    "---\n  # q1\ntitle: 'T # t' # q2\ntags:\n  # q3\n  - a#b # q4\nsum: | # q5\n  # kept\n---\nA\n",
    "---\ntitle: 'T # t'\ntags:\n  - a#b\nsum: |\n  # kept\n---\nA\n",
    "---\nsum: |\n  x\n---\nA\n",
    "---\nsum: |\n  x\n# q1\n# q2\n# q3\n# q4\n# q5\n---\nA\n",
  ],
  [
    "a note in JSON",
    '---\n{"title": "T"} # q\n---\nA\n',
    '---\n"title": "T"\n---\nA\n',
    "---\ntitle: U\n---\nA\n",
    "---\ntitle: U\n# q\n---\nA\n",
  ],
  [
    "rules in JSON",
    '---\n{"owner": "ana", "title": "T"}\n---\nA\n',
    '---\n"title": "T"\n---\nA\n',
    "---\ntitle: U\n---\nA\n",
    '---\ntitle: U\n"owner": "ana"\n---\nA\n',
  ],
]) {
  test(name, () => {
    const redacted = redactedFor("ben", file);
    assert.is(redacted.shown, shown);
    assert.is(redacted.restore(shown).text, file);
    assert.is(redacted.restore(typed).text, result);
  });
}

test("a hidden comment does not mask a callout whose text was typed without its marks", () => {
  assert.is(redactedFor("ben", "> [!only ben]\n> <!-- q -->\n> A\n").restore("> [!only ben]\n\nB\n"), null);
  const onlyComment = redactedFor("ben", "> [!only ben]\n> <!-- q -->\n\nA\n");
  assert.is(onlyComment.restore("> [!only ben]\n\nB\n").text, "> [!only ben]\n> <!-- q -->\n\nB\n");
  for (const hidden of ["<!-- q -->", "[//]: # (q)", "::: only crew\n> q\n> :::"]) {
    const shownEmpty = redactedFor("ben", `> [!only ben]\n>\n> ${hidden}\n\nC\n`);
    assert.is(shownEmpty.restore("> [!only ben]\n\nB\n\nC\n"), null);
    const another = redactedFor("ben", `> [!only ben]\n> ${hidden}\n\nM\n\n> [!only ben]\n>\n> ${hidden}\n>\n> B\n`);
    assert.is(another.restore("> [!only ben]\n> X\n\nM\n\n> [!only ben]\n\nB\n"), null);
  }
});

test("a definition is not left outside its callout", () => {
  const redacted = redactedFor("ben", "> [!only ben,cy]\n> A\n>\n> [//]: # (q)\n>\n> B\n\nC\n");
  assert.match(redacted.restore("> [!only ben,cy]\n> B\n\nC\n").text, "> B\n>\n> [//]: # (q)\n>\n\nC");
  assert.is(redacted.restore("C\n"), null);
  assert.match(redacted.restore(redacted.shown.replace("ben,cy", "cy, ben")).text, "> A\n>\n> [//]: # (q)\n>\n> B");
});

for (const [name, file, typed] of [
  ["its line moves out", "::: only ben\nA <!-- q -->\nB\n:::\n", "A\n::: only ben\nB\n:::\n"],
  ["the lines above it move out", "::: only ben\nA\nB\n\n<!-- q -->\n\nC\n:::\n", "A\nB\n\n::: only ben\nC\n:::\n"],
  ["its callout moves", "> [!only ben]\n> A\n> %% q %%\n\nB\nC\nD\n", "B\nC\nD\n\n> [!only ben]\n> A\n"],
]) {
  test(`a comment stays in its section when ${name}`, () => {
    const { text } = redactedFor("ben", file).restore(typed);
    assert.match(redactedFor("ben", text, { comments: true }).shown, " q ");
    assert.not.match(redactedFor("cy", text, { comments: true }).shown, " q ");
  });
}

test("a comment outlives its section only if the page's owner could read it already", () => {
  const restored = (owner, typed) =>
    redactedFor("ben", `---\nowner: ${owner}\n---\nA\n\n::: only ben, ana\nB <!-- q -->\n:::\n`).restore(typed);
  for (const typed of ["A\n", "A\n\n::: only ben, ana, cy\nB\n:::\n"]) {
    assert.match(restored("ana", typed).text, "<!-- q -->");
    assert.is(restored("cy", typed), null);
  }
});

test("those who see notes do not see a section that is commented out", () => {
  const { shown } = redactedFor("ben", `A <!-- note -->\n\n%%\n${S}\n%%\n\n<!--\n${S}\n-->\n`, { comments: true });
  assert.match(shown, "note");
  assert.not.match(shown, "quince");
});

const OPEN = [
  "alpha",
  "beta gamma",
  "# Heading",
  "- item",
  "> quote",
  "| a | b |\n|---|---|\n| 1 | 2 |",
  "```\ncode\n\n\nmore\n```",
  "<div>\nhtml\n</div>",
  "***",
];
const HIDDEN = [
  S,
  "> [!only crew]\n> quince",
  "<!-- quince -->",
  "%% quince\n\nquince %%",
  "[//]: # (quince)",
  `::: only crew\n${S}\n\n<!-- quince -->\n:::`,
];
const ODD = ["", "", "```", "<!--", "-->", "%%", "<pre>", "    indented", ">", ":::", "---", "`", "~~~"];
const blocks = fc.array(fc.constantFrom(...OPEN, ...HIDDEN), { maxLength: 8 });
const edits = (lines) =>
  fc.array(fc.tuple(fc.nat(30), fc.nat(2), fc.array(fc.constantFrom(...lines), { maxLength: 2 })), {
    minLength: 1,
    maxLength: 4,
  });
// A quote needs two blank lines above it, so as not to look like a part of a callout.
const gapAfter = (block, next) => (block.startsWith("> [!only") && next === "> quote" ? "\n" : "");
const join = (list) => list.map((block, index) => `${block}\n${gapAfter(block, list[index + 1])}`).join("\n");

function edited(text, changes) {
  const lines = text.split("\n").slice(0, -1);
  for (const [at, removed, added] of changes) lines.splice(at % (lines.length + 1), removed, ...added);
  return lines.map((line) => `${line}\n`).join("");
}

test("what is hidden in a box or a tab is not shown, and is still there after an edit", async () => {
  const inside = (text) => text.replace(/^(?=.)/gm, "    ");
  const openers = ["!!! note", '=== "A"', "{% tab %}", "::: tip\n    first"];
  const hiddenBlocks = [...HIDDEN, '::: only crew\n:::tip\nquince\n:::\n=== "quince"\n    quince\n:::'];
  for (const [opener, hidden] of openers.flatMap((each) => hiddenBlocks.map((block) => [each, block]))) {
    const file = `${opener}\n\n${inside(`alpha\n\n${hidden}\n\nbeta`)}\n`;
    const redacted = redactedFor("ben", file);
    assert.is(redacted.shown, `${opener}\n\n    alpha\n\n    beta\n`);
    assert.is(redacted.restore(redacted.shown.replace("beta", "gamma")).text, file.replace("beta", "gamma"));
    // Without its opener the body is code, in which the marks would hide nothing.
    assert.not.match(await shownAfterSaving(file, redacted.shown.replace(opener, "Text")), "quince");
  }
});

/** What ben would be shown next. "" if his save is refused. */
async function shownAfterSaving(file, typed) {
  const text = redactedFor("ben", file).restore(typed)?.text;
  if (text === undefined) return "";
  const violations = await reviewChange(treeWithPage(file), treeWithPage(text), listedUser("ben"));
  return violations.length > 0 ? "" : redactedFor("ben", text).shown;
}

test("what is shown is the same with and without what is hidden", () => {
  const property = (all) =>
    assert.is(
      redactedFor("ben", join(all)).shown,
      redactedFor("ben", join(all.filter((block) => !HIDDEN.includes(block)))).shown,
    );
  fc.assert(fc.property(blocks, property), { seed: 1, numRuns: RUNS });
});

test("any edit that would be accepted without the hidden parts is accepted with them, and keeps them hidden", async () => {
  const count = (text) => text.split("quince").length;
  const property = async (all, changes) => {
    const [file, redacted] = [join(all), redactedFor("ben", join(all))];
    const typed = edited(redacted.shown, changes);
    fc.pre((await reviewChange(treeWithPage(redacted.shown), treeWithPage(typed), listedUser("ben"))).length === 0);
    const { text } = redacted.restore(typed);
    assert.is(count(text), count(file));
    assert.equal(await reviewChange(treeWithPage(file), treeWithPage(text), listedUser("ben")), []);
    assert.not.match(redactedFor("ben", text).shown, "quince");
  };
  await fc.assert(fc.asyncProperty(blocks, edits([...OPEN, ...ODD]), property), { seed: 2, numRuns: RUNS });
});

test("hidden text stays in its section, whichever of the section's paragraphs are deleted, joined or added", () => {
  const inside = fc.array(fc.constantFrom("alpha", "beta", ...HIDDEN), { maxLength: 5 });
  const typed = fc.array(fc.constantFrom("alpha", "beta", "new", "alpha\nbeta"), { minLength: 1, maxLength: 3 });
  const sections = fc.constantFrom(
    (text) => `::: only ben\n${text}\n:::`,
    (text) => `> [!only ben]\n${text.replace(/^/gm, "> ").replace(/ $/gm, "")}`,
  );
  const property = (before, after, section, end) => {
    const pageOf = (paragraphs) => `Top\n\n${section(paragraphs.join("\n\n"))}\n${end}`;
    const file = pageOf(["gamma", ...before]);
    const { text } = redactedFor("ben", file).restore(pageOf(after));
    assert.is(text.split("quince").length, file.split("quince").length);
    assert.is(redactedFor("cy", text, { comments: true }).shown, `Top\n${end}`);
  };
  fc.assert(fc.property(inside, typed, sections, fc.constantFrom("", "\nEnd\n"), property), { seed: 4, numRuns: RUNS });
});

test("hidden text stays below a quote, whatever lines the quote gains", () => {
  const added = fc.array(fc.constantFrom(">", "> ", "> new", "> > new", "> >"), { minLength: 1, maxLength: 4 });
  const openers = fc.constantFrom("> quote", "> [!only ben]\n> quote");
  const ends = fc.constantFrom([], ["End"]);
  const property = (opener, lines, hidden, oldEnd, newEnd) => {
    const quote = [opener, ...lines].join("\n");
    const { text } = redactedFor("ben", join(["Top", opener, hidden, ...oldEnd])).restore(
      join(["Top", quote, ...newEnd]),
    );
    assert.is(text.replaceAll("\n\n\n", "\n\n").trimEnd(), join(["Top", quote, hidden, ...newEnd]).trimEnd());
  };
  fc.assert(fc.property(openers, added, fc.constantFrom(...HIDDEN), ends, ends, property), { seed: 5, numRuns: RUNS });
});

test("with no blank line above the next heading, none is added, and hidden text that needs none stays above it", () => {
  const parts = fc.tuple(fc.constantFrom("", "\nalpha", "\n\n- item", "\n\n> quote"), fc.constantFrom("\n", "\n\n"));
  const property = ([text, gap], hidden, end, rest) => {
    fc.pre(gap === "\n\n" || !text.endsWith("quote"));
    const file = `## One\n\nbeta\n\n## Two${text}${gap}${hidden}\n${end}`;
    const typed = `## Two${text}\n## One${rest}\n${end}`;
    const restored = redactedFor("ben", file).restore(typed).text;
    assert.is(restored.split("quince").length, file.split("quince").length);
    assert.is(redactedFor("ben", restored).shown, typed);
    // Quotes, callouts and definitions cannot do without a blank line.
    if (!text.endsWith("quote") && !/^[>[]/.test(hidden))
      assert.ok(restored.lastIndexOf("quince") < restored.indexOf("## One"), restored);
  };
  const [ends, rests] = [fc.constantFrom("", "\n## Three\n"), fc.constantFrom("\nbeta", "\n\nbeta")];
  const hidden = fc.constantFrom(...HIDDEN, `${S}\n\n${S}`);
  fc.assert(fc.property(parts, hidden, ends, rests, property), { seed: 6, numRuns: RUNS });
});

test("a merge loses no line that either side added", () => {
  const property = (all, mine, theirs) => {
    const base = join(all);
    const { text } = merge(edited(base, mine), base, edited(base, theirs), () => "both");
    const count = (whole, word) => whole.split(word).length;
    assert.equal(
      [count(text, "mine"), count(text, "theirs")],
      [count(edited(base, mine), "mine"), count(edited(base, theirs), "theirs")],
    );
  };
  fc.assert(fc.property(blocks, edits(["mine", ""]), edits(["theirs", ""]), property), { seed: 3, numRuns: RUNS });
});

test.run();
