// A remote that takes each connection and never answers. Git's own limit on a transfer is far longer than these tests wait.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { eventually, GATEFOLD } from "../support/cli.js";
import { EDITED_WIKI, visitor } from "../support/editor.js";
import { temporaryFolder } from "../support/files.js";
import { GIT_ENV } from "../support/git.js";
import { listen } from "../support/server.js";
import { hangingRemote } from "../support/strain.js";

test("it holds up no reader, form, history or restart, /-/status says so, and the site catches up after", async () => {
  const [remote, cwd] = [await hangingRemote(EDITED_WIKI), temporaryFolder()];
  const follow = () =>
    listen([...GATEFOLD, "serve", "--port", "0", "--poll", "1", "--follow", remote.address], { cwd, env: GIT_ENV });
  let server = await follow();
  const status = () => server.request("/-/status", { as: "root" });
  try {
    remote.hangs = true;
    const form = await visitor(server, "ana").open("/-/edit/Home");
    assert.is(form.fields.text, "Welcome.\n");

    // A save has to wait for the remote. Others are answered before it is.
    let isAnswered = false;
    const saving = form.send({ text: "quince" }).finally(() => {
      isAnswered = true;
    });
    await eventually(() => remote.waiting.size > 1, "the save to reach the remote");
    for (const path of ["/Home", "/-/edit/Home", "/-/history/Home"]) {
      assert.equal([path, await server.status(path, { as: "ben" }), isAnswered], [path, 200, false]);
    }
    const refused = await saving;
    assert.equal([refused.status, refused.fields.text.trim()], [503, "quince"]);
    await eventually(async () => /no answer in time/.test((await status()).text), "the status to say so", 30);

    await eventually(() => remote.waiting.size > 0, "another fetch");
    assert.is(await server.stop(), 0);
    await eventually(() => remote.waiting.size === 0, "git's helpers to end with the server", 5);
    server = await follow();
    assert.equal([await server.status("/Home"), (await status()).status], [200, 503]);

    remote.push({ "Home.md": "medlar" });
    remote.hangs = false;
    await eventually(async () => (await status()).status === 200, "the site to catch up", 40);
    assert.match((await server.request("/Home")).text, "medlar");
  } finally {
    await server.stop();
    remote.close();
  }
});

test.run();
