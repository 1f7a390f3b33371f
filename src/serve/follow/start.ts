import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Manifest } from "../../format/manifest.js";
import { lastManifest } from "../../publish/last-manifest.js";
import { PATIENCE } from "../../system/git/remote-copy.js";
import { FollowLoop, type FollowReporter } from "./follow-loop.js";
import { Follower, type FollowOptions } from "./follower.js";

export type FirstBuild = { readonly following: FollowLoop; readonly manifest: Manifest };

/** Makes the first build. If there can be none, the last good one will do, so that a restart never takes the site down. */
export async function startFollowing(options: FollowOptions, report: FollowReporter): Promise<FirstBuild> {
  const follower = new Follower(options);
  const hasBuild = existsSync(join(options.output, "manifest.json"));
  const first = await follower.catchUp(hasBuild ? PATIENCE.brief : PATIENCE.full);
  if (!first.built && !hasBuild) throw first.faults.at(-1);
  const following = new FollowLoop(follower, report, first);
  return { following, manifest: first.built?.manifest ?? lastManifest(options.output) };
}
