import { entryOf } from "../base/collections.js";
import { CommandError, Report } from "../base/diagnostic.js";
import { type FilePath, filePath } from "../base/paths.js";
import { plausibleTime } from "../base/time.js";
import { nameOfRevision, splitRevision } from "../format/revision.js";
import { pathInWiki, remoteKey } from "../model/mount.js";
import { SAME_PATHS } from "../model/path-map.js";
import { type Tree, treeSource } from "../model/tree.js";
import type { LogStep, WikiLog } from "../model/wiki-log.js";
import { mountsIn } from "../wiki/mounts/mount-tree.js";
import { findWikiFiles } from "../wiki/wiki-files.js";
import { withToolOf } from "../wiki/written-for/before-init.js";
import { checkoutAround, prefixOf, topOf } from "./git/checkout.js";
import { type FetchResult, RemoteCopy } from "./git/remote-copy.js";
import { commitAt } from "./git/revision.js";
import { git, gitLine, type Repository } from "./git/run.js";
import { splitNulSeparated, treeAt } from "./git/tree-at.js";
import { Mounting } from "./mounting.js";

/** `mount` is the folder of the repository that it is in, if that is not the wiki's own. */
type Commit = {
  id: string;
  time: number;
  mount?: FilePath;
  added: FilePath[];
  removed: FilePath[];
  edited: FilePath[];
};

const LOG = ["log", "--first-parent", "-m", "--reverse", "--root", "--name-status", "--no-renames", "-z"];

/** The branch that is checked out in the wiki's folder, and those of the mounts that it has now. */
export function readWikiLog(folder: string): WikiLog {
  const repository = checkoutAround(folder);
  const { failure } = repository ?? {};
  if (failure?.isRefusal) throw new CommandError(`git cannot read the wiki's history: ${failure.reason}`, failure.fix);
  const tip = repository && commitAt(repository, "HEAD");
  if (!repository || !tip) return { steps: [], paths: SAME_PATHS, isShallow: false, treeAt: () => undefined };
  return wikiLogAt({ top: { ...repository, folder: topOf(repository) }, prefix: prefixOf(repository) }, tip);
}

/** The same for any commit of a repository, which may be bare. `prefix` is where the wiki lies in it. */
export function wikiLogAt(
  { top: repository, prefix }: { readonly top: Repository; readonly prefix: string },
  tip: string,
): WikiLog {
  const fetches = new Map<string, FetchResult>();
  const { settings, paths } = findWikiFiles(treeSource(treeAt(repository, tip, prefix)), new Report());
  const ofMounts = settings.mounts.flatMap((mount) => {
    const copy = new RemoteCopy(mount);
    const fetched = fetches.get(remoteKey(mount)) ?? copy.fetch();
    fetches.set(remoteKey(mount), fetched);
    return fetched.commit === null ? [] : commitsOf(copy.repository, fetched.commit, "", mount.folder);
  });
  return {
    steps: stepsOf([...ofMounts, ...commitsOf(repository, tip, prefix)]),
    paths,
    isShallow: gitLine(repository, ["rev-parse", "--is-shallow-repository"]) === "true",
    treeAt({ revision, time }): Tree | undefined {
      const { outer, pins } = splitRevision(revision);
      if (!/^[0-9a-f]+$/.test(outer) || commitAt(repository, outer) === undefined) return undefined;
      const tree = withToolOf(settings, treeAt(repository, outer, prefix));
      const mounted = mountsIn(treeSource(tree)).map(({ folder }): string => folder);
      const own = Object.fromEntries(Object.entries(pins).filter(([folder]) => mounted.includes(folder)));
      try {
        return new Mounting({ pins: own, time: time / 1000, fetches }).tree(tree);
      } catch (error) {
        // The mount's repository has been replaced or rewritten, and lacks that commit.
        if (error instanceof CommandError) return undefined;
        throw error;
      }
    },
  };
}

/** Oldest first. A date before its parent's, or after the present, cannot be when the commit reached the branch. */
function commitsOf(repository: Repository, tip: string, prefix: string, mount?: FilePath): Commit[] {
  const fields = splitNulSeparated(
    git(repository, [...LOG, prefix === "" ? "--no-relative" : `--relative=${prefix}`, "--format=%H %ct", tip, "--"]),
  );
  const commits: Commit[] = [];
  for (let index = 0; index < fields.length; index++) {
    // A field is a commit's header, or a letter for a change, with its path in the next field.
    const [first = "", seconds] = entryOf(fields, index).trim().split(" ");
    const last = commits.at(-1);
    if (last && first.length === 1) {
      const path = filePath(entryOf(fields, ++index));
      last[first === "A" ? "added" : first === "D" ? "removed" : "edited"].push(mount ? pathInWiki(mount, path) : path);
    } else {
      const time = Math.max(last?.time ?? 0, Math.min(plausibleTime(Number(seconds)) * 1000, Date.now() - 1000));
      commits.push({ id: first, time, mount, added: [], removed: [], edited: [] });
    }
  }
  return commits;
}

/** Merges the repositories' commits by time. What a mount did before the wiki's first commit counts as part of that. */
function stepsOf(commits: readonly Commit[]): LogStep[] {
  const steps: LogStep[] = [];
  const mounts: Record<string, string> = {};
  let [commit, early] = ["", [] as FilePath[]];
  for (const { id, time, mount, added, removed, edited } of commits.toSorted((a, b) => a.time - b.time)) {
    if (mount === undefined) commit = id;
    else mounts[mount] = id;
    early = early.concat(added);
    if (commit === "") continue;
    const later = Math.max(time, (steps.at(-1)?.time ?? 0) + 1);
    steps.push({ time: later, revision: nameOfRevision({ commit, mounts }), added: early, removed, edited });
    early = [];
  }
  return steps;
}
