// Many pages or files of one name. The build leaves out the candidates that no reader of a link would get.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { admits } from "../../dist/acl/guard.js";
import { Membership } from "../../dist/acl/membership.js";
import { NearestFirst } from "../../dist/markdown/nearest-first.js";
import { treeSource } from "../../dist/model/tree.js";
import { withDeployed } from "../support/cloudflare/worker.js";
import { CREW_WIKI, readFiles, temporaryFolder, usersFile, writeFiles } from "../support/files.js";
import { inProcess } from "../support/in-process.js";
import { namesakesWiki, pageOfSections } from "../support/strain.js";
import { treeOf } from "../support/trees.js";
import { checkWithoutLayouts } from "../support/wiki.js";

async function built(files) {
  const output = temporaryFolder();
  const { status, stderr } = await inProcess(["build", "--input", writeFiles(files), "--output", output]);
  assert.is(status, 0, stderr);
  const manifest = JSON.parse(readFileSync(join(output, "manifest.json"), "utf8"));
  const cacheBytes = Object.values(readFiles(join(output, "cache"))).reduce((sum, { length }) => sum + length, 0);
  return { manifest, cacheBytes, stderr };
}

for (const style of ["github", "obsidian"]) {
  test(`twice the namesakes make twice the guards and warnings, with \`links: ${style}\``, async () => {
    const sizeFor = async (count) => {
      const { manifest, stderr } = await built(namesakesWiki(count, "![](image.png) [a](Notes.md) [[Notes]]", style));
      assert.ok(stderr.split("refused-attachment").length <= count);
      return JSON.stringify(manifest.guards).length;
    };
    assert.ok((await sizeFor(40)) < 2.4 * (await sizeFor(20)));
  });
}

test("each visitor is served the first namesake that they may read", () => {
  const names = Array.from({ length: 20 }, (_, number) => `user${number}`);
  const wiki = {
    ...namesakesWiki(20, "![](image.png) [[Notes]]"),
    "_users.yml": usersFile("root", ...names),
    "_groups/team13.yml": "members: [user13, user7]\n",
    "Home.md": "[[Notes]]",
  };
  return withDeployed(wiki, async ({ request, status }) => {
    const linksOn = async (path, as) => (await request(path, { as })).text.match(/(?<=<p>.*="\/)t\d+\/[\w./]+/g);
    assert.equal(await linksOn("/t7/Page7", "user7"), ["t13/files/image.png", "t13/Notes"]);
    assert.equal(await linksOn("/t7/Page7", "root"), ["t0/files/image.png", "t0/Notes"]);
    assert.equal(await linksOn("/t9/Page9", "user9"), ["t9/files/image.png", "t9/Notes"]);
    assert.equal(await linksOn("/Home", "user9"), ["t9/Notes"]);
    assert.equal(
      [await status("/t9/files/image.png", { as: "user9" }), await status("/t9/files/image.png", { as: "user7" })],
      [200, 404],
    );
  });
});

const USERS = ["ana", "ben", "cy", "di"];
const person = fc.constantFrom(...USERS, "{name: cy, until: 2030-01-01}");
const member = fc.oneof(person, fc.constantFrom('"*@example.com"', "ana@example.org"));
const reader = fc.oneof(person, fc.constantFrom("g0", "g1", "g2", "{name: g1, from: 2030-06-01}", "trusted"));
const listOf = (item) => fc.uniqueArray(item, { minLength: 1, maxLength: 2 }).map((items) => `[${items.join(", ")}]`);
const rule = fc.oneof(
  { weight: 8, arbitrary: listOf(reader).map((list) => `read: ${list}`) },
  fc.constantFrom(...USERS, "g0").map((who) => `read: [signed-in]\ndeny: {read: [${who}]}`),
);

test("whatever the rules, leaving candidates out changes no visitor's link, at any time", async () => {
  const groups = fc.tuple(listOf(member), listOf(member), listOf(member), listOf(member));
  const property = fc.asyncProperty(fc.array(rule, { minLength: 12, maxLength: 12 }), groups, async (rules, lists) => {
    const folderOf = (number) => `f${String(number).padStart(2, "0")}`;
    const folders = rules.flatMap((text, number) => [
      [`${folderOf(number)}/_acl.yml`, text],
      [`${folderOf(number)}/Notes.md`, "Notes"],
      [`${folderOf(number)}/Page.md`, "[[Notes]]"],
    ]);
    const files = {
      "gatefold.yml": "acl: {read: signed-in}",
      "_users.yml":
        "ana: {emails: [ana@example.org]}\nben: {emails: [ben@example.com]}\ncy: {}\ndi: {until: 2031-01-01}\n",
      "_groups/g0.yml": `members: ${lists[0]}`,
      "_groups/g1.yml": `members: ${lists[1]}`,
      "_groups/g2.yml": `members: ${lists[2].replace("[", "[g0, ")}\nexcept: ${lists[3]}`,
      ...Object.fromEntries(folders),
    };
    const { wiki, pages } = await checkWithoutLayouts(treeSource(treeOf(files)));
    const { directory } = wiki.rules;
    const membership = new Membership(directory.groups);
    const notes = rules.map((_, number) => `${folderOf(number)}/Notes`);
    for (const time of ["2029", "2030-03", "2032"].map((text) => Date.parse(text))) {
      const listed = USERS.flatMap((name) => directory.identityOf({ by: "name", name }, false, time) ?? []);
      const identities = [...listed, { name: null, emails: [] }].flatMap((each) => [
        each,
        { ...each, trusted: true },
        // No provider can vouch for a listed user who has no address.
        ...(each.name && each.emails.length === 0 ? [] : [{ ...each, emails: [...each.emails, "other@example.com"] }]),
      ]);
      for (const principals of identities.map((identity) => membership.principalsOf(identity, [], time))) {
        const first = notes.find((name) => admits(wiki.rules.guard(name, "read"), principals));
        for (const { page, passage, content } of pages) {
          if (!page.name.endsWith("Page") || !admits(passage.readers, principals)) continue;
          const shown = content.map((each) =>
            each.guard && !admits(each.guard, principals) ? "" : (each.html ?? each),
          );
          assert.equal(
            shown.join("").match(/href="[^>]*/g),
            [`href="/${first}"`],
            `${page.name} for ${[...principals]}: ${shown.join("")}, not ${first}`,
          );
        }
      }
    }
  });
  await fc.assert(property, {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: Number(process.env.FUZZ_RUNS ?? 60),
    includeErrorInReport: true,
  });
});

test("namesakes come in the order of the steps that lead to them", () => {
  const paths = fc.array(fc.constantFrom("a", "b", "c"), { maxLength: 4 }).map((steps) => [...steps, "x"].join("/"));
  const property = fc.property(fc.uniqueArray(paths), paths, (all, from) => {
    const distance = (path) => {
      const [steps, fromSteps] = [path.split("/"), from.split("/")];
      const shared = steps.findIndex((step, index) => step === "x" || step !== fromSteps[index]);
      return steps.length + fromSteps.length - 2 * shared;
    };
    const found = [...new NearestFirst(all.map((path) => ({ path }))).from(from)].map(({ path }) => path);
    assert.equal(
      found,
      all.toSorted((a, b) => distance(a) - distance(b)),
    );
  });
  fc.assert(property, { seed: 1 });
});

test("sections do not each hold a copy of the page's link definitions", async () => {
  const cacheFor = async (sections) =>
    (await built({ ...CREW_WIKI, "Long.md": pageOfSections(sections, 600) })).cacheBytes;
  assert.ok((await cacheFor(100)) < 3 * (await cacheFor(10)));
});

test.run();
