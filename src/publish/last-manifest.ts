import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CommandError } from "../base/diagnostic.js";
import { MANIFEST_FORMAT, type Manifest } from "../format/manifest.js";

/** The manifest of the last build in an output folder. */
export function lastManifest(output: string): Manifest {
  const file = join(output, "manifest.json");
  try {
    const manifest: Manifest = JSON.parse(readFileSync(file, "utf8"));
    if (manifest.format === MANIFEST_FORMAT) return manifest;
  } catch {
    // The fix is the same whether it is missing or damaged.
  }
  const cause = existsSync(file) ? `${file} is not from this version of Gatefold` : `there is no build in ${output}`;
  throw new CommandError(cause, "run `gatefold build`, or name the build's folder with --output");
}
