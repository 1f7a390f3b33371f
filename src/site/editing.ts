// What a build stores for the editor.

import { anyoneOf, NO_ONE } from "../acl/guard.js";
import type { GuardTable } from "../acl/guard-table.js";
import { mebibytes } from "../base/bytes.js";
import { entryOf, groupBy, memoize } from "../base/collections.js";
import type { Report } from "../base/diagnostic.js";
import { blobId } from "../base/digest.js";
import { type FilePath, folderOf, foldersAbove, foldPath, type PageName, TOP } from "../base/paths.js";
import { RIGHT_FOR } from "../format/actions.js";
import type { EditingEntry, FolderGuards } from "../format/editing-manifest.js";
import { MAX_CLOUD_TEXT } from "../format/editor-protocol.js";
import { writeTextPacks } from "../format/text-packs.js";
import { RULE_ROLES } from "../model/file-roles.js";
import type { GitHistory } from "../model/git-history.js";
import { type Page, unwrittenPageIn } from "../model/page.js";
import { keepersOf } from "../model/rules.js";
import type { Tree } from "../model/tree.js";
import { folderManagers } from "../wiki/folder-rules.js";
import type { WikiModel } from "../wiki/wiki.js";
import type { AssetStore } from "./assets.js";
import { deletionsIn } from "./deletions.js";

/** The files that the editor must hold to review a change. */
export function textFiles({ listing }: WikiModel): FilePath[] {
  return [...RULE_ROLES.flatMap((role) => listing[role]), ...listing.page];
}

function textSize(wiki: WikiModel): number {
  return textFiles(wiki).reduce((sum, file) => sum + wiki.source.size(file), 0);
}

export function checkEditingSize(wiki: WikiModel, report: Report): void {
  const { editing, fields } = wiki.settings;
  if (!editing?.remote || !fields.editing || report.failed || textSize(wiki) <= MAX_CLOUD_TEXT) return;
  const cause = `the wiki has ${mebibytes(textSize(wiki))} of text, and on Cloudflare the editor works up to ${mebibytes(MAX_CLOUD_TEXT)}`;
  report.warn(fields.editing.at, "too-large-to-edit", cause, "host it with `gatefold serve`, or split the wiki");
}

/**
 * `pages` are in the order of their numbers. `committed` gives the wiki's last commit, whose files may differ from those
 * on disk, as in their line ends.
 */
export function describeEditing(
  wiki: WikiModel,
  pages: readonly Page[],
  guards: GuardTable,
  assets: AssetStore,
  history: GitHistory,
  committed?: () => Tree,
): EditingEntry | undefined {
  const { editing } = wiki.settings;
  if (!editing) return undefined;
  const files = editing.remote && textSize(wiki) <= MAX_CLOUD_TEXT ? textFiles(wiki) : [];
  const tree = files.length > 0 ? committed?.() : undefined;
  const blobs = files.map((path): [string, Uint8Array] => {
    const stored = tree?.get(wiki.paths.inRepository(path));
    const bytes = stored?.kind === "file" ? stored.read() : wiki.source.read(path);
    return [stored?.kind === "file" ? stored.id : blobId(bytes), bytes];
  });
  const packs = Array.from(writeTextPacks(blobs), (bytes) => assets.add("text", bytes));
  const { rules } = wiki;
  const names = new Set(wiki.pages.map(({ name }) => foldPath(name)));
  const hasPage = (name: PageName): boolean => names.has(foldPath(name));
  return {
    ...editing,
    creators: guards.add(rules.guard(unwrittenPageIn(TOP), RIGHT_FOR.new)),
    groupKeepers: guards.add(keepersOf(rules, rules.directory.groups)),
    alsoToDelete: wiki.settings.dialect.writePolicy.removePage,
    folderManagers: describeFolders(pages, (folder) => guards.add(folderManagers(wiki, folder, hasPage) ?? NO_ONE)),
    folderReaders: describeFolders(pages, (folder) => guards.add(rules.guard(unwrittenPageIn(folder), "read"))),
    owners: [...groupBy(pages.keys(), (number) => rules.ownerOf(entryOf(pages, number)))].flatMap(([owner, numbers]) =>
      owner === null ? [] : [[guards.add(anyoneOf([owner])), numbers] as const],
    ),
    deletions: deletionsIn(history, wiki.paths),
    packs,
  };
}

function describeFolders(pages: readonly Page[], guardOf: (folder: PageName) => number): FolderGuards {
  const numberOf = memoize(guardOf);
  const folders = new Set(
    [...new Set(pages.map(({ name }) => folderOf(name)))].flatMap((folder) => [folder, ...foldersAbove(folder)]),
  );
  const differing = [...folders].filter((folder) => folder === "" || numberOf(folder) !== numberOf(folderOf(folder)));
  return differing.map((folder) => [foldPath(folder), numberOf(folder)]);
}
