// Random runs of Share and Approve on random rules. After each step the evaluator must agree with what the screen said.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { admits } from "../../dist/acl/guard.js";
import { Snapshot } from "../../dist/policy/snapshot.js";
import { editorInMemory, manifestOf } from "../support/editor-in-memory.js";
import { page, usersFile } from "../support/files.js";
import { wordsOf } from "../support/sharing.js";
import { dice } from "../support/twin-wikis.js";

const [SEED, RUNS, STEPS] = [Number(process.env.FUZZ_SEED ?? 1), Number(process.env.FUZZ_RUNS ?? 9), 10];
const USERS = ["ana", "ben", "cyd"];
const GROUPS = ["eng", "ops"];
/** No rule names these users, so each has just what their group has. */
const STANDS_FOR = { eng: "eve", ops: "oli", "signed-in": "sid" };
const MEMBERS = { eng: ["eve", "ana", "ben"], ops: ["oli", "ben", "cyd"] };
const VISITORS = [...USERS, ...Object.values(STANDS_FOR), null];
const PAGES = ["Home", "a/One", "a/Two", "a/b/Three"];
const SUBJECTS = [...PAGES, "a/", "a/", "a/b/", "/"];
/** Every date is in June of a year between two of these. */
const YEARS = [2980, 2987, 2992, 2997];
const DATES = ["", "", "2990-06-15", "2995-06-15"];
const VERBS = { read: "read", comment: "comment on|edit", write: "edit", admin: "share" };
/** Strongest first. */
const ROLES = {
  manager: ["Can edit and share", "read", "write", "admin"],
  sharer: ["Can share", "read", "admin"],
  editor: ["Can edit", "read", "write"],
  commenter: ["Can comment", "read", "comment"],
  reader: ["Can read", "read"],
};

function wikiWith(aclOf) {
  const acls = ["a/", "a/b/"].map((folder) => [`${folder}_acl.yml`, aclOf(folder)]).filter(([, acl]) => acl);
  const pages = PAGES.map((name) => {
    const acl = aclOf(name);
    const keys = [name === "a/Two" && "owner: cyd", acl && `acl: ${acl}`].filter(Boolean);
    return [`${name}.md`, keys.length > 0 ? page(keys.join("\n")) : "Text.\n"];
  });
  return {
    "gatefold.yml": `admins: [root]\nediting: true\nacl: ${aclOf("/")}\n`,
    "_users.yml": usersFile("root", ...VISITORS.filter(Boolean)),
    "_groups/eng.yml": "members: [eve, ana, ben]\n",
    "_groups/ops.yml": "members: [oli, ben, {name: cyd, until: 2995-06-15}]\n",
    ...Object.fromEntries([...acls, ...pages]),
  };
}

function randomAcl({ pick, below }, subject) {
  const entry = (name) =>
    pick([
      name,
      name,
      name,
      `{name: ${name}, until: ${pick(DATES.slice(2))}}`,
      below(3) ? name : `{name: ${name}, from: 2985-06-15}`,
    ]);
  const list = () => {
    const names = new Set([pick(GROUPS), pick([...USERS, ...GROUPS]), pick(USERS)].slice(below(2), 2 + below(2)));
    return `[${[...(below(3) ? [] : [subject === "/" ? "signed-in" : "inherit"]), ...[...names].map(entry)].join(", ")}]`;
  };
  const isSite = subject === "/";
  if (!isSite && below(5) < (subject === "a/" ? 1 : 3)) return undefined;
  const lists = [
    `read: ${below(isSite ? 2 : 8) ? list() : pick(["signed-in", "signed-in", "everyone"])}`,
    below(3) && `write: ${below(isSite ? 2 : 8) ? list() : "signed-in"}`,
    below(2) && `admin: ${list()}`,
    !below(6) && `comment: ${list()}`,
  ];
  return `{${lists.filter(Boolean).join(", ")}}`;
}

/** What the evaluator says of a tree. A folder is asked about by a page that is yet to be written. */
function evaluatorOf(tree) {
  const { rules } = Snapshot.of(tree).wiki;
  const guarded = (subject) => (subject.endsWith("/") ? `${subject}New`.replace(/^\//, "") : subject);
  const timeOf = (year) => Date.UTC(year, 0);
  const can = (name, subject, right, year) => {
    const person = name ? { by: "name", name: STANDS_FOR[name] ?? name } : { by: "nothing" };
    const principals = rules.directory.principalsOf(person, false, timeOf(year));
    return ["read", right].every((each) => admits(rules.guard(guarded(subject), each), principals));
  };
  const has = (name, subject, role, year) => ROLES[role].slice(1).every((right) => can(name, subject, right, year));
  return {
    can,
    has,
    role: (name, subject, year) => Object.keys(ROLES).find((role) => has(name, subject, role, year)),
    isNamed: (name, subject, right, year) =>
      rules
        .listInForce(guarded(subject), right)
        .some((entry) => entry.name === name && entry.window.from <= timeOf(year) && timeOf(year) < entry.window.until),
  };
}

/** Whether words such as "until 15 Jun 2990 and from 15 Jun 2995" include a year. */
function includes(when, year) {
  const bounds = [...when.matchAll(/(from|until) .*?(\d{4})/g)];
  const last = bounds.findLast(([, , each]) => Number(each) < year);
  return last ? last[1] === "from" : bounds[0]?.[1] !== "from";
}

/** The rows of a Share page or of a confirmation: each name, with its role in a year. */
function rowsIn(answer) {
  const lines = wordsOf(answer, "holder-role").map((text) => text.split(/(?=Can |Kept out|No access)/));
  const names = Array.from(answer.text.matchAll(/class="holder-name"><strong[^>]*>([^<]*)/g), ([, name]) => name);
  const roleOf = (line) =>
    Object.keys(ROLES).find((role) => line.startsWith(ROLES[role][0]) && !line.includes(", if "));
  return new Map(
    names.map((name, index) => [
      name === "Everyone who is signed in" ? "signed-in" : name,
      (year) =>
        lines[index]
          .filter((line) => includes(line, year))
          .map(roleOf)
          .find(Boolean),
    ]),
  );
}

function assertRows(rows, evaluator, subject) {
  for (const [name, roleIn] of rows) {
    if (!USERS.includes(name) && !STANDS_FOR[name]) continue;
    for (const year of YEARS)
      assert.is(roleIn(year), evaluator.role(name, subject, year), `the row of ${name} in ${year}`);
  }
}

/** Each right on a page that someone has gained or lost. */
function* differences(before, after) {
  for (const name of VISITORS)
    for (const subject of PAGES)
      for (const right of Object.keys(VERBS))
        for (const year of YEARS) {
          const gains = after.can(name, subject, right, year);
          if (gains !== before.can(name, subject, right, year)) yield { name, subject, right, year, gains };
        }
}

function sentencesIn({ text }) {
  const effects = /class="effects">.*?<\/div>/s.exec(text)?.[0] ?? "";
  return effects.split("<li><p>").map((part) => part.replace(/<\/?(strong|bdi)>/g, "").replace(/<[^>]*>/g, " "));
}

function isSaid(sentences, { name, subject, right, year, gains }) {
  const groups = GROUPS.filter((group) => MEMBERS[group].includes(name));
  const covers = new RegExp(
    name ? `\\b(${[name, ...groups, "everyone"].join("|")})\\b` : "not signed in|everyone(?! who)",
    "i",
  );
  return sentences.some((sentence) => {
    const [who, what] = sentence.split(gains ? " will be able to " : " will no longer be able to ");
    const isAbout = what?.includes(subject.split("/").at(-1)) && new RegExp(VERBS[right]).test(what);
    return isAbout && covers.test(who) && includes(what, year);
  });
}

function randomStep({ pick }, rows, askers) {
  const terms = { role: pick(["reader", "reader", "commenter", "editor", "manager"]), until: pick(DATES) };
  const listed = [...rows.keys()].filter((name) => [...USERS, ...GROUPS].includes(name));
  const kind = pick([
    "add",
    "add",
    ...askers.map(() => "approve"),
    "audience",
    ...(listed.length > 0 ? ["change", "change", "remove", "remove"] : []),
  ]);
  if (kind === "audience")
    return { kind, fields: { do: kind, audience: pick(["restricted", "restricted", "signed-in", "everyone"]) } };
  if (kind === "approve")
    return { kind, name: pick(askers), fields: { do: kind, role: "reader", until: pick(DATES.slice(1)) } };
  const name = pick(kind === "add" ? [...USERS, ...GROUPS] : listed);
  const who = `${GROUPS.includes(name) ? "group" : "user"}:${name}`;
  return {
    kind,
    name,
    fields: kind === "add" ? { do: kind, names: name, ...terms } : { do: `${kind} ${who}`, ...terms },
  };
}

function addressOf(subject, { kind, name: asker } = {}) {
  const [name, isFolder] = [subject.replace(/\/$/, ""), subject.endsWith("/")];
  if (kind !== "approve") return { action: "rules", name, query: isFolder ? "folder" : "" };
  const target = { kind: isFolder ? "folder" : "page", name, title: name };
  const request = {
    id: "1",
    asker: { name: asker, email: null, label: asker },
    address: name,
    reason: "",
    made: 0,
    target,
  };
  return { action: "requests", query: "request=1", waiting: [request] };
}

/** They have the role until the date. Add and Change give it to their own name, and Change leaves that name no more. */
function assertGiven({ kind, name, fields: { role, until } }, subject, after) {
  const beyond = {
    reader: ["comment", "write", "admin"],
    commenter: ["write", "admin"],
    editor: ["admin"],
    manager: [],
  };
  for (const year of YEARS) {
    const isWithin = includes(until && `until ${until}`, year);
    if (isWithin) assert.ok(after.has(name, subject, role, year), `${name} lacks the role in ${year}`);
    if (isWithin && kind !== "approve")
      assert.ok(after.isNamed(name, subject, ROLES[role].at(-1), year), `${name} is not named in ${year}`);
    for (const right of kind !== "change" ? [] : isWithin ? beyond[role] : Object.keys(VERBS))
      assert.not(after.isNamed(name, subject, right, year), `${name} is still named for ${right} in ${year}`);
  }
}

/** An approval has no confirmation, so its outcome must say all that the asker has. */
function assertApproval({ name }, subject, { outcome }, after) {
  const said = Object.keys(ROLES).find((role) => outcome.text.includes(`“${ROLES[role][0]}”`)) ?? "reader";
  const roles = YEARS.map((year) => after.role(name, subject, year));
  assert.is(
    said,
    Object.keys(ROLES).find((role) => roles.includes(role)),
    outcome.text,
  );
  for (const [index, year] of YEARS.entries())
    assert.is(includes(outcome.text, year), roles[index] !== undefined, `${outcome.text} ${year}`);
}

/** Makes one step, and gives its kind if it was saved. */
async function step(editor, roll, log) {
  const before = evaluatorOf(editor.tree());
  const subject = roll.pick(SUBJECTS);
  const managers = subject === "/" ? [] : USERS.filter((name) => before.has(name, subject, "manager", YEARS[0]));
  const actor = roll.pick(["root", ...managers]);
  const shown = await editor.send(actor, addressOf(subject));
  // A folder in which they can read no page is not there for them.
  if (shown.kind === "missing") return undefined;
  const rows = rowsIn(shown);
  log(`${actor} opens ${subject}`);
  assertRows(rows, before, subject);

  const lacks = (name) => YEARS.some((year) => !before.can(name, subject, "read", year));
  const chosen = randomStep(roll, rows, subject === "/" ? [] : USERS.filter(lacks));
  const { kind, name, fields } = chosen;
  const form = { ...addressOf(subject, chosen), fields };
  log(JSON.stringify({ name, ...fields }));
  const question = await editor.send(actor, form);
  const seen = /name="access-seen" value="([^"]+)"/.exec(question.text)?.[1];
  const answer = seen
    ? await editor.send(actor, { ...form, fields: { ...fields, "access-seen": seen, "access-sure": "on" } })
    : question;
  const problem = answer.kind === "moved" ? undefined : wordsOf(answer, "problem").join();
  log(
    [
      ...sentencesIn(question),
      ...wordsOf(question, "holder").slice(0, seen ? 9 : 0),
      problem ?? answer.outcome.text,
    ].join("\n"),
  );
  if (problem !== undefined && !problem.includes("already")) {
    // Nothing ordinary is refused to a site admin. Others may not pass on more than they manage.
    assert.ok(actor !== "root" && /more than you (may manage|are allowed)/.test(problem), `refused: ${problem}`);
    return "refused";
  }

  const after = evaluatorOf(editor.tree());
  if (seen) assertRows(rowsIn(question), after, subject);
  if (kind === "audience") {
    const reads = ["sid", null].map((each) => after.can(each, subject, "read", YEARS[0]));
    assert.equal(reads, [fields.audience !== "restricted", fields.audience === "everyone"], "the audience");
  } else if (kind === "remove") {
    for (const right of Object.keys(VERBS))
      assert.not(
        YEARS.some((year) => after.isNamed(name, subject, right, year)),
        `${name} is still named for ${right}`,
      );
  } else assertGiven(chosen, subject, after);
  if (kind === "approve" && answer.committed) assertApproval(chosen, subject, answer, after);

  const sentences = sentencesIn(question);
  for (const change of differences(before, after)) {
    const what = JSON.stringify(change);
    assert.ok(kind === "audience" || (MEMBERS[name] ?? [name]).includes(change.name), `someone else: ${what}`);
    assert.ok(subject === "/" || change.subject.startsWith(subject), `another page: ${what}`);
    assert.not(change.gains ? kind === "remove" : kind === "add" || kind === "approve", `the wrong way: ${what}`);
    const isKnown = actor === "root" || before.can(actor, change.subject, "read", YEARS[0]);
    if (kind !== "approve" && isKnown) assert.ok(isSaid(sentences, change), `not said: ${what}`);
  }
  return answer.committed && kind;
}

test("after any run of Share and Approve, people have what the screen said", async () => {
  const manifest = await manifestOf(
    wikiWith((subject) => subject === "/" && "{read: signed-in, write: signed-in, admin: signed-in}"),
  );
  const made = new Set();
  for (let seed = SEED; seed < SEED + RUNS; seed++) {
    const roll = dice(seed * 7919);
    const editor = editorInMemory(
      manifest,
      wikiWith((subject) => randomAcl(roll, subject)),
    );
    for (let count = 0; count < STEPS; count++) {
      const files = [...editor.tree()].filter(([path]) => !/^_(users|groups)/.test(path));
      const lines = files.map(
        ([path, { read }]) =>
          `${path}: ${Buffer.from(read())
            .toString()
            .replace(/---\n|\n*Text\.\n/g, "")
            .trim()}`,
      );
      try {
        made.add(await step(editor, roll, (line) => lines.push(line)));
      } catch (error) {
        error.message += `\nFUZZ_SEED=${seed}, step ${count}\n${lines.join("\n")}`;
        throw error;
      }
    }
  }
  for (const kind of ["add", "change", "remove", "audience", "approve"]) assert.ok(made.has(kind), kind);
});

test.run();
