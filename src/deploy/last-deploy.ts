import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { gunzipSync, gzipSync } from "node:zlib";
import { Report } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";
import { isRuleRole, roleIn } from "../model/file-roles.js";
import { LIMITS } from "../model/limits.js";
import { isOutside } from "../model/path-map.js";
import { type Tree, type TreeFile, treeSource } from "../model/tree.js";
import { writeAtomically } from "../system/atomic-write.js";
import { claimStateFolder } from "../system/state.js";
import { filesIncludedBy } from "../wiki/expansion/expansions.js";
import { readOutline } from "../wiki/wiki.js";

type StoredFile = Omit<TreeFile, "read"> & { readonly path: FilePath; readonly bytes: Uint8Array };

const fileFor = (state: string, worker: string): string => join(state, `deployed-${worker}.gz`);

/**
 * A copy in memory, in which only the files that decide access keep their bytes. The next deploy is compared with it,
 * since the wiki need not be in git, nor be deployed as it was committed.
 */
export function copyAccessFiles(tree: Tree): Tree {
  const source = treeSource(tree);
  const wiki = readOutline(source, new Report());
  const { paths, settings, writtenFor } = wiki;
  const included = new Set(wiki.pages.flatMap((page) => filesIncludedBy(wiki, page)));
  const isRead = (path: FilePath): boolean => {
    const role = roleIn(settings, paths.inWiki(path));
    const isOfTool =
      writtenFor?.settingsFiles.has(path) || (writtenFor?.generator.mayRead(path) && !isOutside(paths.inWiki(path)));
    return isRuleRole(role) || role === "page" || isOfTool || included.has(paths.inWiki(path));
  };
  const linkedTo = new Set(
    [...tree].flatMap(([path, { kind }]) => (kind === "symlink" && isRead(path) ? [source.follow(path)] : [])),
  );
  return new Map(
    Array.from(tree, ([path, file]) => {
      const decidesAccess = isRead(path) || file.kind === "symlink" || linkedTo.has(path);
      const bytes =
        decidesAccess && file.size > 0 && file.size <= LIMITS.settingsBytes ? file.read() : new Uint8Array();
      return [path, { kind: file.kind, id: file.id, size: file.size, read: () => bytes }];
    }),
  );
}

export function recordDeploy(state: string, worker: string, tree: Tree): void {
  const files = Array.from(tree, ([path, { read, ...file }]): StoredFile => ({ ...file, path, bytes: read() }));
  claimStateFolder(state);
  writeAtomically(fileFor(state, worker), gzipSync(serialize(files)), 0o600);
}

export function isRecorded(state: string, worker: string): boolean {
  return existsSync(fileFor(state, worker));
}

export function recordedWorkers(state: string): string[] {
  return (existsSync(state) ? readdirSync(state) : []).flatMap((file) => /^deployed-(.+)\.gz$/.exec(file)?.[1] ?? []);
}

/** Undefined if there is no record, or it is damaged. */
export function lastDeployed(state: string, worker: string): Tree | undefined {
  if (!isRecorded(state, worker)) return undefined;
  try {
    const files: StoredFile[] = deserialize(gunzipSync(readFileSync(fileFor(state, worker))));
    return new Map(files.map(({ path, bytes, ...file }) => [path, { ...file, read: () => bytes }]));
  } catch {
    return undefined;
  }
}
