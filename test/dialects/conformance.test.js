import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadWiki } from "../../dist/index.js";
import { TABLES } from "../support/conformance.js";
import { writeFiles } from "../support/files.js";

let decisions = 0;

for (const { dialect, rights, cases } of TABLES) {
  for (const { name, files, trusted = [], expect } of cases) {
    test(`${dialect}: ${name}`, async () => {
      const wiki = await loadWiki(writeFiles(files));
      for (const [page, byUser] of Object.entries(expect)) {
        for (const [user, expected] of Object.entries(byUser)) {
          const held = wiki.rights(page, user === "" ? null : { name: user, trusted: trusted.includes(user) });
          assert.equal(
            rights.filter((right) => held.includes(right)),
            rights.filter((right) => expected.split(" ").includes(right)),
            `${page}, as ${user || "anonymous"}`,
          );
          decisions += rights.length;
        }
      }
    });
  }
}

test("every case and decision was compared", () => {
  assert.equal([TABLES.flatMap(({ cases }) => cases).length, decisions], [536, 49_637]);
});

test.run();
