// People and Review as they are deployed, where a commit is served only after the next deploy.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { withPerson } from "../../dist/format/commit-trailer.js";
import { eventually } from "../support/cli.js";
import { asDeployed } from "../support/cloudflare/worker.js";
import { visitor } from "../support/editor.js";
import { writeFiles } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { startGithub } from "../support/github-repository.js";
import { COMPANY, confirmed, invitationsIn, lastCommit, rowsOf } from "../support/people.js";

let folder, host, server, root;
test.before(async () => {
  folder = repository(COMPANY);
  host = await startGithub(folder, "a token");
  commit(folder, {
    "notes/_acl.yml": "read: signed-in\nwrite: signed-in\ncreate: signed-in\n",
    "notes/First.md": "Text.",
    "_users.yml": `${COMPANY["_users.yml"]}editor: {logins: {github: 99}}\n`,
    "gatefold.yml": COMPANY["gatefold.yml"].replace("editing: true", `editing: {host: github, repo: "${host.url}"}`),
  });
  server = await asDeployed(folder, { GATEFOLD_EDITING_SECRET: "a token" });
  root = visitor(server, "root");
});
test.after(async () => {
  await server.stop();
  await host.stop();
});

test("an invitation shows its link, and says that it is being published", async () => {
  const done = await confirmed(root, "?view=invite", { do: "invite", name: "fay" });
  assert.equal([done.status, invitationsIn(done).length, lastCommit(folder)], [202, 1, "root: Invite fay"]);
  assert.match(done.text, "is being published");
});

test("a disabled person is out before the deploy, until they are enabled", async () => {
  const cookie = await server.signIn("ben");
  const ways = () => Promise.all([server.status("/Home", { cookie }), server.status("/Home", { as: "ben" })]);
  assert.equal(await ways(), [200, 200]);
  assert.match((await confirmed(root, "?user=ben", { do: "disable" })).text, "is being published");
  assert.equal([await ways(), await server.signIn("ben").catch(() => null)], [[404, 401], null]);
  assert.is(await server.status("/Home", { as: "ana" }), 200);
  await confirmed(root, "?user=ben", { do: "enable" });
  assert.equal(await ways(), [404, 200]);
});

test("before what may be the editor's own account is disabled, the page says what that stops", async () => {
  const asked = async (user) => (await root.post(`/-/people?user=${user}`, { do: "disable" })).text;
  assert.match(await asked("editor"), "nobody can save");
  assert.not.match(await asked("ana"), "nobody can save");
});

test("the trail follows a rename, and the readers say that earlier rules are not known", async () => {
  await server.request("/Pay", { as: "di" });
  git(folder, ["reset", "-q", "--hard"]);
  git(folder, ["mv", "Pay.md", "Wages.md"]);
  commit(folder, {});
  await eventually(async () => /Read di Pay/.test(rowsOf(await root.open("/-/review?view=trail&name=Wages"))[0]));
  const readers = await root.open("/-/review?view=readers&name=Wages");
  assert.match(rowsOf(readers)[0], /^di throughout 1 /);
  assert.match(readers.text, "Earlier rules cannot be read on this host");
  assert.match((await root.open("/-/review")).text, "Dormant accounts");
});

test("Disable locks someone out while the wiki has an error", async () => {
  commit(folder, { "Typo.md": "---\nacl: [crw]\n---\n" });
  assert.match((await confirmed(root, "?user=ed", { do: "disable" })).text, "ed is locked out");
  assert.is(await server.status("/Home", { as: "ed" }), 401);
  assert.match(rowsOf(await root.open("/-/people?show=out"))[0], /^ed Locked out/);
});

test("a save is not said to be on its way while one's own, or for an admin anyone's, has waited too long", async () => {
  commit(folder, { "Typo.md": null });
  const said = async (who, page) => (await visitor(server, who).edit(`notes/${page}`, "Text.")).text;
  const longAgo = (message) => git(folder, ["commit", "-qam", message, "--date", "31 minutes ago"]);
  for (const [index, message] of ["Pushed just now", withPerson("Edit Home", { name: "ana", emails: [] })].entries()) {
    git(folder, ["reset", "-q", "--hard"]);
    writeFiles({ "Home.md": message }, folder);
    longAgo(message);
    assert.is((await said("root", `Note${index}`)).includes("is being published"), index === 0);
  }
  assert.match(await said("root", "Root"), /publishing seems to have stopped.*under Actions/);
  assert.match(await said("ana", "Ana"), /publishing seems to have stopped.*Tell whoever runs the wiki/);
  assert.match(await said("di", "Di"), "is being published");
});

test("once its account is disabled, the editor makes no commit that the guard would refuse", async () => {
  git(folder, ["reset", "-q", "--hard"]);
  const users = `${git(folder, ["show", "HEAD:_users.yml"])}\ngone: {disabled: true, logins: {github: 7}}\n`;
  commit(folder, { "_users.yml": users });
  assert.is((await confirmed(root, "?user=editor", { do: "disable" })).status, 202);
  const refused = await root.edit("Home", "Typed.");
  assert.equal([refused.status, refused.fields.text, lastCommit(folder)], [503, "Typed.", "root: Disable editor"]);
  assert.match(refused.problem, "the account with which the wiki saves changes is disabled");
});

test.run();
