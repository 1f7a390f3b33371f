// Plants each kind of violation in a scratch project that has this one's settings, and sees it refused.
import { cpSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { run } from "./support/cli.js";
import { ROOT, writeFiles } from "./support/files.js";

const rooms = (names) => names.split(" ").map((name) => `src/${name}`);
const PORTABLE = rooms("base acl format markdown search model dialects generators wiki site policy changes editor");
const ON_NODE = rooms("system publish hooks serve deploy doctor import init cli");
const IN_ORDER = [...PORTABLE, ...ON_NODE];
const FOR_WORKER = [...rooms("base acl format markdown search"), "worker", "worker/objects"];

/** Each room, and all that it may import. */
const MAY_IMPORT = {
  ...Object.fromEntries(IN_ORDER.map((room, index) => [room, IN_ORDER.slice(0, index + 1)])),
  "src/browser": rooms("base search browser"),
  worker: FOR_WORKER,
  "worker/objects": [...FOR_WORKER, "src/editor"],
};
const ROOMS = Object.keys(MAY_IMPORT);

const IMPORTS = {
  value: (path) => `import { value } from "${path}";\nexport const copy = value;`,
  type: (path) => `import type { Value } from "${path}";\nexport type Copy = Value;`,
  lazy: (path) => `export const load = () => import("${path}");`,
  export: (path) => `export { value } from "${path}";`,
};

const SETTINGS = ["package.json", "biome.json", "rooms.jsonc", ".gitignore"];
const TSCONFIGS = ["tsconfig.json", "tsconfig.portable.json", "worker/tsconfig.json", "src/browser/tsconfig.json"];

const planted = {};
let count = 0;
let project;
let refusals;

/** Adds a file to the scratch project, and returns its path. */
function plant(folder, code) {
  const file = `${folder}/planted-${count++}.ts`;
  planted[file] = code;
  return file;
}

const specifier = (folder, file) => `./${relative(folder, file)}`.replace(/^\.\/\.\./, "..").replace(/\.ts$/, ".js");
const isRefused = (file, rule) => refusals.some((line) => line.includes(`/${rule},`) && line.includes(`${file},`));
const tool = (name, ...args) => run([join(ROOT, "node_modules/.bin", name), ...args], { cwd: project });

test.before(async () => {
  project = writeFiles(planted);
  for (const file of [...SETTINGS, ...TSCONFIGS]) cpSync(join(ROOT, file), join(project, file));
  symlinkSync(join(ROOT, "node_modules"), join(project, "node_modules"));
  const { stdout } = await tool("biome", "lint", "--reporter=github", "--max-diagnostics=none", "src", "worker");
  refusals = stdout.split("\n").filter((line) => line.startsWith("::error"));
});

for (const room of ROOMS) {
  planted[`${room}/target.ts`] = "export const value = 1;\nexport type Value = number;";
  const tries = ROOMS.flatMap((target) =>
    [room, `${room}/inner`].flatMap((folder) =>
      Object.entries(IMPORTS).map(([kind, code]) => ({
        what: `${folder} imports ${target} (${kind})`,
        file: plant(folder, code(specifier(folder, `${target}/target.ts`))),
        isAllowed: MAY_IMPORT[room].includes(target),
      })),
    ),
  );
  test(`${room} imports only what it may`, () => {
    const wrong = tries.filter(({ file, isAllowed }) => isRefused(file, "noRestrictedImports") === isAllowed);
    assert.equal(
      wrong.map(({ what }) => what),
      [],
    );
  });
}

const UNFILTERED = [
  "worker/unfiltered/contents.ts",
  "worker/unfiltered/storage.ts",
  "worker/local/entry.ts",
  "worker/cloudflare.ts",
  "src/format/manifest-index.ts",
];
const IN_WORKER = ["", "/routes", "/edit", "/html", "/auth", "/annex", "/visible"].map((folder) => `worker${folder}`);

for (const target of [...UNFILTERED, "gatefold:manifest"]) {
  const files = IN_WORKER.map((folder) =>
    plant(folder, IMPORTS.value(UNFILTERED.includes(target) ? specifier(folder, target) : target)),
  );
  test(`no route may import ${target}`, () =>
    assert.equal(files.filter((file) => !isRefused(file, "noRestrictedImports")).map(dirname), ["worker/visible"]));
}

const USES = [
  ["node:fs", 'export { readFileSync } from "node:fs";', "noNodejsModules", ON_NODE],
  ["path, with no prefix", 'export { join } from "path";', "noNodejsModules", ON_NODE],
  ["Buffer", 'export const bytes = Buffer.from("");', "noRestrictedGlobals", ON_NODE],
  ["process", "export const { env } = process;", "noRestrictedGlobals", ON_NODE],
  ["console.log", 'console.log("");', "noConsole", ["src/cli"]],
  ["console.error", 'console.error("");', "noConsole", ["src/cli", "worker", "worker/objects"]],
];

for (const [name, code, rule, allowed] of USES) {
  const files = ROOMS.map((room) => plant(room, code));
  test(`only some rooms may use ${name}`, () =>
    assert.equal(files.filter((file) => !isRefused(file, rule)).map(dirname), allowed));
}

for (const room of ROOMS) {
  planted[`${room}/hen.ts`] = 'import { egg } from "./egg.js";\nexport const hen = (): unknown => egg;';
  planted[`${room}/egg.ts`] = 'import { hen } from "./hen.js";\nexport const egg = (): unknown => hen;';
}
test("a cycle is refused in every room", () =>
  assert.equal(
    ROOMS.filter((room) => !isRefused(`${room}/hen.ts`, "noImportCycles")),
    [],
  ));

const inNewFolder = plant("src/annex", IMPORTS.value("../base/target.js"));
test("a folder that is no room is noticed", () => {
  assert.ok(isRefused(inNewFolder, "noRestrictedImports"));
  const folders = readdirSync(join(ROOT, "src"), { withFileTypes: true }).filter((entry) => entry.isDirectory());
  assert.equal(folders.map(({ name }) => `src/${name}`).sort(), [...IN_ORDER, "src/browser"].sort());
});

const sources = [...IN_ORDER, "src/browser"].flatMap((room) =>
  readdirSync(join(ROOT, room), { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => join(room, file)),
);

test("one file runs git, and only those that run workerd, wrangler and ps start other programs", () =>
  assert.equal(sources.filter((file) => readFileSync(join(ROOT, file), "utf8").includes("child_process")).sort(), [
    "src/deploy/wrangler.ts",
    "src/serve/supervisor.ts",
    "src/serve/workerd.ts",
    "src/system/git/run.ts",
    "src/system/lock-holder.ts",
  ]));

test("no room goes round the linter, by a type's inline import or through the package's exports", () => {
  const goesRound = (file) => {
    const code = readFileSync(join(ROOT, file), "utf8");
    const imported = Array.from(code.matchAll(/"(\.\.\/[^"]*\.js)"/g), ([, path]) => join(dirname(file), path));
    return (
      /import\("\.\.[^"]*"\)\.[A-Z]|typeof import\("\.\./.test(code) || imported.some((path) => dirname(path) === "src")
    );
  };
  assert.equal(sources.filter(goesRound), []);
});

/** Each runtime's own API, and the rooms in which the compiler accepts it. */
const APIS = [
  ["Node's", "export type Api = NodeJS.Timeout;", ON_NODE],
  ["workerd's", "export type Api = HTMLRewriter;", ["worker", "worker/objects"]],
  ["the DOM's", "export type Api = HTMLElement;", ["src/browser"]],
  ["everyone's", "export const api = [fetch, URL, TextEncoder, crypto.subtle];", ROOMS],
].map(([whose, code, allowed]) => ({ whose, files: ROOMS.map((room) => plant(room, code)), allowed }));

test("the compiler gives each room the API of its runtime", async () => {
  const { typecheck } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).scripts;
  let errors = "";
  for (const command of typecheck.split(" && ")) errors += (await tool(...command.split(" "))).stdout;
  for (const { whose, files, allowed } of APIS)
    assert.equal(files.filter((file) => !errors.includes(`${file}(`)).map(dirname), allowed, whose);
});

test.run();
