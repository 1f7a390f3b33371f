import { Report } from "../../base/diagnostic.js";
import type { Source } from "../../model/source.js";
import { readShares, type Share } from "../../wiki/shares.js";
import { Roster } from "../users/roster.js";

/** Throws a `WikiError` if an entry has errors, since the list would then be incomplete. */
export function listShares(source: Source): Share[] {
  const report = new Report();
  const shares = readShares(source, new Roster(source).listing.shares[0], report);
  report.throwIfFailed();
  return shares;
}
