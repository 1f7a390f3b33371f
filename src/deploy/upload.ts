import { CommandError } from "../base/diagnostic.js";
import type { Manifest } from "../format/manifest.js";
import { lastManifest } from "../publish/last-manifest.js";
import { lockOutput } from "../publish/output.js";
import { checkFit } from "./fit.js";
import { whyCloudflareCannotReach } from "./mail-reach.js";
import { workerScript, writeProject } from "./project.js";
import { secretsFor } from "./secrets.js";
import type { DeployOptions } from "./target.js";
import type { DeployHost } from "./wrangler.js";

/**
 * Uploads the build that `manifest` describes. Returns the origin at which it is served, or null for a dry run.
 * `confirm` may throw to stop it. It is called last, so that nobody is shown or asked about a deploy that cannot happen.
 */
export async function upload(
  manifest: Manifest,
  host: DeployHost,
  options: DeployOptions,
  confirm?: () => Promise<void>,
): Promise<string | null> {
  const { output, target, dryRun, log } = options;
  // Another build would delete assets from under the upload.
  const release = await lockOutput(output);
  try {
    if (lastManifest(output).digest !== manifest.digest) {
      throw new CommandError(
        `another build has replaced this one in ${output}`,
        "deploy again, or use another --output",
      );
    }
    const script = workerScript(output, manifest);
    log(checkFit(manifest, Buffer.byteLength(script)));
    const unreachable = manifest.mail && whyCloudflareCannotReach(manifest.mail);
    if (unreachable) log(`warning: Cloudflare will send no mail, since ${unreachable}.`);
    const project = writeProject(output, target, script, manifest);
    const secrets = await secretsFor(manifest, project, host, options);
    await confirm?.();
    const addresses = await host.upload(project, {
      secrets,
      dryRun,
      commit: manifest.revision?.uncommitted ? undefined : manifest.revision?.commit,
    });
    if (dryRun) return null;
    // On workers.dev the account decides the address, whatever `url` says.
    const named = target.routes.length > 0 ? manifest.site.origin : null;
    const origin = named ?? addresses.find((address) => URL.canParse(address));
    if (origin !== undefined) return origin;
    const fix = "find it in Cloudflare's dashboard, then run `gatefold deploy --verify URL`";
    throw new CommandError("the wiki is deployed, but wrangler named no address to check", fix);
  } finally {
    release();
  }
}
