import { CommandError, quote } from "../base/diagnostic.js";
import { looksLikeCutoff, parseCutoff } from "../base/time.js";
import { type Pins, splitRevision } from "../format/revision.js";
import type { Source } from "../model/source.js";
import { treeSource } from "../model/tree.js";
import { readValidWiki, type ValidWiki } from "../wiki/valid-wiki.js";
import { folderSource } from "./folder-source.js";
import { commitBefore, resolveCommit } from "./git/revision.js";
import { gitLine } from "./git/run.js";
import { treeAt } from "./git/tree-at.js";
import { includingMounts, Mounting } from "./mounting.js";

export type DatedRevision = { readonly commit: string; readonly date: string; readonly mounts?: Pins };
export type OpenedWiki = ValidWiki & {
  /** Null for the folder as it is. */
  readonly revision: DatedRevision | null;
};

/** The files of a wiki: its folder as it is, or as it was at a git revision or a date. */
function sourceAt(folder: string, at?: string): { source: Source; revision: DatedRevision | null } {
  const current = folderSource(folder);
  if (at === undefined) return { source: includingMounts(current), revision: null };
  const { outer, pins } = splitRevision(at);
  const moment = looksLikeCutoff(outer) ? secondsAt(outer) : undefined;
  const commit = moment === undefined ? resolveCommit({ folder }, outer) : commitBefore({ folder }, "HEAD", moment);
  if (commit === null) {
    throw new CommandError(
      `this branch has no commit as old as ${at}`,
      "name a later date, or fetch the whole history",
    );
  }
  const tree = treeAt({ folder }, commit);
  if (tree.size === 0)
    throw new CommandError(`${folder} held no files at ${quote(at)}`, "name a later revision or date");
  const date = gitLine({ folder }, ["show", "-s", "--format=%cI", commit]);
  const mounting = new Mounting({ pins, time: moment ?? Date.parse(date) / 1000 });
  const source = mounting.source(treeSource(tree));
  return { source, revision: { commit, date, ...(mounting.pins && { mounts: mounting.pins }) } };
}

/** Throws a `WikiError` if the rules have errors, since any report of them would then be wrong. */
export function openWiki(folder: string, at?: string): OpenedWiki {
  const { source, revision } = sourceAt(folder, at);
  return { ...readValidWiki(source), revision };
}

function secondsAt(text: string): number {
  const moment = parseCutoff(text);
  if (moment === null) {
    throw new CommandError(
      `there is no such date as ${quote(text)}`,
      "write it like 2026-03-31 or 2026-03-31T09:00+01:00",
    );
  }
  return moment / 1000;
}
