import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import { createServer, type IncomingMessage } from "node:http";
import { printable } from "../../base/diagnostic.js";
import type { Manifest } from "../../format/manifest.js";
import type { BuildOptions } from "../../publish/build.js";
import type { FollowLoop } from "../follow/follow-loop.js";
import type { Log } from "../log.js";
import { listenForWorkerd } from "../loopback.js";

/** What the editor needs of the server that it runs in. */
export type HostingServer = BuildOptions & {
  readonly dev: boolean;
  /** Under `--follow` there is no checkout. */
  readonly following?: FollowLoop;
  manifest(): Manifest;
  /** Switches to the output folder's build. */
  refresh(): Promise<void>;
  readonly log: Log;
};

/** How the worker reaches the editor. Whoever has the token can act as anyone. */
export type EditorAddress = { readonly port: number; readonly token: string };

export type EditorEndpoint = EditorAddress & { stop(): Promise<void> };

/** Listens on loopback. The editor itself is loaded with the first request. */
export async function startEditor(host: HostingServer): Promise<EditorEndpoint> {
  const token = randomBytes(32).toString("hex");
  const load = async () => {
    const [{ EditorService }, { LocalEditorHost }] = await Promise.all([
      import("../../editor/service.js"),
      import("./local-host.js"),
    ]);
    const editorHost = new LocalEditorHost(host);
    return { service: new EditorService(editorHost), editorHost };
  };
  let loaded: ReturnType<typeof load> | undefined;
  const answer = async (request: IncomingMessage): Promise<string> => {
    loaded ??= load();
    const message = Buffer.concat(await request.toArray());
    return JSON.stringify(await (await loaded).service.answer(message));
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
  return {
    port: await listenForWorkerd(server),
    token,
    async stop() {
      server.close();
      await (await loaded)?.editorHost.stop();
      server.closeAllConnections();
    },
  };
}
