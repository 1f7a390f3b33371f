// At any moment, a wiki with dates answers exactly as the wiki that is written, with none, for that moment.
import { createHash } from "node:crypto";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { admits } from "../../dist/acl/guard.js";
import { ANONYMOUS, UNLISTED } from "../../dist/acl/user-directory.js";
import { compare } from "../../dist/policy/diff/compare.js";
import { Snapshot } from "../../dist/policy/snapshot.js";
import { attachmentTargets, pageTargets, sectionTargets } from "../../dist/policy/targets.js";
import { build } from "../../dist/publish/build.js";
import { exportWiki } from "../../dist/publish/export/export.js";
import { someExpiry, TIMES, withDates, writtenFor } from "../support/dates.js";
import { readFiles, temporaryFolder, writeFiles } from "../support/files.js";
import { chooser, DIALECT_NAMES, randomWiki, USERS } from "../support/random-changes.js";
import { treeOf } from "../support/trees.js";

const WIKIS = Number(process.env.GATEFOLD_TEST_ROUNDS ?? 12);
const PEOPLE = [ANONYMOUS, UNLISTED, ...USERS.map((name) => ({ by: "name", name }))];
const VISITORS = PEOPLE.flatMap((person) => [[], ["share:tree"], ["share:folder"]].map((facts) => ({ person, facts })));

function timedWiki(dialect, seed) {
  const c = chooser(seed * 5 + DIALECT_NAMES.indexOf(dialect));
  const { wiki, changed, filesOf } = randomWiki(dialect, c, { timed: true });
  const link = (id, target) =>
    `${id}: {${target}, ${someExpiry(c)}, hash: ${createHash("sha256").update(id).digest("hex")}}\n`;
  const shares = { "_shares.yml": link("tree", "page: A, subtree: true") + link("folder", "folder: E") };
  return { files: { ...filesOf(wiki), ...shares }, other: { ...filesOf(changed(wiki)), ...shares } };
}

function snapshotOf(files) {
  const snapshot = Snapshot.of(treeOf(files));
  assert.equal(snapshot.ruleErrors, []);
  return snapshot;
}

/** Every right that any visitor has on a page, a section or a file. */
async function rightsAt(snapshot, time) {
  const { wiki } = snapshot;
  const targets = [
    ...pageTargets(wiki),
    ...sectionTargets(wiki),
    ...attachmentTargets((await snapshot.linked()).attachments),
  ];
  return VISITORS.flatMap(({ person, facts }) => {
    const principals = wiki.rules.directory.principalsWith(person, facts, time);
    return targets.flatMap(({ kind, name, guards }) =>
      Object.keys(guards)
        .filter((right) => admits(guards[right], principals))
        .map((right) => `${person.name ?? person.by} ${facts} ${right} ${kind} ${name}`),
    );
  });
}

for (const dialect of DIALECT_NAMES) {
  test(`${dialect}: every right at every moment is that of the wiki written for it`, async () => {
    const states = new Set();
    for (let seed = 0; seed < WIKIS; seed++) {
      const { files } = timedWiki(dialect, seed);
      const timed = snapshotOf(withDates(files));
      for (const time of TIMES) {
        const expected = await rightsAt(snapshotOf(writtenFor(time, files)), Date.now());
        assert.equal(
          await rightsAt(timed, time),
          expected,
          `${new Date(time).toISOString()} ${JSON.stringify(withDates(files))}`,
        );
        states.add(`${seed} ${expected}`);
      }
    }
    assert.ok(states.size > WIKIS * 2, "the rights change with time");
  });
}

test("what a diff lists for a moment is the diff of the two wikis written for it", async () => {
  const cellsOf = (changes) =>
    changes
      .flatMap(({ effect, audiences, rights, items }) =>
        items.flatMap(({ kind, name }) =>
          audiences.flatMap((id) => rights.map((right) => `${effect} ${id} ${right} ${kind} ${name}`)),
        ),
      )
      // A user may be listed with a group of theirs, and then has that group's dates.
      .filter((cell) => !/ (user:|share:)/.test(cell))
      .sort();
  let dated = 0;
  for (let seed = 0; seed < WIKIS; seed++) {
    const sides = Object.values(timedWiki("native", seed));
    const { changes } = await compare(...sides.map((files) => snapshotOf(withDates(files))), TIMES[0]);
    dated += changes.filter(({ when }) => when !== "").length;
    for (const time of TIMES) {
      const covers = ({ from, until }) => (!from || Date.parse(from) <= time) && (!until || time < Date.parse(until));
      const expected = await compare(...sides.map((files) => snapshotOf(writtenFor(time, files))));
      assert.equal(
        cellsOf(changes.filter(({ windows }) => windows.some(covers))),
        cellsOf(expected.changes),
        `seed ${seed} at ${time}`,
      );
    }
  }
  assert.ok(dated > WIKIS, "gains have dates");
});

/** A page's owner is told its dates, where the wiki that has none says "Draft" or nothing. */
const DATED_LABEL = /<span class="badge badge-(scheduled|draft)".*?<\/span>/g;

test("the worker's pages, lists, feeds and files at a moment are those of the wiki written for it", async () => {
  const exported = async (files, as, when) => {
    const folder = writeFiles({ ...files, "gatefold.yml": `url: http://wiki.example\n${files["gatefold.yml"]}` });
    const site = await exportWiki(folder, as, { when });
    return Object.fromEntries(
      [...site.files].map(([path, content]) => [
        path,
        Buffer.from(content).toString("latin1").replace(DATED_LABEL, ""),
      ]),
    );
  };
  const sizes = new Set();
  for (const [index, time] of TIMES.entries()) {
    const { files } = timedWiki("native", index);
    // Public at some times and not at others, with links and an include.
    files["Home.md"] = "---\nacl: [Ann, everyone@9]\n---\n[[A]] [[B]] [[E/F]]\n\n![[A/C]]\n";
    const as = index % 3 === 0 ? "anonymous" : "Ann";
    const expected = await exported(writtenFor(time, files), as);
    assert.equal(await exported(withDates(files), as, new Date(time).toISOString()), expected, `seed ${index}`);
    sizes.add(Object.keys(expected).length);
  }
  assert.ok(sizes.size > 3, "the sites are not all alike");
});

test("a build's bytes do not depend on the clock", async () => {
  const [state, realNow] = [temporaryFolder(), Date.now];
  for (const seed of [1, 2]) {
    const { files } = timedWiki("native", seed);
    const input = writeFiles(withDates({ ...files, "gatefold.yml": `publish: chosen\n${files["gatefold.yml"]}` }));
    const builtAt = async (time) => {
      const output = temporaryFolder();
      const shift = time - realNow();
      Date.now = () => realNow() + shift;
      await build({ input, output, state }).finally(() => {
        Date.now = realNow;
      });
      return Object.entries(readFiles(output)).filter(([path]) => !path.startsWith("cache"));
    };
    assert.equal(await builtAt(TIMES.at(-1)), await builtAt(TIMES[0] - 1e6));
  }
});

test.run();
