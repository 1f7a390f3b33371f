// Lets a shell script call the CLI inside the test's process, where its modules are loaded once.
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { writeFiles } from "./files.js";
import { inProcess } from "./in-process.js";

/** A command to use in place of `GATEFOLD`. It has the limits of `inProcess`, and reads no input. */
export async function relayedGatefold() {
  const server = createServer({ allowHalfOpen: true }, async (socket) => {
    const { args, ...options } = await json(socket.iterator({ destroyOnReturn: false }));
    socket.end(JSON.stringify(await inProcess(args, options)));
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const client = `const socket = require("node:net").connect(${server.address().port}, "127.0.0.1");
socket.end(JSON.stringify({ args: process.argv.slice(2), cwd: process.cwd(), env: process.env }));
require("node:stream/consumers").json(socket).then(({ status, stdout, stderr }) => {
  process.stdout.write(stdout);
  process.stderr.write(stderr);
  process.exitCode = status;
});
`;
  return [process.execPath, join(writeFiles({ "client.cjs": client }), "client.cjs")];
}
