import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { admits, allOf, anyOf, not, ruleSet } from "../../dist/acl/guard.js";
import { Membership } from "../../dist/acl/membership.js";
import { timed } from "../../dist/acl/timed.js";
import { UserDirectory } from "../../dist/acl/user-directory.js";
import { VisitorSearch } from "../../dist/acl/visitor-search.js";
import { ALWAYS, BEGINNING, END, fromNowOn } from "../../dist/base/time-window.js";

const only = (...names) => ruleSet(names.map((who) => ({ who, allow: true })));
const user = (name, emails = [], disabled = false, window = ALWAYS) => ({
  name,
  emails,
  logins: new Map(),
  disabled,
  window,
});
const group = (name, members, except = []) => ({ name, members, except });
const subsets = (items) => items.reduce((all, item) => all.flatMap((set) => [set, [...set, item]]), [[]]);

const ADDRESSES = ["x@a.example", "y@a.example", "z@a.example", "y@b.example"];
const LEAVES = [
  "user:ana",
  "user:ben",
  "email:x@a.example",
  "email:y@a.example",
  "email:*@a.example",
  "email:*@b.example",
  "trusted",
];
const WORDS = ["everyone", "signed-in", "anonymous"];
const GROUPS = ["group:g0", "group:g1", "group:g2", "group:g3"];
const TIMES = [0, 1, 2, 3];
const windows = fc.oneof(
  fc.constant(ALWAYS),
  fc.constantFrom(
    ...[
      [BEGINNING, 1],
      [BEGINNING, 3],
      [1, 2],
      [1, 3],
      [2, END],
      [3, END],
    ].map(([from, until]) => ({ from, until })),
  ),
);
const oneOf = (items) => fc.tuple(fc.constantFrom(...items), windows).map(([who, window]) => timed(who, window));
const some = (items, maxLength) => fc.array(oneOf(items), { maxLength });

// The first two groups may hold each other. `except` only ever looks down, as the build demands.
const populations = fc
  .tuple(
    fc.tuple(fc.boolean(), windows, windows),
    ...GROUPS.map((_, n) =>
      fc.tuple(
        some([...LEAVES, ...GROUPS.slice(0, Math.max(n, 2))], 3),
        some([...LEAVES, ...GROUPS.slice(0, n < 2 ? 0 : n)], 1),
      ),
    ),
  )
  .map(
    ([[disabled, ofAna, ofBen], ...lists]) =>
      new UserDirectory(
        [user("ana", ["ana@b.example"], false, ofAna), user("ben", [], disabled, ofBen)],
        lists.map(([members, except], n) => group(`g${n}`, members, except)),
      ),
  );
const ruleSets = fc
  .array(fc.record({ who: oneOf([...GROUPS, ...GROUPS, ...LEAVES, ...WORDS]), allow: fc.boolean() }), {
    maxLength: 4,
  })
  .map(ruleSet);
const guards = fc.oneof(
  ruleSets,
  fc.array(ruleSets, { maxLength: 3 }).map(allOf),
  fc.tuple(ruleSets.map(not), ruleSets).map(anyOf),
);

const EVERYONE = [
  null,
  ...[false, true].flatMap((trusted) => [
    { name: "ben", emails: [], trusted },
    ...subsets(ADDRESSES).flatMap((emails) => [
      { name: null, emails, trusted },
      { name: "ana", emails: ["ana@b.example", ...emails], trusted },
    ]),
  ]),
];

test("across two revisions, the search finds someone exactly when trying every visitor at every time does", () => {
  const outcomes = { found: 0, withFacts: 0, later: 0, none: 0 };
  const property = fc.property(
    populations,
    populations,
    guards,
    guards,
    fc.constantFrom(0, 0, 2),
    (a, b, before, after, now) => {
      const lets = (directory, guard, identity, time) => {
        const disabled = identity?.name && !directory.enabledUser(identity.name, time);
        return admits(guard, new Membership(directory.groups).principalsOf(disabled ? null : identity, [], time));
      };
      const exists = TIMES.slice(now).some((time) =>
        EVERYONE.some((identity) => lets(b, after, identity, time) && !lets(a, before, identity, time)),
      );
      const found = new VisitorSearch([a, b]).findGain(before, after, fromNowOn(now));
      assert.is(found !== undefined, exists);
      outcomes[found ? (found.facts.length > 0 ? "withFacts" : "found") : "none"]++;
      if (!found) return;
      outcomes.later += Number(found.time > now);
      assert.ok(admits(after, b.principalsWith(found.person, found.facts, found.time)));
      assert.not(admits(before, a.principalsWith(found.person, found.facts, found.time)));
    },
  );
  fc.assert(property, { seed: 3, numRuns: 1500 });
  assert.ok(
    Object.values(outcomes).every((count) => count > 30),
    JSON.stringify(outcomes),
  );
});

test("it finds someone who needs two facts at once", () => {
  const directory = new UserDirectory([], [group("a", ["email:*@a.example"]), group("b", ["claim:ops"])]);
  const found = new VisitorSearch([directory]).find([allOf([only("group:a"), only("group:b")])]);
  assert.is(found.description, "someone at *@a.example, with the claim ops");
});

test("an address that moves to a user gains what the user has", () => {
  const revisions = [[], ["eve@a.example"]].map((emails) => new UserDirectory([user("ana", emails)], []));
  const found = new VisitorSearch(revisions).findGain(only("user:ana"), only("user:ana"));
  assert.is(found.description, "someone at eve@a.example");
});

test("a new user could not sign in before", () => {
  const search = new VisitorSearch([new UserDirectory([], []), new UserDirectory([user("ana")], [])]);
  assert.is(search.findGain(only("signed-in"), only("signed-in")).description, "ana");
});

test("a hundred groups with claims of their own are searched in full", () => {
  const groups = Array.from({ length: 100 }, (_, n) => group(`g${n}`, [`claim:${n}`]));
  const directory = new UserDirectory([], groups);
  const guard = only(...groups.map(({ name }) => `group:${name}`));
  assert.is(new VisitorSearch([directory, directory]).findGain(guard, guard), undefined);
});

test("past its bound, the search says that someone may get in", () => {
  const pairs = Array.from({ length: 20 }, (_, n) => allOf([only(`claim:a${n}`), only(`claim:b${n}`)]));
  const found = new VisitorSearch([new UserDirectory([], [])]).find([allOf([anyOf(pairs), not(anyOf(pairs))])]);
  assert.is(found.person, null);
  assert.match(found.description, "too many");
});

test("addresses that do the same are tried as one, at each time at which some of them count", () => {
  const windows = [
    [1, 3],
    [2, 4],
    [6, 7],
  ].map(([from, until]) => ({ from, until }));
  const members = windows.map((window, index) => timed(`email:a${index}@a.example`, window));
  const search = new VisitorSearch([new UserDirectory([], [group("g", members)])]);
  const foundAt = (from) => search.find([only("group:g")], fromNowOn(from))?.description;
  assert.equal([0, 3, 4, 7].map(foundAt), [...[0, 1, 2].map((index) => `someone at a${index}@a.example`), undefined]);
});

test("the end of an entry for a domain matters to someone who has an address there", () => {
  const guard = allOf([
    only("email:x@a.example"),
    not(only(timed("email:*@a.example", { from: BEGINNING, until: 1 }))),
  ]);
  assert.is(new VisitorSearch([new UserDirectory([], [])]).find([guard]).time, 1);
});

test.run();
