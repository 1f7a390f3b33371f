// The first promise, for someone who may share.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { PNG, visitor } from "../support/editor.js";
import { page, usersFile } from "../support/files.js";
import { repository } from "../support/git.js";
import { serve } from "../support/server.js";
import { asks, COMPANY } from "../support/sharing.js";
import { twinWikis } from "../support/twin-wikis.js";

/** Sends each request, a path with a form or without, to both wikis. Returns the answers of the first. */
async function sameAnswers(wikis, name, requests) {
  const servers = await Promise.all(wikis.map((wiki) => serve(wiki)));
  try {
    const answers = [];
    for (const [path, form] of requests) {
      const ask = (person) => (form ? person.post(path, form) : person.open(path));
      const [one, other] = await Promise.all(servers.map((server) => ask(visitor(server, name))));
      const [expected, actual] = [one, other].map(({ status, text }) => `${status} ${text.replaceAll("><", ">\n<")}`);
      assert.fixture(actual, expected, `${path} ${JSON.stringify(form)}`);
      answers.push(one);
    }
    return answers;
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
}

test("random twins: the Share page of every page and folder, and what it would change", async () => {
  const { bare, full, paths } = twinWikis(3, "acl: {read: everyone, write: signed-in, admin: [ben]}\nediting: true");
  const named = (route) => paths.flatMap((path) => new RegExp(`^/-/${route}/(.*)`).exec(decodeURI(path))?.[1] ?? []);
  const answers = await sameAnswers([bare, full], "ben", [
    // Whoever may share Rota may know who is in its groups, in which the twins differ.
    ...named("edit")
      .filter((name) => name !== "Rota")
      .map((name) => [`/-/rules/${name}`]),
    ...named("pages").flatMap((name) => [[`/-/rules/${name}?folder`], [`/-/pages/${name}`]]),
    ...["yard/Map", "Boxes", "Notice", "Closed leaf", "merger"].flatMap((name) => [
      [`/-/rules/${name}`, { do: "audience", audience: "signed-in" }],
      [`/-/rules/${name}`, { do: "add", names: "ana", role: "none" }],
    ]),
  ]);
  assert.ok(answers.filter(asks).length >= 4);
});

test("hidden pages, sections and links change no name, count or warning", async () => {
  const pages = Object.fromEntries(["A", "B", "C"].map((name) => [`eng/${name}.md`, "Text.\n"]));
  const bare = { ...COMPANY, ...pages, "eng/Logo.md": "![](/logo.png)\n", "logo.png": PNG };
  const full = {
    ...bare,
    "eng/Plan.md": `::: only hr, sales\nquince ![](/hr/chart.png) ![](/secret.png)\n:::\n\n${bare["eng/Plan.md"]}`,
    "eng/Oncall.md": `${bare["eng/Oncall.md"]}\n::: only sales\nquince\n:::\n`,
    "eng/Merger.md": page("owner: hana\ndraft: true", "quince"),
    "eng/Own.md": page("acl: {read: [hr]}", "quince"),
    "hr/chart.png": "quince",
    "secret.png": "medlar",
  };
  const requests = ["eng", "eng/Plan", "eng/Oncall", "eng/Logo"].flatMap((name) => [
    [`/-/rules/${name}`],
    [`/-/rules/${name}`, { do: "add", names: "hr", "with-files": "no" }],
    [`/-/rules/${name}`, { do: "audience", audience: "everyone", "with-files": "no" }],
    [`/-/rules/${name}`, name === "eng" ? { do: "add", names: "ravi", role: "none" } : { do: "remove group:eng" }],
  ]);
  const answers = await sameAnswers(
    [bare, full].map((files) => repository(files)),
    "emma",
    requests,
  );
  assert.is(answers.filter(asks).length, 12);
});

test("a group that is named after a hidden page is neither named, suggested nor accepted", async () => {
  const wikiWith = (group) =>
    repository({
      "gatefold.yml": 'editing: true\ndialect: moin\nmoin: {acl_rights_default: "Known:read,write,admin"}\n',
      "_users.yml": usersFile("Ann", "Bob", "Cy"),
      [`${group}.md`]: "#acl Cy:read\n * Bob\n",
      "Front.md": "One.\n",
    });
  const answers = await sameAnswers(["MergerGroup", "QuinceGroup"].map(wikiWith), "Ann", [
    ["/-/rules/Front"],
    ["/-/rules/Front?suggest=mer"],
    ["/-/rules/Front", { do: "add", names: "MergerGroup" }],
    ["/-/rules/Front", { do: "add", names: "MergerGrop" }],
    ["/-/rules/Front", { do: "audience", audience: "restricted" }],
    ["/-/rules/Front", { do: "add", names: "Bob", role: "none" }],
  ]);
  assert.is(answers.filter(asks).length, 2);
});

test.run();
