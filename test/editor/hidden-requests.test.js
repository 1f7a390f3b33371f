// The first promise for requests: neither the asker nor the admin of other pages learns whether a hidden page exists.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { page, usersFile } from "../support/files.js";
import { commit } from "../support/git.js";
import { freePort } from "../support/loopback.js";
import { observed, serve } from "../support/server.js";
import { twinWikis } from "../support/twin-wikis.js";

const SEEDS = Array.from({ length: Number(process.env.HIDDEN_SEEDS ?? 1) }, (_, index) => index + 1);
const HIDDEN = ["Closed leaf", "closed-leaf.md", "Secret name", "merger/deep", "merger/deep/Plan", "vault/door.png"];

for (const seed of SEEDS) {
  test(`seed ${seed}: forms, answers, limits and lists are the same with and without what is hidden`, async () => {
    const mail = `mail: {smtp: "127.0.0.1:${await freePort()}", from: wiki@example.com}`;
    const { bare, full, paths } = twinWikis(seed, `acl: {read: everyone}\nadmins: [root]\nediting: true\n${mail}`);
    // Ben administers one page. Cy reads nothing that is hidden from ben.
    const more = {
      "_users.yml": usersFile("ana", "ben", "cy", "root").replace(/^(\w+): \{/gm, "$1: {emails: [$1@example.com], "),
      "Bench.md": page("acl: {read: [ben], admin: [ben]}"),
    };
    for (const wiki of [bare, full]) commit(wiki, more, { date: "2026-06-01T12:00:00Z" });
    const servers = await Promise.all([serve(bare), serve(full)]);
    try {
      const same = async (as, path, form) => {
        const answers = await Promise.all(
          servers.map(async (server) => observed(await server.request(path, { as, form }))),
        );
        assert.equal(answers[1], answers[0], `${as} at ${path} ${form?.page ?? ""}`);
        return answers[0];
      };
      const ask = (as, address) => same(as, "/-/requests", { page: address, reason: "Please." });
      for (const address of [...HIDDEN, "-/edit/Closed leaf"])
        assert.match((await same("ben", encodeURI(`/${address}`))).text, 'name="reason"');
      for (const address of ["Bench", "Closed leaf", "Nowhere"]) await ask("cy", address);

      const addresses = paths.filter((path) => !path.startsWith("/-/")).map((path) => decodeURI(path));
      const statuses = new Set();
      for (const address of [...HIDDEN, ...addresses]) statuses.add((await ask("ben", address)).status);
      assert.ok([200, 303, 429].every((status) => statuses.has(status)));

      // The site's admin dismisses the requests for pages that exist, which differ.
      const ids = new Set();
      for (const server of servers) {
        const { text } = await server.request("/-/requests", { as: "root" });
        for (const [row, id] of text.matchAll(/<li class="box"><h2 id="-(\w+)".*?<\/li>/gs)) {
          if (row.includes("Bench") || !row.includes('value="approve"')) continue;
          ids.add(id);
          if (row.includes("<bdi>ben</bdi>"))
            await server.request(`/-/requests?request=${id}`, { as: "root", form: { do: "dismiss" } });
        }
      }
      assert.ok(ids.size > 3);
      for (const id of ids) await same("ben", `/-/requests?request=${id}`, { do: "approve" });
      for (const address of [...HIDDEN, "Another"]) await ask("ben", address);
      assert.is((await same("ben", "/-/requests")).text.split('<li class="box">').length, 2);
      assert.match((await same("ben", "/Bench")).text, "Requests (1)");
      for (const email of ["ana", "nobody"]) await same(undefined, "/-/forgot", { email });
    } finally {
      await Promise.all(servers.map((server) => server.stop()));
    }
  });
}

test.run();
