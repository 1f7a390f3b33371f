// The editor as it is deployed: the bundle and the settings that `deploy` writes, on workerd, talking to a git host.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { eventually, gatefold } from "../support/cli.js";
import { asDeployed } from "../support/cloudflare/worker.js";
import { deletedIn, EDITED_WIKI, PNG, pastOf, visitor } from "../support/editor.js";
import { page } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { GITEA, startGitea } from "../support/gitea.js";
import { startGithub } from "../support/github-repository.js";
import { needs } from "../support/needs.js";
import { outcomeAfter } from "../support/outcomes.js";

const SECTION = "::: only crew\nquince\n:::\n";
const inContent = (files) => Object.fromEntries(Object.entries(files).map(([path, text]) => [`content/${path}`, text]));
const many = (text) =>
  Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`many/${index}.md`, `${text} ${index}\n`]));
const FILES = inContent({
  ...EDITED_WIKI,
  "_users.yml": `${EDITED_WIKI["_users.yml"]}editor: {}\n`,
  "Plan.md": `One.\n\n${SECTION}\nTwo.\n\nThree.\n`,
  "Café notes.md": "Some notes about the café, which stay the same.\n",
  "Locked.md": "Open for now.\n",
  "Pay.md": "Pay.\n",
  ...many("Page"),
});

const deployed = (folder, token) => asDeployed(join(folder, "content"), { GATEFOLD_EDITING_SECRET: token });

const unconfigured = suite("with no repo");
unconfigured("the page says why there is no history and no editor", async () => {
  const server = await deployed(repository(inContent(EDITED_WIKI)), "");
  try {
    const { open } = visitor(server, "ben");
    assert.match((await open("/-/history/Home")).text, "cannot reach the wiki's git repository");
    assert.match((await open("/-/edit/Home")).text, "Editing is off");
    assert.not.match((await open("/Home")).text, /\/-\/(edit|history|comment)/);
  } finally {
    await server.stop();
  }
});
unconfigured.run();

const settings = (host, url) =>
  inContent({
    "gatefold.yml": EDITED_WIKI["gatefold.yml"].replace("true", `{host: ${host}, repo: "${url}", folder: content}`),
  });

/** Each gives the host, `pull` to bring its commits into the checkout, `push`, and `protect` to make it refuse. */
const HOSTS = {
  async github(folder) {
    const host = await startGithub(folder, "a token");
    commit(folder, settings("github", host.url));
    return {
      host,
      token: "a token",
      pull() {},
      push() {},
      protect: () => Object.assign(host, { protection: { classic: { checks: ["guard"] } } }),
    };
  },
  async gitea(folder) {
    const host = await startGitea();
    commit(folder, settings("gitea", host.url));
    await host.pushFirst(folder);
    return {
      host,
      token: host.token,
      push: () => git(folder, ["push", "-q", host.remote, "main"]),
      protect: host.protect,
      pull: () => git(folder, ["pull", "-q", "--ff-only", host.remote, "main"]),
    };
  },
};

for (const [name, open] of Object.entries(HOSTS)) {
  const all = suite(name);
  const isPresent = name !== "gitea" || GITEA;
  const test = needs(all, isPresent, "gitea is not on PATH");
  let [folder, remote, server, ana, ben, first] = [];
  const stored = (path) => {
    remote.pull();
    return readFileSync(join(folder, "content", path), "latin1");
  };
  const pushed = (files, options) => {
    remote.pull();
    commit(folder, inContent(files), options);
    remote.push();
  };
  const isSaved = ({ status, problem, text }) => {
    assert.is(status, 202, problem + server.process.stderr);
    assert.match(text, "is being published");
  };

  all.before(async () => {
    if (!isPresent) return;
    folder = repository({ ...FILES, "README.md": "Not the wiki.\n" });
    remote = await open(folder);
    first = git(folder, ["rev-parse", "HEAD"]);
    server = await deployed(folder, remote.token);
    [ana, ben] = [visitor(server, "ana"), visitor(server, "ben")];
  });
  all.after(() => Promise.all([server?.stop(), remote?.host.stop()]));

  test("an edit is one commit by its author, keeps the hidden section, and is said to be on its way", async () => {
    const form = await ben.open("/-/edit/Plan");
    assert.is(form.fields.text, "One.\n\nTwo.\n\nThree.\n", form.problem + server.process.stderr);
    assert.not.ok(
      remote.host.calls?.some((call) => call.startsWith("GET git/blobs")),
      "the text came with the build",
    );
    isSaved(await form.send({ text: "One!\n\nTwo.\n\nThree.\n", summary: "Louder" }));
    assert.is(stored("Plan.md"), `One!\n\n${SECTION}\nTwo.\n\nThree.\n`);
    assert.is(git(folder, ["log", "--format=%an: %s", `${first}..`]), "ben: Louder");

    // The deployed build has not changed, and the form that was opened before is merged.
    isSaved(await form.send({ text: "One.\n\nTwo.\n\nThree!\n" }));
    assert.is(stored("Plan.md"), `One!\n\n${SECTION}\nTwo.\n\nThree!\n`);
    assert.is((await form.send({ text: "One?\n\nTwo.\n\nThree.\n" })).status, 409);
  });

  test("upload, comment, preview, rename, create and delete", async () => {
    isSaved(await ben.submit("/-/files/Café-notes", {}, { "dot.png": PNG }));
    isSaved(await ana.post("/-/comment/Café-notes", { text: "Good." }));
    assert.match(
      (await ben.submit("/-/edit/Home", { text: "[[Plan]] **b**", do: "preview" })).preview,
      '<a href="/Plan">',
    );
    isSaved(await ben.submit("/-/rename/Café-notes", { name: "old/Café" }));
    assert.is(stored("old/Café/dot.png"), PNG.toString("latin1"));
    assert.match(stored("old/Café.md"), "(CafÃ©/dot.png)");
    assert.match(
      git(folder, ["-c", "core.quotePath=false", "ls-files", "content/_comments"]),
      /^content\/_comments\/old\/Café\/[^\n]+$/,
    );
    isSaved(await ben.submit("/-/edit/Fresh", { text: "New." }));
    assert.is(stored("Fresh.md"), "---\nowner: ben\n---\nNew.\n");
    isSaved(await ben.submit("/-/delete/many/0"));
    assert.throws(() => stored("many/0.md"));
  });

  test("history and revert", async () => {
    const { revisions, text } = await ben.open("/-/history/Plan");
    assert.is(revisions.length, 3);
    assert.match(text, "Louder");
    assert.not.match((await ben.open(`/-/history/Plan?revision=${revisions[2]}`)).text, "quince");
    isSaved(await ben.submit(`/-/history/Plan?revert=${revisions[2]}`));
    assert.is(stored("Plan.md"), FILES["content/Plan.md"]);
  });

  test("the guard accepts all those commits from the editor's account", async () => {
    assert.is(git(folder, ["rev-list", "--count", `${first}..`]), "8");
    const args = ["guard", "--input", "content", "--as", "editor", "--editor", "editor", first, "HEAD"];
    const { status, stdout, stderr } = await gatefold(args, { cwd: folder });
    assert.is(status, 0, stdout + stderr);
  });

  test("the rules are those at the head, after a push of more files than one request may fetch", async () => {
    const form = await ben.open("/-/edit/Locked");
    pushed({ ...many("Changed"), "Locked.md": "---\nacl: {write: [crew]}\n---\nOpen for now.\n" });
    const refused = await form.send({ text: "Mine, all mine." });
    assert.equal([refused.status, refused.fields.text], [403, "Mine, all mine."]);
    assert.is((await ben.open("/-/edit/many/59")).fields.text, "Changed 59\n");
  });

  test("history withholds what was restricted since and what did not build, past one request's calls", async () => {
    pushed({ "Pay.md": "Pay.\n\nMedlar.\n", "far/_acl.yml": "read: [crow]\n" });
    pushed({ "Pay.md": "Pay.\n\nquince\n\nSorb.\n", "far/_acl.yml": null });
    pushed({ "Pay.md": `Pay.\n\n${SECTION}\nSorb.\n` });
    pushed({ ...many("Again"), "Pay.md": `Pay.\n\n${SECTION}` });
    const past = await pastOf(ben, "Pay");
    assert.match(past, "Sorb.");
    assert.not.match(past, /quince|Medlar/);
  });

  test("a revision that does not exist is refused without reading the page's past", async () => {
    const before = remote.host.calls?.length;
    for (const id of ["abc", "0".repeat(40)])
      assert.is((await ben.open(`/-/history/many/7?revision=${id}`)).status, 404);
    assert.not.ok(remote.host.calls?.slice(before).some((call) => /^GET (commits|git\/trees)/.test(call)));
  });

  test("Undo, a form that is sent twice, and restoring a page of more files than one request has calls", async () => {
    const photos = Array.from({ length: 50 }, (_, index) => `Album/${index}.png`);
    const album = {
      "Album.md": photos.map((path) => `![](${path})\n`).join(""),
      "_comments/Album/1.md": page("author: cy\ndate: 2026-01-01", "Nice."),
    };
    pushed({ ...album, ...Object.fromEntries(photos.map((path) => [path, path])) });
    const redeploy = async () => {
      await server.stop();
      remote.pull();
      server = await asDeployed(join(folder, "content"), { GATEFOLD_EDITING_SECRET: remote.token }, [], server.storage);
      ben = visitor(server, "ben");
    };
    const tip = (revision = "HEAD") => {
      remote.pull();
      return git(folder, ["rev-parse", revision]);
    };
    await redeploy();
    const [start, tree] = [tip(), tip("HEAD^{tree}")];
    const { said, undo } = await outcomeAfter(server, "ben", await ben.submit("/-/delete/Album"));
    assert.is(said, "You deleted Album.");
    assert.equal(deletedIn(await ben.open("/-/deleted")), ["Album", "many/0"]);
    isSaved(await ben.post(undo, {}));
    assert.is(tip("HEAD^{tree}"), tree);

    isSaved(await ben.post("/-/delete/Album", {}));
    const deletion = tip();
    await redeploy();
    isSaved(await ben.post("/-/delete/Album", {}));
    assert.is(tip(), deletion);
    const calls = remote.host.calls?.length;
    assert.equal(deletedIn(await ben.open("/-/deleted")), ["Album", "many/0"]);
    assert.ok(!calls || remote.host.calls.length - calls < 20, "the list does not read every commit");
    isSaved(await ben.post("/-/deleted?name=Album", {}));
    assert.is(tip("HEAD^{tree}"), tree);
    const args = ["guard", "--input", "content", "--as", "editor", "--editor", "editor", start, "HEAD"];
    const { status, stdout, stderr } = await gatefold(args, { cwd: folder });
    assert.is(status, 0, stdout + stderr);
    pushed({ "Album.md": "Wiped.\n" });
    isSaved(await ben.post("/-/edit/Album", { base: "Wiped.\n", text: album["Album.md"] }));
  });

  if (name === "github") {
    test("a push that comes first is judged and merged with, not overwritten", async () => {
      const form = await ben.open("/-/edit/Plan");
      remote.host.beforeRefUpdate = () => {
        remote.host.beforeRefUpdate = null;
        pushed({ "Plan.md": FILES["content/Plan.md"].replace("Three", "3") });
      };
      isSaved(await form.send({ text: form.fields.text.replace("One", "1") }));
      assert.is(stored("Plan.md"), `1.\n\n${SECTION}\nTwo.\n\n3.\n`);
    });
  }

  if (name === "gitea") {
    const hook = () => join(remote.host.bare, "hooks/pre-receive.d/test");

    test("when a check at the host says no, or hangs, the text is kept, and saving again makes one commit", async () => {
      const [form, text] = [await ben.open("/-/edit/many/3"), "An hour's work.\n"];
      const before = git(remote.host.bare, ["rev-parse", "main"]);
      const sendUnder = async (script) => {
        writeFileSync(hook(), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
        const answer = await form.send({ text });
        rmSync(hook());
        assert.equal([answer.status, answer.fields.text], [503, text], answer.problem);
        return answer.problem;
      };
      assert.match(await sendUnder("exit 1"), /repository refused.*tell whoever runs the wiki/);
      const released = join(remote.host.bare, "released");
      assert.match(
        await sendUnder(`timeout 60 sh -c 'until [ -e "${released}" ]; do sleep 0.2; done'`),
        "may or may not have been saved",
      );
      writeFileSync(released, "");
      await eventually(async () => (await form.send({ text })).status !== 503, "Gitea to answer again");
      assert.equal(
        [stored("many/3.md"), git(remote.host.bare, ["rev-list", "--count", `${before}..main`])],
        [text, "1"],
      );
    });
  }

  test("when the host refuses or is down, the text is kept and the token is not shown", async () => {
    const form = await ben.open("/-/edit/Home");
    await remote.protect();
    const refused = await form.send({ text: "An hour's work." });
    assert.equal([refused.status, refused.fields.text], [503, "An hour's work."]);
    assert.match(refused.problem, "repository refused");
    await remote.host.stop();
    const failed = await form.send({ text: "An hour's work." });
    assert.equal([failed.status, failed.fields.text, failed.fields.base], [503, "An hour's work.", "Welcome.\n"]);
    assert.not.ok((refused.text + failed.text + server.process.stderr).includes(remote.token));
  });

  all.run();
}
