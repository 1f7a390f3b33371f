import type { Command } from "commander";
import { callbackLines, describeUnset, unsetSecrets } from "../serve/secrets.js";
import { Server } from "../serve/server.js";
import { hostAndPort } from "../serve/workerd.js";
import { Refusal } from "../wiki/diagnostic.js";
import { foldersOf, type OutputFlags, portOption, withOutput } from "./options.js";
import { buildAndReport, untilInterrupted } from "./terminal.js";

type Flags = OutputFlags & { readonly port: number; readonly host: string; readonly trustProxy?: boolean };

export function addServe(program: Command): void {
  withOutput(program.command("serve"))
    .summary("build, then serve for real")
    .description(
      "Build, then serve on workerd. A later `gatefold build` to the same folder goes live without dropping a request.\n" +
        "The signing key is GATEFOLD_SECRET, else one made once and kept in the state folder.",
    )
    .addOption(portOption())
    .option("--host <address>", "the address to listen on", "127.0.0.1")
    .option("--trust-proxy", "believe X-Forwarded-For, -Proto and -Host; only behind a proxy that sets them")
    .action(async (flags: Flags) => {
      const folders = foldersOf(flags);
      const { manifest } = await buildAndReport(folders);
      const { host, port, trustProxy = false } = flags;
      const unset = unsetSecrets(manifest);
      if (unset.length > 0) {
        for (const line of callbackLines(manifest, `http://${hostAndPort(host, port)}`)) console.log(line);
        throw new Refusal(
          describeUnset(unset),
          "register the wiki at the provider, and put its client secret in the environment",
        );
      }
      const interrupted = untilInterrupted();
      const server = await Server.start({ ...folders, host, port, trustProxy, dev: false, log: console.error });
      console.log(`Serving at ${server.url} (Ctrl-C stops it)`);
      for (const line of callbackLines(manifest, new URL(server.url).origin)) console.log(line);
      if (manifest.site.origin?.startsWith("https:") && !trustProxy) {
        console.error(
          "Behind a proxy, add --trust-proxy: without it, all visitors share one count of wrong passwords.",
        );
      }
      await interrupted;
      await server.stop();
    });
}
