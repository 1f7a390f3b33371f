import { memoize } from "../base/collections.js";
import { Report } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";
import { LIMITS } from "../model/limits.js";
import type { Page } from "../model/page.js";
import type { Source } from "../model/source.js";
import { pageSettingsKey } from "../wiki/page-settings.js";
import { type PageReader, readPage } from "../wiki/pages.js";

type Parsed = { readonly bytes: Uint8Array; readonly key: string; readonly page: Page };

/** The pages that the last build parsed with no diagnostic, for a process that builds one wiki repeatedly. */
export class ParsedPageCache {
  #byFile = new Map<FilePath, Parsed>();

  /** A reader for one build. The pages that it is not asked for are forgotten. */
  reader(): PageReader {
    const earlier = this.#byFile;
    const current = new Map<FilePath, Parsed>();
    this.#byFile = current;
    const keyOf = memoize(pageSettingsKey);
    return (source, file, settings, report) => {
      const bytes = bytesOf(source, file);
      if (!bytes) return readPage(source, file, settings, report);
      const key = keyOf(settings);
      const known = earlier.get(file);
      if (known?.key === key && Buffer.compare(bytes, known.bytes) === 0) {
        current.set(file, known);
        return known.page;
      }
      const own = new Report();
      // Parsed from the bytes that are cached with it, since the file may change between two reads.
      const page = readPage({ ...source, read: () => bytes }, file, settings, own);
      const { diagnostics } = own;
      for (const diagnostic of diagnostics) report.add(diagnostic);
      if (page && diagnostics.length === 0) current.set(file, { bytes, key, page });
      return page;
    };
  }
}

/** Null if the file is too large or cannot be read, which `readPage` reports. */
function bytesOf(source: Source, file: FilePath): Uint8Array | null {
  try {
    return source.size(file) <= LIMITS.pageBytes ? source.read(file) : null;
  } catch {
    return null;
  }
}
