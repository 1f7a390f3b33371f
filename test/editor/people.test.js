import { createHash } from "node:crypto";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { eventually } from "../support/cli.js";
import { visitor } from "../support/editor.js";
import { commit } from "../support/git.js";
import { outcomeAfter } from "../support/outcomes.js";
import { confirmed, invitationsIn, lastCommit, rowsOf, serveCompany } from "../support/people.js";

const PASSWORD = "a password of their own";
const STARTED = Date.now();
const inDays = (days) => new Date(STARTED + days * 86_400_000).toISOString().slice(0, 10);
const BOT = `bot: {user: root, expires: 2999-01-01, hash: ${createHash("sha256").update("gatefold_bot").digest("hex")}}`;
const MANY = Array.from({ length: 120 }, (_, number) => `temp${number}: {}\n`).join("");

let server, root, cy, stored, head, reads, listed;
test.before(async () => {
  ({ server, root, cy, stored, head, reads, listed } = await serveCompany(MANY, { "_shares.yml": BOT }));
});
test.after(() => server.stop());

test("an invitation is one commit, and its link works once", async () => {
  const fields = {
    do: "invite",
    name: "Fay <Lee>",
    email: "Fay@Example.com",
    username: "fay",
    group: "crew",
    until: inDays(10),
  };
  const asked = await root.post("/-/people?view=invite", fields);
  assert.match(asked.text, /will be able to read.*Plan/s);
  assert.not.match(stored("_users.yml"), "fay");
  const [done, again] = [await asked.send(), await asked.send()];
  const [link] = invitationsIn(done);
  assert.equal([invitationsIn(again), lastCommit(server.input)], [[link], "root: Invite fay"]);
  assert.match(done.text, `${server.origin}/-/password?invite=`);
  assert.match(done.text, "Fay &lt;Lee&gt;");
  assert.match((await listed("q=fay"))[0], /crew Invited until/);
  assert.is(await server.status(link, { form: { password: PASSWORD } }), 303);
  assert.is(await reads("/Plan", "fay", PASSWORD), 200);
  await eventually(async () => /Active.*\d:\d\d/.test((await listed("q=fay"))[0]));
});

test("a bearer token that repeats its user's form is not shown the link", async () => {
  const asked = await root.post("/-/people?user=temp1", { do: "reset" });
  assert.is(invitationsIn(await asked.send()).length, 1);
  const headers = { authorization: "Bearer gatefold_bot" };
  assert.is(await server.status("/-/people?user=temp1", { form: asked.fields, headers }), 403);
});

test("someone who is no longer a site admin is not shown an invitation again", async () => {
  const settings = stored("gatefold.yml");
  const pushed = (text) => commit(server.input, { "gatefold.yml": text }) && server.rebuild();
  await pushed(settings.replace(/admins: .*/, "admins: [root, ben]"));
  const asked = await visitor(server, "ben").post("/-/people?user=temp77", { do: "reset" });
  assert.is(invitationsIn(await asked.send()).length, 1);
  await pushed(settings);
  assert.equal(invitationsIn(await asked.send()), []);
});

for (const [query, fields, status, problem] of [
  ["?view=invite", { do: "invite" }, 422, "Give a name"],
  ["?view=invite", { do: "invite", name: "Ana" }, 409, "is called Ana already"],
  ["?view=invite", { do: "invite", name: "Z", email: "zoe@example.com" }, 409, "Zoë Müller has that address"],
  ["?view=invite", { do: "invite", name: "Gus", email: "gus" }, 422, "not an email address"],
  ["?view=invite", { do: "invite", name: "Gus", until: "2001-01-01" }, 422, /has passed(?!.*row)/s],
  ["?view=invite", { do: "invite", name: "Gus", email: "gus@example,com" }, 422, '"gus@example,com" is not an email'],
  ["?view=invite", { do: "invite", email: "gus@example;com" }, 422, '"gus@example;com" is not an email'],
  ["?user=ana", { do: "details", name: "Ana", email: "ana@example,com" }, 422, '"ana@example,com" is not an email'],
  ["?view=invite", { do: "invite", name: "crew" }, 422, "the name of a group"],
  ["?view=import", { do: "import", list: " " }, 422, "Paste a list"],
  ["?view=import", { do: "import", list: "name,groups\ngus,crew\nhal,crw" }, 422, /Line 3:.*"crew"/],
  ["?user=root", { do: "disable" }, 409, "your own account"],
  ["?user=root", { do: "reset" }, 409, "your own account"],
  ["?user=root", { do: "end", until: inDays(3) }, 409, "no site admin"],
  ["?group=admins", { do: "remove", group: "admins", member: "root" }, 409, "no site admin"],
  ["?group=admins", { do: "add", group: "admins", names: "root", until: inDays(3) }, 409, "no site admin"],
  ["?user=ana", { do: "end", until: "01/02/2099" }, 422, "two ways"],
  ["?group=crew", { do: "add", group: "crew", names: "bne" }, 422, "bne"],
  ["?view=groups", { do: "create", name: "HR" }, 422, "already a group"],
  ["?view=groups", { do: "create", name: "../x" }, 422, "cannot be"],
  ["", { do: "constructor" }, 400, "send it again"],
]) {
  test(`${JSON.stringify(fields)} is refused, and nothing typed is lost`, async () => {
    const before = head();
    const answer = await confirmed(root, query, fields);
    assert.equal([answer.status, head()], [status, before]);
    assert.match(answer.problem, problem);
    for (const name of ["name", "list", "names", "until"]) if (fields[name]) assert.match(answer.text, fields[name]);
  });
}

test("a list that names an unknown group points to the Groups tab, and to no command", async () => {
  const list = "name,groups\nUma,nosuch";
  const { problem } = await root.post("/-/people?view=import", { do: "import", list });
  assert.match(problem, /make it first, under Groups\.$/i);
});

test("an uploaded list is shown first, without those who have left, and is then one commit", async () => {
  const csv =
    "Name;E-mail;Groups;Status\r\nGüs;gus@example.com;crew;Active\r\nHal;hal@example.com;;On leave\r\nIda;;crew;Terminated\r\nben;;;Terminated\r\ned;;hr;\r\n";
  const asked = await root.post(
    "/-/people?view=import",
    { do: "import", list: "" },
    { "staff.csv": Buffer.from(`\ufeff${csv}`, "utf16le") },
  );
  assert.equal(rowsOf(asked), ["Güs gus@example.com crew", "Hal hal@example.com", "ed Here already hr"]);
  for (const note of [
    /Left out.*Ida \(Status: Terminated\)/,
    /can still sign in.*user=ben/,
    /in spite of.*Hal \(Status: On leave\)/,
  ])
    assert.match(asked.text, note);
  assert.match((await asked.send({ "access-back": "1" })).fields.list, "Güs;gus@example.com");
  const done = await asked.send();
  assert.equal([invitationsIn(done).length, lastCommit(server.input)], [2, "root: Invite Güs, Hal"]);
  assert.match(done.text, 'download="invitations.csv"');
  assert.not.match(stored("_users.yml"), "Ida");
  assert.is(await reads("/Pay", "ed"), 200);
  assert.match((await root.post("/-/people?view=import", { do: "import", list: csv })).text, "changes nothing");
});

test("pasted addresses need no header, and may all join a group", async () => {
  const list = 'jo@example.com\n"Kim Oh" <kim@example.com>; lu@example.com';
  assert.is(invitationsIn(await confirmed(root, "?view=import", { do: "import", list, group: "hr" })).length, 3);
  assert.match(stored("_groups/hr.yml"), /jo@example.com.*Kim Oh.*lu@example.com/s);
});

test("a disabled person is out at once, and comes back with a new password and no old cookie", async () => {
  const cookie = await server.signIn("ben");
  assert.is((await confirmed(root, "?user=ben", { do: "disable" })).status, 303);
  assert.equal([await server.status("/Home", { cookie }), await reads("/Home", "ben")], [404, 401]);
  assert.equal(
    [await listed("show=out"), lastCommit(server.input)],
    [[(await listed("q=ben"))[0]], "root: Disable ben"],
  );
  const [link] = invitationsIn(await confirmed(root, "?user=ben", { do: "enable", invite: "on" }));
  await server.request(link, { form: { password: PASSWORD } });
  const ways = [server.status("/Home", { cookie }), reads("/Home", "ben"), reads("/Home", "ben", PASSWORD)];
  assert.equal(await Promise.all(ways), [404, 401, 200]);
});

test("a reset ends the password and the sessions, and signing out only the sessions", async () => {
  const cookies = [await server.signIn("di"), await server.signIn("ed")];
  assert.is(invitationsIn(await confirmed(root, "?user=di", { do: "reset" })).length, 1);
  await confirmed(root, "?user=ed", { do: "signout" });
  assert.equal(await Promise.all(cookies.map((cookie) => server.status("/Home", { cookie }))), [404, 404]);
  assert.equal([await reads("/Home", "di"), await reads("/Home", "ed")], [401, 200]);
});

test("the list is searched, filtered, ordered and paged", async () => {
  await confirmed(root, "?user=temp7", { do: "end", until: inDays(2) });
  await confirmed(root, "?user=temp8", { do: "end", until: inDays(60) });
  await confirmed(root, "?user=temp9", { do: "add", group: "hr", names: "temp9", until: inDays(5) });
  const names = async (query) => (await listed(query)).map((row) => row.split(" ")[0]);
  assert.equal(await names("show=ending&sort=ending"), ["temp7", "temp9", "Fay"]);
  assert.equal(await names("q=muller+ZOE"), ["Zoë"]);
  assert.equal(await names("in=crew"), ["ana", "Fay", "Güs"]);
  assert.equal([(await names("q=temp")).length, (await names("q=temp&page=3"))[0]], [50, "temp100"]);
  assert.equal(await names("q=temp&page=99"), await names("q=temp&page=3"));
  await server.signIn("ana");
  await eventually(async () => (await names("sort=recent"))[0] === "ana");
  await confirmed(root, "?user=temp7", { do: "end", until: "" });
  assert.match(stored("_users.yml"), "temp7: {}");
});

test("an entry whose end takes nothing away is no ending in People, and Review says so", async () => {
  const until = (name) => `{name: ${name}, until: ${inDays(3)}}`;
  commit(server.input, {
    "_groups/desk.yml": `members: [temp20, temp22, ${until("temp24")}, inner]\n`,
    "_groups/inner.yml": "members: [temp24]\n",
    "desk/_acl.yml": `read: [desk, ${["temp20", "temp21"].map(until)}]\nwrite: [${until("temp22")}]\nadmin: [${until("temp22")}]\ndeny: {read: [${until("temp23")}]}\n`,
    "desk/Rota.md": "The rota.\n",
  });
  await server.rebuild();
  assert.equal(
    (await listed("show=ending&q=temp2")).map((row) => row.split(" ")[0]),
    ["temp21", "temp22"],
  );
  assert.is((await listed("show=ending&q=temp22"))[0].match(/until/g).length, 1);
  const rows = rowsOf(await root.open("/-/review?topic=upcoming&q=desk")).join();
  assert.equal(rows.match(/temp\d+(?= \(loses no access\))/g).sort(), ["temp20", "temp23", "temp24"]);
  assert.match((await listed("q=temp21"))[0], "the folder desk: until");
  assert.equal(
    ["the folder desk", "the group desk", ".yml"].map((words) => rows.includes(words)),
    [true, true, false],
  );
  assert.match((await root.open("/-/review?topic=upcoming&format=csv")).text, "desk/_acl.yml");
  const question = await root.post("/-/people?group=desk", { do: "add", group: "desk", names: "temp25" });
  assert.match(question.text, "they get everything that is shared with desk");
  assert.not.match(question.text, "Joins");
});

test("a name and an address are corrected, and an address stays one person's", async () => {
  await confirmed(root, "?user=temp2", { do: "details", name: "T: Two", email: "two@example.com; 2@example.com" });
  assert.match(stored("_users.yml"), 'temp2: {name: "T: Two", emails: [two@example.com, 2@example.com]}');
  const taken = await confirmed(root, "?user=temp3", { do: "details", name: "", email: "TWO@example.com" });
  assert.match(taken.problem, "already temp2's");
});

test("an admin makes a group, and gives groups owners", async () => {
  assert.is((await confirmed(root, "?view=groups", { do: "create", name: "sales" })).location, "/-/people?group=sales");
  for (const group of ["sales", "hr"])
    await confirmed(root, `?group=${group}`, { do: "owners", group, owners: "Zoë Müller, ed" });
  assert.is(stored("_groups/sales.yml"), "members: []\nowners: [zoe, ed]\n");
  assert.equal(
    rowsOf(await visitor(server, "ed").open("/-/people")).map((row) => row.split(" ")[0]),
    ["hr", "sales"],
  );
  await confirmed(root, "?group=sales", { do: "owners", group: "sales", owners: "" });
  assert.is((await visitor(server, "ed").open("/-/people?group=sales")).status, 404);
});

test("a new group says that it is empty, and either apostrophe finds a name", async () => {
  await confirmed(root, "?view=groups", { do: "create", name: "choir" });
  assert.match((await root.open("/-/people?group=choir")).text, "This group has no members yet.");
  const more = "sean: {name: Sean O'Neil}\nlia: {name: Lia D’Arcy}\nO'Hara: {}\npat: {emails: [o'day@example.com]}\n";
  commit(server.input, { "_users.yml": stored("_users.yml") + more });
  const names = "Sean O’Neil, Lia D'Arcy, O’Hara, o’day@example.com";
  const added = await confirmed(root, "?group=choir", { do: "add", group: "choir", names });
  assert.is(added.status, 303, added.problem);
  assert.is((await listed("group=choir")).length, 4);
  assert.match((await listed("q=o’neil"))[0], "sean");
  assert.match((await root.open("/-/people?group=choir&q=nobody")).text, "Nothing matches.");
});

test("an owner adds a member until a date, and removes one", async () => {
  const until = inDays(7);
  const added = await confirmed(cy, "?group=crew", { do: "add", group: "crew", names: "ed", until });
  assert.equal([added.status, lastCommit(server.input)], [303, `cy: Add ed to crew until ${until}`]);
  await confirmed(cy, "?group=crew", { do: "remove", group: "crew", member: "ana" });
  assert.is(stored("_groups/crew.yml"), `members: [fay, Güs, {name: ed, until: ${until}}] # kept\nowners: [cy]\n`);
  assert.equal([await reads("/Plan", "ed"), await reads("/Plan", "ana")], [200, 404]);
});

test("adding a member again says what became of their end", async () => {
  const browser = visitor(server, "cy", { isBrowser: true });
  for (const [until, said] of [
    ["2999-01-31", "Already in crew: ed. The membership now lasts until Jan 31, 2999."],
    ["", "Already in crew: ed. The membership now has no end."],
  ]) {
    const answer = await browser.post("/-/people?group=crew", { do: "add", group: "crew", names: "ed", until });
    assert.match((await outcomeAfter(server, "cy", answer)).said, said);
  }
});

test("an owner sees and does nothing else", async () => {
  const before = head();
  const pages = await Promise.all(["", "?view=invite", "?group=crew"].map((query) => cy.open(`/-/people${query}`)));
  assert.not.match(pages.map(({ text }) => text).join(), /example\.com|Last signed in|group=hr|user=|value="owners"/);
  const missing = await cy.open("/-/people?group=nothing");
  for (const query of ["group=hr", "user=ana", "user=nobody"])
    assert.is((await cy.open(`/-/people?${query}`)).status, missing.status);
  assert.is((await cy.open("/-/review")).status, 404);
  for (const action of ["create", "owners", "invite", "import", "disable", "enable", "reset", "end", "signout"]) {
    const fields = { do: action, group: "crew", owners: "cy, ana", name: "x", list: "x@example.com", until: inDays(1) };
    for (const query of ["?group=crew", "?user=ana"])
      assert.ok([403, 404].includes((await confirmed(cy, query, fields)).status));
  }
  assert.is((await confirmed(cy, "?group=crew", { do: "add", group: "admins", names: "cy" })).status, 404);
  assert.is((await confirmed(cy, "?group=crew", { do: "add", group: "crew", names: "Everyone" })).status, 403);
  assert.is(head(), before);
});

test("an owner cannot lengthen their own membership", async () => {
  await confirmed(root, "?group=crew", { do: "add", group: "crew", names: "cy", until: inDays(3) });
  const answer = await confirmed(cy, "?group=crew", { do: "add", group: "crew", names: "cy" });
  assert.equal([answer.status, /own access last longer/.test(answer.problem)], [403, true]);
  // Leaving would let them join again with no end.
  const leaving = await confirmed(cy, "?group=crew", { do: "remove", group: "crew", member: "cy" });
  assert.equal([leaving.status, /only a site admin can remove it/.test(leaving.problem)], [403, true]);
  await confirmed(cy, "?group=crew", { do: "add", group: "crew", names: "cy", until: inDays(2) });
  assert.match(stored("_groups/crew.yml"), `{name: cy, until: ${inDays(2)}}`);
});

test("an admin whose own time ends cannot take away the last one who stays", async () => {
  await confirmed(root, "?group=admins", { do: "add", group: "admins", names: "cy", until: inDays(10) });
  for (const fields of [{ do: "disable" }, { do: "end" }, { do: "remove" }, { do: "add" }]) {
    const more = { group: "admins", member: "root", names: "root", until: inDays(5) };
    const { problem } = await confirmed(cy, "?user=root", { ...fields, ...more });
    assert.match(problem, "no site admin", fields.do);
  }
});

test.run();
