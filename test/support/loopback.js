import { randomInt } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";

/** Serves on loopback for the length of `work`. `answer` turns a request into `[status, body, headers]`. */
export async function withLoopback(answer, work) {
  const server = createServer(async (request, response) => {
    const [status, body = "", headers = {}] = await answer(request);
    response.writeHead(status, headers).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    return await work(`http://127.0.0.1:${server.address().port}`);
  } finally {
    server.close();
    server.closeAllConnections();
  }
}

/**
 * For a program that must be told its port before it starts, or one that is down. It lies below the ports that the
 * system hands out, one of which another test's server could be given meanwhile.
 */
export async function freePort() {
  const [server, port] = [createServer(), randomInt(20_000, 32_768)];
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (error) {
    if (error.code === "EADDRINUSE") return freePort();
    throw error;
  }
  await once(server.close(), "close");
  return port;
}
