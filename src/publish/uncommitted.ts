import { join } from "node:path";
import { entryOf } from "../base/collections.js";
import { type FilePath, filePath } from "../base/paths.js";
import type { Revision } from "../format/auth-manifest.js";
import type { Uncommitted } from "../format/editing-manifest.js";
import { rangesOf } from "../format/file-parts.js";
import type { Manifest, Span } from "../format/manifest.js";
import { mountOf } from "../model/mount.js";
import type { Overlay } from "../model/overlay.js";
import { fileIn, type TreeFile } from "../model/tree.js";
import type { AssetStore } from "../site/assets.js";
import { textFiles } from "../site/editing.js";
import type { PreparedSite } from "../site/prepare.js";
import { readChunks } from "../system/chunks.js";
import { blobIdOf } from "../system/digest.js";
import { git } from "../system/git/run.js";
import { treeAt } from "../system/git/tree-at.js";
import { filesIncludedBy } from "../wiki/expansion/expansions.js";
import { contentOf } from "./file-content.js";

/** The paths below a folder that differ from its last commit, leaving out files that git does not track. */
export function changedOnDisk(folder: string): Set<FilePath> {
  const options = ["-z", "--name-only", "--no-renames", "--relative"];
  return new Set(
    git({ folder }, ["--no-optional-locks", "diff", ...options, "HEAD"])
      .toString()
      .split("\0")
      .slice(0, -1)
      .map(filePath),
  );
}

/** The files that the build took from disk and not from the commit. A rebuild after an edit must use exactly these. */
export function describeUncommitted(
  folder: string,
  { wiki, attachments }: PreparedSite,
  revision: Revision | null,
  assets: AssetStore,
): Uncommitted[] {
  const { listing, repository, paths, settings, writtenFor } = wiki;
  // A rule file that .gitignore hides leaves the revision looking clean.
  if (!revision || !(revision.uncommitted || settings.editing)) return [];
  const [committed, changed] = [treeAt({ folder }, revision.commit), changedOnDisk(folder)];
  const logos = listing.attachment.filter((path) => path === settings.logo?.text);
  const included = wiki.pages.flatMap((page) => filesIncludedBy(wiki, page));
  const inWiki = [
    ...textFiles(wiki),
    ...included,
    ...listing.theme,
    ...listing.comment,
    ...attachments.keys(),
    ...logos,
  ];
  const used = new Set([...inWiki.map(paths.inRepository), ...(writtenFor?.settingsFiles ?? [])]);
  const differing = [...used]
    .filter((path) => !mountOf(settings.mounts, path))
    .filter(
      (path) =>
        !committed.has(path) ||
        (changed.has(path) && blobIdOf(fileIn(repository, path), revision.commit) !== committed.get(path)?.id),
    );
  const gone = [...changed].filter((path) => committed.has(path) && repository.follow(path) === null);
  const found: Uncommitted[] = [
    ...differing.map((path) =>
      settings.editing
        ? { path, bytes: assets.addFile(path, contentOf(path, fileIn(repository, path)).bytes) }
        : { path },
    ),
    ...gone.map((path) => ({ path, bytes: null })),
  ];
  return found.map((each) =>
    paths.inWiki(each.path) === each.path ? each : { ...each, inWiki: paths.inWiki(each.path) },
  );
}

/** Reads back what `describeUncommitted` stored, from the folder that holds the build's assets. */
export function uncommittedFiles({ uncommitted = [], assets, revision }: Manifest, folder: string): Overlay {
  const fileAt = (file: Span): TreeFile => {
    function* chunks(): Iterable<Uint8Array> {
      for (const { span } of rangesOf(file)) {
        const [asset, offset, length] = span;
        yield* readChunks(join(folder, entryOf(assets, asset)), offset, length);
      }
    }
    const [, , size] = file;
    const content = { size, chunks, read: () => Buffer.concat([...chunks()]) };
    return { kind: "file", id: blobIdOf(content, revision?.commit), ...content };
  };
  return new Map(
    uncommitted.flatMap(({ path, bytes }) => (bytes === undefined ? [] : [[path, bytes && fileAt(bytes)] as const])),
  );
}
