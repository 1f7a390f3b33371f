import { copyFileSync, linkSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { MANIFEST_FORMAT, type Manifest } from "../format/manifest.js";
import { ASSET_KEY } from "../publish/asset-packer.js";

/** How long a replaced asset stays, for requests that began under the build before. No new request can reach it. */
const GRACE_MS = 30_000;

/** The server's own copy of a build's assets, so that a later build can clear the output folder under it. */
export class ServedBuild {
  readonly #unusedSince = new Map<string, number>();

  constructor(
    private readonly output: string,
    private readonly assets: string,
  ) {
    mkdirSync(assets, { recursive: true });
  }

  /** Changes whenever the output folder's manifest does. */
  stamp(): string {
    const stats = statSync(join(this.output, "manifest.json"), { throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.ctimeMs} ${stats.size}` : "";
  }

  /** Copies the output folder's new assets, and returns its manifest. Throws if the build is incomplete. */
  load(): Manifest {
    const manifest = parseManifest(readFileSync(join(this.output, "manifest.json"), "utf8"));
    for (const key of manifest.assets) {
      if (!ASSET_KEY.test(key)) throw new Error("manifest.json is damaged");
      const [built, own] = [join(this.output, "assets", key), join(this.assets, key)];
      // A build writes an asset again if it was cut short, so our copy may be short too.
      const size = sizeOf(own);
      if (size === undefined || size < (sizeOf(built) ?? 0)) linkOrCopy(built, own);
    }
    return manifest;
  }

  /** Call once the worker has switched to `manifest`. */
  nowServing(manifest: Manifest): void {
    const current = new Set(manifest.assets);
    for (const key of readdirSync(this.assets)) {
      if (current.has(key)) this.#unusedSince.delete(key);
      else if (!this.#unusedSince.has(key)) this.#unusedSince.set(key, Date.now());
    }
  }

  /** Deletes the assets that have been unused for the grace period. */
  prune(): void {
    for (const [key, since] of this.#unusedSince) {
      if (Date.now() - since < GRACE_MS) continue;
      rmSync(join(this.assets, key), { force: true });
      this.#unusedSince.delete(key);
    }
  }
}

function parseManifest(text: string): Manifest {
  let manifest: Manifest;
  try {
    manifest = JSON.parse(text);
  } catch {
    // The parser's own message would quote the file, which holds password hashes.
    throw new Error("manifest.json is damaged");
  }
  if (manifest.format !== MANIFEST_FORMAT) throw new Error("it was built by another version of Gatefold; restart");
  return manifest;
}

function sizeOf(path: string): number | undefined {
  return statSync(path, { throwIfNoEntry: false })?.size;
}

function linkOrCopy(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch {
    copyFileSync(from, `${to}.tmp`);
    renameSync(`${to}.tmp`, to);
  }
}
