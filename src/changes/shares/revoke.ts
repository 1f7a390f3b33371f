import { CommandError, quote, Report } from "../../base/diagnostic.js";
import { foldName } from "../../base/names.js";
import { didYouMean } from "../../base/suggest.js";
import type { Overlay } from "../../model/overlay.js";
import type { Source } from "../../model/source.js";
import { readShares, requiredUsersOf } from "../../wiki/shares.js";
import type { FileChanges } from "../file-changes.js";
import { Roster } from "../users/roster.js";
import { overlayOf } from "../yaml-file.js";
import { openShares } from "./shares-file.js";

export type RevokedShares = FileChanges & {
  /** The ids of the links and tokens that were deleted. */
  readonly shares: readonly string[];
  /** Why none was deleted. It is returned and not thrown, since it must not keep a user from being disabled. */
  readonly sharesError?: CommandError;
};

/** Deletes links and tokens by id, even those that have errors. */
export function revokeShares(source: Source, { ids }: { readonly ids: readonly string[] }): FileChanges {
  return { files: deleteEntries(new Roster(source), ids) };
}

/**
 * Deletes the links and tokens that a user made, and the tokens that act as them. Those of a disabled user open
 * nothing, but would work again if the name were given to someone else.
 */
export function revokeSharesOf(roster: Roster, name: string): RevokedShares {
  const meantBy = (typed: string): string => roster.find(typed)?.name ?? foldName(typed);
  const shares = readShares(roster.source, roster.listing.shares[0], new Report())
    .filter((share) => requiredUsersOf(share).map(meantBy).includes(meantBy(name)))
    .map(({ id }) => id);
  try {
    return { files: deleteEntries(roster, shares), shares };
  } catch (error) {
    if (error instanceof CommandError) return { files: new Map(), shares: [], sharesError: error };
    throw error;
  }
}

function deleteEntries(roster: Roster, ids: readonly string[]): Overlay {
  if (ids.length === 0) return new Map();
  const yaml = openShares(roster);
  const keys = new Map(yaml.keys([]).map((key) => [foldName(key), key]));
  for (const id of new Set(ids.map(foldName))) {
    const key = keys.get(id);
    if (key === undefined) {
      const fix = didYouMean(id, [...keys.values()], "see `gatefold share --list`");
      throw new CommandError(`there is no share called ${quote(id)}`, fix);
    }
    yaml.delete([key]);
  }
  return overlayOf(yaml);
}
