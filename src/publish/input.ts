import type { Diagnostic } from "../base/diagnostic.js";
import type { Revision } from "../format/auth-manifest.js";
import type { GitHistory } from "../model/git-history.js";
import { type Mount, mountOf } from "../model/mount.js";
import type { Source } from "../model/source.js";
import { folderSource } from "../system/folder-source.js";
import { folderHistory } from "../system/git/history.js";
import { Mounting, type MountOptions } from "../system/mounting.js";
import type { WikiModel } from "../wiki/wiki.js";
import { builtRevision } from "./built-revision.js";
import { warningsOfSettingsAbove } from "./settings-above.js";

/** What a build reads. */
export type BuildInput = {
  readonly source: Source;
  /** The folder on disk, if the files come from one and so may differ from its last commit. */
  readonly checkout?: string;
  /** The mounts that were fetched, and the same input without some of them. */
  readonly mounts?: {
    readonly fetched: readonly Mount[];
    without(mounts: readonly Mount[], warnings: readonly Diagnostic[]): BuildInput;
  };
  history(): Promise<GitHistory>;
  revision(wiki: WikiModel): Revision | null;
};

/** A wiki's folder as it is now, with the history of the repository that holds it, if there is one. */
export function folderInput(folder: string, mounts?: MountOptions): BuildInput {
  const own: BuildInput = {
    source: { ...folderSource(folder), warnings: warningsOfSettingsAbove(folder) },
    checkout: folder,
    history: () => folderHistory(folder),
    revision: (wiki) => builtRevision(folder, wiki),
  };
  return withMounts(own, mounts);
}

/** Adds the wiki's mounts. By default one that cannot be fetched is an error: the site would lose that folder. */
export function withMounts(outer: BuildInput, options: MountOptions = { need: "copy" }): BuildInput {
  const { fetches = new Map() } = options;
  const mounting = new Mounting({ ...options, fetches });
  const source = mounting.source(outer.source);
  if (source === outer.source) return outer;
  return {
    source,
    checkout: outer.checkout,
    mounts: {
      fetched: mounting.fetched,
      without(mounts, warnings) {
        const rest = withMounts(outer, { ...options, fetches, leftOut: mounts.map(({ folder }) => folder) });
        return { ...rest, source: { ...rest.source, warnings: [...mounting.warnings, ...warnings] } };
      },
    },
    history: () => mounting.history(outer.history()),
    revision(wiki) {
      const pages = wiki.pages.filter(({ file }) => !mountOf(wiki.settings.mounts, file));
      const revision = outer.revision({ ...wiki, pages });
      return revision && { ...revision, mounts: mounting.pins };
    },
  };
}
