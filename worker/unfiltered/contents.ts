// This folder holds a build whoever may read it. The linter lets no route import from it: see rooms.jsonc.

import type { ManifestIndex } from "../../src/format/manifest-index.js";
import type { PageTree } from "./page-tree.js";

/** Every page and file of a build. */
export type Contents = { readonly index: ManifestIndex; readonly tree: PageTree };

/**
 * The key under which a `Site` holds its contents. It is for `visible/`, which filters them, and for the audit trail,
 * which records what was refused.
 */
export const UNFILTERED = Symbol("unfiltered");
