// /-/deleted, and putting back what a page showed before.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { deletedIn, EDITED_WIKI, PNG, visitor } from "../support/editor.js";
import { crewOnly, page } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { inProcess } from "../support/in-process.js";
import { outcomeAfter } from "../support/outcomes.js";
import { serve } from "../support/server.js";

const comment = (author, text) => page(`author: ${author}\ndate: 2026-01-01T00:00:00Z`, text);
const SENTENCE = "Every journey is booked through the travel desk.";
const folder = repository(
  {
    ...EDITED_WIKI,
    "_users.yml": `${EDITED_WIKI["_users.yml"]}editor: {}\n`,
    "Trip.md": page(
      "owner: cy\nacl: {read: [crew, ben, cy]}",
      "By sea.\n\n![](Trip/map.png) ![](img/ship.png)\n\n::: only crew, ben\nAt dawn.\n:::",
    ),
    "Trip/map.png": PNG,
    "img/ship.png": "a ship",
    "_comments/Trip/1.md": comment("cy", "Bring a hat."),
    "Menu.md": page(
      "owner: ben",
      `${SENTENCE}\n\n![](Menu/dish.png) ![](<img/café 1.png>)\n\n::: only crew, ben\nThe recipe.\n:::`,
    ),
    "Menu/dish.png": "a dish",
    "Menu/unused.png": "never shown",
    "img/café 1.png": "a café",
    "Vault.md": crewOnly(SENTENCE),
    "Chart.md": "Figures.\n\n![](Chart/pay.png)\n",
    "Chart/pay.png": "quince",
    "team/_acl.yml": "read: [crew, ben]\n",
    "team/Pay.md": "Bands of pay.\n",
    "team/Rota.md": "Who works when.\n",
    "Locked.md": page("acl: {write: [crew]}", "For crew to change."),
    "Secret.md": crewOnly("quince"),
    "Moved.md": "This page holds words that go to a closed folder.\n",
    "Merged.md": "These words about medlar go into a section.\n",
    "Late.md": page("owner: ben\npublish_at: 2020-06-01", "Called off."),
    "Notes.md": "First notes.\n",
  },
  { date: "2020-01-01T00:00:00Z" },
);
let [server, ana, ben, cy, root] = [];
const stored = (path) => readFileSync(join(folder, path), "utf8");
const at = (revision) => git(folder, ["rev-parse", revision]);
const is = (status, answer) => assert.is(answer.status, status, answer.problem + server.process.stderr);
const listFor = async ({ open }) => deletedIn(await open("/-/deleted"));
const restore = ({ post }, name, fields = {}) => post(`/-/deleted?name=${name}`, fields);
async function pushed(files, options) {
  commit(folder, files, options);
  await server.rebuild();
}
/** The guard agrees with the editor's last commit, whether its author pushes it or the editor's account does. */
async function passesGuard(name) {
  for (const who of [
    ["--as", name],
    ["--as", "editor", "--editor", "editor"],
  ]) {
    const { status, stdout, stderr } = await inProcess(["guard", "HEAD~", "HEAD", "--input", folder, ...who]);
    assert.is(status, 0, stdout + stderr);
  }
}

test.before(async () => {
  commit(folder, { "Late.md": null }, { date: "2020-02-01T00:00:00Z" });
  server = await serve(folder);
  [ana, ben, cy, root] = ["ana", "ben", "cy", "root"].map((name) => visitor(server, name, { isBrowser: true }));
});
test.after(() => server.stop());

test("a page comes back with its rules, sections, files, comments and history, by the list or by Undo", async () => {
  is(303, await ben.edit("Trip", (text) => text.replace("By sea", "By boat")));
  const [tree, { revisions }] = [at("HEAD^{tree}"), await ben.open("/-/history/Trip")];
  const { undo } = await outcomeAfter(server, "ben", await ben.submit("/-/delete/Trip"));
  is(303, await ben.post(undo, {}));
  assert.is(at("HEAD^{tree}"), tree);
  await passesGuard("ben");

  const earlier = at("HEAD");
  is(303, await ben.submit("/-/delete/Trip"));
  assert.not.ok(existsSync(join(folder, "Trip")));
  assert.equal(await listFor(cy), ["Trip"]);
  const isPointed = async ({ open }, path) => (await open(path)).text.includes('class="button">Deleted pages</a>');
  const pointed = [isPointed(cy, "/Trip"), isPointed(cy, "/Never"), isPointed(visitor(server, null), "/Trip")];
  assert.equal(await Promise.all(pointed), [true, true, false]);
  const preview = await cy.open("/-/deleted?name=Trip");
  assert.match(preview.text, "By boat");
  assert.not.match(preview.text, new RegExp(`At dawn|${earlier.slice(0, 7)}|${at("HEAD").slice(0, 7)}`));
  const restored = await preview.send();
  assert.equal([restored.location, (await outcomeAfter(server, "cy", restored)).said], ["/Trip", "You restored Trip."]);
  assert.is(at("HEAD^{tree}"), tree);
  assert.match(git(folder, ["log", "-1", "--format=%B"]), `Gatefold-Restores: ${earlier}`);
  await passesGuard("cy");
  assert.match((await ben.open("/Trip")).text, "Bring a hat.");
  for (const path of ["/Trip/map.png", "/img/ship.png"]) is(200, await ben.open(path));
  assert.equal((await ben.open("/-/history/Trip")).revisions, revisions);
  assert.equal(await listFor(cy), []);
});

test("history survives `git revert` of a deletion, and a new page of the name gets none of it", async () => {
  is(303, await ben.edit("Notes", "Second notes.\n"));
  const { revisions } = await ben.open("/-/history/Notes");
  is(303, await ben.submit("/-/delete/Notes"));
  git(folder, ["revert", "--no-edit", "HEAD"]);
  await server.rebuild();
  assert.equal((await ben.open("/-/history/Notes")).revisions, revisions);

  await pushed({ "Notes.md": null });
  await pushed({ "Notes.md": "Other notes.\n" });
  assert.is((await ben.open("/-/history/Notes")).revisions.length, 1);
  assert.match((await ben.open("/-/deleted")).text, "Name in use");
  assert.match((await restore(ben, "Notes")).problem, "Rename that page");
  await pushed({ "Notes.md": null, "Jottings.md": "Other notes.\n" });
  is(303, await restore(ben, "Notes"));
  assert.is(stored("Notes.md"), "Second notes.\n");
  assert.equal((await ben.open("/-/history/Notes")).revisions, revisions);
});

test("the list is for those who could read and delete a page then and could now, and holds nothing that moved", async () => {
  await pushed({ "Locked.md": null, "Secret.md": null, "team/Pay.md": null, "team/Rota.md": null });
  await pushed({ "Moved.md": null, "Closed.md": crewOnly(`${stored("Moved.md")}And more.`) });
  await pushed({ "Merged.md": null, "Home.md": `Welcome.\n\n::: only crew\n${stored("Merged.md")}:::\n` });
  assert.equal((await listFor(ben)).sort(), ["Late", "team/Pay", "team/Rota"]);
  assert.equal((await listFor(ana)).sort(), ["Locked", "Merged", "Secret", "team/Pay", "team/Rota"]);
  const before = at("HEAD");
  const missing = await restore(ben, "Never");
  for (const name of ["Locked", "Secret", "Moved", "Merged"]) {
    const { status, problem } = await restore(ben, name);
    assert.equal([status, problem], [404, missing.problem], name);
  }
  assert.match((await restore(ana, "Merged")).problem, /Showing text from \S+ to /);
  assert.is(at("HEAD"), before);

  await pushed({ "team/_acl.yml": "read: [crew, cy]\n" });
  assert.equal([await listFor(ben), await listFor(cy)], [["Late"], []]);
});

test("a new reader needs admin, who is asked first, and so does a date that has come since", async () => {
  assert.match((await restore(ana, "team/Pay")).problem, /cy could not read before, is more than you are allowed/);
  assert.match((await restore(ben, "Late")).problem, /more than you are allowed/);
  const asked = await restore(root, "team/Pay");
  assert.equal([asked.status, /would be shown to cy/.test(asked.problem)], [409, true]);
  is(303, await asked.send({ confirm: "on" }));
  await pushed({ "team/_acl.yml": "read: [crew]\n" });
  is(303, await restore(ana, "team/Rota"));
  is(404, await ben.open("/team/Rota"));
});

test("after a wipe, a writer gets the pictures, the section and the text back, by revert or by typing", async () => {
  const whole = stored("Menu.md");
  const wipe = async () => {
    is(303, await ana.edit("Menu", "Gone.\n"));
    is(404, await ben.open("/Menu/dish.png"));
  };
  await wipe();
  const [, first] = (await ana.open("/-/history/Menu")).revisions;
  is(303, await ana.submit(`/-/history/Menu?revert=${first}`));
  assert.is(stored("Menu.md"), whole);
  await passesGuard("ana");

  await wipe();
  is(303, await cy.edit("Menu", "Gone.\n\n![A dish](Menu/dish.png) ![](img/caf%C3%A9%201.png)\n"));
  await passesGuard("cy");
  is(200, await visitor(server, null).open("/Menu/dish.png"));
  is(403, await ben.edit("Menu", (text) => `${text}\n![](Menu/unused.png)\n`));
  is(403, await ben.edit("Home", (text) => `${text}\n![](Menu/unused.png)\n`));
  is(403, await ana.edit("Menu", (text) => `${text}\n::: only crew\nThe recipe.\n:::\n`));
});

test("a picture that was restricted and then taken out does not come back in the open", async () => {
  const putBack = () => ben.edit("Chart", "Figures.\n\n![](Chart/pay.png)\n");
  await pushed({ "Chart.md": "Figures.\n\n::: only crew\n![](Chart/pay.png)\n:::\n" });
  is(403, await putBack());
  await pushed({ "Chart.md": "Figures.\n" });
  is(403, await putBack());
  is(404, await ben.open("/Chart/pay.png"));
});

test("a site admin restores a page that names removed users and groups, whose names then let nobody in", async () => {
  const users = stored("_users.yml");
  const text = page("owner: sam\nacl: {read: [temps, ben, sam]}", "Handover.\n\n::: only Kim\nKeys.\n:::");
  await pushed({
    "Left.md": text,
    "_users.yml": `${users}sam: {}\nkim: {}\nlee: {}\n`,
    "_groups/temps.yml": "members: [cy]\n",
  });
  await pushed({ "Left.md": null });
  await pushed({ "_users.yml": users, "_groups/temps.yml": null });
  const before = at("HEAD");
  assert.ok((await restore(ben, "Left")).status >= 400);
  const asked = await restore(root, "Left");
  assert.equal([asked.problem.match(/(?<=names )\w+/g), at("HEAD")], [["sam", "kim", "temps"], before]);
  is(303, await asked.send({ confirm: "on" }));
  assert.is(stored("Left.md"), text);
  assert.match(
    stored("_users.yml").slice(users.length),
    /^sam:[\s{]+disabled: true[\s}]+kim:[\s{]+disabled: true[\s}]+$/,
  );
  is(200, await ben.open("/Left"));
  is(404, await cy.open("/Left"));
});

test.run();
