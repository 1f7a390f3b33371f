import { test } from "uvu";
import * as assert from "uvu/assert";
import { audiencesOf } from "../../dist/acl/audiences.js";
import { admits } from "../../dist/acl/guard.js";
import { RIGHTS } from "../../dist/acl/rights.js";
import { compare, widens } from "../../dist/policy/diff/compare.js";
import { asMarkdown, asText } from "../../dist/policy/diff/formats.js";
import { matrixOf } from "../../dist/policy/matrix.js";
import { listedUser } from "../../dist/policy/review/actor.js";
import { reviewChange } from "../../dist/policy/review/review-change.js";
import { Snapshot } from "../../dist/policy/snapshot.js";
import { attachmentTargets, guardsOf, pageTargets, sectionTargets } from "../../dist/policy/targets.js";
import { TIMES, withDates } from "../support/dates.js";
import { principalsOf } from "../support/principals.js";
import { chooser, DIALECT_NAMES, randomPlacements, randomWiki, USERS } from "../support/random-changes.js";
import { treeOf } from "../support/trees.js";

const WIKIS = Number(process.env.GATEFOLD_TEST_ROUNDS ?? 20);
/** When the changes are made. In a wiki with dates, some moments lie before it and more after. */
const NOW = TIMES[1];
const VISITORS = [null, ...USERS, "a stranger"];

const may = ({ wiki }, guard, name, time = NOW) => admits(guard, principalsOf(wiki.rules, name, time));
const holds = (snapshot, page, right, name, time = NOW) =>
  [right, "read"].every((each) => may(snapshot, snapshot.wiki.rules.guard(page, each), name, time));

/** Every "content visitor right" that holds. Content is known by its own word, and not by the guard's idea of a move. */
async function factsOf(model, snapshot, time) {
  const facts = new Set();
  const { attachments } = await snapshot.linked();
  for (const visitor of VISITORS) {
    for (const [name, { id, hasSecret }] of Object.entries(model.pages)) {
      for (const right of RIGHTS)
        if (holds(snapshot, name, right, visitor, time)) facts.add(`${id} ${visitor} ${right}`);
      const [section] = snapshot.wiki.passages.get(snapshot.pageNamed(name)).sections;
      if (hasSecret && facts.has(`${id} ${visitor} read`) && (!section || may(snapshot, section.guard, visitor, time)))
        facts.add(`${id}secret ${visitor} read`);
    }
    for (const [path, guard] of attachments)
      if (may(snapshot, guard, visitor, time)) facts.add(`${model.files[path]} ${visitor} read`);
  }
  return facts;
}

/** Whether the rules let this person give others access to this content. */
function isEntitled({ dialect, before, after, base }, person, content) {
  const mayOpen = (name) => {
    const { id, owner } = before.pages[name] ?? {};
    const now = Object.entries(after.pages).find(([, each]) => each.id === id);
    const lineage = (model, page) =>
      Object.entries(model.pages).filter(([above]) => `${page}/`.startsWith(`${above}/`));
    const ownDrafts = (model, page) =>
      lineage(model, page)
        .filter(([, each]) => each.draft && each.owner === person)
        .map(([, each]) => each.id)
        .join();
    return (
      holds(base, name, "admin", person) ||
      (owner === person && now && ownDrafts(before, name) !== ownDrafts(after, now[0]))
    );
  };
  // In TWiki, CHANGE on a web's preferences is the right to change the web's rules.
  const mayRule = (path) =>
    dialect === "twiki" &&
    ["A", "E"].some(
      (web) =>
        path.startsWith(`${web}/`) &&
        before.folders[web] !== after.folders[web] &&
        holds(base, `${web}/WebPreferences`, "write", person),
    );
  const [name] = Object.entries(before.pages).find(([, { id }]) => [id, `${id}secret`].includes(content)) ?? [];
  if (name) return mayOpen(name) || mayRule(name);
  const [path] = Object.entries(before.files).find(([, id]) => id === content) ?? [];
  if (!path) return true;
  const showing = Object.keys(before.pages).filter((page) => {
    const { links, hiddenLinks, hasSecret } = before.pages[page];
    return links.includes(path) || (hasSecret && hiddenLinks.includes(path));
  });
  if (mayRule(path) || showing.some(mayRule)) return true;
  if (showing.length === 0) return may(base, base.wiki.rules.onFile(path, "admin"), person);
  // A page that is opened takes its pictures along, if whatever else shows them is the person's own.
  return showing.some(mayOpen) && showing.every((page) => mayOpen(page) || before.pages[page].owner === person);
}

function* changesIn(dialect, { timed = false, wikis = WIKIS } = {}) {
  for (let seed = 0; seed < wikis; seed++) {
    const {
      wiki: before,
      changed,
      filesOf,
    } = randomWiki(dialect, chooser(seed * 5 + DIALECT_NAMES.indexOf(dialect)), { timed });
    const base = Snapshot.of(treeOf(withDates(filesOf(before))));
    assert.equal(base.ruleErrors, []);
    for (let turn = 0; turn < 8; turn++) {
      const after = changed(before);
      const story = `seed ${seed}, turn ${turn}\n${JSON.stringify(before)}\n${JSON.stringify(after)}`;
      yield { dialect, before, after, base, head: Snapshot.of(treeOf(withDates(filesOf(after)))), story };
    }
  }
}

async function checkGuard(change, tally) {
  const { before, after, base, head, story } = change;
  const [had, has] = [await factsOf(before, base, NOW), await factsOf(after, head, NOW)];
  const gains = [...has].filter((fact) => !had.has(fact));
  for (const person of USERS) {
    const isAccepted = (await reviewChange(base.tree, head.tree, listedUser(person))).length === 0;
    const forbidden = gains.filter((fact) => !isEntitled(change, person, fact.split(" ")[0]));
    if (isAccepted) assert.equal(forbidden, [], `accepted from ${person}: ${story}`);
    for (const [, { id, hasSecret }] of isAccepted ? Object.entries(before.pages) : []) {
      const isExposed = gains.some((fact) => fact.startsWith(`${id}secret `) && had.has(fact.replace("secret", "")));
      if (hasSecret && had.has(`${id} ${person} read`) && isExposed)
        assert.ok(had.has(`${id}secret ${person} read`), story);
    }
    tally.accepted += Number(isAccepted);
    tally.caught += Number(forbidden.length > 0);
  }
}

async function checkDiff({ base, head, story }, tally) {
  const matrices = [];
  for (const snapshot of [base, head]) {
    const { wiki } = snapshot;
    matrices.push(
      matrixOf(wiki, [
        ...pageTargets(wiki),
        ...sectionTargets(wiki),
        ...attachmentTargets((await snapshot.linked()).attachments),
      ]),
    );
  }
  const audiences = audiencesOf(
    [base, head].map(({ wiki }) => wiki.rules.directory),
    guardsOf(matrices.flatMap(({ targets }) => targets)),
  );
  const diff = await compare(base, head);
  assert.ok(asText(diff) && asMarkdown(diff));

  // A page here has one section at most, so it is known by its page. What moved is known by its new name.
  const newName = new Map(diff.moved.map(({ name, was }) => [was.name, name]));
  const follow = (name) => newName.get(name) ?? ([...newName.values()].includes(name) ? `${name}, overwritten` : name);
  const cellsOf = ({ targets, rights }, rename) =>
    new Set(
      targets.flatMap((target) =>
        audiences.flatMap((row) =>
          rights(row, target).map((right) => `${target.kind} ${rename(target.name)} ${row.id} ${right}`),
        ),
      ),
    );
  const [had, has] = [cellsOf(matrices[0], follow), cellsOf(matrices[1], (name) => name)];
  const expected = [
    ...[...has].filter((cell) => !had.has(cell)).map((cell) => `gain ${cell}`),
    ...[...had].filter((cell) => !has.has(cell)).map((cell) => `loss ${cell}`),
  ];
  const reported = diff.changes.flatMap(({ effect, audiences, rights, items }) =>
    items
      .filter(({ kind }) => kind !== "passage")
      .flatMap(({ kind, name, status }) =>
        audiences.flatMap((id) =>
          rights.map((right) => `${effect} ${kind} ${status === "removed" ? follow(name) : name} ${id} ${right}`),
        ),
      ),
  );
  assert.equal(reported.sort(), expected.sort(), story);
  tally.differing += Number(expected.length > 0);
}

for (const dialect of DIALECT_NAMES) {
  test(`${dialect}: nothing that the guard accepts widens access without the right to, and diff is the matrices' difference`, async () => {
    const tally = { accepted: 0, caught: 0, differing: 0 };
    for (const change of changesIn(dialect)) {
      await checkGuard(change, tally);
      await checkDiff(change, tally);
    }
    if (process.env.GATEFOLD_TEST_ROUNDS) console.log(dialect, tally);
    for (const [what, times] of Object.entries(tally)) assert.ok(times >= WIKIS, `only ${times} changes were ${what}`);
  });
}

/** The wiki's own files as a tree, and the repository's others. */
function treesOf(files) {
  const part = (isOutside) => Object.entries(files).filter(([path]) => path.startsWith("../") === isOutside);
  return [treeOf(Object.fromEntries(part(false))), treeOf(Object.fromEntries(part(true)))];
}

test("text that moves between kinds of file gains no reader without `admin`, diff shows each gain, and nothing else is held against it", async () => {
  const tally = { accepted: 0, caught: 0 };
  for (let seed = 0; seed < WIKIS * 2; seed++) {
    const { state: before, changed, filesOf, readersOf } = randomPlacements(chooser(seed));
    const [base, files] = treesOf(filesOf(before));
    for (let turn = 0; turn < 8; turn++) {
      const after = changed(before);
      const [head, filesAfter] = treesOf(filesOf(after));
      const changedOutside = [...files.keys()].filter((path) => files.get(path).id !== filesAfter.get(path)?.id);
      const outside = { files, changed: new Set(changedOutside) };
      const had = readersOf(before);
      const isOld = (fact) => before.some(({ word }) => fact.startsWith(`${word} `));
      const gains = [...readersOf(after)].filter((fact) => isOld(fact) && !had.has(fact));
      const story = `seed ${seed}, turn ${turn}: ${gains}\n${JSON.stringify(before)}\n${JSON.stringify(after)}`;
      // The build itself refuses a linked file that holds a section.
      if ((await Snapshot.of(head).errors()).length > 0) continue;

      for (const person of ["Ann", "Bob"]) {
        const violations = await reviewChange(base, head, listedUser(person), { clone: { outside } });
        if (gains.length > 0) assert.ok(violations.length > 0, `accepted from ${person}: ${story}`);
        tally.accepted += Number(violations.length === 0);
        const alarms = violations.filter(({ cause }) => cause.startsWith("showing text"));
        if (gains.length === 0) assert.equal(alarms, [], story);
      }
      const diff = await compare(Snapshot.of(base), Snapshot.of(head), Date.now(), outside);
      const gainers = diff.changes
        .filter(({ effect, items }) => effect === "gain" && items[0].status === "kept")
        .flatMap(({ audiences }) => audiences.map((id) => id.replace("user:", "")));
      for (const fact of gains)
        assert.ok(widens(diff) && gainers.includes(fact.split(" ")[1]), `not in diff: ${story}`);
      tally.caught += Number(gains.length > 0);
    }
  }
  if (process.env.GATEFOLD_TEST_ROUNDS) console.log(tally);
  for (const [what, times] of Object.entries(tally))
    assert.ok(times >= WIKIS * 2, `only ${times} changes were ${what}`);
});

/** An owner who shortens their page's schedule makes it a draft for longer, and a draft is its owner's. */
const isOwnDraft = ({ before, after }, person, fact) =>
  Object.values(after.pages).some(({ id, owner, schedule }) => {
    const old = Object.values(before.pages).find((each) => each.id === id);
    return owner === person && old?.schedule !== schedule && fact.split(" ")[1] === person;
  });

for (const dialect of DIALECT_NAMES) {
  test(`${dialect}: nothing that the guard accepts widens access at any time to come without the right to now`, async () => {
    let onlyLater = 0;
    for (const change of changesIn(dialect, { timed: true, wikis: WIKIS / 2 })) {
      const { before, after, base, head, story } = change;
      const gainsAt = [];
      for (const time of TIMES.filter((each, index) => each >= NOW && index % 2 === 1)) {
        const had = await factsOf(before, base, time);
        gainsAt.push([...(await factsOf(after, head, time))].filter((fact) => !had.has(fact)));
      }
      for (const person of USERS) {
        const forbiddenAt = gainsAt.map((gains) =>
          gains.filter((fact) => !isEntitled(change, person, fact.split(" ")[0]) && !isOwnDraft(change, person, fact)),
        );
        const violations = await reviewChange(base.tree, head.tree, listedUser(person), { time: NOW });
        if (violations.length === 0) assert.equal(forbiddenAt.flat(), [], `accepted from ${person}: ${story}`);
        onlyLater += Number(forbiddenAt[0].length === 0 && forbiddenAt.flat().length > 0);
      }
    }
    assert.ok(onlyLater >= 3, `only ${onlyLater} changes widened nothing at first, and something later`);
  });
}

test.run();
