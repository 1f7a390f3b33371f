// The editor and history on sites for other tools, against `serve`.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { eventually, GATEFOLD } from "../support/cli.js";
import { asDeployed } from "../support/cloudflare/worker.js";
import { PNG, pastOf, visitor } from "../support/editor.js";
import { page, writeFiles } from "../support/files.js";
import { commit, GIT_ENV, git, repository } from "../support/git.js";
import { startGithub } from "../support/github-repository.js";
import { inProcess } from "../support/in-process.js";
import { remote } from "../support/remotes.js";
import { listen, serve, withServer } from "../support/server.js";
import { MDBOOK, MKDOCS, ownFiles } from "../support/written-for.js";

const isSaved = ({ status, problem }) => assert.is(status, 303, problem);

const book = suite("mdBook");
const SUMMARY = MDBOOK["src/SUMMARY.md"].replace("- [Intro]", "[Licence](licence.md)\n\n$&").replaceAll("\n", "\r\n");
const { "gatefold.yml": settings, "_users.yml": users, ...beforeInit } = MDBOOK;
// Rates is written before `init`, and is at first left out of SUMMARY.md.
const folder = repository({
  ...beforeInit,
  "src/SUMMARY.md": SUMMARY.replace(/.*Rates.*/, ""),
  "src/hire/rates.md": "medlar\n",
});
commit(folder, { "src/SUMMARY.md": SUMMARY, "src/hire/rates.md": "By the day.\n" }, { by: "cy" });
commit(folder, { "gatefold.yml": `${settings}editing: true\n`, "_users.yml": users });
const first = commit(
  folder,
  {
    "src/hire/rates.md": "By the hour.\n",
    "LICENCE.txt": "Free to all.\n",
    "src/licence.md": "{{#include ../LICENCE.txt}}\n",
  },
  { by: "dee" },
);
const stored = (path) => readFileSync(join(folder, path), "utf8");
let [server, ben] = [];
book.before(async () => {
  server = await serve(folder);
  ben = visitor(server, "ben");
});
book.after(() => server.stop());

book("history reaches back before `init`, but shows no revision that the tool hid", async () => {
  assert.match((await ben.open("/hire/rates")).text, "dee");
  const past = await pastOf(ben, "hire/rates");
  assert.match(past, "By the day.");
  assert.not.match(past, "medlar");
  assert.is((await ben.open("/SUMMARY")).status, 404);
});

book("the editor reads a file that a page includes from outside the wiki", async () => {
  const { preview } = await ben.submit("/-/edit/licence", { do: "preview" });
  assert.match(preview, "Free to all.");
  isSaved(await ben.edit("licence", (text) => `Read this.\n\n${text}`));
});

book("an edit, an upload and a comment go to the real paths", async () => {
  isSaved(await ben.edit("intro", "Hello.\n", { "dot.png": PNG }));
  assert.is(stored("src/intro.md"), "Hello.\n\n![dot.png](intro/dot.png)\n");
  assert.ok(existsSync(join(folder, "src/intro/dot.png")));
  isSaved(await ben.post("/-/comment/intro", { text: "Good." }));
  assert.match(git(folder, ["ls-files", "_comments"]), /^_comments\/intro\//);
  assert.is((await ben.open("/intro/dot.png")).status, 200);
  assert.match((await ben.edit("intro", "::: only crwe\nx\n:::\n")).problem, "crwe");
});

book("a new page, a rename and a deletion keep SUMMARY.md in step", async () => {
  isSaved(await ben.submit("/-/new", { name: "hire/Day trips", text: "# Trips [new] {% if a %}\n" }));
  isSaved(await ben.submit("/-/new", { name: "contact", text: "Write to us.\n" }));
  isSaved(await ben.submit("/-/rename/hire/rates", { name: "hire/prices" }));
  const hire = "- [Hire](hire/README.md)\r\n";
  const below = ["- [Rates](hire/prices.md)\r\n", "- [Trips \\[new\\] \\{\\% if a %}](hire/Day%20trips.md)\r\n"];
  const summaryWith = (lines) =>
    SUMMARY.replace(/- \[Hire.*rates.md\)\r\n/s, `${lines.join("")}- [contact](contact.md)\r\n`);
  assert.is(stored("src/SUMMARY.md"), summaryWith([hire, ...below.map((line) => `    ${line}`)]));
  assert.is((await ben.open("/hire/Day-trips")).status, 200);
  assert.match(await pastOf(ben, "hire/prices"), "By the day.");
  isSaved(await ben.submit("/-/delete/hire/README"));
  assert.is(stored("src/SUMMARY.md"), summaryWith(below));
});

book("a deleted page comes back with a line in SUMMARY.md", async () => {
  isSaved(await ben.post("/-/deleted?name=hire/README", {}));
  assert.match(stored("src/SUMMARY.md"), "(hire/README.md)");
  assert.is((await ben.open("/hire/README")).status, 200);
});

book("a file that the tool leaves out is never overwritten, and answers as a hidden page does", async () => {
  const answers = [];
  for (const name of ["plans", "SUMMARY", "crew/pay"])
    answers.push(await ben.submit("/-/new", { name, text: "Mine.\n" }));
  for (const name of ["plans", "crew/pay"]) answers.push(await ben.submit("/-/rename/contact", { name }));
  assert.equal(new Set(answers.map(({ status, problem }) => `${status} ${problem}`)).size, 1);
  assert.match(stored("src/plans.md"), "medlar");
});

book("the guard accepts those commits from the editor's account", async () => {
  const { status, stdout, stderr } = await inProcess(["guard", "--as", "ana", "--editor", "ana", first, "HEAD"], {
    cwd: folder,
  });
  assert.is(status, 0, stdout + stderr);
});
book.run();

const others = suite("other tools");
others("a name that the tool excludes is refused with the reason, and `dev` follows the tool's settings", async () => {
  const config = "docs/.vitepress/config.ts";
  const site = repository({
    ...ownFiles("vitepress", "site: docs\nediting: true\n"),
    [config]: "export default {srcExclude: ['old/**']};",
    "docs/index.md": "Hi.\n",
    "docs/old/a.md": "medlar\n",
  });
  await withServer(
    site,
    async (dev) => {
      const { submit } = visitor(dev, "ben");
      for (const name of ["old/a", "old/b"]) {
        assert.match((await submit("/-/new", { name, text: "x" })).problem, /because `?srcExclude`? has "old/);
      }
      assert.is((await submit("/-/new", { name: "public/a", text: "x" })).status, 409);
      writeFiles({ [config]: "export default {};" }, site);
      await eventually(async () => (await dev.status("/old/a")) === 200);
    },
    { command: "dev" },
  );
});

others("history shows no revision that a cascade, a date or a bundle hid", async () => {
  const site = repository({
    ...ownFiles("hugo"),
    "hugo.toml": 'title = "Boats"\n',
    "content/news/_index.md": page("cascade: {draft: true}"),
    "content/news/fair.md": "medlar one\n",
  });
  commit(site, {
    "content/news/_index.md": null,
    "content/news/index.md": "News.\n",
    "content/news/fair.md": "medlar two\n",
  });
  commit(site, { "content/news/index.md": null, "content/news/fair.md": page("date: 2999-01-01", "medlar three") });
  commit(site, { "content/news/fair.md": "In May.\n" });
  commit(site, { "content/news/fair.md": "In June.\n" });
  await withServer(site, async (hugo) => {
    const past = await pastOf(visitor(hugo, "ben"), "news/fair");
    assert.match(past, "In May.");
    assert.not.match(past, "medlar");
    assert.match(await pastOf(visitor(hugo, "root"), "news/fair"), "medlar three");
  });
});
others("history hides the text that the tool's settings hid then", async () => {
  const site = repository({
    ...ownFiles("hugo"),
    "hugo.toml": 'title = "Boats"\n',
    "layouts/shortcodes/aside.html": "{{ if false }}{{ .Inner }}{{ end }}",
    "content/fair.md": "In May.\n\n<div>medlar</div>\n\n{{< aside >}}quince{{< /aside >}}\n",
  });
  commit(site, { "content/fair.md": "In June.\n" });
  commit(site, { "hugo.toml": "markup.goldmark.renderer.unsafe = true\n", "layouts/shortcodes/aside.html": null });
  await withServer(site, async (hugo) => {
    const past = await pastOf(visitor(hugo, "ben"), "fair");
    assert.match(past, "In May.");
    assert.not.match(past, /medlar|quince/);
    assert.match(await pastOf(visitor(hugo, "root"), "fair"), "medlar");
  });
});

others("through a git host, the editor fetches the settings that the tool's settings name", async () => {
  const site = repository({
    ...MKDOCS,
    "mkdocs.yml": "INHERIT: base/site.yml\n",
    "base/site.yml": "exclude_docs: |\n  plans.md\n  index.md\n",
    "docs/index.md": "medlar\n",
  });
  const host = await startGithub(site, "a token");
  commit(site, {
    ...ownFiles("mkdocs", `editing: {host: github, repo: "${host.url}"}\n`),
    "base/site.yml": MKDOCS["mkdocs.yml"],
    "docs/index.md": "Welcome.\n",
    "deploy/cluster.yml": "replicas: 2\n",
  });
  const worker = await asDeployed(site, { GATEFOLD_EDITING_SECRET: "a token" });
  try {
    const hosted = visitor(worker, "ben");
    assert.is((await hosted.edit("index", "Hello.\n", { "dot.png": PNG })).status, 202);
    assert.is((await hosted.open("/-/history/plans")).status, 404);
    assert.match((await hosted.submit("/-/new", { name: "old/a", text: "x" })).problem, "exclude_docs");
    const past = await pastOf(hosted, "index");
    assert.match(past, "Welcome.");
    assert.not.match(past, "medlar");
    assert.is((await hosted.submit("/-/rename/index", { name: "start" })).status, 202);
    assert.match(git(site, ["ls-tree", "-r", "--name-only", "HEAD"]), "docs/start.md\ndocs/start/dot.png");
    assert.not.match(host.calls.join(), git(site, ["rev-parse", "HEAD:deploy/cluster.yml"]));
  } finally {
    await Promise.all([worker.stop(), host.stop()]);
  }
});

others("`serve --follow` builds the site from a remote, and pushes an edit to the real path", async () => {
  const origin = remote({ ...MKDOCS, ...ownFiles("mkdocs", "editing: true\n") });
  const following = await listen([...GATEFOLD, "serve", "--port", "0", "--follow", origin.address], { env: GIT_ENV });
  try {
    assert.equal(
      await Promise.all(["/img/boat.png", "/plans", "/README"].map((path) => following.status(path))),
      [200, 404, 404],
    );
    isSaved(await visitor(following, "ben").edit("index", "Hello.\n"));
    assert.is(git(origin.address, ["show", "HEAD:docs/index.md"]), "Hello.");
  } finally {
    await following.stop();
  }
});

others("a new page of an Azure DevOps wiki has hyphens for spaces", async () => {
  const site = repository({ ".order": "Home\n", "Home.md": "Text.\n", ...ownFiles("azure-devops", "editing: true\n") });
  const served = await serve(site);
  try {
    isSaved(await visitor(served, "ben").submit("/-/new", { name: "Night shift", text: "Text." }));
    assert.ok(existsSync(join(site, "Night-shift.md")));
  } finally {
    await served.stop();
  }
});
others.run();
