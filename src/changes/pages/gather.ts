// Bringing the files that a page shows into its own folder, where they follow its rules.

import { groupBy } from "../../base/collections.js";
import { required } from "../../base/invariant.js";
import { baseName, type FilePath, inFolder, withoutPageExtension } from "../../base/paths.js";
import type { Page } from "../../model/page.js";
import type { TreeFile } from "../../model/tree.js";
import type { Snapshot } from "../../policy/snapshot.js";
import { candidatesOn, linkTargetsOf } from "../../site/link-targets.js";
import { createRenderer } from "../../wiki/renderer.js";
import type { FileChanges, FileMove } from "../file-changes.js";
import type { Mover } from "../move/mover.js";
import { type TextEdit, withEdits } from "../move/text-edits.js";
import { endOfPath, writtenLinksIn } from "../move/written-links.js";
import { rewrite, textToEdit } from "../text-file.js";
import { attachmentLink, freePathsIn } from "./attached.js";

export type GatherRequest = {
  readonly files: readonly FilePath[];
  readonly mover: Mover;
  /** Whether the bytes of a file are at hand. */
  readonly canCopy: (file: FilePath) => boolean;
};

export type Gathered = FileChanges & {
  /** Each file that was moved or copied. Those that the page names in no link that can be rewritten are left. */
  readonly gathered: readonly FileMove[];
};

type Link = Omit<TextEdit, "text"> & { readonly file: FilePath; readonly isWikiLink: boolean; readonly uses: number };

/** A file is moved if nothing else refers to it, and otherwise copied, so that nobody loses it. */
export async function gatherFiles(
  snapshot: Snapshot,
  page: Page,
  { files, mover, canCopy }: GatherRequest,
): Promise<Gathered> {
  const { wiki, tree } = snapshot;
  const { mentions } = (await snapshot.linked()).linker.attachments;
  const [text, freePath] = [textToEdit(wiki.source, page.file), freePathsIn(snapshot)];
  const linksTo = groupBy(linksToFiles(snapshot, page, text, mover), ({ file }) => file);
  const changed = new Map<FilePath, TreeFile | null>();
  const [edits, gathered, moves] = [[] as TextEdit[], [] as FileMove[], [] as FileMove[]];
  for (const from of files) {
    const links = linksTo.get(from);
    if (!links) continue;
    const isOnlyHere = (mentions.get(from)?.length ?? 0) <= links.reduce((sum, { uses }) => sum + uses, 0);
    if (!isOnlyHere && !canCopy(from)) continue;
    const to = freePath(inFolder(withoutPageExtension(page.file), baseName(from)));
    if (isOnlyHere) {
      changed.set(from, null);
      moves.push({ from, to });
    }
    changed.set(to, required(tree.get(from), from));
    gathered.push({ from, to });
    for (const link of links) edits.push({ ...link, text: link.isWikiLink ? to : attachmentLink(to) });
  }
  if (edits.length > 0) changed.set(...rewrite(wiki.source, page.file, withEdits(text, edits)));
  return { files: changed, moves, gathered };
}

/** Those that the mover is shown, each with the file that they get by it. */
function linksToFiles({ wiki }: Snapshot, page: Page, text: string, mover: Mover): Link[] {
  const targets = linkTargetsOf(wiki);
  return writtenLinksIn(text, page, wiki, createRenderer(wiki.settings)).flatMap(({ from, uses, prefix }) => {
    const [{ reference }] = uses;
    if (prefix !== "" || !uses.some(({ within }) => mover.passes(within))) return [];
    const candidates = [...candidatesOn(page, reference, targets, wiki.settings)];
    const meant = candidates.find(({ kind, path }) => kind === "file" && mover.fetches(path));
    const to = endOfPath(text, from, reference.target, reference.syntax);
    if (meant?.kind !== "file" || to === undefined) return [];
    return { from, to, file: meant.path, isWikiLink: reference.syntax === "wiki", uses: uses.length };
  });
}
