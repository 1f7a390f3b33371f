import { CommandError, quote, Report } from "../../base/diagnostic.js";
import { foldName } from "../../base/names.js";
import { didYouMean } from "../../base/suggest.js";
import { readShares, type Share, sponsorsOf } from "../../wiki/shares.js";
import { type Roster, YamlFile } from "../users/roster.js";

export function openShares({ folder, listing }: Roster): YamlFile {
  return new YamlFile(folder, listing.shares[0] ?? "_shares.yml");
}

/** The entries that can be read. Errors in the others are left to the build. */
export function sharesOf({ source, listing }: Roster, report = new Report()): Share[] {
  return readShares(source, listing.shares[0], report);
}

/** Deletes entries by id, even those that have errors. */
export function revokeShares(roster: Roster, ids: readonly string[]): void {
  if (ids.length === 0) return;
  const draft = openShares(roster);
  const keys = new Map(draft.keys([]).map((key) => [foldName(key), key]));
  for (const id of new Set(ids.map(foldName))) {
    const key = keys.get(id);
    if (key === undefined) {
      throw new CommandError(
        `there is no share called ${quote(id)}`,
        didYouMean(id, [...keys.values()], "see `gatefold share --list`"),
      );
    }
    draft.delete([key]);
  }
  draft.save();
}

/** The ids of the links and tokens that someone made, and of the tokens that act as them. */
export function sharesSponsoredBy(roster: Roster, name: string): string[] {
  const isTheirs = (share: Share): boolean => sponsorsOf(share).some((each) => foldName(each) === foldName(name));
  return sharesOf(roster)
    .filter(isTheirs)
    .map(({ id }) => id);
}
