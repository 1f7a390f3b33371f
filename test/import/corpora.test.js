import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { withDeployed } from "../support/cloudflare/worker.js";
import { measure, urlOfPage } from "../support/fidelity.js";
import { readFiles, usersFile } from "../support/files.js";
import { corpus, needsCorpus } from "../support/needs.js";
import { imported } from "../support/old-wikis.js";

const unquote = (name) => name.replace(/\((\w+)\)/g, (_, hex) => Buffer.from(hex, "hex").toString());

const CORPORA = [
  { engine: "moin", name: "moin-wiki", pages: 157, attachments: 29, attached: /^pages\/(.+)\/attachments(\/.+)$/ },
  { engine: "twiki", name: "twiki", pages: 552, attachments: 442, attached: /^pub\/(.+)(\/.+)(?<!,v)$/ },
];

for (const { engine, name, pages, attachments, attached } of CORPORA) {
  needsCorpus(test, name)(`${name} imports and builds, with its words, links and attachments`, async () => {
    const { output, errors, read } = await imported(engine, corpus(name));
    assert.equal(errors, []);
    writeFileSync(
      join(output, "gatefold.yml"),
      `${read("gatefold.yml").replace(/^admins:\n.*\n/m, "")}admins: [root]\n`,
    );
    appendFileSync(join(output, "_users.yml"), usersFile("root"));

    await withDeployed(output, async (server) => {
      const cookie = await server.signIn("root");
      const found = await measure(engine, corpus(name), async (page) => {
        const { status, text } = await server.request(`${urlOfPage(page)}?redirect=no`, { cookie });
        assert.is(status, 200, page);
        return text;
      });
      const [words, links] = [1 - found.lostWords.length / found.words, 1 - found.lostLinks.length / found.links];
      console.log(
        `${name}: ${found.lostWords.length} of ${found.words} words and ${found.lostLinks.length} of ${found.links} links lost`,
      );
      if (process.env.SHOW_LOST) console.log([...found.lostWords, ...found.lostLinks].join("\n"));
      assert.is(found.pages, pages);
      assert.ok(words >= 0.99 && links >= 0.98, `words ${words}, links ${links}`);

      const files = Object.keys(readFiles(corpus(name))).filter((path) => attached.test(path));
      assert.is(files.length, attachments);
      for (const path of files) {
        const url = encodeURI(`/${unquote(path.replace(attached, "$1$2"))}`);
        assert.ok((await server.request(url, { cookie })).bytes.equals(readFileSync(join(corpus(name), path))), path);
      }
      // Its settings did not come with it, so it is closed.
      assert.is(await server.status(urlOfPage(engine === "moin" ? "FrontPage" : "Main/WebHome")), 404);
    });
  });
}

test.run();
