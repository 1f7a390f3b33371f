import type { Command } from "commander";

export function defineWranglerCommand(program: Command): void {
  program
    .command("wrangler")
    .summary("run the wrangler that deploy uses, as in `gatefold wrangler login`")
    .description(
      "Run Cloudflare's wrangler, in the version that deploy uses. `npx wrangler` fetches the newest, which needs Node 22.\n" +
        "It runs in an empty folder, so name a worker as in `gatefold wrangler tail gatefold`.",
    )
    .argument("<arguments...>", "such as login, whoami or logout")
    .allowUnknownOption()
    .action(run);
}

async function run(args: string[]): Promise<void> {
  const { runWrangler } = await import("../../deploy/wrangler.js");
  if (!(await runWrangler(args))) process.exitCode = 1;
}
