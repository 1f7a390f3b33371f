import { type Command, InvalidArgumentError, Option } from "commander";
import { CommandError } from "../../base/diagnostic.js";
import { CLOUDFLARE } from "../../deploy/limits.js";
import { DEFAULT_NAME, targetOf } from "../../deploy/target.js";
import type { Manifest } from "../../format/manifest.js";
import { lastManifest } from "../../publish/last-manifest.js";
import { foldersOf, type OutputFlags, siteAddress, withOutput } from "../options/common.js";
import { buildAndReport } from "../print-build.js";
import { printLine, withProgress } from "../terminal.js";
import type { ConfirmFlags } from "./deploy/confirm.js";

type Flags = OutputFlags &
  ConfirmFlags & { readonly name?: string; readonly verify?: URL; readonly keepGoing?: boolean };

/** How long a new version or domain may take to come up. */
const ROLLOUT_TIMEOUT_MS = 90_000;

export function defineDeployCommand(program: Command): void {
  withOutput(program.command("deploy"))
    .summary("publish on Cloudflare, then prove that restricted URLs refuse")
    .description(
      "Build, check Cloudflare's limits, publish through wrangler, then prove, signed out, that restricted URLs refuse.\n" +
        "The address is `url` in gatefold.yml, else one on workers.dev.\n" +
        "Sign in first with `gatefold wrangler login`, or set CLOUDFLARE_API_TOKEN.",
    )
    .option(
      "--name <name>",
      `the worker's name; each wiki in an account needs its own (default: ${DEFAULT_NAME})`,
      workerName,
    )
    .option("--dry-run", "check everything and upload nothing; needs no account")
    .option("--since <revision>", "show how access changes from this git revision (default: from the last deploy)")
    .option("--yes", "do not ask before widening access, and deploy a clone that is behind or ahead of its remote")
    .option("--keep-going", "if a secret is missing or someone has the demo's password, deploy the rest")
    .addOption(
      new Option("--verify <url>", "only prove that the site at this address keeps to the last build")
        .argParser(siteAddress)
        .conflicts(["dryRun", "name"]),
    )
    .action(run);
}

async function run(flags: Flags): Promise<void> {
  const folders = foldersOf(flags);
  if (flags.verify) return proveAndReport(flags.verify.origin, lastManifest(folders.output), 0);

  const { checkInput, checkIsPushed } = await import("./deploy/check-input.js");
  checkInput(flags);
  const { upload } = await import("../../deploy/upload.js");
  const { withoutDemoPasswords } = await import("../../deploy/demo-passwords.js");
  const { LiveWiki, workerOf } = await import("../../deploy/live-wiki.js");
  const { wrangler } = await import("../../deploy/wrangler.js");
  const { folderSource } = await import("../../system/folder-source.js");
  const { dryRun = false, keepGoing } = flags;
  const live = new LiveWiki(folders, workerOf(folderSource(folders.input), flags.name), dryRun ? undefined : wrangler);
  const globsForMounts = () => live.globsForMounts();
  const built = await buildAndReport({ ...folders, mounts: { need: "tip" }, globsForMounts });
  checkIsPushed(folders.input, built.manifest.revision, flags);

  const target = targetOf(built.manifest, flags.name);
  const options = { ...folders, target, dryRun, keepGoing, log: printLine };
  const { callbackLines } = await import("../../serve/secrets.js");
  for (const line of callbackLines(built.manifest, `https://${target.name}.ACCOUNT.workers.dev`)) printLine(line);
  const manifest = await withProgress((progress) => withoutDemoPasswords(built.manifest, options, progress));
  const { confirmDeploy, warnOfFormerWorkers } = await import("./deploy/confirm.js");
  let record: (() => void) | undefined;
  const origin = await upload(manifest, wrangler, options, async () => {
    await warnOfFormerWorkers(live, flags.name);
    const since = flags.since ?? (await live.commit());
    const mounts = { pins: manifest.revision?.mounts, leftOut: built.leftOut };
    record = await confirmDeploy(folders, target.name, { ...flags, since }, mounts);
  });
  const where = `the worker "${target.name}" at ${origin ?? manifest.site.origin ?? "workers.dev"}${manifest.site.basePath}`;
  if (origin === null) return printLine(`Nothing was uploaded. Without --dry-run, this deploys ${where}`);
  record?.();
  printLine(`Deployed ${where}`);
  if (origin !== (manifest.site.origin ?? origin)) {
    throw new CommandError(
      `\`url\` names ${manifest.site.origin}, which is not this account's, so invitations and other links lead elsewhere`,
      `write \`url: ${origin}${manifest.site.basePath}\` in gatefold.yml, deploy again, and invite anew whoever was invited`,
    );
  }
  await proveAndReport(origin, manifest, ROLLOUT_TIMEOUT_MS);
  const { recordAddress } = await import("../../deploy/unsent-links.js");
  for (const { name, link } of recordAddress(folders.state, origin)) printLine(`Send ${name} this invitation: ${link}`);
}

async function proveAndReport(origin: string, manifest: Manifest, timeoutMs: number): Promise<void> {
  const { prove } = await import("../../deploy/prove.js");
  printLine(`Checking ${origin}${manifest.site.basePath}/ signed out:`);
  for (const fact of await prove(origin, manifest, timeoutMs)) printLine(`  ${fact}`);
}

function workerName(text: string): string {
  if (/^[a-z\d]([a-z\d-]*[a-z\d])?$/.test(text) && text.length <= CLOUDFLARE.nameCharacters) return text;
  throw new InvalidArgumentError(
    `Use up to ${CLOUDFLARE.nameCharacters} lower-case letters, digits and inner hyphens.`,
  );
}
