import manifest from "gatefold:manifest";
import type { Manifest } from "../../src/format/manifest.js";
import { Build, type Site } from "../site.js";

/** The manifest is null where a command has started workerd only to open the state. */
let build = manifest && new Build(manifest);

export function currentSite(): Site {
  if (!build) throw new Error("no build is being served");
  return build.at(Date.now());
}

/** Requests that are under way keep the `Site` with which they began. */
export function switchToBuild(next: Manifest): Site {
  build = new Build(next);
  return currentSite();
}
