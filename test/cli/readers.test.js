import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { page, usersFile, writeFiles } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { inProcess } from "../support/in-process.js";
import { onWiki, parseLines, republish, trailOf } from "../support/live.js";
import { withServer } from "../support/server.js";

const on = (day) => ({ date: `2020-${day}T00:00:00Z` });
const TEXT = "The bands start at sixty thousand, and are looked at again each spring.";
const WIKI = {
  "gatefold.yml": "admins: [root]\naudit: {reads: true}",
  "_users.yml": usersFile("root", "ana", "ben", "cy", "di"),
  "_groups/hr.yml": "[ana]",
  "Pay.md": page("acl: [hr]", `${TEXT} [x](bands.csv)`),
  "bands.csv": "1",
};

const readers = async (input, ...args) =>
  JSON.parse((await onWiki({ input }, ["readers", ...args, "--format", "json"])).stdout);
/** Each reader but the admin, with their windows as days. The end of the question is left out. */
const windowsIn = ({ could, until: end }) =>
  Object.fromEntries(
    could
      .filter(({ name }) => name !== "root")
      .map(({ name, windows }) => [
        name,
        windows.map(({ from, until }) => `${from.slice(5, 10)}..${until === end ? "" : until.slice(5, 10)}`).join(),
      ]),
  );

let wiki;
test.before(() => {
  const top = repository(
    Object.fromEntries(Object.entries(WIKI).map(([path, text]) => [`wiki/${path}`, text])),
    on("01-01"),
  );
  wiki = join(top, "wiki");
  commit(wiki, { "_groups/hr.yml": "[ana, {name: ben, from: 2020-02-10, until: 2020-02-20}]" }, on("02-01"));
  commit(wiki, { "_groups/hr.yml": "[di]", "Other.md": page("acl: [hrr]") }, on("03-01"));
  commit(wiki, { "Other.md": null, "_groups/hr.yml": "[ana]" }, on("03-05"));
  commit(wiki, { "Pay.md": null, "hr/Salaries.md": page("acl: [cy]", `${TEXT} More.`) }, on("04-01"));
  commit(wiki, { "Pay.md": page("acl: [di]", "Another page.") }, on("05-01"));
  git(top, ["checkout", "-qb", "side"]);
  commit(wiki, { "_shares.yml": `ab: {page: hr/Salaries, hash: ${"a".repeat(64)}, expires: 2020-07-01}` }, on("05-10"));
  git(top, ["checkout", "-q", "main"]);
  git(top, ["merge", "-q", "--no-ff", "-m", "Merge", "side"], on("06-01"));
});

test("who could read follows groups, dates, renames and merges, and not a commit that does not build", async () => {
  const report = await readers(wiki, "hr/Salaries");
  assert.equal(report.names, ["Pay", "hr/Salaries"]);
  assert.equal(windowsIn(report), { ana: "01-01..04-01", ben: "02-10..02-21", cy: "04-01..", ab: "06-01..07-01" });
  assert.equal([report.did, report.caveats.map(({ code }) => code)], [null, ["no-trail", "broken-commit"]]);
});

test("a span cuts the answer, and its last day is included", async () => {
  const within = async (since, until) =>
    windowsIn(await readers(wiki, "hr/salaries", "--since", since, "--until", until));
  assert.equal(await within("2020-02-01", "2020-02-09"), { ana: "02-01.." });
  assert.equal(await within("2020-02-01", "2020-02-10"), { ana: "02-01..", ben: "02-10.." });
  assert.equal(await within("2020-03-02", "2020-03-03"), { ana: "03-02.." });
  assert.equal(await within("2019-01-01", "2019-02-01"), {});
});

test("a page at an old name is another page, and an attachment has readers too", async () => {
  assert.equal(windowsIn(await readers(wiki, "Pay")), { di: "05-01.." });
  assert.equal(windowsIn(await readers(wiki, "bands.csv")), { ana: "01-01..04-01", ben: "02-10..02-21" });
});

test("text and CSV say the same", async () => {
  const printed = async (...args) =>
    (await onWiki({ input: wiki }, ["readers", "hr/Salaries", "--until", "2020-04-30", ...args])).stdout;
  assert.match(await printed(), "hr/Salaries (earlier Pay), until 2020-04-30.");
  assert.match(await printed(), "  from 2020-02-10 until 2020-02-20: ben\n");
  assert.match(await printed("--format", "csv"), "could,ben,user,no,2020-02-10T00:00:00Z,2020-02-21T00:00:00Z,\r\n");
});

test("a deleted page is found, and a grant that lasted under a second counts", async () => {
  const input = repository(WIKI, on("01-01"));
  for (const members of ["[ben]", "[ana]"]) commit(input, { "_groups/hr.yml": members }, on("02-01"));
  commit(input, { "Pay.md": null }, on("03-01"));
  assert.equal(Object.keys(windowsIn(await readers(input, "Pay"))), ["ana", "ben"]);
});

test("outside git today's rules count, and bad input is refused", async () => {
  const cwd = writeFiles(WIKI);
  assert.equal(Object.keys(windowsIn(await readers(cwd, "Pay", "--since", "7d"))), ["ana"]);
  for (const [args, message] of [
    [["Pya"], 'did you mean "Pay"'],
    [["Pay", "--since", "2020-02-30"], "does not exist"],
    [["Pay", "--since", "2020-02-02", "--until", "2020-02-01"], "not later than"],
    [["Pay", "--state", "missing"], "no server has kept its state"],
  ]) {
    assert.match((await inProcess(["readers", ...args], { cwd })).stderr, message);
  }
});

test("reads are found across a rename, and a build counts for as long as it is served", () =>
  withServer(repository({ ...WIKI, "_groups/hr.yml": "[ana, ben]" }, on("01-01")), async (server) => {
    const { input, state } = server;
    await server.request("/Pay", { as: "ana" });
    commit(input, { "Pay.md": null, "Salaries.md": WIKI["Pay.md"] }, on("02-01"));
    commit(input, { "Pay.md": page("acl: [cy]", "Another page.") }, on("03-01"));
    await republish(server);
    await server.request("/Salaries", { as: "ben" });
    await server.request("/Pay", { as: "cy" });
    await trailOf(server, "event=read", (events) => events.length === 3);
    const { stdout } = await onWiki(server, ["audit", "--state", state, "--event", "read", "--page", "Salaries"]);
    assert.equal(
      parseLines(stdout).map(({ user, page }) => `${user} ${page}`),
      ["ana Pay", "ben Salaries"],
    );

    commit(input, { "_groups/hr.yml": "[ana]" }, on("04-01"));
    const report = await readers(input, "Salaries", "--since", "1d", "--state", state);
    assert.equal(
      report.did.map(({ name, reads }) => [name, reads]),
      [
        ["ana", 1],
        ["ben", 1],
      ],
    );
    assert.equal(Object.keys(windowsIn(report)), ["ana", "ben"]);
    const { did } = await readers(input, "Pay", "--since", "1d", "--state", state);
    assert.equal(
      did.map(({ name }) => name),
      ["cy"],
    );
    assert.equal(Object.keys(windowsIn(await readers(input, "Salaries", "--since", "1d"))), ["ana"]);
  }));

test.run();
