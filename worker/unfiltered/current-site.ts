import manifest from "gatefold:manifest";
import type { Manifest } from "../../src/format/manifest.js";
import { Build, type Site } from "../site.js";

// Made at start-up, which has a second of CPU on Cloudflare, where a request may have only 10 ms.
let build = manifest && new Build(manifest);

/** False where a command has started workerd only to open the state. The manifest is then null. */
export function isServing(): boolean {
  return Boolean(build);
}

export function currentSite(): Site {
  if (!build) throw new Error("no build is being served");
  return build.at(Date.now());
}

/** Requests that are under way keep the `Site` with which they began. */
export function switchToBuild(next: Manifest): Site {
  build = new Build(next);
  return currentSite();
}
