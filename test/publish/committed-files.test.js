// The output and state folders often lie inside the checkout, where a pull can write.
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { build } from "../../dist/publish/build.js";
import { eventually, SECRET } from "../support/cli.js";
import { CREW_WIKI, crewOnly, writeFiles } from "../support/files.js";
import { git, repository } from "../support/git.js";
import { inProcess } from "../support/in-process.js";
import { withServer } from "../support/server.js";

process.env.GATEFOLD_SECRET = SECRET;
const WIKI = { ...CREW_WIKI, "Vault.md": crewOnly("quince") };
const KNOWN_KEY = "a key that whoever committed it knows";
const buildIn = (input) => build({ input, output: join(input, ".gatefold"), state: join(input, ".gatefold-state") });
const outcomeIn = (input) => buildIn(input).then(() => "built", String);

test("a signing key that came from git is not used", async () => {
  const cwd = repository({ ...WIKI, ".gatefold-state/secret": KNOWN_KEY, ".gatefold-state/.gatefold-generated": "" });
  const { status, stderr } = await inProcess(["build"], { cwd, env: { GATEFOLD_SECRET: "" } });
  assert.is(status, 1);
  assert.match(stderr, /git tracks .*\.gatefold-state.*\n.*git rm/);
});

for (const path of [
  ".gatefold-state/secret.old",
  ".gatefold/assets/00",
  ".gatefold/cache/a",
  ".Gatefold-State/secret",
]) {
  test(`a committed ${path} stops the build`, async () => {
    const marker = `${path.split("/")[0]}/.gatefold-generated`;
    assert.match(await outcomeIn(repository({ ...WIKI, [path]: KNOWN_KEY, [marker]: "" })), "git tracks");
  });
}

test("so does a committed link in the folder's place, but not a file with a similar name", async () => {
  const input = repository({ ...WIKI, ".gatefold-notes": "", ".keys/secret.old": KNOWN_KEY });
  symlinkSync(".keys", join(input, ".gatefold-state"));
  assert.is(await outcomeIn(input), "built");
  git(input, ["add", ".gatefold-state"]);
  assert.match(await outcomeIn(input), "git tracks");
});

test("a running server does not take up a manifest that a pull brings", () => {
  const scratch = repository({ "README.txt": "" });
  const work = async (server) => {
    const manifest = JSON.parse(readFileSync(join(server.output, "manifest.json")));
    const ben = manifest.principals.push("user:ben") - 1;
    manifest.groups[0][1].push(ben);
    const other = repository({ "out/manifest.json": JSON.stringify(manifest) });
    git(scratch, ["fetch", "-q", other]);
    git(scratch, ["reset", "-q", "--hard", "FETCH_HEAD"]);
    await eventually(() => /git tracks|Now serving/.test(server.process.stderr));
    assert.is(await server.status("/Vault", { as: "ben" }), 404);
  };
  return withServer(WIKI, work, { scratch });
});

test("a link where a temporary file will go is not written through", async () => {
  const cwd = writeFiles({ ...WIKI, ".kept": "as it was" });
  symlinkSync(".kept", join(cwd, "_users.yml.tmp"));
  await inProcess(["user", "disable", "ben"], { cwd });
  assert.is(readFileSync(join(cwd, ".kept"), "utf8"), "as it was");
  assert.match(readFileSync(join(cwd, "_users.yml"), "utf8"), "disabled: true");
});

test.run();
