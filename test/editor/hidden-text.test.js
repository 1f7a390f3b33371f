// The build, the editor and the review of a change each decide what text is hidden from a person. They must agree.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { listedUser } from "../../dist/policy/review/actor.js";
import { reviewChange } from "../../dist/policy/review/review-change.js";
import { build } from "../support/pages.js";
import { redactedFor, treeWithPage } from "../support/redaction.js";

const prefixed = (text, first, rest = first) => first + text.replaceAll("\n", `\n${rest}`);

/** Each `@` becomes a word of its own, which starts with `crew` inside a section that ben may not read. */
const { body } = fc.letrec((tie) => ({
  body: fc.array(tie("block"), { minLength: 1, maxLength: 3 }).map((blocks) => blocks.join("\n\n")),
  block: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("@", "@ <!-- @ -->", "%% @ %%", "<!--\n:::\n@\n-->", "%%\n::: tip\n:::\n@\n%%", "```\n:::\n@\n```"),
    fc.constantFrom("[//]: # (@)", "[comment]: <> (@)", "- [//]: # (@)", "```\n[//]: # (@)\n```"),
    fc.constantFrom("# A\n[//]: # (@)\n@", "1. [//]: # (@)\n   @", "[//]: # (@\n@)"),
    tie("section"),
    tie("section").map((text) => prefixed(`@\n\n${text}\n\n@`, "> ")),
    tie("section").map((text) => prefixed(`@\n\n${text}`, "- ", "  ")),
  ),
  section: fc
    .tuple(fc.constantFrom("crew", "ben"), fc.constantFrom("", " <!-- @ -->", null), tie("body"))
    .map(([who, comment, inside]) => {
      const text =
        comment === null
          ? prefixed(`[!only ${who}] @\n${inside}`, "> ")
          : `::: only ${who}${comment}\n${inside}\n:::${comment}`;
      return who === "crew" ? text.replaceAll(/(crew)?@/g, "crew@") : text;
    }),
}));

const pages = fc.array(body, { minLength: 1, maxLength: 3 }).map((blocks) => {
  let count = 0;
  return `${blocks.join("\n\n").replaceAll("@", () => `w${count++}x`)}\n`;
});
const wordsIn = (text) => text.match(/\w*w\d+x/g) ?? [];

async function refusalsOf(before, after) {
  const violations = await reviewChange(treeWithPage(before), treeWithPage(after), listedUser("ben"));
  return violations.map(({ code }) => code);
}

test("the editor shows a writer the words that the page's Markdown shows them", async () => {
  const property = async (text) => {
    const redacted = redactedFor("ben", text);
    fc.pre(redacted !== null);
    assert.equal(wordsIn(redacted.shown), wordsIn((await build({ "Home.md": text })).markdown()));
  };
  await fc.assert(fc.asyncProperty(pages, property), { seed: 1, numRuns: 150 });
});

test("the page shows a reader the words that its Markdown shows them", async () => {
  const property = async (text) => {
    const wiki = await build({ "Home.md": text });
    // Directly under a callout's title a definition is text, which the page prints.
    fc.pre(wiki.errors.length === 0 && !/\[!only.*\n[ >]*\[(\/\/|comment)\]/.test(text));
    assert.equal(wordsIn(wiki.html()), wordsIn(wiki.markdown()));
  };
  await fc.assert(fc.asyncProperty(pages, property), { seed: 3, numRuns: 150 });
});

test("putting hidden text back shows no outsider what was typed in a section", async () => {
  const edits = fc.constantFrom(
    () => "",
    (line) => `${line.replace(/(#|-|1\.) /, "")}\n`,
    (line, marks) => `${marks}\`\`\`\n${line}\n${marks}x\n`,
  );
  const seenByCy = (text) => wordsIn(redactedFor("cy", text)?.shown ?? "");
  const property = (inside, number, edit) => {
    const redacted = redactedFor("ben", `${prefixed(`[!only ben]\n\n${inside}\nw99x`, "> ")}\n`);
    fc.pre(redacted !== null);
    const lines = redacted.shown.split("\n").slice(0, -1);
    const at = 1 + (number % (lines.length - 1));
    const typed = lines
      .map((line, index) => (index === at ? edit(line, /^[ >]*/.exec(line)[0]) : `${line}\n`))
      .join("");
    const restored = redacted.restore(typed);
    fc.pre(restored !== null);
    assert.equal(seenByCy(restored.text), seenByCy(typed));
  };
  fc.assert(fc.property(pages, fc.nat(), edits, property), { seed: 4, numRuns: 300 });
});

test("the review protects just the sections that the editor takes out", async () => {
  const property = async (text, number) => {
    const redacted = redactedFor("ben", text, { notes: true });
    fc.pre(redacted !== null);
    const word = wordsIn(text).at(number % wordsIn(text).length);
    const isHidden = word.startsWith("crew");
    if (isHidden) assert.not.match(redacted.shown, word);
    assert.equal(await refusalsOf(text, text.replace(word, "changed")), isHidden ? ["hidden-section"] : []);
  };
  await fc.assert(fc.asyncProperty(pages, fc.nat(), property), { seed: 2, numRuns: 300 });
});

for (const [name, text, refusals] of [
  ["text after a closer that has a comment", "::: only crew\nA\n::: <!-- end -->\n\nold\n", []],
  ["the rest of a quote around a callout", "> > [!only crew]\n> > A\n>\n> old\n", []],
  [
    "a comment that holds `:::`, inside a section",
    "::: only crew\nA\n\n<!--\n:::\nold\n-->\n:::\n",
    ["hidden-section"],
  ],
  ["a comment that a callout takes in without a `>`", "> [!only crew]\n> A\n%% old %%\n", ["hidden-section"]],
]) {
  test(`where a section ends: ${name}`, async () => {
    assert.equal(await refusalsOf(text, text.replace("old", "new")), refusals);
  });
}

test.run();
