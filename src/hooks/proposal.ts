import type { FilePath } from "../base/paths.js";
import { overlayTree } from "../model/overlay.js";
import type { Tree, TreeFile } from "../model/tree.js";
import type { OutsideFiles } from "../policy/text/text-change.js";
import { tryGit } from "../system/git/run.js";
import type { WikiRepository } from "../system/git/wiki-repository.js";

/** A change to a repository: the wiki before and after, and the files outside its folder. */
export type Proposal = { readonly base: Tree; readonly head: Tree; readonly outside: OutsideFiles };

/** `head` takes the place of `base`, whatever lies between them. */
export function replacementProposal(wiki: WikiRepository, base: string, head: string): Proposal {
  const changed = new Set(wiki.changedPaths(base, head).filter((path) => !path.startsWith(wiki.prefix)));
  return { base: wiki.filesAt(base), head: wiki.filesAt(head), outside: { files: wiki.outsideAt(base), changed } };
}

/** What merging `head` would do to `base`. If they conflict, each file that `head` changed is taken as it has it. */
export function mergeProposal(wiki: WikiRepository, base: string, head: string): Proposal {
  const firstLine = (...args: string[]): string | undefined => {
    const { ok, output } = tryGit(wiki.repository, args);
    return ok ? output.toString().split("\n")[0] : undefined;
  };
  const fork = firstLine("merge-base", base, head);
  if (fork === undefined || fork === base) return replacementProposal(wiki, base, head);
  const merged = firstLine("merge-tree", "--write-tree", base, head);
  if (merged !== undefined) return replacementProposal(wiki, base, merged);

  const branch = replacementProposal(wiki, fork, head);
  const changed = new Map<FilePath, TreeFile | null>();
  for (const path of new Set([...branch.base.keys(), ...branch.head.keys()])) {
    const [before, after] = [branch.base.get(path), branch.head.get(path)];
    if (before?.id !== after?.id || before?.kind !== after?.kind) changed.set(path, after ?? null);
  }
  const tip = wiki.filesAt(base);
  return { base: tip, head: overlayTree(tip, changed), outside: { ...branch.outside, files: wiki.outsideAt(base) } };
}
