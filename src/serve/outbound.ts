import { once } from "node:events";
import { createServer, request as httpRequest } from "node:http";
import { request as httpsRequest } from "node:https";
import type { AddressInfo } from "node:net";
import { pipeline } from "node:stream";
import type { Manifest } from "../format/manifest.js";
import type { Log } from "./log.js";

export type Relay = { readonly port: number; close(): void };

/** Every server that the worker may contact under this build. */
export function outboundOrigins({ auth }: Manifest): string[] {
  return auth.providers.flatMap(({ origins }) => origins);
}

/**
 * workerd's only way out. Its own grants are fixed at start and name whole addresses; this one follows the build,
 * goes by scheme, host and port, and trusts the certificates that Node does.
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
  // workerd closes idle connections itself, so it never sends on one that has just been closed here.
  server.keepAliveTimeout = 0;
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
