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

/** For a program that must be told its port before it starts. */
export async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}
