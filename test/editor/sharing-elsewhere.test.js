// Sharing in each dialect, in a mount, on another tool's site, and among many users.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { replaceWiki, visitor } from "../support/editor.js";
import { page, usersFile } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { inProcess } from "../support/in-process.js";
import { remote } from "../support/remotes.js";
import { serve } from "../support/server.js";
import { COMPANY, confirm, wordsOf } from "../support/sharing.js";

const folder = repository(COMPANY);
let [server, Ann] = [];
const stored = (path) => readFileSync(join(folder, path), "utf8");

const become = (settings, files) => replaceWiki(server, folder, settings, files);

/** Each step is what Ann posts, and who then reads `path`. */
async function walk(name, path, steps) {
  for (const [fields, expected] of steps) {
    assert.is((await confirm(await Ann.post(`/-/rules/${name}`, fields))).status, 303);
    const statuses = await Promise.all(["Ann", "Bob", "Cy", undefined].map((as) => server.status(path, { as })));
    const readers = ["Ann", "Bob", "Cy", "anyone"].filter((_, index) => statuses[index] === 200);
    assert.is(readers.join(" "), expected, JSON.stringify(fields));
  }
}

async function offered(name) {
  const { text, fields } = await Ann.open(`/-/rules/${name}`);
  const roles = Array.from(
    /name="role".*?<\/select>/s.exec(text)?.[0].matchAll(/value="(\w+)"/g) ?? [],
    ([, role]) => role,
  );
  return [...roles, ...["until", "audience"].filter((field) => field in fields)].join(" ");
}

const THERE_AND_BACK = [
  [{ do: "audience", audience: "restricted" }, "Ann"],
  [{ do: "add", names: "bob", role: "editor" }, "Ann Bob"],
  [{ do: "audience", audience: "signed-in" }, "Ann Bob Cy"],
  [{ do: "add", names: "Cy", role: "none" }, "Ann Bob"],
  [{ do: "let-in user:Cy" }, "Ann Bob Cy"],
  [{ do: "audience", audience: "restricted" }, "Ann Bob"],
  [{ do: "remove user:Bob" }, "Ann"],
  [{ do: "audience", audience: "everyone" }, "Ann Bob Cy anyone"],
];

test.before(async () => {
  server = await serve(folder);
  Ann = visitor(server, "Ann");
});
test.after(() => server.stop());

test("MoinMoin", async () => {
  const rules = 'acl_rights_before: "Ann:read,write,admin", acl_rights_default: "Known:read All:read"';
  await become(`dialect: moin\nmoin: {${rules}}`, {
    "Front.md": "One.\n",
    "Shelf/Below.md": "Two.\n",
    "Quiet.md": "#acl Bob:read Known:read,write\nThree.\n",
  });
  assert.is(await offered("Front"), "reader editor manager none audience");
  await walk("Front", "/Front", THERE_AND_BACK);
  assert.match(
    (await Ann.post("/-/rules/Quiet", { do: "add", names: "Cy", until: "2999-01-01" })).problem,
    "cannot hold a date",
  );
  assert.is((await Ann.post("/-/rules/Quiet", { do: "remove user:Bob" })).status, 422, "Bob would gain write");
  assert.is((await Ann.open("/-/rules/Shelf")).status, 403);
});

test("WackoWiki", async () => {
  await become("dialect: wacko", { "Team.md": page("owner: Ann", "The team.") });
  assert.is(await offered("Team"), "reader commenter editor none audience");
  await walk("Team", "/Team", THERE_AND_BACK);
});

test("TWiki: a web, and a topic", async () => {
  await become("dialect: twiki", {
    "Eng/WebPreferences.md": "   * Set ALLOWWEBVIEW = Ann\n   * Set ALLOWWEBCHANGE = Ann\n",
    "Eng/Plan.md": "The plan.\n",
  });
  assert.is(await offered("Eng/Plan"), "reader editor none");
  await walk("Eng", "/Eng/Plan", [[{ do: "add", names: "Bob" }, "Ann Bob"]]);
  assert.match(stored("Eng/WebPreferences.md"), "ALLOWWEBVIEW = Ann, Bob\n");
  await walk("Eng/Plan", "/Eng/Plan", [
    [{ do: "add", names: "Cy" }, "Ann Bob Cy"],
    [{ do: "remove user:Bob" }, "Ann Cy"],
    [{ do: "add", names: "Cy", role: "none" }, "Ann"],
    [{ do: "let-in user:Cy" }, "Ann Cy"],
  ]);
});

test("YakiBiki lists who has access, and offers its named ACLs", async () => {
  const acls =
    '{Closed: {policy: positive, entries: []}, Team: {policy: positive, entries: [{who: "user:Bob", level: edit}]}}';
  await become(`dialect: yakibiki\nyakibiki: {acls: ${acls}}`, { "Doc.md": page("owner: Ann\nacl: Team") });
  assert.is(await offered("Doc"), "");
  const form = await Ann.open("/-/rules/Doc");
  assert.match(wordsOf(form, "holder").join("\n"), /^Ann Owner.*\nBob From the site's settings Can edit\n/);
  assert.match(form.text, '<details class="lists" open>');
  await walk("Doc", "/Doc", [[{ ...form.fields, acl: "Closed", do: "lists" }, "Ann"]]);
});

test("under written_for, a folder's rules lie beside its pages, and `grant` takes that path", async () => {
  await become("written_for: mkdocs\nadmins: [Ann]\nacl: {read: [Ann]}", {
    "mkdocs.yml": "site_name: Docs\n",
    "docs/index.md": "# Home\n",
    "docs/oncall/rota.md": "# Rota\n",
  });
  await walk("oncall", "/oncall/rota", [[{ do: "add", names: "Bob" }, "Ann Bob"]]);
  assert.match(wordsOf(await Ann.open("/-/rules/oncall"), "holder").join(), "Bob Set on this folder");
  assert.match(wordsOf(await Ann.open("/-/rules/oncall/rota"), "holder").join(), "Bob From the folder oncall");
  const { stderr } = await inProcess(["grant", "docs/oncall", "Cy", "--input", folder]);
  assert.is(stored("docs/oncall/_acl.yml"), "read: [inherit, Bob, Cy]\n", stderr);
  commit(folder, {});
});

test("sharing the whole wiki changes no named ACL, says that it makes a copy, and opens no mount", async () => {
  const mount = remote({ "_acl.yml": "read: [Bob]\n", "Pay.md": "Salaries.\n" });
  await become(`admins: [Ann]\nacl: team\nacls: {team: [Bob]}\nmounts: {hr: {repo: "${mount.address}"}}`, {
    "Home.md": "Welcome.\n",
    "Named.md": page("acl: team"),
  });
  const opening = { do: "audience", audience: "everyone" };
  assert.match(wordsOf(await Ann.post("/-/rules", opening), "offer").join(), "The whole wiki gets its own copy");
  await walk("", "/Home", [[opening, "Ann Bob Cy anyone"]]);
  assert.equal(await Promise.all(["/Named", "/hr/Pay"].map((path) => server.status(path, { as: "Cy" }))), [404, 404]);
});

test("in a mount, the commit goes to the mount's repository", async () => {
  const mount = remote({ "_acl.yml": "read: [Ann]\nwrite: [Ann]\nadmin: [Ann]\n", "Pay.md": "Salaries.\n" });
  await become(`mounts: {hr: {repo: "${mount.address}"}}`, { "Home.md": "Welcome.\n" });
  await walk("hr/Pay", "/hr/Pay", [[{ do: "add", names: "Bob" }, "Ann Bob"]]);
  await walk("hr", "/hr/Pay", [[{ do: "add", names: "Cy" }, "Ann Bob Cy"]]);
  assert.is(
    git(mount.address, ["log", "-2", "--format=%an: %s", "main"]),
    "Ann: Share hr/ with Cy as reader\nAnn: Share hr/Pay with Bob as reader",
  );
});

test("with 10,000 users, no page grows with them", async () => {
  const names = Array.from({ length: 10_000 }, (_, index) => `user${index}`);
  await become("admins: [Ann]\nacl: {read: [Ann]}", {
    "_users.yml": usersFile("Ann") + names.map((name) => `${name}: {}\n`).join(""),
    "_groups/staff.yml": `members: [${names}]\n`,
    "Home.md": "Welcome.\n",
  });
  const question = await Ann.post("/-/rules/Home", { do: "add", names: "staff" });
  assert.match(wordsOf(question, "effects").join(), "9996 more");
  const suggestions = await Ann.open("/-/rules/Home?suggest=user999");
  assert.match(suggestions.text, '<option value="user9990">');
  for (const { text } of [question, suggestions, await Ann.open("/-/rules/Home")]) assert.ok(text.length < 30_000);
});

test.run();
