import { randomBytes } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { CommandError } from "../base/diagnostic.js";
import { MIN_SECRET_LENGTH } from "../format/manifest.js";
import { createOnce } from "./atomic-write.js";
import { refuseIfCommitted } from "./committed.js";
import { claimFolder } from "./generated-folder.js";

/** Beside the output and not in it, because people delete output folders. */
export function defaultStateFolder(output: string): string {
  return `${resolve(output)}-state`;
}

export function claimStateFolder(folder: string): void {
  claimFolder(folder, "--state", 0o700);
}

/** The key that signs cookies and names assets: `GATEFOLD_SECRET`, else one made once and kept in the state folder. */
export function signingKey(stateFolder: string): string {
  refuseIfCommitted(stateFolder);
  const file = join(stateFolder, "secret");
  const given = process.env.GATEFOLD_SECRET;
  if (!given && !existsSync(file)) {
    claimStateFolder(stateFolder);
    createOnce(file, `${randomBytes(32).toString("hex")}\n`);
  }
  const key = given || readFileSync(file, "utf8").trim();
  if (key.length >= MIN_SECRET_LENGTH) return key;
  const cause = `${given ? "GATEFOLD_SECRET" : file} is shorter than ${MIN_SECRET_LENGTH} characters`;
  throw new CommandError(cause, "use a long random value, such as the output of `openssl rand -hex 32`");
}
