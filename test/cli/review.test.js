import Papa from "papaparse";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { page, usersFile, writeFiles } from "../support/files.js";
import { onWiki, trailOf } from "../support/live.js";
import { withServer } from "../support/server.js";

const TEAMS = ["design", "eng", "finance", "hr", "legal", "marketing", "ops", "sales", "support"];
const STARTED = Date.now();
const inDays = (days) => new Date(STARTED + days * 86_400_000).toISOString().slice(0, 10);
const share = (id, fields) => `${id}: {${fields}, hash: ${id.repeat(32)}, by: root}\n`;

/** 200 people, ten folders and some 70 pages, with the odd rules that a company collects. */
function company() {
  const people = Array.from({ length: 199 }, (_, number) => `person${number}`);
  const entryOf = (name, number) => `${name}: {${number < 3 ? `until: ${inDays(10)}` : ""}}\n`;
  const files = {
    "gatefold.yml": "title: Acme\nadmins: [root]\nacl: {read: staff, write: staff}\npaths: {'public/**': public}",
    "_users.yml": `${usersFile("root")}${people.map(entryOf).join("")}old: {disabled: true}\n`,
    "_groups/staff.yml": `members: [${TEAMS}]\nemails: ["*@example.com"]`,
    "_shares.yml": [
      share("a1", `page: finance/P1, expires: ${inDays(5)}T12:00:00Z, note: "=auditor | x"`),
      share("b2", `user: person9, expires: ${inDays(200)}T12:00:00Z`),
      share("c3", "page: hr/P1, expires: 2020-01-01"),
    ].join(""),
    "Home.md": page("acl: public", "![](logo.png)"),
    "logo.png": "",
  };
  for (const [index, folder] of [...TEAMS, "public"].entries()) {
    const members = people.filter((_, number) => number % TEAMS.length === index);
    if (members.length > 0) files[`_groups/${folder}.yml`] = `members: [${members}]`;
    if (members.length > 0)
      files[`${folder}/_acl.yml`] = `write: [${folder}]\n${/finance|hr|legal/.test(folder) ? `read: [${folder}]` : ""}`;
    for (let number = 0; number < 5; number++)
      files[`${folder}/P${number}.md`] = page(`owner: ${members[number] ?? "root"}`);
    files[`${folder}/Draft.md`] = page(`draft: true\nowner: ${people[index]}`);
  }
  return {
    ...files,
    "hr/Benefits.md": page("acl: {read: [staff]}"),
    "hr/Case.md": page(`acl: {read: [inherit, {name: person0, until: ${inDays(7)}}]}`),
    "eng/Party.md": page("acl: {deny: [person1]}"),
    "eng/keys/_acl.yml": "read: [eng]\nadmin: [person1]",
    "eng/keys/Prod.md": "Text.",
    "ops/Move.md": page(`publish_at: ${inDays(60)}`),
    "sales/Prices.md": "::: only finance\nMargins.\n:::\n",
  };
}

const wiki = { input: writeFiles(company()) };
const review = async (...args) => (await onWiki(wiki, ["review", ...args])).stdout;

for (const format of ["text", "markdown", "csv", "json"]) {
  test(`a company of 200 with ten folders fits on two screens as ${format}`, async () => {
    const printed = await review("--format", format);
    const lines = printed.trimEnd().split("\n");
    assert.ok(lines.length <= 60, `${lines.length} lines:\n${printed}`);
    if (format === "text") assert.ok(Math.max(...lines.map(({ length }) => length)) <= 120, printed);
    for (const part of [
      ...TEAMS,
      "eng/keys/",
      "hr/Benefits",
      "hr/Case",
      "eng/Party",
      "sales/Prices:1",
      "a1",
      "b2",
      "person2",
    ]) {
      assert.match(printed, part);
    }
    assert.not.match(printed, /c3|--all/);
  });
}

test("it has each folder's audience, and only the pages that differ from it", async () => {
  const data = JSON.parse(await review("--format", "json"));
  assert.equal([data.users, data.admins, data.dormant], [200, ["root"], null]);
  const { read, write, pages } = data.folders.find(({ folder }) => folder === "hr/");
  assert.equal([read, write.who, pages], [{ who: ["hr"], but: [], users: 23 }, ["hr"], 8]);
  const exceptions = Object.fromEntries(
    data.exceptions.map(({ names, read }) => [names[0], [names.length, ...read.who, ...read.but]]),
  );
  assert.equal(exceptions, {
    Home: [1, "everyone"],
    "hr/Benefits": [1, "staff"],
    "hr/Case": [1, "hr", `person0 (until ${inDays(7)})`],
    "design/Draft": [10, "owner"],
    "eng/Party": [1, "staff", "person1"],
    "ops/Move": [1],
    "sales/Prices:1": [1, "finance"],
  });
  assert.equal([data.public.pages.length, data.public.files], [6, ["logo.png"]]);
  assert.equal(data.upcoming, [
    { change: "ends", date: inDays(7), what: "hr/Case.md", names: ["person0"] },
    { change: "ends", date: inDays(10), what: "account", names: ["person0", "person1", "person2"] },
    { change: "starts", date: inDays(60), what: "publication", names: ["ops/Move"] },
  ]);
});

test("a long list is cut only where it says so, and names stay text", async () => {
  const names = Array.from({ length: 15 }, (_, number) => `=u|${number}`);
  const files = Object.fromEntries(names.map((name, number) => [`=P${number}.md`, page(`acl: ["${name}"]`)]));
  const odd = { input: writeFiles({ ...files, "_users.yml": names.map((name) => `"${name}": {}\n`).join("") }) };
  const printed = async (...args) => (await onWiki(odd, ["review", ...args])).stdout;
  assert.match(await printed(), "and 5 more; `gatefold review --all` lists them");
  assert.is((await printed("--all")).match(/=P\d+/g).length, 15);
  assert.match(await printed("--format", "markdown"), "| `=P0` | `=u\\|0` |");
  const cells = Papa.parse(await printed("--format", "csv")).data.flat();
  assert.equal([cells.filter((cell) => /^'=P/.test(cell)).length, cells.filter((cell) => /^=/.test(cell))], [15, []]);
});

const NEW_HIRE = `cy: {invite: {expires: 2999-01-01, hash: ${"a".repeat(64)}}}\n`;

test("dormant accounts come from the audit trail, in which a wrong password is no sign of life", () =>
  withServer(
    { "gatefold.yml": "admins: [root]", "_users.yml": usersFile("root", "ana", "ben") + NEW_HIRE, "Home.md": "" },
    async (server) => {
      await server.request("/-/login", { form: { username: "ben", password: "wrong" } });
      await server.signIn("ana");
      await trailOf(server, "event=sign-in", (events) => events.length === 2);
      const { stdout } = await onWiki(server, ["review", "--state", server.state]);
      assert.match(stdout, /Dormant accounts\n {2}1 not seen since \S+ +ben\n\nNew accounts.*\n {2}1 user +cy\n/);
    },
  ));

test.run();
