import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "../support/files.js";
import { needsCorpus } from "../support/needs.js";
import { CORPORA, changesBetween, isListed, recordedReaders, survey } from "./support/readers.js";
import { RELEASES } from "./support/releases.js";

const notes = readFileSync(join(ROOT, "docs/upgrading.md"), "utf8");

for (const release of RELEASES) {
  for (const wiki of ["demo", ...CORPORA]) {
    const testIfPresent = wiki === "demo" ? test : needsCorpus(test, wiki);
    testIfPresent(`${release}: ${wiki} gains no reader and loses no address, but for those in the notes`, async () => {
      const { readers, names } = await survey(ROOT, release, wiki);
      const nameOf = (key) => names.get(key) ?? `an anchor of ${names.get(key.split("#")[0]) ?? "a missing file"}`;
      const unlisted = changesBetween(recordedReaders(release, wiki), readers)
        .map((change) => `${release} ${wiki}: ${change}`)
        .filter((change) => !isListed(notes, change))
        .map((change) => `\`${change}\`, which is ${nameOf(change.split(" ").at(-1))}`);
      assert.ok(unlisted.length === 0, `docs/upgrading.md does not list:\n${unlisted.join("\n")}`);
    });
  }
}

test.run();
