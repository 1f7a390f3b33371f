// What a page says after a form, Undo, and forms that are sent twice.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { EDITED_WIKI, PNG, visitor } from "../support/editor.js";
import { commit, git, repository } from "../support/git.js";
import { outcomeAfter } from "../support/outcomes.js";
import { serve } from "../support/server.js";
import { confirm } from "../support/sharing.js";

const LINES = "One.\n\nTwo.\n\nThree.\n";
const folder = repository({
  ...EDITED_WIKI,
  "Plan.md": LINES,
  "Shared.md": LINES,
  "Mixed.md": "One.\n::: only crew\nquince\n:::\n",
  "Trip.md": "A trip to the sea, with pictures.\n\n![](Trip/map.png)\n",
  "Trip/map.png": PNG,
  "Flyer.md": "Come along.\n\n![](flyer.png)\n",
  "Proofs.md": "---\nacl: {read: signed-in}\n---\n![](flyer.png)\n",
  "Launch.md": "---\npublish_at: 2099-01-01\n---\n![](flyer.png)\n",
  "flyer.png": PNG,
  "Desk.md": "A desk with four legs and a drawer.\n",
  "team/_acl.yml": "read: [crew]\nadmin: [ana]\n",
  "team/Goals.md": "Our goals.\n",
  "team/Rota.md": "---\nacl: {read: [ana, cy]}\n---\nOur rota.\n",
  "public/Hello.md": "Hello.\n",
  ...Object.fromEntries(
    Array.from({ length: 12 }, (_, index) => [`public/fair/Stall-${index}.md`, `Stall ${index}.\n`]),
  ),
  "Poster.md": "![](team/logo.png)\n",
  "team/logo.png": PNG,
  "Own.md": "---\nowner: ben\n---\nBen's page.\n",
});
let [server, ana, ben, root] = [];
const stored = (path) => readFileSync(join(folder, path), "utf8");
const tree = () => git(folder, ["rev-parse", "HEAD^{tree}"]);
const commits = () => Number(git(folder, ["rev-list", "--count", "HEAD"]));
const outcomeFor = async (name, answer) => outcomeAfter(server, name, await answer);

test.before(async () => {
  server = await serve(folder);
  [ana, ben, root] = ["ana", "ben", "root"].map((name) => visitor(server, name, { isBrowser: true }));
});
test.after(() => server.stop());

const ACTIONS = [
  ["Your change is saved.", () => ben.edit("Plan", "Other words.\n"), "/Plan"],
  ["Your change is saved.", () => ben.edit("Trip", "No pictures.\n"), "/Trip"],
  // A scheduled page that is hidden from Ben links to this picture too.
  ["Your change is saved.", () => ben.edit("Flyer", "Come along.\n"), "/Flyer"],
  ["You created Fresh.", () => ben.submit("/-/new", { name: "Fresh", text: "New.\n" }, { "a.png": PNG }), "/"],
  ["Your comment is added.", () => ben.post("/-/comment/Plan", { text: "Fine." }), "/Plan"],
  ["You uploaded b.txt.", () => ben.post("/-/files/Trip", {}, { "b.txt": "Some words in a file." }), "/Trip"],
  ["You removed map.png.", () => ben.post("/-/files/Trip", { remove: "Trip/map.png" }), "/-/files/Trip"],
  ["You renamed Trip to Tour.", () => ben.submit("/-/rename/Trip", { name: "Tour" }), "/Trip"],
  ["You deleted Trip.", () => ben.submit("/-/delete/Trip"), "/Trip"],
];

for (const [sentence, act, back] of ACTIONS) {
  test(`"${sentence}" is said, and Undo takes it back in a new commit`, async () => {
    const [before, count] = [tree(), commits()];
    const { said, undo, page } = await outcomeFor("ben", act());
    assert.is(said, sentence);
    assert.not.match(page, git(folder, ["rev-parse", "--short", "HEAD"]));
    const [undone, again] = await Promise.all([ben.post(undo, {}), ben.post(undo, {})]);
    assert.equal(
      [undone.status, undone.location, again.location],
      [303, back, back],
      undone.problem + server.process.stderr,
    );
    assert.equal([tree(), commits()], [before, count + 2]);
    assert.is((await outcomeFor("ben", undone)).said, "Your change is undone.");
  });
}

test("Undo is offered only where it will pass, and a confirmation says beforehand that it will not", async () => {
  const move = (from, name) => () => ana.submit(`/-/rename/${from}`, { name });
  const share = (person, name, fields) => () => person.post(`/-/rules/${name}`, fields);
  const cases = [
    ["ana", share(ana, "team/Goals", { do: "add", names: "cy" }), true],
    ["ana", move("team/Goals", "public/Goals"), false],
    ["ana", share(ana, "team/Rota", { do: "remove user:ana" }), false],
    ["ben", share(ben, "Own", { do: "draft" }), true],
    ["ben", share(ben, "Own", { do: "audience", audience: "signed-in" }), false],
  ];
  for (const [name, ask, mayUndo] of cases) {
    const question = await ask();
    assert.is(question.text.includes("You will not be able to undo this"), !mayUndo, question.problem);
    const saved = await (question.status === 409 ? question.send({ confirm: "on" }) : confirm(question));
    const { undo } = await outcomeFor(name, saved);
    assert.equal([saved.status, undo !== undefined], [303, mayUndo]);
    if (undo) assert.is((await visitor(server, name).post(undo, { confirm: "on" })).status, 303);
  }
});

test("Undo asks before it makes a page or its file public again", async () => {
  const share = async (name, fields) => outcomeFor("root", confirm(await root.post(`/-/rules/${name}`, fields)));
  const restricted = await share("public/Hello", { do: "audience", audience: "restricted" });
  const given = await share("Poster", { do: "files everyone" });
  const takenBack = await outcomeFor("root", root.post(given.undo, {}));
  for (const [{ undo }, name] of [
    [restricted, "public/Hello"],
    [takenBack, "team/logo.png"],
  ]) {
    const question = await root.post(undo, {});
    assert.match(question.problem, `This would let anyone who is not signed in read ${name}`);
    assert.equal([question.status, (await server.status(`/${name}`)) === 200], [409, false]);
    assert.is((await root.post(undo, { confirm: "on" })).status, 303);
    assert.is(await server.status(`/${name}`), 200);
  }
  const { undo } = await share("public/fair/", { do: "audience", audience: "restricted" });
  assert.match((await root.post(undo, {})).problem, "Warnings that are not shown: 2.");
  assert.is((await root.post(undo, { confirm: "on" })).status, 303);
});

test("undoing an Undo says that the change is back, and a title's own mark ends a sentence", async () => {
  const created = await outcomeFor("ben", ben.submit("/-/new", { name: "What is new?", text: "News.\n", draft: "on" }));
  assert.is(created.said, "You created What is new?");
  for (const [operation, sentence] of [
    ["publish", "You published What is new?"],
    ["draft", "You made What is new? a draft."],
  ]) {
    const question = await ben.post("/-/rules/What-is-new", { do: operation });
    assert.match(question.text.replace(/<[^>]*>/g, ""), /able to [^.?]*What is new\?(?!\.)/);
    assert.is((await outcomeFor("ben", confirm(question))).said, sentence);
  }
  let outcome = await outcomeFor("ben", ben.edit("What-is-new", "Nothing.\n"));
  for (const sentence of ["Your change is undone.", "Your change is back.", "Your change is undone."]) {
    outcome = await outcomeFor("ben", ben.post(outcome.undo, {}));
    assert.is(outcome.said, sentence);
  }
});

test("Undo keeps what others have saved since, and refuses where it cannot", async () => {
  const { undo } = await outcomeFor(
    "ben",
    ben.edit("Shared", (text) => text.replace("One", "First")),
  );
  await ana.edit("Shared", (text) => text.replace("Three", "Third"));
  assert.is((await ben.post(undo, {})).status, 303);
  assert.is(stored("Shared.md"), "One.\n\nTwo.\n\nThird.\n");

  const edited = await outcomeFor(
    "ben",
    ben.edit("Shared", (text) => text.replace("Two", "Second")),
  );
  const created = await outcomeFor("ben", ben.submit("/-/new", { name: "Ours", text: "Mine.\n" }));
  await ana.edit("Shared", (text) => text.replace("Second", "Next"));
  await ana.edit("Ours", "Mine.\nAnd mine.\n");
  const before = commits();
  for (const { undo } of [edited, created]) assert.match((await ben.post(undo, {})).problem, "cannot be undone now");
  assert.is(commits(), before);
});

test("Undo of a rename takes later edits along, and breaks no later link", async () => {
  const first = await outcomeFor("ben", ben.submit("/-/rename/Trip", { name: "Tour" }));
  await ana.edit("Tour", (text) => text.replace("sea", "coast"));
  assert.is((await ben.post(first.undo, {})).status, 303);
  assert.is(stored("Trip.md"), "A trip to the coast, with pictures.\n\n![](Trip/map.png)\n");

  const second = await outcomeFor("ben", ben.submit("/-/rename/Trip", { name: "Tour" }));
  await ana.edit("Home", "See [[Tour]].\n");
  assert.match((await ben.post(second.undo, {})).problem, "Rename it back");
});

test("a change to hidden text on the next line neither stops Undo nor is lost", async () => {
  const { undo } = await outcomeFor("ben", ben.edit("Mixed", "First.\n"));
  await root.edit("Mixed", (text) => text.replace("only crew\nquince", "only crew, root\nmedlar"));
  assert.is((await ben.post(undo, {})).status, 303);
  assert.match(stored("Mixed.md"), /^One\.\n+::: only crew, root\nmedlar\n:::\n$/);
});

test("Undo is for its own person, passes the guard, and no link or cookie can claim a change", async () => {
  const saved = await ben.edit("Plan", "Ben's words.\n");
  const { undo } = await outcomeFor("ben", saved);
  assert.is((await outcomeFor("ana", saved)).said, undefined);
  assert.is((await outcomeFor("ben", { ...saved, cookie: `${saved.cookie.slice(0, -9)}AAAAAAAAA` })).said, undefined);
  assert.is(
    (await outcomeFor("ben", { ...saved, cookie: "", location: `/Plan?${undo.split("?")[1]}` })).said,
    undefined,
  );
  const before = commits();
  assert.equal([(await ana.post(undo, {})).status, (await ben.open(undo)).status, commits()], [410, 200, before]);
  commit(folder, { "Plan.md": `---\nacl: {write: [ana]}\n---\n${stored("Plan.md")}` });
  assert.is((await ben.post(undo, {})).status, 403);
  assert.match(stored("Plan.md"), "Ben's words.");
});

test("Undo does not publish what others have since written in a section", async () => {
  const { undo } = await outcomeFor("root", root.edit("Shared", "::: only crew\nOne.\n\nNext.\n\nThird.\n:::\n"));
  await ana.edit("Shared", (text) => text.replace("Next.", "Next.\nquince"));
  assert.is((await root.post(undo, {})).status, 409);
});

test("Undo does not tell whether a page that is now hidden has changed", async () => {
  const pushed = (files) => commit(folder, files) && server.rebuild();
  await pushed({ "lab/Log.md": LINES });
  const { undo } = await outcomeFor("ben", ben.edit("lab/Log", "Ben's words.\n"));
  const answers = new Set();
  for (const files of [{ "lab/_acl.yml": "read: [crew]\n" }, { "lab/Log.md": LINES }, { "lab/Log.md": null }]) {
    await pushed(files);
    const { status, problem } = await ben.post(undo, {});
    answers.add(`${status} ${problem}`);
  }
  assert.is(answers.size, 1, [...answers].join("\n"));
});

test("a draft has pictures for its owner, whether they came before the flag or after", async () => {
  const statuses = (path) => Promise.all([ben, ana].map(async ({ open }) => (await open(path)).status));
  await ben.submit("/-/new", { name: "Sketch", text: "Soon.\n", draft: "on" }, { "a.png": PNG });
  await ben.post("/-/files/Sketch", {}, { "b.png": PNG });
  await ben.submit("/-/new", { name: "Essay", text: "Now.\n" }, { "c.png": PNG });
  await ben.edit("Essay", (text) =>
    text.replace(/^(---\n)?/, "---\ndraft: true\n").replace("true\nNow", "true\n---\nNow"),
  );
  for (const path of ["/Sketch/a.png", "/Sketch/b.png", "/Essay/c.png"])
    assert.equal(await statuses(path), [200, 404], path);
  assert.is((await ben.post("/-/files/Sketch", { remove: "Sketch/b.png" })).status, 303);
  assert.is((await ben.post("/-/delete/Sketch", {})).status, 303);
  assert.not.ok(existsSync(join(folder, "Sketch")));
});

test("a form that is sent twice acts once and gives the first answer, to a program too, which gets no cookie", async () => {
  const cy = visitor(server, "cy");
  const forms = [
    ["/-/comment/Desk", { text: "Once." }],
    ["/-/new", { name: "Twice", text: "Once.\n" }],
    ["/-/files/Desk", {}, { "leg.png": PNG }],
    ["/-/rename/Desk", { name: "Table" }],
    ["/-/delete/Table", {}],
  ];
  for (const form of forms) {
    const before = commits();
    const answers = [...(await Promise.all([cy.post(...form), cy.post(...form)])), await cy.post(...form)];
    for (const { status, location, cookie } of answers)
      assert.equal([status, location, cookie], [303, answers[0].location, ""], form[0]);
    assert.is(commits(), before + 1, form[0]);
  }
  assert.is((await ben.post("/-/delete/Table", {})).status, 404);
  commit(folder, { "Table.md": "Another table.\n" });
  await server.rebuild();
  assert.is((await cy.post("/-/delete/Table", {})).status, 303);
  assert.not.ok(existsSync(join(folder, "Table.md")), "once its work has been taken back, the form acts again");
});

test.run();
