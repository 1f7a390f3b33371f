import type { FilePath } from "../base/paths.js";
import type { PathMap } from "./path-map.js";
import type { Tree } from "./tree.js";

/** One commit on the wiki's branch, or on that of one of its mounts. */
export type LogStep = {
  /** The commit's own date, in milliseconds since 1970, but always later than the step before. */
  readonly time: number;
  /** The wiki as it was then, as `nameOfRevision` gives it. */
  readonly revision: string;
  readonly added: readonly FilePath[];
  readonly removed: readonly FilePath[];
  readonly edited: readonly FilePath[];
};

/** The states that a wiki's branch has gone through. */
export type WikiLog = {
  /** Oldest first. There are none outside git. */
  readonly steps: readonly LogStep[];
  /** The steps have the repository's paths. This gives those in the wiki, as it is at the last step. */
  readonly paths: PathMap;
  /** The clone lacks the oldest commits. */
  readonly isShallow: boolean;
  /** With the mounts. Undefined for a revision that the clone does not have. */
  treeAt(step: Pick<LogStep, "revision" | "time">): Tree | undefined;
};
