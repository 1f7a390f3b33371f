// Large files, stale locks, damaged state and folders that cannot be written.
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { GATEFOLD, gatefold, run } from "../support/cli.js";
import { EDITED_WIKI, visitor } from "../support/editor.js";
import { CREW_WIKI, temporaryFolder, writeFiles } from "../support/files.js";
import { commit, GIT_ENV, git, repository } from "../support/git.js";
import { needs } from "../support/needs.js";
import { listen, serve, withServer } from "../support/server.js";
import { writeLargeFile } from "../support/strain.js";

const onLinux = needs(test, existsSync("/proc/self/fd"), "this is not Linux");
const digestOf = (bytes) => createHash("sha256").update(bytes).digest("base64url").slice(0, 22);

/** Makes Node refuse to read a file, or a program's output, of more than 5 MB at once. */
const NO_WHOLE_READS = {
  NODE_OPTIONS: `--import=${join(
    writeFiles({
      "limit.mjs": `
        import fs from "node:fs";
        import processes from "node:child_process";
        import { syncBuiltinESMExports } from "node:module";
        for (const [owner, name] of [[fs, "readFileSync"], [processes, "spawnSync"], [Buffer, "concat"]]) {
          const real = owner[name];
          owner[name] = (...args) => {
            const result = real(...args);
            if ((result.stdout ?? result).length > 5e6) throw new Error(name + " held a large file");
            return result;
          };
        }
        syncBuiltinESMExports();`,
    }),
    "limit.mjs",
  )}`,
  ...GIT_ENV,
};

test("a large attachment is never held whole, and arrives intact", async () => {
  const input = repository(EDITED_WIKI);
  writeLargeFile(join(input, "film.mp4"), 6);
  commit(input, { "Film.md": "![[film.mp4]] [log](log.txt)", "log.txt": "計".repeat(3e6) });
  const film = digestOf(readFileSync(join(input, "film.mp4")));
  const [options, exported] = [{ cwd: input, env: NO_WHOLE_READS }, temporaryFolder()];
  for (const args of [
    ["export", "--as", "ana", "--output", exported],
    ["guard", "--as", "root", "HEAD~", "HEAD"],
    ["diff", "HEAD"],
  ]) {
    const { status, stdout, stderr } = await gatefold(args, options);
    assert.is(status, 0, stderr);
    assert.not.match(stdout + stderr, "held a large file");
    if (args[0] === "diff") assert.not.match(stdout, "film.mp4");
  }
  assert.is(digestOf(readFileSync(join(exported, "film.mp4"))), film);

  const bare = temporaryFolder();
  git(bare, ["clone", "-q", "--bare", input, "."]);
  // The checkout serves a version that is not committed, which the editor has to keep.
  writeLargeFile(join(input, "film.mp4"), 7);
  const served = { "--follow": [bare, film], "--input": [input, digestOf(readFileSync(join(input, "film.mp4")))] };
  for (const [flag, [source, digest]] of Object.entries(served)) {
    const server = await listen([...GATEFOLD, "serve", "--port", "0", flag, source], { env: NO_WHOLE_READS });
    try {
      assert.is((await visitor(server, "ana").edit("Home", "Saved.")).status, 303, server.process.stderr);
      const { bytes, headers } = await server.request("/film.mp4");
      assert.equal([digestOf(bytes), headers.etag], [digest, `"${digest}"`]);
      const text = await server.request("/log.txt", { method: "HEAD" });
      assert.is(text.headers["content-type"], "text/plain; charset=utf-8");
      assert.match((await server.request(`/-/search?q=${encodeURIComponent("計計")}`)).text, "/log.txt");
    } finally {
      await server.stop();
    }
  }
});

onLinux("a lock counts only while its maker holds it, whoever has that process id now", async () => {
  const input = writeFiles({ ...CREW_WIKI, "Home.md": "a" });
  const scratch = temporaryFolder();
  const lock = join(scratch, "state/.lock");
  const other = await serve(input);
  const stranger = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
  try {
    const second = await gatefold(["serve", "--port", "0", "--input", input, "--state", other.state]);
    assert.match(second.stderr, `process ${other.process.child.pid} is already serving`);
    // The first release wrote the id alone, and did not keep the file open.
    writeFileSync(join(other.state, ".lock"), String(other.process.child.pid));
    assert.match(
      (await gatefold(["serve", "--port", "0", "--input", input, "--state", other.state])).stderr,
      "already",
    );

    for (const stale of [String(stranger.pid), `${other.process.child.pid}\n`]) {
      writeFiles({ "state/.gatefold-generated": "", "state/.lock": stale, "out/.lock": stale }, scratch);
      await withServer(input, async ({ status }) => assert.is(await status("/Home"), 200), { scratch });
      assert.not.ok(existsSync(lock));
    }
  } finally {
    stranger.kill();
    await other.stop();
  }
});

test("a damaged database is named, with advice that works and no stack", async () => {
  const [input, scratch] = [writeFiles({ ...CREW_WIKI, "Home.md": "a" }), temporaryFolder()];
  const folders = ["--output", join(scratch, "out"), "--state", join(scratch, "state")];
  const objects = join(scratch, "state/objects");
  for (const name of [/^[0-9a-f]+\.sqlite/, /^metadata\.sqlite/]) {
    rmSync(objects, { recursive: true, force: true });
    await (await serve(input, { scratch })).stop();
    const folder = join(objects, "gatefold-accounts");
    for (const file of readdirSync(folder).filter((each) => name.test(each)))
      writeFileSync(join(folder, file), "x".repeat(9000));
    for (const args of [["serve", "--port", "0", "--input", input], ["audit"]]) {
      const { status, stderr } = await gatefold([...args, ...folders]);
      assert.is(status, 1);
      assert.match(stderr, /^error: the database in .*objects is damaged .*\n {2}fix: restore a backup/m);
      assert.not.match(stderr, /c\+\+|workerd@|reinstall/);
    }
  }
});

test("an output folder that cannot be written is named, with the cause", async () => {
  const [input, parent] = [writeFiles({ "gatefold.yml": "acl: {read: everyone}", "Home.md": "a" }), temporaryFolder()];
  const errorOf = async (command, output, before = []) =>
    (await run([...before, ...GATEFOLD, ...command.split(" "), "--input", input, "--output", output])).stderr;
  assert.match(await errorOf("build", join(input, "Home.md/out")), /cannot be written: .*Home.md is not a folder/);
  chmodSync(parent, 0o555);
  // Root may write anywhere, unless it gives that up.
  const asPlainUser = process.getuid() === 0 ? ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-all"] : [];
  for (const command of ["build", "export --as anonymous"]) {
    const error = await errorOf(command, join(parent, "a/out"), asPlainUser);
    assert.match(error, /^error: .*a\/out cannot be written: permission denied at .*\n {2}fix: give --output/);
  }
});

test.run();
