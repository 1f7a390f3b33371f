import { createRequire } from "node:module";
import { join } from "node:path";
import { COMPATIBILITY_DATE } from "../dist/serve/workerd-config.js";
import { eventually, start } from "../test/support/cli.js";
import { writeFiles } from "../test/support/files.js";
import { cookiesOf, latencies, visitsTo, workerdMemory, wrk } from "./load.js";
import { inTurns, median, megabytes, percentile, report, times } from "./measure.js";
import { withServer } from "./served.js";

const BARE_CONFIG = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [
    (name = "bare", worker = (compatibilityDate = "${COMPATIBILITY_DATE}", modules = [(name = "worker.js", esModule = embed "worker.js")],
      bindings = [(name = "FILES", service = "files")])),
    (name = "files", disk = "files"),
  ],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "bare")],
);`;

/** A worker that only passes files on from disk. They are at /0, /1 and so on. */
async function withBareWorker(bodies, work) {
  const cwd = writeFiles({
    "config.capnp": BARE_CONFIG,
    "worker.js": "export default { fetch: (request, env) => env.FILES.fetch(request.url) };",
    ...Object.fromEntries(bodies.map((bytes, index) => [`files/${index}`, bytes])),
  });
  const workerd = start(
    [createRequire(import.meta.url)("workerd").default, "serve", join(cwd, "config.capnp"), "--control-fd=1"],
    { cwd },
  );
  try {
    return await work(`http://127.0.0.1:${await eventually(() => /"port":(\d+)/.exec(workerd.stdout)?.[1])}`);
  } finally {
    workerd.child.kill();
  }
}

async function compareRates(what, server, requests, bareRequests, bareOrigin, target) {
  const rateOf = (origin, list) => async () => {
    const { rate, refused } = await wrk(origin, list, 4);
    if (refused > 0) throw new Error(`${refused} requests were refused`);
    return rate;
  };
  const { gate, bare } = await inTurns(3, {
    gate: rateOf(server.origin, requests),
    bare: rateOf(bareOrigin, bareRequests),
  });
  report(
    what,
    `${times(gate / bare)} (${Math.round(gate)} against ${Math.round(bare)} a second)`,
    target && `at least ${target} ×`,
    target && gate >= target * bare,
  );
}

export function requests({ input, pages, scratch }) {
  const work = async (server) => {
    const cookies = await cookiesOf(server, 100);
    // First, while nothing is cached. The worker has one thread, so a request's whole time is an upper bound on its CPU.
    const { views, searches } = visitsTo(pages, cookies[0], 2000);
    for (const [what, list] of [
      ["a page view", views],
      ["a search", searches],
    ]) {
      const taken = await latencies(server.origin, list);
      const high = percentile(taken, 0.99);
      report(
        `Time for ${what}, 99th percentile`,
        `${high.toFixed(1)} ms (median ${median(taken).toFixed(1)} ms)`,
        "under 10 ms",
        high < 10,
      );
    }

    const restricted = pages.filter((page) => page.restricted).slice(0, 1000);
    const bodies = [];
    for (const { path } of restricted) bodies.push((await server.request(path, { cookie: cookies[0] })).bytes);
    const typical = bodies.findIndex(({ length }) => length >= 15_000 && length < 18_000);
    await withBareWorker(bodies, async (bare) => {
      const visit = (page, user) => ({ path: restricted[page].path, headers: { Cookie: cookies[user] } });
      const file = (page, user) => ({ ...visit(page, user), path: `/${page}` });
      await compareRates(
        "One restricted page of 16 kB, beside a bare worker",
        server,
        [visit(typical, 0)],
        [file(typical, 0)],
        bare,
        0.9,
      );
      // Every user meets every page, so that no answer is asked for twice before 100,000 others.
      const all = (make) =>
        Array.from({ length: 100_000 }, (_, at) => make(at % 1000, (at + Math.floor(at / 1000)) % 100));
      await compareRates("The same over 1,000 pages and 100 users", server, all(visit), all(file), bare);
    });
  };
  return withServer(input, work, { scratch });
}

export function memory({ input, pages, scratch }) {
  const work = async (server) => {
    const cookies = await cookiesOf(server, 200);
    const { searches } = visitsTo(pages, "", 1000);
    const visit = (at) => ({
      path:
        at % 50 === 0
          ? searches[(at / 50) % 1000].path
          : at % 20 === 1
            ? `/missing-${at}`
            : pages[(at * 7919) % pages.length].path,
      headers: {
        Cookie: at % 20 === 2 ? `gatefold-session=forged${at}` : cookies[(at + Math.floor(at / 1000)) % cookies.length],
        "X-Forwarded-For": `127.${(at >> 16) & 255}.${(at >> 8) & 255}.${at & 255}`,
      },
    });
    const samples = [];
    let sent = 0;
    for (let round = 0; sent < 1_000_000 && round < 60; round++) {
      sent += (
        await wrk(
          server.origin,
          Array.from({ length: 100_000 }, (_, at) => visit(sent + at)),
          10,
        )
      ).count;
      samples.push(workerdMemory(server));
    }
    const half = Math.floor(samples.length / 2);
    const [early, late] = [Math.max(...samples.slice(0, half)), Math.max(...samples.slice(half))];
    const figures = `${times(late / early)} (${megabytes(early)}, then ${megabytes(late)})`;
    report(
      `workerd's peak memory over ${sent.toLocaleString("en")} requests, second half against first`,
      figures,
      "flat: at most 1.1 ×",
      late <= early * 1.1,
    );
  };
  return withServer(input, work, { scratch, args: ["--trust-proxy"] });
}
