import { createHmac } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { OLD_KEY_NAME, SIGNING_KEY_NAME, secretNameOf } from "../format/auth-manifest.js";
import { EDITING_SECRET_NAME } from "../format/editing-manifest.js";
import { MAIL_SECRET_NAME } from "../format/mail.js";
import type { Manifest } from "../format/manifest.js";
import { routeUrl } from "../format/routes.js";
import { signingKey } from "../system/state.js";

export type Secrets = Readonly<Record<string, string>>;

export function isSecretName(name: string): boolean {
  return /^GATEFOLD_([A-Z0-9_]+_SECRET|SECRET|SECRET_OLD)$/.test(name);
}

/** Every secret in the environment, and not only those that this build names: a later build may add a provider. */
export function serverSecrets(state: string): Secrets {
  const given = Object.entries(process.env).flatMap(([name, value]) =>
    isSecretName(name) && value ? [[name, value]] : [],
  );
  const oldFile = join(state, "secret.old");
  return {
    ...(existsSync(oldFile) && { [OLD_KEY_NAME]: readFileSync(oldFile, "utf8").trim() }),
    ...Object.fromEntries(given),
    [SIGNING_KEY_NAME]: signingKey(state),
  };
}

/** In `dev` anyone can get any user's cookie, so it must not sign with a key that a real server accepts. */
export function devSecrets(state: string): Secrets {
  const { [OLD_KEY_NAME]: _, ...secrets } = serverSecrets(state);
  return { ...secrets, [SIGNING_KEY_NAME]: createHmac("sha256", signingKey(state)).update("dev").digest("hex") };
}

/** The variables that a build's worker needs, besides the signing key. */
export function neededSecrets({ auth }: Manifest): string[] {
  return auth.providers.flatMap(({ type, id }) => (type === "cloudflare-access" ? [] : secretNameOf(id)));
}

/** The same, with those of mail and of the editor on Cloudflare. */
export function workerSecrets(manifest: Manifest): string[] {
  const { editing, mail } = manifest;
  return [
    ...neededSecrets(manifest),
    ...(editing?.remote ? [EDITING_SECRET_NAME] : []),
    ...(mail?.user ? [MAIL_SECRET_NAME] : []),
  ];
}

export function unsetSecrets(manifest: Manifest): string[] {
  return neededSecrets(manifest).filter((name) => !process.env[name]);
}

export function describeUnset(names: readonly string[]): string {
  return `${names.join(" and ")} ${names.length === 1 ? "is" : "are"} not set`;
}

/** What to register at each provider. `origin` stands in where the wiki has no `url`. */
export function callbackLines({ auth, site }: Manifest, origin: string): string[] {
  return auth.providers
    .filter(({ type }) => type !== "cloudflare-access")
    .map(
      ({ id }) =>
        `The callback URL for ${id} is ${site.origin ?? origin}${routeUrl(site.basePath, "-/callback/*")}${id}`,
    );
}
