import manifest from "gatefold:manifest";
import type { Manifest } from "../../src/format/manifest.js";
import { Site } from "../site.js";

/** The manifest is null where a command has started workerd only to open the state. */
let site = manifest && new Site(manifest);

export function currentSite(): Site {
  if (!site) throw new Error("no build is being served");
  return site;
}

/** Requests that are under way keep the `Site` with which they began. */
export function switchToBuild(next: Manifest): Site {
  site = new Site(next);
  return site;
}
