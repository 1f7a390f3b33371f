// What is committed is what was judged, and a refusal quotes nothing that is hidden.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { EDITED_WIKI, visitor } from "../support/editor.js";
import { crewOnly, temporaryFolder } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { remote } from "../support/remotes.js";
import { serve } from "../support/server.js";

process.env.XDG_CACHE_HOME = temporaryFolder();
const mount = remote({
  "_acl.yml": "read: signed-in\nwrite: signed-in\n",
  "Pay.md": crewOnly("quince"),
  "Note.md": "---\nauthor: root\ndate: 2025-01-01\n---\nForged.\n",
});
const more = `ignore: ["Templates/**", "**/Shed/*.psd"]\nmounts: {hr: {repo: "${mount.address}"}}\n`;
const folder = repository({
  ...EDITED_WIKI,
  "gatefold.yml": EDITED_WIKI["gatefold.yml"] + more,
  "Templates/Day.md": "A day.\n",
  "Shed.md": "A shed.\n",
  "Shed/plan.psd": "quince",
  "old/Shed/plan.psd": "quince",
  "Trip.md": "A trip. <!-- medlar -->\n",
  "Trip/Quince.md": crewOnly("quince"),
  "Trip/Quince.yml": "a: b\n",
  "Club.md": "A club.\n",
  "Club/Day.md": "A day.\n",
  "rules/_acl.yml": "read: [crew]\n",
  "rules/Page.md": "A page.\n",
  "rules/Keys.md": "[The list](../Safe/keys.txt)\n",
  "Safe.md": "---\nacl: {read: [crew]}\n---\n[The list](Safe/keys.txt)\n",
  "Safe/keys.txt": "Three keys.",
});
symlinkSync("../rules/_acl.yml", join(folder, "Club/_acl.yml"));
commit(folder, { "Home.md": "Hello.\n" });
let [server, ben, root] = [];
const heads = () => [git(folder, ["rev-parse", "HEAD"]), git(mount.address, ["rev-parse", "main"])];

async function isRefused(work, problem) {
  const before = heads();
  const answer = await work();
  assert.equal(heads(), before, "it was committed");
  assert.not.match(answer.text, /quince|medlar/i);
  assert.match(answer.problem, problem);
  return answer;
}

test.before(async () => {
  server = await serve(folder);
  [ben, root] = ["ben", "root"].map((name) => visitor(server, name));
});
test.after(() => server.stop());

test("a page cannot be put where its mount keeps comments", async () => {
  await isRefused(() => ben.submit("/-/rename/hr/Note", { name: "hr/_comments/Pay/1", alias: undefined }), "that name");
  await isRefused(() => ben.submit("/-/new", { name: "hr/_Comments/Pay/2", text: "Mine." }), "that name");
});

test("a page is not deleted from above a file that it restricts, and the refusal says so plainly", async () => {
  await isRefused(
    () => visitor(server, "ana").submit("/-/delete/Safe"),
    /^Leaving a restricted file where anyone who is not signed in might see it is more than you are allowed to do\. Keep the file/,
  );
});

test("a mount's page is deleted and restored in the mount's own repository", async () => {
  assert.is((await ben.submit("/-/new", { name: "hr/Rota", text: "Who works when." })).status, 303);
  assert.is((await root.post("/-/comment/hr/Rota", { text: "Good." })).status, 303);
  const [outer, earlier] = heads();
  assert.is((await ben.submit("/-/delete/hr/Rota")).status, 303);
  const { status, problem } = await ben.post("/-/deleted?name=hr/Rota", {});
  assert.is(status, 303, problem + server.process.stderr);
  assert.equal([heads()[0], git(mount.address, ["diff", earlier, "main"])], [outer, ""]);
  assert.match(git(mount.address, ["log", "-1", "--format=%B", "main"]), `Gatefold-Restores: ${earlier}\n`);
});

test("a move inside a mount is recorded in the mount's own repository", async () => {
  const renamed = await ben.submit("/-/rename/hr/Note", { name: "hr/Memo" });
  assert.is(renamed.status, 303, renamed.problem + server.process.stderr);
  assert.match(git(mount.address, ["show", "main:_moved.yml"]), "- {from: Note, to: Memo}");
  assert.is((await ben.open("/hr/Note.md")).location, "/hr/Memo.md");
});

test("a page cannot be named after a folder of the wiki's own, and so move things in or out of it", async () => {
  for (const name of ["_groups", "_Comments", "_theme"]) {
    await isRefused(() => ben.submit("/-/rename/Trip", { name }), "cannot have that name");
    await isRefused(() => ben.submit("/-/new", { name, text: "Mine." }), "cannot have that name");
  }
});

test("an error in something that a rename takes along does not name it", async () => {
  await isRefused(() => ben.submit("/-/rename/Trip", { name: "old/_group" }), "do not allow");
});

test("nothing is written where `ignore` would swallow it, or moved out from under it", async () => {
  const refused = await isRefused(() => ben.submit("/-/new", { name: "Templates/Week", text: "Mine." }), "that name");
  assert.is(refused.fields.text, "Mine.");
  await isRefused(() => ben.submit("/-/files/Shed", {}, { "new.psd": "x" }), "that name");
  await isRefused(() => root.submit("/-/rename/Shed", { name: "Barn" }), "that name");
});

test("a rename does not turn a symlink into a file", () =>
  isRefused(() => root.submit("/-/rename/Club", { name: "Guild" }), "do not allow"));

test("a line that an error quotes shows no trace of a note", async () => {
  const { problem } = await isRefused(() => ben.edit("Trip", "> [!secret] A trip.\n"), "[!secret] A trip.");
  assert.not.match(problem, "<!--");
});

test("a commit's message is withheld once another page that it touched is hidden, moved or gone", async () => {
  const [text, shown] = ["A page that will not stay.\n", async () => (await ben.open("/-/history/Home")).text];
  commit(folder, { "Home.md": "Hello again.\n", "Deal.md": text }, { message: "Announce the quince" });
  assert.match(await shown(), "Announce the quince");
  for (const change of [
    { "Deal.md": crewOnly(text) },
    { "Deal.md": null, "rules/Deal.md": text },
    { "rules/Deal.md": null },
  ]) {
    commit(folder, change);
    assert.not.match(await shown(), "quince");
  }
});

test("a hidden page that takes a renamed page's old name has no effect on its history", async () => {
  commit(folder, { "First.md": "Some words to follow.\n" }, { message: "Begin it" });
  commit(folder, { "First.md": null, "Second.md": "Some words to follow.\n" }, { message: "Move it" });
  assert.is((await server.rebuild({})).status, 0);
  const { text } = await ben.open("/-/history/Second");
  assert.match(text, "Begin it");
  commit(folder, { "First.md": crewOnly("quince") });
  assert.is((await ben.open("/-/history/Second")).text, text);
});

test.run();
