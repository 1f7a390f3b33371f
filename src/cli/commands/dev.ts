import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Command } from "commander";
import { WikiError } from "../../base/diagnostic.js";
import type { BuildOptions } from "../../publish/build.js";
import { describeError } from "../describe.js";
import { foldersOf, type OutputFlags, portOption, withOutput } from "../options/common.js";
import { type MountFlags, mountOptionsOf, withMountOptions } from "../options/mounts.js";
import { buildAndReport } from "../print-build.js";
import { untilInterrupted } from "../terminal.js";

export function defineDevCommand(program: Command): void {
  withMountOptions(withOutput(program.command("dev"), "a temporary folder"))
    .summary("preview while you write, as any user")
    .description("Serve on this machine only, rebuild and reload on each save, and view the wiki as any user.")
    .addOption(portOption())
    .action(async (flags: OutputFlags & MountFlags & { port: number }) => {
      const interrupted = untilInterrupted();
      // Not .gatefold/, where a running `serve` would publish every save.
      const scratch = mkdtempSync(join(tmpdir(), "gatefold-dev-"));
      try {
        const folders = foldersOf({ output: join(scratch, "site"), state: join(scratch, "state"), ...flags });
        await preview({ ...folders, caches: {}, mounts: mountOptionsOf(flags) }, flags, interrupted);
      } finally {
        rmSync(scratch, { recursive: true, force: true });
      }
    });
}

async function preview(
  options: BuildOptions,
  { port, mount = {} }: MountFlags & { port: number },
  interrupted: Promise<void>,
): Promise<void> {
  const { Server } = await import("../../serve/server.js");
  const { watchWiki } = await import("../../serve/watch.js");
  const firstProblems = await firstBuild(options);
  const server = await Server.start({
    ...options,
    host: "127.0.0.1",
    port,
    trustProxy: false,
    dev: true,
    log: console.error,
  });
  if (firstProblems !== "") await server.reportRebuild(firstProblems);
  const stopWatching = await watchWiki(
    [options.input, ...Object.values(mount)],
    [options.output, options.state],
    async () => {
      const problems = await buildAndReport(options).then(() => "", describeError);
      if (problems !== "") console.error(problems);
      await server.reportRebuild(problems);
    },
    console.error,
  );
  console.log(`Previewing at ${server.url} (Ctrl-C stops it)`);
  await interrupted;
  await stopWatching();
  await server.stop();
}

/** A wiki that has errors at the start is served as an empty one, so that they show in the browser too. Gives their text. */
async function firstBuild(options: BuildOptions): Promise<string> {
  try {
    await buildAndReport(options);
    return "";
  } catch (error) {
    if (!(error instanceof WikiError)) throw error;
    console.error(describeError(error));
    const [{ build }, { placeholderInput }] = await Promise.all([
      import("../../publish/build.js"),
      import("../../serve/placeholder.js"),
    ]);
    await build({ ...options, caches: {}, from: placeholderInput(options.input) });
    return describeError(error);
  }
}
