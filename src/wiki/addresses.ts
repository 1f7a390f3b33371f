import { quote, type Report, startOf } from "../base/diagnostic.js";
import { type FilePath, foldPath, type PageName, type PathKey } from "../base/paths.js";
import { isUnderOwnPrefix } from "../format/routes.js";

/** Which file is served at each address. */
export type Addresses = Map<PathKey, FilePath>;

/** Records that `file` is served at `address`, and reports an address that is taken or cannot be served. */
export function claimAddress(addresses: Addresses, file: FilePath, address: PageName | FilePath, report: Report): void {
  const key = foldPath(address);
  const earlier = addresses.get(key);
  if (earlier === undefined) addresses.set(key, file);
  else {
    const fix = "rename one of them; URLs ignore letter case, Unicode form and space against hyphen";
    report.error(startOf(file), "url-clash", `this and ${quote(earlier)} claim one URL`, fix);
  }
  if (isUnderOwnPrefix(key)) {
    report.error(startOf(file), "reserved-name", "URLs under /-/ are Gatefold's own", "rename it");
  } else if (/[\\\p{Cc}]/u.test(address)) {
    report.error(startOf(file), "bad-name", "the name holds a backslash or a control character", "rename it");
  }
}
