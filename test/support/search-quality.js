// Measures how well search finds things, for bench/quality.js and for a test of its floor. docs/search.md has the method.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { copyFolder, ROOT, writeFiles } from "./files.js";
import { KINDS } from "./known-items.js";

const DATA = join(ROOT, "../shared/search");
export const hasSearchData = existsSync(DATA);

/** The best percentage of five other engines on the known items of oppia-wiki. */
export const BEST_PEERS = { exact: 99.6, typo: 97.4, plural: 96.6, half: 97.5, extra: 98.7 };

export function rowsOf(name) {
  return readFileSync(join(DATA, `${name}.jsonl`), "utf8")
    .trim()
    .split("\n")
    .map(JSON.parse);
}

export const publicCopyOf = (folder) => writeFiles({ "gatefold.yml": "acl: public" }, copyFolder(folder));

export function cranfieldWiki() {
  const asText = (text) => text.replace(/[^\w\s]/g, "\\$&");
  const pages = rowsOf("documents").map(({ id, title, text }) => [
    `${id}.md`,
    `---\ntitle: ${JSON.stringify(title || id)}\n---\n${asText(text)}\n`,
  ]);
  return writeFiles({ "gatefold.yml": "acl: public", ...Object.fromEntries(pages) });
}

/** A function from a query to the names of its first ten hits on a server. */
export function searchOn(server) {
  return async (q) => {
    const { text } = await server.request(`/-/search?${new URLSearchParams({ q })}`, {
      headers: { accept: "application/json" },
    });
    return JSON.parse(text).results.map(({ url }) => decodeURIComponent(url.slice(1)));
  };
}

/** The mean nDCG@10 over Cranfield's questions. */
export async function ndcgOf(find) {
  const discounted = (gains) => gains.slice(0, 10).reduce((sum, gain, rank) => sum + gain / Math.log2(rank + 2), 0);
  const [queries, judgements] = [rowsOf("queries"), rowsOf("judgements")];
  let sum = 0;
  for (const { id, text } of queries) {
    const gains = new Map(
      judgements.filter(({ query }) => query === id).map(({ document, gain }) => [String(document), gain]),
    );
    const found = await find(
      text
        .toLowerCase()
        .replace(/[^a-z\d]+/g, " ")
        .trim(),
    );
    sum +=
      discounted(found.map((name) => gains.get(name) ?? 0)) / discounted([...gains.values()].sort((a, b) => b - a));
  }
  return sum / queries.length;
}

/** By kind, how many queries there are, and the percentage whose page is among the first three hits. */
export async function knownItemScores(find, items) {
  const scores = {};
  for (const kind of KINDS) {
    const asked = items.filter((item) => item.kind === kind);
    const missed = [];
    for (const { query, page } of asked) {
      if (!(await find(query)).slice(0, 3).includes(page.replaceAll(" ", "-"))) missed.push(`${query} (${page})`);
    }
    scores[kind] = { count: asked.length, percent: 100 * (1 - missed.length / asked.length), missed };
  }
  return scores;
}
