import { filePath } from "../../base/paths.js";
import type { Roster } from "../users/roster.js";
import { YamlFile } from "../yaml-file.js";

export function openShares({ source, listing }: Roster): YamlFile {
  return new YamlFile(source, listing.shares[0] ?? filePath("_shares.yml"));
}
