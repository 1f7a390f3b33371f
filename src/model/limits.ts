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
