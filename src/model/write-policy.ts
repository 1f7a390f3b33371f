import type { Right } from "../acl/rights.js";
import type { FilePath, PageName } from "../base/paths.js";

/** The rights that a dialect asks for each kind of change, where dialects differ. The review of a change reads it. */
export type WritePolicy = {
  /** Besides `RIGHT_FOR.delete`. */
  readonly removePage: readonly Right[];
  /** Besides `upload`, for a file that belongs to no page and whose folder has rules of its own for the right. */
  readonly addFileToFolder: readonly Right[];
  readonly replaceFile: readonly Right[];
  readonly removeFile: readonly Right[];
  readonly moveFile: readonly Right[];
  /** What renaming a whole folder takes, in place of `create` at each new name. Null if each file just moves. */
  readonly renameFolder: ((from: FilePath, to: FilePath) => FolderRenameRights) | null;
  /** Whether a creator who names themselves `owner` also chooses the page's rules. */
  readonly creatorSetsRules: boolean;
  /** Whether an owner who lacks `admin` may narrow the page's ACL. */
  readonly ownerNarrowsAcl: boolean;
};

export type FolderRenameRights = {
  /** For messages, such as "renaming this web". */
  readonly doing: string;
  /** The pages need not exist. */
  readonly needs: readonly { readonly right: Right; readonly on: PageName }[];
};
