import type { GuardOf } from "../../acl/can.js";
import { memoize } from "../../base/collections.js";
import { folderOf, foldersAbove, foldPath, inFolder } from "../../base/paths.js";
import type { Snapshot } from "../snapshot.js";
import type { FileChange } from "../tree-diff.js";
import type { ChangeReview } from "./change-review.js";

export type WebRename = { readonly from: string; readonly to: string };

/** Finds the moves that are part of renaming a whole TWiki web, which has rights of its own. */
export class RenamedWebs {
  readonly #foldersIn = memoize(({ tree }: Snapshot) => new Set([...tree.keys()].map(foldPath).flatMap(foldersAbove)));

  constructor(private readonly review: ChangeReview) {}

  /** The outermost folder that this move helps to empty, if what takes its place is new. */
  explain({ from, to }: FileChange): WebRename | undefined {
    const { base, head } = this.review;
    if (base.wiki.settings.dialect !== "twiki" || from === null || to === null || from === to) return undefined;
    return foldersAbove(from)
      .reverse()
      .filter((folder) => folder !== "" && to.endsWith(from.slice(folder.length)))
      .map((folder) => ({ from: folder, to: to.slice(0, folder.length - from.length) }))
      .find((web) => !this.#foldersIn(head).has(foldPath(web.from)) && !this.#foldersIn(base).has(foldPath(web.to)));
  }

  /** The topic's own `rename` is asked for besides. */
  demand({ from, to }: WebRename, file: string): boolean {
    const { review } = this;
    const at = { file, line: 1 };
    const doing = "renaming this web";
    if (!review.require({ at, doing, on: this.#web(from), rights: ["rename"] })) return false;
    if (folderOf(from) === "" && folderOf(to) === "") return true;
    const leaves =
      folderOf(from) === "" || review.require({ at, doing, on: this.#web(folderOf(from)), rights: ["write"] });
    return leaves && review.require({ at, doing, on: this.#web(to), rights: ["create"] });
  }

  /** No topic can have this name, so only the web's own settings count. */
  #web(folder: string): GuardOf {
    return this.review.page(inFolder(folder, "\0"));
  }
}
