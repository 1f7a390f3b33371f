import { Report } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import type { Source } from "../../model/source.js";
import { constantsOf, readDataFile } from "../common/settings-file.js";
import { filesBelow } from "../common/site-files.js";
import { pathWithin } from "../common/site-paths.js";

/** A larger file holds records for loops, and would slow each build. */
const MAX_BYTES = 100_000;

/** The constants of `_data`: `site.data.team.lead` is the key `lead` in `team.yml`. */
export function dataValuesOf(repository: Source, folder: FilePath): Record<string, string> {
  const fields = filesBelow(repository, folder).flatMap((file) => {
    const name = /^(.+)\.(?:ya?ml|json)$/.exec(pathWithin(folder, file) ?? "")?.[1];
    // Data hides nothing, so a file that does not parse only gives no values.
    const value = name && repository.size(file) <= MAX_BYTES && readDataFile(repository, file, new Report());
    return value ? [{ key: name.replaceAll("/", "."), at: value.at, value }] : [];
  });
  return constantsOf("site.data.", fields);
}
