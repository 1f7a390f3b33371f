import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "../support/files.js";
import { losses } from "./support/compare.js";
import { RELEASES, readYaml } from "./support/releases.js";
import { replay } from "./support/replay.js";
import { usagesOf } from "./support/usage.js";

for (const release of RELEASES) {
  const recorded = readYaml(release, "usage.yml");
  const commands = recorded.map(({ name }) => name);
  const today = await usagesOf(ROOT, commands);
  for (const [index, usage] of recorded.entries())
    test(`${release}: ${usage.name} takes all that it took`, () => assert.equal(losses(usage, today[index]), []));
}

replay(test, "commands");
replay(test, "exports");

test.run();
