// The CPU time of searches of several kinds, the costliest included, in the bundle for Cloudflare.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cookiesOf, cpuClockOf, latencies, visitsTo } from "./load.js";
import { median, percentile, report } from "./measure.js";
import { withDeployed } from "./served.js";

/** By kind, its queries. The first three are what people type, and have a target. */
export function queriesFor({ input, pages }) {
  const titles = visitsTo(pages, "", 2000).searches.map(({ path }) => new URLSearchParams(path.split("?")[1]).get("q"));
  const texts = Array.from({ length: 200 }, (_, index) =>
    readFileSync(join(input, pages[(index * 7919) % pages.length].file), "utf8"),
  )
    .map((text) => (text.match(/\b[a-z]+\b/g) ?? []).join(" "))
    .filter((text) => text.length > 1000);
  const many = (make) => Array.from({ length: 50 }, (_, index) => make(index)).join(" ");
  return {
    "words of a title": titles,
    "the same with two letters swapped": titles.slice(0, 500).map((query) => query.replace(/(\w\w)(\w)(\w)/, "$1$3$2")),
    "a question of twelve words": texts.flatMap((text) =>
      [20, 60, 100].map((start) =>
        text
          .split(" ")
          .slice(start, start + 12)
          .join(" "),
      ),
    ),
    "a question of 1,000 characters": texts.map((text) => text.slice(0, 1000)),
    "50 filters": texts.slice(0, 50).map((text) => `${text.slice(0, 20)} ${many((index) => `folder:part-${index}`)}`),
    "a phrase of the commonest words": Array(20).fill(`"${"the to a and of ".repeat(4)}" "of the"`),
  };
}

export function searches(wiki) {
  const work = async (server) => {
    const [cookie] = await cookiesOf(server, 1);
    for (const [index, [kind, queries]] of Object.entries(queriesFor(wiki)).entries()) {
      const headers = { cookie, accept: "text/html" };
      const requests = queries.map((q) => ({ path: `/-/search?${new URLSearchParams({ q })}`, headers }));
      const taken = await latencies(server.origin, requests, cpuClockOf(server));
      const high = percentile(taken, 0.99);
      const target = index < 3 ? ["under 10 ms", high < 10] : [];
      report(
        `CPU time of a search, 99th percentile: ${kind}`,
        `${high.toFixed(1)} ms (median ${median(taken).toFixed(1)} ms)`,
        ...target,
      );
    }
  };
  return withDeployed(wiki.scratch, work);
}
