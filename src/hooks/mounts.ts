// A push to the wiki's own repository, or to one that it mounts, is reviewed with the other's files in place.

import { CommandError, quote } from "../base/diagnostic.js";
import { remoteKey } from "../model/mount.js";
import { type Tree, treeSource } from "../model/tree.js";
import { RemoteCopy } from "../system/git/remote-copy.js";
import type { Repository } from "../system/git/run.js";
import { WikiRepository } from "../system/git/wiki-repository.js";
import { Mounting } from "../system/mounting.js";
import { mountsIn, mountTree } from "../wiki/mounts/mount-tree.js";

export type WikiLayout = {
  /** For a mounted repository: the address of the wiki's own, with `#branch` if need be. */
  readonly outer?: string;
  /** For a mounted repository: its folder in the wiki. */
  readonly mount?: string;
  /** The wiki's folder within its own repository. */
  readonly input?: string;
};

/** The same repository with its mounts, or null if it has none. An address that only a proposal names is never contacted. */
export function repositoryWithMounts(wiki: WikiRepository, base: string): WikiRepository | null {
  const known = new Set(wiki.combine ? [] : mountsIn(treeSource(wiki.filesAt(base))).map(remoteKey));
  if (known.size === 0) return null;
  const mounting = new Mounting();
  const combine = (tree: Tree): Tree =>
    mountTree(tree, (mount) => (known.has(remoteKey(mount)) ? mounting.filesOf(mount) : undefined));
  return new WikiRepository(wiki.repository, wiki.prefix, combine, wiki.amend);
}

/** A mounted repository, each of whose commits is seen inside the outer one's tip. Null if the options name none. */
export function asMounted(repository: Repository, { outer, mount, input }: WikiLayout): WikiRepository | null {
  if (outer === undefined && mount === undefined) return null;
  if (outer === undefined || mount === undefined) {
    throw new CommandError(
      "--outer and --mount go together",
      "name the wiki's repository, and this one's folder in it",
    );
  }
  const [repo = "", branch = null] = outer.split(/#(.+)/s);
  const copy = new RemoteCopy({ repo, branch });
  const { commit, failure } = copy.fetch();
  if (commit === null || failure !== null) {
    const fix = "let this account read it; it holds the users and groups by which a change is judged";
    throw new CommandError(`the wiki's own repository cannot be fetched (${failure})`, fix);
  }
  const outerTree = WikiRepository.within(copy.repository, input, commit).filesAt(commit);
  if (!mountsIn(treeSource(outerTree)).some(({ folder }) => folder === mount)) {
    throw new CommandError(
      `the wiki has no mount called ${quote(mount)}`,
      "add it under `mounts` in gatefold.yml, and push",
    );
  }
  return new WikiRepository(repository, "", (own: Tree) => {
    const whole = mountTree(outerTree, ({ folder }) => (folder === mount ? own : undefined));
    if (whole !== outerTree) return whole;
    // Every commit would look the same, and so be accepted.
    throw new CommandError(`the wiki's own repository has files in ${quote(mount)}`, "have a site admin move them out");
  });
}
