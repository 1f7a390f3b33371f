import type { Guard } from "../../acl/guard.js";
import type { FilePath } from "../../base/paths.js";
import type { Page } from "../../model/page.js";

/** Whoever makes a move. What they may not read counts as absent, so it has no effect on what is rewritten. */
export type Mover = {
  passes(guard: Guard): boolean;
  reads(page: Page): boolean;
  fetches(file: FilePath): boolean;
  writes(page: Page): boolean;
};

/** Someone with the wiki's folder at hand. */
export const AT_THE_FILES: Mover = { passes: () => true, reads: () => true, fetches: () => true, writes: () => true };
