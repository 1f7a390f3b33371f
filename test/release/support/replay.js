import { join } from "node:path";
import * as assert from "uvu/assert";
import { ROOT } from "../../support/files.js";
import { FOLDER, RELEASES, readYaml } from "./releases.js";
import { Session, titleOf } from "./session.js";

/** Adds a test for each step that each release recorded under a plan's name. They run in order, in one folder. */
export function replay(test, plan) {
  for (const release of RELEASES) {
    const session = new Session(ROOT).unpack(join(FOLDER, release, "stored.tar.gz"));
    test.after(() => session.close());
    for (const step of readYaml(release, `${plan}.yml`)) {
      test(`${release}, ${plan}: ${titleOf(step)}`, async () => {
        const { problems } = await session.perform(step);
        assert.ok(problems.length === 0, problems.join("\n"));
      });
    }
  }
}
