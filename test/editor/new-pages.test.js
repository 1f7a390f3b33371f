// Titles, front matter, line ends, who will read a page, and the links that are suggested: all without JavaScript.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { unescapeHtml } from "../../dist/base/html.js";
import { pageFile } from "../../dist/changes/pages/page-file.js";
import { fileOf } from "../../dist/model/tree.js";
import { EDITED_WIKI, visitor } from "../support/editor.js";
import { crewOnly, page } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { redactedFor } from "../support/redaction.js";
import { serve } from "../support/server.js";

const folder = repository({
  ...EDITED_WIKI,
  "_groups/board.yml": "members: [cy]\n",
  "C tips.md": "Text.\n",
  "hr/_acl.yml": "read: [crew, board, ben]\nadmin: [cy]\n",
  "hr/Pay.md": "Text.\n",
  "vault/_acl.yml": "read: [board]\n",
  "vault/Key.md": "Text.\n",
  "Rota.md": crewOnly("Text."),
  "hr/index.md": "# People team\n",
  "hr/pay-bands/A.md": "Text.\n",
  "vault/index.md": "# Strongroom\n",
  "old/index.md": "# Archive\n",
  "older/index.md": "# Archive\n",
});
const stored = (path) => readFileSync(join(folder, path), "utf8");
const isSaved = ({ status, problem }) => assert.is(status, 303, problem);
let [server, ana, ben, cy, root] = [];
test.before(async () => {
  server = await serve(folder);
  [ana, ben, cy, root] = ["ana", "ben", "cy", "root"].map((name) => visitor(server, name));
});
test.after(() => server.stop());

async function become(files) {
  git(folder, ["rm", "-rq", "."]);
  commit(folder, { ...EDITED_WIKI, "Home.md": null, ...files });
  await server.publish(folder);
}

test("any title works, and the file's name is derived from it", async () => {
  for (const [typed, name, title = typed] of [
    ["FAQ: leave", "FAQ leave"],
    ["hr/What is new?", "hr/What is new", "What is new?"],
    ['Pros / cons of "50%" <b>', "Pros cons of 50 b"],
    ["C# tips", "C tips 2"],
    [".NET etc.", "NET etc"],
    ["Con", "Con page"],
    ["???", "Page"],
    ["Four-day week", "Four-day week"],
    ["長".repeat(100), "長".repeat(64)],
  ]) {
    const saved = await ana.submit("/-/new", { name: typed, text: "Text." });
    isSaved(saved);
    assert.is(git(folder, ["-c", "core.quotePath=false", "show", "--format=", "--name-only"]), `${name}.md`);
    const { text } = await ana.open(decodeURI(saved.location));
    assert.is(unescapeHtml(/<h1 dir="auto">(.*?)<\/h1>/.exec(text)[1].replace(/&#34;/g, '"')), title);
  }
  assert.match((await ana.submit("/-/new", { name: "FAQ: leave" })).problem, "already a page");
  assert.match((await ana.submit("/-/new", { name: "hr/ " })).problem, "needs a title");
});

test("replacing all the text keeps the front matter, and the owner's line is not in the way", async () => {
  isSaved(await ben.submit("/-/new", { name: "Mine", text: "One." }));
  assert.is((await ben.open("/-/edit/Mine")).fields.text, "One.\n");
  assert.match((await ben.edit("Mine", "Two.\n\n::: only crwe\nx\n:::")).problem, /^Line 3: /);
  for (const [typed, front] of [
    ["", "owner: ben"],
    ["---\ntags: [a]\ndraft: true\n---\n", "tags: [a]\ndraft: true\nowner: ben"],
    ["", "tags: [a]\ndraft: true\nowner: ben"],
    ["---\n---\n", "draft: true\nowner: ben"],
    ["---\nowner: ben\n---\n", "owner: ben"],
  ]) {
    isSaved(await ben.edit("Mine", `${typed}${front.length}.`));
    assert.is(stored("Mine.md"), page(front, `${front.length}.`));
  }
  isSaved(await root.edit("Rota", "New."));
  assert.is(stored("Rota.md"), crewOnly("New."));
  isSaved(await root.edit("Mine", "---\n---\nBare."));
  assert.is(stored("Mine.md"), "Bare.\n");
});

test("blank lines that the form did not show stay beside a line that is changed", () => {
  const text = "One.\n\n\n\nTwo.\n\n\n";
  const redacted = redactedFor("ben", text);
  for (const word of ["One", "Two"])
    assert.is(redacted.restore(redacted.shown.replace(word, `${word} more`)).text, text.replace(word, `${word} more`));
});

test("lines that were not touched keep their ends", () => {
  for (const [old, text, expected] of [
    ["a\nb", "x\nb\n", "x\nb"],
    ["a\nb", "a\nb\nc\n", "a\nb\nc\n"],
    ["\ufeffa\r\nb\nc\r\n\nd", "a\nb\nx\nc\n\nd\n", "\ufeffa\r\nb\nx\r\nc\r\n\nd"],
    ["a\rb\r", "x\nb\n", "x\rb\r"],
  ])
    assert.is(Buffer.from(pageFile(text, fileOf(Buffer.from(old))).read()).toString(), expected);
});

const readersIn = ({ text }) => unescapeHtml(/data-readers>(.*?)<\/p>/.exec(text)[1]);
const groupsIn = ({ text }) =>
  JSON.parse(unescapeHtml(/data-editor="(.*?)"/.exec(text)[1])).groups.map(({ name }) => name);

test("the form says who will read the page, and names only groups that this person may know of", async () => {
  const elsewhere = "Anyone can read this page, without signing in. Its folder may have rules of its own.";
  for (const [who, path, readers, groups] of [
    [ben, "edit/Home", "Anyone can read this page, without signing in.", []],
    [ben, "edit/hr/Pay", "Only people who have been given access can read this page.", []],
    [ana, "edit/hr/Pay", "Who can read this page: crew and anyone else who has been given access.", ["crew"]],
    [ana, "new/hr", "Who can read this page: crew and anyone else who has been given access.", ["crew"]],
    [cy, "edit/hr/Pay", "Who can read this page: ben, board, crew, and the site's admins.", ["board", "crew"]],
    [ana, "new/vault", elsewhere, ["crew"]],
    [ana, "new/nowhere", elsewhere, ["crew"]],
    [ben, "edit/Rota", "Anyone can read this page, without signing in.", []],
  ]) {
    const form = await who.open(`/-/${path}`);
    assert.equal([path, readersIn(form), groupsIn(form)], [path, readers, groups]);
  }
  const fields = { name: "24/7", slash_in_title: "on", do: "preview", readers_only: "" };
  for (const [text, readers] of [
    ["::: only crwe\nx\n:::\n", "Anyone can read this page, without signing in."],
    ["---\nacl: {read: [crwe]}\n---\nx\n", ""],
  ])
    assert.is(readersIn(await ana.post("/-/new", { ...fields, text })), readers);
});

test("a folder can be given by the title that menus show, unless it is hidden", async () => {
  const asked = (name) => ana.submit("/-/new", { name, do: "preview" });
  assert.match(readersIn(await asked("People team/Rises")), "crew and anyone else");
  assert.not.match((await asked("People team/Rises")).text, "no folder of that name");
  assert.match((await asked("Peple team/Rises")).text, "no folder of that name");
  for (const [name, location] of [
    ["people Team/Rises", "/hr/Rises"],
    ["People team/pay bands/B", "/hr/pay-bands/B"],
    ["Strongroom/Door", "/Strongroom/Door"],
  ])
    assert.is((await ana.submit("/-/new", { name, text: `${location}.` })).location, location);
  assert.match((await ana.submit("/-/new", { name: "Archive/One" })).problem, "one of these in its place: old, older");
});

test("a refusal of what was typed says what a writer can do", async () => {
  const { problem } = await ben.submit("/-/new", { name: "Bonus", text: "::: only managers\nx\n:::" });
  assert.match(problem, /^Line 1: No user or group is called .*managers.*\. Check its spelling/);
});

test("a group that is defined on a hidden page is not offered, even to its members", async () => {
  await become({
    "gatefold.yml": 'dialect: moin\nediting: true\nmoin: {acl_rights_default: "Known:read,write"}\n',
    "_groups/crew.yml": null,
    "Front.md": "#acl SecretGroup,OpenGroup:read,write\nText.\n",
    "SecretGroup.md": "#acl root:read\n * ana\n",
    "OpenGroup.md": " * ana\n",
  });
  const form = await ana.open("/-/edit/Front");
  assert.equal(groupsIn(form), ["OpenGroup"]);
  assert.not.match(form.text, "Secret");
});

test("WackoWiki: a hidden page above a new one has no effect on what the form says", async () => {
  await become({
    "gatefold.yml": "dialect: wacko\nediting: true\n",
    "_groups/crew.yml": null,
    "Secret.md": page("owner: cy\ndraft: true"),
  });
  const [hidden, missing] = await Promise.all([ana.open("/-/new/Secret"), ana.open("/-/new/Nowhere")]);
  assert.match(readersIn(missing), "can read this page");
  assert.is(readersIn(hidden), readersIn(missing));
});

const NAMESAKES = {
  "a/Plan.md": "Text.\n",
  "plan.md": "Text.\n",
  "A1/b/Plan.md": "Text.\n",
  "a/Café (old) & more.md": page('title: "Plan [B] | *now*"'),
  "z/C# plan.md": "Text.\n",
  "z/100%2D-plan.md": page("title: Planned"),
  "z/Plan-for-crew.md": crewOnly("Text."),
};
const inDocs = Object.fromEntries(Object.entries(NAMESAKES).map(([path, text]) => [`docs/${path}`, text]));

for (const [settings, files, example] of [
  ["links: github", NAMESAKES, "[[Planned|z/100%2D-plan]]"],
  ["links: obsidian", NAMESAKES, "[[z/100%2D-plan|Planned]]"],
  ["written_for: mkdocs", { "mkdocs.yml": "site_name: A\n", ...inDocs }, "[Planned](../z/100%252D-plan.md)"],
]) {
  test(`${settings}: each suggested link leads to its page`, async () => {
    await become({ ...files, "gatefold.yml": `${EDITED_WIKI["gatefold.yml"]}${settings}\n` });
    const suggested = async (query) => JSON.parse((await ben.open(`/-/links?from=a/New&q=${query}`)).text);
    const pages = await suggested("plan");
    assert.is(pages.length, 6);
    assert.ok(pages.some(({ link }) => link === example));
    const text = pages.flatMap(({ link, address }) => [link, `[words](${address})`]).join("\n\n");
    const { preview } = await ben.submit("/-/new", { name: "a/New", text, do: "preview" });
    assert.equal(
      Array.from(preview.matchAll(/<a href="\/(.*?)">(.*?)<\/a>/g), ([, url, words]) => [
        decodeURIComponent(url),
        unescapeHtml(words),
      ]),
      pages.flatMap(({ name, title }) => [title, "words"].map((words) => [name.replaceAll(" ", "-"), words])),
    );
    assert.equal(
      (await suggested("OLD cafe")).map(({ title }) => title),
      ["Plan [B] | *now*"],
    );
  });
}

test.run();
