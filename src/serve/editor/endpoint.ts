import { printable } from "../../base/diagnostic.js";
import type { Manifest } from "../../format/manifest.js";
import type { BuildOptions } from "../../publish/build.js";
import { type Endpoint, startEndpoint } from "../endpoint.js";
import type { FollowLoop } from "../follow/follow-loop.js";
import type { Log } from "../log.js";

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

/** The editor itself is loaded with the first request. Whoever has its token can act as anyone. */
export function startEditor(host: HostingServer): Promise<Endpoint> {
  const load = async () => {
    const [{ EditorService }, { LocalEditorHost }] = await Promise.all([
      import("../../editor/service.js"),
      import("./local-host.js"),
    ]);
    const editorHost = new LocalEditorHost(host);
    return { service: new EditorService(editorHost), editorHost };
  };
  let loaded: ReturnType<typeof load> | undefined;
  return startEndpoint({
    async answer(message) {
      loaded ??= load();
      return (await loaded).service.answer(message);
    },
    onError: (error) => host.log(`The editor failed: ${printable(String(error))}`),
    finish: async () => (await loaded)?.editorHost.stop(),
  });
}
