// Moves random pages and folders of real wikis. MOVE_RUNS and MOVE_SEED make a longer search.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fileOf } from "../../dist/model/tree.js";
import { Snapshot } from "../../dist/policy/snapshot.js";
import { folderTree } from "../../dist/system/folder-tree.js";
import { destinationsIn, moved, strayLinks } from "../support/moves.js";
import { corpus, needsCorpus } from "../support/needs.js";

const [RUNS, SEED] = [Number(process.env.MOVE_RUNS ?? 2), Number(process.env.MOVE_SEED ?? 1)];
const CORPORA = {
  "typescript-wiki": ["old_urls: [https://github.com/microsoft/TypeScript/wiki]"],
  "oppia-wiki": ["old_urls: [https://github.com/oppia/oppia/wiki]"],
  "obsidian-vault": ["links: obsidian"],
  "mkdocs-pihole": ["written_for: mkdocs"],
  "docusaurus-pnpm": ["written_for: docusaurus", "docusaurus.config.ts"],
  "vitepress-vite": ["written_for: vitepress\nsite: docs", "docs/.vitepress/config.ts"],
  "gitbook-adobe": ["written_for: gitbook"],
  "jekyll-rubyllm": ["written_for: jekyll\nsite: docs"],
  "mdbook-rust-forge": ["written_for: mdbook"],
  "hugo-turing": ["written_for: hugo"],
  "azure-verisoft": ["written_for: azure-devops\nsite: docs"],
};

const folderOf = (name) => name.split("/").slice(0, -1).join("/");
const textFile = (text) => fileOf(Buffer.from(text), text);

/** A move of something that links lead to or from. The new name is often another page's, in another folder. */
function moveIn({ wiki, tree }, links, [which, depth, where, how]) {
  const pick = (items, number) => items[number % items.length];
  const names = wiki.pages.filter(({ role }) => role === "page").map(({ name }) => name);
  const ends = [...links].flatMap(([file, own]) => own.flatMap(({ place }) => (place ? [file, place] : [])));
  const steps = pick(
    ends.map((path) => path.replace(/\.mdx?$/, "")).filter((name) => names.includes(name)),
    which,
  ).split("/");
  const from = steps.slice(0, steps.length - (depth % 3 === 0 ? depth % steps.length : 0)).join("/");
  const folder = pick([folderOf(from), "", "new place/déep", folderOf(pick(names, where))], where);
  const name = pick([steps.at(-1), "Fresh (2)", pick(names, how).split("/").at(-1)], how);
  const to = [folder, name].filter(Boolean).join("/");
  const fold = (path) =>
    `${path
      .replace(/\.mdx?$/, "")
      .toLowerCase()
      .replaceAll(" ", "-")}/`;
  const isFree = !fold(to).startsWith(fold(from)) && ![...tree.keys()].some((path) => fold(path).startsWith(fold(to)));
  return [from, isFree ? to : `${from}-moved`];
}

for (const [name, [settings, mark]] of Object.entries(CORPORA)) {
  needsCorpus(test, name)(`${name}: after each of some moves, every link leads where it did`, async () => {
    const tree = new Map(folderTree(corpus(name))).set(
      "gatefold.yml",
      textFile(`acl: {read: everyone}\n${settings}\n`),
    );
    let base = Snapshot.of(mark ? tree.set(mark, textFile("export default {};")) : tree);
    assert.equal(base.ruleErrors, []);
    let rewritten = 0;
    for (const numbers of fc.sample(fc.array(fc.noBias(fc.nat()), { minLength: 4, maxLength: 4 }), {
      seed: SEED,
      numRuns: RUNS,
    })) {
      const links = await destinationsIn(base);
      const [from, to] = moveIn(base, links, numbers);
      const move = await moved(base, from, to);
      // `mv` refuses what its tool would then leave out, or could not build.
      if (move.head.ruleErrors.length > 0 || move.head.wiki.pages.length !== base.wiki.pages.length) continue;
      assert.equal(await strayLinks(links, from, to, move), [], `${from} to ${to}`);
      rewritten += move.mended.size;
      base = move.head;
    }
    assert.ok(rewritten > 0, "some links were rewritten");
  });
}

test.run();
