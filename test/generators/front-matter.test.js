// Hugo's TOML and JSON front matter, MkDocs's `Key: value` lines, and VitePress's home page that is never closed.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { change } from "../support/changes.js";
import { gatefold } from "../support/cli.js";
import { visitor } from "../support/editor.js";
import { CREW_WIKI, readFiles, temporaryFolder, writeFiles } from "../support/files.js";
import { repository } from "../support/git.js";
import { HIDING_SITES } from "../support/hiding-sites.js";
import { withServer } from "../support/server.js";
import { brief, diagnose, holders, loadCrewWiki } from "../support/wiki.js";

const SETTINGS = {
  vitepress: { ".vitepress/config.js": 'export default { srcDir: "content" };' },
  hugo: { "hugo.toml": "" },
  mkdocs: { "mkdocs.yml": "site_name: Handbook\ndocs_dir: content\n" },
};
const site = (tool, text, settings = "acl: {read: everyone}") => ({
  ...CREW_WIKI,
  ...SETTINGS[tool],
  "gatefold.yml": `written_for: ${tool}\n${settings}\n`,
  "content/Pay.md": text,
});

const RESTRICTED = [
  ["vitepress", "---\nlayout: home\n\nacl: {read: [crew]}\n"],
  ["hugo", '+++\ntitle = "Pay"\n[acl]\nread = ["crew"]\n+++\nText.\n'],
  ["hugo", '\ufeff\r\n+++ \r\nACL.read = "crew" # only\r\n+++\r\nText.\r\n'],
  ["hugo", '{"title": "} \\" {", "acl": {"read": ["crew"]}}\nText.\n'],
  ["hugo", '{\n\t"acl": {\n\t\t"read": ["crew"]\n\t}\n}'],
  ["mkdocs", "Title: Pay: all of it\nACL: {read: [crew]}\n# Pay\n"],
  ["mkdocs", "acl:\n  read: [crew]\nTitle: Pay\n\nText.\n"],
];
for (const [tool, text] of RESTRICTED) {
  test(`${tool}: the ACL holds in ${JSON.stringify(text)}`, async () => {
    assert.is(holders(await loadCrewWiki(site(tool, text)), "Pay"), "ana");
  });
}

const FAULTS = [
  ["vitepress", "---\nlayout: home\nacl: {read: [crow]}", "3 error unknown-principal"],
  ["vitepress", "---\nlayout: home\n\nText.\n", "4 error bad-yaml"],
  ["vitepress", "---\ntitle: Pay\n", "1 error bad-front-matter"],
  ["mkdocs", "---\nlayout: home\n", "1 error bad-front-matter"],
  ["hugo", '+++\ntitle = "Pay"\n\n[acl]\nread = ["crow"]\n+++\n', "5 error unknown-principal"],
  ["hugo", '+++\n[params]\nx = 1\nacl = "crew"\n+++\n', "4 error near-miss-key"],
  ["hugo", "+++\ntitle = Pay\n+++\n", "2 error bad-toml"],
  ["hugo", "+++\ndraft = true\n++\nText.\n", "1 error bad-front-matter"],
  ["hugo", `+++\na = ${"[".repeat(50_000)}${"]".repeat(50_000)}\n+++\n`, "1 error bad-toml"],
  ["hugo", '{"draft": true,\n"draft": false}\n', "2 error bad-yaml"],
  ["hugo", '{"draft": true} Text.\n', "1 error bad-front-matter"],
  ["hugo", '{"draft": true\nText.\n', "1 error bad-front-matter"],
  ["hugo", "#+DRAFT: true\nText.\n", "1 error bad-front-matter"],
  ["mkdocs", "Title: Pay\nacl: {read: [crow]}\n", "2 error unknown-principal"],
  ["mkdocs", "Title: Pay\nacls: [crew]\n", "2 error near-miss-key"],
  ["mkdocs", "Summary: All pay\n    acl: {read: [crew]}\n", "2 error near-miss-key"],
  ["mkdocs", "Title: Pay\n\nacl: {read: [crew]}\n", "3 error misplaced-front-matter"],
  ["mkdocs", '+++\n[acl]\nread = ["crew"]\n+++\n', "2 error misplaced-front-matter"],
];
for (const [tool, text, expected] of FAULTS) {
  test(`${tool}: ${expected} for ${JSON.stringify(text.slice(0, 60))}`, async () => {
    assert.equal((await diagnose(site(tool, text))).map(brief).slice(0, 1), [`content/Pay.md:${expected}`]);
  });
}

test("a command that changes the rules rewrites the front matter as YAML, with its types and comments", async () => {
  const text =
    '+++\r\nversion = "1.10" # kept\r\nweight = 2\r\ndate = 2020-01-02\r\n[acl]\r\nread = ["crew"]\r\n+++\r\nText.\r\n';
  const { changed } = await change(site("hugo", text), ["grant", "Pay", "ben"]);
  const yaml = '---\n# kept\nversion: "1.10"\nweight: 2\ndate: 2020-01-02\nacl:\n  read: ["crew", ben]\n---\nText.\n';
  assert.equal(changed, { "content/Pay.md": yaml.replaceAll("\n", "\r\n") });
});

test("a command closes the front matter of VitePress's home page", async () => {
  const { changed } = await change(site("vitepress", "---\nlayout: home\nacl: {read: [crew]}\n"), [
    "grant",
    "Pay",
    "ben",
  ]);
  assert.equal(changed, { "content/Pay.md": '---\nlayout: "home"\nacl:\n  read: ["crew", ben]\n---\n' });
});

test("`acl set` keeps what the key lines said", async () => {
  const { changed } = await change(site("mkdocs", "Title: Pay: all\n    of it\n\nText.\n"), [
    "acl",
    "set",
    "Pay",
    "--right",
    "read",
    "--to",
    "crew",
  ]);
  assert.match(changed["content/Pay.md"], /^---\nTitle: "Pay: all of it"\nacl:.*crew.*\n---\nText\.\n$/s);
});

test("the editor hides the rules and comments of TOML, and puts them back", async () => {
  const head = '+++\ntitle = "Pay" # medlar\n[acl.deny]\nread = ["ana"]\n+++\n';
  const folder = repository(
    site("hugo", `${head}One.\n`, "admins: [root]\nacl: {read: everyone, write: signed-in}\nediting: true"),
  );
  const stored = () => readFileSync(join(folder, "content/Pay.md"), "utf8");
  await withServer(folder, async (server) => {
    const save = async (from, to) => {
      const form = await visitor(server, "ben").open("/-/edit/Pay");
      assert.not.match(form.text, /medlar|deny/);
      const { status, problem } = await form.send({ text: form.fields.text.replace(from, to) });
      assert.is(status, 303, problem);
    };
    await save("One.", "Two.");
    assert.is(stored(), `${head}Two.\n`);
    await save("Pay", "Wages");
    assert.is(stored(), '---\ntitle: "Wages"\n# medlar\nacl:\n  deny:\n    read: ["ana"]\n---\nTwo.\n');
    assert.is((await visitor(server, "ana").open("/Pay")).status, 404);
  });
});

for (const [tool, { files, served }] of Object.entries(HIDING_SITES)) {
  test(`${tool}: an export holds the text of just those pages that the tool publishes`, async () => {
    const marked = Object.entries(files).map(([path, text], index) => [
      path,
      /(?<!SUMMARY)\.md$/.test(path) ? `${text}\nquince${index}x\n` : text,
    ]);
    const cwd = writeFiles({
      ...Object.fromEntries(marked),
      "gatefold.yml": `acl: {read: everyone}\nwritten_for: ${tool}\n`,
    });
    const output = temporaryFolder();
    const { status, stderr } = await gatefold(["export", "--as", "anonymous", "--output", output], { cwd });
    assert.is(status, 0, stderr);
    const marks = Object.values(readFiles(output)).flatMap((bytes) => bytes.toString().match(/quince\d+x/g) ?? []);
    assert.is(new Set(marks).size, served.length);
  });
}

test.run();
