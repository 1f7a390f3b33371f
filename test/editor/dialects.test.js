import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { EDITED_WIKI, PNG, replaceWiki, visitor } from "../support/editor.js";
import { page } from "../support/files.js";
import { git, repository } from "../support/git.js";
import { outcomeAfter } from "../support/outcomes.js";
import { serve } from "../support/server.js";

const folder = repository(EDITED_WIKI);
let [server, Ann, Bob, Cy, nobody] = [];
const stored = (path) => readFileSync(join(folder, path), "utf8");
const is = (status, answer) => assert.is(answer.status, status, answer.problem + server.process.stderr);

const become = (settings, files) => replaceWiki(server, folder, settings, files);

test.before(async () => {
  server = await serve(folder);
  [Ann, Bob, Cy, nobody] = ["Ann", "Bob", "Cy", null].map((name) => visitor(server, name));
});
test.after(() => server.stop());

test("MoinMoin: `#acl` is for holders of admin, and revert and delete are rights of their own", async () => {
  const rules =
    'lenient: true\nmoin: {acl_rights_before: "Ann:read,write,delete,revert,admin", acl_rights_default: "Known:read,write All:read"}';
  await become(`dialect: moin\n${rules}`, {
    "Front.md": "#acl TeamGroup:read,write All:read\nOne. %% note %%\n",
    "TeamGroup.md": " * Bob\n",
  });
  assert.is((await Bob.open("/-/edit/Front")).fields.text, "One.\n");
  is(303, await Bob.edit("Front", "# Top\n\nOne.\n"));
  assert.is(stored("Front.md"), "#acl TeamGroup:read,write All:read\n# Top\n\nOne. %% note %%\n");
  is(403, await Bob.edit("Front", "#acl All:read,write\nOne.\n"));
  is(403, await Cy.open("/-/edit/Front"));
  is(403, await Bob.open("/-/delete/Front"));

  const [, first] = (await nobody.open("/-/history/Front")).revisions;
  assert.not.match((await nobody.open(`/-/history/Front?revision=${first}`)).text, /#acl|note/);
  is(403, await Bob.post(`/-/history/Front?revert=${first}`, {}));
  is(303, await Ann.submit(`/-/history/Front?revert=${first}`));

  is(422, await Ann.submit("/-/rules/Front", { line: "-Cyy:read All:read" }));
  is(303, await Ann.submit("/-/rules/Front", { line: "TeamGroup:read All:" }));
  assert.is(stored("Front.md"), "#acl TeamGroup:read All:\nOne. %% note %%\n");
  assert.is((await Bob.open("/-/history/Front")).revisions.length, 3);
  is(303, await Cy.submit("/-/edit/Fresh", { text: "New." }));
  assert.is(stored("Fresh.md"), "New.\n");
});

test("MoinMoin: only what can work is offered, and a draft has pictures", async () => {
  await become("dialect: moin", {
    "Front.md": "#acl Ann:read,write,delete Bob:read,delete Cy:read,write\n![](Front/a.png)\n",
    "Front/a.png": PNG,
    "Draft.md": page("owner: Cy\ndraft: true", "Soon."),
  });
  const offers = async (person, path, pattern) => pattern.test((await person.open(path)).text);
  for (const path of ["/Front", "/-/history/Front"])
    assert.equal([await offers(Ann, path, /\/-\/delete\//), await offers(Bob, path, /\/-\/delete\//)], [true, false]);
  is(403, await Bob.open("/-/delete/Front"));
  for (const field of [/name="remove"/, /name="replace"/])
    assert.equal(
      [await offers(Ann, "/-/files/Front", field), await offers(Cy, "/-/files/Front", field)],
      [true, false],
    );
  const uploaded = await visitor(server, "Cy", { isBrowser: true }).post("/-/files/Front", {}, { "b.png": PNG });
  const { said, undo } = await outcomeAfter(server, "Cy", uploaded);
  assert.equal([said, undo], ["You uploaded b.png.", undefined]);
  is(303, await Ann.submit("/-/delete/Front"));
  is(404, await Bob.post("/-/deleted?name=Front", {}));
  is(303, await Ann.post("/-/deleted?name=Front", {}));
  is(303, await Cy.edit("Draft", (text) => text, { "c.png": PNG }));
  assert.equal([(await Cy.open("/Draft/c.png")).status, (await Bob.open("/Draft/c.png")).status], [200, 404]);
});

test("TWiki: CHANGE sets a topic's lists, RENAME deletes, and the guest may write where nothing forbids it", async () => {
  await become("dialect: twiki", {
    "Eng/WebPreferences.md": "   * Set ALLOWWEBCHANGE = Ann, Bob\n   * Set ALLOWWEBRENAME = Ann\n",
    "Eng/Plan.md": "The plan.\n",
    "Sandbox/Try.md": "Try.\n",
  });
  is(303, await nobody.edit("Sandbox/Try", "Tried."));
  assert.is(git(folder, ["log", "-1", "--format=%an"]), "Anonymous");
  is(403, await Cy.submit("/-/edit/Eng/New", { text: "New." }));
  is(303, await Bob.submit("/-/edit/Eng/New", { text: "New." }, { "a.png": PNG }));
  is(303, await Bob.submit("/-/rules/Eng/Plan", { read: "Ann, Bob" }));
  is(404, await Cy.open("/-/history/Eng/Plan"));
  is(403, await Bob.open("/-/delete/Eng/New"));
  is(303, await Ann.submit("/-/delete/Eng/New"));
  is(404, await Bob.post("/-/deleted?name=Eng/New", {}));
  is(303, await Ann.post("/-/deleted?name=Eng/New", {}));
  is(200, await Bob.open("/Eng/New/a.png"));
});

test("WackoWiki: a new page stores its owner and a copy of the lists, with write from create", async () => {
  await become('dialect: wacko\nwacko: {default_comment_acl: "Bob"}', {
    "Team.md": page('owner: Ann\nacl: {read: "$\\n!Cy", write: Ann, create: Bob}', "The team."),
  });
  is(303, await Bob.submit("/-/edit/Team/Gap/Notes", { text: "Notes." }));
  const lists = (...values) =>
    ["read", "write", "comment", "create", "upload"].map((right, index) => `\n  ${right}: ${values[index]}`).join("");
  assert.is(
    stored("Team/Gap/Notes.md"),
    page(`owner: Bob\nacl:${lists('"$\\n!Cy"', "Bob", "Bob", "Bob", "Admins")}`, "Notes."),
  );
  is(303, await Cy.submit("/-/edit/Top", { text: "Top." }));
  assert.is(stored("Top.md"), page(`owner: Cy\nacl:${lists('"*"', '"$"', "Bob", '"$"', "Admins")}`, "Top."));

  is(403, await Cy.submit("/-/edit/Team/Mine", { text: "Mine." }));
  is(303, await Bob.post("/-/comment/Top", { text: "Hello." }));
  is(403, await Ann.post("/-/comment/Top", { text: "Hello." }));
  is(403, await Ann.edit("Top", "With a file.", { "a.png": PNG }));
  is(303, await Cy.submit("/-/rules/Top", { upload: "Ann, Bob", owner: "Bob" }));
  is(303, await Ann.edit("Top", "With a file.", { "a.png": PNG }));
  is(403, await Cy.open("/-/rename/Top"));
  is(303, await Bob.submit("/-/delete/Top"));
  is(303, await Bob.post("/-/deleted?name=Top", {}));
  is(303, await Bob.submit("/-/rename/Top", { name: "Peak" }));
});

test("YakiBiki: the creator becomes owner and picks an ACL", async () => {
  const team = '{policy: positive, entries: [{who: "user:Bob", level: edit}, {who: logged-in, level: read}]}';
  await become(
    `dialect: yakibiki\nyakibiki:\n  acls: {Closed: {policy: positive, entries: []}, Team: ${team}}\n  roles: {Ann: [new]}`,
    {},
  );
  is(404, await Bob.open("/-/edit/Doc"));
  is(422, await Ann.submit("/-/edit/Doc", { text: "A document." }));
  is(303, await Ann.submit("/-/edit/Doc", { text: "A document.", acl: "Team" }));
  assert.is(stored("Doc.md"), page("owner: Ann\nacl: Team", "A document."));
  is(303, await Bob.edit("Doc", "Better."));
  is(303, await Cy.post("/-/comment/Doc", { text: "Agreed." }));
  const [, first] = (await Bob.open("/-/history/Doc")).revisions;
  is(403, await Bob.post(`/-/history/Doc?revert=${first}`, {}));
  is(403, await Bob.open("/-/rules/Doc"));
  is(303, await Ann.submit("/-/rules/Doc", { acl: "Closed" }));
  is(303, await Ann.submit("/-/delete/Doc"));
  is(404, await Bob.post("/-/deleted?name=Doc", {}));
  is(303, await Ann.post("/-/deleted?name=Doc", {}));
  is(404, await Bob.open("/Doc"));
});

test("a refusal does not name a group whose page is hidden", async () => {
  await become('dialect: moin\nmoin: {acl_hierarchic: true, acl_rights_default: "Known:read,write,delete"}', {
    "MergerGroup.md": "#acl Ann:read\n * Ann\n",
    "Deals.md": "#acl MergerGroup:read,write,delete Known:read,write,delete\nDeals.\n",
    "Note.md": "A note.\n",
  });
  const refused = await Cy.submit("/-/rename/Note", { name: "Deals/Note" });
  assert.match(refused.problem, "It would change whether someone may read this page.");
  assert.not.match(refused.text, "Merger");
});

test("a refusal says in the wiki's language what the change would have done", async () => {
  await become("language: es\nacl: {read: signed-in, write: signed-in}", {
    "Plan.md": page("owner: Ann\nacl: {read: [Ann, Cy]}", "Un plan."),
    "_groups/socios.yml": 'emails: ["*@example.org"]\n',
    "equipo/_acl.yml": "read: [Ann, Cy]\n",
    "equipo/Nota.md": "Una nota.\n",
  });
  const sharedWith = (who) => Ann.edit("Plan", page(`owner: Ann\nacl: {read: [Ann, Cy, ${who}]}`, "Un plan."));
  for (const [answer, said] of [
    [await sharedWith("Bob"), /^Dar más acceso a esta página: .* Permitiría a Bob leer esta página\. Como propietario/],
    [await sharedWith("socios"), /Permitiría a alguien \(con la dirección \*@example.org\) leer/],
    [await Cy.submit("/-/rename/equipo/Nota", { name: "Nota" }), /^Mover esta página: .* Permitiría a Bob leer/],
    [await Cy.edit("Plan", "::: only Cy\nMío.\n:::\n"), /^Elegir quién puede leer un pasaje: .* Pídeselo/],
  ]) {
    is(403, answer);
    assert.match(answer.problem, said, answer.problem);
  }
});

test.run();
