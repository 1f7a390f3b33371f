// A cache must never change what is built.
import { readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { build, check } from "../../dist/publish/build.js";
import { CREW_WIKI, crewOnly, page, readFiles, temporaryFolder, usersFile, writeFiles } from "../support/files.js";
import { dice } from "../support/twin-wikis.js";

const state = temporaryFolder();
const PAGES = 150;
const nameOf = (number) => `f${number % 3}/Page ${number}.md`;

/** The output folder, cache included; or the errors. */
async function outcomeOf(input, output = temporaryFolder(), caches = undefined) {
  try {
    const { warnings } = await build({ input, output, state, caches });
    return { warnings, files: readFiles(output) };
  } catch (error) {
    if (!error.diagnostics) throw error;
    return { errors: error.message };
  }
}

function assertSame(actual, expected, what) {
  const names = ({ files = {}, ...rest }) => ({ ...rest, names: Object.keys(files) });
  assert.equal(names(actual), names(expected), what);
  for (const [name, bytes] of Object.entries(expected.files ?? {}))
    assert.ok(bytes.equals(actual.files[name]), `${what}: ${name}`);
}

for (const seed of [1, 2, 3]) {
  test(`seed ${seed}: any run of edits ends in the same bytes as a cold build`, async () => {
    const { below, pick, some } = dice(seed);
    const block = () =>
      pick([
        `Word${below(50)} [[Page ${below(PAGES + 9)}#Part]] ![](/a.png)`,
        "## Part",
        "::: only crew\nquince ![](/b.png)\n:::",
        "![[Leaf]]",
        // Harmless, until someone is called cy.
        "::: cy\nBoxed.\n:::",
        `\`\`\`${pick(["html", "js", "haskell"])}\n<script>{{#if a}} let x = ${below(9)}</script>\n\`\`\``,
      ]);
    const text = () =>
      pick([(body) => body, crewOnly, (body) => page(`title: T${below(9)}`, body)])(some(4, block).join("\n\n"));
    const edit = () =>
      pick([
        () => ({ [nameOf(below(PAGES))]: text() }),
        () => ({ [nameOf(PAGES + below(9))]: text() }),
        () => ({ [nameOf(below(PAGES))]: null }),
        () => ({ "Leaf.md": pick([crewOnly, String])(`Leaf ${below(9)}`) }),
        () => ({ "_groups/crew.yml": `members: [${pick(["ana", "ben"])}]` }),
        () => ({ "_users.yml": usersFile("ana", "ben", ...some(1, () => "cy")) }),
        () => ({ "f1/_acl.yml": pick([null, "read: [crew]", "read: [ben]"]), "a.png": `png ${below(9)}` }),
        () => ({
          "gatefold.yml": pick(["acl: public", "links: obsidian", "language: ja", "url: http://a.example/wiki"]),
        }),
        () => ({ "_Sidebar.md": pick([null, text()]) }),
      ])();

    const pages = Object.fromEntries(Array.from({ length: PAGES }, (_, number) => [nameOf(number), text()]));
    const input = writeFiles({ ...CREW_WIKI, ...pages, "Leaf.md": "Leaf", "a.png": "a", "b.png": "b" });
    const [output, caches] = [temporaryFolder(), seed === 1 ? undefined : {}];
    let built = 0;
    for (let step = 0; step < 14; step++) {
      const outcome = await outcomeOf(input, output, caches);
      assertSame(outcome, await outcomeOf(input), `step ${step}`);
      built += Number("files" in outcome);
      // `check` takes no cache and no short cut, and so shows that the build has missed no fault.
      assert.is(
        await check(input).then(
          () => undefined,
          ({ message }) => message,
        ),
        outcome.errors,
      );
      writeFiles(outcome.errors ? { "_users.yml": CREW_WIKI["_users.yml"] } : { ...edit(), ...edit() }, input);
    }
    assert.ok(built > 6);
  });
}

test("a cached page is checked again when a word on it becomes someone's name", async () => {
  const [input, output] = [writeFiles({ ...CREW_WIKI, "Home.md": "::: cy\nquince\n:::" }), temporaryFolder()];
  assert.ok((await outcomeOf(input, output)).files);
  writeFiles({ "_users.yml": usersFile("ana", "cy") }, input);
  assert.match((await outcomeOf(input, output)).errors, "Home.md:1: error");
});

for (const [name, damage] of Object.entries({
  "cut short": (path) => truncateSync(path, Math.floor(readFileSync(path).length / 2)),
  altered: (path) => writeFileSync(path, readFileSync(path, "latin1").replaceAll("quince", "medlar"), "latin1"),
  "altered past its header": (path) =>
    writeFileSync(path, readFileSync(path, "latin1").replace("<p>quince", "<p>medlar"), "latin1"),
})) {
  test(`a cache that is ${name} is not believed`, async () => {
    const [input, output] = [writeFiles({ ...CREW_WIKI, "A.md": "quince", "B.md": "One." }), temporaryFolder()];
    await outcomeOf(input, output);
    for (const file of readdirSync(join(output, "cache"))) damage(join(output, "cache", file));
    writeFiles({ "B.md": "Two." }, input);
    const published = ({ files }) => ({
      files: Object.fromEntries(Object.entries(files).filter(([path]) => !path.startsWith("cache"))),
    });
    assertSame(published(await outcomeOf(input, output)), published(await outcomeOf(input)), name);
  });
}

test("pages that threads render come out as those that the main thread does", async () => {
  const pages = Object.fromEntries(
    Array.from({ length: 420 }, (_, n) => [nameOf(n), `# ${n}\n\n${`word${n} `.repeat(500)}[[Page 7]]`]),
  );
  const entries = Object.entries(pages);
  const [input, output] = [writeFiles(CREW_WIKI), temporaryFolder()];
  // A third at a time is too little to start threads for.
  for (const from of [0, 140, 280])
    await outcomeOf(writeFiles(Object.fromEntries(entries.slice(from, from + 140)), input), output);
  assertSame(await outcomeOf(input, output), await outcomeOf(input), "threads");
});

test.run();
