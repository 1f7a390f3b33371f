import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { eventually, GATEFOLD, gatefold, start } from "../support/cli.js";
import { CREW_WIKI, crewOnly, page, readFiles, temporaryFolder, writeFiles } from "../support/files.js";
import { inProcess } from "../support/in-process.js";

const wiki = { ...CREW_WIKI, "Home.md": "[[Vault]] ![](a.png)", "a.png": "png", "Vault.md": crewOnly("quince") };
const manyPages = (count, text) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`d${n % 20}/Page-${n}.md`, text(n)]));

async function build(input, { output = temporaryFolder(), cli = inProcess, ...options } = {}) {
  const result = await cli(["build", "--input", input, "--output", output], options);
  return { ...result, output, manifest: () => JSON.parse(readFileSync(join(output, "manifest.json"))) };
}

test("the same input and secret give the same bytes, and another secret gives other keys", async () => {
  const [first, second] = [await build(writeFiles(wiki)), await build(writeFiles(wiki), { cli: gatefold })];
  const text = ({ output }) =>
    Object.entries(readFiles(output)).map(([path, bytes]) => [path, bytes.toString("latin1")]);
  assert.equal(text(first), text(second));
  const other = await build(writeFiles(wiki), { env: { GATEFOLD_SECRET: "another key, just as long as that" } });
  assert.not(other.manifest().assets.some((key) => first.manifest().assets.includes(key)));
});

test("one wiki's theme leaves no trace in the next build of the same process", async () => {
  const before = (await build(writeFiles(wiki))).manifest();
  const own = {
    "_theme/message.liquid": "Ours",
    "_theme/script.js": "// Ours",
    "_theme/strings.yml": "sign_in: Ours",
  };
  const folderOf = ({ theme }) => dirname(theme[0][0]);
  assert.is.not(folderOf((await build(writeFiles({ ...wiki, ...own }))).manifest()), folderOf(before));
  assert.equal((await build(writeFiles(wiki))).manifest(), before);
});

test("the manifest shares rule sets, and small pages share files", async () => {
  const sizeOf = async (count) => {
    const pages = manyPages(count, (n) => (n % 5 ? `Page ${n}` : crewOnly(`Page ${n}`)));
    const manifest = (await build(writeFiles({ ...CREW_WIKI, ...pages }))).manifest();
    return {
      manifest,
      beyondPaths: JSON.stringify(manifest).length - manifest.pages.map(([name]) => name).join("").length,
    };
  };
  const [small, large] = [await sizeOf(10), await sizeOf(1010)];
  assert.equal([large.manifest.format, large.manifest.policies.length], [2, 2]);
  assert.equal(large.manifest.guards, small.manifest.guards);
  assert.ok((large.beyondPaths - small.beyondPaths) / 1000 <= 64);
  assert.ok(large.manifest.assets.length < 100);
});

test("all errors come in one run, and nothing is written", async () => {
  const cwd = writeFiles({
    "_users.yml": "ana: {}",
    "A.md": page("alc: [ana]"),
    "b/_acl.yml": "write: []\nread: [anna]",
  });
  assert.equal(await gatefold(["build"], { cwd }), {
    status: 1,
    stdout: "",
    stderr: `A.md:2: error: "alc" looks like a restriction, but is not one [near-miss-key]
  fix: did you mean "acl"? Write \`acl: {read: [ana]}\`. If the key is your own, add it to \`own_keys\` in gatefold.yml
b/_acl.yml:2: error: no user or group is called "anna" [unknown-principal]
  fix: did you mean "ana"? If not, add it to _users.yml or _groups/
2 errors. Nothing was published.
`,
  });
  const { status, stdout } = await inProcess(["check", "--format", "json"], { cwd });
  assert.equal(
    [status, JSON.parse(stdout).diagnostics.map(({ code }) => code)],
    [1, ["near-miss-key", "unknown-principal"]],
  );
  assert.equal(readdirSync(cwd).sort(), ["A.md", "_users.yml", "b"]);
});

test("a name cannot write control characters to the terminal", async () => {
  const { stderr } = await gatefold(["check"], { cwd: writeFiles({ "a\x1b[2J.md": "" }) });
  assert.match(stderr, /^a\\u001b\[2J\.md:1: error/);
});

test("nothing in a wiki is run, even when it is the current folder", async () => {
  const script = 'require("fs").writeFileSync("ran", "")';
  const cwd = writeFiles({
    ...wiki,
    "Home.md": `{{ 6 | times: 7 }} {% include "Vault.md" %} {% broken`,
    "package.json": "{ not json",
    ...Object.fromEntries(
      ["eleventy.config.js", ".eleventy.js", "Home.11tydata.js", "_data/x.js", "x.11ty.js"].map((name) => [
        name,
        script,
      ]),
    ),
    "_theme/message.liquid": `---js\n${script}\n---\n`,
  });
  assert.is((await gatefold(["build"], { cwd })).status, 0);
  assert.ok(Buffer.concat(Object.values(readFiles(join(cwd, ".gatefold")))).includes("{{ 6 | times: 7 }} {% include"));
  writeFiles({ "Js.md": `---js\n${script}\n---\n` }, cwd);
  assert.is((await gatefold(["build"], { cwd })).status, 1);
  assert.not(existsSync(join(cwd, "ran")));
});

test("a template cannot include a page, and its faults have a file and a line", async () => {
  const { status, stderr } = await gatefold(["check"], {
    cwd: writeFiles({ ...wiki, "_theme/page.liquid": '\n{% include "../Vault.md" %}' }),
  });
  assert.is(status, 1);
  assert.match(stderr, /^_theme\/page\.liquid:2: error: the template fails: .*\[bad-template\]$/m);
});

test("output and state inside the wiki are never published", async () => {
  const cwd = writeFiles({ ...wiki, "Home.md": "[m](site/manifest.json) [k](site-state/secret)" });
  for (const _ of [1, 2]) {
    const { stdout } = await inProcess(["build", "--output", "site"], { cwd, env: { GATEFOLD_SECRET: "" } });
    assert.match(stdout, "2 pages and 0 attachments");
  }
  assert.ok(existsSync(join(cwd, "site-state/secret")));
});

test("a folder of other files is never used as output", async () => {
  const output = writeFiles({ "assets/photo.jpg": "mine" });
  const { status, stderr } = await build(writeFiles(wiki), { output });
  assert.equal([status, Object.keys(readFiles(output))], [1, ["assets/photo.jpg"]]);
  assert.match(stderr, "holds files that Gatefold did not write");
});

test("a build that is killed while it writes leaves the last one whole", async () => {
  const input = writeFiles(wiki);
  const { output, manifest } = await build(input);
  const before = manifest();
  writeFiles(
    manyPages(1500, (n) => `${n} `.repeat(2000)),
    input,
  );
  const { child, ended } = start([...GATEFOLD, "build", "--input", input, "--output", output]);
  await eventually(() => readdirSync(join(output, "assets")).length > before.assets.length);
  child.kill("SIGKILL");
  await ended;
  const isWhole = () => manifest().assets.every((key) => existsSync(join(output, "assets", key)));
  assert.ok(isWhole());
  assert.is((await build(input, { output })).status, 0);
  assert.equal(readdirSync(join(output, "assets")).sort(), [...manifest().assets].sort());
});

test("the default input is content/ only if it holds a gatefold.yml", async () => {
  const cwd = writeFiles({ "A.md": "", "content/B.md": "" });
  assert.match((await inProcess(["check"], { cwd })).stdout, "2 pages");
  writeFiles({ "content/gatefold.yml": "" }, cwd);
  assert.match((await inProcess(["check"], { cwd })).stdout, "1 page ");
});

const calls = [
  [["--help"], 0, /Usage: gatefold/],
  [[], 2, /Usage: gatefold/],
  [["biuld"], 2, /Did you mean build/],
  [["serve", "--port", "x"], 2, /a number from 0 to 65535/],
  [["check", "--format", "xml"], 2, /text, json/],
  [["build", "--input", "nowhere"], 1, /^error: there is no folder at nowhere\n {2}fix: /],
];
for (const [args, expected, message] of calls) {
  test(`gatefold ${args.join(" ")} exits with ${expected}`, async () => {
    const { status, stdout, stderr } = await gatefold(args);
    assert.is(status, expected);
    assert.match(stdout + stderr, message);
  });
}

test("a short secret is refused", async () => {
  assert.match(
    (await build(writeFiles(wiki), { env: { GATEFOLD_SECRET: "abc" } })).stderr,
    "GATEFOLD_SECRET is shorter than 16",
  );
});

test.run();
