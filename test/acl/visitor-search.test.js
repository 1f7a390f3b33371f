import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { admits, allOf, anyOf, not, ruleSet } from "../../dist/acl/guard.js";
import { Membership } from "../../dist/acl/membership.js";
import { UserDirectory } from "../../dist/acl/user-directory.js";
import { VisitorSearch } from "../../dist/acl/visitor-search.js";

const only = (...names) => ruleSet(names.map((who) => ({ who, allow: true })));
const user = (name, emails = [], disabled = false) => ({ name, emails, logins: new Map(), disabled });
const group = (name, members, except = []) => ({ name, members, except });
const subsets = (items) => items.reduce((all, item) => all.flatMap((set) => [set, [...set, item]]), [[]]);

const ADDRESSES = ["x@a.example", "y@a.example", "y@b.example"];
const LEAVES = ["user:ana", "user:ben", "email:x@a.example", "email:*@a.example", "email:*@b.example", "trusted"];
const WORDS = ["everyone", "signed-in", "anonymous"];
const GROUPS = ["group:g0", "group:g1", "group:g2", "group:g3"];
const some = (items, maxLength) => fc.subarray(items, { maxLength });

// The first two groups may hold each other. `except` only ever looks down, as the build demands.
const populations = fc
  .tuple(
    fc.boolean(),
    ...GROUPS.map((_, n) =>
      fc.tuple(
        some([...LEAVES, ...GROUPS.slice(0, Math.max(n, 2))], 3),
        some([...LEAVES, ...GROUPS.slice(0, n < 2 ? 0 : n)], 1),
      ),
    ),
  )
  .map(
    ([disabled, ...lists]) =>
      new UserDirectory(
        [user("ana", ["ana@b.example"]), user("ben", [], disabled)],
        lists.map(([members, except], n) => group(`g${n}`, members, except)),
      ),
  );
const ruleSets = fc
  .array(fc.record({ who: fc.constantFrom(...GROUPS, ...GROUPS, ...LEAVES, ...WORDS), allow: fc.boolean() }), {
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

test("across two revisions, the search finds someone exactly when trying every visitor does", () => {
  const outcomes = { found: 0, withFacts: 0, none: 0 };
  const property = fc.property(populations, populations, guards, guards, (a, b, before, after) => {
    const lets = (directory, guard, identity) => {
      const disabled = identity?.name && directory.user(identity.name).disabled;
      return admits(guard, new Membership(directory.groups).principalsOf(disabled ? null : identity));
    };
    const exists = EVERYONE.some((identity) => lets(b, after, identity) && !lets(a, before, identity));
    const found = new VisitorSearch([a, b]).findGain(before, after);
    assert.is(found !== undefined, exists);
    outcomes[found ? (found.facts.length > 0 ? "withFacts" : "found") : "none"]++;
    if (!found) return;
    assert.ok(admits(after, b.principalsWith(found.person, found.facts)));
    assert.not(admits(before, a.principalsWith(found.person, found.facts)));
  });
  fc.assert(property, { seed: 3, numRuns: 1500 });
  assert.ok(
    Object.values(outcomes).every((count) => count > 30),
    JSON.stringify(outcomes),
  );
});

test("it finds someone who needs two facts at once", () => {
  const directory = new UserDirectory([], [group("a", ["email:*@a.example"]), group("b", ["claim:ops"])]);
  const found = new VisitorSearch([directory]).find(allOf([only("group:a"), only("group:b")]));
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
  const found = new VisitorSearch([new UserDirectory([], [])]).find(allOf([anyOf(pairs), not(anyOf(pairs))]));
  assert.is(found.person, null);
  assert.match(found.description, "too many");
});

test.run();
