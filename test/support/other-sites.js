// Small sites for other tools, read in this process.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Report } from "../../dist/base/diagnostic.js";
import { draftKeyAt } from "../../dist/model/schedule.js";
import { folderSource } from "../../dist/system/folder-source.js";
import { readWiki } from "../../dist/wiki/wiki.js";
import { writtenPageOf } from "../../dist/wiki/written-for/facts.js";
import { page, temporaryFolder, writeFiles } from "./files.js";
import { inProcess } from "./in-process.js";
import { brief } from "./wiki.js";

const NOW = Date.UTC(2030, 0, 1);

export const textFiles = (...paths) => Object.fromEntries(paths.map((path) => [path, "Text.\n"]));

export function readSite(tool, files, settings = "") {
  const report = new Report();
  const folder = writeFiles({ "gatefold.yml": `acl: {read: everyone}\nwritten_for: ${tool}\n${settings}`, ...files });
  const wiki = readWiki(folderSource(folder), report);
  const ofMenu = new Report();
  const menu = wiki.writtenFor.site.menuOf?.(
    wiki.pages.map((page) => writtenPageOf(page, wiki.paths, wiki.settings)),
    ofMenu,
  );
  return {
    published: wiki.pages.flatMap((page) => (draftKeyAt(page, NOW) ? [] : page.name)).sort(),
    attachments: wiki.listing.attachment.toSorted(),
    addresses: Object.fromEntries(wiki.pages.map(({ name, facts }) => [name, facts.addresses[0]])),
    facts: Object.fromEntries(wiki.pages.map(({ name, facts }) => [name, facts])),
    redirects: wiki.writtenFor.site.redirects?.map(({ from, to }) => `${from} ${to}`),
    menu: menu && outlineOf(menu),
    diagnostics: [...report.diagnostics, ...ofMenu.diagnostics].map(brief),
  };
}

/** One line for each item, indented by its depth. */
function outlineOf(items, indent = "") {
  return items.flatMap(({ label, file, url, folder, items: below = [] }) => [
    indent + [label, file ?? url ?? (folder === undefined ? undefined : `${folder}/*`)].filter(Boolean).join(": "),
    ...outlineOf(below, `${indent}  `),
  ]);
}

/** A test for each row of `{ name: [files, expected, settings] }`. Unless it says otherwise, a site has no diagnostics. */
export function testSites(tool, common, rows) {
  for (const [name, [files, expected, settings]] of Object.entries(rows)) {
    test(`${tool}: ${name}`, () => {
      const site = readSite(tool, { ...common, ...files }, settings);
      const wanted = { diagnostics: [], ...expected };
      assert.equal(Object.fromEntries(Object.keys(wanted).map((key) => [key, site[key]])), wanted);
    });
  }
}

/** The front page that a stranger gets, which must be the same whether some pages are restricted or missing. */
export async function sameHomeWithout(paths, files) {
  const homeOf = async (text) => {
    const entries = Object.entries({ ...files, ...Object.fromEntries(paths.map((path) => [path, text])) });
    const cwd = writeFiles(Object.fromEntries(entries.filter(([, content]) => content !== null)));
    const output = temporaryFolder();
    const { status, stderr } = await inProcess(["export", "--as", "anonymous", "--output", output], { cwd });
    assert.is(status, 0, stderr);
    return readFileSync(join(output, "index.html"), "utf8");
  };
  const home = await homeOf(null);
  assert.is(await homeOf(page("acl: {read: [signed-in]}")), home);
  return home;
}
