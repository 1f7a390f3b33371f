// Each action against `serve`, as a browser with no script would do it.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { exportWiki } from "../../dist/publish/export/export.js";
import { eventually, gatefold } from "../support/cli.js";
import { EDITED_WIKI, PNG, visitor } from "../support/editor.js";
import { crewOnly, page, writeFiles } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { serve, withServer } from "../support/server.js";
import { brief, diagnose } from "../support/wiki.js";

const PLAN = page(
  "title: The plan\nacl: {deny: {read: [cy]}}",
  "One. <!-- medlar -->\n\n::: only crew\nquince\n:::\n\nTwo.",
);
const folder = repository({
  ...EDITED_WIKI,
  "gatefold.yml": EDITED_WIKI["gatefold.yml"].replace("true", "{upload_limit: 1 MiB}"),
  "Plan.md": PLAN,
  "Shared.md": "One.\n\nTwo.\n\nThree.\n",
  "Windows.md": "\ufeffOne.\r\n\r\nTwo.\r\n",
  "Vault.md": crewOnly("quince ![](door.png)"),
  "door.png": "quince",
  "Vault/Inner.md": "medlar\n",
  "Notice.md": page("acl: {write: [crew], comment: signed-in}", "Read only."),
  "Log.md": crewOnly("A log of quince."),
  "Trip.md": "A trip to the sea, with pictures.\n",
  "Trip/Day 1.md": "The first day.\n",
  "Desk.md": "A desk.\n",
  "Rota.md": "::: only ben\n[//]: # (medlar)\nMonday.\n:::\n\n> [!only ben]\n> <!-- medlar -->\n> Friday.\n",
  "Shifts.md": "::: only ben\nMonday.\n:::\n\n> [!only ben]\n> Friday.\n",
  "Memo.md": "A memo.\n\n<!-- medlar\n",
  "_Sidebar.md": "[[Home]]\n",
});
let [server, ana, ben, cy, root, nobody] = [];
const stored = (path) => readFileSync(join(folder, path), "utf8");
const head = () => git(folder, ["rev-parse", "HEAD"]);
const isSaved = ({ status, problem }) => assert.is(status, 303, problem + server.process.stderr);

async function isRefused(work, status, problem) {
  const before = head();
  const answer = await work();
  assert.is(answer.status, status, answer.problem);
  if (problem) assert.match(answer.problem, problem);
  assert.not.match(answer.text, /quince|medlar/);
  assert.is(head(), before);
  return answer;
}

test.before(async () => {
  server = await serve(folder);
  [ana, ben, cy, root, nobody] = ["ana", "ben", "cy", "root", null].map((name) => visitor(server, name));
});
test.after(() => server.stop());

test("an edit keeps the section, the note and the rules that its author was not shown, and is live at once", async () => {
  const form = await ben.open("/-/edit/Plan");
  assert.is(form.fields.text, "---\ntitle: The plan\n---\nOne.\n\nTwo.\n");
  assert.not.match(form.text, /quince|medlar|crew|deny/);
  const saved = await form.send({
    text: form.fields.text.replace("Two.", "Two!\r\n\r\nThree."),
    summary: "More\nsteps",
  });
  assert.equal([saved.status, saved.location], [303, "/Plan"]);
  assert.is(stored("Plan.md"), PLAN.replace("Two.", "Two!\n\nThree."));
  assert.is(git(folder, ["log", "-1", "--format=%an|%s"]), "ben|More steps");
  assert.is(git(folder, ["status", "--porcelain"]), "");
  assert.match((await nobody.open("/Plan")).text, "Three.");
  assert.match((await ana.open("/-/edit/Plan")).fields.text, "quince");
  assert.is((await root.open("/-/edit/Plan")).fields.text, stored("Plan.md"));

  const trail = () => gatefold(["audit", "--state", server.state, "--event", "edit"]);
  assert.match(await eventually(async () => (await trail()).stdout, "the trail", 15), head());
});

test("a BOM and CRLF stay, a sidebar can be edited, and saving no change makes no commit", async () => {
  isSaved(await ben.edit("Windows", (text) => text.replace("Two", "2")));
  assert.is(stored("Windows.md"), "\ufeffOne.\r\n\r\n2.\r\n");
  assert.is((await ben.edit("_Sidebar", "[[Plan]]")).location, "/");
  await isRefused(() => ben.edit("Plan", (text) => text), 303);
});

test("each action takes its own right", async () => {
  for (const action of ["edit", "files", "rename", "delete", "history", "rules"]) {
    await isRefused(() => ben.open(`/-/${action}/Notice`), 403);
    await isRefused(() => ben.post(`/-/${action}/Notice`, { text: "x", base: "", name: "X" }), 403);
  }
  const buttons = async (who) => {
    const links = (await who.open("/Notice")).text.matchAll(/"\/-\/(\w+)\/(?:Notice)?"/g);
    return [...new Set(Array.from(links, ([, route]) => route))].join(" ");
  };
  assert.equal([await buttons(nobody), await buttons(ben)], ["", "comment"]);
  assert.is(await buttons(ana), "edit history new files rename delete comment");
});

test("a save that leaves no place for a hidden note is refused, and the log says so", async () => {
  await isRefused(() => ben.edit("Memo", "```\nA memo.\n"), 403, "can see why in the log");
  await eventually(() => server.process.stderr.includes("A change to Memo by ben was refused: it left no place"));
});

test("a fault in a section that holds a hidden note is named with its line, as it is without the note", async () => {
  for (const [from, to, problem] of [
    ["Monday.\n:::", "Monday.", /^Line 1: .*never closed/],
    ["only ben\n", "only bne\n", /^Line 1: .*bne/],
    ["> Friday.", "\nFriday.", /^Line 5: .*is empty/],
  ]) {
    const refusalOf = (name) => isRefused(() => ben.edit(name, (text) => text.replace(from, to)), 422, problem);
    assert.is((await refusalOf("Rota")).problem, (await refusalOf("Shifts")).problem);
  }
});

test("a refused save gives back what was typed", async () => {
  for (const [text, status, problem] of [
    ["---\ntitle: The plan\n---\nOne.\n\n::: onyl crew\nx\n:::\n", 422, /^Line 6: /],
    ["---\nalc: [crew]\n---\nOne.\n", 422, /^Line 2: .*acl/],
    ["---\ntitle: [\n---\n</textarea><b>", 422, "YAML does not parse"],
    ["---\nacl: public\n---\nOne.\n", 403, "may not change who may do what"],
    ["One. ![](door.png)\n", 403, "do not allow this change"],
  ]) {
    assert.is((await isRefused(() => ben.edit("Plan", text), status, problem)).fields.text, text);
  }
  const { fields } = await ben.open("/-/edit/Plan");
  for (const name of ["Plan", "Vault"]) {
    const signedOut = await isRefused(
      () => nobody.post(`/-/edit/${name}`, { ...fields, text: "Late." }),
      403,
      /^You are signed out\. Your text is not saved yet, but it is kept here\.\s*Sign in in a new tab/,
    );
    assert.equal([signedOut.fields.text, signedOut.fields.base], ["Late.", fields.base]);
  }
});

test("two edits are merged, and a conflict shows both versions until one is chosen", async () => {
  const [hers, his] = [await ana.open("/-/edit/Shared"), await ben.open("/-/edit/Shared")];
  (
    await Promise.all([hers.send({ text: "Ana.\n\nTwo.\n\nThree.\n" }), his.send({ text: "One.\n\nTwo.\n\nBen.\n" })])
  ).forEach(isSaved);
  assert.is(stored("Shared.md"), "Ana.\n\nTwo.\n\nBen.\n");
  const conflict = await isRefused(() => his.send({ text: "Cy.\n\nTwo.\n\nThree.\n" }), 409, "Someone else changed");
  assert.match(conflict.text, /<pre[^>]*>Cy\.\n<\/pre>.*<pre[^>]*>Ana\.\n<\/pre>/s);
  await isRefused(() => conflict.send(), 409);
  isSaved(await conflict.send({ [/name="(choice-[^"]+)"/.exec(conflict.text)[1]]: "both" }));
  assert.is(stored("Shared.md"), "Ana.\nCy.\n\nTwo.\n\nBen.\n");
});

test("a preview obeys the rules of a page", async () => {
  const text =
    "[[Vault]] ![](door.png)\n\n![[Vault]]\n\n![[Plan]]\n\n<script>alert(1)</script>\n\n::: only crew\nmine\n:::\n";
  const [hers, his] = await Promise.all([ana, ben].map((who) => who.submit("/-/edit/Home", { text, do: "preview" })));
  assert.match(hers.preview, /src="\/door.png" alt.*quince.*quince.*mine/s);
  assert.match(his.preview, /href="\/Vault" class="missing".*src="\/door.png" class="missing".*Three/s);
  await isRefused(() => nobody.post("/-/new", { text, do: "preview" }), 403, "You are signed out");
  assert.not.match(his.preview, /quince|medlar|mine|<script/);
});

test("a page is made from the link to it; a hidden page's name is refused like a closed folder's", async () => {
  const [, path] = /href="([^"]+)"[^>]*>Create this page/.exec((await ben.open("/trip/Rain-plan")).text);
  assert.not.match((await nobody.open("/trip/Rain-plan")).text, "Create this page");
  assert.is((await ben.submit(path, { text: "Stay in.", draft: "on" })).location, "/Trip/Rain-plan");
  assert.is(stored("Trip/Rain-plan.md"), page("owner: ben\ndraft: true", "Stay in."));
  assert.is((await ana.open("/Trip/Rain-plan")).status, 404);

  const create = (name) => () => cy.submit("/-/new", { name, text: "Mine." });
  for (const name of ["vault", "Vault/New"])
    await isRefused(create(name), 403, /^You cannot use that name\. Choose another name, or another folder\.$/);
  await isRefused(create("home"), 409, "already a page");
  for (const name of ["../up", ".git/config", "a//b", "_theme/x", "_comments/Home/x", "_groups/x", "-/x", "_acl.yml"]) {
    assert.is((await isRefused(create(name), 422, "cannot have that name")).fields.text, "Mine.");
  }
});

test("an owner may lift the draft flag and narrow the rules; only an admin may widen them", async () => {
  const path = "/-/rules/Trip/Rain-plan";
  isSaved(await ben.submit(path, { draft: undefined, read: "ben, crew" }));
  assert.equal([(await ana.open("/Trip/Rain-plan")).status, (await cy.open("/Trip/Rain-plan")).status], [200, 404]);
  await isRefused(() => ben.submit(path, { read: "everyone" }), 403, "admin");
  assert.is((await isRefused(() => root.submit(path, { read: "crwe" }), 422, /"crwe".*"crew"/)).fields.read, "crwe");
  isSaved(await root.submit(path, { read: "", acl: "internal" }));
  assert.is(stored("Trip/Rain-plan.md"), page("owner: ben\nacl: internal", "Stay in."));
});

test("uploads are linked, never overwrite by surprise, and have a limit", async () => {
  isSaved(await ben.edit("Trip", (text) => `![Sea](upload:S%C3%BCd%201.png)\n\n${text}`, { "Süd (1).png": PNG }));
  isSaved(await ben.submit("/-/files/Trip", {}, { "Süd (1).png": "other" }));
  assert.match(stored("Trip.md"), /^!\[Sea\]\(Trip\/Süd-1.png\)\n.*\(Trip\/Süd-1-2.png\)\n$/s);
  assert.equal((await server.request(encodeURI("/Trip/Süd-1.png"))).bytes, PNG);
  isSaved(await ben.submit("/-/files/Trip", { replace: "on" }, { "Süd-1-2.png": "newer" }));
  assert.is(stored("Trip/Süd-1-2.png"), "newer");
  await isRefused(() => ben.post("/-/files/Trip", { remove: "door.png" }), 404);
  isSaved(await ben.post("/-/files/Trip", { remove: "Trip/Süd-1-2.png" }));

  for (const name of ["_acl.yml", "Page.md", ".htaccess"])
    await isRefused(() => ben.submit("/-/files/Trip", {}, { [name]: "x" }), 422, "cannot be attached");
  for (const mebibytes of [1.1, 12]) {
    const big = { "big.bin": Buffer.alloc(Math.floor(mebibytes * 2 ** 20)) };
    assert.is((await isRefused(() => ben.edit("Trip", "Kept.", big), 413, "1 MiB")).fields.text, "Kept.");
  }
});

test("a comment is sanitised, carries no rules or includes, and is its author's or an admin's to remove", async () => {
  const text = "---\nauthor: root\n---\n**Hi** <img src=x onerror=alert(1)> ![](/door.png) <!-- note -->\n\n![[Vault]]";
  assert.match((await ben.post("/-/comment/Trip", { text })).location, /^\/Trip#-comment-/);
  const shown = (await ana.open("/Trip")).text;
  assert.match(shown, /<bdi>ben<\/bdi>.*<strong>Hi<\/strong>.*<a href="\/Vault">/s);
  assert.not.match(shown, /onerror|quince|note|\?remove=/);
  assert.is((await ben.open("/door.png")).status, 404);
  await isRefused(() => ben.post("/-/comment/Trip", { text: "::: only crew\nx\n:::" }), 422, "cannot hold a section");
  const late = await isRefused(() => nobody.post("/-/comment/Trip", { text: "Late." }), 403, "You are signed out");
  assert.is(late.fields.text, "Late.");

  isSaved(await ben.post("/-/comment/Notice", { text: "Oops." }));
  const [path] = /\/-\/comment\/Notice\?remove=[^"]+/.exec((await ben.open("/Notice")).text);
  await isRefused(() => ana.post(path, {}), 403);
  isSaved(await ben.submit(path));
  assert.not.match((await ben.open("/Notice")).text, "Oops");

  const exported = String((await exportWiki(folder, "root")).files.get("Trip/index.html"));
  assert.not.match(exported, /\/-\/(edit|comment|history)/);
});

test("a rename takes files, comments, subpages, old links and history along", async () => {
  await isRefused(() => ben.submit("/-/rename/Trip", { name: "Vault" }), 403, "cannot use that name");
  await isRefused(() => ben.submit("/-/rename/Trip", { name: "Trip/In" }), 422);
  const before = (await ben.open("/-/history/Trip")).revisions;
  isSaved(await ben.submit("/-/rename/Trip", { name: "old/Journey" }));
  assert.match((await ben.open("/old/Journey")).text, /src="\/old\/Journey\/S%C3%BCd-1.png" [^>]*alt.*<strong>Hi/s);
  assert.is((await ben.open("/old/Journey/Day-1")).status, 200);
  assert.is((await ben.open("/Trip")).location, "/old/Journey");
  assert.equal((await ben.open("/-/history/old/Journey")).revisions.slice(1), before);
});

test("a delete cannot destroy a hidden section or an unseen edit, or open pages unasked", async () => {
  await isRefused(() => ben.submit("/-/delete/Plan"), 403, "do not allow");
  await isRefused(() => ana.submit("/-/delete/Vault"), 403, "admin");
  await isRefused(() => root.submit("/-/delete/Vault"), 409, /would let .* read Vault\/Inner/);
  const [form, edit] = [await ben.open("/-/delete/old/Journey"), await ben.open("/-/edit/old/Journey")];
  isSaved(await ana.edit("old/Journey", (text) => `${text}More.\n`));
  isSaved(await (await isRefused(() => form.send(), 409, "has changed the page")).send());
  assert.equal(
    ["old/Journey.md", "old/Journey/Süd-1.png", "_comments/old", "old/Journey/Day 1.md"].map((path) =>
      existsSync(join(folder, path)),
    ),
    [false, false, false, true],
  );

  const orphan = await isRefused(() => edit.send({ text: "Still mine." }), 410, "renamed or deleted");
  isSaved(await orphan.send());
  assert.is(
    (await ben.open("/-/history/old/Journey")).revisions.length,
    1,
    "the earlier page's history is not the new one's",
  );
});

test("history shows a revision only to who could read it then, and a revert that changes access needs admin", async () => {
  const closed = git(folder, ["log", "-1", "--format=%H", "--", "Log.md"]);
  commit(folder, { "Log.md": "A log.\n" }, { message: "Drop the quince" });
  isSaved(await ana.edit("Log", "A longer log."));
  const list = await ben.open("/-/history/Log");
  assert.is(list.revisions.length, 2);
  assert.match(list.text, "Edit Log");
  for (const query of ["", ...list.revisions.flatMap((id) => [`?revision=${id}`, `?revert=${id}`])]) {
    assert.not.match((await ben.open(`/-/history/Log${query}`)).text, /quince|crew/);
  }
  await isRefused(() => ben.open(`/-/history/Log?revision=${closed}`), 404);
  await isRefused(() => ben.post(`/-/history/Log?revert=${closed}`, {}), 404);

  assert.match((await ana.open(`/-/history/Log?revision=${closed}`)).text, "quince");
  const refused = await ana.submit(`/-/history/Log?revert=${closed}`);
  assert.equal([refused.status, /more than you are allowed/.test(refused.problem)], [403, true], refused.problem);
  isSaved(await ben.submit(`/-/history/Log?revert=${list.revisions[1]}`));
  assert.is(stored("Log.md"), "A log.\n");
});

test("a revert leaves hidden sections as they are now, and their commits stay unseen", async () => {
  isSaved(await ana.edit("Plan", (text) => text.replace("quince", "quince jam")));
  const { revisions } = await ben.open("/-/history/Plan");
  assert.equal([revisions.length, (await ana.open("/-/history/Plan")).revisions.length], [2, 3]);
  isSaved(await ben.submit(`/-/history/Plan?revert=${revisions[1]}`));
  assert.is(stored("Plan.md"), PLAN.replace("quince", "quince jam"));
});

test("work on the server that is not committed is not disturbed, committed or published", async () => {
  writeFiles({ "Staged.md": "Staged.\n", "Loose.md": "Loose.\n", "Desk.md": "Half done.\n" }, folder);
  git(folder, ["add", "Staged.md"]);
  const status = git(folder, ["status", "--porcelain"]);
  isSaved(await ben.edit("Home", "Hello."));
  assert.is(git(folder, ["status", "--porcelain"]), status);
  assert.is(git(folder, ["show", "--format=", "--name-only"]), "Home.md");
  assert.equal([(await ben.open("/Staged")).status, (await ben.open("/Loose")).status], [404, 404]);
  assert.match((await ben.open("/Desk")).text, "A desk.");
  assert.is((await isRefused(() => ben.edit("Desk", "Mine."), 409, "on the server")).fields.text, "Mine.");
  await isRefused(() => ben.submit("/-/new", { name: "Loose", text: "Mine." }), 409);
  assert.is(stored("Desk.md"), "Half done.\n");
});

test("a restriction that is served but not committed is not undone or seen through", async () => {
  const built = await server.rebuild({ "Desk.md": "::: only crew\nA desk.\n:::\n", "old/_acl.yml": "read: [crew]\n" });
  assert.is(built.status, 0, built.stderr);
  assert.is((await ben.open("/old/Journey.md")).status, 404);
  writeFiles({ "old/_acl.yml": null }, folder);
  isSaved(await ben.edit("Home", "Hello again."));
  assert.is((await ben.open("/old/Journey.md")).status, 404);
  for (const path of ["/Desk", "/-/edit/Desk", "/-/history/Desk"])
    assert.not.match((await ben.open(path)).text, "A desk.");
  const { preview } = await ben.submit("/-/edit/Home", { text: "![[Desk]]\n\n![[old/Journey]]", do: "preview" });
  assert.not.match(preview, /A desk|Still mine/);
});

test("with editing off there is history, and nothing else", async () => {
  await server.rebuild({ "gatefold.yml": EDITED_WIKI["gatefold.yml"].replace("true", "false") });
  assert.ok((await ben.open("/-/history/Home")).revisions.length > 1);
  assert.match((await isRefused(() => ben.post("/-/edit/Home", { text: "x", base: "" }), 404)).text, "Editing is off");
  const [, older] = (await ben.open("/-/history/Home")).revisions;
  await isRefused(() => ben.post(`/-/history/Home?revert=${older}`, {}), 403);
  assert.not.match((await ben.open("/Home")).text, /\/-\/(edit|comment)/);
});

test("`dev` commits too, in a wiki that is a folder of its repository and is served below a path", async () => {
  const files = { ...EDITED_WIKI, "gatefold.yml": `${EDITED_WIKI["gatefold.yml"]}url: https://example.com/wiki\n` };
  const top = repository(Object.fromEntries(Object.entries(files).map(([path, text]) => [`content/${path}`, text])));
  const work = async (dev) => {
    const { open, submit } = visitor(dev, "ben");
    assert.is((await submit("/wiki/-/edit/Home", { text: "Changed." })).location, "/wiki/Home");
    assert.match((await open("/wiki/Home")).text, /href="\/wiki\/-\/edit\/Home".*Changed\./s);
    assert.match((await open("/wiki/-/history/Home")).text, "Edit Home");
    assert.is(git(top, ["show", "--format=", "--name-only"]), "content/Home.md");
  };
  await withServer(join(top, "content"), work, { command: "dev" });
});

test("the setting is checked", async () => {
  for (const [editing, code] of [
    ["maybe", "wrong-type"],
    ["{repository: x}", "unknown-setting"],
    ["{branch: main}", "unknown-setting"],
    ["{upload_limit: 5}", "unknown-value"],
    ["{repo: 'https://git.example/a/b'}", "bad-editing"],
    ["{repo: 'http://git.example/a/b', host: gitea}", "bad-editing"],
    ["{repo: 'https://token@github.com/a/b'}", "bad-editing"],
    ["{repo: 'https://github.com/a/b', folder: ..}", "bad-editing"],
  ]) {
    assert.equal(
      (await diagnose({ "gatefold.yml": `editing: ${editing}\n` })).map(brief),
      [`gatefold.yml:1 error ${code}`],
      editing,
    );
  }
});

test.run();
