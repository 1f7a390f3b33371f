import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { withDeployed } from "../support/cloudflare/worker.js";
import { CREW_WIKI, copyFolder, writeFiles } from "../support/files.js";
import { corpus, needsCorpus } from "../support/needs.js";
import { observed } from "../support/server.js";

const [PAGE, IMAGE] = ["Performance-Tracing", "images/tracingTypes.png"];

needsCorpus(test, "typescript-wiki")("a real wiki is served, and its restricted page is as if it did not exist", () => {
  const adopt = (files) => writeFiles({ ...CREW_WIKI, ...files }, copyFolder(corpus("typescript-wiki")));
  const restricted = adopt({ "gatefold.yml": `acl: public\npaths: {"${PAGE}": [crew]}` });
  const image = readFileSync(join(restricted, IMAGE));
  return withDeployed(restricted, (full) =>
    withDeployed(adopt({ [`${PAGE}.md`]: null, [IMAGE]: null }), async (bare) => {
      assert.is(await full.status(`/${PAGE}`, { as: "ana" }), 200);
      assert.ok((await full.request(`/${IMAGE}`, { as: "ana" })).bytes.equals(image));

      const { pages } = JSON.parse(readFileSync(join(bare.output, "manifest.json")));
      assert.is(pages.length, 76);
      const open = ["/", ...pages.map(([name]) => encodeURI(`/${name.replaceAll(" ", "-")}`))];
      for (const path of [...open, `/${PAGE}`, `/${IMAGE}`]) {
        for (const as of [undefined, "ben"]) {
          const response = observed(await full.request(path, { as }));
          assert.is(response.status, open.includes(path) ? 200 : 404, path);
          assert.equal(response, observed(await bare.request(path, { as })), path);
        }
      }
    }),
  );
});

test.run();
