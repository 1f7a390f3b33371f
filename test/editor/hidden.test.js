// The first promise with editing on, for someone who may write. Only revision ids, and the times of saves, may differ.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { deletedIn, visitor } from "../support/editor.js";
import { page } from "../support/files.js";
import { commit } from "../support/git.js";
import { outcomeAfter } from "../support/outcomes.js";
import { serve } from "../support/server.js";
import { twinWikis } from "../support/twin-wikis.js";

const SEEDS = Array.from({ length: Number(process.env.HIDDEN_SEEDS ?? 2) }, (_, index) => index + 1);
/** The twins' own commits are from 2026. A save that is made in both can fall in two seconds. */
const TIME_OF_SAVE = /<time datetime="(?!2026-).*?<\/time>/g;
const withoutIds = ({ status, location, text }) => ({
  status,
  location,
  text: text.replace(/\b[\da-f]{40}\b/g, "ID").replace(TIME_OF_SAVE, "TIME"),
});
const sectionsIn = (text) => text.match(/^::: only crew\n.*?\n:::$|^> \[!only crew\](\n>[^\n]*)*/gms) ?? [];

for (const seed of SEEDS) {
  test(`seed ${seed}: forms, previews, saves and history are the same with and without what is hidden`, async () => {
    const { bare, full, paths } = twinWikis(seed, "acl: {read: everyone, write: signed-in}\nediting: true");
    // The edit form does not offer ben a group that he is not in. People does, for a group that he owns.
    commit(full, { "_groups/pruners.yml": "members: [ana]" }, { date: "2026-04-09T12:00:00Z" });
    // The list of folders for a new page must not take a title from a hidden index page.
    for (const wiki of [bare, full]) commit(wiki, { "loft/Hay.md": "Hay.\n" }, { date: "2026-04-10T12:00:00Z" });
    commit(full, { "loft/index.md": page("acl: [crew]\ntitle: Quince") }, { date: "2026-04-11T12:00:00Z" });
    const servers = await Promise.all([serve(bare), serve(full)]);
    try {
      const bens = servers.map((server) => visitor(server, "ben"));
      const same = async (what, work) => {
        const answers = await Promise.all(bens.map(work));
        assert.equal(withoutIds(answers[1]), withoutIds(answers[0]), what);
        return answers;
      };
      const names = paths.flatMap((path) => /^\/-\/edit\/(.*)/.exec(decodeURI(path))?.[1] ?? []);
      const everyLink = `${names.map((name) => `[[${name}]] [a](/${encodeURI(name)})\n\n![[${name}]]`).join("\n\n")}\n\n![](/only.png) ![](/vault/door.png)`;
      const [, fresh] = await same("new page", (ben) => ben.open("/-/new"));
      assert.match(fresh.text, '<option value="loft/">', "the form lists folders");
      await same("preview", (ben) => ben.submit("/-/new", { name: "Fresh", text: everyLink, do: "preview" }));
      for (const q of ["", "a", ...names]) {
        await same(`links for ${q}`, (ben) => ben.open(`/-/links?q=${q.split("/").at(-1)}&from=${q}`));
        await same(`readers below ${q}`, (ben) =>
          ben.post("/-/new", { name: `${q}/What now?`, text: "", do: "preview", readers_only: "" }),
        );
      }

      let [kept, revisions] = [0, 0];
      for (const name of names) {
        const forms = await same(`edit ${name}`, (ben) => ben.open(`/-/edit/${name}`));
        for (const route of ["", "-/files/", "-/rename/", "-/delete/", "-/rules/"])
          await same(route + name, (ben) => ben.open(`/${route}${name}`));
        const lists = await same(`history ${name}`, (ben) => ben.open(`/-/history/${name}`));
        for (const index of lists[0].revisions.keys()) {
          for (const key of name === "Diary" ? ["revision", "revert"] : ["revision"]) {
            await same(`${key} ${index} of ${name}`, (ben, side) =>
              ben.open(`/-/history/${name}?${key}=${lists[side].revisions[index]}`),
            );
          }
          revisions++;
        }
        if (forms[0].fields.base === undefined) continue;
        const hidden = () => sectionsIn(readFileSync(join(full, `${name}.md`), "utf8"));
        const before = hidden();
        if (before.length === 0) continue;
        const [saved] = await same(`save ${name}`, (_, side) =>
          forms[side].send({ text: `${forms[side].fields.text}One more line.\n` }),
        );
        assert.is(saved.status, 303);
        assert.equal(hidden(), before);
        await same(`edit ${name} again`, (ben) => ben.open(`/-/edit/${name}`));
        kept += before.length;
      }
      const pasts = await same("history of Diary", (ben) => ben.open("/-/history/Diary"));
      assert.match(pasts[0].text, "Add a day");
      const [reverted] = await same("revert Diary", (ben, side) =>
        ben.submit(`/-/history/Diary?revert=${pasts[side].revisions.at(-1)}`),
      );
      assert.is(reverted.status, 303);
      await same("Diary after the revert", (ben) => ben.open("/Diary.md"));
      const [deleted] = await same("deleted pages", (ben) => ben.open("/-/deleted"));
      assert.equal(deletedIn(deleted), ["Binned", "Scrapped"]);
      for (const name of ["Binned", "Scrapped", "Shredded", "vault/Burnt"])
        await same(`deleted ${name}`, (ben) => ben.open(`/-/deleted?name=${name}`));
      for (const name of ["Binned", "Shredded", "vault/Burnt"])
        await same(`restore ${name}`, (ben) => ben.post(`/-/deleted?name=${name}`, {}));
      const undone = await same("undo", async (_, side) => {
        const ben = visitor(servers[side], "ben", { isBrowser: true });
        const { undo } = await outcomeAfter(servers[side], "ben", await ben.edit("Binned", "Ash.\n"));
        return { ...(await ben.post(undo, {})), text: `${undo.length} ${(await ben.open("/Binned.md")).text}` };
      });
      assert.match(undone[0].text, "Rowan.");
      const stale = await same("edit Binned", (ben) => ben.open("/-/edit/Binned"));
      await same("save Binned", (ben) => ben.edit("Binned", "Elder.\n"));
      commit(full, { "Binned.md": "Elder.\n\n::: only crew\nmedlar\n:::\n" }, { by: "ana" });
      const [conflict] = await same("conflict", (_, side) => stale[side].send({ text: "Larch.\n" }));
      assert.is(conflict.status, 409);
      for (const name of ["Open leaf", "Binned"])
        await same(`check renaming ${name}`, (ben) => ben.submit(`/-/rename/${name}`, { name: "Shed", do: "preview" }));
      const [renamed] = await same("rename", (ben) => ben.submit("/-/rename/Open leaf", { name: "Shed" }));
      assert.is(renamed.status, 303, renamed.problem);
      commit(full, { "_groups/pruners.yml": null });
      await servers[1].rebuild();
      for (const query of ["", "?group=diggers", "?group=weeders", "?user=ana", "?suggest=w"])
        await same(`people${query}`, (ben) => ben.open(`/-/people${query}`));
      for (const fields of [
        { do: "add", names: "ana", "access-seen": "x" },
        { do: "remove", member: "ana" },
      ]) {
        const [changed] = await same(fields.do, (ben) =>
          ben.post("/-/people?group=diggers", { group: "diggers", ...fields }),
        );
        assert.is(changed.status, 303);
      }
      // A lock-out quotes the wiki's errors, which may lie in a hidden page.
      commit(bare, { "Typo.md": page("acl: [crw]") });
      commit(full, { "Closed leaf.md": page("acl: [crew, quince]") });
      for (const form of ["disable", "letin"]) {
        const [refused] = await same(form, (ben) => ben.post("/-/people?user=ana", { do: form, sure: "1" }));
        assert.is(refused.status, 503);
      }
      assert.ok(kept > 0 && revisions > 5, "the wikis had sections and a past");
    } finally {
      await Promise.all(servers.map((server) => server.stop()));
    }
  });
}

test.run();
