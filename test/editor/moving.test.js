// Renaming against `serve`, as a browser with no script would do it.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { gatefold } from "../support/cli.js";
import { EDITED_WIKI, PNG, visitor } from "../support/editor.js";
import { crewOnly, page } from "../support/files.js";
import { git, repository } from "../support/git.js";
import { outcomeAfter } from "../support/outcomes.js";
import { serve } from "../support/server.js";

const SECTION = "::: only crew\nquince ![](Trip/map.png) [k](Kit.md) [[Trip]]\n:::\n";
const LINKS = "[[Trip]] ![](/a/Trip/sea.png) [d](/a/Trip/Day-1)";
const OPEN = {
  ...EDITED_WIKI,
  "gatefold.yml": `${EDITED_WIKI["gatefold.yml"]}paths: {named/**: {write: signed-in}}\n`,
  "_expect.yml": "- anonymous reads Home\n",
  "Home.md": `${LINKS}\n`,
  "Notice.md": page("acl: {write: [crew]}", LINKS),
  "a/Trip.md": "![](Trip/sea.png) [k](Kit.md) [l](Log.md)\n",
  "a/Trip/sea.png": PNG,
  "a/Trip/Day 1.md": "Day one.\n",
  "a/Kit.md": "Kit.\n",
  "guides/Boat.md": "![](img/boat.png)\n",
  "guides/img/boat.png": PNG,
  "named/One.md": "One.\n",
  "Desk.md": "A desk.\n",
  "Time-off.md": "\ufeff# Time off\r\n\r\nDays.\r\n",
  "staff/index.md": "# Our people\n",
  "Memo.md": "A memo.\n",
  "Rota.md": "On Monday.\n\nLast.\n",
  "Quiet.md": page("acl: {history: [crew]}", "On Monday.\n\nLast."),
  "vault/_acl.yml": "read: [crew]\n",
};
const HIDDEN = {
  "a/Trip.md": `${OPEN["a/Trip.md"]}\n${SECTION}`,
  "a/Trip/map.png": "quince",
  "a/Log.md": crewOnly(`quince ${LINKS}`),
  "Home.md": `${OPEN["Home.md"]}\n::: only crew\nquince [[Trip]]\n:::\n`,
  "vault/Plan.md": "quince\n",
  "_moved.yml": "- {from: Merger, to: vault/Plan}\n",
};
const [folder, twin] = [repository({ ...OPEN, ...HIDDEN }), repository(OPEN)];
let [server, twinServer, ana, ben, root] = [];
const stored = (path) => readFileSync(join(folder, path), "utf8");
const isSaved = ({ status, problem }) => assert.is(status, 303, problem + server.process.stderr);
const hrefsIn = ({ text }) =>
  Array.from(/<main.*<\/main>/s.exec(text)[0].matchAll(/(?:href|src)="(\/[ab]\/[^"]*)"/g), ([, url]) => url);

/** Ben does the same in a wiki that lacks all that he may not read, and must get the same answer. */
async function asInTwin(work) {
  const answers = await Promise.all(
    [server, twinServer].map((each) => work(visitor(each, "ben", { isBrowser: true }))),
  );
  const [full, bare] = answers.map(({ status, location, text }) => ({
    status,
    location,
    text: text.replace(/<time.*?<\/time>|\b[\da-f]{40}\b/g, ""),
  }));
  assert.equal(full, bare);
  return answers[0];
}

test.before(async () => {
  [server, twinServer] = await Promise.all([serve(folder), serve(twin)]);
  [ana, ben, root] = ["ana", "ben", "root"].map((name) => visitor(server, name));
});
test.after(() => Promise.all([server.stop(), twinServer.stop()]));

test("a rename mends the links that its author may write, and all others go on working", async () => {
  const [first, editing] = [git(folder, ["rev-parse", "HEAD"]), await ana.open("/-/edit/a/Trip")];
  const check = await asInTwin((each) => each.submit("/-/rename/a/Trip", { name: "b/Way", do: "preview" }));
  assert.match(check.text.replace(/<[^>]*>/g, ""), /Links are updated in Home and b\/Way.*Some links in Notice stay/s);
  isSaved(await asInTwin((each) => each.submit("/-/rename/a/Trip", { name: "b/Way" })));

  assert.is(stored("Home.md"), HIDDEN["Home.md"].replace(LINKS, "[[Way]] ![](/b/Way/sea.png) [d](/b/Way/Day-1)"));
  assert.ok(stored("b/Way.md").endsWith(`![](Way/sea.png) [k](../a/Kit.md) [l](Log.md)\n\n${SECTION}`));
  assert.equal([stored("Notice.md"), stored("a/Log.md")], [OPEN["Notice.md"], HIDDEN["a/Log.md"]]);
  for (const name of ["Home", "Notice", "a/Log", "b/Way"]) {
    const answer = await ana.open(`/${name}`);
    assert.not.match(answer.text, 'class="missing"');
    for (const url of hrefsIn(answer)) assert.is((await ana.open(url)).status, 200, `${url} on ${name}`);
  }
  for (const [old, now] of [
    ["", ""],
    [".md", ".md"],
    ["/sea.png", "/sea.png"],
    ["/day-1.html", "/Day-1"],
  ])
    assert.is((await asInTwin((each) => each.open(`/a/Trip${old}`))).location, `/b/Way${now}`);
  assert.is((await ana.open("/a/Trip/map.png")).location, "/b/Way/map.png");
  for (const path of ["/a/Trip/map.png", "/Merger", "/Merger.md", "/-/rename/vault", "/Home", "/b/Way"])
    await asInTwin((each) => each.open(path));
  const { status, stdout } = await gatefold(["guard", "--as", "ben", first, "HEAD"], { cwd: folder });
  assert.is(status, 0, stdout);

  const saved = await editing.send({ text: `${editing.fields.text}\nMeanwhile.\n` });
  assert.equal([saved.location, existsSync(join(folder, "a/Trip.md"))], ["/b/Way", false], saved.problem);
  assert.match(stored("b/Way.md"), /aliases.*Way\/sea.png.*Meanwhile/s);
});

test("a revert to before a rename keeps the pictures and the aliases", async () => {
  const { revisions } = await ben.open("/-/history/b/Way");
  assert.is(revisions.length, 3);
  isSaved(await ben.submit(`/-/history/b/Way?revert=${revisions.at(-1)}`));
  assert.match(stored("b/Way.md"), /^---\naliases: \["a\/Trip", Trip\]\n---\n!\[\]\(Trip\/sea.png\)/);
  assert.ok(hrefsIn(await ben.open("/b/Way")).includes("/b/Way/sea.png"));
});

test("a folder with no page is renamed from its list, and that can be undone after a later rename", async () => {
  assert.match((await asInTwin((each) => each.open("/guides"))).text, 'href="/-/rename/guides"');
  assert.not.match((await visitor(server, null).open("/guides")).text, "/-/rename");
  const renamed = await asInTwin((each) => each.submit("/-/rename/guides", { name: "Manuals" }));
  assert.is(renamed.location, "/Manuals");
  for (const path of ["", "/Boat", "/img/boat.png"])
    assert.is((await ben.open(`/guides${path}`)).location, `/Manuals${path}`);
  isSaved(await ana.submit("/-/rename/vault/Plan", { name: "vault/Deal" }));
  isSaved(await ben.post((await outcomeAfter(server, "ben", renamed)).undo, {}));
  assert.equal(
    [stored("guides/Boat.md"), stored("_moved.yml").match(/Manuals|Deal/g)],
    [OPEN["guides/Boat.md"], ["Deal"]],
  );
});

test("a rename that changes access shows who gains and loses, and asks again for another name", async () => {
  const losing = await root.submit("/-/rename/Desk", { name: "vault/Desk" });
  assert.equal([losing.status, existsSync(join(folder, "Desk.md"))], [409, true]);
  assert.match(losing.text, "effects-loss");
  isSaved(await losing.send({ confirm: "on" }));
  assert.equal([(await ben.open("/Desk")).status, (await ana.open("/Desk")).location], [404, "/vault/Desk"]);

  const opening = await root.submit("/-/rename/vault/Desk", { name: "Desk" });
  assert.match(opening.problem, /would let .* read Desk/);
  assert.match(opening.text, "effects-public");
  assert.not.match(opening.problem, "no longer what you were shown");
  const changed = await opening.send({ name: "a/Desk", confirm: "on" });
  assert.is(changed.status, 409);
  assert.match(changed.problem, "no longer what you were shown");
  isSaved(await opening.send({ confirm: "on" }));
  assert.is(stored("Desk.md"), page('aliases: ["vault/Desk"]', "A desk."));
});

test("a program that posts only the name is asked about new readers, and not about those who lose", async () => {
  isSaved(await root.post("/-/rename/Desk", { name: "vault/Desk" }));
  assert.is((await root.post("/-/rename/vault/Desk", { name: "Desk" })).status, 409);
  isSaved(await root.post("/-/rename/vault/Desk", { name: "Desk", confirm: "on" }));
});

test("a form that can ask makes no folder unasked, and a hidden one counts as missing", async () => {
  const rename = (each, name) => each.submit("/-/rename/Rota", { name, asks_about_folder: "" });
  for (const name of ["vault/Rota", "stuff/Rota"]) {
    const asked = await rename(ben, name);
    assert.equal([asked.status, asked.text.includes('name="new_folder"')], [422, true]);
    assert.not.match(asked.text, '<option value="vault/"');
  }
  isSaved(await (await rename(ben, "stuff/Rota")).send({ asks_about_folder: "", new_folder: "on" }));
  isSaved(await ben.submit("/-/rename/stuff/Rota", { name: "Rota" }));
});

test("without the tick, the old name leads nowhere", async () => {
  isSaved(await ben.submit("/-/rename/Memo", { name: "Note", alias: undefined }));
  assert.equal([(await ben.open("/Memo")).status, stored("Note.md")], [404, "A memo.\n"]);
});

test("any title works, and goes again with the next name", async () => {
  isSaved(await ben.submit("/-/rename/Note", { name: "FAQ: leave?" }));
  assert.match((await ben.open("/FAQ-leave")).text, "<title>FAQ: leave? ");
  isSaved(await ben.submit("/-/rename/FAQ-leave", { name: "Leave" }));
  assert.match((await ben.open("/Leave")).text, "<title>Leave ");
});

test("a heading that was the page's name follows it, and a title of its own has a field", async () => {
  isSaved(await ben.submit("/-/rename/Time-off", { name: "Holidays", alias: undefined }));
  assert.is(stored("Holidays.md"), "\ufeff# Holidays\r\n\r\nDays.\r\n");
  for (const name of ["Holidays?", "Holidays*"]) {
    isSaved(await ben.submit("/-/rename/Holidays", { name }));
    assert.match((await ben.open("/Holidays")).text, `<title>${name} `);
  }
  assert.is((await ben.open("/-/rename/Holidays")).fields.title, "Holidays*");
  isSaved(await ben.submit("/-/rename/Holidays", { title: "Holidays" }));
  assert.is(stored("Holidays.md").replace("\ufeff", "").trim(), "# Holidays\r\n\r\nDays.");
  const form = await ben.open("/-/rename/staff/index");
  assert.equal([form.fields.title, form.text.includes('href="/-/rename/staff"')], ["Our people", true]);
  isSaved(await ben.submit("/-/rename/staff/index", { title: "Colleagues", name: "staff/index" }));
  assert.is(stored("staff/index.md"), "# Colleagues\n");
});

test("what the site's rules name is moved by a site admin, and others are told so", async () => {
  for (const answer of [
    await ben.submit("/-/rename/named", { name: "called" }),
    await ben.submit("/-/delete/named/One"),
  ])
    assert.match(answer.problem, "The site's own rules name this");
  isSaved(await root.submit("/-/rename/named", { name: "called" }));
  assert.match(stored("gatefold.yml"), "called/**");
});

test("a conflict names the other person only to someone whom history would tell", async () => {
  for (const [name, said] of [
    ["Rota", /editing: ana\./],
    ["Quiet", /editing\. Nothing/],
  ]) {
    const form = await ben.open(`/-/edit/${name}`);
    isSaved(await ana.edit(name, (text) => text.replace("Monday", "Friday")));
    isSaved(await root.edit(name, (text) => text.replace("Last", "Final")));
    const conflict = await form.send({ text: form.fields.text.replace("Monday", "Sunday") });
    assert.match(conflict.problem, said);
    const choice = /name="(choice-[^"]+)"/.exec(conflict.text)[1];
    const again = await conflict.send({ [choice]: "theirs", text: form.fields.text.replace("Monday", "Saturday") });
    assert.match(again.text, "You have typed in these lines since");
    isSaved(await again.send({ [choice]: "mine" }));
    assert.match(stored(`${name}.md`), "On Saturday.\n\nFinal.");
  }
});

test.run();
