import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { checkFit } from "../dist/deploy/fit.js";
import { CLOUDFLARE } from "../dist/deploy/limits.js";
import { workerScript } from "../dist/deploy/project.js";
import { temporaryFolder } from "../test/support/files.js";
import { workerSite } from "./decisions.js";
import { cookiesOf, latencies, visitsTo, workerdMemory } from "./load.js";
import { inTurns, median, megabytes, report, seconds, timed, timedBuild, times } from "./measure.js";
import { serve, withServer } from "./served.js";
import { writeWiki } from "./wiki.js";

/** Writes a wiki and builds it from cold. */
export async function builtWiki(count) {
  const [input, scratch] = [temporaryFolder(), temporaryFolder()];
  const pages = writeWiki(input, count);
  return { input, scratch, pages, cold: await timedBuild(input, scratch) };
}

function discard({ input, scratch }) {
  for (const folder of [input, scratch]) rmSync(folder, { recursive: true });
}

export async function scale(small) {
  const large = await builtWiki(50_000);
  const growth = (what, from, to, show, limit) =>
    report(
      `50,000 pages against 5,000: ${what}`,
      `${times(to / from)} (${show(to)} against ${show(from)})`,
      `at most ${limit} ×`,
      to <= from * limit,
    );
  growth("build time", small.cold.seconds, large.cold.seconds, seconds, 12);
  growth("build memory", small.cold.bytes, large.cold.bytes, megabytes, 12);

  const servers = [];
  try {
    for (const { input, scratch, pages } of [small, large]) {
      const server = await serve(input, { scratch });
      servers.push({ ...server, ...visitsTo(pages, (await cookiesOf(server, 1))[0], 1000) });
    }
    for (const [kind, what, limit] of [
      ["views", "a page view", 1.2],
      ["searches", "a search", 3],
    ]) {
      const [inSmall, inLarge] = servers.map(
        (server) => async () => median(await latencies(server.origin, server[kind])),
      );
      const taken = await inTurns(3, { inSmall, inLarge });
      growth(what, taken.inSmall, taken.inLarge, (value) => `${value.toFixed(2)} ms`, limit);
    }
  } finally {
    for (const server of servers) await server.stop();
    discard(large);
  }
}

/** Parses and indexes the manifest as the worker does when it starts, in Node's V8, which can report its heap. */
async function startUp(manifestFile) {
  const script = `import { readFileSync } from "node:fs"; import { Build } from ${JSON.stringify(await workerSite())};
    const text = readFileSync(process.argv[1], "utf8");
    const started = performance.now(); globalThis.kept = [text, new Build(JSON.parse(text))]; const time = performance.now() - started;
    gc(); console.log(JSON.stringify({ time, heap: process.memoryUsage().heapUsed }));`;
  return JSON.parse(
    (await timed([process.execPath, "--expose-gc", "--input-type=module", "-e", script, manifestFile])).stdout,
  );
}

export async function huge() {
  const wiki = await builtWiki(100_000);
  const { input, scratch, pages, cold } = wiki;
  try {
    report(
      "100,000 pages: the build",
      `${megabytes(cold.bytes)}, in ${seconds(cold.seconds)}`,
      "under 4 GB",
      cold.bytes < 4e9,
    );
    const output = join(scratch, "out");
    const manifest = JSON.parse(readFileSync(join(output, "manifest.json"), "utf8"));
    const script = Buffer.byteLength(workerScript(output, manifest));
    const fits = script <= CLOUDFLARE.scriptBytes && manifest.assets.length <= CLOUDFLARE.assetFiles.paid;
    report("100,000 pages: what `deploy` says", checkFit(manifest, script), "64 MiB and 100,000 files", fits);
    const { time, heap } = await startUp(join(output, "manifest.json"));
    report("100,000 pages: the worker's start-up", `${Math.round(time)} ms`, "under 1 s", time < 1000);

    const work = async (server) => {
      const { views, searches } = visitsTo(pages, (await cookiesOf(server, 1))[0], 3000);
      await latencies(server.origin, [...views, ...searches.slice(0, 500)]);
      return workerdMemory(server);
    };
    const { CACHE_BYTES } = await import(await workerSite());
    const whole = await withServer(input, work, { scratch });
    const figures = `${megabytes(heap)} at the start, and caches of at most ${megabytes(CACHE_BYTES)}`;
    report("100,000 pages: the worker's memory, estimated", figures, "under 128 MB");
    report("100,000 pages: all of workerd after 3,500 requests, uncollected garbage included", megabytes(whole));
  } finally {
    discard(wiki);
  }
}
