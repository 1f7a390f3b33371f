import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { recordAddress } from "../../dist/deploy/unsent-links.js";
import { folderSource } from "../../dist/system/folder-source.js";
import { copyFolder, page, readFiles, writeFiles } from "../support/files.js";
import { blockOf, look, needsGuideTools, withMachine } from "../support/guide.js";
import { corpus, needsCorpus } from "../support/needs.js";
import { checkWithoutLayouts } from "../support/wiki.js";

const GUIDE = "guides/vault.md";

needsGuideTools(needsCorpus(test, "obsidian-vault"))(
  "a vault reaches its readers, and only what was chosen leaves it",
  () =>
    withMachine(GUIDE, "/", async ({ origin, shell, step, serve, visitor, invited }) => {
      const cwd = copyFolder(corpus("obsidian-vault"));
      const notes = readFiles(cwd);
      const commands = ["Adopt the vault", "Invite your readers", "Publish"].flatMap((heading) =>
        blockOf(GUIDE, heading).trim().split("\n"),
      );
      assert.ok(commands.length <= 5);
      await step("Adopt the vault", { cwd });
      await step("Invite your readers", { cwd });
      const trip = `${blockOf(GUIDE, "Choose what they read")}\n![[Diary]] %%medlar%%\n`;
      writeFiles({ "Trip.md": trip, "Diary.md": "quince", "Trip/Loquat.md": "quince" }, cwd);

      // Signing in to Cloudflare and the upload are all that is left out.
      const { stdout, stderr } = await shell(`${commands.at(-1)} --dry-run`, { cwd });
      assert.match(stdout, "Built 1 page and 0 attachments");
      assert.not.match(stdout + stderr, /Loquat|Kyoto|Templates/);
      const uploaded = Buffer.concat(Object.values(readFiles(join(cwd, ".gatefold"))));
      assert.equal(
        ["blue bag", "quince", "Loquat", "Kyoto"].filter((word) => uploaded.includes(word)),
        ["blue bag"],
      );
      for (const [path, bytes] of Object.entries(notes)) assert.ok(readFileSync(join(cwd, path)).equals(bytes), path);

      const links = recordAddress(join(cwd, ".gatefold-state"), origin);
      await serve("gatefold serve --trust-proxy", "", cwd);
      const [ana, ben] = [await invited("ana", links[0].link), await invited("ben", links[1].link)];
      assert.match(await ana.locator("main").innerText(), "Trip");
      assert.match((await look(ana, `${origin}/Trip`)).text, /Friday[\s\S]*blue bag/);
      const { text } = await look(ben, `${origin}/Trip`);
      assert.match(text, "Friday");
      assert.not.match(text, /blue bag|quince|medlar/);
      for (const path of ["Diary", "Trip/Loquat", "Readme"])
        assert.is((await look(ana, `${origin}/${path}`)).status, 404);
      assert.not.match((await look(await visitor(), `${origin}/Trip`)).text, "Friday");
      assert.ok((await shell("gatefold user invite cai", { cwd })).stdout.startsWith(`${origin}/-/password?invite=`));
    }),
);

test("under `publish: chosen`, a share link or a folder's rule chooses a note, and a parent page does not", async () => {
  const { listed } = await checkWithoutLayouts(
    folderSource(
      writeFiles({
        "gatefold.yml": "publish: chosen\nacl: {read: nobody}\n",
        "_shares.yml": `s1: {page: Linked, expires: 2099-01-01, hash: ${"a".repeat(64)}}\n`,
        "Linked.md": "a",
        "Closed.md": "b",
        "Trip.md": page("acl: public"),
        "Trip/Costs.md": "c",
        "Trip/Inherits.md": page("acl: [inherit]"),
        "Blog/_acl.yml": "read: everyone",
        "Blog/Post.md": "d",
      }),
    ),
  );
  assert.equal(listed.map((each) => each.page.name).sort(), ["Blog/Post", "Linked", "Trip"]);
});

test.run();
