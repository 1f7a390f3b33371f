// The files that come with a page when it is shared, and that go when it is taken back.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { eventually } from "../support/cli.js";
import { visitor } from "../support/editor.js";
import { page, usersFile } from "../support/files.js";
import { repository } from "../support/git.js";
import { outcomeAfter } from "../support/outcomes.js";
import { serve } from "../support/server.js";
import { COMPANY, confirm, cookieOfLink, wordsOf } from "../support/sharing.js";

const folder = repository({
  ...COMPANY,
  "_users.yml": COMPANY["_users.yml"] + usersFile("kim", "lee", "max"),
  "_groups/hr.yml": "members: [hana, emma]\n",
  "Home.md": "![](eng/diagram.png)\n",
  "eng/Twin.md": "![](diagram.png)\n",
  "hr/_acl.yml": "read: [hr]\nwrite: [hr]\nadmin: [emma]\n",
  "hr/Pay.md": "[Pay](pay.xlsx)\n",
  "hr/pay.xlsx": "Salaries.",
  "eng/Budget.md": "![](diagram.png) [Pay](/hr/pay.xlsx)\n",
  "eng/Lunch.md": "Soup.\n\n::: only lee, max, emma\n[Menu](/hr/pay.xlsx)\n:::\n",
  "art/_acl.yml": "read: [eng]\nwrite: [eng]\nadmin: [emma]\n",
  ...Object.fromEntries(["both", "one", "linked"].map((name) => [`art/${name}.png`, name])),
  "ops/_acl.yml": "read: [eng]\nwrite: [eng]\nadmin: [emma]\n",
  "ops/A.md": "![](../art/both.png) ![](../art/one.png)\n",
  "ops/B.md": "![](../art/both.png)\n",
  "eng/Linked.md": "![](../art/linked.png)\n",
  "brand/_acl.yml": "read: [eng]\nwrite: [ravi]\n",
  "brand/logo.png": "Emma may not move this.",
  "eng/Cover.md": "![](../brand/logo.png)\n",
  "Party.md": page("acl: {read: [hr]}", "[Guests](/hr/pay.xlsx)"),
});
let [server, emma, root] = [];
const settings = () => readFileSync(join(folder, "gatefold.yml"), "utf8");
const gets = async (as, path = "/eng/diagram.png") => (await server.status(path, { as })) === 200;

async function share(person, name, fields) {
  const question = await person.post(`/-/rules/${name}`, fields);
  assert.is((await confirm(question)).status, 303);
  return question;
}

test.before(async () => {
  server = await serve(folder);
  [emma, root] = ["emma", "root"].map((name) => visitor(server, name, { isBrowser: true }));
});
test.after(() => server.stop());

test("a file's rule goes with the last page that was shared with them, though an open page refers to it too", async () => {
  for (const name of ["eng/Plan", "eng/Twin"]) await share(root, name, { do: "add", names: "sam" });
  await share(root, "eng/Plan", { do: "remove user:sam" });
  assert.ok(await gets("sam"));
  const question = await share(root, "eng/Twin", { do: "remove user:sam" });
  assert.match(wordsOf(question, "effects").join(), /no longer.*eng\/diagram.png/);
  assert.equal([await gets("sam"), settings()], [false, COMPANY["gatefold.yml"]]);
});

test("it follows a new date, a folder, and general access", async () => {
  await share(root, "eng/Plan", { do: "add", names: "sam" });
  await share(root, "eng/Plan", { do: "change user:sam", role: "reader", until: "2999-01-31" });
  assert.match(settings(), "{name: sam, until: 2999-01-31}");
  await share(root, "eng/Plan", { do: "remove user:sam", role: "none" });
  await share(root, "eng/Twin", { do: "audience", audience: "signed-in" });
  assert.ok(await gets("kim"));
  await share(root, "eng/Twin", { do: "audience", audience: "restricted" });
  assert.equal([await gets("kim"), await gets("ravi"), settings()], [false, true, COMPANY["gatefold.yml"]]);
});

test("it stays, and the person is told, if they may not change the settings or another reader depends on it", async () => {
  await share(root, "eng/Twin", { do: "add", names: "sales" });
  await share(root, "eng/Twin", { do: "add", names: "sam", role: "editor" });
  const shortened = await emma.post("/-/rules/eng/Twin", { do: "change group:sales", until: "2999-01-31" });
  assert.match(wordsOf(shortened, "offer").join(), /still lets them have eng\/diagram.png/);
  for (const person of [root, emma]) {
    const question = await person.post("/-/rules/eng/Twin", { do: "remove group:sales" });
    assert.match(wordsOf(question, "offer").join(), /still lets them have eng\/diagram.png/);
    if (person === emma) await confirm(question);
  }
  assert.ok(await gets("sam"));
});

test("an approval, which shows no diff, passes on no file that is more restricted than the page's folder", async () => {
  for (const [asker, address, approver] of [
    ["kim", "eng/Budget", "root"],
    ["lee", "eng/Lunch", "root"],
    ["max", "eng/Lunch", "emma"],
    ["ravi", "Party", "root"],
  ]) {
    await visitor(server, asker).post("/-/requests", { page: address });
    const person = visitor(server, approver, { isBrowser: true });
    const [, action] = /action="(\/-\/requests\?request=\w+)"/.exec((await person.open("/-/requests")).text);
    assert.is((await person.post(action, { do: "preview" })).status, 400);
    const { said } = await outcomeAfter(server, approver, await person.post(action, { do: "approve" }));
    assert.match(said, /do not get these.*hr\/pay.xlsx/, asker);
    assert.equal([await gets(asker, `/${address}`), await gets(asker, "/hr/pay.xlsx")], [true, false], asker);
  }
  assert.ok(await gets("kim"));
});

test("a manager who shares a folder includes the pictures from another folder of hers, until she takes it back", async () => {
  const pictures = ["/ops/A/both.png", "/ops/A/one.png", "/ops/B/both.png"];
  const fetched = (as) => Promise.all(pictures.map((path) => gets(as, path)));
  const question = await share(emma, "ops?folder", { do: "add", names: "kim" });
  assert.match(
    wordsOf(question, "effects").join(),
    /^Gains access kim will be able to read 2 pages and 3 files\.[^,]*$/,
  );
  assert.equal([await fetched("kim"), await fetched("ravi"), await fetched("lee")].map(String), [
    "true,true,true",
    "true,true,true",
    "false,false,false",
  ]);
  await share(emma, "ops?folder", { do: "remove user:kim" });
  assert.equal(await fetched("kim"), [false, false, false]);
});

async function approveBesideLink(name, file) {
  const cookie = await cookieOfLink(server, await root.post(`/-/rules/${name}`, { do: "link", expires: "2999-01-01" }));
  assert.is(await server.status(file, { cookie }), 200);
  await visitor(server, "hana").post("/-/requests", { page: name });
  const [, action] = /action="(\/-\/requests\?request=\w+)"/.exec((await emma.open("/-/requests")).text);
  return { answer: await emma.post(action, { do: "approve" }), cookie };
}

test("an approval gives the picture of a page that has a share link, which keeps it", async () => {
  const { answer, cookie } = await approveBesideLink("eng/Linked", "/art/linked.png");
  assert.is(answer.status, 303, answer.problem);
  const picture = "/eng/Linked/linked.png";
  assert.equal([await gets("hana", picture), await server.status(picture, { cookie })], [true, 200]);
});

test("an approval that would take a file from a link is refused, and points to Share", async () => {
  const { answer, cookie } = await approveBesideLink("eng/Cover", "/brand/logo.png");
  assert.match(answer.problem, "what a share link opens");
  assert.equal([await gets("hana", "/eng/Cover"), await server.status("/brand/logo.png", { cookie })], [false, 200]);
});

test("the trail says whom a change concerned, and that half a name is nobody's", async () => {
  await (await root.post("/-/people?user=max", { do: "disable" })).send({});
  const trail = async (query) => (await root.open(`/-/review?view=trail&${query}`)).text;
  const text = await eventually(async () => /.*Disable max.*/s.exec(await trail("event=edit"))?.[0], "the trail", 15);
  assert.match(text, "Remove kim from ops/");
  assert.not.match(text, "_users.yml");
  assert.match(await trail("user=Ito"), "Did you mean emma?");
});

test("an address with no ending is questioned before anyone is invited", async () => {
  for (const [query, fields] of [
    ["view=invite", { do: "invite", name: "Ivo", email: "ivo@example" }],
    ["view=import", { do: "import", list: "ivo@example" }],
    ["user=lee", { do: "details", email: "ivo@example" }],
  ])
    assert.match(wordsOf(await root.post(`/-/people?${query}`, fields), "warning").join(), "ivo@example", query);
});

test.run();
