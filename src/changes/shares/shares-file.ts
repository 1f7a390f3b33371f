import { SHARES_FILE } from "../../model/file-roles.js";
import type { Roster } from "../users/roster.js";
import { YamlFile } from "../yaml-file.js";

export function openShares({ source, listing }: Roster): YamlFile {
  return new YamlFile(source, listing.shares[0] ?? SHARES_FILE);
}
