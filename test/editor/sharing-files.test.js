// The files that come with a page when it is shared, and that go when it is taken back.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { visitor } from "../support/editor.js";
import { page, usersFile } from "../support/files.js";
import { repository } from "../support/git.js";
import { outcomeAfter } from "../support/outcomes.js";
import { serve } from "../support/server.js";
import { COMPANY, confirm, wordsOf } from "../support/sharing.js";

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

test.run();
