import Papa from "papaparse";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { change } from "../support/changes.js";
import { page } from "../support/files.js";
import { onWiki, republish } from "../support/live.js";
import { withServer } from "../support/server.js";

const WIKI = {
  "gatefold.yml": "url: https://wiki.example.com\nignore: ['*.csv']\n",
  "_users.yml": "# c\nroot: {emails: [root@example.com]}\ngone: {disabled: true}\n",
  "_groups/hr.yml": "members:\n  - root # c\n",
  "_groups/eng.yml": "members: []\n",
  "Pay.md": page("acl: [hr]"),
};
const CSV = 'name,email,groups,until\nana,ana@example.com,"hr,eng",\nzoë,zoe@example.com,eng,2099-01-31\n';
const EXPECTED = {
  "_groups/eng.yml": "members: [ana, zoë]\n",
  "_groups/hr.yml": "members:\n  - root # c\n  - ana\n",
  "_users.yml": `${WIKI["_users.yml"]}ana: {emails: [ana@example.com], INVITE}\nzoë: {emails: [zoe@example.com], until: 2099-01-31, INVITE}\n`,
};

async function imported(csv, files = WIKI, ...args) {
  const result = await change({ ...files, "people.csv": csv }, ["user", "import", "people.csv", ...args]);
  const shown = Object.entries(result.changed).map(([path, text]) => [
    path,
    text.replace(/invite: \{.*?\}/g, "INVITE"),
  ]);
  return { ...result, shown: Object.fromEntries(shown) };
}

test("a column that is not read gets a warning if it holds a date to come", async () => {
  const { stderr } = await imported("name,Born,Start date\nana,1990-01-31,15.02.2099\n");
  assert.equal(stderr.match(/Warning: "[^"]*"/g), ['Warning: "Start date"']);
});

for (const [header, cell, outcome] of [
  ["Status", "Terminated", "left"],
  ["Employment status", "INACTIVE", "left"],
  ["Active?", "No", "left"],
  ["Terminated", "TRUE", "left"],
  ["Notes", "terminated", "left"],
  ["Status", "On leave", "doubtful"],
  ["Status", "Active", "taken"],
  ["Active", "yes", "taken"],
  ["State", "Ohio", "taken"],
  ["Marital status", "Separated", "taken"],
]) {
  test(`a row with ${header}: ${cell} is ${outcome}`, async () => {
    const { stderr, shown } = await imported(
      `name,${header},End date\nana,${cell},${outcome === "left" ? "2001-01-01" : ""}\nben,,\n`,
    );
    assert.is(shown["_users.yml"].includes("ana"), outcome !== "left");
    assert.is(stderr.includes(`ana (${header}: ${cell})`), outcome !== "taken");
  });
}

test("someone who has left and is a user still is named, and keeps their entry", async () => {
  const { stderr, shown } = await imported("name,email,status\nR. Oot,root@example.com,Terminated\n");
  assert.equal([shown, /Warning: root has left, and can still sign in/.test(stderr)], [{}, true]);
});

test("it adds people whom a rule names already", async () => {
  assert.match(
    (await imported(CSV, { ...WIKI, "Own.md": page("acl: [zoë]") })).stderr,
    /zoë gains read on the page Own/,
  );
});

for (const [name, csv] of Object.entries({
  plain: CSV,
  "accents that are decomposed": CSV.normalize("NFD"),
  "a BOM and CRLF": `\ufeff${CSV.replaceAll("\n", "\r\n")}`,
  "UTF-16 with tabs": Buffer.from(`\ufeff${CSV.replaceAll(",", "\t").replace("hr\teng", "hr\neng")}`, "utf16le"),
  "semicolons, and commas in a cell":
    "name;email;groups;until\nana;ana@example.com;hr, eng;-\nzoë;zoe@example.com;eng;31.01.2099",
  "sep=": `sep=|\n${CSV.replaceAll(",", "|")}`,
  "a title and empty rows": `New hires, January,,\nName:,export\n,,,\n${CSV.replace("\nzo", "\n,,,\n\nzo")}\n\n`,
  "other headers and columns":
    'Staff no.,End date,E-mail address, Full Name ,Group 1,Group 2,Start date\n1,,Ana <ana@example.com>,ana,HR,eng,1/2/2099\n2,"Jan 31, 2099", zoe@example.com ,zoë,,eng,\n',
})) {
  test(`the same people come from ${name}`, async () => {
    const { status, stdout, stderr, shown } = await imported(csv);
    assert.is(status, 0, stderr);
    assert.equal(shown, EXPECTED);
    assert.match(
      stdout,
      /^name,email,link\r\nana,ana@example.com,https:\S+invite=\w{40}\r\nzoë,zoe@example.com,\S+\r\n$/,
    );
    assert.match(stderr, "ana gains read on the page Pay");
  });
}

test("every bad row is named by its line, and nothing changes", async () => {
  const rows = [
    ['ana,ana@example.com,"hr\neng",'],
    ["ben,ben.example.com,,", "not an email address"],
    ["cy,,hrr,", 'did you mean "hr"'],
    ["di,,,01/02/2099", "two ways"],
    ["ed,,,2099-02-30", "does not exist"],
    ["fay,,,2020-01-01", "has passed"],
    ["ANA,,,", "is on line 2 too"],
    ["gus,root@example.com,,", "already root's"],
    ["root,other@example.com,,", "already a user"],
    ["gone,,,", "is disabled"],
    ["everyone,,,", "its own meaning"],
    [",hal@example.com,,", "has no name"],
    ["ida,,hr,eng,2099-01-31", "more cells"],
    ["Exported on Monday", "is one cell"],
    ['jo,"jo@example.com,,', "quotation mark"],
  ];
  const { status, stdout, stderr, changed } = await imported(
    ["name,email,groups,until", ...rows.map(([row]) => row)].join("\n"),
  );
  assert.equal([status, stdout, changed], [1, "", {}]);
  for (const [index, [, message]] of rows.slice(1).entries()) {
    assert.match(stderr, new RegExp(`people.csv:${index + 4}: error: .*(\\n  fix: .*)?${message}`));
  }
  assert.match(stderr, `${rows.length - 1} errors. No file was changed.`);
});

for (const [csv, message] of [
  ["", "no row has a header"],
  ["ana,ana@example.com\n", "no row has a header"],
  ["name,email\n", "nobody below the header"],
  ["name,untill\nana,2099-01-31\n", 'looks like "until"'],
  ["name,until,End date\nana,,\n", "mean the same"],
  [Buffer.from("name\nzoë\n", "latin1"), "people.csv:2: error: the file is neither UTF-8"],
  ["PK\x03\x04", "this is a workbook"],
  [`name\n${"a\n".repeat(10_001)}`, "over 10000 rows"],
]) {
  test(`a file is refused: ${message}`, async () => {
    const { status, stderr, changed } = await imported(csv);
    assert.equal([status, changed], [1, {}]);
    assert.match(stderr, message);
  });
}

test("a second import invites nobody again, and takes new groups and dates", async () => {
  const files = { ...WIKI, ...(await imported(CSV)).changed };
  const again = await imported(CSV, files);
  assert.equal([again.status, again.stdout, again.changed], [0, "name,email,link\r\n", {}]);
  const { changed } = await imported("email,groups,until\nzoe@example.com,hr,2099-06-30\n", files);
  assert.is(changed["_users.yml"], files["_users.yml"].replace("2099-01-31", "2099-06-30"));
  assert.is(changed["_groups/hr.yml"], `${files["_groups/hr.yml"]}  - zoë\n`);
});

test("names may come in parts, and a formula is printed as text", async () => {
  const { shown } = await imported("Login,First name,Surname\nana,Ana,Silva\n");
  assert.match(shown["_users.yml"], "ana: {name: Ana Silva, INVITE}");
  const { stdout } = await imported('name,email\n=1+1,\n"Silva, Ana",ana@example.com\n');
  assert.equal(stdout.match(/^[^,\s]+/gm), ["name", "'=1+1", "ana@example.com"]);
});

test("a dry run prints no link, and a wiki without passwords invites nobody", async () => {
  const dry = await imported(CSV, WIKI, "--dry-run");
  assert.equal([dry.changed, /invite=/.test(dry.stdout), /gains/.test(dry.stdout)], [{}, false, true]);
  const provider = "providers: {corp: {type: oidc, issuer: 'https://id.invalid', client_id: a, allow: [eng]}}";
  const { shown } = await imported(CSV, { ...WIKI, "gatefold.yml": `sign_in: {passwords: false}\n${provider}` });
  assert.is(shown["_users.yml"], EXPECTED["_users.yml"].replaceAll(", INVITE", ""));
});

test("nobody gets an invitation that would never work, and user list knows the dates", async () => {
  const late = await imported("name,from\nana,2099-01-01\nben,\n");
  assert.match(late.stdout, /\nana,,\r\nben,,https/);
  assert.match(late.stderr, "No link for ana, since it would expire before they start.");
  const files = { "_users.yml": "root: {until: 2001-01-31}\nana: {from: 2099-01-01}\nben: {}\n" };
  const run = (...args) => change(files, ["user", ...args]);
  assert.match((await run("invite", "ana")).stderr, /only from 2099-01-01, so the link would never work\n.*--expires/);
  assert.match((await run("invite", "root")).stderr, /only until 2001-01-31, so the link would never work\n.*`until`/);
  assert.match((await run("invite", "--all")).stdout, /^\S+\tben\t\n$/);
  assert.match(
    (await run("list")).stdout,
    /root +disabled \(account until [\d-]+\) +- .*\n.*ana +disabled.*\n.*ben +no password/,
  );
});

test("a printed invitation lets its person in", () =>
  withServer({ ...WIKI, "gatefold.yml": "url: http://127.0.0.1\n" }, async (server) => {
    const { stdout } = await onWiki(server, ["user", "import", "-"], { stdin: CSV });
    await republish(server);
    const { pathname, search } = new URL(Papa.parse(stdout, { header: true }).data[0].link);
    await server.request(pathname + search, { form: { password: "a password of her own" } });
    const cookie = await server.signIn("ana@example.com", "a password of her own");
    assert.is(await server.status("/Pay", { cookie }), 200);
  }));

test.run();
