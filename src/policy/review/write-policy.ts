import type { Right } from "../../acl/rights.js";
import type { Settings } from "../../model/settings.js";

/** Where a dialect's manual asks more or less of an action than the right of the same name. */
export type WritePolicy = {
  readonly removePage: readonly Right[];
  readonly replaceFile: readonly Right[];
  readonly removeFile: readonly Right[];
  readonly moveFile: readonly Right[];
  /** A creator who names themselves `owner` also chooses the page's rules. */
  readonly creatorSetsRules: boolean;
  /** Without `admin`. */
  readonly ownerNarrowsAcl: boolean;
};

const NATIVE: WritePolicy = {
  removePage: ["delete"],
  replaceFile: ["upload"],
  removeFile: ["upload", "delete"],
  moveFile: ["upload", "rename"],
  creatorSetsRules: false,
  ownerNarrowsAcl: true,
};

const ENGINE: WritePolicy = { ...NATIVE, ownerNarrowsAcl: false };

export const CUSTOMS: Readonly<Record<Settings["dialect"], WritePolicy>> = {
  native: NATIVE,
  moin: { ...ENGINE, removePage: ["delete", "write"], replaceFile: ["upload", "delete"], removeFile: ["delete"] },
  twiki: { ...ENGINE, removeFile: ["upload"], moveFile: ["upload"] },
  wacko: { ...ENGINE, creatorSetsRules: true },
  yakibiki: { ...ENGINE, creatorSetsRules: true },
};
