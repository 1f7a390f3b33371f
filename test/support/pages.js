// Builds a small wiki in memory and reads it as a visitor, fast enough for thousands of cases.

import { admits } from "../../dist/acl/guard.js";
import { WikiError } from "../../dist/index.js";
import { treeSource } from "../../dist/model/tree.js";
import { allPassages } from "../../dist/site/passages.js";
import { sourceTextOf } from "../../dist/site/source-text.js";
import { CREW_WIKI } from "./files.js";
import { principalsOf } from "./principals.js";
import { checkWithoutLayouts } from "./wiki.js";

export const VAULT = { "gatefold.yml": "acl: {read: everyone}\nlinks: obsidian\n" };

function memorySource(files) {
  const entries = Object.entries(files).flatMap(([path, content]) => {
    if (content === null) return [];
    const bytes = Buffer.from(content);
    return [[path, { kind: "file", id: path, size: bytes.length, read: () => bytes }]];
  });
  return treeSource(new Map(entries));
}

const brief = ({ file, line, code }) => `${file}:${line} ${code}`;

/** The crew wiki with some files added. If it does not build, the result holds only `errors`. */
export async function build(files) {
  let site;
  try {
    site = await checkWithoutLayouts(memorySource({ ...CREW_WIKI, ...files }));
  } catch (error) {
    if (!(error instanceof WikiError)) throw error;
    return { errors: error.diagnostics.filter(({ severity }) => severity === "error").map(brief) };
  }
  const passes = (guard, name) => admits(guard, principalsOf(site.wiki.rules, name));
  const show = (segments, name) =>
    segments.map((each) => (typeof each === "string" ? each : passes(each.guard, name) ? each.html : "")).join("");
  const pageCalled = (name) => site.pages.find(({ page }) => page.name === name);
  const wiki = {
    errors: [],
    warnings: site.warnings.filter(({ code }) => code !== "weak-hash").map(brief),
    page: (name) => pageCalled(name)?.page,
    reads: (name, as = "ben") => passes(pageCalled(name).passage.readers, as),
    html: (name = "Home", as = "ben") => show(pageCalled(name).content, as),
    properties: (name = "Home", as = "ben") => show(pageCalled(name).properties, as),
    markdown: (name = "Home", as = "ben") => {
      const { passage: own } = pageCalled(name);
      const parts = allPassages(own);
      return show(
        sourceTextOf(own.source).map(({ passage, text }) =>
          passage === 0 ? text : { guard: parts[passage].readers, html: text },
        ),
        as,
      );
    },
    files: (as = "ben") => [...site.attachments].flatMap(([path, guard]) => (passes(guard, as) ? [path] : [])).sort(),
    backlinks: (name, as = "ben") =>
      site.linker.backlinksTo(name).flatMap((link) => (passes(link.when, as) ? [link.name] : [])),
    /** The HTML and the Markdown of each page that they may read, and each file that they may fetch. */
    everything: (as = "ben") =>
      [
        ...site.pages.flatMap(({ page: { name } }) =>
          wiki.reads(name, as) ? [wiki.html(name, as), wiki.markdown(name, as), wiki.properties(name, as)] : [],
        ),
        ...wiki.files(as).map((path) => files[path]),
      ].join("\n"),
  };
  return wiki;
}

/** The HTML of one page, which must build. */
export async function htmlOf(text, files = {}, as = "ben") {
  const wiki = await build({ "Home.md": text, ...files });
  if (wiki.errors.length > 0) throw new Error(`it does not build: ${wiki.errors}`);
  return wiki.html("Home", as).trim();
}

/** Each element below a parse5 node, outermost first. */
export function elementsOf(node) {
  return (node.childNodes ?? []).flatMap((child) => (child.tagName ? [child, ...elementsOf(child)] : []));
}

export const attributeOf = (element, wanted) => element.attrs.find(({ name }) => name === wanted)?.value;

/** Options for fast-check. `FUZZ_RUNS` and `FUZZ_SEED` make a longer or another search. */
export const seeded = (runs) => ({
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? runs),
});
