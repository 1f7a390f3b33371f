import { test } from "uvu";
import * as assert from "uvu/assert";
import { page, passwordOf, usersFile } from "../support/files.js";
import { commit } from "../support/git.js";
import { confirmed, rowsOf, serveCompany } from "../support/people.js";

let server, root, cy, stored, head, reads, listed;
test.before(async () => {
  ({ server, root, cy, stored, head, reads, listed } = await serveCompany("temp: {}\n"));
});
test.after(() => server.stop());

test("while the wiki has an error, Disable locks the person out, and People says so until it is finished", async () => {
  const cookie = await server.signIn("cy");
  const ways = () => Promise.all([server.status("/Home", { cookie }), reads("/Home", "cy")]);
  commit(server.input, { "Typo.md": page("acl: [crw]") });
  const [before, locked] = [head(), await confirmed(root, "?user=cy", { do: "disable" })];
  assert.match(locked.text, "cy is locked out, but not yet disabled");
  assert.match(locked.problem, /Typo.md.*"crw"/);
  assert.equal([await ways(), head()], [[404, 401], before]);
  assert.match(
    rowsOf(await root.open("/-/review?view=trail&event=sign-out-everywhere"))[0],
    /Locked out cy Locked out, until they can be disabled By root/,
  );

  // Neither a new password in the build that mends it, nor signing out, lets them back in.
  const users = stored("_users.yml");
  commit(server.input, {
    "Typo.md": "Mended.",
    "_users.yml": users.replace(/^cy:.*\n/m, () => usersFile("ana").replace("ana", "cy")),
  });
  await server.rebuild();
  await confirmed(root, "?user=cy", { do: "signout" });
  assert.is(await reads("/Home", "cy", passwordOf("ana")), 401);
  assert.match((await root.open("/-/people?q=zoe")).text, /still to be disabled: <a href="[^"]*user=cy"/);
  assert.match((await listed("q=cy"))[0], "Locked out");

  commit(server.input, { "_users.yml": users });
  await server.rebuild();
  await confirmed(root, "?user=cy", { do: "letin" });
  assert.equal(await ways(), [404, 200]);
  const [letIn, signedOut] = rowsOf(await root.open("/-/review?view=trail&event=sign-out-everywhere"));
  assert.match(letIn, "Let back in cy");
  assert.match(signedOut, "Signed out everywhere cy");
  assert.not.match((await root.open("/-/people")).text, "Locked out");
});

test("a lock-out ends when Disable is finished", async () => {
  commit(server.input, { "_shares.yml": "bot: [" });
  assert.match((await confirmed(root, "?user=temp", { do: "disable" })).text, "is locked out");
  commit(server.input, { "_shares.yml": "{}" });
  assert.is((await confirmed(root, "?user=temp", { do: "disable" })).status, 303);
  commit(server.input, { "_users.yml": stored("_users.yml").replace("temp: {disabled: true}", "temp: {}") });
  await server.rebuild();
  assert.match((await listed("q=temp"))[0], "No password");
});

test("someone who is disabled in a commit that is not served is shown as still in, and can be locked out", async () => {
  const users = stored("_users.yml");
  commit(server.input, {
    "_users.yml": users.replace("di: {", "di: {disabled: true, "),
    "Typo.md": page("acl: [crw]"),
  });
  assert.match((await listed("q=di"))[0], "Disabled, but can still sign in");
  assert.match((await root.open("/-/people?q=zoe")).text, /can still sign in: <a href="[^"]*user=di"/);
  assert.is(await reads("/Pay", "di"), 200);
  assert.is((await root.submit("/-/people?user=di")).status, 303);
  assert.is(await reads("/Pay", "di"), 401);
  assert.not.match((await root.open("/-/people")).text, "can still sign in");
  commit(server.input, { "_users.yml": users.replace("di: {", "di: {until: 2099-03-31, "), "Typo.md": null });
  assert.match((await listed("q=di"))[0], /Locked out(?!.*2099)/);
  commit(server.input, { "_users.yml": users });
  await confirmed(root, "?user=di", { do: "letin" });
});

test("an entry that cannot be edited is locked out, and an admin who is locked out cannot be the last", async () => {
  const [users, admins] = [stored("_users.yml"), stored("_groups/admins.yml")];
  commit(server.input, {
    "_users.yml": `${users}one: &same {}\nother: *same\n`,
    "_groups/admins.yml": "members: [root, one]\n",
  });
  const locked = await confirmed(root, "?user=one", { do: "disable" });
  const leaving = await confirmed(root, "?group=admins", { do: "remove", group: "admins", member: "root" });
  commit(server.input, { "_users.yml": users, "_groups/admins.yml": admins });
  assert.match(locked.text, "one is locked out");
  assert.match(locked.problem, "in _users.yml");
  assert.is(leaving.status, 409);
});

test("where an error hides who the admins are, they are told where it is, and nobody else is", async () => {
  for (const file of ["_users.yml", "_groups/admins.yml"]) {
    const text = stored(file);
    commit(server.input, { [file]: `\t${text}: [` });
    const problems = await Promise.all([root, cy].map(async ({ open }) => (await open("/-/people")).problem));
    commit(server.input, { [file]: text });
    assert.match(problems[0], `has an error in ${file}, line 1`);
    assert.match(problems[1], "until a site admin has mended it");
  }
});

test("a commit that is not served makes nobody a site admin", async () => {
  const settings = stored("gatefold.yml");
  commit(server.input, { "gatefold.yml": settings.replace(/admins: .*/, "admins: [admins, cy, typo]") });
  const { status } = await confirmed(cy, "?user=ana", { do: "disable" });
  commit(server.input, { "gatefold.yml": settings });
  assert.equal([status, await reads("/Home", "ana")], [503, 200]);
});

test.run();
