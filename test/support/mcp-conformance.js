import { request as httpRequest } from "node:http";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { run } from "./cli.js";
import { ROOT } from "./files.js";
import { withLoopback } from "./loopback.js";

const SUITE = [process.execPath, join(ROOT, "node_modules/@modelcontextprotocol/conformance/dist/index.js")];

/** The suite cannot sign in, so its requests are passed on with a token, and otherwise as they are. */
function passOn(request, server, token) {
  const { port } = new URL(server.url);
  const headers = { ...request.headers, authorization: `Bearer ${token}` };
  return new Promise((resolve, reject) => {
    const sent = httpRequest(
      { host: "127.0.0.1", port, path: request.url, method: request.method, headers },
      (response) =>
        response
          .toArray()
          .then((chunks) => resolve([response.statusCode, Buffer.concat(chunks), response.headers]), reject),
    );
    request.pipe(sent.on("error", reject));
  });
}

/** Runs scenarios of MCP's official conformance suite against a server. */
export function assertConforms(server, token, scenarios) {
  const runEach = async (origin) => {
    for (const scenario of scenarios) {
      const { status, stdout, stderr } = await run([
        ...SUITE,
        "server",
        "--url",
        `${origin}/-/mcp`,
        "--scenario",
        scenario,
      ]);
      assert.is(status, 0, stdout + stderr);
      assert.match(stdout, /Passed: ([1-9])\/\1, 0 failed/);
    }
  };
  return withLoopback((request) => passOn(request, server, token), runEach);
}
