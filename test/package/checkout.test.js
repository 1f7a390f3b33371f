// The ways in that the README promises, each from a fresh copy of the checkout. They need the package registry.
import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { connect, useTool } from "../support/assistant.js";
import { run } from "../support/cli.js";
import { CREW_WIKI, crewOnly, ROOT, readFiles, temporaryFolder, writeFiles } from "../support/files.js";
import { basic, listen } from "../support/server.js";

// A user's shell has none of the settings that `npm test` passes down, and no signing key.
const env = {
  ...Object.fromEntries(
    Object.keys(process.env)
      .filter((name) => /^npm_(package|lifecycle|config_(local_prefix|loglevel))/.test(name))
      .map((name) => [name, undefined]),
  ),
  GATEFOLD_SECRET: undefined,
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  WRANGLER_SEND_METRICS: "false",
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  WRANGLER_HIDE_BANNER: "true",
};
const clone = temporaryFolder();
/** Both installations go here, so that the second need not unpack the same dependencies again. */
const project = writeFiles({ "package.json": '{"type": "module"}' });
const wiki = writeFiles({
  ...CREW_WIKI,
  "gatefold.yml": `${CREW_WIKI["gatefold.yml"]}mcp: true\n`,
  "Home.md": "Hello.",
  "Vault.md": crewOnly("![](door.png)"),
  "door.png": "png",
});

async function succeed(command, cwd) {
  const { status, stdout, stderr } = await run(command, { cwd, env });
  assert.is(status, 0, stdout + stderr);
  return stdout;
}

/** npm runs its programs through a shell, so Ctrl-C must go to the whole group, as it does at a terminal. */
async function whileRunning(command, cwd, work) {
  const server = await listen(command, { cwd, env, detached: true });
  try {
    await work(server);
  } finally {
    process.kill(-server.process.child.pid, "SIGINT");
    await server.process.ended;
  }
}

async function assertServesDemo({ request, status, signIn }) {
  assert.match((await request("/")).text, "Larkspur");
  const headers = { authorization: basic("bob", "gatefold-demo") };
  assert.equal([await status("/hr/Salaries"), await status("/hr/Salaries", { headers })], [404, 404]);
  const cookie = await signIn("alice", "gatefold-demo");
  assert.is(await status("/hr/Salaries", { cookie }), 200);
  assert.is((await request("/hr/bands.csv", { cookie, headers: { range: "bytes=5-8" } })).text, "from");
}

async function assertInstalls(what) {
  rmSync(join(project, "node_modules/gatefold"), { recursive: true, force: true });
  await succeed(["npm", "install", what], project);
  await whileRunning(["npx", "gatefold", "serve", "--input", wiki, "--port", "0"], project, async (server) => {
    const statuses = (as) => Promise.all(["/", "/Vault", "/door.png"].map((path) => server.status(path, { as })));
    assert.equal(
      [await statuses("ana"), await statuses("ben")],
      [
        [200, 200, 200],
        [200, 404, 404],
      ],
    );
    // The libraries for MCP are not installed with the package, so this shows that the worker's bundle holds them.
    const { access_token } = await connect(server, { as: "ana" });
    assert.match((await useTool(server, access_token, "fetch", { id: "Home" })).text, "Hello");
  });
}

test.before(() => {
  const git = (cwd, ...args) => execFileSync("git", args, { cwd, encoding: "utf8" });
  for (const path of git(ROOT, "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0")) {
    if (path && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(clone, path));
  }
  git(clone, "init", "-q");
  git(clone, "add", ".");
  git(clone, "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "Copy");
});

test("npm start installs, serves the demo and names its accounts", () =>
  whileRunning(["npm", "start", "--", "--port", "0"], clone, async (server) => {
    assert.match(server.process.stdout, /gatefold-demo[\s\S]*alice/);
    await assertServesDemo(server);
    assert.is(
      await server.status("/-/edit/hr/Salaries", { cookie: await server.signIn("alice", "gatefold-demo") }),
      200,
    );
    assert.is(execFileSync("git", ["status", "--porcelain"], { cwd: clone, encoding: "utf8" }), "");
  }));

test("eleventy builds the demo, and wrangler dev serves it", async () => {
  const film = randomBytes(400_000);
  writeFiles({ "content/Film.md": "---\nacl: public\n---\n[film](film.mp4)", "content/film.mp4": film }, clone);
  await succeed(["npx", "@11ty/eleventy"], clone);
  assert.not(existsSync(join(clone, "_site")));
  await whileRunning(
    ["npx", "wrangler", "dev", "--ip", "127.0.0.1", "--port", "0", "--inspector-port", "0"],
    clone,
    async (server) => {
      await assertServesDemo(server);
      // Here storage ignores Range, so the worker does the cutting.
      assert.ok(
        (await server.request("/film.mp4", { headers: { range: "bytes=200000-299999" } })).bytes.equals(
          film.subarray(200_000, 300_000),
        ),
      );
      const [key] = JSON.parse(readFileSync(join(clone, ".gatefold/manifest.json"))).assets;
      assert.is(await server.status(`/${key}`), 404);
    },
  );
});

test("the packed package serves, has types, and plugs into one's own Eleventy", async () => {
  const tarball = (await succeed(["npm", "pack", "--silent"], clone)).trim().split("\n").at(-1);
  await assertInstalls(join(clone, tarball));
  cpSync(wiki, join(project, "wiki"), { recursive: true });
  writeFiles(
    {
      "use.ts": `import { loadWiki, type Right } from "gatefold";
        const rights: Right[] = (await loadWiki("wiki")).rights("Vault", { name: "ana" });
        // @ts-expect-error A visitor is not a string.
        (await loadWiki("wiki")).rights("Vault", "ana");
        export { rights };`,
      "eleventy.config.js": `import gatefold from "gatefold/eleventy";
        export default (config) => { config.addFilter("shout", (text) => text.toUpperCase()); config.addPlugin(gatefold, { input: "wiki" }); };`,
      "about.md": "Our own page.",
      "wiki/_theme/page.liquid": "{{ page.title | shout }}! {{ slot.content }}",
      "wiki/Vault.11tydata.js": 'throw new Error("this must not run");',
    },
    project,
  );
  await succeed(
    [
      join(ROOT, "node_modules/.bin/tsc"),
      "--noEmit",
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "use.ts",
    ],
    project,
  );
  await succeed(["npx", "@11ty/eleventy"], project);
  assert.equal(Object.keys(readFiles(join(project, "_site"))), ["about/index.html"]);
  assert.ok(Buffer.concat(Object.values(readFiles(join(project, ".gatefold")))).includes("VAULT!"));
});

test("the package installs from a git URL", async () => {
  await assertInstalls(`git+file://${clone}`);
  const { packages } = JSON.parse(readFileSync(join(project, "package-lock.json")));
  assert.match(packages["node_modules/gatefold"].resolved, /^git\+file:/);
});

test.run();
