import { Report } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";
import { withoutAclLines } from "../model/dialect.js";
import type { Page } from "../model/page.js";
import type { Settings } from "../model/settings.js";
import { fileOf, treeSource } from "../model/tree.js";
import { readPages } from "./pages.js";

/** An earlier version of one page, as its readers saw it. Null if it cannot be read. */
export function readOldPage(file: FilePath, bytes: Uint8Array | undefined, settings: Settings): Page | null {
  if (!bytes) return null;
  const source = treeSource(new Map([[file, fileOf(bytes)]]));
  const [page] = readPages(source, [file], settings, new Report());
  return page ? withoutAclLines(page, settings.dialect) : null;
}
