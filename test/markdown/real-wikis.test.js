import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { parse } from "parse5";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { withDeployed } from "../support/cloudflare/worker.js";
import { copyFolder, usersFile, writeFiles } from "../support/files.js";
import { corpus, needsCorpus } from "../support/needs.js";
import { attributeOf, elementsOf } from "../support/pages.js";
import { diagnoseFolder } from "../support/wiki.js";

const fold = (path) => path.toLowerCase().replaceAll(" ", "-").replace(/\.md$/, "");
const lastStep = (path) => fold(path).split("/").filter(Boolean).at(-1);
const quotedIn = ({ cause }) => /called "(.*)"$/s.exec(cause)[1];

/** Follows every link and picture from the home page. Each visit has its status, its ids and the links to it. */
async function crawl({ request, origin }, cookie) {
  const visits = new Map([["/", { links: [] }]]);
  for (const [path, visit] of visits) {
    const { status, headers, text } = await request(path, { cookie });
    visit.status = status;
    if (status !== 200 || !headers["content-type"].startsWith("text/html")) continue;
    const elements = elementsOf(parse(text));
    visit.ids = new Set(elements.flatMap((element) => [attributeOf(element, "id"), attributeOf(element, "name")]));
    for (const element of elements) {
      const address = attributeOf(element, "href") ?? attributeOf(element, "src");
      const url = address !== undefined && URL.canParse(address, origin + path) && new URL(address, origin + path);
      if (!url || url.origin !== origin || /^\/-\/(log|edit|history|access|password)/.test(url.pathname)) continue;
      const key = url.pathname + url.search;
      if (!visits.has(key)) visits.set(key, { links: [] });
      const isMarked = attributeOf(element, "class") === "missing";
      visits.get(key).links.push({ from: path, anchor: decodeURIComponent(url.hash.slice(1)), isMarked });
    }
  }
  return visits;
}

const WIKIS = [
  { name: "typescript-wiki", pages: 77, old: "https://github.com/microsoft/TypeScript/wiki" },
  { name: "oppia-wiki", pages: 149, old: "https://github.com/oppia/oppia/wiki" },
  { name: "obsidian-vault", pages: 75 },
];

for (const { name, pages, old } of WIKIS) {
  needsCorpus(test, name)(
    `a crawl of ${name} finds every page, and nothing broken that \`check\` does not name`,
    async () => {
      const added = { "_users.yml": usersFile("ana"), ...(old && { "gatefold.yml": `old_urls: [${old}]\n` }) };
      const folder = writeFiles(added, copyFolder(corpus(name)));
      const diagnostics = await diagnoseFolder(folder);
      const withCode = (wanted) => diagnostics.filter(({ code }) => code === wanted);
      const visits = await withDeployed(folder, async (server) => crawl(server, await server.signIn("ana")));

      const files = readdirSync(folder, { recursive: true });
      const leftOut = withCode("template").map(({ file }) => file);
      const expected = files.filter((file) => /^[^_].*\.md$/.test(file) && !leftOut.includes(file));
      const found = new Set(
        [...visits].flatMap(([path, { status }]) => (status === 200 ? fold(decodeURIComponent(path)) : [])),
      );
      assert.is(expected.length, pages);
      assert.equal(
        expected.filter((file) => !found.has(fold(`/${file}`))),
        [],
      );

      const named = new Set(withCode("broken-link").map((warning) => lastStep(quotedIn(warning))));
      const namedAnchors = new Set(withCode("broken-anchor").map(quotedIn));
      const isNamed = (path) =>
        [...named].some((step) => step === lastStep(decodeURIComponent(path)) || step.endsWith("…"));
      for (const [path, { status, links, ids }] of visits) {
        if (status === 404)
          assert.ok(isNamed(path) && links.every(({ isMarked }) => isMarked), `${path} from ${links[0].from}`);
        else assert.ok(status < 400, `${path} is ${status}`);
        const lost = links.filter(
          ({ anchor, isMarked }) => ids && anchor && !isMarked && !ids.has(anchor) && !namedAnchors.has(anchor),
        );
        assert.equal(
          lost.filter(({ anchor }) => anchor !== "top"),
          [],
          path,
        );
      }

      // What is called broken must be broken in the source too.
      const bare = new Set(files.map(lastStep));
      for (const warning of withCode("broken-link")) {
        const target = quotedIn(warning);
        const exists = target.includes("/")
          ? existsSync(join(folder, warning.file, "..", target))
          : bare.has(fold(target));
        assert.not.ok(exists, `${warning.file}: ${target}`);
      }
    },
  );
}

test.run();
