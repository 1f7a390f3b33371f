import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { printable } from "../../base/diagnostic.js";
import type { Manifest } from "../../format/manifest.js";
import type { BuildOptions } from "../../publish/build.js";
import type { Following } from "../follow/following.js";

/** What the editor needs of the server that it runs in. */
export type HostingServer = BuildOptions & {
  readonly dev: boolean;
  /** Under `--follow` there is no checkout. */
  readonly following?: Following;
  manifest(): Manifest;
  /** Takes up the output folder's build. */
  refresh(): Promise<void>;
  log(line: string): void;
};

/** How the worker reaches the editor. Whoever has the token can act as anyone. */
export type EditorAddress = { readonly port: number; readonly token: string };

export type EditorEndpoint = EditorAddress & { stop(): Promise<void> };

/** Listens on loopback. The editor itself is loaded when the first question comes. */
export async function startEditor(host: HostingServer): Promise<EditorEndpoint> {
  const token = randomBytes(32).toString("hex");
  const open = async () => {
    const [{ EditorService }, { LocalEditorHost }] = await Promise.all([
      import("../../editor/service.js"),
      import("./local-host.js"),
    ]);
    const editorHost = new LocalEditorHost(host);
    return { service: new EditorService(editorHost), editorHost };
  };
  let opened: ReturnType<typeof open> | undefined;
  const answer = async (request: IncomingMessage): Promise<string> => {
    opened ??= open();
    const message = Buffer.concat(await request.toArray());
    return JSON.stringify(await (await opened).service.answer(message));
  };
  const digest = (text = ""): Buffer => createHash("sha256").update(text).digest();
  const server = createServer((request, response) => {
    if (!timingSafeEqual(digest(request.headers.authorization), digest(`Bearer ${token}`))) {
      return void response.writeHead(403, { Connection: "close" }).end();
    }
    answer(request).then(
      (json) => response.end(json),
      (error: unknown) => {
        host.log(`The editor failed: ${printable(String(error))}`);
        response.writeHead(500).end();
      },
    );
  });
  // workerd closes idle connections itself, so it never sends on one that has just been closed here.
  server.keepAliveTimeout = 0;
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    token,
    async stop() {
      server.close();
      await (await opened)?.editorHost.idle();
      server.closeAllConnections();
    },
  };
}
