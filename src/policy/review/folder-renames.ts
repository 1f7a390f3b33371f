import { memoize } from "../../base/collections.js";
import { filePath, foldersAbove, foldPath } from "../../base/paths.js";
import type { FolderRenameRights } from "../../model/write-policy.js";
import type { Snapshot } from "../snapshot.js";
import type { FileChange } from "../tree-diff.js";
import type { ChangeReview } from "./change-review.js";

/** Finds the moves that are part of renaming a whole folder, in a dialect that has rights of its own for that. */
export class FolderRenames {
  readonly #foldersIn = memoize(({ tree }: Snapshot) => new Set([...tree.keys()].map(foldPath).flatMap(foldersAbove)));

  constructor(private readonly review: ChangeReview) {}

  /** A move is part of a rename if a folder above it is gone afterwards, and the folder that takes its files is new. */
  rightsFor({ from, to }: FileChange): FolderRenameRights | undefined {
    const { base, head, writePolicy } = this.review;
    if (!writePolicy.renameFolder || from === null || to === null || from === to) return undefined;
    const renamed = foldersAbove(from)
      .reverse()
      .filter((folder) => folder !== "" && to.endsWith(from.slice(folder.length)))
      .map((folder) => ({ from: folder, to: filePath(to.slice(0, folder.length - from.length)) }))
      .find(({ from, to }) => !this.#foldersIn(head).has(foldPath(from)) && !this.#foldersIn(base).has(foldPath(to)));
    return renamed && writePolicy.renameFolder(renamed.from, renamed.to);
  }
}
