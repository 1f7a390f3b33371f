import { createServer, request as httpRequest } from "node:http";
import { request as httpsRequest } from "node:https";
import { pipeline } from "node:stream";
import type { Manifest } from "../format/manifest.js";
import type { Log } from "./log.js";
import { listenForWorkerd } from "./loopback.js";

type Relay = { readonly port: number; close(): void };

/** Every server that the worker may contact under this build. */
export function outboundOrigins({ auth }: Manifest): string[] {
  return auth.providers.flatMap(({ origins }) => origins);
}

/**
 * A proxy for all of workerd's outgoing requests. workerd's own allow list is fixed at start and names IP addresses;
 * this one follows the build, goes by origin, and trusts the certificates that Node does.
 */
export async function startRelay(origins: () => readonly string[], log: Log): Promise<Relay> {
  const server = createServer({ requireHostHeader: false }, (request, response) => {
    const url = URL.canParse(request.url ?? "") ? new URL(request.url ?? "") : null;
    if (!url || !origins().includes(url.origin)) return void response.writeHead(403).end();
    const send = url.protocol === "https:" ? httpsRequest : httpRequest;
    // A fresh connection each time: a kept one may have been closed, and a code must not be sent twice.
    const options = { method: request.method, headers: { ...request.headers, host: url.host }, agent: false };
    const upstream = send(url, options, (answer) => {
      const { statusCode = 0, headers } = answer;
      const { connection: _connection, ...passed } = headers;
      response.writeHead(statusCode >= 200 ? statusCode : 502, passed);
      pipeline(answer, response, () => {});
    });
    upstream.on("error", (error) => {
      if (response.headersSent || response.destroyed) return void response.destroy();
      log(`${url.origin} cannot be reached: ${error.message}`);
      response.writeHead(502).end();
    });
    response.on("close", () => upstream.destroy());
    request.pipe(upstream);
  });
  return {
    port: await listenForWorkerd(server),
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
