// Runs a case through the pipeline that publishes, and compares what it reports with what `check` does.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { WikiError } from "../../dist/index.js";
import { build } from "../../dist/publish/build.js";
import { CREW_WIKI, temporaryFolder, writeFiles } from "./files.js";
import { diagnoseFolder } from "./wiki.js";

const state = temporaryFolder();
/** One output for all cases, with the caches that `dev` and `serve` keep from one build to the next. */
const live = { output: temporaryFolder(), state, caches: {} };

async function outcomeOf(options) {
  const [built, diagnostics] = await build(options).then(
    ({ warnings }) => [true, warnings],
    (error) => {
      if (error instanceof WikiError) return [false, error.diagnostics];
      throw error;
    },
  );
  return { built, diagnostics: diagnostics.filter(({ code }) => code !== "weak-hash") };
}

function published() {
  const names = readdirSync(live.output, { recursive: true }).sort();
  return { names, manifest: readFileSync(join(live.output, "manifest.json"), "utf8") };
}

/** The diagnostics of the crew wiki with some files added. After an error, nothing may have been published. */
export async function diagnoseBuild(files) {
  const input = writeFiles({ ...CREW_WIKI, ...files });
  const diagnostics = await diagnoseFolder(input);
  const expected = { built: diagnostics.every(({ severity }) => severity !== "error"), diagnostics };

  if (!live.caches.batches)
    await build({ ...live, input: writeFiles({ ...CREW_WIKI, "Pay.md": "", "P.md": "Text." }) });
  const before = published();
  assert.equal(await outcomeOf({ ...live, input }), expected, "a rebuild and check disagree");
  if (expected.built) return diagnostics;
  assert.equal(published(), before, "a failed rebuild changed the site");

  const output = join(temporaryFolder(), "site");
  assert.equal(await outcomeOf({ input, output, state }), expected, "a first build and check disagree");
  assert.not(existsSync(output), "a failed first build left files behind");
  return diagnostics;
}
