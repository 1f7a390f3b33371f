import { type Command, InvalidArgumentError } from "commander";
import { CommandError } from "../../base/diagnostic.js";
import { MAIL_SECRET_NAME } from "../../format/mail.js";
import type { FirstBuild } from "../../serve/follow/start.js";
import { callbackLines, describeUnset, unsetSecrets } from "../../serve/secrets.js";
import { foldersOf, type OutputFlags, portOption, withOutput } from "../options/common.js";
import { buildAndReport } from "../print-build.js";
import { untilInterrupted } from "../terminal.js";

type Flags = OutputFlags & {
  readonly port: number;
  readonly host: string;
  readonly trustProxy?: boolean;
  readonly follow?: string;
  readonly branch?: string;
  readonly poll?: number;
};

const DEFAULT_POLL_SECONDS = 30;
const MAX_POLL_SECONDS = 60;

export function defineServeCommand(program: Command): void {
  withOutput(program.command("serve"))
    .summary("build, then serve for real")
    .description(
      "Build, then serve on workerd. A later `gatefold build` to the same folder goes live without dropping a request.\n" +
        "The signing key is GATEFOLD_SECRET, else one made once and kept in the state folder.",
    )
    .addOption(portOption())
    .option("--host <address>", "the address to listen on", "127.0.0.1")
    .option("--trust-proxy", "believe X-Forwarded-For, -Proto and -Host; only behind a proxy that sets them")
    .option("--follow <remote>", "publish each push to this git repository; --input is then a folder within it")
    .option("--branch <name>", "the branch to follow (default: the remote's own default)")
    .option(
      "--poll <seconds>",
      `how often to fetch, up to ${MAX_POLL_SECONDS} (default: ${DEFAULT_POLL_SECONDS})`,
      seconds,
    )
    .action(run);
}

async function run(flags: Flags, command: Command): Promise<void> {
  if (flags.follow === undefined && (flags.branch ?? flags.poll) !== undefined)
    command.error("error: --branch and --poll need --follow");
  const { Server } = await import("../../serve/server.js");
  const { hostAndPort } = await import("../../serve/workerd.js");
  const folders = foldersOf(flags);
  const { manifest, following } = await firstBuild(flags);
  const { host, port, trustProxy = false } = flags;
  const unset = unsetSecrets(manifest);
  if (unset.length > 0) {
    for (const line of callbackLines(manifest, `http://${hostAndPort(host, port)}`)) console.log(line);
    throw new CommandError(
      describeUnset(unset),
      "register the wiki at the provider, and put its client secret in the environment",
    );
  }
  const interrupted = untilInterrupted();
  const server = await Server.start({
    ...folders,
    host,
    port,
    trustProxy,
    following,
    dev: false,
    log: console.error,
  });
  await following?.start(server, (flags.poll ?? DEFAULT_POLL_SECONDS) * 1000);
  console.log(`Serving at ${server.url} (Ctrl-C stops it)`);
  for (const line of callbackLines(manifest, new URL(server.url).origin)) console.log(line);
  if (manifest.site.origin?.startsWith("https:") && !trustProxy) {
    console.error("Behind a proxy, add --trust-proxy: without it, all visitors share one count of wrong passwords.");
  }
  if (manifest.mail?.user && !process.env[MAIL_SECRET_NAME]) {
    console.error(`${MAIL_SECRET_NAME} is not set, so mail waits; set it to the mail server's password, and restart.`);
  }
  await interrupted;
  await following?.stop();
  await server.stop();
}

async function firstBuild(flags: Flags): Promise<Pick<FirstBuild, "manifest"> & Partial<FirstBuild>> {
  if (flags.follow === undefined) return buildAndReport(foldersOf(flags));
  const { followAndReport } = await import("./serve/follow.js");
  return followAndReport(flags.follow, flags);
}

function seconds(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_POLL_SECONDS) return Number(text);
  throw new InvalidArgumentError(`Give a number from 1 to ${MAX_POLL_SECONDS}.`);
}
