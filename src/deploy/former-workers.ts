// A workers.dev `url` names the worker, so a change to it makes a second worker, and the first keeps its old rules.

import { CommandError } from "../base/diagnostic.js";
import { SETTINGS_FILE } from "../model/file-roles.js";
import type { Source } from "../model/source.js";
import { treeSource } from "../model/tree.js";
import { tryGitLine } from "../system/git/run.js";
import { WikiRepository } from "../system/git/wiki-repository.js";
import { recordedWorkers } from "./last-deploy.js";
import { LiveWiki, workerOf } from "./live-wiki.js";

const MAX_URL_CHANGES = 10;

/** At a worker's first deploy, the others to which this wiki was deployed. `name` is that of `--name`. */
export async function formerWorkers(live: LiveWiki, name: string | undefined): Promise<string[]> {
  const { folders, worker, host } = live;
  // Earlier settings do not say which `--name` they were deployed with.
  const names = new Set([...recordedWorkers(folders.state), ...(name ? [] : namesInHistory(folders.input))]);
  names.delete(worker);
  if (names.size === 0 || (await live.isKnown())) return [];
  const former: string[] = [];
  for (const each of names) if (await new LiveWiki(folders, each, host).isKnown()) former.push(each);
  return former;
}

/** By the settings at HEAD, and before the latest changes to `url`. */
function namesInHistory(folder: string): string[] {
  const parents = tryGitLine({ folder }, ["log", `-${MAX_URL_CHANGES}`, "-Gurl", "--format=%P", "--", SETTINGS_FILE]);
  if (parents === undefined) return [];
  const wiki = WikiRepository.locate(folder, "HEAD");
  const commits = [wiki.commit("HEAD"), ...parents.split(/\s+/).filter(Boolean)];
  return commits.flatMap((commit) => nameBy(treeSource(wiki.filesAt(commit))));
}

function nameBy(settings: Source): string[] {
  try {
    return [workerOf(settings)];
  } catch (error) {
    // A `url` that Cloudflare cannot serve was never deployed.
    if (error instanceof CommandError) return [];
    throw error;
  }
}
