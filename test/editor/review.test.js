import Papa from "papaparse";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { visitor } from "../support/editor.js";
import { page } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { onWiki, republish, trailOf } from "../support/live.js";
import { COMPANY, confirmed, rowsOf } from "../support/people.js";
import { serve } from "../support/server.js";

const inWiki = (files) => Object.fromEntries(Object.entries(files).map(([path, text]) => [`wiki/${path}`, text]));
const LONG_AGO = { date: "2020-01-01T00:00:00Z" };

let server, root;
// Pay is read by di, renamed to Wages and read by root. Then another page takes its old name, and ana reads that.
test.before(async () => {
  const files = {
    ...COMPANY,
    "=Sum.md": page("acl: [ben]"),
    "Pay.md": page("acl: [hr]", "What each of us is paid, by grade and year."),
  };
  const folder = repository({ ...inWiki(files), "README.md": "Not the wiki." }, LONG_AGO);
  server = await serve(`${folder}/wiki`);
  root = visitor(server, "root");
  await server.request("/Pay", { as: "di" });
  git(folder, ["mv", "wiki/Pay.md", "wiki/Wages.md"]);
  commit(folder, {});
  await republish(server);
  await server.request("/Wages", { as: "root" });
  commit(folder, inWiki({ "Pay.md": "How to pay in the canteen." }));
  await republish(server);
  await server.request("/Pay", { as: "ana" });
  await confirmed(root, "?view=invite", { do: "invite", name: "newcomer" });
  await trailOf(server, "event=read", (events) => events.length === 3);
});
test.after(() => server.stop());

const shown = async (query) => rowsOf(await root.open(`/-/review?${query}`));
const download = async (query) => {
  const { text, headers } = await server.request(`/-/review?${query}&format=csv`, { as: "root" });
  assert.match(headers["content-disposition"], /^attachment/);
  return text.replace(/^\ufeff/, "");
};
const printed = async (...args) => (await onWiki(server, [...args, "--state", server.state, "--format", "csv"])).stdout;

test("the CSV files are those of the commands", async () => {
  assert.is(await download("view=access"), await printed("review"));
  const span = ["2020-06-01", "2999-01-01"];
  assert.is(
    await download(`view=readers&name=Wages&since=${span[0]}&until=${span[1]}`),
    await printed("readers", "Wages", "--since", span[0], "--until", span[1]),
  );
});

test("a new hire is not dormant", async () => {
  assert.match((await shown("topic=dormant"))[0], /not seen since \S+ ben, cy, ed, zoe$/);
  assert.equal(await shown("topic=new"), ["1 user newcomer"]);
});

test("the access review is filtered, on the page and in its CSV", async () => {
  assert.equal(await shown("topic=exception&q=BEN"), ["=Sum ben 2"]);
  assert.equal(
    Papa.parse((await download("topic=exception&q=ben")).trim()).data.map((row) => row[1]),
    ["what", "'=Sum"],
  );
});

test("a search for a person finds what they read through a group, and nothing that they cannot read", async () => {
  const found = async (typed) => (await shown(`topic=exception&q=${typed}`)).map((row) => row.split(" ")[0]);
  assert.ok((await found("di")).includes("Wages"));
  assert.not.ok((await found("di")).includes("=Sum"));
  assert.match((await root.open("/-/review?q=nowhere")).text, "Nothing matches.");
});

test("the trail follows a page through its rename, and leaves out the next page of its old name", async () => {
  const who = async (query) =>
    (await shown(`view=trail&event=read&${query}`)).map((row) => /Read (\w+ \w+)/.exec(row)[1]);
  assert.equal(await who("name=wages"), ["root Wages", "di Pay"]);
  assert.equal(await who(`name=${server.origin}/Wages&user=DI`), ["di Pay"]);
  assert.equal(await who("until=2020-01-01"), []);
  assert.equal(
    (await trailOf(server, "page=Wages&event=read")).map(({ user }) => user),
    ["di", "root"],
  );
  const { data } = Papa.parse((await download("view=trail&name=Wages&since=7d")).trim(), { header: true });
  assert.equal(
    data.map(({ user, page }) => [user, page]),
    [
      ["di", "Pay"],
      ["root", "Wages"],
    ],
  );
});

test("an event's details are sentences", async () => {
  await server.request("/-/login", { form: { username: "ed", password: "a wrong one" } });
  await trailOf(server, "event=sign-in-failed", (events) => events.length > 0);
  assert.match(
    (await shown("view=trail&event=sign-in-failed"))[0],
    /ed The password was not accepted In a browser, with a password From the network address 127.0.0.1$/,
  );
  assert.match((await shown("view=trail&event=edit"))[0], /Invite newcomer By a program, .* Version \w+ of the wiki$/);
});

test("the trail says what its page filter takes, and who it was if nobody was signed in", async () => {
  for (const [name, isExplained] of Object.entries({ Salaries: true, "hr/": false, Plan: false })) {
    const { text } = await root.open(`/-/review?view=trail&event=read&name=${name}`);
    assert.is(text.includes("give its whole name"), isExplained, name);
  }
  await server.request("/Plan");
  await trailOf(server, "event=refused", (events) => events.length > 0);
  assert.match((await shown("view=trail&event=refused"))[0], "Someone not signed in Plan");
  assert.not.match((await shown("view=trail&event=live"))[0], "Someone");
});

test("a person is found by their address and as they are shown, also in events that hold only their user name", async () => {
  await server.request("/-/login", { form: { username: "zoe", password: "a wrong one" } });
  await trailOf(server, "event=sign-in-failed&user=zoe", (events) => events.length > 0);
  for (const typed of ["zoe", "Zoe@Example.com", "Zoë Müller", "Zoë Müller (zoe)"]) {
    for (const query of [`view=trail&user=${typed}`, `view=readers&name=Home&q=${typed}`]) {
      const named = (await shown(query)).map((row) => row.includes("Zoë Müller (zoe)"));
      assert.equal(named, [true], query);
    }
  }
  assert.match(await download("view=readers&name=Home&q=zoe@example.com"), "could,zoe,");
  assert.not.match((await root.open("/-/review?view=trail&event=token&user=zoe@example.com")).text, "No listed person");
});

test("the start of the trail is a warning only if an earlier day was asked for", async () => {
  for (const [query, kind] of Object.entries({ "": "hint", "&since=2020-06-01": "notice" })) {
    const { text } = await root.open(`/-/review?view=readers&name=Wages${query}`);
    assert.is(/<p class="(\w+)">Reads are known only since \w+ \d+, \d+, /.exec(text)?.[1], kind);
  }
});

test("the readers are those who could and those who did, under either name", async () => {
  const { text } = await root.open("/-/review?view=readers&name=Wages");
  assert.match(text, "Earlier called Pay");
  assert.equal(
    rowsOf({ text }).map((row) => /^\w+ .* \d+(?= \w+ \d+, \d+, [\d:]+ ?\S*$)/.test(row) && row.split(" ")[0]),
    ["di", "root"],
  );
});

test("the trail is paged, newest first, and no event is lost between pages", async () => {
  for (let number = 0; number < 120; number++)
    await server.request("/-/signout-user", { as: "root", form: { user: `u${number}`, subject: `user u${number}` } });
  const first = await root.open("/-/review?view=trail&event=sign-out-everywhere");
  const second = await root.open(/href="([^"]*before=\d+)"/.exec(first.text)[1].replaceAll("&amp;", "&"));
  const numbers = [first, second].flatMap(rowsOf).map((row) => Number(/ u(\d+) /.exec(row)[1]));
  assert.equal(
    numbers,
    Array.from({ length: 120 }, (_, index) => 119 - index),
  );
});

for (const [query, problem] of [
  ["view=readers&name=Wgaes", "Wages"],
  ["view=readers&name=Wages&since=soon", "soon"],
  ["view=trail&since=2027-02-01&until=2027-01-01", "“Until” must be later than “From”"],
  ["view=trail&since=01/02/2027&format=csv", "two ways"],
]) {
  test(`${query} is refused with its cause`, async () => {
    const answer = await root.open(`/-/review?${query}`);
    assert.is(answer.status, 422);
    assert.match(answer.problem, problem);
  });
}

test("only a site admin has it", async () => {
  for (const query of ["", "?format=csv", "?view=renamed&page=Wages"])
    assert.is(await server.status(`/-/review${query}`, { as: "cy" }), 404);
  assert.is((await root.post("/-/review", {})).status, 405);
});

test("the access review's cells are in the wiki's language, and its CSV stays the command's", async () => {
  const settings = `${COMPANY["gatefold.yml"]}language: es\n`;
  const open = page("acl: {read: [signed-in], deny: {read: [{name: ben, until: 2099-01-01}]}}");
  commit(
    `${server.input}/..`,
    inWiki({
      "gatefold.yml": settings,
      "Open.md": open,
      "eng/_acl.yml": "read: [crew]\n",
      "eng/A.md": page("acl: {read: [everyone]}"),
    }),
  );
  await republish(server);
  const rows = (await shown("topic=all")).join("\n");
  for (const cell of [
    "8 usuarios administradores",
    "eng/A todo el mundo",
    "1 página eng/A",
    "salvo ben (hasta el 2099-01-01)",
  ])
    assert.match(rows, cell);
  assert.is(await download("view=access"), await printed("review"));
  assert.match(await download("topic=exception&q=mundo"), "eng/A,,everyone");
});

test.run();
