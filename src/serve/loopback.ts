import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";

/** Starts a server that workerd will call, on a free loopback port, and returns the port. */
export async function listenForWorkerd(server: Server): Promise<number> {
  // workerd closes idle connections itself, so it never sends on one that has just been closed here.
  server.keepAliveTimeout = 0;
  await once(server.listen(0, "127.0.0.1"), "listening");
  return (server.address() as AddressInfo).port;
}
