// Eight real sites, each adopted by `init` and crawled. What each should give is worked out here from its own files.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { turnOnStrict } from "../../dist/changes/strict.js";
import { changeFolder } from "../../dist/system/change-folder.js";
import { deployAndKeep } from "../support/cloudflare/worker.js";
import { crawl, pathOf } from "../support/crawl.js";
import { copyFolder, writeFiles } from "../support/files.js";
import { inProcess } from "../support/in-process.js";
import { corpus, needsCorpus } from "../support/needs.js";
import { rawSyntaxIn } from "../support/raw-syntax.js";

const all = (text, pattern) => Array.from(text.matchAll(pattern), ([, found]) => found);
const inSummary = (text) => all(text, /\]\((?:\.\/)?([^):]+\.md)\)/g);
const byNumber = (key, folder) => (read, files) =>
  files
    .filter((file) => folder.test(file))
    .map((file) => [file, Number(new RegExp(`^${key}: *(\\d+)`, "m").exec(read(file))?.[1])])
    .filter(([, number], _, each) => each.filter(([, other]) => other === number).length === 1)
    .sort(([, a], [, b]) => a - b)
    .map(([file]) => file);

// `count` is from the corpora's own README. `read` takes paths from the pages' folder.
const SITES = {
  "mkdocs-pihole": {
    pages: "docs",
    count: 83,
    order: (read) => all(read("../mkdocs.yml").split(/^nav:/m)[1].split(/^\w/m)[0], /^[^#\n]*?([\w./-]+\.md)/gm),
  },
  "docusaurus-pnpm": {
    pages: "docs",
    count: 135,
    mark: "docusaurus.config.ts",
    isHidden: (file) => /(^|\/)_/.test(file),
    order: (read) => all(read("../sidebars.json"), /^ *"([\w/-]+)",?$/gm).map((id) => `${id}.md`),
  },
  "vitepress-vite": { pages: "docs", count: 57, mark: "docs/.vitepress/config.ts" },
  "gitbook-adobe": {
    pages: "",
    count: 143,
    isHidden: (file, read) => !inSummary(read("SUMMARY.md")).includes(file),
    order: (read) => inSummary(read("SUMMARY.md")),
  },
  "jekyll-rubyllm": {
    pages: "docs",
    count: 53,
    order: (read, files) =>
      byNumber("nav_order", /^_getting_started\//)(
        read,
        files.filter((file) => !/^parent:/m.test(read(file))),
      ),
  },
  "mdbook-rust-forge": {
    pages: "src",
    count: 141,
    isHidden: (file, read) => !inSummary(read("SUMMARY.md")).includes(file),
    order: (read) => inSummary(read("SUMMARY.md")),
  },
  "hugo-turing": { pages: "content", count: 58, order: byNumber("weight", /^docs\/[^/]+\/_index\.md$/) },
  "azure-verisoft": {
    pages: "docs",
    count: 41,
    order: (read) =>
      read("Framework-guidelines/Backend/.order")
        .trim()
        .split(/\r?\n/)
        .map((name) => `Framework-guidelines/Backend/${name}.md`),
  },
};

/** The path at which Gatefold serves a page, in lower case. Jekyll's collections lose their underscore. */
const pageAt = (file) =>
  `/${file
    .replace(/\.mdx?$/, "")
    .replace(/^_(\w+\/)/, "$1")
    .replaceAll(" ", "-")}`
    .normalize("NFC")
    .toLowerCase();

let server;
test.after(() => server?.stop());

for (const [name, { pages, count, mark, isHidden = () => false, order }] of Object.entries(SITES)) {
  needsCorpus(test, name)(`${name} is served as its tool publishes it`, async () => {
    const folder = writeFiles(mark ? { [mark]: "export default {};" } : {}, copyFolder(corpus(name)));
    const { status, stderr } = await inProcess(["init", "--no-strict", "--preset", "cms"], { cwd: folder });
    assert.is(status, 0, stderr);
    // `init --strict` would check the site once more, as the build is about to.
    await changeFolder(folder, turnOnStrict);
    if (server) await server.publish(folder);
    else server = await deployAndKeep(folder);
    const served = new Map(Array.from(await crawl(server), ([path, page]) => [path.toLowerCase(), page]));
    const having = (isWrong) => [...served].filter(([, page]) => isWrong(page)).map(([path]) => path);

    const read = (file) => readFileSync(join(folder, pages, file), "utf8");
    const files = readdirSync(join(folder, pages), { recursive: true }).filter((file) => /\.mdx?$/.test(file));
    const published = files.filter((file) => !isHidden(file, read)).map(pageAt);
    assert.equal([...served.keys()].sort(), published.sort());
    assert.is(served.size, count);

    const raw = having(({ article }) => rawSyntaxIn(article).length > 0);
    assert.ok(raw.length <= 0.02 * count, `raw syntax in ${raw.join(", ")}`);
    assert.equal(
      having(
        ({ title, firstHeading }) =>
          /^(_?index|readme|)$/i.test(title) || firstHeading?.toLowerCase() === title.toLowerCase(),
      ),
      [],
    );

    const present = new Set(readdirSync(folder, { recursive: true }).map((file) => basename(file)));
    const pictures = new Set(
      [...served.values()].flatMap((page) => page.pictures).filter((url) => present.has(basename(pathOf(url)))),
    );
    for (const url of pictures) assert.is(await server.status(url, { method: "HEAD" }), 200, url);

    if (!order) return;
    const wanted = [...new Set(order(read, files).map(pageAt))].filter((path) => served.has(path));
    const menu = [...served.values()][0].menu.map((path) => path.toLowerCase());
    const placeOf = (path) =>
      menu.findIndex((each) => [path, path.replace(/(home|_?index|readme)$/, "")].includes(each));
    assert.ok(wanted.length >= 3);
    assert.equal(
      wanted.filter((path) => placeOf(path) >= 0).sort((a, b) => placeOf(a) - placeOf(b)),
      wanted,
    );
  });
}

test.run();
