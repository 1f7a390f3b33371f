// What stops a deploy although the commit builds without its mounts, which is all that the guard in CI can see.
// If the guard accepted it, each later push would be accepted too, and none would be deployed.

import { CommandError, type Diagnostic, quote, startOf } from "../base/diagnostic.js";
import { filePath } from "../base/paths.js";
import { ACL_FILE, SETTINGS_FILE } from "../model/file-roles.js";
import type { Settings } from "../model/settings.js";
import { type Tree, type TreeFile, treeSource } from "../model/tree.js";
import { Snapshot } from "../policy/snapshot.js";
import { doubtfulGlobsIn, isAboutOuterTwin } from "../publish/broken-mounts.js";
import { filesGoverningAny } from "../wiki/governing-files.js";
import { mountTree } from "../wiki/mounts/mount-tree.js";
import { targetOf } from "./target.js";

const CLOSING_RULE = new TextEncoder().encode("read: []\n");
const CLOSING_FILE: TreeFile = { kind: "file", id: "", size: CLOSING_RULE.length, read: () => CLOSING_RULE };
/** Stands for a mount whose files are not known. */
const CLOSED_MOUNT: Tree = new Map([[filePath(ACL_FILE), CLOSING_FILE]]);

/** `name` is the worker's, if `deploy` is given one. */
export async function foreseenErrors(tree: Tree, name?: string): Promise<Diagnostic[]> {
  const snapshot = Snapshot.of(tree);
  const { settings } = snapshot.wiki;
  const errors = [...addressErrors(settings, name), ...submoduleErrors(snapshot)];
  if (settings.mounts.length === 0) return errors;
  const withMounts = await Snapshot.of(mountTree(tree, () => CLOSED_MOUNT)).errors();
  const twins = withMounts.filter((error) => isAboutOuterTwin(error, settings.mounts));
  return [...errors, ...globErrors(tree), ...twins];
}

function addressErrors(settings: Settings, name: string | undefined): Diagnostic[] {
  try {
    targetOf({ site: settings, auth: settings }, name);
    return [];
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    const at = settings.fields.url?.at ?? startOf(SETTINGS_FILE);
    return [{ ...at, severity: "error", code: "bad-url", cause: error.reason, fix: error.fix }];
  }
}

/** CI checks out no submodule, and a build stops if a checkout lacks a file that has rules. */
function submoduleErrors({ tree, wiki: { listing, settings, paths } }: Snapshot): Diagnostic[] {
  const submodules = [...tree].filter(([, { kind }]) => kind === "other").map(([path]) => path);
  if (submodules.length === 0) return [];
  return Array.from(filesGoverningAny(submodules, [...listing.page, ...listing.attachment], settings), (path) => ({
    ...startOf(paths.inRepository(path)),
    severity: "error",
    code: "partial-checkout",
    cause: `${quote(path)} is a submodule, under the name of a file that would hold rules`,
    fix: "rename it, or remove it",
  }));
}

function globErrors(tree: Tree): Diagnostic[] {
  return doubtfulGlobsIn(treeSource(tree)).map(({ text, at }) => ({
    ...at,
    severity: "error",
    code: "idle-glob",
    cause: `the glob ${quote(text)} matches nothing outside the mounts`,
    fix: "correct it; or, if it is meant for a mount, start it with the mount's folder",
  }));
}
