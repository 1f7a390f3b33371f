import { CommandError, quote } from "../base/diagnostic.js";
import { OLD_KEY_NAME, SIGNING_KEY_NAME } from "../format/auth-manifest.js";
import { EDITING_SECRET_NAME } from "../format/editing-manifest.js";
import { MAIL_SECRET_NAME } from "../format/mail.js";
import type { Manifest } from "../format/manifest.js";
import { describeUnset, type Secrets, workerSecrets } from "../serve/secrets.js";
import { signingKey } from "../system/state.js";
import { CLOUDFLARE } from "./limits.js";
import type { DeployOptions } from "./target.js";
import { refuseOrLeaveOut } from "./unusable.js";
import type { DeployHost } from "./wrangler.js";

const CONTENTS: Readonly<Record<string, string>> = {
  [EDITING_SECRET_NAME]: "an access token of the editor's git account",
  [MAIL_SECRET_NAME]: "the mail server's password",
};

/** The secrets to upload. A worker keeps its signing key unless one is given, since each CI run would make a new one. */
export async function secretsFor(
  manifest: Manifest,
  project: string,
  host: DeployHost,
  options: DeployOptions,
): Promise<Secrets> {
  const { state, target, dryRun, log } = options;
  const key = signingKey(state);
  if (Buffer.byteLength(key) > CLOUDFLARE.secretBytes) {
    throw new CommandError(`the signing key is over Cloudflare's ${CLOUDFLARE.secretBytes} bytes`, "use a shorter one");
  }
  const given: Record<string, string> = {};
  const needed = workerSecrets(manifest);
  for (const name of [...needed, OLD_KEY_NAME]) if (process.env[name]) given[name] = process.env[name];
  const unset = needed.filter((name) => !given[name]);
  if (dryRun) {
    if (unset.length > 0) log(`${describeUnset(unset)} here. A deploy stops at each one that the worker lacks too.`);
    return { ...given, [SIGNING_KEY_NAME]: key };
  }

  const present = await host.secretNames(project);
  if (present && !present.includes(SIGNING_KEY_NAME)) {
    throw new CommandError(
      `the account has a worker called ${quote(target.name)} that is not a Gatefold wiki`,
      `choose another --name; or, to replace it, first run \`gatefold wrangler secret put ${SIGNING_KEY_NAME} --name ${target.name}\``,
    );
  }
  const missing = unset.filter((name) => !present?.includes(name));
  if (missing.length > 0) {
    const wanted = missing.map((name) => `${CONTENTS[name] ?? "the provider's client secret"} in ${name}`);
    const fix = `deploy once with ${wanted.join(", and ")}; a GitHub workflow must name each in its last step`;
    const error = new CommandError(`${describeUnset(missing)}, here or on the worker`, fix);
    refuseOrLeaveOut(error, "what needs it will not work", options);
  }
  if (present?.includes(OLD_KEY_NAME) && !given[OLD_KEY_NAME]) {
    log(
      `The old signing key still counts. End it with \`gatefold wrangler secret delete ${OLD_KEY_NAME} --name ${target.name}\`.`,
    );
  }
  const isGiven = Boolean(process.env[SIGNING_KEY_NAME]);
  if (present && !isGiven) {
    log("The worker keeps its signing key.");
    return given;
  }
  log(`The worker gets the signing key from ${isGiven ? SIGNING_KEY_NAME : state}.`);
  return { ...given, [SIGNING_KEY_NAME]: key };
}
