// Every page of the corpora is opened in the editor and saved as it is. No byte may change.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { routeUrl } from "../../dist/format/routes.js";
import { needsChromium, withTab } from "../support/browser.js";
import { readFiles, usersFile } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { corpus, needsCorpus } from "../support/needs.js";
import { basic, serve } from "../support/server.js";

/** Each with its settings, and the least number of pages that must be opened. */
const CORPORA = {
  "typescript-wiki": ["links: github", 77],
  "oppia-wiki": ["links: github", 149],
  "obsidian-vault": ["links: obsidian", 50],
  "mkdocs-pihole": ["written_for: mkdocs", 83],
  "docusaurus-pnpm": ["written_for: docusaurus", 135],
  "vitepress-vite": ["written_for: vitepress\nsite: docs", 57],
  "gitbook-adobe": ["written_for: gitbook", 143],
  "jekyll-rubyllm": ["written_for: jekyll\nsite: docs", 53],
  "mdbook-rust-forge": ["written_for: mdbook", 141],
  "hugo-turing": ["written_for: hugo", 58],
  "azure-verisoft": ["written_for: azure-devops\nsite: docs", 41],
};

const LEFT_OUT_OF_CORPUS = {
  "docusaurus-pnpm": { "docusaurus.config.ts": "export default {};" },
  "vitepress-vite": { "docs/.vitepress/config.ts": "export default {};" },
};

const TEXT =
  "---\ntitle: Odd\n---\n\n\nOne.  \n\n\n\n<!-- note -->\n\t| a |b\n|-|-\n\n::: only ed0\nTwo\u00a0\u2028.\n:::\n\n";
const AS_PEOPLE_SAVE = {
  "Odd-crlf.md": TEXT.replaceAll("\n", "\r\n"),
  "Odd-bom.md": `\ufeff${TEXT}`,
  "Odd-mixed.md": TEXT.replace("\n", "\r\n").replace("One.", "\rOne."),
  "Odd-unfinished.md": TEXT.trimEnd(),
  "Odd-utf16.md": Buffer.from(`\ufeff${TEXT}`, "utf16le"),
  "Odd-empty.md": "",
  "Odd-only-front.md": "---\nowner: ed1\n---",
  "Odd-rule-first.md": "---\n---\n---\ntitle: text\n---\n",
  "Odd-blank-first.md": "\n\nText.\n",
};

/** One person may save 60 times a minute. Admins are shown the whole file, and the others a redacted one. */
const EDITORS = Array.from({ length: 24 }, (_, index) => `ed${index}`);
const ADMINS = EDITORS.filter((_, index) => index % 2 === 0);

/** Runs in the page. It puts each form in the place of the last, and has the real script open and save it. */
async function openAndSave({ script, saves }) {
  const { enhanceForm } = await import(script);
  const realFetch = fetch;
  const failed = [];
  for (const { url, authorization } of saves) {
    const options = { headers: { authorization }, credentials: "omit", redirect: "manual" };
    const page = new DOMParser().parseFromString(await (await realFetch(url, options)).text(), "text/html");
    document.querySelector("main").replaceWith(page.querySelector("main"));
    await enhanceForm();
    const { view } = document.querySelector(".cm-content").cmTile;
    // So that what is sent has been through the editor.
    view.dispatch({ changes: { from: 0, insert: "x" } });
    view.dispatch({ changes: { from: 0, to: 1 } });
    const response = await new Promise((resolve) => {
      // It never answers, so the script does not leave the page.
      globalThis.fetch = (_, { body }) =>
        new Promise(() => body.get("do") === "save" && resolve(realFetch(url, { ...options, method: "POST", body })));
      document.querySelector("form[data-editor]").requestSubmit();
    });
    view.destroy();
    if (response.type !== "opaqueredirect") failed.push(`${url}: ${response.status}`);
  }
  globalThis.fetch = realFetch;
  return failed;
}

const folder = repository({ "gatefold.yml": "acl: public\n" });
let server;
test.before(async () => {
  server = await serve(folder, { likeCloudflare: false });
});
test.after(() => server.stop());

let turn = 0;
const inChromium = needsChromium(test);

for (const [name, [settings, least]] of Object.entries(CORPORA)) {
  const run = inChromium === test ? needsCorpus(test, name) : inChromium;
  run(`${name}: opening and saving changes no byte`, async () => {
    git(folder, ["rm", "-rq", "."]);
    const head = commit(folder, {
      ...readFiles(corpus(name)),
      ...(name === "typescript-wiki" && AS_PEOPLE_SAVE),
      ...LEFT_OUT_OF_CORPUS[name],
      "gatefold.yml": `${settings}\nediting: true\nadmins: [${ADMINS}]\nacl: {read: everyone, write: signed-in}\n`,
      "_users.yml": usersFile(...EDITORS),
    });
    await server.publish(folder);
    const { pages } = JSON.parse(readFileSync(join(server.output, "manifest.json"), "utf8"));
    assert.ok(pages.length >= least, `${pages.length} pages`);
    // The odd ones are saved twice, once by each kind of editor.
    const names = pages.flatMap(([page]) => (page.startsWith("Odd-") ? [page, page] : page));
    const saves = names.map((page) => ({
      url: routeUrl("", "-/edit/*", page),
      authorization: basic(EDITORS[turn++ % EDITORS.length]),
    }));
    const failed = await withTab(async (tab) => {
      await tab.goto(`${server.url}-/login`);
      const styles = await tab.locator("link[rel=stylesheet]").getAttribute("href");
      return [
        ...(await tab.evaluate(openAndSave, { script: styles.replace("style.css", "writing.js"), saves })),
        ...tab.problems,
      ];
    });
    assert.equal(failed, []);
    assert.equal([git(folder, ["diff", "--stat", head]), git(folder, ["rev-parse", "HEAD"])], ["", head]);
  });
}

test.run();
