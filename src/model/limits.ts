import { MEBIBYTE } from "../base/bytes.js";

/** What a wiki may hold. The docs state these figures. */
export const LIMITS = {
  pageBytes: 4 * MEBIBYTE,
  settingsBytes: 8 * MEBIBYTE,
  frontMatterCharacters: 256 * 1024,
  attachmentBytes: 1024 * MEBIBYTE,
  folderDepth: 40,
  yamlDepth: 40,
  /** Counted after aliases are expanded. */
  yamlValues: 1_000_000,
  globCharacters: 500,
  globWildcards: 8,
} as const;

/** What includes may add to one page. `files` counts each time that one is read or rendered for it. */
export const INCLUDE_LIMITS = { depth: 10, characters: 8_000_000, segments: 200_000, files: 10_000 } as const;
