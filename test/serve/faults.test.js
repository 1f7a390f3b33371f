import { readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { build } from "../../dist/publish/build.js";
import { eventually, GATEFOLD, run, SECRET, start } from "../support/cli.js";
import { CREW_WIKI, page, readFiles, temporaryFolder, writeFiles } from "../support/files.js";
import { serve } from "../support/server.js";

process.env.GATEFOLD_SECRET = SECRET;

/** Ana reads the even editions and ben the odd ones, so a response that mixes two builds shows. */
const readerOf = (edition) => (edition % 2 === 0 ? "ana" : "ben");
const editionFiles = (edition) => ({
  "Home.md": `home ${edition};\n\n![[Vault]]`,
  "Vault.md": page(`acl: [${readerOf(edition)}]`, `vault ${edition}; ![](a.png)`),
  "a.png": `vault ${edition};`,
});
const filler = Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`Page-${n}.md`, `Text ${n}.`]));
const editionIn = (text, word) => Number(new RegExp(`${word} (\\d+);`).exec(text)?.[1] ?? Number.NaN);

let server;
let edition = 0;
const cookies = {};
test.before(async () => {
  server = await serve({ ...CREW_WIKI, ...filler, ...editionFiles(edition) });
  for (const name of ["ana", "ben"]) cookies[name] = await server.signIn(name);
});
test.after(() => server.stop());

const ask = (name, path) => server.request(path, { cookie: cookies[name] });
const live = async () => editionIn((await server.request("/Home")).text, "home");
const untilLive = () => eventually(async () => (await live()) === edition, `edition ${edition}`);
const writeNext = () => writeFiles(editionFiles(++edition), server.input);
const buildCommand = () => [
  ...GATEFOLD,
  "build",
  "--input",
  server.input,
  "--output",
  server.output,
  "--state",
  server.state,
];

/** Asks for pages all through `work`. No request may fail, and no answer may mix two builds. */
async function underLoad(work, visitors = ["ana", "ben"]) {
  const wrong = [];
  const seen = new Set();
  let working = true;
  const visit = async (name) => {
    for (let n = 0; working; n++) {
      const path = ["/Home", "/Vault", "/a.png"][n % 3];
      const { status, text } = await ask(name, path).catch((error) => ({ status: 0, text: error.message }));
      const [home, vault] = [editionIn(text, "home"), editionIn(text, "vault")];
      const isRight =
        path === "/Home"
          ? status === 200 && (readerOf(home) === name ? vault === home : Number.isNaN(vault))
          : status === 200
            ? !Number.isNaN(vault) && readerOf(vault) === name
            : status === 404 && Number.isNaN(vault);
      if (!isRight) wrong.push(`${name} ${path} ${status} ${home} ${vault}`);
      if (path === "/Home") seen.add(home);
      await sleep(2);
    }
  };
  const load = visitors.map(visit);
  try {
    await work();
  } finally {
    working = false;
    await Promise.all(load);
  }
  assert.equal(wrong, []);
  return seen;
}

test("fifty rebuilds under load fail no request, mix no builds, and refuse a revoked reader at once", async () => {
  const caches = {};
  const seen = await underLoad(async () => {
    for (let n = 0; n < 50; n++) {
      const revoked = readerOf(edition);
      assert.is((await ask(revoked, "/Vault")).status, 200);
      writeNext();
      await build({ ...server, caches });
      await untilLive();
      assert.equal([(await ask(revoked, "/Vault")).status, (await ask(revoked, "/a.png")).status], [404, 404]);
    }
  });
  assert.ok(seen.size > 10, "the load ran alongside the builds");
});

test("a build that is killed at any moment leaves a whole site, and the next one works", async () => {
  const began = Date.now();
  writeNext();
  assert.is((await run(buildCommand())).status, 0);
  const duration = Date.now() - began;
  await underLoad(async () => {
    // Most of a build's time is its start, in which it writes nothing.
    for (const percent of fc.sample(fc.integer({ min: 55, max: 110 }), { seed: 10, numRuns: 7, unbiased: true })) {
      writeNext();
      const { child, ended } = start(buildCommand());
      await Promise.race([ended, sleep((duration * percent) / 100)]);
      child.kill("SIGKILL");
      await ended;
      const { assets } = JSON.parse(readFileSync(join(server.output, "manifest.json"), "utf8"));
      for (const key of assets) assert.ok(statSync(join(server.output, "assets", key)).isFile());
    }
    writeNext();
    await build(server);
    await untilLive();
  }, ["ana"]);
});

test("a full disk fails the build with a clear message, wherever it strikes, and changes nothing", async () => {
  const before = edition;
  writeNext();
  writeFiles({ "a.png": `vault ${edition};`.padEnd(300_000) }, server.input);
  // Past this many KiB a write fails as it does on a full disk: at the first file, and in the middle of an asset.
  for (const limit of [0, 200]) {
    const { status, stderr } = await run([
      "bash",
      "-c",
      `trap '' XFSZ; ulimit -f ${limit}; exec "$@"`,
      "-",
      ...buildCommand(),
    ]);
    assert.is(status, 1, stderr);
    assert.match(stderr, /^error: .*\n {2}fix: .*free space on its disk\n$/m);
    assert.is(await live(), before);
    assert.is((await ask(readerOf(before), "/a.png")).text, `vault ${before};`);
  }
  await build(server);
  await untilLive();
  assert.is((await ask(readerOf(edition), "/a.png")).bytes.length, 300_000);
});

/** Builds the next edition elsewhere, and moves it into the output folder with its picture damaged. */
async function publishDamaged(damage) {
  const output = temporaryFolder();
  writeNext();
  writeFiles({ "a.png": `vault ${edition};`.padEnd(3_000_000) }, server.input);
  const { manifest } = await build({ ...server, output });
  const present = new Set(readdirSync(join(server.output, "assets")));
  const fresh = Object.entries(readFiles(join(output, "assets"))).filter(([key]) => !present.has(key));
  writeFiles(Object.fromEntries(fresh), join(server.output, "assets"));
  damage(join(server.output, "assets", fresh.find(([, bytes]) => bytes.length >= 3_000_000)[0]));
  writeFileSync(join(server.output, "manifest.json"), JSON.stringify(manifest));
}

test("a new build that lacks an asset is not taken up until it is whole", async () => {
  const [before, logged] = [edition, server.process.stderr.length];
  await publishDamaged(rmSync);
  await eventually(() => server.process.stderr.includes("the last good one stays: no such file", logged));
  assert.is(await live(), before);
  await build(server);
  await untilLive();
});

test("an asset that is cut short never passes for whole, and the next build mends it", async () => {
  await publishDamaged((path) => truncateSync(path, 3));
  await untilLive();
  const answer = await ask(readerOf(edition), "/a.png").then(
    ({ status }) => status,
    ({ code }) => code,
  );
  assert.ok([503, "ECONNRESET"].includes(answer), String(answer));
  await server.rebuild({ "Another.md": "A change." });
  assert.is((await ask(readerOf(edition), "/a.png")).bytes.length, 3_000_000);
});

test("a damaged cache gives the same site as a cold build", async () => {
  const { manifest: cold } = await build({ ...server, output: temporaryFolder() });
  const damages = [
    (bytes) => bytes.subarray(0, bytes.length >> 1),
    (bytes) => Buffer.alloc(bytes.length),
    (bytes) => Buffer.from(bytes.toString("latin1").replaceAll("vault", "fault").replaceAll("Text", "Test"), "latin1"),
    (bytes) => bytes.map((byte, at) => (at === bytes.length >> 1 ? byte ^ 1 : byte)),
  ];
  for (const damage of damages) {
    const output = temporaryFolder();
    await build({ ...server, output });
    const cache = Object.entries(readFiles(join(output, "cache")));
    assert.ok(cache.length > 0);
    writeFiles(Object.fromEntries(cache.map(([path, bytes]) => [path, damage(bytes)])), join(output, "cache"));
    rmSync(join(output, "assets"), { recursive: true });
    const { manifest } = await build({ ...server, output });
    assert.is(manifest.digest, cold.digest);
    assert.not.match(Buffer.concat(Object.values(readFiles(join(output, "assets")))).toString(), /fault \d+;|Test \d/);
  }
});

test.run();
