import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import { createServer } from "node:http";
import { listenForWorkerd } from "./loopback.js";

/** How the worker reaches something that runs in Node. Whoever has the token is taken for the worker. */
export type EndpointAddress = { readonly port: number; readonly token: string };

export type Endpoint = EndpointAddress & { stop(): Promise<void> };

type Service = {
  /** Its result is sent as JSON. */
  answer(message: Buffer): Promise<unknown>;
  onError(error: unknown): void;
  /** Runs once no new request is taken, and before those under way are cut off. */
  finish?(): Promise<unknown>;
};

/** Listens on loopback. */
export async function startEndpoint({ answer, onError, finish }: Service): Promise<Endpoint> {
  const token = randomBytes(32).toString("hex");
  const digest = (text = ""): Buffer => createHash("sha256").update(text).digest();
  const server = createServer(async (request, response) => {
    if (!timingSafeEqual(digest(request.headers.authorization), digest(`Bearer ${token}`))) {
      return void response.writeHead(403, { Connection: "close" }).end();
    }
    try {
      response.end(JSON.stringify(await answer(Buffer.concat(await request.toArray()))));
    } catch (error) {
      onError(error);
      response.writeHead(500).end();
    }
  });
  return {
    port: await listenForWorkerd(server),
    token,
    async stop() {
      server.close();
      await finish?.();
      server.closeAllConnections();
    },
  };
}
