// Text that is restricted now is restricted in history, and a commit that did not build opens nothing.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { EDITED_WIKI, pastOf, visitor } from "../support/editor.js";
import { crewOnly, page } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { serve } from "../support/server.js";

const only = (text, who = "crew") => `::: only ${who}\n${text}\n:::`;
const text = (...blocks) => `${blocks.join("\n\n")}\n`;
const PAY = "Quince earns 90k";
const OPEN = text("Top.", PAY, "Middle.", "End.");
const WRAPPED = text("Top.", only(PAY), "Middle.", "End.");
const GONE = text("Top.", "Middle.", "End.");

/** Each is the versions of a page. Ben may not read about quince in the last. */
const RESTRICTED = {
  "wrapped in a section": [OPEN, WRAPPED],
  "wrapped in a callout": [OPEN, text("Top.", `> [!only crew]\n> ${PAY}`, "Middle.", "End.")],
  "made a callout's title": [OPEN, text("Top.", `> [!only crew] ${PAY}`, "Middle.", "End.")],
  "in a section that is narrowed": [OPEN, WRAPPED.replace("crew", "crew, ben"), WRAPPED],
  "in a callout that is narrowed": ["ben", "crew"].map((who) => text("Top.", `> [!only ${who}] Quince\n> ${PAY}`)),
  "wrapped in a nested section": [PAY, only(PAY)].map((inner) => text("Top.", only(`Ours.\n\n${inner}`, "crew, ben"))),
  "made a comment": [OPEN, text("Top.", `<!-- ${PAY} -->`, "Middle.", "End.")],
  "made a definition comment": [OPEN, text("Top.", `[//]: # (${PAY})`, "Middle.", "End.")],
  "in part made a comment": [OPEN, text("Top.", "%% Quince %% earns 90k", "Middle.", "End.")],
  "moved into a section": [OPEN + text("", only("Other.")), GONE + text("", only(`Other.\n${PAY}`))],
  "moved and reworded": [OPEN, GONE + text("", only("- **Quince** earns 95k a year"))],
  "wrapped and rewritten": [OPEN, text("Top.", only("A raise is due."), "Middle.", "End.")],
  "wrapped, with a note left behind": [OPEN, text("Top.", "Ask the crew.", only("Quince: 95k"), "Middle.", "End.")],
  "wrapped with new line breaks": [OPEN, text("Top.", only("Quince\nearns 90k"), "Middle.", "End.")],
  "edited and later wrapped": [OPEN.replace("90k", "80k"), OPEN, WRAPPED],
  "wrapped and later edited": [OPEN, WRAPPED, WRAPPED.replace(PAY, "Nothing alike")],
  "wrapped and later deleted": [OPEN, WRAPPED, GONE],
  "wrapped, opened and wrapped": [OPEN, WRAPPED, OPEN, WRAPPED],
  "wrapped as the line ends change": [OPEN, `\ufeff${WRAPPED.replaceAll("\n", "\r\n")}`],
  "wrapped after a version that is no page": [OPEN, `---\n: [\n---\n${OPEN}`, WRAPPED],
  "wrapped after a mistyped try": [OPEN, WRAPPED.replace("only", "onyl"), WRAPPED],
  "a table and code, wrapped": [(table) => table, only].map((wrap) =>
    text("Top.", wrap("| Quince | 90k |\n|---|---|\n\n```\nquince\n```"), "```\nEnd.\n```"),
  ),
};
/** Ben may still read about medlar in the past. */
const NOT_RESTRICTED = {
  deleted: [text("Top.", "Medlar.", only(PAY)), text("Top.", only(PAY))],
  "deleted as other text is wrapped": [`${OPEN}\nMedlar.\n`, WRAPPED],
  "reworded as the next line is wrapped": [OPEN.replace("Top.", "Top medlar."), WRAPPED],
  "wrapped and opened again": [OPEN, WRAPPED, GONE + text("", PAY)].map((each) => each.replace("Quince", "Medlar")),
};

/** Each stops the build of a commit in which a page is open that was not meant to be. */
const FAULTS = {
  "a mistyped glob": { "gatefold.yml": `${EDITED_WIKI["gatefold.yml"]}paths: {"Pya-*": {read: [crew]}}\n` },
  "a bad rule file elsewhere": { "far/_acl.yml": "read: [crow]\n" },
  "a bad section elsewhere": { "Far.md": "::: onyl crew\nText.\n:::\n" },
  "an unmet assertion": { "_expect.yml": "- ben cannot read Home\n" },
  "a cycle of includes": { "Far.md": "![[Farther]]\n", "Farther.md": "![[Far]]\n" },
  "a bad comment": { "_comments/Home/1.md": page("author: ana\ndate: 2025-01-01", only("Text.")) },
  "a stray key elsewhere, under strict": {
    "gatefold.yml": `${EDITED_WIKI["gatefold.yml"]}strict: true\n`,
    "Far.md": page("restricted: crew"),
  },
  "a bad template": { "_theme/page.liquid": "{% if %" },
  "a missing logo": { "gatefold.yml": `${EDITED_WIKI["gatefold.yml"]}logo: none.png\n` },
};

const nameOf = (label) => label.replace(/\W+/g, "-");
const folder = repository({ ...EDITED_WIKI, "Vault.md": crewOnly("Old.") });
const stored = (name) => readFileSync(join(folder, `${name}.md`), "utf8");
const save = (files, message = "Change") => commit(folder, files, { message });
const first = {};

for (const [label, versions] of Object.entries({ ...RESTRICTED, ...NOT_RESTRICTED })) {
  const file = `${nameOf(label)}.md`;
  const ids = versions.map((version, index) => save({ [file]: version }, index === 0 ? "Add quince" : "Change"));
  first[label] = ids[0];
  save({ [file]: `${versions.at(-1)}\nLater.\n` });
}
for (const [label, files] of Object.entries(FAULTS)) {
  const file = `${nameOf(label)}.md`;
  const mended = Object.fromEntries(Object.keys(files).map((path) => [path, EDITED_WIKI[path] ?? null]));
  first[label] = save({ ...files, [file]: OPEN }, "Add quince");
  save({ ...mended, [file]: GONE }, "Drop quince");
}

save({ "Stray.md": page("restricted: crew", PAY), "Beside-stray.md": "Top.\n\nMedlar.\n" });
save({ "Stray.md": "Open.\n", "Beside-stray.md": "Top.\n" });

const withLayout = `${EDITED_WIKI["gatefold.yml"]}layout: docs\n`;
save({ "gatefold.yml": withLayout, "Far.md": "![[Far]]\n", "Beside-cycle.md": "Top.\n\nMedlar.\n" });
save({ "gatefold.yml": EDITED_WIKI["gatefold.yml"], "Far.md": null, "Beside-cycle.md": "Top.\n" });

const LONG = "A long opening that stays the same, so that the page is known under its next name.";
save({ "Before.md": text(LONG, PAY) });
save({ "Before.md": null, "After.md": text(LONG, only(PAY), "Later.") });

for (const target of ["Vault", "Annex"]) {
  first[target] = save({ [`To-${target}.md`]: `${OPEN}\nMedlar.\n` });
  save({
    [`To-${target}.md`]: GONE,
    [`${target}.md`]: target === "Vault" ? crewOnly(`Old.\n\n${PAY}`) : text(only(PAY)),
  });
}

for (const [name, folder] of [
  ["Split", ""],
  ["Split-away", "safe/"],
]) {
  const part = `The medlar tree of ${name} is old.\n`;
  save({ [`${name}.md`]: `Top.\n\n${part}` });
  save({ [`${name}.md`]: "Top.\n", [`${name}-part.md`]: part });
  save({ [`${name}-part.md`]: null, [`${folder}${name}-tree.md`]: part, "safe/_acl.yml": "read: [crew]\n" });
}
save({ "Split-reused.md": `Top.\n\n${PAY}\n` });
save({ "Split-reused.md": "Top.\n", "Reused.md": crewOnly(PAY) });
save({ "Reused.md": null, "Kept.md": crewOnly(PAY) });
save({ "Reused.md": "Another page.\n" });
for (const desk of ["medlar", "help"]) {
  const body = text("Top.", `Questions go to the ${desk} desk on the second floor.`);
  save({ "Footer.md": body, "Hidden-footer.md": crewOnly(body) });
}

save({ "One.md": "One.\n", "Two.md": OPEN }, "Add quince to the second page");
save({ "Two.md": WRAPPED });

/** Two branches from `base`, whose merge is `merged`. All the commits have one time, so that it gives no order. */
function merge(name, base, ours, theirs, merged, theirOthers = {}) {
  const when = { date: "2026-01-01T00:00:00Z" };
  const change = (version, others = {}) => commit(folder, { [`${name}.md`]: version, ...others }, when);
  change(base);
  git(folder, ["checkout", "-q", "-b", name]);
  for (const version of theirs) change(version, theirOthers);
  git(folder, ["checkout", "-q", "main"]);
  for (const version of ours) change(version);
  git(folder, ["merge", "-q", "--no-commit", "-s", "ours", name]);
  change(merged, theirOthers);
}
const more = (version, ...lines) => version + text("", ...lines);
merge("Side-wraps", OPEN, [more(OPEN, "Ours.")], [WRAPPED], more(WRAPPED, "Ours."));
merge("Merge-wraps", GONE, [more(GONE, "Ours.")], [OPEN], more(WRAPPED, "Ours."));
merge("Side-moves", OPEN, [more(OPEN, "Ours.")], [GONE], more(GONE, "Ours."), { "Safe.md": crewOnly(PAY) });
merge("Side-keeps", OPEN, [more(GONE, "Ours.")], [more(OPEN, "A."), more(OPEN, "B."), WRAPPED], more(WRAPPED, "Ours."));

save({
  "Right.md": text("Top.", only("The code is 1234")),
  "Wrong.md": text("Top.", only("The key is under the mat")),
  "Stale.md": OPEN,
  "Noted.md": page("owner: ana", OPEN),
  "Links.md": text(
    "See [the map][map].",
    only("[Pay][p] and [map]"),
    "[map]: /map\n[p]: https://quince.example\n[spare]: /spare",
  ),
});
first.noted = git(folder, ["rev-parse", "HEAD"]);
save({ "Noted.md": page("owner: ana", OPEN.replace(PAY, `<!-- ${PAY} -->`)) });

let [server, ana, ben, cy, root] = [];
test.before(async () => {
  server = await serve(folder);
  [ana, ben, cy, root] = ["ana", "ben", "cy", "root"].map((name) => visitor(server, name));
});
test.after(() => server.stop());

const SECRET = /quince/i;
const firstRevision = (who, label) => who.open(`/-/history/${nameOf(label)}?revision=${first[label]}`);
const revert = (who, name, id, fields = {}) => who.post(`/-/history/${name}?revert=${id}`, fields);

for (const label of Object.keys(RESTRICTED)) {
  test(`text is withheld that was ${label}`, async () => {
    const past = await pastOf(ben, nameOf(label));
    assert.match(past, /Top\..*Later\./s);
    assert.not.match(past, SECRET);
    assert.match((await firstRevision(root, label)).text, /Quince/);
  });
}

for (const label of Object.keys(NOT_RESTRICTED)) {
  test(`text is still shown that was ${label}`, async () => {
    assert.match((await firstRevision(ben, label)).text, /medlar/i);
  });
}

for (const label of Object.keys(FAULTS)) {
  test(`a commit with ${label} opens nothing`, async () => {
    const past = await pastOf(ben, nameOf(label));
    assert.match(past, "Middle.");
    assert.not.match(past, SECRET);
    assert.is((await revert(ben, nameOf(label), first[label])).status, 404);
    assert.match((await firstRevision(root, label)).text, PAY);
  });
}

test("a cycle of includes costs nothing in a commit whose settings are newer than the first release", async () => {
  assert.match(await pastOf(ben, "Beside-cycle"), "Medlar.");
});

test("an error that the first release let pass costs only its own page its history", async () => {
  assert.not.match(await pastOf(ben, "Stray"), SECRET);
  assert.match(await pastOf(ben, "Beside-stray"), "Medlar.");
});

for (const name of ["After", "Side-wraps", "Merge-wraps", "Side-moves", "Side-keeps"]) {
  test(`lines are followed through renames and merges: ${name}`, async () => {
    assert.not.match(await pastOf(ben, name), SECRET);
    assert.ok((await ben.open(`/-/history/${name}`)).revisions.length > 1);
    assert.match(await pastOf(ana, name), PAY);
  });
}

for (const target of ["Vault", "Annex"]) {
  test(`text that is moved to another page has its readers there: ${target}`, async () => {
    const past = await pastOf(ben, `To-${target}`);
    assert.match(past, "Medlar.");
    assert.not.match(past, SECRET);
    assert.match(await pastOf(ana, `To-${target}`), PAY);
    assert.is((await revert(ana, `To-${target}`, first[target])).status, 403);
  });
}

test("text that is moved to a page which is later renamed has that page's readers", async () => {
  assert.match(await pastOf(ben, "Split"), "medlar");
  assert.not.match(await pastOf(ben, "Split-away"), "medlar");
  assert.not.match(await pastOf(ben, "Split-reused"), SECRET);
});

test("a line that is reworded alike in a hidden page stays in history", async () => {
  assert.match(await pastOf(ben, "Footer"), "medlar");
});

test("a message is withheld if its commit wrote what another page has since restricted", async () => {
  assert.not.match(await pastOf(ben, "One"), SECRET);
  assert.match(await pastOf(ana, "One"), "Add quince to the second page");
});

test("a revert by someone outside the section keeps the text in it", async () => {
  for (const label of ["wrapped in a section", "in a callout that is narrowed", "made a comment"]) {
    assert.is((await revert(ben, nameOf(label), first[label])).status, 303, label);
    assert.is(stored(nameOf(label)).trimEnd(), RESTRICTED[label].at(-1).trimEnd());
  }
});

test("a revert by one of its readers is refused, and an admin is asked first", async () => {
  for (const label of ["wrapped in a callout", "wrapped and later edited", "wrapped and later deleted"]) {
    const [name, before] = [nameOf(label), stored(nameOf(label))];
    assert.match((await firstRevision(ana, label)).text, PAY);
    const answers = [await revert(ana, name, first[label], { confirm: "on" }), await revert(root, name, first[label])];
    assert.equal(
      answers.map(({ status }) => status),
      [403, 409],
      label,
    );
    for (const { problem } of answers) assert.match(problem, "has since been restricted");
    assert.is(stored(name), before);
  }
  const label = "wrapped in a callout";
  assert.is((await revert(root, nameOf(label), first[label], { confirm: "on" })).status, 303);
  assert.is(stored(nameOf(label)), OPEN);
});

test("an owner is asked before a revert uncovers a comment, and nobody is where nothing is uncovered", async () => {
  assert.is((await revert(ana, "Noted", first.noted)).status, 409);
  assert.is((await revert(ana, "deleted", first.deleted)).status, 303);
});

test("typing a guess and deleting it tells nothing of a section", async () => {
  const seen = [];
  for (const name of ["Right", "Wrong"]) {
    for (const typed of [text("Top.", "The code is 1234"), text("Top.")])
      assert.is((await ben.edit(name, typed)).status, 303);
    seen.push((await pastOf(ben, name)).replaceAll(name, "NAME").replace(/[\da-f]{40}|<time.*?<\/time>/g, ""));
  }
  assert.match(seen[0], "1234");
  assert.is(seen[0], seen[1]);
});

test("a form that was opened before text was restricted does not bring it back, nor show what it has become", async () => {
  const form = await ben.open("/-/edit/Stale");
  assert.is((await root.edit("Stale", WRAPPED.replace("90k", "95k"))).status, 303);
  const conflict = await form.send({ text: OPEN.replace("earns", "gets") });
  assert.is(conflict.status, 409);
  assert.not.match(conflict.text, "95k");
  assert.is((await form.send({ text: OPEN.replace("End.", "The end.") })).status, 303);
  assert.not.match((await cy.open("/Stale")).text, SECRET);
});

test("a link definition that only a section uses has the section's readers", async () => {
  for (const path of ["/Links.md", "/-/edit/Links"]) {
    const { text: outside } = await ben.open(path);
    assert.match(outside, "[map]: /map\n");
    assert.is(outside.includes("[spare]: /spare"), path !== "/Links.md");
    assert.not.match(outside, SECRET);
    assert.match((await ana.open(path)).text, "[p]: https://quince.example");
  }
  assert.not.match(await pastOf(ben, "Links"), SECRET);
  assert.is((await ben.edit("Links", (shown) => `${shown}\nA [guess][p].\n`)).status, 403);
  assert.is((await ben.edit("Links", (shown) => shown.replace("See [the map][map].", "No map."))).status, 303);
  assert.match((await ana.open("/Links")).text, /href="https:\/\/quince.example".*href="\/map"/s);
});

test.run();
