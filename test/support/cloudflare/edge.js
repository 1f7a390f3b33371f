// Cloudflare's network in front of a worker. It passes plain HTTP on, as a zone without Always Use HTTPS does. Access
// follows developers.cloudflare.com/cloudflare-one/access-controls/service-credentials/service-tokens.
import { once } from "node:events";
import { createServer, request as httpRequest } from "node:http";
import { viaEdge } from "./via-edge.js";

/** `workerAt` gives the running worker for a URL, if there is one. Set `access` to `{id, secret}` to turn Access on. */
export async function startEdge(workerAt) {
  const server = createServer(async (request, response) => {
    const { "stand-in-url": address, ...headers } = request.headers;
    const url = new URL(address);
    edge.requests.push({ url, headers });
    const refusal = edge.access && refusalOfAccess(edge.access, url, headers);
    if (refusal) return response.writeHead(...refusal).end();
    const worker = await workerAt(url);
    if (!worker) return response.writeHead(522).end();
    const forwarded = {
      host: url.host,
      "x-forwarded-proto": url.protocol.slice(0, -1),
      "cf-connecting-ip": "127.0.0.1",
    };
    const options = { method: request.method, headers: { ...headers, ...forwarded }, agent: false };
    const passed = httpRequest(worker.origin + url.pathname + url.search, options, (answer) => {
      answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    });
    request.pipe(passed.on("error", () => response.destroy()));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  const stop = () => server.close().closeAllConnections();
  const edge = { origin, fetch: viaEdge(origin), access: null, requests: [], stop };
  return edge;
}

function refusalOfAccess({ id, secret }, url, headers) {
  if (!headers["cf-access-client-id"])
    return [
      302,
      { location: `https://team.access.test/cdn-cgi/access/login/${url.host}?redirect_url=${url.pathname}` },
    ];
  return headers["cf-access-client-id"] === id && headers["cf-access-client-secret"] === secret ? null : [403];
}
