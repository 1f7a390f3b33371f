// What decides the plan that `deploy` names: the CPU time of the bundle for Cloudflare, with an asset binding like theirs.
import { appendFileSync, readFileSync, rmSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { mebibytes } from "../dist/base/bytes.js";
import { indexBytesOf } from "../dist/deploy/fit.js";
import { MCP_HEADERS, makeToken } from "../test/support/assistant.js";
import { temporaryFolder, writeFiles } from "../test/support/files.js";
import { cpuClockOf, latencies, visitsTo } from "./load.js";
import { median, percentile, report, timedBuild } from "./measure.js";
import { queriesFor } from "./searches.js";
import { withDeployed } from "./served.js";
import { PEOPLE, writeWiki } from "./wiki.js";

const PAGE_COUNTS = [1000, 2000, 5000];
const FILE_MEBIBYTES = [5, 60, 250, 1024];
const LISTS = ["/-/pages", "/-/recent", "/-/tags", "/feed.xml", "/sitemap.xml", "/llms.txt", "/-/account"];

async function reportCpu(what, worker, requests) {
  const taken = await latencies(worker.origin, requests, cpuClockOf(worker));
  const high = percentile(taken, 0.99);
  const others = `median ${median(taken).toFixed(1)} ms, first ${taken[0].toFixed(1)} ms`;
  report(what, `${high.toFixed(1)} ms (${others})`, "under 10 ms", high < 10);
}

const searchFor = (q) => `/-/search?${new URLSearchParams({ q })}`;

/** By kind, a function that gives requests to a worker. */
function requestsFor(wiki) {
  const queries = queriesFor(wiki);
  const titles = queries["words of a title"].slice(0, 500);
  const pages = visitsTo(wiki.pages, "", 500).views.map(({ path }) => path);
  const browse = (paths) => (_, cookie) => paths.map((path) => ({ path, headers: { cookie, accept: "text/html" } }));
  const call = (name, inputs) => async (worker, cookie) => {
    const headers = { ...MCP_HEADERS, authorization: `Bearer ${await makeToken(worker, { cookie })}` };
    const message = (input) => ({ jsonrpc: "2.0", id: 1, method: "tools/call", params: { name, arguments: input } });
    return inputs.map((input) => ({ path: "/-/mcp", headers, body: JSON.stringify(message(input)) }));
  };
  return {
    "a page view": browse(pages),
    "a search for words of a title": browse(titles.map(searchFor)),
    "a question of twelve words": browse(queries["a question of twelve words"].map(searchFor)),
    "an assistant's search": call(
      "search",
      titles.map((query) => ({ query })),
    ),
    "an assistant's fetch": call(
      "fetch",
      pages.map((id) => ({ id })),
    ),
    "lists, feeds and the account page": browse(Array(50).fill(LISTS).flat()),
    "who may read a page": browse(pages.map((path) => `/-/access${path}`)),
  };
}

/** Each kind gets a new worker, so that its caches start empty. */
async function wikiOf(count) {
  const [input, scratch] = [temporaryFolder(), temporaryFolder()];
  const pages = writeWiki(input, count);
  appendFileSync(join(input, "gatefold.yml"), "mcp: true\nurl: http://localhost\n");
  await timedBuild(input, scratch);
  const size = `${count.toLocaleString("en")} pages`;
  const manifest = JSON.parse(readFileSync(join(scratch, "out/manifest.json"), "utf8"));
  report(`${size}: the search index`, mebibytes(indexBytesOf(manifest)));
  for (const [kind, requestsTo] of Object.entries(requestsFor({ input, pages }))) {
    await withDeployed(scratch, async (worker) => {
      const requests = await requestsTo(worker, await worker.signIn("user0", PEOPLE.password));
      await reportCpu(`${size}, 99th percentile: ${kind}`, worker, requests);
    });
  }
}

async function files() {
  const names = FILE_MEBIBYTES.map((size) => `${size}.bin`);
  const input = writeFiles({
    "gatefold.yml": "acl: public\n",
    "Home.md": names.map((name) => `[file](${name})`).join(" "),
    ...Object.fromEntries(names.map((name) => [name, ""])),
  });
  for (const size of FILE_MEBIBYTES) truncateSync(join(input, `${size}.bin`), size * 2 ** 20);
  const scratch = temporaryFolder();
  await timedBuild(input, scratch);
  await withDeployed(scratch, async (worker) => {
    for (const size of FILE_MEBIBYTES) {
      const path = `/${size}.bin`;
      await latencies(worker.origin, [{ path }]);
      const { subrequests, bytesRead } = await worker.usage();
      const figures = `${subrequests} subrequests, and ${bytesRead} bytes through the script`;
      report(`A file of ${size} MiB: all of it`, figures, "at most 50", subrequests <= 50);
      const seeks = Array.from({ length: 200 }, (_, index) => {
        const start = Math.floor(((index * 0.618) % 1) * size * 2 ** 20);
        return { path, headers: { range: `bytes=${start}-${start + 1}` } };
      });
      await reportCpu(`A file of ${size} MiB, 99th percentile: a seek`, worker, seeks);
    }
  });
  rmSync(scratch, { recursive: true });
}

export async function cloudflare() {
  for (const count of PAGE_COUNTS) await wikiOf(count);
  await files();
}
