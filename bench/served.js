// The two ways in which the benchmark runs a wiki.
import { join } from "node:path";
import { runBuild } from "../test/support/cloudflare/worker.js";
import * as tests from "../test/support/server.js";

/** `gatefold serve` as it is, without the tests' stand-ins. */
export const serve = (wiki, options) => tests.serve(wiki, { ...options, likeCloudflare: false });
export const withServer = (wiki, work, options) => tests.withServer(wiki, work, { ...options, likeCloudflare: false });

/** Runs the bundle for Cloudflare, from a build under `scratch`, with an asset binding like theirs. */
export async function withDeployed(scratch, work) {
  const worker = await runBuild(join(scratch, "out"), { isTimed: true });
  try {
    return await work(worker);
  } finally {
    await worker.stop();
  }
}
